"""Every operator that a multivector's term can hold, and the constructors that keep terms tidy.

Leaves, with their `value`:
    number          an int or a Fraction
    symbol          a `Symbol`
    basis           (index from 0, name)
    pseudoscalar    the dimension; it stands for the outer product of the basis
    sympy           a SymPy scalar that is not a rational function, such as cos(t)
Any number of arguments, kept flat:
    add, mul (geometric product), outer
Two arguments:
    inner (Hestenes), left, right (contractions), scalar_product, commutator, meet (value: the dimension)
One argument:
    reverse, involute, inverse, grade (value: the grade), dual and complement (value: the dimension)
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from ga import symbolic
from ga.symbolic.errors import AlgebraError, LimitError, NotInvertibleError
from rewriting import Term, Theory, walk

THEORY = Theory(associative=["add", "mul", "outer"], commutative=["add"])
MAX_DIGITS = 4000  # Python refuses to print integers that are much longer
_TOO_LARGE = 10**MAX_DIGITS
_DIGITS = re.compile("([0-9]{1,9})")

Rational = int | Fraction
NameOrder = tuple[tuple[str | int, ...], str]


class Symbol(NamedTuple):
    """A named unknown. Its assumptions speak only of symbols made before it, which have a lower `rank`."""

    name: str
    kind: Literal["scalar", "vector", "blade", "multivector"]
    grades: frozenset[int] | None  # None for all
    square: Term | None = None
    inner: tuple[tuple[Term, Term], ...] = ()  # another vector, and the inner product with it
    rank: int = 0
    sympy: object = None  # the SymPy symbol that a scalar came from, when that has assumptions

    def products(self, own: Term) -> tuple[tuple[Term, Term], ...]:
        """`inner`, followed by the square; `own` is the term of this symbol."""
        return self.inner if self.square is None else (*self.inner, (own, self.square))

    @property
    def mentions(self) -> list[Term]:
        """The terms in the assumptions."""
        terms = [term for pair in self.inner for term in pair]
        return terms if self.square is None else [self.square, *terms]


def number(value: Rational) -> Term:
    if abs(value.numerator) >= _TOO_LARGE or value.denominator >= _TOO_LARGE:
        raise LimitError(f"a number may have at most {MAX_DIGITS} digits")
    return Term("number", value=value.numerator if value.denominator == 1 else value)


ZERO, ONE, MINUS_ONE = number(0), number(1), number(-1)


def scalar(name: str, sympy: object = None) -> Term:
    return Term("symbol", value=Symbol(name, "scalar", frozenset([0]), sympy=sympy))


def vector(name: str) -> Term:
    return Term("symbol", value=Symbol(name, "vector", frozenset([1])))


def add(*terms: Term) -> Term:
    flat: list[Term] = []
    for term in terms:
        if term.op == "add":
            flat += term.args
        elif term is not ZERO:
            flat.append(term)
    if len(flat) == 1:
        return flat[0]
    if all(term.op == "number" for term in flat):
        return number(sum(term.value for term in flat))
    return Term("add", *flat)


def split(term: Term) -> tuple[Rational, tuple[Term, ...]]:
    """The number in front of a product, and the other factors."""
    factors = term.args if term.op == "mul" else (term,)
    if factors[0].op == "number":
        return factors[0].value, factors[1:]
    return 1, factors


def mul(*terms: Term) -> Term:
    weight: Rational = 1
    flat: list[Term] = []
    for term in terms:
        own, factors = split(term)
        if own != 1:
            weight = number(weight * own).value
        flat += factors
    if not weight or not flat:
        return number(weight)
    if weight != 1:
        return Term("mul", number(weight), *flat)
    return flat[0] if len(flat) == 1 else Term("mul", *flat)


def negate(term: Term) -> Term:
    return mul(MINUS_ONE, term)


def outer(*terms: Term) -> Term:
    numbers: list[Term] = []
    flat: list[Term] = []
    for term in terms:
        if term.op == "outer":
            flat += term.args
        elif term.op == "number":
            numbers.append(term)
        else:
            flat.append(term)
    if len(flat) > 1:
        flat = [Term("outer", *flat)]
    return flat[0] if flat and not numbers else mul(*numbers, *flat)


def inverse(term: Term) -> Term:
    if term is ZERO:
        raise NotInvertibleError("cannot invert 0: it is zero")
    return number(1 / Fraction(term.value)) if term.op == "number" else Term("inverse", term)


def make(op: str, args: Sequence[Term], value: Hashable = None) -> Term:
    if op in _TIDY:
        return _TIDY[op](*args)
    if op in ("reverse", "involute") and args[0].op == "number":
        return args[0]
    return Term(op, *args, value=value)


_TIDY: dict[str, Callable[..., Term]] = {"add": add, "mul": mul, "outer": outer, "inverse": inverse}


def rebuild(root: Term, replacements: dict[Term, Term] | None = None) -> Term:
    """Tidy a term throughout, replacing the given subterms."""
    built = dict(replacements or {})
    for term in walk(root, stop=replacements.__contains__ if replacements else None):
        if term not in built:
            leaf = not term.args and term.op not in _TIDY
            built[term] = term if leaf else make(term.op, [built[arg] for arg in term.args], term.value)
    return built[root]


def name_order(name: str) -> NameOrder:
    """A sort key that puts a2 before a10."""
    if name.isalpha():
        return (name,), name
    # Splitting leaves the runs of digits in the odd places.
    return tuple(int(part) if k % 2 else part for k, part in enumerate(_DIGITS.split(name))), name


class Inventory:
    """What some terms are made of, counting what the assumptions on their symbols mention."""

    def __init__(self, roots: Iterable[Term]) -> None:
        self.ops: set[str] = set()
        self.inverses: list[Term] = []
        self.opaque: list[Term] = []
        self.constrained = False
        named: dict[str, Term] = {}
        pending = list(roots)
        seen = set()
        while pending:
            term = pending.pop()
            if term in seen:
                continue
            seen.add(term)
            op = term.op
            self.ops.add(op)
            pending += term.args
            if op in ("symbol", "basis"):
                name = term.value.name if op == "symbol" else term.value[1]
                if named.setdefault(name, term) is not term:
                    raise AlgebraError(f"two different things are both named {name}")
                if op == "symbol" and term.value.rank:
                    self.constrained = True
                    pending += term.value.mentions
            elif op == "inverse":
                self.inverses.append(term)
            elif op == "sympy":
                self.opaque.append(term)
                pending += symbolic.symbols_in(term)
        self.symbols = [named[name] for name in sorted(named, key=name_order) if named[name].op == "symbol"]
        self.uses_basis = "basis" in self.ops or "complement" in self.ops

    def of_kind(self, *kinds: str) -> list[Term]:
        return [term for term in self.symbols if term.value.kind in kinds]
