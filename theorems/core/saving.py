"""The file that holds a saved proof."""

from __future__ import annotations

import json
import os

from rewriting.budgets import GaveUp, time_limit
from theorems.checker import Rejected
from theorems.checker.document import FORMAT, VERSION, decode, digest, encode
from theorems.checker.records import verify
from theorems.core.options import DEFAULT_SECONDS
from theorems.core.result import Result
from theorems.errors import InputError
from theorems.files import write_atomically


def save(result: Result, path: str | os.PathLike[str]) -> None:
    """Write the result's proof, once the checker has accepted it."""
    if result.proof is None:
        raise InputError(f"there is no proof to save: the verdict is {result.verdict}")
    if result.proof.certificate is None:
        raise InputError(
            f"this proof by {result.method} has no form that the checker replays, so it is not saved"
        )
    try:
        with time_limit(DEFAULT_SECONDS):
            certificate = encode(result.proof.certificate())
            verify(decode(certificate))  # what is replayed is what a reader of the file will get
    except (GaveUp, Rejected) as failure:
        raise InputError(f"the proof is not saved, as the checker cannot replay it: {failure}") from None
    document = {
        "format": FORMAT,
        "version": VERSION,
        "name": result.name,
        "verdict": result.verdict.value,
        "method": result.method,
        "hypotheses": list(result.hypotheses),
        "claim": result.claim,
        "steps": result.steps,
        "conditions": result.conditions,
        "counterexample": result.counterexample.to_json() if result.counterexample else None,
        "certificate": certificate,
    }
    document["digest"] = digest(document)
    # The text is laid out for people; the certificate takes one line.
    text = json.dumps(document | {"certificate": None}, ensure_ascii=False, indent=1)
    compact = json.dumps(certificate, ensure_ascii=False, separators=(",", ":"))
    write_atomically(path, text.replace('\n "certificate": null', f'\n "certificate": {compact}') + "\n")
