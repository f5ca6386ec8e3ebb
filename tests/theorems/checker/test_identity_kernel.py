"""The kernel for Clifford identities, against `clifford` and exact coordinates."""

import json
import os
import subprocess
import sys
from fractions import Fraction
from functools import reduce
from random import Random

import numpy as np
import pytest
import sympy
from flint import fmpq

import ga
from bench.expressions import BINARY, SIGNATURES, Coordinates, random_case
from ga.symbolic.decide import Decision
from rewriting.budgets import GaveUp, Meter, TooLarge
from theorems import catalogue, prove
from theorems.checker import Rejected, check, replay
from theorems.checker.document import decode, encode
from theorems.checker.identity.expressions import Named
from theorems.checker.identity.polynomials import Ring
from theorems.checker.identity.products import OrthogonalProducts, Products, vectors_in
from theorems.checker.identity.words import Words
from theorems.checker.records import verify
from theorems.core.identity import Identity
from theorems.methods.identities import algebra as method
from theorems.methods.identities.certificate import certificate_of

ANY, PLANE, SPACE = ga.Algebra(), ga.Algebra(2), ga.Algebra(3)
ALL_REPLAYS = ["words", "short words", "own frame", "coordinates"]
t, w = sympy.symbols("t w", real=True)


def claimed(x, replays=ALL_REPLAYS):
    """The saved certificate that says that x is zero, whether it is or not."""
    saved = encode(certificate_of(Identity.of(x), Decision("zero", "rewriting")))
    return saved | {"replays": [name for name in replays if saved["gram"] or name != "coordinates"]}


def accepts(saved):
    try:
        replay(saved)
    except Rejected:
        return False
    return True


def saved_proof(goal, given=()):
    result = prove(goal, given)
    assert result.checked, result
    return encode(result.proof.certificate())


TABLES = """
import json, clifford
layout = clifford.Cl(sig=[0, 1, 1, -1])[0]
tables = dict(mul=layout.gmt, outer=layout.omt, inner=layout.imt, left=layout.lcmt)
print(json.dumps({name: table.todense().tolist() for name, table in tables.items()}))
"""


@pytest.fixture(scope="module")
def cliffords_product():
    """The products of `clifford` on arrays of coefficients: the scalar, four vectors, and so on."""
    # Another process, where clifford's kernels are not compiled: that would take half a minute.
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    run = subprocess.run([sys.executable, "-c", TABLES], env=environment, capture_output=True, check=True)
    tables = {name: np.array(table) for name, table in json.loads(run.stdout).items()}
    return lambda name, x, y: np.einsum("i,ikj,j->k", x, tables[name], y)


@pytest.mark.parametrize("orthogonal", [True, False])
def test_products_agree_with_clifford(cliffords_product, orthogonal):
    random = Random(1)
    one, *vectors = np.eye(16, dtype=int)[:5]
    if not orthogonal:  # five vectors in four dimensions, so they are dependent too
        vectors = [sum(random.randint(-2, 2) * e for e in vectors) for _ in range(5)]
    ring = Ring(1, Meter())
    kind = OrthogonalProducts if orthogonal else Products
    products = kind(ring, lambda i, j: ring.one * int(cliffords_product("inner", vectors[i], vectors[j])[0]))

    def real(blades):
        total = 0 * one
        for mask, part in blades.items():
            blade = reduce(lambda x, i: cliffords_product("outer", x, vectors[i]), vectors_in(mask), one)
            total = total + int(part.leading_coefficient()) * blade
        return total

    x, y = ({mask: ring.one * random.randint(1, 9) for mask in range(1 << len(vectors))} for _ in range(2))
    X, Y = real(x), real(y)
    reverse = np.array([1] * 5 + [-1] * 10 + [1])
    expected = {name: cliffords_product(name, X, Y) for name in ("mul", "outer", "inner", "left")}
    expected["right"] = reverse * cliffords_product("left", reverse * Y, reverse * X)
    expected["scalar_product"] = one * expected["mul"]
    for name, value in expected.items():
        assert np.array_equal(real(products.multiply(name, x, y)), value), name


