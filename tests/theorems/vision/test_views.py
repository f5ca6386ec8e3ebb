import numba
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import ga
from ga.brackets import BracketError, boundary, bracket, evaluate, projective_points, substitute
from theorems import catalogue, prove
from theorems.errors import InputError
from theorems.projective import coplanar
from theorems.vision import back_project, residual_kernel, views

ENTRIES = {entry.name: entry for entry in catalogue.entries("views")}
RANDOM = np.random.default_rng(0)
K = np.array([[800, 0, 320], [0, 780, 240], [0, 0, 1.0]])
TURNS, SHIFTS = Rotation.from_rotvec(RANDOM.normal(size=(3, 3)) / 5), RANDOM.normal(size=(3, 3)) + [0, 0, 8]
CAMERAS = [K @ np.column_stack([R, t]) for R, t in zip(TURNS.as_matrix(), SHIFTS, strict=True)]
POINTS, OTHERS = RANDOM.normal(size=(2, 40, 3))
NOISE = RANDOM.normal(size=(4, 40, 2))


def homogeneous(points):
    return np.concatenate([points, np.ones_like(points[..., :1])], axis=-1)


def seen(camera, points):
    image = homogeneous(points) @ camera.T
    return image[..., :2] / image[..., 2:]


def assert_close(found, expected):
    assert np.abs(found - expected).max() < 1e-8 * np.abs(expected).max()


def assert_negligible(exact, disturbed):
    assert np.abs(exact).max() < 1e-8 * np.abs(disturbed).max()


def false_twins():
    def without_hypothesis(name, index):
        goal, given = ENTRIES[name]()
        return goal, [claim for i, claim in enumerate(given) if i != index]

    three_lines, (stray,) = catalogue.trifocal_line_constraint(), projective_points("z", rank=4)
    space = ga.Algebra(3)
    R, (t, X) = space.multivector("R", [0, 2]), space.vectors("t X")
    sheared = [ga.cross(t, r) for r in space.vectors("r1 r2 r3")]
    o, a, b, c, d, O, A, B = projective_points("o a b c d O A B")
    bent = [
        bracket(x, a, b) * O + bracket(o, x, b) * A + k * bracket(o, a, x) * B for k, x in ((1, c), (2, d))
    ]
    return {
        "epipolar_constraint": without_hypothesis("epipolar_constraint", 1),
        "trifocal_constraint": without_hypothesis("trifocal_constraint", 2),
        "trifocal_line_constraint": (substitute(three_lines, {three_lines.points[-1]: stray}), []),
        "cross_ratio_invariance": without_hypothesis("cross_ratio_invariance", 7),
        "cross_ratio_under_homography": (views.cross_ratio_gap((o, a, b, c, d), (O, A, B, *bent)), []),
        "essential_constraint": (views.calibrated_epipolar(R, t, X, ~R * X * R + t), []),
        "essential_determinant": (views.determinant(*sheared[:2], X), []),
        "essential_cubic": (views.cubic(*sheared, sheared[0]), []),
        "essential_reciprocal_columns": (ENTRIES["essential_reciprocal_columns"]()[0], []),
    }


@pytest.mark.parametrize("name", ENTRIES)
def test_each_entry_is_proved_and_its_false_twin_refuted(name):
    assert ENTRIES[name].prove().verdict == "proved"
    assert prove(*false_twins()[name]).verdict == "refuted"
    assert residual_kernel(ENTRIES[name]) is residual_kernel(name)


def test_planes_that_collapse_prove_nothing():
    X, Y, *points = projective_points("X Y c x y d p q e r s", rank=4)
    given = [coplanar(*points[i : i + 3], point) for i in (0, 3, 6) for point in (X, Y)]
    assert prove(views.trifocal_lines(*points), given[:-1]).verdict == "refuted"


