"""A statement as a straight-line program: one register for each term, and the signs it may take."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from euclid_ring import Predicate
from euclid_ring.operators import FREE_OPS, OPERATORS, Op
from rewriting import Term
from theorems.core.statement import Statement

CODES = {op: code for code, op in enumerate(OPERATORS)}
NEGATIVE, ZERO, POSITIVE = 1, 2, 4  # a vector that is not zero counts as positive
ANY_SIGN = NEGATIVE | ZERO | POSITIVE
ALLOWED = {"=": ZERO, "!=": NEGATIVE | POSITIVE, ">": POSITIVE, ">=": ZERO | POSITIVE}


def requirements(statement: Statement) -> Iterator[tuple[Term | None, Predicate]]:
    """Everything a figure must meet, each with the point that asks for it."""
    for table in (statement.conditions, statement.limits):
        for point, predicates in table.items():
            for predicate in predicates:
                yield point, predicate
    for hypothesis in statement.given:
        for predicate in (hypothesis, *hypothesis.provisos):
            yield None, predicate


class Program:
    def __init__(self, statement: Statement) -> None:
        self.statement, self.terms = statement, statement.terms
        self.index = index = {term: register for register, term in enumerate(self.terms)}
        self.codes = np.array([CODES[term.op] for term in self.terms], np.int32)
        self.operands = np.array([index[arg] for term in self.terms for arg in term.args], np.int32)
        self.starts = np.cumsum([0] + [len(term.args) for term in self.terms], dtype=np.int32)
        self.constants = np.array([0.0 if term.value is None else _constant(term) for term in self.terms])
        self.points = np.array([index[point.term] for point in statement.points], np.int32)
        allowed = [ANY_SIGN] * len(self.terms)
        for _, predicate in requirements(statement):
            for term, relation in predicate.atoms:
                allowed[index[term]] &= ALLOWED[relation]
        self.allowed = np.array(allowed, np.int8)

    def extremes(self) -> tuple[Any, Any]:
        """The sizes near which the statement may change, and which registers never vary."""
        varying: set[Term] = set()
        for term in self.terms:
            if term.op in FREE_OPS or not varying.isdisjoint(term.args):
                varying.add(term)
        sizes = np.abs(self.constants[self.codes == CODES[Op.NUMBER]])
        sizes = sizes[(sizes > 1e-100) & (sizes < 1e100)]
        constant = np.array([term not in varying for term in self.terms])
        return np.unique(np.r_[1.0, sizes, np.sqrt(sizes), 1 / sizes]), constant


def _constant(term: Term) -> float:
    if term.op == Op.COS:
        return math.cos(math.pi * term.value)
    if term.op not in (Op.NUMBER, Op.AXIS):
        return 0.0
    try:
        return float(term.value)
    except OverflowError:
        return math.inf
