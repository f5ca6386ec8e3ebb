import operator
import pickle

import clifford
import numpy as np
import pytest

from ga.numeric import NumericAlgebra, to_clifford
from tests.ga.numeric.helpers import close, random_multivectors, signatures

E3 = NumericAlgebra(3)


def by_table(table, x, y):
    """clifford's own product tables, read directly: its operators would compile anew for each signature."""
    left, target, right = table.coords
    return np.bincount(target, table.data * x[left] * y[right], len(x))


@pytest.mark.parametrize("signature", signatures(1, 2, 3, 4, 5, 6))
def test_products_match_clifford_in_every_signature(signature):
    algebra, (layout, _) = NumericAlgebra(*signature), clifford.Cl(*signature)
    x, y = random_multivectors(algebra, (2,))
    assert tuple(layout.sig) == algebra.squares
    for result, table in [
        (x * y, layout.gmt),
        (x ^ y, layout.omt),
        (x | y, layout.imt),
        (x << y, layout.lcmt),
    ]:
        np.testing.assert_allclose(result.to_array(), by_table(table, x.values, y.values), atol=1e-12)


def test_other_operations_match_clifford():
    x, y = random_multivectors(NumericAlgebra(3, 1), (2,))
    a, b = to_clifford(x), to_clifford(y)
    pairs = [(x & y, a & b), (~x, ~a), (x.involute(), a.gradeInvol()), (x.conjugate(), a.conjugate())]
    pairs += [(x.complement(), a.right_complement()), (x.commutator(y), a.commutator(b)), (x.grade(2), a(2))]
    pairs += [(x.anticommutator(y), a.anticommutator(b)), (x >> y, ~(~b << ~a)), (x.unit(), a.normal())]
    pairs += [(x.scalar_product(y), (a * b)(0)), (x.dual(), a.dual())]
    for ours, theirs in pairs:
        np.testing.assert_allclose(ours.to_array(), theirs.value, atol=1e-12)


def test_eight_dimensions():
    x, y, z = random_multivectors(NumericAlgebra(4, 3, 1), (3,))
    assert close((x * y) * z, x * (y * z))
    assert not close(x * y, y * x)


@pytest.mark.parametrize("count", [3, 700, 40_000], ids=["whole", "chunks", "kernel"])
def test_batches_broadcast_and_match_single_items(count):
    x, y = random_multivectors(E3, (count,)), random_multivectors(E3, (2, 1), seed=1)
    product = x * y
    assert product.shape == (2, count)
    for i in (0, count // 2, -1):
        assert close(product[1, i], x[i] * y[1, 0])


def test_numbers_and_arrays_act_as_scalars():
    scaled = np.array([1, 2]) * E3.e1 + np.float64(3)
    assert (scaled == E3.multivector({"e1": [1, 2], "1": 3})).all()
    assert (scaled != 3 + E3.e1).tolist() == [False, True]
    assert 2 / E3.e1 == 2 * E3.e1
    assert float(E3.e1 | (3 * E3.e1)) == 3
    assert (E3.vector(np.zeros((0, 3))) * E3.e1).exp().shape == (0,)


def test_printing_and_pickling():
    x = -2 + E3.e1 - 0.1 * E3.e23
    assert repr(x) == "-2 + e1 - 0.1*e23"
    assert repr(E3.e1 ^ E3.e1) == "0"
    assert pickle.loads(pickle.dumps(x)) == x


@pytest.mark.parametrize(
    ("action", "error", "message"),
    [
        (lambda: NumericAlgebra(9), ValueError, "at most 8"),
        (lambda: NumericAlgebra(-1), ValueError, "whole numbers"),
        (lambda: E3.e21, AttributeError, "no blade 'e21'"),
        (lambda: E3.vector([1, 2]), ValueError, r"shape \(2,\).*3 components"),
        (lambda: E3.vector([1j, 0, 0]), TypeError, "complex128"),
        (lambda: E3.vector([[1, 2, 3], [1]]), ValueError, "rectangular"),
        (lambda: E3.e1 * NumericAlgebra(2, 1).e1, ValueError, r"Cl\(3,0\).*Cl\(2,1\)"),
        (lambda: E3.scalar([1, 2]) + E3.scalar([1, 2, 3]), ValueError, r"\(2,\).*\(3,\)"),
        (lambda: NumericAlgebra(3, 0, 1).e1.dual(), ValueError, "complement"),
        (lambda: operator.mul(E3.e1, None), TypeError, "NoneType"),
        (lambda: E3.e1 / 0, ZeroDivisionError, "no inverse"),
        (lambda: E3.e1.inverse(errors="skip"), ValueError, "'raise' or 'nan'"),
    ],
)
def test_bad_input_is_named(action, error, message):
    with pytest.raises(error, match=message):
        action()
