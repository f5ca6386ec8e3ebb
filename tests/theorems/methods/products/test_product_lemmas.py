"""The lemmas and readings of the kernel against plain complex numbers, degenerate figures included."""

from fractions import Fraction

import numpy as np
import pytest

from euclid_ring import (
    concyclic,
    equal_angles,
    equal_ratios,
    has_angle,
    has_ratio,
    is_midpoint,
    perpendicular,
    points,
)
from theorems.checker.lemmas import LEMMAS, lemma
from theorems.checker.readings import read
from theorems.methods.products.lattice import Lattice
from theorems.methods.products.wording import LEMMA_WORDS


def holds(product, places):
    sides = [np.full(places.shape[1], float(product.size) * np.exp(1j * np.pi * float(product.turn))), 1]
    for p, q, m, n in product.factors:
        for value, power in ((places[q] - places[p], m), ((places[q] - places[p]).conj(), n)):
            if power:
                sides[power < 0] = sides[power < 0] * value ** abs(power)
    return np.abs(sides[0] - sides[1]) < 1e-7


def grid(count):
    """Every figure of so many points on a small grid, with the first point at its centre."""
    reach = {3: 4, 4: 4, 5: 2, 6: 1}[count]
    line = np.arange(-reach, reach + 1)
    nodes = (line[:, None] + 1j * line).ravel()
    return np.array([axis.ravel() for axis in np.meshgrid([0j], *[nodes] * (count - 1))])


def area(a, b, c):
    return ((b - a).conj() * (c - a)).imag


@pytest.mark.parametrize("name", LEMMAS)
def test_a_lemma_holds_on_every_figure_of_a_grid_that_meets_its_conditions(name):
    premises, conclusions, corners = lemma(name, Fraction(-1, 2))
    pairs = {factor[:2] for product in (*premises, *conclusions) for factor in product.factors}
    places = grid(1 + max(map(max, pairs)))
    for premise in premises:
        places = places[:, holds(premise, places)]
    for p, q in pairs:
        places = places[:, places[p] != places[q]]
    if corners:
        places = places[:, area(*places[list(corners[:3])]) * area(*places[list(corners[-3:])]) > 0]
    assert places.shape[1]
    assert all(holds(conclusion, places).all() for conclusion in conclusions)
    assert name in LEMMA_WORDS


def test_a_reading_holds_exactly_where_its_predicate_does():
    A, B, C, D = given = points("A B C D")
    a, b, c, d = places = grid(4)[:, ::23]
    apart = np.all([places[j] != places[k] for j in range(4) for k in range(j)], axis=0)
    turn = (b - a).conj() * (d - c)
    for predicate, truth in [
        (perpendicular(A, B, C, D), turn.real == 0),
        (has_angle(A, B, C, D, 45), turn.real == turn.imag),
        (has_angle(A, B, C, D, 135), turn.real == -turn.imag),
        (has_ratio(A, B, C, D, 2), np.isclose(abs(b - a), 2 * abs(d - c))),
        (equal_ratios(A, B, A, C, D, B, D, C), np.isclose(abs(b - a) * abs(d - c), abs(c - a) * abs(d - b))),
        (is_midpoint(A, B, C), b + c == 2 * a),
        (concyclic(A, B, C, D), ((a - c) * (b - d) * ((b - c) * (a - d)).conj()).imag == 0),
        (equal_angles(B, A, D, D, A, C), ((d - a) ** 2 * ((b - a) * (c - a)).conj()).imag == 0),
    ]:
        (product,) = read(predicate.atoms[0].term, [], {point.term: k for k, point in enumerate(given)})
        assert truth[apart].any()
        assert (holds(product, places) == truth)[apart].all(), predicate


def test_the_lattice_never_divides():
    def codes(*rows):
        units = [[k + 3 * (n < 0) for k, n in enumerate(row) for _ in range(abs(n))] for row in rows]
        return np.array([row + [6] * (20 - len(row)) for row in units])

    lattice = Lattice(3)
    lattice.add(codes((2, -2, 0), (0, 0, 6)), np.arange(2))
    wanted = codes((1, -1, 0), (4, -4, 6), (0, 0, 3), (0, 0, 2), (0, 0, 1))
    assert lattice.snapshot().contains(wanted).tolist() == [False, True, False, False, False]
    lattice.add(codes((0, 0, 4)), np.array([2]))
    snapshot = lattice.snapshot()
    assert snapshot.contains(wanted).tolist() == [False, True, False, True, False]
    facts = np.array([(2, -2, 0), (0, 0, 6), (0, 0, 4)])[snapshot.basis]
    assert (snapshot.combinations(wanted[[1, 3]]) @ facts).tolist() == [[4, -4, 6], [0, 0, 2]]
