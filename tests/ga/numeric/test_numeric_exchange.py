import clifford
import numpy as np
import pytest
import sympy
from scipy.spatial.transform import Rotation

from ga.numeric import (
    NumericAlgebra,
    from_clifford,
    from_matrix,
    from_rotation,
    from_sympy,
    to_clifford,
    to_matrix,
    to_rotation,
    to_sympy,
)
from tests.ga.numeric.helpers import close, random_multivectors

E3, PGA, CGA = NumericAlgebra(3), NumericAlgebra(3, 0, 1), NumericAlgebra(4, 1)
ROTATIONS = Rotation.from_quat([*np.random.default_rng(0).normal(size=(5, 4)), (1, 0, 0, 0), (0, 0, 0, -1)])
POINTS = np.random.default_rng(1).normal(size=(7, 3))


def test_clifford_round_trip_keeps_the_conformal_layout():
    layout, blades, tools = clifford.conformalize(clifford.Cl(3)[0])
    point = tools["up"](0.1 * blades["e1"] + 2 * blades["e3"])
    ours = from_clifford(point)
    assert ours.algebra == CGA
    assert ours.blades == ("e1", "e3", "e4", "e5")
    assert from_clifford(tools["einf"]) == CGA.e4 + CGA.e5
    back = to_clifford(ours * 1)
    assert back.layout is layout
    assert (back.value == point.value).all()


def test_clifford_layouts_in_any_order():
    layout = clifford.Layout([-1, 1, 0], order=clifford.BasisBladeOrder([7, 0, 4, 2, 1, 3, 6, 5]))
    a, b = (layout.MultiVector(row) for row in np.random.default_rng(0).normal(size=(2, 8)))
    np.testing.assert_allclose(to_clifford(from_clifford(a) * from_clifford(b)).value, (a * b).value)


def test_clifford_arrays():
    x = random_multivectors(PGA, (2, 3))
    theirs = to_clifford(x)
    assert isinstance(theirs, clifford.MVArray)
    assert (from_clifford(theirs) == x).all()
    assert (from_clifford(list(theirs[0])) == x[0]).all()
    with pytest.raises(ValueError, match="squares"):
        to_clifford(x, clifford.Cl(4)[0])
    with pytest.raises(TypeError, match=r"clifford\.MultiVector"):
        from_clifford([1, 2])


def test_sympy_round_trip_is_exact():
    x = random_multivectors(PGA, (2,)) * np.array([1e-200, 1e30])
    assert (from_sympy(to_sympy(x), PGA) == x).all()
    e1, e2 = sympy.symbols("e1 e2", commutative=False)
    assert from_sympy((e2 * e1 + 1) ** 2 / 4, E3) == -E3.e12 / 2
    for wrong in (sympy.Symbol("t") * e1, sympy.I * e1, sympy.sin(e1), sympy.Symbol("e2") * e1):
        with pytest.raises(ValueError, match="blade|real"):
            from_sympy(wrong, E3)


@pytest.mark.parametrize("algebra", [E3, PGA, CGA])
def test_rotors_turn_as_scipy_does(algebra):
    rotor = from_rotation(ROTATIONS, algebra)
    start, end = (
        algebra.multivector(p, blades=["e1", "e2", "e3"]) for p in (POINTS, ROTATIONS.apply(POINTS))
    )
    assert close(rotor * start * ~rotor, end)
    np.testing.assert_allclose(to_rotation(5 * rotor).as_quat(), ROTATIONS.as_quat(), atol=1e-15)


def point(algebra, xyz):
    x = algebra.multivector(xyz, blades=["e1", "e2", "e3"])
    if algebra == PGA:
        return (PGA.e0 + x).complement()
    return x + (x | x) / 2 * (CGA.e4 + CGA.e5) + (CGA.e5 - CGA.e4) / 2


@pytest.mark.parametrize("algebra", [PGA, CGA])
def test_motors_move_points_as_matrices_do(algebra):
    matrices = np.tile(np.eye(4), (7, 1, 1))
    matrices[:, :3, :3], matrices[:, :3, 3] = ROTATIONS.as_matrix(), POINTS[::-1] * 3
    motor = from_matrix(matrices, algebra)
    assert close(
        motor * point(algebra, POINTS) * ~motor, point(algebra, ROTATIONS.apply(POINTS) + POINTS[::-1] * 3)
    )
    np.testing.assert_allclose(to_matrix(-2 * motor), matrices, atol=1e-14)
    np.testing.assert_allclose(to_matrix(from_matrix(matrices[0], algebra)), matrices[0], atol=1e-14)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (
            lambda: from_matrix([np.eye(4), np.diag([1, 1, -1, 1])], PGA),
            "at index 1, the matrix is not a rotation",
        ),
        (lambda: from_matrix(np.diag([2, 2, 2, 1]), PGA), "not a rotation"),
        (lambda: from_matrix(np.eye(3), PGA), r"shape \(3, 3\)"),
        (lambda: from_matrix(np.eye(4) + np.eye(4, k=3), E3), "translates"),
        (lambda: to_rotation(1 + PGA.e01), "translates"),
        (lambda: to_matrix(CGA.e45.exp()), "not a rigid motion"),
        (lambda: to_matrix(0 * PGA.e12), "not a rigid motion"),
        (lambda: to_matrix(NumericAlgebra(4).e12), r"not in Cl\(4,0\)"),
    ],
)
def test_what_would_lose_something_is_refused(action, message):
    with pytest.raises(ValueError, match=message):
        action()