@pytest.mark.parametrize("seed", range(96))
def test_random_identities_are_accepted_and_their_false_twins_are_not(seed):
    random = Random(seed)
    signature = SIGNATURES[seed % 12]
    algebra, oracle = ga.Algebra(*signature), Coordinates(*signature)
    x = random_case(random, algebra, general=seed % 3 == 0)
    if oracle.evaluate(x, oracle.draw(random, x.symbols)):
        twin = x
        x = x - ga.simplify(x)
    else:
        twin = x + random.choice([1, algebra.I, *x.symbols])
    result = prove(x)
    assert result.checked, result
    for name in ALL_REPLAYS:
        assert not accepts(claimed(twin, [name])), name


def random_general(random, leaves, size):
    if size == 1:
        x = random.choice(leaves)
    else:
        cut = random.randint(1, size - 1)
        x = random.choice(BINARY[:-1])(*(random_general(random, leaves, n) for n in (cut, size - cut)))
    if random.random() < 0.3:
        return random.choice([ga.reverse, ga.involute, lambda y: y.grade(random.choice([0, 0, 1, 2]))])(x)
    return x


def general_leaves(algebra):
    A, B = algebra.multivectors("A B")
    a, b = algebra.vectors("a b")
    U, E = algebra.multivector("U", 2), algebra.multivector("E", [0, 2])
    C, s = algebra.blade("C", 3), algebra.scalar("s")
    return [
        A,
        B,
        A,
        B,
        a,
        b,
        a,
        b,
        U,
        E,
        C,
        s,
        algebra(2),
        1 / A,
        1 / a,
        1 / C,
        1 / s,
        1 / (A * B),
        1 / (1 + B),
    ]


def value_of_sum(total, words, oracle, values):
    """What a sum of words means, in exact coordinates."""

    def of_word(word):
        return oracle.apply("mul", [{(): fmpq(1)}, *map(of_letter, word)])

    def of_letter(letter):
        meaning = words.meanings[letter]
        if letter not in known:
            args = [of_word(word) for word in meaning.args]
            if meaning.op == "node":
                known[letter] = values[words.table.nodes[meaning.detail].name]
            elif meaning.op == "sum":
                known[letter] = of_sum(dict(meaning.terms))
            elif meaning.op == "image":
                known[letter] = reduce(lambda x, name: oracle.apply(name, [x]), meaning.involutions, args[0])
            else:
                known[letter] = oracle.apply(meaning.op, args, meaning.detail)
        assert words.grades[letter] is None or set(map(len, known[letter])) <= words.grades[letter]
        return known[letter]

    def of_sum(terms):
        return oracle.add(
            *(oracle.product("mul", {(): k}, of_word(s + rest)) for (s, rest), k in terms.items())
        )

    known = {}
    return of_sum(total)


@pytest.mark.parametrize("expand", [True, False])
def test_a_sum_of_words_has_the_value_of_its_expression(expand, count=150):
    leaves, oracle = general_leaves(ANY), Coordinates(3, 1)
    for seed in range(count):
        random = Random(seed)
        x = random_general(random, leaves, random.randint(2, 5))
        certificate = decode(claimed(x))
        words = Words(certificate.table(), Meter(), expand)
        words.evaluate(range(len(certificate.nodes)))
        values = oracle.draw(random, x.symbols)
        assert value_of_sum(words.sums[certificate.goal], words, oracle, values) == oracle.evaluate(
            x, values
        ), x


@pytest.mark.parametrize(
    "entry", catalogue.entries("identities") + catalogue.entries("models"), ids=lambda e: e.name
)
def test_the_catalogue_is_checked_and_saved(entry, tmp_path):
    result = entry.prove()
    assert result.checked, result.why_unchecked or result.message
    result.save(tmp_path / "proof.json")
    assert check(tmp_path / "proof.json")[-1].startswith("Then ")


