"""The certificate of a projective proof.

The statement says: for any real points at which the `hypotheses` are zero, and neither the `assumed` nor
the `conditions` are, the `goals` are zero. Each step shows that one more node is zero, and so is a *fact*.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import reduce

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from rewriting.budgets import Meter, TooLarge
from theorems.checker.flats import Flat, Grassmann, Node, NumberNode, Operation, Table
from theorems.checker.records import BaseCertificate, Index, Rational, Record
from theorems.checker.rejection import Invalid, at, need

_BUDGET = 50_000_000  # products of terms
_MOST_BITS = 1_000_000
_LARGEST_POWER = 999


class Identity(Record, frozen=True, tag_field="by", tag="identity"):
    """`zero` times the scalars in `cancel` is identically `reason`, which the facts make zero.

    The identity holds whatever the `opaque` nodes are. Each pair of `solve` is a point and its place, a
    multiple of which is put for the point first.
    """

    zero: Index
    reason: Index
    cancel: tuple[Index, ...] = ()
    opaque: tuple[Index, ...] = ()
    solve: tuple[tuple[Index, Index], ...] = ()


class BinomialProduct(Record, frozen=True, tag_field="by", tag="product"):
    """The binomial `zero` follows from multiplying binomial facts, each to its power, and cancelling."""

    zero: Index
    powers: tuple[tuple[Index, int], ...]


class Witness(Record, frozen=True):
    """One real figure. A polynomial is its coefficients, the constant first.

    Each coordinate is a polynomial in one number: a root of `modulus` that lies `between` two ends.
    """

    points: dict[str, tuple[tuple[Rational, ...], ...]]
    modulus: tuple[Rational, ...]
    between: tuple[Rational, Rational]


class ProjectiveCertificate(BaseCertificate, frozen=True, tag="projective"):
    """A statement about `nodes`, the `steps` that prove it, and a `figure` that shows it is not empty."""

    rank: int
    affine: bool
    nodes: tuple[Node, ...]
    hypotheses: tuple[Index, ...]
    assumed: tuple[Index, ...]
    conditions: tuple[Index, ...]
    goals: tuple[Index, ...]
    steps: tuple[Identity | BinomialProduct, ...]
    figure: Witness

    def verify(self) -> None:
        known = Knowledge(self)
        with at("figure"):
            figure_exists(known, self.figure, known.table.checked(self.assumed))
        for number, step in enumerate(self.steps, 1):
            with at(f"step {number}"):
                if isinstance(step, Identity):
                    by_identity(known, step)
                else:
                    by_binomials(known, step)
                known.facts.add(step.zero)
        with at("conclusion"):
            need(self.goals and known.facts.issuperset(self.goals), "the goal was not derived")

    def lines(self) -> list[str]:
        table = Table(self.nodes, self.rank, self.affine)
        texts = table.texts()
        head = f"Points {', '.join(table.points.values())} in rank {self.rank}"
        if self.affine:
            head += ", of weight 1"
        return [
            head,
            *(f"Given {texts[index]} = 0" for index in self.hypotheses),
            *(f"Given {texts[index]} ≠ 0" for index in self.assumed),
            *(f"Provided {texts[index]} ≠ 0" for index in self.conditions),
            *(f"Then {texts[index]} = 0" for index in self.goals),
        ]


class Knowledge:
    """The nodes that are zero (`facts`) and that are not (`nonzero`), on every figure of the statement."""

    def __init__(self, certificate: ProjectiveCertificate) -> None:
        self.table = Table(certificate.nodes, certificate.rank, certificate.affine)
        self.facts = self.table.checked(certificate.hypotheses)
        self.nonzero = self.table.checked(certificate.conditions)
        self.meter = Meter(_BUDGET, "the identity is too large to replay")


def figure_exists(known: Knowledge, witness: Witness, assumed: set[Index]) -> None:
    """The witness is real and meets all that is assumed, so the statement is not true merely for lack of one.

    The modulus changes sign, so it has a real root. A multiple of the modulus is zero there, and a
    polynomial that is prime to it is not.
    """
    table = known.table
    modulus = _univariate(witness.modulus)
    low, high = map(fmpq, witness.between)
    need(modulus(low) * modulus(high) < 0, "the figure is not shown to be real")
    algebra = Grassmann(table, fmpq_poly([1]), known.meter)
    values: dict[Index, Flat[fmpq_poly]] = {}
    nonzero = sorted({*table.points, *assumed, *known.nonzero})
    for index in table.below([*known.facts, *nonzero], ()):
        if index in table.points:
            flat = _witness_point(table, witness.points[table.points[index]])
        else:
            flat = algebra.apply(index, values)
        if any(x.numer().height_bits() + x.denom().bit_length() >= _MOST_BITS for x in flat.values()):
            raise TooLarge("the coordinates are too large")
        values[index] = {mask: x % modulus for mask, x in flat.items()}
    need(all(x.is_zero() for index in known.facts for x in values[index].values()), "a hypothesis fails")
    for index in nonzero:
        if not any(x.gcd(modulus).is_one() for x in values[index].values()):
            raise Invalid(f"{table.texts()[index][:80]} is zero")


def _univariate(coefficients: Sequence[Rational]) -> fmpq_poly:
    return fmpq_poly([fmpq(coefficient) for coefficient in coefficients])


def _witness_point(table: Table, saved: Sequence[Sequence[Rational]]) -> Flat[fmpq_poly]:
    coordinates = [_univariate(coordinate) for coordinate in saved]
    need(len(coordinates) == table.rank, "a point has too few or too many coordinates")
    need(not table.affine or coordinates[-1].is_one(), "a weight is not 1")
    return {1 << axis: x for axis, x in enumerate(coordinates)}


def evident_zeros(known: Knowledge) -> set[Index]:
    """The facts and 0; any sum of zeros; and, as the other operators are multilinear, any with one zero."""
    zeros = set(known.facts)
    for index, node in enumerate(known.table.nodes):
        if isinstance(node, Operation):
            enough = all if node.op == "sum" else any
            if enough(arg in zeros for arg in node.args):
                zeros.add(index)
        elif isinstance(node, NumberNode) and fmpq(node.value) == 0:
            zeros.add(index)
    return zeros


def evident_holders(known: Knowledge, point: Index) -> set[Index]:
    """The nodes F with P ^ F = 0, which for P ≠ 0 means that P is a factor of F.

    They are P, those of which a fact says so, any join with one of them, and any meet of them alone.
    """
    table = known.table
    holders = {point}
    for fact in known.facts:
        args = table.args(fact, "join") or table.args(fact, "bracket")
        if len(args) == 2 and args[0] == point:
            holders.add(args[1])
    for index, node in enumerate(table.nodes):
        if isinstance(node, Operation) and node.op in ("join", "meet"):
            enough = all if node.op == "meet" else any
            if enough(arg in holders for arg in node.args):
                holders.add(index)
    return holders


def is_multiple_of_place(known: Knowledge, point: Index, place: Index) -> None:
    """If P ^ Q = 0 for two elements of step 1, and Q is not zero, then P is a multiple of Q."""
    need(place in evident_holders(known, point), "a point is not where it is put")
    need(point in known.table.points and known.table.steps[place] == 1, "only a point can be placed")
    need(place in known.nonzero, "the place of a point may be zero")


def general_leaves(
    table: Table, free: Sequence[Index], variable: Callable[[], fmpq_mpoly], one: fmpq_mpoly
) -> dict[Index, Flat[fmpq_mpoly]]:
    """Variables for the coordinates of the free nodes, but with the first points on the axes.

    Every operator commutes with the maps of determinant 1 (that keep weights, if the table is affine).
    Such a map takes almost any points to the axes, up to one scale. So an identity that holds there
    holds almost everywhere, and being polynomial, everywhere.
    """
    leaves = {index: {mask: variable() for mask in _masks(table, index)} for index in free}
    if table.affine:
        points = [index for index in free if index in table.points]
    else:
        points = [index for index in free if table.steps[index] == 1]
    for axis, index in enumerate(points[: table.rank]):
        leaves[index] = {1 << axis: one if axis else variable()}
    if table.affine:
        for index in points:
            leaves[index][1 << (table.rank - 1)] = one
    return leaves


def _masks(table: Table, index: Index) -> list[int]:
    return [mask for mask in range(1 << table.rank) if mask.bit_count() == table.steps[index]]


def by_identity(known: Knowledge, step: Identity) -> None:
    """A polynomial identity holds on every figure. Its right side is zero there, and no cancelled scalar is.

    A solved point is some multiple of its place, so a new variable times the place stands for it. A common
    factor of the place's coordinates may be left out, since the variable can absorb it.
    """
    table = known.table
    solved = [point for point, _ in step.solve]
    roots = table.checked([step.zero, step.reason, *step.cancel, *solved, *(p for _, p in step.solve)])
    need(step.reason in evident_zeros(known), "a fact is missing")
    need(all(i in known.nonzero and table.steps[i] == 0 for i in step.cancel), "a factor may be zero")
    used = table.below(roots, step.opaque)
    free = [index for index in used if index in table.points or index in step.opaque]
    free.sort(key=lambda index: index in solved)
    ring = fmpq_mpoly_ctx.get(("x", sum(len(_masks(table, index)) for index in free) + len(solved) + 1))
    variable = iter(ring.gens()).__next__
    algebra = Grassmann(table, ring.constant(1), known.meter)
    leaves = general_leaves(table, free, variable, algebra.one)
    for point, place in step.solve:
        is_multiple_of_place(known, point, place)
        flat = algebra.value(place, leaves)
        common = reduce(fmpq_mpoly.gcd, flat.values(), algebra.zero)
        multiple = variable()
        leaves[point] = {mask: multiple * (x / common) for mask, x in flat.items()}
    left = reduce(algebra.join, [algebra.value(index, leaves) for index in (step.zero, *step.cancel)])
    need(algebra.equal(left, algebra.value(step.reason, leaves)), "the two sides differ")


def by_binomials(known: Knowledge, step: BinomialProduct) -> None:
    """A binomial L + R of non-zero scalars is zero just when L/R = -1.

    Multiply the facts' ratios, to their powers, and divide by the ratio of `zero`. If all but numbers
    cancels, that gives the value of the last ratio, which must be -1.
    """
    table = known.table
    table.checked([step.zero])
    need(all(fact in known.facts for fact, _ in step.powers), "a fact is missing")
    need(all(abs(power) <= _LARGEST_POWER for _, power in step.powers), "a power is ill-formed")
    number = fmpq(-1) ** sum(power for _, power in step.powers)
    for factor, exponent in _exponents(table, [*step.powers, (step.zero, -1)]).items():
        node = table.nodes[factor]
        if isinstance(node, NumberNode):
            need(fmpq(node.value), "a cancelled bracket may be zero")
            number *= fmpq(node.value) ** exponent
        else:
            need(factor in known.nonzero, "a cancelled bracket may be zero")
            need(exponent == 0, "the product is another binomial")
    need(number == -1, "the product is another binomial")


def _exponents(table: Table, powers: Iterable[tuple[Index, int]]) -> Counter[Index]:
    """The exponent of each factor in the product of the binomials' ratios. One that cancels stays, at 0."""
    exponents: Counter[Index] = Counter()
    for binomial, power in powers:
        sides = table.args(binomial, "sum")
        need(len(sides) == 2 and table.steps[binomial] == 0, "not a binomial")
        for side, exponent in zip(sides, (power, -power), strict=True):
            for factor in table.args(side, "join") or (side,):
                exponents[factor] += exponent
    return exponents
