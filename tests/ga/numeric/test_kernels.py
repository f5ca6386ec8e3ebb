import pickle
import subprocess
import sys
import tracemalloc

import numba
import numpy as np
import pytest
import sympy

import ga
from ga.numeric import NumericAlgebra, SingularError
from tests.ga.numeric.helpers import close, random_multivectors

E3 = ga.Algebra(3)
a, b = E3.vectors("a b")


@pytest.fixture(scope="module")
def kernel():
    return ga.compile(a * b * a, [a, b])


def expected(x, y):
    return 2 * (x * y).sum(-1, keepdims=True) * x - (x * x).sum(-1, keepdims=True) * y


def normal(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


def test_only_the_live_blades_come_out(kernel):
    assert kernel.blades == ("e1", "e2", "e3")
    assert kernel.arguments == {"a": kernel.blades, "b": kernel.blades}
    assert ga.compile(a * b + b * a, [a, b]).blades == ("1",)
    assert ga.compile(a ^ E3.basis[0], [a]).blades == ("e12", "e13")


def test_repeated_factors_are_computed_once():
    X, Y = E3.multivectors("X Y")
    power = ga.compile((X * Y) ** 8, [X, Y])
    assert power.operations <= 4 * ga.compile(X * Y, [X, Y]).operations
    x, y = random_multivectors(E3.numeric, (2,))
    assert close(power(x, y), (x * y) ** 8)


LAYOUTS = {
    "rows": lambda x: x,
    "columns": np.asfortranarray,
    "backwards": lambda x: x[::-1, ::-1].copy()[::-1, ::-1],
    "gaps": lambda x: np.repeat(x, 2, 0)[::2],
}


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("count", [0, 1, 7, 16, 53])
def test_every_layout_and_length(kernel, dtype, count):
    x, y = normal(2, count, 3).astype(dtype)
    for first in LAYOUTS.values():
        for second in LAYOUTS.values():
            result = kernel(first(x), second(y))
            assert result.dtype == dtype
            np.testing.assert_allclose(result, expected(x, y), atol=1e3 * np.finfo(dtype).eps)
            out = second(np.zeros_like(x))
            assert kernel(first(x), y, out=out) is out
            assert (out == result).all()


@pytest.mark.parametrize(
    ("left", "right"),
    [((), ()), ((), (40,)), ((40, 1), (3,)), ((2, 1, 40), (3, 1)), ((2, 1, 3, 1), (4, 1, 5))],
)
def test_broadcasting(kernel, left, right):
    x, y = normal(*left, 3), normal(*right, 3, seed=1)
    np.testing.assert_allclose(kernel(x, y), expected(x, y), atol=1e-12)


def test_out_may_overlap_the_inputs_and_nothing_beside_it_is_written(kernel):
    x, y = normal(2, 43, 3)
    for start in (0, 1):
        room = np.concatenate([x, np.ones((9, 3))])
        kernel(room[:43], y, out=room[start : start + 43])
        np.testing.assert_allclose(room[start : start + 43], expected(x, y), atol=1e-12)
        assert (room[44:] == 1).all()


def test_threads_change_nothing_and_inputs_are_not_copied(kernel):
    x, y = normal(2, 400_001, 3)
    single = kernel(x, y[0], threads=1)
    tracemalloc.start()
    shared = kernel(x, y[0], threads=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (shared == single).all()
    assert peak < 1.1 * shared.nbytes


@pytest.mark.parametrize("signature", [(3, 0, 1), (4, 1, 0)])
def test_wide_items_match_numeric_multivectors(signature):
    algebra = ga.Algebra(*signature)
    R, X = algebra.multivector("R", [0, 2, 4]), algebra.multivector("X", [1, 2])
    rotors, items = (random_multivectors(algebra.numeric, (21,), grades) for grades in ([0, 2, 4], [1, 2]))
    assert close(
        ga.compile(R * X * ~R + (R & X), [R, X])(rotors, items), rotors * items * ~rotors + (rotors & items)
    )


def test_a_singular_item_is_named_and_spares_the_others():
    x = ga.Algebra(2, 1).vector("x")
    inverse = ga.compile(x.inverse(), [x])
    values = np.tile([2e-7, 0, 0], (20, 1))
    values[3], values[17] = 0, (0.28, 0.96, 1)
    with pytest.raises(SingularError, match="index 3, 17") as caught:
        inverse(values)
    assert caught.value.indices == [3, 17]
    np.testing.assert_array_equal(caught.value.result, inverse(values, errors="nan"))
    np.testing.assert_allclose(np.delete(caught.value.result, [3, 17], 0), [[5e6, 0, 0]] * 18)


def test_scalars_functions_and_gram_matrices():
    algebra, angle = ga.Algebra(gram=[[0, -1], [-1, 0]], names="o inf"), sympy.Symbol("t")
    x = algebra.vector("x")
    scaled_square = ga.compile(x * x * sympy.cos(angle / 2) * sympy.sqrt(2), [x, angle])
    t = np.linspace(0, 3, 11)
    np.testing.assert_allclose(scaled_square([2, 3], t), -12 * np.cos(t / 2) * 2**0.5)
    assert scaled_square([2, 3], 0) == pytest.approx(-12 * 2**0.5)


def test_numba_code_can_call_a_kernel(kernel):
    item = kernel.item

    @numba.njit
    def user(x, y, out):
        kernel(x, y[0], out)
        return kernel(x[1], y[1]), item(x[2], (1, 0.5, 0))

    x, y = normal(2, 5, 3)
    out = np.empty((5, 3))
    single, as_tuple = user(x, y, out)
    np.testing.assert_allclose(out, expected(x, y[0]))
    np.testing.assert_allclose(single, expected(x[1], y[1]))
    np.testing.assert_allclose(as_tuple, expected(x[2], np.array([1, 0.5, 0])))
    with pytest.raises(ValueError, match="argument b must have 3 components"):
        user(x, normal(5, 2), out)


def test_formulas_and_pickling(kernel):
    x, y = (sympy.Matrix(sympy.symbols(f"{name}_e1:4", real=True)) for name in "ab")
    assert sympy.expand(kernel.to_sympy()["e2"] - (2 * x.dot(y) * x - x.dot(x) * y)[1]) == 0
    assert pickle.loads(pickle.dumps(kernel))([2, 0, 0], [1, 1, 0]).tolist() == [4, -4, 0]


def test_another_process_finds_the_kernel_on_disk(kernel):
    kernel([1, 0, 0], [0, 1, 0])
    script = """
import sys, ga
assert not {"numba", "numpy", "sympy"} & set(sys.modules)
from numba.core import event
a, b = ga.Algebra(3).vectors("a b")
with event.install_recorder("numba:compile") as compilations:
    print(ga.compile(a * b * a, [a, b])([2, 0, 0], [1, 1, 0]).tolist(), len(compilations.buffer))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=100)
    assert done.stdout.strip() == "[4.0, -4.0, 0.0] 0", done.stderr


X = np.ones((4, 3))


@pytest.mark.parametrize(
    ("action", "error", "message"),
    [
        (lambda k: k(X), TypeError, "2 arguments, not 1"),
        (lambda k: k(X, X.T), ValueError, r"argument b has shape \(3, 4\)"),
        (lambda k: k(X, X[:2]), ValueError, r"a has \(4,\), b has \(2,\)"),
        (lambda k: k(X * 1j, X), TypeError, "argument a has dtype complex128"),
        (lambda k: k(X, X, out=X.astype(np.float32)), TypeError, "out has dtype float32"),
        (lambda k: k(X, X, out=X[:3]), ValueError, r"out has shape \(3, 3\)"),
        (lambda k: k(X, X, out=np.broadcast_to(1.0, (4, 3))), ValueError, "read-only"),
        (lambda k: k(X, X, threads=0), ValueError, "threads"),
        (lambda k: k(X, NumericAlgebra(2, 1).e1), ValueError, r"b is in Cl\(2,1\).*Cl\(3,0\)"),
        (lambda k: k(X, E3.numeric.e12), ValueError, "no place for e12"),
        (lambda k: ga.compile(a * b, [a]), ValueError, "uses b"),
        (lambda k: ga.compile(a, [a, a]), ValueError, "twice"),
        (lambda k: ga.compile(a, [2 * a]), ValueError, "must be a symbol"),
        (lambda k: ga.compile(a, ga.Algebra(2).vectors("a")), ValueError, "different algebras"),
        (lambda k: ga.compile(ga.Algebra().vector("a"), []), ValueError, "needs a signature"),
    ],
)
def test_bad_input_is_named(kernel, action, error, message):
    with pytest.raises(error, match=message):
        action(kernel)