def twins():
    """Pairs of an identity and an expression like it that is not zero."""
    A, B, C = ANY.multivectors("A B C")
    a, b, c = ANY.vectors("a b c")
    U, V = ANY.multivectors("U V", 2)
    blade = ANY.blade("P", 2)
    yield ((A ^ B) << C) - (A << (B << C)), ((A ^ B) << C) - (B << (A << C))
    yield (A * B * C - C * A * B).grade(0), (A * B * C - B * A * C).grade(0)
    yield (C * A / C - A).grade(0), (C * A / C - A).grade(1)
    yield 1 / A - 1 / B - (1 / A) * (B - A) / B, 1 / A - 1 / B - (B - A) / A / B
    yield a ^ A ^ B ^ a, A ^ a ^ A
    yield blade ^ blade, U ^ U
    yield U * U - (U | U) - (U ^ U), U * V - (U | V) - (U ^ V)
    yield (U * U * U).grade(4), U ^ U ^ U  # zero on every sum of two blades
    yield A.involute().grade(7) + A.grade(7), A - sum(A.grade(k) for k in range(7))
    long = ANY.vectors([f"v{k}" for k in range(12)])
    yield ~ga.geometric(*long) - ga.geometric(*long[::-1]), ~ga.geometric(*long[:3]) - ga.geometric(*long[:3])
    s = ANY.scalar("s")
    r = ANY.vector("r", square=1 / s, inner={a: s})
    yield s * r * r * (r | a) - s, s * r * r - s
    M = SPACE.multivector("M")
    yield (1 + M) / (1 + M) - 1 + M.dual().dual() + M, M.dual().dual() - M
    u, v = SPACE.vectors("u v", unit=True, orthogonal=True)
    x, y = SPACE.vectors("x y")
    normal = ga.cross(u, v)
    in_plane = (x | u) * u + (x | v) * v
    yield x - in_plane - (x | normal) * normal, x - in_plane
    equal, near = (SPACE.vector("z", unit=True, inner={u: cosine}) for cosine in (1, 0.99))
    yield equal - u, near - u
    p, q = SPACE.vectors("p q", inner={x: 0, y: 0})
    yield p ^ q, p | q
    m, n = PLANE.vectors("m n", unit=True, orthogonal=True)
    yield ((m ^ n) - PLANE.I) * ((m ^ n) + PLANE.I), (m ^ n) - PLANE.I  # true for one of two families


TWINS = list(twins())


@pytest.mark.parametrize(("true", "false"), TWINS, ids=range(len(TWINS)))
def test_each_kind_of_symbol_and_assumption(true, false):
    assert accepts(saved_proof(true))
    assert not accepts(claimed(false))


def scalar_twins():
    cos, sin, sqrt, exp, pi, G = sympy.cos, sympy.sin, sympy.sqrt, sympy.exp, sympy.pi, PLANE
    yield G(cos(t - w)) - cos(t) * cos(w), sin(t) * sin(w), -sin(t) * sin(w)
    yield G(sin(t / 2)) * cos(t / 2), sin(t) / 2, sin(t)
    yield G(cos(1 / t)) ** 2, 1 - sin(1 / t) ** 2, 1 - sin(t) ** 2
    yield G(sympy.tan(t)) * cos(t), sin(t), cos(t)
    yield 2 * G(cos(t + pi / 3)), cos(t) - sqrt(3) * sin(t), cos(t) + sqrt(3) * sin(t)
    yield G(sympy.cosh(t)) - sympy.sinh(t), exp(-t), exp(t)
    yield G(sympy.tanh(2 * t)) * sympy.cosh(2 * t), 2 * sympy.sinh(t) * sympy.cosh(t), 2 * sympy.sinh(t)
    yield G(sympy.E) * exp(t), exp(t + 1), exp(t)
    yield G(sqrt(2)) * sqrt(3), sqrt(6), -sqrt(6)
    yield G(sqrt(2 + sqrt(3))) ** 2, 2 + sqrt(3), 2 - sqrt(3)
    yield G(sqrt(1 + t**2 / 4)) * 2, sqrt(4 + t**2), 2 + t
    yield G(1 / sqrt(1 + t**2)) ** 2, 1 / (1 + t**2), 1 + t**2
    yield G(sympy.cbrt(2)) ** 2, sympy.cbrt(4), 2
    yield G(sympy.Abs(t)) ** 3, t**2 * sympy.Abs(t), t**3
    f = sympy.Function("cos", real=True)  # only the name is that of the cosine
    yield G(f(t)) ** 2, f(t) ** 2, 1 - sin(t) ** 2


