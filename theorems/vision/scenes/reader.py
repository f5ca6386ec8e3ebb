"""Scene files: JSON, read with the line of every name and constraint."""

from __future__ import annotations

import bisect
import difflib
import json
import json.scanner
import os
import re
from collections.abc import Callable, Iterable
from typing import Any

from theorems.errors import InputError
from theorems.files import read_text
from theorems.vision.plucker import LINE, PLANE, POINT
from theorems.vision.scenes.model import VERSION, Scene

_KINDS = {"points": POINT, "lines": LINE, "planes": PLANE}
_FIELDS = ("version", *_KINDS, "constraints", "tracks")
_MAX_DEPTH = 20

_Scanner = Callable[[str, int], tuple[object, int]]  # reads the value at an offset, and says where it ends


class _Decoder(json.JSONDecoder):
    """Decodes JSON, and keeps the line on which each entry of each list and object starts."""

    def __init__(self, text: str, file: str) -> None:
        super().__init__(object_pairs_hook=list)
        self._file = file
        self._depth = 0
        self._breaks = [match.start() for match in re.finditer("\n", text)]
        self.lines: dict[int, list[int]] = {}
        self._read_list, self._read_object = self.parse_array, self.parse_object  # type: ignore[has-type]
        self.parse_array, self.parse_object = self._list, self._object
        self.scan_once = json.scanner.py_make_scanner(self)  # type: ignore[attr-defined]

    def _watch(self, scan: _Scanner, lines: list[int]) -> _Scanner:
        def scan_entry(text: str, offset: int) -> tuple[object, int]:
            lines.append(bisect.bisect(self._breaks, offset) + 1)
            self._depth += 1
            if self._depth > _MAX_DEPTH:
                raise InputError(f"JSON is nested more than {_MAX_DEPTH} deep", self._file, lines[-1])
            entry = scan(text, offset)
            self._depth -= 1
            return entry

        return scan_entry

    def _list(self, place: tuple[str, int], scan: _Scanner) -> tuple[list[object], int]:
        lines: list[int] = []
        entries, end = self._read_list(place, self._watch(scan, lines))
        self.lines[id(entries)] = lines
        return entries, end

    def _object(
        self, place: tuple[str, int], strict: bool, scan: _Scanner, *hooks: object
    ) -> tuple[dict[str, object], int]:
        lines: list[int] = []
        pairs, end = self._read_object(place, strict, self._watch(scan, lines), *hooks)
        fields: dict[str, object] = {}
        for (key, value), line in zip(pairs, lines, strict=True):
            if key in fields:
                raise InputError(f"{key!r:.60} is given twice", self._file, line)
            fields[key] = value
        self.lines[id(fields)] = lines
        return fields, end

    def entries(self, container: Iterable[Any]) -> list[tuple[Any, int]]:
        """The items of a decoded list, or the keys of a decoded object, each with its line."""
        return list(zip(container, self.lines[id(container)], strict=True))


def read_scene(path: str | os.PathLike[str]) -> Scene:
    """Read a scene from its JSON file. A mistake in it raises `InputError`, which names the line."""
    file = os.fspath(path)
    text = read_text(file)
    decoder = _Decoder(text, file)
    try:
        data = decoder.decode(text)
    except json.JSONDecodeError as error:
        raise InputError(f"malformed JSON at column {error.colno}: {error.msg}", file, error.lineno) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("malformed JSON: a number is too long", file) from None
    if not isinstance(data, dict) or not data.keys() & _KINDS.keys():
        raise InputError('a scene is a JSON object with "points", "lines" or "planes"', file, 1)
    lines = dict(decoder.entries(data))
    version = data.get("version", VERSION)
    if isinstance(version, bool) or version != VERSION:
        cause = f"scene format version {version!r:.20} is not supported; this gaprove reads version {VERSION}"
        raise InputError(cause, file, lines["version"])
    for key, line in lines.items():
        # Other fields are the user's own, unless they look like a slip for one of ours.
        suspect = "constraints" not in data or difflib.get_close_matches(
            key[:60].lower(), _FIELDS, cutoff=0.8
        )
        if key not in _FIELDS and suspect:
            raise InputError(f"unknown field {key!r:.60}; a scene has {', '.join(_FIELDS)}", file, line)

    def entries(key: str, expected: type = list) -> list[tuple[Any, int]]:
        if key not in data:
            return []
        if not isinstance(data[key], expected):
            raise InputError(
                f"{key!r} must be {'a list' if expected is list else 'an object'}", file, lines[key]
            )
        return decoder.entries(data[key])

    scene = Scene()
    scene.file = file
    for key, kind in _KINDS.items():
        for name, line in entries(key):
            scene._declare(name, kind, line)
    for words, line in entries("constraints"):
        if not isinstance(words, list) or not words:
            raise InputError(
                f'a constraint is a list such as ["on", "p", "l"], not {words!r:.60}', file, line
            )
        scene.add(*words, line=line)
    for name, line in entries("tracks", dict):
        scene._track(name, data["tracks"][name], line)
    return scene