def test_the_epipolar_residual_is_that_of_the_fundamental_matrix():
    P, Q = CAMERAS[:2]

    def rows(camera, i):
        return np.delete(camera, i, axis=0)

    F = np.array(
        [[(-1) ** (i + j) * np.linalg.det([*rows(P, i), *rows(Q, j)]) for i in range(3)] for j in range(3)]
    )
    x, y, kernel = seen(P, POINTS), seen(Q, POINTS), residual_kernel("epipolar_constraint")
    noisy = kernel(*back_project(P, x), *back_project(Q, y + NOISE[0]))
    assert_close(noisy, np.einsum("nj,ji,ni->n", homogeneous(y + NOISE[0]), F, homogeneous(x)))
    assert_negligible(kernel(*back_project(P, x), *back_project(Q, homogeneous(y))), noisy)


def trifocal_tensor():
    A, B, C = CAMERAS
    return np.array(
        [
            [[(-1) ** i * np.linalg.det([*np.delete(A, i, axis=0), b, c]) for c in C] for b in B]
            for i in range(3)
        ]
    )


def test_the_trifocal_residual_is_that_of_the_tensor():
    A, B, C = CAMERAS
    x, p, r = (seen(camera, POINTS) for camera in CAMERAS)
    q, s = p + 50 * NOISE[1], r + 50 * NOISE[2]

    def residual(x):
        rays = *back_project(A, x), *back_project(B, p, q), *back_project(C, r, s)
        return residual_kernel("trifocal_constraint")(*rays)

    lines = np.cross(homogeneous(p), homogeneous(q)), np.cross(homogeneous(r), homogeneous(s))
    noisy = x + NOISE[0]
    assert_close(residual(noisy), np.einsum("ijk,ni,nj,nk->n", trifocal_tensor(), homogeneous(noisy), *lines))
    assert_negligible(residual(x), residual(noisy))


def test_three_images_of_a_line():
    def residual(noise):
        ends = [[seen(P, POINTS + t * OTHERS) for t in (i, 0.5 - i)] for i, P in enumerate(np.array(CAMERAS))]
        ends[0][0] = ends[0][0] + noise
        rays = [ray for P, pair in zip(CAMERAS, ends, strict=True) for ray in back_project(P, *pair)]
        planes = [np.cross(*map(homogeneous, pair)) @ P for P, pair in zip(CAMERAS, ends, strict=True)]
        return residual_kernel("trifocal_line_constraint")(*rays), np.stack(planes, axis=1)

    noisy, planes = residual(NOISE[0])
    minors = np.stack([(-1) ** i * np.linalg.det(np.delete(planes, i, axis=2)) for i in range(4)], axis=1)
    assert_close(np.abs(noisy), np.abs(minors))
    assert_negligible(residual(0)[0], noisy)


def test_the_cross_ratio_is_the_same_in_two_views():
    def pencil(camera, steps, apex):
        return [homogeneous(apex), *(homogeneous(seen(camera, POINTS + t * OTHERS)) for t in steps)]

    def residual(steps):
        first = pencil(CAMERAS[0], (0, 0.2, 0.5, 1), NOISE[0])
        return residual_kernel("cross_ratio_invariance")(*first, *pencil(CAMERAS[1], steps, NOISE[1]))

    assert_negligible(residual((0, 0.2, 0.5, 1)), residual((0, 0.2, 0.6, 1)))

    flat, kernel = RANDOM.normal(size=(5, 40, 3)), residual_kernel("cross_ratio_under_homography")
    mapped = flat @ CAMERAS[0][:, :3].T
    assert_negligible(kernel(*flat, *mapped), kernel(*flat, *mapped**2 / 800))


