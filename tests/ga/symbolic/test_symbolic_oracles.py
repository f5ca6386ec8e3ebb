"""The algebra against independent arithmetic: exact coordinates, and the `clifford` package."""

import json
import os
import subprocess
import sys
from fractions import Fraction
from random import Random

import pytest
from flint import fmpq

import ga
from bench.expressions import Coordinates, check_case, random_expression
from ga import Algebra, expand, is_zero, rewrite
from ga.symbolic.components import components
from ga.symbolic.decide import decide
from ga.symbolic.linear import WORDS


def test_random_expressions_in_vectors_and_scalars():
    methods = {check_case(seed)[1] for seed in range(240)}
    assert methods == {"rewriting", "frame", "counterexample"}


def test_random_expressions_with_blades_and_multivectors():
    methods = {check_case(seed, general=True)[1] for seed in range(48)}
    assert methods == {"rewriting", "frame", "counterexample"}


@pytest.mark.parametrize("signature", [(2, 0, 0), (1, 2, 0), (1, 3, 0), (2, 0, 1), (3, 0, 1)])
def test_expansion_and_components_keep_the_value(signature):
    algebra, coordinates, random = Algebra(*signature), Coordinates(*signature), Random(1)
    leaves = [*algebra.vectors("a b c d"), algebra.scalar("s"), algebra.I]
    for _ in range(30):
        x = random_expression(random, algebra, leaves, 4)
        point = coordinates.draw(random, x.symbols)
        expected = coordinates.evaluate(x, point)
        assert coordinates.evaluate(expand(x), point) == expected
        found = components(x, {name: masks(value) for name, value in point.items()}, rational)
        assert {mask: c for mask, c in found.items() if c} == masks(expected)


def masks(value):
    return {sum(1 << i for i in blade): c for blade, c in value.items()}


def rational(x):
    return fmpq(x.numerator, x.denominator)


def test_a_null_basis_agrees_with_the_orthogonal_basis_behind_it():
    skew, plain, coordinates = (
        Algebra(gram=[[1, 0, 0], [0, 0, -1], [0, -1, 0]], names="x o n"),
        Algebra(2, 1),
        Coordinates(2, 1),
    )
    x, plus, minus = plain.basis
    images = dict(zip("xon", (x, (minus - plus) / 2, minus + plus), strict=True))
    assert skew.signature == (2, 1, 0)
    values = {name: coordinates.evaluate(image, {}) for name, image in images.items()}
    random = Random(2)
    for _ in range(40):
        expression = random_expression(random, skew, [*skew.basis, skew(2)], 5)
        if not any(word in str(expression) for word in ("dual", "complement", "&")):
            before, after = (Algebra().parse(str(y)) for y in (expression, expand(expression)))
            assert coordinates.evaluate(before, values) == coordinates.evaluate(after, values)
            assert decide(skew, (expression - expand(expression)).term, ["frame"])


def test_duality_and_the_meet_with_a_scaled_basis():
    algebra = Algebra(gram=[[2, 1], [1, Fraction(7, 2)]])
    a, b = algebra.vectors("a b")
    for x in (
        a.dual() * algebra.I - a,
        algebra.I**2 + 6,
        (a & b) * algebra.I - (a ^ b),
        a.dual().dual() + a / 6,
    ):
        assert decide(algebra, x.term, ["rewriting"]) and decide(algebra, x.term, ["frame"])


@pytest.mark.parametrize("rules, dimension", [("SPACE_RULES", 3), ("PLANE_RULES", 2), ("LINEAR_RULES", 4)])
def test_the_rule_systems_keep_the_value(rules, dimension):
    algebra, coordinates, random = Algebra(dimension), Coordinates(dimension), Random(3)
    leaves = [*algebra.vectors("a b c d") * 2, algebra.scalar("s"), algebra.I, algebra.multivector("M")]
    point = coordinates.draw(random, leaves[:9] + leaves[10:])
    for _ in range(40):
        x = random_expression(random, algebra, leaves, 4)
        assert coordinates.evaluate(rewrite(x, getattr(ga, rules)).result, point) == coordinates.evaluate(
            x, point
        )


CLIFFORD = """
import json, sys, clifford
layout = clifford.Cl(1, 2, 1)[0]
order = [sum(1 << i - 1 for i in blade) for blade in layout.bladeTupList]
x, y = (layout.MultiVector([float(values[mask]) for mask in order]) for values in json.load(sys.stdin))
results = [x * y, x ^ y, x | y, x << y, x & y, ~x, x.gradeInvol(), x.commutator(y), x.right_complement()]
print(json.dumps([[value[order.index(mask)] for mask in range(16)] for value in (r.value for r in results)]))
"""


def test_conventions_are_those_of_clifford():
    random = Random(4)
    given = [[random.randint(-9, 9) for _ in range(16)] for _ in "XY"]
    # Another process, where clifford's kernels are not compiled: that would take half a minute.
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    theirs = subprocess.check_output(
        [sys.executable, "-c", CLIFFORD], input=json.dumps(given), text=True, env=environment
    )
    x, y = Algebra(1, 2, 1).multivectors("X Y")
    values = {name: dict(enumerate(row)) for name, row in zip("XY", given, strict=True)}
    ours = [x * y, x ^ y, x | y, x << y, x & y, ~x, x.involute(), ga.commutator(x, y), x.complement()]
    assert [[components(z, values).get(mask, 0) for mask in range(16)] for z in ours] == json.loads(theirs)


@pytest.mark.parametrize("signature", [(3, 0, 0), (2, 1, 1), (4, 1, 0)])
def test_inverse_of_a_general_multivector(signature):
    algebra, coordinates = Algebra(*signature), Coordinates(*signature)
    M = algebra.multivector("M")
    point = coordinates.draw(Random(5), [M])
    assert components(1 / M, {"M": masks(point["M"])}, rational) == masks(coordinates.inverse(point["M"]))
    assert is_zero(M / M - 1) and not is_zero(M / M + 1)


def check_any_dimension(seed):
    """What is shown in Algebra() holds in a particular algebra, and what is refuted there fails exactly."""
    random, algebra, coordinates = Random(seed), Algebra(), Coordinates(3, 1, 1)
    leaves = [*algebra.vectors("a b c"), algebra.scalar("s"), algebra(2), *algebra.multivectors("M N")]
    leaves += [algebra.blade("B", 2), algebra.multivector("P", 2)]
    while True:
        try:
            x = random_expression(random, algebra, leaves, random.randint(2, 5))
            break
        except ga.AlgebraError:  # it drew a dual or a meet
            continue
    point = coordinates.draw(random, x.symbols)
    value = coordinates.evaluate(x, point)
    for form in (rewrite(x, WORDS).result, ga.simplify(x), expand(x)):
        assert coordinates.evaluate(form, point) == value, f"{x} is not {form}"
    decision = is_zero(x)
    assert decision.verdict == "nonzero" or not value
    return decision.verdict


def test_expressions_of_any_dimension_with_multivector_symbols():
    assert {check_any_dimension(seed) for seed in range(40)} >= {"zero", "nonzero"}
