import math

import numpy as np
import pytest
from scipy.linalg import expm

from ga.numeric import NumericAlgebra, SingularError, rotor_between
from tests.ga.numeric.helpers import close, random_multivectors, signatures

E3, E4, E6 = NumericAlgebra(3), NumericAlgebra(4), NumericAlgebra(6)
PGA, CGA = NumericAlgebra(3, 0, 1), NumericAlgebra(4, 1)
e1, e2, e3 = E3.basis()
INFINITY = CGA.e4 + CGA.e5
SOME = [(2, 0, 0), (3, 0, 0), (1, 3, 0), (4, 0, 0), (2, 2, 0), (3, 0, 1), (2, 0, 2), (4, 1, 0), (6, 0, 0)]
SOME += [(4, 2, 0), (5, 0, 1), (7, 0, 0)]


def test_powers_and_equality_hide_no_tolerance():
    assert (2 * e1) ** -1 == e1 / 2
    assert (2 * e1) ** -2 == 1 / 4
    assert 1e-13 * e1 != 0
    assert e1 * e1 == 1
    assert (1 + e1) ** 5 == 16 + 16 * e1
    assert e1**0 == 1


@pytest.mark.parametrize("scale", [1e-7, 1e-200, 1e200])
def test_inverse_at_any_scale(scale):
    assert close((scale * e1).inverse(), e1 / scale, 1e-15)
    assert close((scale * (2 + e1 + E3.e23)).inverse() * scale, (2 + e1 + E3.e23).inverse())
    assert (scale * e1).norm() == scale


def test_inverse_of_a_non_versor():
    assert (2 + e1 + E3.e23).inverse() == (4 - e1 - 3 * E3.e23 + 2 * E3.e123) / 10


@pytest.mark.parametrize("signature", [*signatures(0, 1, 2, 3, 4, 5, 6), (7, 0, 0), (4, 4, 0), (6, 1, 1)])
def test_general_inverse(signature):
    x = random_multivectors(NumericAlgebra(*signature), (3,))
    assert np.all((x * x.inverse()).isclose(1, 1e-9 * np.abs(x.inverse().values).max()))


@pytest.mark.parametrize(
    "x", [PGA.e0, 1 + e1, 1 + 0.6 * e1 + 0.8 * e2, 0 * e1, e1 ^ e1, 0.6 * CGA.e1 + 0.8 * CGA.e2 + CGA.e5]
)
def test_singular_multivectors_raise(x):
    with pytest.raises(SingularError, match="no inverse"):
        x.inverse()


def test_long_translators_are_invertible():
    assert (1 + 1e12 * PGA.e01).inverse() == 1 - 1e12 * PGA.e01
    assert close((1 + 1e4 * CGA.e1 * INFINITY).inverse(), 1 - 1e4 * CGA.e1 * INFINITY)


def test_a_singular_item_is_named_and_spares_the_others():
    x = E3.multivector({"1": [2, 1, 0, 0], "e1": [1, 1, 4, np.nan]})
    with pytest.raises(SingularError, match=r"index 1 \(1 of 4") as caught:
        e2 / x
    assert caught.value.indices == [1]
    assert close(caught.value.result[0], e2 * (2 - e1) / 3)
    inverted = x.inverse(errors="nan")
    assert np.isnan(inverted.values[[1, 3]]).all()
    assert inverted[2] == e1 / 4


def test_known_exponentials():
    assert close(e1.exp(), math.cosh(1) + e1 * math.sinh(1), 1e-15)
    c, s = math.cos(1), math.sin(1)
    assert close((E4.e12 + E4.e34).exp(), c * c + s * c * (E4.e12 + E4.e34) + s * s * E4.e1234, 1e-14)
    assert (1e9 * PGA.e01).exp() == 1 + 1e9 * PGA.e01
    assert close((1e9 * PGA.e03 + PGA.e12).exp(), (1 + 1e9 * PGA.e03) * PGA.e12.exp(), 1e-14)


@pytest.mark.parametrize("signature", SOME[:-1])
def test_exp_matches_the_matrix_exponential(signature):
    algebra = NumericAlgebra(*signature)
    x = random_multivectors(algebra)
    matrix = (x * algebra.multivector(np.eye(2**algebra.dimension))).to_array().T
    assert close(x.exp(), algebra.multivector(expm(matrix)[:, 0]))


@pytest.mark.parametrize("signature", SOME)
def test_roots_and_logarithms_of_rotors(signature):
    algebra = NumericAlgebra(*signature)
    rotors = (0.6 * random_multivectors(algebra, (12 if algebra.dimension < 7 else 3,), 2)).exp()
    root, logarithm = rotors.sqrt(), rotors.log()
    assert close(root * root, rotors, 1e-9)
    assert root.is_versor().all()
    assert logarithm.grades == (2,)
    assert close(logarithm.exp(), rotors, 1e-9)
    assert close((3 * rotors[0]).log(), logarithm[0] + math.log(3), 1e-9)


