from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np
import pytest
from flint import fmpz_mat

from tests.theorems.vision import solids
from tests.theorems.vision.solids import PYRAMID, PYRAMID_AT, TORUS, TORUS_AT, oracle
from theorems.errors import InputError
from theorems.vision import Drawing

FLAT_COLUMNS = {pair for mark in ("", "'") for pair in combinations([f"F{k}{mark}" for k in "123"], 2)}


def spans(lifts, heights):
    rows = [[*map(int, place), 1, *(lift[v] for lift in lifts.basis)] for v, place in lifts.positions.items()]
    extended = [[*row, heights[v]] for row, v in zip(rows, lifts.positions, strict=True)]
    return fmpz_mat(rows).rank() == fmpz_mat(extended).rank() == lifts.dimension


def thickness(points, names):
    cloud = np.array([points[name] for name in names], dtype=float)
    return np.linalg.svd(cloud - cloud.mean(axis=0))[1][2]


def assert_solid(drawing, points):
    faces = drawing.faces
    assert all(thickness(points, face) < 1e-8 for face in faces.values())
    for one, other in combinations(faces.values(), 2):
        assert len(set(one) & set(other)) < 2 or thickness(points, one + other) > 1e-4


def measured(positions, error, seed, scale=1, offset=0):
    angles = np.random.default_rng(seed).uniform(0, 2 * np.pi, len(positions))
    return {
        name: offset + scale * (np.array(place, dtype=float) + error * np.array([np.cos(a), np.sin(a)]))
        for (name, place), a in zip(positions.items(), angles, strict=True)
    }


def test_the_truncated_pyramid():
    drawing = Drawing(PYRAMID)
    lifts = drawing.lifts(PYRAMID_AT)
    assert (
        lifts and lifts.dimension == 4 and spans(lifts, dict(zip("123456", (0, 0, 0, 1, 1, 1), strict=True)))
    )
    assert_solid(drawing, lifts.vertices())
    flat = drawing.lifts(PYRAMID_AT | {6: (1, 3)})
    assert not flat and flat.dimension == 3 and str(flat) == "Not a polyhedron: every lift is flat."
    assert {z for *_, z in flat.vertices().values()} == {0}


def test_the_torus():
    drawing = Drawing(TORUS)
    lifts = drawing.lifts(TORUS_AT)
    assert lifts.is_polyhedron and lifts.dimension == 5
    for heights in ((0, 0, -2, 0, 0, -4, 0, 0, 4), (0, 0, 0, 0, 0, 0, -15, -12, -60)):
        assert spans(lifts, dict(zip(TORUS_AT, heights, strict=True)))
    assert not spans(lifts, dict.fromkeys(TORUS_AT, 0) | {"3": 1})
    assert_solid(drawing, lifts.vertices())
    assert lifts.vertices([Fraction(1, 3), 0])["2"] == (5, 2, Fraction(lifts.basis[0]["2"], 3))
    assert drawing.lifts(TORUS_AT | {"3''": (-7, -12)}).dimension == 3


def test_a_drawing_with_lifts_that_is_still_no_torus():
    lifts = Drawing(TORUS).lifts(solids.false_torus())
    assert lifts.dimension == 4 and not lifts.is_polyhedron
    assert set(lifts.coplanar) == FLAT_COLUMNS and "F1 and F2; F1 and F3" in str(lifts)


def test_an_error_too_small_for_floats_is_seen():
    assert not Drawing(PYRAMID).lifts(PYRAMID_AT | {6: (1, 4 + Fraction(1, 10**40))})
    # A multiple of the prime that screens for flat drawings.
    assert not Drawing(PYRAMID).lifts(PYRAMID_AT | {6: (1, 4 + 2**61 - 1)})


def test_lifts_agree_with_planes_on_drawings_full_of_coincidences():
    outcomes = []
    for seed in range(150):
        drawing, random = Drawing(solids.random_patch(seed)), Random(seed)
        places = random.sample(
            [(x, Fraction(y, 3)) for x in range(4) for y in range(4)], len(drawing.vertices)
        )
        at = dict(zip(drawing.vertices, places, strict=True))
        try:
            lifts = drawing.lifts(at)
        except InputError as error:
            assert "edge-on" in str(error)
            continue
        assert (lifts.dimension, set(lifts.coplanar)) == oracle(drawing, at)
        rounded = drawing.lifts(measured(at, 0, seed), tolerance=1e-9)
        assert (rounded.dimension, rounded.coplanar) == (lifts.dimension, lifts.coplanar)
        outcomes.append((lifts.is_polyhedron, bool(lifts.basis)))
    assert len(set(outcomes)) == 3 and len(outcomes) > 80


@pytest.mark.parametrize(
    ("error", "scale", "offset"), [(1e-7, 1, 0), (0.01, 1, 0), (0.02, 50, 4000), (1e-3, 1e-9, 0)]
)
def test_measured_drawings(error, scale, offset):
    torus, tolerance = Drawing(TORUS), 1.1 * error * scale
    for seed in range(5):
        given = measured(TORUS_AT, error, seed, scale, offset)
        lifts = torus.lifts(given, tolerance)
        assert lifts.is_polyhedron and lifts.dimension == 5
        moves = [np.linalg.norm(given[v] - place) for v, place in lifts.positions.items()]
        assert max(moves) == pytest.approx(lifts.shift, rel=1e-4) and lifts.shift <= tolerance
        assert_solid(torus, {v: np.array(point) / scale for v, point in lifts.vertices().items()})

        assert not torus.lifts(given, tolerance / 50)
        trap = torus.lifts(measured(solids.false_torus(), error, seed, scale, offset), tolerance)
        assert trap.dimension == 4 and set(trap.coplanar) == FLAT_COLUMNS


