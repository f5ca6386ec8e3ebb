"""Statements, verdicts and provers."""

from theorems.errors import InputError
from theorems.prover import prove
from theorems.result import Counterexample, Result, Step, Verdict
from theorems.statement import Statement

__all__ = ["Counterexample", "InputError", "Result", "Statement", "Step", "Verdict", "prove"]
