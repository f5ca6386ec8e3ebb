"""Writing an identity, and the multipliers that its decision found, as a certificate for the kernel."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import get_args

from ga.symbolic import ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.decide import Decision
from ga.symbolic.multivector import coefficient_term
from ga.symbolic.printing import show
from rewriting import Term, walk
from rewriting.budgets import GaveUp
from theorems.checker.identity.certificate import Combination, IdentityCertificate, Replay
from theorems.checker.identity.expressions import (
    OPERATOR_NAMES,
    ORIENTED,
    BasisVector,
    Blade,
    Call,
    General,
    GradePart,
    Node,
    Number,
    Operation,
    Operator,
    Scalar,
    Vector,
)
from theorems.checker.identity.functions import KNOWN_FUNCTIONS
from theorems.checker.records import Index, rational
from theorems.core.identity import Identity

_OPERATORS: dict[str, Operator] = {op: op for op in get_args(Operator)}


def certificate_of(identity: Identity, decision: Decision) -> IdentityCertificate:
    """The certificate of an identity that was decided to be zero."""
    algebra = identity.goal.algebra
    writer = _Writer(algebra)
    goal = writer.index(identity.goal.term)
    given = tuple(writer.index(hypothesis.term) for hypothesis in identity.given)
    conditions = tuple(map(writer.index, _general_position(list(writer.indices), decision)))
    combination = None
    if decision.denominator is not None:
        hypotheses = [hypothesis.term for hypothesis in identity.given]
        multiples = [
            Term("mul", weight.term, _regrouped(zero.term, hypotheses))
            for weight, zero in decision.multipliers
        ]
        reason = multiples[0] if len(multiples) == 1 else Term("add", *multiples)
        combination = Combination(writer.index(decision.denominator.term), writer.index(reason))
    gram = None if algebra.gram is None else tuple(tuple(map(rational, row)) for row in algebra.gram)
    replays = _replays(writer.nodes, algebra, decision)
    return IdentityCertificate(gram, tuple(writer.nodes), goal, replays, given, conditions, combination)


def _regrouped(term: Term, hypotheses: Sequence[Term]) -> Term:
    """The term with each hypothesis as a subterm, where a flat product had merged it with other factors."""
    built: dict[Term, Term] = {}
    for part in walk(term, stop=hypotheses.__contains__):
        if part in hypotheses:
            built[part] = part
        elif found := [product for zero in hypotheses if (product := _around(zero, part))]:
            built[part] = found[0]
        else:
            built[part] = Term(part.op, *(built[arg] for arg in part.args), value=part.value)
    return built[term]


def _around(hypothesis: Term, product: Term) -> Term | None:
    """The product with the hypothesis for a run of its factors, if it has such a run."""
    if product.op != hypothesis.op or product.op not in ("mul", "outer"):
        return None
    weight, factors = ops.split(product) if product.op == "mul" else (1, product.args)
    own_weight, run = ops.split(hypothesis) if product.op == "mul" else (1, hypothesis.args)
    for start in range(len(factors) - len(run) + 1):
        if factors[start : start + len(run)] == run:
            ratio = ops.number(Fraction(weight) / own_weight)
            return Term(product.op, ratio, *factors[:start], hypothesis, *factors[start + len(run) :])
    return None


def _general_position(terms: Iterable[Term], decision: Decision) -> list[Term]:
    """The squares of the blades that the proof took not to be null, when it solved for a vector."""
    squares = []
    for term in terms:
        if term.op == "symbol" and term.value.inner:
            blade = ops.outer(*(other for other, _ in term.value.inner))
            if any(f"{show(blade)} is not {word}" in decision.conditions for word in ("zero", "null")):
                squares.append(Term("inner", blade, blade))
    return list(dict.fromkeys(squares))


def _replays(nodes: list[Node], algebra: Algebra, decision: Decision) -> tuple[Replay, ...]:
    """The replays that apply, with the likeliest to be quick first."""
    frames: list[Replay] = []
    if not any(isinstance(node, Operation) and node.op in ORIENTED for node in nodes):
        frames.append("own frame")
    if algebra.dimension is not None:
        has_assumptions = any(isinstance(node, Vector) and node != Vector(node.name) for node in nodes)
        goes_first = not has_assumptions and (decision.method == "frame" or algebra.dimension <= 4)
        frames.insert(0 if goes_first else len(frames), "coordinates")
    if decision.method == "frame":
        return tuple(frames)
    if any(isinstance(node, General | Blade) for node in nodes):
        return ("words", *frames, "short words")
    return (*frames, "short words")


class _Writer:
    """Gives each term a node, after the nodes of all that it speaks of."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.nodes: list[Node] = []
        self.indices: dict[Term, Index] = {}

    def index(self, root: Term) -> Index:
        for term in walk(root, stop=self.indices.__contains__):
            if term in self.indices:
                continue
            if term.op == "pseudoscalar":
                self.indices[term] = self.index(ops.outer(*(vector.term for vector in self.algebra.basis)))
            else:
                self.nodes.append(self._node(term))
                self.indices[term] = len(self.nodes) - 1
        return self.indices[root]

    def _node(self, term: Term) -> Node:
        args = tuple(self.indices[arg] for arg in term.args)
        if term.op in _OPERATORS:
            return Operation(_OPERATORS[term.op], args)
        match term.op:
            case "number":
                return Number(rational(term.value))
            case "basis":
                axis, name = term.value
                return BasisVector(name, axis)
            case "grade":
                return GradePart(args[0], term.value)
            case "symbol":
                return self._symbol(term.value)
            case "sympy":
                return self._call(term)
        raise GaveUp(f"the kernel has no operator {term.op}")

    def _symbol(self, symbol: ops.Symbol) -> Node:
        if symbol.kind == "scalar":
            return Scalar(symbol.name)
        if symbol.kind == "vector":
            inner = tuple((self.index(other), self.index(value)) for other, value in symbol.inner)
            return Vector(symbol.name, None if symbol.square is None else self.index(symbol.square), inner)
        if symbol.grades is None:
            return General(symbol.name)
        if symbol.kind == "blade":
            return Blade(symbol.name, min(symbol.grades))
        return General(symbol.name, tuple(sorted(symbol.grades)))

    def _call(self, term: Term) -> Call:
        """A SymPy scalar. One that is no function of scalars, such as an integral, is an unknown constant."""
        kind = type(term.value)
        name = kind.__name__
        is_sympys = (kind.__module__ or "").startswith("sympy.")
        if is_sympys and name == "Exp1":
            return Call("exp", (self.index(ops.ONE),))
        if is_sympys and name == "Pi":
            return Call("pi", ())
        args = [coefficient_term(arg) for arg in term.value.args]
        if None in args or not name.isidentifier():
            return Call(f"coefficient_{len(self.nodes)}", ())
        if name in OPERATOR_NAMES or (name in KNOWN_FUNCTIONS and not is_sympys):
            name += "_"  # a user's function that only shares the name
        return Call(name, tuple(self.index(arg) for arg in args if arg is not None))
