"""Read a bracket polynomial back as joins and meets (White, "Multilinear Cayley factorization")."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, count
from math import prod
from typing import Any

from flint import nmod_mat

from ga.brackets import nodes
from ga.brackets.components import modular, scattered
from ga.brackets.expressions import Expression, in_one_rank
from ga.brackets.nodes import BracketError
from ga.brackets.polynomials import BUDGET, Alphabet, Polynomial, Row, collect, ordered
from ga.brackets.straightening import straightened
from rewriting import Term

Places = dict[int, list[Any]]
Block = tuple[Row, Term]  # points that stand for a flat, and the Cayley term of that flat


def _determinant(rows: list[list[Any]]) -> Any:
    return nmod_mat(rows, rows[0][0].modulus()).det()


class _Probe:
    """Evaluates a polynomial at pseudo-random places. It guides the search; the result is checked exactly."""

    def __init__(self, polynomial: Polynomial, rank: int) -> None:
        self.polynomial, self.rank, self._seeds = polynomial, rank, count()
        self.rows = {row for rows, _ in polynomial for row in rows}
        self.places: Places = self.fresh(sorted({point for row in self.rows for point in row}))
        self.copies: list[tuple[int, int]] = []  # each meet found ties points of one flat to the other's

    def fresh(self, points: Any) -> Places:
        return {point: scattered(str(next(self._seeds)), self.rank) for point in points}

    def value(self, moved: Places) -> Any:
        places = self.places | moved
        for copy, original in reversed(self.copies):
            places[copy] = places[original]
        values = {row: _determinant([places[point] for point in row]) for row in self.rows}
        return sum(modular(c) * prod(values[row] for row in rows) for (rows, _), c in self.polynomial.items())

    def alternates(self, one: int, other: int) -> bool:
        return bool(self.value({one: self.places[other]}) == 0)

    def depends_on_meet(self, left: Row, right: Row) -> bool:
        """Make the flats share their meet. What is left of them must then enter as a single bracket."""
        shared = len(left) + len(right) - self.rank
        ties = {copy: self.places[point] for copy, point in zip(right[:shared], left, strict=False)}
        ratios = []
        for _ in range(2):
            moved = self.fresh(left[shared:] + right[shared:])
            span = _determinant([(self.places | moved)[point] for point in left + right[shared:]])
            ratios.append(self.value(moved | ties) / span)
        return bool(ratios[0] == ratios[1] != 0)


def _merged(blocks: list[Block], probe: _Probe) -> list[Block]:
    """Join the blocks in which the polynomial alternates: White's atomic extensors."""
    atoms: list[Block] = []
    for points, term in blocks:
        for i, (others, flat) in enumerate(atoms):
            if probe.alternates(points[0], others[0]):
                atoms[i] = others + points, nodes.join(flat, term)
                break
        else:
            atoms.append((points, term))
    return atoms


def _multilinear_factors(polynomial: Polynomial, alphabet: Alphabet) -> list[Term] | None:
    probe, rank = _Probe(polynomial, alphabet.rank), alphabet.rank
    blocks: list[Block] = [((point,), alphabet.points[point]) for point in probe.places]
    factors = []
    while True:
        blocks = _merged(blocks, probe)
        factors += [_as_scalar(term) for points, term in blocks if len(points) == rank]
        if not (blocks := [block for block in blocks if len(block[0]) < rank]):
            return factors
        for one, other in combinations(blocks, 2):
            shared = len(one[0]) + len(other[0]) - rank
            if shared > 0 and probe.depends_on_meet(one[0], other[0]):
                probe.copies += zip(other[0][:shared], one[0], strict=False)
                blocks[blocks.index(one)] = one[0][:shared], nodes.meet(one[1], other[1])
                blocks.remove(other)
                break
        else:
            return None


def _as_scalar(flat: Term) -> Term:
    """[(l & m) e f] reads better as l & m & (e ^ f)."""
    meets = [part for part in flat.args if part.op == nodes.MEET]
    if len(meets) != 1:
        return nodes.bracket(flat)
    return nodes.meet(meets[0], nodes.join(*(part for part in flat.args if part is not meets[0])))


