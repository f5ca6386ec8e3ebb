"""numba functions whose machine code is kept on disk, in a per-user folder.

numba has no public way to plug a cache in, so `_DiskCache` uses its internals. Should a release of numba
change them, every use fails softly: the function is compiled afresh in each process, and still runs.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from numba.core.base import BaseContext
    from numba.core.codegen import Codegen
    from numba.core.compiler import CompileResult
    from numba.core.dispatcher import Dispatcher

_FORMAT = b"gaprove kernel 1\n"
_DIGEST_SIZE = hashlib.sha256().digest_size


def cached_jit(function: Callable[..., object], **options: object) -> Dispatcher:
    """Return `numba.njit(function, **options)` for a module-level function, cached across processes.

    The cache works where the install is read-only. An entry that is damaged, or older than the function's
    file, the compiled functions it calls or the constants it reads, is compiled again.
    """
    return _jit(function, options, lambda: repr(list(_ingredients(function, set()))))


def cached_source_jit(
    source: str, name: str, namespace: dict[str, object], stamp: bytes = b"", **options: object
) -> Dispatcher:
    """As `cached_jit`, for the function `name` of generated source. `stamp` must identify `namespace`."""
    scope = {**namespace, "__name__": __name__}
    exec(compile(source, f"<{name}>", "exec"), scope)
    function = scope[name]
    assert callable(function)
    return _jit(function, options, lambda: repr((source, stamp)))


def cache_folder() -> Path | None:
    """The first usable of `GAPROVE_CACHE_DIR`, the user's cache folder and a private temporary folder."""
    import platformdirs

    for chosen in (os.environ.get("GAPROVE_CACHE_DIR"), platformdirs.user_cache_dir("gaprove")):
        if chosen and _usable(folder := Path(chosen) / "kernels"):
            return folder
    if not hasattr(os, "getuid"):
        return None
    with contextlib.suppress(OSError):
        folder = Path(tempfile.gettempdir()) / f"gaprove-kernels-{os.getuid()}"
        # Entries are machine code, so a folder that someone else could have filled is never read.
        if _usable(folder) and (status := folder.lstat()).st_uid == os.getuid():
            return None if status.st_mode & 0o022 else folder
    return None


def _usable(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK | os.X_OK)


def _jit(function: Callable[..., object], options: dict[str, object], stamp: Callable[[], str]) -> Dispatcher:
    import numba

    options.pop("cache", None)
    dispatcher: Dispatcher = numba.njit(function, **options)
    if hasattr(dispatcher, "_cache"):  # NUMBA_DISABLE_JIT returns the function itself
        dispatcher._cache = _DiskCache(function, options, stamp, dispatcher._cache)
    return dispatcher


def _ingredients(function: Callable[..., object], seen: set[object]) -> Iterator[object]:
    """What numba freezes into the machine code of `function`."""
    seen.add(function)
    code = function.__code__
    yield code.co_code, function.__defaults__
    try:
        yield hashlib.sha256(Path(code.co_filename).read_bytes()).digest()
    except OSError:
        yield code.co_consts
    for name in _names(code):
        value = function.__globals__.get(name)
        if isinstance(value, int | float | complex | str | tuple):
            yield name, value
        elif (callee := getattr(value, "py_func", None)) is not None and callee not in seen:
            yield from _ingredients(callee, seen)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


class _DiskCache:
    """numba's cache interface, with one checksummed file for each signature.

    numba's own cache has no checksum, so a damaged file raises or crashes the process.
    """

    def __init__(
        self,
        function: Callable[..., object],
        options: dict[str, object],
        stamp: Callable[[], str],
        no_cache: object,
    ) -> None:
        self._name = function.__name__
        self._identity = (function.__module__, function.__qualname__, _in_order(options))
        self._stamp = stamp
        self._needs_runtime = options.get("_nrt", True)
        self._no_cache = no_cache

    def __getattr__(self, name: str) -> object:
        """Whatever else numba asks of a cache is answered by its own empty one."""
        return getattr(self._no_cache, name)

    @property
    def cache_path(self) -> Path | None:
        return cache_folder()

    def _file(self, signature: object, codegen: Codegen) -> Path | None:
        import numba

        target = (sys.version, numba.__version__, numba.config.BOUNDSCHECK, codegen.magic_tuple())
        key = repr((self._identity, self._stamp(), str(signature), target))
        folder = cache_folder()
        return folder and folder / f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:32]}.bin"

    def load_overload(self, signature: object, context: BaseContext) -> CompileResult | None:
        try:
            return self._load(signature, context)
        except Exception:  # whatever is wrong, with an entry or with numba's internals, compiling mends it
            return None

    def _load(self, signature: object, context: BaseContext) -> CompileResult | None:
        from numba.core.compiler import CompileResult

        if self._needs_runtime:  # setting numba's runtime up takes longer than all the rest
            context.refresh()
        if (file := self._file(signature, context.codegen())) is None:
            return None
        if (payload := read_entry(file)) is None:
            return None
        return CompileResult._rebuild(context, *pickle.loads(payload))

    def save_overload(self, signature: object, result: CompileResult) -> None:
        with contextlib.suppress(Exception):  # the function is compiled, and only a later process loses
            self._save(signature, result)

    def _save(self, signature: object, result: CompileResult) -> None:
        from numba.core.serialize import dumps

        if result.library.has_dynamic_globals or result.lifted:
            return
        if (file := self._file(signature, result.codegen)) is None:
            return
        write_entry(file, dumps(result._reduce()))

    def flush(self) -> None:
        """Entries are named by their content, so none is ever stale."""


def read_entry(file: Path) -> bytes | None:
    """What `write_entry` stored in the file; None if it is missing or damaged."""
    try:
        stored = file.read_bytes()
    except OSError:
        return None
    payload = stored[len(_FORMAT) + _DIGEST_SIZE :]
    return payload if stored == _sealed(file, payload) else None


def write_entry(file: Path, payload: bytes) -> None:
    """Store the payload with a checksum, whole or not at all. If that fails, only a later process loses."""
    with contextlib.suppress(OSError), tempfile.TemporaryDirectory(dir=file.parent) as scratch:
        draft = Path(scratch) / file.name
        draft.write_bytes(_sealed(file, payload))
        draft.replace(file)


def _sealed(file: Path, payload: bytes) -> bytes:
    return _FORMAT + hashlib.sha256(file.name.encode() + payload).digest() + payload


def _in_order(options: dict[str, object]) -> list[tuple[str, object]]:
    return [
        (key, sorted(value) if isinstance(value, set) else value) for key, value in sorted(options.items())
    ]