def test_the_tolerance_is_the_furthest_that_a_vertex_may_move():
    from scipy.optimize import minimize

    drawn = np.array(list((PYRAMID_AT | {6: (1, 3.8)}).values()), dtype=float)

    def concurrence(x):
        points = np.column_stack([drawn + x[:-1].reshape(6, 2), np.ones(6)])
        return np.linalg.det(np.cross(points[:3], points[3:]))

    within = {"type": "ineq", "fun": lambda x: x[-1] - (x[:-1].reshape(6, 2) ** 2).sum(axis=1)}
    constraints = [{"type": "eq", "fun": concurrence}, within]
    least = minimize(lambda x: x[-1], np.full(13, 0.01), constraints=constraints, tol=1e-12).fun ** 0.5
    at = dict(zip(PYRAMID_AT, drawn, strict=True))
    assert Drawing(PYRAMID).lifts(at, 1.05 * least) and not Drawing(PYRAMID).lifts(at, 0.95 * least)


def test_a_block_with_collinear_edges():
    faces, at = solids.notched_block()
    drawing = Drawing(faces)
    for lifts in (drawing.lifts(at), drawing.lifts(measured(at, 0.1, 0), tolerance=0.12)):
        assert lifts and lifts.dimension == 4
        assert_solid(drawing, lifts.vertices())


def test_decimals_are_exact_on_request():
    tenths = {name: (x / 10, y / 10) for name, (x, y) in PYRAMID_AT.items()}
    assert Drawing(PYRAMID).lifts(tenths, tolerance=0).positions["4"] == (Fraction(1, 10), Fraction(1, 10))
    assert Drawing(PYRAMID).lifts({name: [Decimal(str(x)) for x in at] for name, at in tenths.items()})
    assert Drawing(np.array([face.split() for face in PYRAMID], dtype=int)).lifts(measured(PYRAMID_AT, 0, 0))


@pytest.mark.parametrize(
    ("faces", "message"),
    [
        ("a b c", "must be a list"),
        ([], "no two faces share an edge"),
        (["a b c d", "a e c f"], "no two faces share an edge"),
        (["1254", "2365"], "face 1 needs at least 3 vertices.*spaces"),
        (["a b c", {"a", "b", "d"}], "face 2 must list its vertices in order"),
        ({"top": "a b c a"}, "face top lists vertex a twice"),
        (["a b c", ["a", "b", 1.5]], "face 2: 1.5 cannot name a point"),
        (["a b c", "c b a"], "faces 1 and 2 have the same vertices"),
        ({1: "a b c", "1": "a b d"}, "two faces are named 1"),
        ([f"a b c{i}" for i in range(9)], "8 faces along the edge from a to b, not 9"),
        (solids.grid(17, 17), "300 vertices, not 324"),
    ],
)
def test_bad_faces(faces, message):
    with pytest.raises(InputError, match=message):
        Drawing(faces)


@pytest.mark.parametrize(
    ("change", "tolerance", "message"),
    [
        ({7: (0, 1)}, None, "vertex 7 has a position but is on no face"),
        ({"6": (1, 4)}, None, "vertex 6 has two positions"),
        ({6: (1, 4, 1)}, None, r"vertex 6 needs a position \(x, y\)"),
        ({6: np.array(1)}, None, r"vertex 6 needs a position \(x, y\)"),
        ({6: (1, "4")}, None, "vertex 6 has the coordinate '4'"),
        ({6: (1, np.nan)}, 0.1, "vertex 6 has the coordinate nan"),
        ({6: (1, 4.01)}, None, "vertex 6 has the floating-point coordinate 4.01: give the tolerance"),
        ({6: (1, 10**5000)}, None, "vertex 6 has a coordinate of more than 3000 digits"),
        ({6: (1, 10**400)}, 0.1, "vertex 6 .* too large for floating point"),
        ({6: (1, 1)}, None, "vertices 4 and 6.* drawn at one place"),
        ({4: (1, 0), 5: (4, 0)}, None, "face 1-2-5-4 is seen edge-on"),
        ({}, 0.6, "face 1-2-5-4 is seen edge-on, to within the tolerance of 0.6"),
        ({}, -1, "the tolerance is a distance"),
        ({}, np.nan, "the tolerance is a distance"),
    ],
)
def test_bad_positions(change, tolerance, message):
    with pytest.raises(InputError, match=message):
        Drawing(PYRAMID).lifts(PYRAMID_AT | change, tolerance)


def test_missing_positions_wrong_weights_and_too_much_work():
    with pytest.raises(InputError, match="vertex 5 of face 1-2-5-4 has no position"):
        Drawing(PYRAMID).lifts({name: at for name, at in PYRAMID_AT.items() if name != 5})
    with pytest.raises(InputError, match="one weight for each of the 1 in its basis"):
        Drawing(PYRAMID).lifts(PYRAMID_AT).vertices([1, 2])
    drawing, random = Drawing(solids.grid(16, 16)), Random(0)
    with pytest.raises(InputError, match="too long for an exact lift"):
        drawing.lifts({v: (random.getrandbits(200), random.getrandbits(200)) for v in drawing.vertices})