def test_the_essential_matrix():
    turn, t = TURNS[0], SHIFTS[0]
    E = np.cross(t, turn.as_matrix().T).T
    R = ga.numeric.from_rotation(turn, ga.Algebra(3).numeric).to_array([0, 2])
    kernel = residual_kernel("essential_constraint")
    assert_close(kernel(R, t, POINTS, OTHERS), np.einsum("ni,ij,nj->n", OTHERS, E, POINTS))
    assert np.abs(kernel(R, t, POINTS, turn.apply(POINTS) + t)).max() < 1e-12

    M = RANDOM.normal(size=(3, 3))
    assert_close(residual_kernel("essential_determinant")(*M.T), np.linalg.det(M))
    assert_close(residual_kernel("essential_cubic")(*M.T, M.T).T, 2 * M @ M.T @ M - np.trace(M @ M.T) * M)
    gram = M.T @ M
    weights = np.array([gram[1, 2], gram[2, 0], gram[0, 1]])
    assert_close(residual_kernel("essential_reciprocal_columns")(*M.T), M @ (weights.prod() / weights))
    for name, extra in (("determinant", []), ("cubic", [E.T]), ("reciprocal_columns", [])):
        assert np.abs(residual_kernel(f"essential_{name}")(*E.T, *extra)).max() < 1e-9


def test_a_catalogue_goal_compiles_as_it_stands_and_runs_in_numba():
    goal, _ = catalogue.epipolar_constraint()
    item = ga.compile(goal, goal.points).item
    assert list(map(str, goal.points)) == ["c", "d", "x", "y"]

    @numba.njit
    def volume(rows):
        return item(rows[0], rows[2], rows[1], rows[3])

    rows = RANDOM.normal(size=(4, 4))
    assert np.allclose(volume(rows), np.linalg.det(rows))


def test_bracket_kernels_agree_with_cross_products_and_exact_values():
    a, b, c, d = points = projective_points("a b c d")
    at = RANDOM.integers(-9, 9, size=(4, 6, 3))
    crossing = (a ^ b) & (c ^ d)
    assert np.array_equal(ga.compile(crossing, points)(*at), np.cross(np.cross(*at[:2]), np.cross(*at[2:])))
    at[..., 2] = 1
    line = (substitute(crossing, {a: a + c / 2}) ^ boundary(a ^ d)) - 3 * bracket(a, b, c) * (b ^ c)
    exact = [evaluate(line, dict(zip(points, item, strict=True))) for item in at.transpose(1, 0, 2)]
    assert np.array_equal(ga.compile(line, points)(*at), np.array(exact, dtype=float))
    assert ga.compile(a ^ a, [a]).blades == ("e12", "e13", "e23")


def test_bad_arguments_of_a_bracket_kernel():
    a, b, c = projective_points("a b c")
    for arguments, message in [
        ([a, b], "uses c, which the arguments do not list"),
        ([a, b, c, a], "a is listed twice"),
        ([a, b ^ c], r"named point of rank 3, not b \^ c"),
        ([a, b, *projective_points("c", rank=4)], "named point of rank 3"),
    ]:
        with pytest.raises(BracketError, match=message):
            ga.compile(bracket(a, b, c), arguments)
    with pytest.raises(TypeError, match="must be a list"):
        ga.compile(a, a)
    with pytest.raises(ValueError, match="argument b"):
        ga.compile(a ^ b, [a, b])([1, 2, 1], [1, 2])
    many = projective_points([f"p{i}" for i in range(12)], rank=12)
    with pytest.raises(ga.LimitError, match="40,000 operations"):
        ga.compile(bracket(*many), many)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([np.eye(3)], r"3×4 matrix, and this has shape \(3, 3\)"),
        ([np.ones((3, 4))], "rank is less than 3"),
        ([np.zeros((3, 4))], "rank is less than 3"),
        ([np.eye(3, 4) + [[0], [np.nan], [0]]], "row 1 of the camera is not finite"),
        (["camera"], "the camera must be an array of real numbers"),
        ([np.eye(3, 4), [1, 2], [[1, 2], [3]]], "pixel array 2 must be an array of real numbers"),
        ([np.eye(3, 4), np.ones((2, 5))], "pixel array 1 needs 2 or 3 numbers"),
    ],
)
def test_bad_cameras_and_pixels(arguments, message):
    with pytest.raises(InputError, match=message):
        back_project(*arguments)


def test_only_constraints_on_views_have_a_residual():
    with pytest.raises(
        InputError, match="'pappus' is no constraint on views: choose one of epipolar_constraint"
    ):
        residual_kernel(catalogue.pappus)