@pytest.mark.parametrize(("left", "true", "false"), list(scalar_twins()), ids=str)
def test_functions_of_scalars(left, true, false):
    for name in ("own frame", "coordinates"):
        assert accepts(claimed(left - true, [name]))
    assert not accepts(claimed(left - false))


def test_what_the_kernel_cannot_show_stays_proved_and_says_so():
    result = prove(PLANE(sympy.gamma(t + 1)) - t * sympy.gamma(t))
    assert result.verdict == "proved" and not result.checked
    assert "do not reduce the goal" in result.why_unchecked


def test_a_false_verdict_of_the_prover_is_caught(monkeypatch):
    monkeypatch.setattr(method, "decide", lambda *_: Decision("zero", "rewriting"))
    for algebra in (ANY, SPACE):
        a, b = algebra.vectors("a b")
        result = prove((a * b, b * a))
        assert result.verdict == "unknown" and "the two sides differ" in result.message


def test_hypotheses_that_a_product_absorbs():
    a, b, c, d = ANY.vectors("a b c d")
    assert prove(a ^ b ^ c, given=[a ^ b]).checked
    assert prove((a | b) * (a | c) * d, given=[2 * (a | b) * (a | c)]).checked
    assert prove((a | b) * c, given=[3 * (a | b) / (c | d)]).checked


def test_only_the_given_and_the_denominators_may_be_used():
    a, b = ANY.vectors("a b")
    s = ANY.scalar("s")
    saved = saved_proof((a | b) / s, [a | b]) | {"replays": ["own frame"]}
    with pytest.raises(Rejected, match="a hypothesis is missing"):
        replay(saved | {"given": []})
    # From s(a|b) = 0 it does not follow that a|b = 0.
    nodes = [
        ["vector", "a"],
        ["vector", "b"],
        ["scalar", "s"],
        ["apply", "inner", [0, 1]],
        ["apply", "mul", [2, 3]],
    ]
    with pytest.raises(Rejected, match="may be zero"):
        replay(saved | {"nodes": nodes, "goal": 3, "given": [4], "combination": {"cancel": 2, "reason": 4}})


def test_a_condition_that_the_replay_needs_cannot_be_dropped():
    x, y = SPACE.vectors("x y")
    p, q = SPACE.vectors("p q", inner={x: 0, y: 0})
    saved = saved_proof(p ^ q)
    assert "Provided (x ^ y) | (x ^ y) ≠ 0" in replay(saved)
    assert not accepts(saved | {"conditions": []})


def test_the_statement_is_written_from_the_nodes():
    a = SPACE.vector("a", unit=True, inner={SPACE.basis[0]: 0})
    b, c = SPACE.vectors("b c")
    assert replay(saved_proof((a * a * (b | c) * sympy.sqrt(t) / b, 0), [b | c])) == [
        "In the real Clifford algebra of an orthogonal basis with the squares 1, 1, 1",
        "Let e1 be basis vector number 1",
        "Let a be any vector",
        "    with a | e1 = 0",
        "    with a | a = 1",
        "Let b be any vector",
        "Let c be any vector",
        "Let t be any real number",
        "Given b | c = 0",
        "Provided Pow(t, 1/2) is a real number",
        "Provided b is invertible",
        "Then a*a*(b | c)*Pow(t, 1/2)*inverse(b) = 0",
    ]


def changed(saved, random):
    """The certificate with one node, its goal or its metric changed."""
    saved = json.loads(json.dumps(saved))
    place = random.randrange(len(saved["nodes"]))
    node = saved["nodes"][place]
    if node[0] == "number":
        node[1] = str(Fraction(node[1]) + 1)
    elif node[0] == "apply" and random.random() < 0.5:
        node[1] = random.choice(["add", "mul", "outer", "inner", "left", "commutator", "reverse", "involute"])
    elif node[0] == "apply":
        node[2][random.randrange(len(node[2]))] = random.randrange(-1, place + 1)
    elif random.random() < 0.5:
        saved["nodes"][place] = random.choice([["multivector", node[1]], ["scalar", node[1]]])
    else:
        saved["goal"] = place
    return saved