def test_roots_and_logarithms_of_other_multivectors():
    x = 0.3 * random_multivectors(CGA, (4,)) / 2
    assert close(x.exp().log(), x)
    assert close(x.exp().sqrt(), (x / 2).exp())
    assert float(E3.scalar(1 + 2**-50).log()) == pytest.approx(2**-50, rel=1e-9, abs=0)
    assert E3.scalar([0, 4]).sqrt().coefficient().tolist() == [0, 2]


def test_root_of_a_translator_is_half_the_translation():
    assert (1 + 6 * PGA.e01).sqrt() == 1 + 3 * PGA.e01
    assert close((1 + 6 * CGA.e1 * INFINITY).sqrt(), 1 + 3 * CGA.e1 * INFINITY, 1e-15)
    assert close((1 + 6 * PGA.e01) ** (1 / 3), 1 + 2 * PGA.e01)


@pytest.mark.parametrize(
    "rotor",
    [
        E3.e12,
        E4.e1234,
        -E6.e123456,
        PGA.e12 * (1 + PGA.e03),
        ((math.pi - 1e-9) * E3.e12).exp(),
        ((math.pi - 1e-4) * PGA.e12 + PGA.e03).exp(),
        (1.5 * E6.e12 + 1.4 * E6.e34 + 1.3 * E6.e56).exp(),
    ],
)
def test_half_turns_and_wide_turns_have_rotors_as_roots(rotor):
    assert close(rotor.sqrt() ** 2, rotor)
    assert rotor.sqrt().is_versor()
    assert close(rotor.log().grade(2).exp(), rotor)


@pytest.mark.parametrize("x", [E3.scalar(-1), -1 + PGA.e01, e1, PGA.e0])
@pytest.mark.parametrize("function", ["sqrt", "log"])
def test_no_root_is_a_clear_error(x, function):
    with pytest.raises(SingularError, match="no principal"):
        getattr(x, function)()


def test_sandwich_divides_out_the_weight_and_keeps_grades():
    assert (2 * E3.e12).sandwich(e1) == -e1
    moved = random_multivectors(CGA, (5,), 2).exp().sandwich(random_multivectors(CGA, (5,), 1))
    assert moved.blades == CGA.blade_names(1)
    assert close((2 + e1).sandwich(e2), (5 * e2 + 4 * E3.e12) / 3)


@pytest.mark.parametrize("algebra", [E3, E4, PGA, CGA])
def test_normalisation_mends_drift(algebra):
    rotors = (random_multivectors(algebra, (5,), 2) / 2).exp()
    mended = (7 * rotors + 1e-3 * random_multivectors(algebra, (5,), (0, 2, 4), seed=1)).normalized()
    assert close(mended * ~mended, 1)
    assert close(mended, rotors, 1e-2)
    assert close((7 * rotors).unit(), rotors)


@pytest.mark.parametrize(
    ("algebra", "grade"),
    [(E3, 1), (E3, 2), (E4, 2), (PGA, 1), (PGA, 2), (PGA, 3), (CGA, 2), (CGA, 3), (CGA, 4)],
)
def test_rotor_between_objects(algebra, grade):
    blade = math.prod(algebra.vector(np.eye(algebra.dimension))[algebra.signature[2] :][:grade])
    start, end = (random_multivectors(algebra, (20,), 2, seed).exp().sandwich(blade) for seed in (1, 2))
    rotor = rotor_between(start, 3 * end)
    assert close(rotor * start * ~rotor, end, 1e-7)
    assert rotor.is_versor().all()


def test_rotor_between_special_pairs():
    assert close(rotor_between(e1, e2), (1 - E3.e12) / math.sqrt(2))
    assert close(rotor_between(e1, -e1).sandwich(e1), -e1)
    for start, end in [(e1, E3.e12), (CGA.e1, CGA.e5), (PGA.e0, PGA.e1), (E3.e123, -E3.e123)]:
        with pytest.raises(SingularError, match="no rotor"):
            rotor_between(start, end)


def test_blade_and_versor_tests():
    assert PGA.e0.is_blade()
    assert not PGA.e0.is_versor()
    assert (1e-200 * (e1 + e2)).is_blade()
    assert (1 + E3.e12).is_versor()
    for x in (E4.e12 + E4.e34, PGA.e01 + PGA.e23, E6.e123 + E6.e456, 1 + e1, 0 * e1):
        assert not x.is_blade()
        assert not x.is_versor()
    assert not (1 + E6.e123456).is_versor()
    assert not (1 + E3.e12).is_blade()
    a, b, c = random_multivectors(NumericAlgebra(4, 2, 1), (3, 4), 1)
    assert (a ^ b ^ c).is_blade().all()
    assert (a * b * c).is_versor().all()


def test_float32_batches_stay_float32():
    x = PGA.multivector(random_multivectors(PGA, (4,), 2).values.astype(np.float32) / 2, 2)
    motor = x.exp()
    for result in (motor.log(), motor.sqrt(), motor.inverse(), motor.normalized(), motor * PGA.e1 + 1):
        assert result.values.dtype == np.float32
    assert close(motor.log(), x, 1e-4)
