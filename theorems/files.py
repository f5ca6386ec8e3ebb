"""Reading text however it was saved, and writing files that are never left half written."""

from __future__ import annotations

import codecs
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from theorems.errors import InputError

PathLike = str | os.PathLike[str]

MAX_FILE_BYTES = 32 * 2**20  # for a file read whole; one read line by line may have any size
MAX_LINE_CHARACTERS = 2**20
UNREADABLE = "\N{REPLACEMENT CHARACTER}"
NOT_UNICODE = "the text is not valid UTF-8 or UTF-16; save the file as UTF-8"

_SNIFFED_BYTES = 1024
# The little-endian mark of UTF-32 starts with that of UTF-16, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero byte beside each ASCII character, always on one side.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


@contextmanager
def _opened(path: PathLike) -> Iterator[io.BufferedReader]:
    try:
        with open(path, "rb") as stream:
            yield stream
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", str(path)) from None


def read_head(path: PathLike, size: int) -> bytes:
    """The first `size` bytes of a file."""
    with _opened(path) as stream:
        return stream.read(size)


def read_bytes(path: PathLike, limit: int = MAX_FILE_BYTES) -> bytes:
    """A whole file, refused if it is larger than `limit` bytes."""
    content = read_head(path, limit + 1)
    if len(content) > limit:
        raise InputError(f"the file is larger than the limit of {limit / 2**20:g} MiB", str(path))
    return content


def decode(content: bytes) -> str:
    """Text with plain line ends and no byte-order mark. Bytes that are not text become `UNREADABLE`."""
    text = content.decode(_encoding(content[:_SNIFFED_BYTES]), "replace")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: PathLike, *, limit: int = MAX_FILE_BYTES, strict: bool = True) -> str:
    """A whole text file in UTF-8, UTF-16 or UTF-32, with plain line ends.

    With `strict=False`, undecodable bytes become `UNREADABLE`: for formats whose comments may hold them.
    """
    text = decode(read_bytes(path, limit))
    _check(text, path, 1, strict)
    return text


def read_lines(path: PathLike, *, strict: bool = True) -> Iterator[tuple[int, str]]:
    """The numbered lines of a text file without their ends, decoded as by `read_text`, in flat memory."""
    with _opened(path) as stream:
        encoding = _encoding(stream.peek(_SNIFFED_BYTES)[:_SNIFFED_BYTES])
        with io.TextIOWrapper(stream, encoding, "replace") as text:
            for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_CHARACTERS + 1), ""), 1):
                line = line.removesuffix("\n")
                _check(line, path, number, strict)
                if len(line) > MAX_LINE_CHARACTERS:
                    cause = f"the line is longer than the limit of {MAX_LINE_CHARACTERS:,} characters"
                    raise InputError(cause, str(path), number)
                # Joining files leaves byte-order marks at the start of later lines too.
                yield number, line.lstrip("\ufeff")


def _check(text: str, path: PathLike, first_line: int, strict: bool) -> None:
    if "\0" in text:
        at, cause = text.index("\0"), "this is not a text file: it holds a zero byte"
    elif strict and UNREADABLE in text:
        at, cause = text.index(UNREADABLE), NOT_UNICODE
    else:
        return
    raise InputError(cause, str(path), first_line + text.count("\n", 0, at))


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Replace the file at `path` all at once, or leave it as it was. Text is written as UTF-8."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # a device or a pipe must be written to, not replaced
        else:
            _replace(Path(path).resolve(), data)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", str(path)) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{os.urandom(8).hex()}.part")
    try:
        draft.write_bytes(data)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