@pytest.mark.parametrize("name", ["jacobi", "critical_pair", "pseudo_coordinates", "plane_areas"])
def test_a_changed_certificate_is_rejected_unless_what_it_prints_is_true(name):
    saved = saved_proof(*getattr(catalogue, name)())
    random = Random(name)
    rejected = 0
    for _ in range(60):
        other = changed(saved, random)
        if not accepts(other):
            rejected += 1
            continue
        algebra, oracle = ga.Algebra(len(saved["gram"])), Coordinates(len(saved["gram"]))
        for node in decode(other).nodes:
            if isinstance(node, Named) and (kind := type(node).__name__) != "BasisVector":
                {"Scalar": algebra.scalar, "Vector": algebra.vector, "General": algebra.multivector}[kind](
                    node.name
                )
        x = algebra.parse(replay(other)[-1].removeprefix("Then ").removesuffix(" = 0"))
        assert not oracle.evaluate(x, oracle.draw(random, x.symbols)), x
    assert rejected >= 40


@pytest.mark.parametrize("name", ["essential_matrix", "simson_conformal", "ptolemy_conformal"])
def test_changed_multipliers_and_assumptions_are_rejected(name):
    saved = saved_proof(*getattr(catalogue, name)()) | {"replays": ["own frame"]}
    numbers = [place for place, node in enumerate(saved["nodes"]) if node[0] == "number"]
    for place in Random(name).sample(numbers, 2):
        nodes = list(saved["nodes"])
        nodes[place] = ["number", str(Fraction(nodes[place][1]) + 7)]
        assert not accepts(saved | {"nodes": nodes})


def bare(nodes, gram=None):
    replays = ALL_REPLAYS if gram else ALL_REPLAYS[:-1]
    return {
        "version": 2,
        "kind": "identity",
        "gram": gram,
        "nodes": nodes,
        "goal": len(nodes) - 1,
        "replays": replays,
    }


ZERO = ["number", "0"]


@pytest.mark.parametrize(
    "saved",
    [
        bare([["vector", "a = 0\nThen b"], ZERO]),
        bare([["vector", "a"], ["scalar", "a"], ZERO]),
        bare([["vector", "a"], ["call", "cos", [0]], ZERO]),
        bare([["call", "__import__('os')", []], ZERO]),
        bare([["number", "2**3"], ZERO]),
        bare([["apply", "add", [0, 0]], ZERO]),
        bare([ZERO, ["apply", "dual", [0]]]),
        bare([ZERO, ["apply", "inverse", [0]], ["apply", "mul", [0, 1]]]),
        bare([ZERO], [["1", "2"], ["3", "1"]]),
        bare([ZERO]) | {"replays": []},
        bare([ZERO]) | {"goal": -1},
    ],
)
def test_an_ill_formed_certificate_is_rejected(saved):
    assert accepts(bare([ZERO]))
    with pytest.raises(Rejected) as caught:
        replay(saved)
    assert not isinstance(caught.value, GaveUp)


@pytest.mark.parametrize(
    "start",
    [
        [["number", "3"]],
        [["scalar", "s"], ["number", "9" * 4000], ["apply", "add", [0, 1]]],
        [["multivector", "A"], ["multivector", "B"], ["apply", "add", [0, 1]]],
    ],
)
def test_repeated_squaring_runs_into_the_budget(start, monkeypatch):
    monkeypatch.setattr("theorems.checker.identity.certificate._BUDGETS", [1_000_000])
    nodes = start + [["apply", "mul", [place, place]] for place in range(len(start) - 1, 200)]
    certificate = decode(bare(nodes, [["1"]]))
    with pytest.raises(TooLarge):
        verify(certificate)
    assert sum(map(len, certificate.lines())) < 100_000
