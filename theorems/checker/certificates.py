"""The kinds of certificate, and the kernel's entry point.

A new kind is a module with a subclass of `BaseCertificate`, and its name in the union below.
"""

from __future__ import annotations

from typing import TypeAlias

from theorems.checker.figure import FigureCertificate
from theorems.checker.identity.certificate import IdentityCertificate
from theorems.checker.projective import ProjectiveCertificate
from theorems.checker.rejection import at

Certificate: TypeAlias = FigureCertificate | ProjectiveCertificate | IdentityCertificate


def verify(certificate: Certificate) -> None:
    """Return only if the certificate proves its statement.

    Raises `Rejected` if it does not, and its subclass `TooLargeToCheck` if the replay outgrows its size
    budget first. `OutOfTime` passes through.
    """
    with at("statement"):
        certificate.verify()
