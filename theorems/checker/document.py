"""Certificates as JSON, and the files that hold them."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Mapping

import msgspec

from theorems.checker import version1
from theorems.checker.certificates import Certificate
from theorems.checker.records import BaseCertificate, verify
from theorems.checker.rejection import Invalid, Rejected, at, need
from theorems.checker.wording import PARTIAL
from theorems.errors import InputError
from theorems.files import read_text

FORMAT = "gaprove proof"
VERSION = 2


def encode(certificate: Certificate) -> dict[str, object]:
    """The certificate in the plain dictionaries and lists of JSON, with its version."""
    return {"version": VERSION, **json.loads(msgspec.json.encode(certificate))}


def decode(saved: object) -> Certificate:
    """The certificate that `encode` wrote, in this version or an earlier one. Raises `Rejected` if none."""
    with at("statement"):
        try:
            fields = msgspec.convert(saved, dict[str, object])
            version = fields.get("version", 1)
            if version == 1:
                return version1.migrate(fields)
            need(version == VERSION, f"the certificate has the unknown version {version!r}")
            content = {key: value for key, value in fields.items() if key != "version"}
            certificate: Certificate = msgspec.convert(content, Certificate)
        except msgspec.ValidationError as error:
            raise Invalid(f"malformed ({error})") from None
    return certificate


def digest(document: Mapping[str, object]) -> str:
    """Ties the printed text, which is not replayed, to the certificate, which is."""
    content = {key: value for key, value in document.items() if key not in ("name", "digest")}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def replay(certificate: Mapping[str, object] | Certificate) -> list[str]:
    """Replay a certificate and return the lines of the statement that it proves.

    The certificate is the `certificate` part of a saved file, as a dictionary, or what
    `result.proof.certificate()` returns. Raises `Rejected` if it proves no statement.
    """
    typed = certificate if isinstance(certificate, BaseCertificate) else decode(certificate)
    verify(typed)
    with at("statement"):
        return typed.lines()


def check(path: str | os.PathLike[str]) -> list[str]:
    """Replay a saved proof and return the lines of the statement that it proves.

    Raises `InputError` if the file is no proof of a known version, and `Rejected` if the proof is wrong.
    """
    document = _read(os.fspath(path))
    lines = replay(decode(document.get("certificate")))
    if document.get("digest") != digest(document):
        raise Rejected(
            "digest", "the file was changed after it was saved, so its text may not describe its proof"
        )
    if document.get("verdict") == "partial" and PARTIAL not in lines:
        lines.append(PARTIAL)
    return lines


def _read(file: str) -> dict[str, object]:
    """The JSON of a saved proof whose version is known."""
    document = _parse(read_text(file), file)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'this is not a saved proof: it lacks "format": "{FORMAT}"', file)
    version = document.get("version")
    if version not in range(1, VERSION + 1):
        cause = f"the proof has format version {version!r} and this gaprove reads 1 to {VERSION}"
        if isinstance(version, int) and version > VERSION:
            cause += "; a newer gaprove wrote it: upgrade"
        raise InputError(cause, file)
    return document


def _parse(text: str, file: str) -> object:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        unfinished = error.pos >= len(text.rstrip()) or not text.rstrip().endswith("}")
        cut = unfinished and text.lstrip().startswith("{")
        cause = "the proof is cut short" if cut else "this is not a saved proof"
        raise InputError(f"{cause}: {error.msg}, column {error.colno}", file, error.lineno) from None
    except (RecursionError, ValueError):
        raise InputError(
            "this is not a saved proof: it is nested too deeply or holds a huge number", file
        ) from None
