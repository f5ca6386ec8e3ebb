"""Read a bracket polynomial back as joins and meets.

Points in which a multilinear polynomial alternates can only enter through their join. Two such flats enter
through their meet if, once they are made to share it, the rest of them gives a single bracket. The meet
then takes their place, and the search goes on until only brackets are left (White, "Multilinear Cayley
factorization"). These tests are made at pseudo-random places, and the result is checked by straightening.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations, count
from math import prod

from flint import nmod, nmod_mat

from ga.brackets import nodes
from ga.brackets.components import modular, scattered
from ga.brackets.expressions import Expression, in_one_rank
from ga.brackets.nodes import BracketError
from ga.brackets.polynomials import BUDGET, Alphabet, Polynomial, Row, collect
from ga.brackets.straightening import straightened
from ga.modular import PRIME
from ga.permutations import ordered
from rewriting import Term

Places = dict[int, list[nmod]]
Block = tuple[Row, Term]  # points that stand for a flat, and the Cayley term of that flat
_ZERO = modular(0)  # compared with ==, as `nmod.is_zero` is never true in python-flint 0.9


def _determinant(rows: list[list[nmod]]) -> nmod:
    return nmod_mat(rows, PRIME).det()


class _Probe:
    """Evaluates a polynomial at pseudo-random places. It guides the search; the result is checked exactly."""

    def __init__(self, polynomial: Polynomial, rank: int) -> None:
        self.polynomial = polynomial
        self.rank = rank
        self._seeds = count()
        self.rows = {row for rows, _ in polynomial for row in rows}
        self.places: Places = self.fresh(sorted({point for row in self.rows for point in row}))
        self.copies: list[tuple[int, int]] = []  # each meet found ties points of one flat to the other's

    def fresh(self, points: Iterable[int]) -> Places:
        return {point: scattered(str(next(self._seeds)), self.rank) for point in points}

    def value(self, moved: Places) -> nmod:
        places = self.places | moved
        for copy, original in reversed(self.copies):
            places[copy] = places[original]
        values = {row: _determinant([places[point] for point in row]) for row in self.rows}
        total = _ZERO
        for (rows, _), coefficient in self.polynomial.items():
            total += prod((values[row] for row in rows), start=modular(coefficient))
        return total

    def alternates(self, one: int, other: int) -> bool:
        return self.value({one: self.places[other]}) == _ZERO

    def depends_on_meet(self, left: Row, right: Row) -> bool:
        """Make the flats share their meet. What is left of them must then enter as a single bracket."""
        shared = len(left) + len(right) - self.rank
        ties = {copy: self.places[point] for copy, point in zip(right[:shared], left, strict=False)}
        ratios = []
        for _ in range(2):
            moved = self.fresh(left[shared:] + right[shared:])
            span = _determinant([(self.places | moved)[point] for point in left + right[shared:]])
            ratios.append(self.value(moved | ties) / span)
        return ratios[0] == ratios[1] != _ZERO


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
    rank = alphabet.rank
    probe = _Probe(polynomial, rank)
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
    result: Polynomial = {}
    for (rows, _), coefficient in polynomial.items():
        signed = [ordered(tuple(labels[point] for point in row)) for row in rows]
        new_rows = tuple(sorted(row for _, row in signed))
        result[new_rows, ()] = prod(sign for sign, _ in signed) * coefficient
    return result


def _repeated(polynomial: Polynomial) -> set[int]:
    counts = (Counter(point for row in rows for point in row) for rows, _ in polynomial)
    return {point for counted in counts for point, times in counted.items() if times > 1}


def _quotients(polynomial: Polynomial, rank: int, budget: int) -> Iterator[tuple[Row, Polynomial]]:
    """A bracket divides exactly when, with its points first, it heads every standard tableau."""
    probe = _Probe(polynomial, rank)
    repeated = _repeated(polynomial)
    for row in sorted(combinations(probe.places, rank), key=lambda row: -len(repeated.intersection(row))):
        if not repeated.intersection(row):
            return
        dependent = [sum((probe.places[point][k] for point in row[1:]), _ZERO) for k in range(rank)]
        if probe.value({row[0]: dependent}) != _ZERO:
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
    """Write a scalar as a product of joins and meets. If it has no such form, return None.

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
    found = straightened(alphabet.read(product), budget)
    lead = min(polynomial)
    scale = Fraction(polynomial[lead]) / found[lead] if lead in found else 0
    if collect((monomial, scale * c) for monomial, c in found.items()) != polynomial:
        return None
    if scale < 0 and (negated := _negated(factors[-1])) is not None:
        scale = -scale
        factors[-1] = negated
    return Expression(
        nodes.join(nodes.number(scale, alphabet.rank), *map(alphabet.bracket, divisors), *factors)
    )


def _negated(factor: Term) -> Term | None:
    """The negative of a factor, by swapping two neighbouring points."""
    for term in nodes.subterms(factor):
        if term.op in (nodes.JOIN, nodes.BRACKET) and list(map(nodes.step_of, term.args[:2])) == [1, 1]:
            first, second, *rest = term.args
            return nodes.replaced(factor, {term: Term(term.op, second, first, *rest, value=term.value)})
    return None
