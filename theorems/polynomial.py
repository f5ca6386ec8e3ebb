"""Cartesian polynomials: formulas, loci and conditions by elimination, and scripts for other systems."""

from theorems.methods.polynomial.answers import Cell, Elimination, Equation, FailureSet, Truth, Unfinished
from theorems.proving.elimination import (
    failure_set,
    locus,
    missing_hypotheses,
    relation,
    triangular_form,
    truth,
)
from theorems.proving.exporting import export

__all__ = [
    "Cell",
    "Elimination",
    "Equation",
    "FailureSet",
    "Truth",
    "Unfinished",
    "export",
    "failure_set",
    "locus",
    "missing_hypotheses",
    "relation",
    "triangular_form",
    "truth",
]
