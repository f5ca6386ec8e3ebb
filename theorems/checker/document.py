"""Opening a saved proof and handing it to the replay for its kind."""

from __future__ import annotations

import hashlib
import json
import os
from importlib import import_module
from typing import Any

from theorems.checker.rejection import Rejected, at, need
from theorems.errors import InputError
from theorems.files import read_text

FORMAT, VERSION = "gaprove proof", 1
KINDS = {"figure": "theorems.checker.figure", "projective": "theorems.checker.projective"}


def digest(document: dict[str, Any]) -> str:
    """Ties the printed text, which is not replayed, to the certificate, which is."""
    content = {key: value for key, value in document.items() if key not in ("name", "digest")}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def replay(certificate: dict[str, Any]) -> list[str]:
    """The lines of the statement that the certificate proves. Raises `Rejected` if it proves none."""
    with at("statement"):
        need(certificate["kind"] in KINDS, f"unknown kind of proof {certificate['kind']!r}")
        lines: list[str] = import_module(KINDS[certificate["kind"]]).check(certificate)
    return lines


def check(path: str | os.PathLike[str]) -> list[str]:
    """Replay a saved proof and return the statement that it proves.

    Raises `InputError` if the file is no proof of a known version, and `Rejected` if the proof is wrong.
    """
    file, text = os.fspath(path), read_text(path)
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or not text.rstrip().endswith("}")
        cause = "the proof is cut short" if cut and text.lstrip()[:1] == "{" else "this is not a saved proof"
        raise InputError(f"{cause}: {error.msg}, column {error.colno}", file, error.lineno) from None
    except (RecursionError, ValueError):
        raise InputError(
            "this is not a saved proof: it is nested too deeply or holds a huge number", file
        ) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'this is not a saved proof: it lacks "format": "{FORMAT}"', file)
    if (version := document.get("version")) != VERSION:
        advice = (
            "a newer gaprove wrote it: upgrade"
            if isinstance(version, int) and version > VERSION
            else "unknown"
        )
        raise InputError(
            f"the proof has format version {version!r} and this gaprove reads {VERSION}; {advice}", file
        )
    lines = replay(document.get("certificate", {}))
    if document.get("digest") != digest(document):
        raise Rejected(
            "digest", "the file was changed after it was saved, so its text may not describe its proof"
        )
    return lines