def _relabelled(polynomial: Polynomial, labels: dict[int, int]) -> Polynomial:
    def relabel(rows: tuple[Row, ...]) -> tuple[int, tuple[Row, ...]]:
        signed = [ordered(tuple(labels[point] for point in row)) for row in rows]
        return prod(sign for sign, _ in signed), tuple(sorted(row for _, row in signed))

    return {(new, ()): sign * c for (rows, _), c in polynomial.items() for sign, new in [relabel(rows)]}


def _repeated(polynomial: Polynomial) -> set[int]:
    counts = (Counter(point for row in rows for point in row) for rows, _ in polynomial)
    return {point for counted in counts for point, times in counted.items() if times > 1}


def _quotients(polynomial: Polynomial, rank: int, budget: int) -> Iterator[tuple[Row, Polynomial]]:
    """A bracket divides exactly when, with its points first, it heads every standard tableau."""
    probe, repeated = _Probe(polynomial, rank), _repeated(polynomial)
    for row in sorted(combinations(probe.places, rank), key=lambda row: -len(repeated.intersection(row))):
        if not repeated.intersection(row):
            return
        dependent = [sum(column) for column in zip(*(probe.places[point] for point in row[1:]), strict=True)]
        if probe.value({row[0]: dependent}) != 0:
            continue
        order = [*row, *(point for point in probe.places if point not in row)]
        standard = straightened(_relabelled(polynomial, {point: i for i, point in enumerate(order)}), budget)
        if all(rows[:1] == (tuple(range(rank)),) for rows, _ in standard):
            quotient: Polynomial = {(rows[1:], ()): c for (rows, _), c in standard.items()}
            yield row, _relabelled(quotient, dict(enumerate(order)))


def divided(polynomial: Polynomial, rank: int, budget: int) -> tuple[list[Row], Polynomial]:
    """Divide a straightened scalar by brackets for as long as points repeat and one divides."""
    divisors = []
    while _repeated(polynomial) and (division := next(_quotients(polynomial, rank, budget), None)):
        divisors.append(division[0])
        polynomial = straightened(division[1], budget)
    return divisors, polynomial


def cayley_factor(expression: Expression, *, budget: int = BUDGET) -> Expression | None:
    """The scalar as a product of joins and meets, or None when it has no such form.

    Brackets that divide it are taken out first; in the rest, each point must occur once in every term.
    """
    root = in_one_rank("cayley_factor", [expression])[0].term
    if expression.step:
        raise BracketError(f"only a scalar can be factored, and {expression} has step {expression.step}")
    alphabet = Alphabet.of(root, budget=budget)
    polynomial = straightened(alphabet.read(root), budget)
    if len(polynomial) <= 1:
        return Expression(alphabet.write(polynomial, 0))
    if len({tuple(sorted(sum(rows, ()))) for rows, _ in polynomial}) > 1:
        return None  # a product of joins and meets is homogeneous in each point
    divisors, polynomial = divided(polynomial, alphabet.rank, budget)
    if repeated := _repeated(polynomial):
        names = ", ".join(alphabet.points[point].value.label for point in sorted(repeated))
        raise BracketError(f"Cayley factorisation needs a multilinear polynomial, but these repeat: {names}")
    if (factors := _multilinear_factors(polynomial, alphabet)) is None:
        return None
    product = nodes.join(nodes.number(1, alphabet.rank), *factors)
    found, lead = straightened(alphabet.read(product), budget), min(polynomial)
    scale = Fraction(polynomial[lead]) / found[lead] if lead in found else 0
    if collect((monomial, scale * c) for monomial, c in found.items()) != polynomial:
        return None
    if scale < 0 and (turned := _turned(factors[-1])) is not None:
        scale, factors[-1] = -scale, turned
    return Expression(
        nodes.join(nodes.number(scale, alphabet.rank), *map(alphabet.bracket, divisors), *factors)
    )


def _turned(factor: Term) -> Term | None:
    """The negative of a factor, by swapping two neighbouring points."""
    for term in nodes.subterms(factor):
        if term.op in (nodes.JOIN, nodes.BRACKET) and list(map(nodes.step_of, term.args[:2])) == [1, 1]:
            first, second, *rest = term.args
            return nodes.replaced(factor, {term: Term(term.op, second, first, *rest, value=term.value)})
    return None
