"""The kinds of certificate.

A new kind is a module with a subclass of `BaseCertificate`, and its name in the union below.
"""

from __future__ import annotations

from typing import TypeAlias

from theorems.checker.figure import FigureCertificate
from theorems.checker.identity.certificate import IdentityCertificate
from theorems.checker.inequality.certificate import InequalityCertificate
from theorems.checker.polynomial.certificate import PolynomialCertificate
from theorems.checker.projective import ProjectiveCertificate

Certificate: TypeAlias = (
    FigureCertificate
    | ProjectiveCertificate
    | IdentityCertificate
    | PolynomialCertificate
    | InequalityCertificate
)
