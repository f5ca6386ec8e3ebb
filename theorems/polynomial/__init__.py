"""Cartesian polynomials: formulas, loci and conditions by elimination, and scripts for other systems."""

from theorems.polynomial.answers import Cell, Elimination, Equation, FailureSet, Truth, Unfinished
from theorems.polynomial.exporting import export
from theorems.polynomial.formulas import (
    failure_set,
    locus,
    missing_hypotheses,
    relation,
    triangular_form,
    truth,
)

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
