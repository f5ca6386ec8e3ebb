"""A statement as a straight-line program: one register for each term, and the signs it may take."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from euclid_ring.operators import FREE_OPS, OPERATORS, Op, is_point
from euclid_ring.predicate import Atom, Predicate
from rewriting import Term, walk
from theorems.core.statement import Statement

CODES = {op: code for code, op in enumerate(OPERATORS)}
NEGATIVE, ZERO, POSITIVE = 1, 2, 4  # a vector that is not zero counts as positive
ANY_SIGN = NEGATIVE | ZERO | POSITIVE
ALLOWED = {"=": ZERO, "!=": NEGATIVE | POSITIVE, ">": POSITIVE, ">=": ZERO | POSITIVE}
VALUED_OPS = frozenset({Op.NUMBER, Op.COS, Op.AXIS})  # their registers have a constant
_EQUAL_ANGLES = ("same_angle", "equal_measures")


def requirements(statement: Statement) -> Iterator[tuple[Term | None, Predicate]]:
    """Everything a figure must meet, each with the point that asks for it."""
    for table in (statement.conditions, statement.limits):
        for point, predicates in table.items():
            for predicate in predicates:
                yield point, predicate
    for hypothesis in statement.given:
        for predicate in (hypothesis, *hypothesis.provisos):
            yield None, predicate


def is_order(predicate: Predicate) -> bool:
    """Whether it asks for a side, an order or a size."""
    return any(atom.relation in (">", ">=") for atom in predicate.atoms)


def inequalities_of(goal: Predicate) -> list[Atom]:
    """The atoms of the goal that are no equations, nor serve only to make an equation of angles exact."""
    parts = [part for part in goal.parts if part.kind not in _EQUAL_ANGLES]
    return [atom for part in parts for atom in part.atoms if atom.relation != "="]


class Circuit:
    """Terms in numbered registers, each after its arguments.

    The sampling kernel, `floats.run` and a report's script all run this one form. Register k applies the
    operator `codes[k]` to the registers `operands[starts[k]:starts[k + 1]]` and to `constants[k]`.
    In a `frozen` circuit, constructed points are free ones.
    """

    def __init__(self, terms: list[Term], dimension: int, *, frozen: bool = False) -> None:
        self.terms = terms
        self.dimension = dimension
        self.index = index = {term: register for register, term in enumerate(terms)}
        ops = [term.op for term in terms]
        arguments = [term.args for term in terms]
        if frozen:
            ops = [Op.FREE_POINT if is_point(term) else term.op for term in terms]
            arguments = [() if is_point(term) else term.args for term in terms]
        self.leaves = [term for term, op in zip(terms, ops, strict=True) if op in FREE_OPS]
        self.codes = np.array([CODES[op] for op in ops], np.int32)
        self.operands = np.array([index[arg] for args in arguments for arg in args], np.int32)
        self.starts = np.array([0, *accumulate(map(len, arguments))], np.int32)
        self.constants = np.array([constant_of(term) if term.op in VALUED_OPS else 0.0 for term in terms])


def circuit_of(roots: Iterable[Term], dimension: int, *, frozen: bool = False) -> Circuit:
    """The circuit that computes these terms."""
    return Circuit(list(walk(*roots, stop=is_point if frozen else None)), dimension, frozen=frozen)


class Program(Circuit):
    """The circuit of a statement, with the registers of its `points` and the signs `allowed` in each."""

    def __init__(self, statement: Statement) -> None:
        super().__init__(statement.terms, statement.dimension)
        self.statement = statement
        self.points = np.array([self.index[point.term] for point in statement.points], np.int32)
        allowed = [ANY_SIGN] * len(self.terms)
        for _, predicate in requirements(statement):
            for term, relation in predicate.atoms:
                allowed[self.index[term]] &= ALLOWED[relation]
        self.allowed = np.array(allowed, np.int8)

    def extremes(self) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        """The sizes near which the statement may change, and which registers never vary."""
        varying: set[Term] = set()
        for term in self.terms:
            if term.op in FREE_OPS or not varying.isdisjoint(term.args):
                varying.add(term)
        sizes = np.abs(self.constants[self.codes == CODES[Op.NUMBER]])
        sizes = sizes[(sizes > 1e-100) & (sizes < 1e100)]
        constant = np.array([term not in varying for term in self.terms])
        return np.unique(np.concatenate([[1.0], sizes, np.sqrt(sizes), 1 / sizes])), constant


def constant_of(term: Term) -> float:
    """The value of a number or a cosine, or the index of an axis; infinite if no float is large enough."""
    if term.op == Op.COS:
        return math.cos(math.pi * term.value)
    try:
        return float(term.value.numerator / term.value.denominator)
    except OverflowError:
        return math.inf if term.value > 0 else -math.inf
