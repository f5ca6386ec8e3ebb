"""The stated laws against exact coordinates, and the fast normal form against those laws run alone."""

from dataclasses import replace
from math import inf, prod
from random import Random

import pytest

from bench.expressions import Coordinates
from ga import Algebra, Multivector, cross, is_zero, rewrite, rule
from ga.symbolic import laws, normal
from ga.symbolic.decide import _Question, decide
from ga.symbolic.equations import Equation
from ga.symbolic.forms import Ring
from ga.symbolic.invariants import DOT, SCALAR
from ga.symbolic.meter import Meter
from ga.symbolic.ops import Inventory
from ga.symbolic.readback import form_term
from rewriting import walk

EQUATIONS = [(n, law) for n in (2, 3) for law in laws.laws(n) if isinstance(law, Equation)]


def compact_ring(vectors, scalars=0):
    algebra = vectors[0].algebra
    invariants = normal.invariants(algebra, len(vectors), scalars, complete=True)
    return Ring(algebra, invariants, [vector.term for vector in vectors], Meter(inf), compact=True)


@pytest.mark.parametrize(("n", "law"), EQUATIONS, ids=lambda each: getattr(each, "name", each))
def test_each_law_holds_on_exact_coordinates(n, law):
    coordinates = Coordinates(n)
    point = coordinates.draw(Random(n), (law.left - law.right).symbols)
    assert coordinates.evaluate(law.left, point) == coordinates.evaluate(law.right, point)
    assert law.counterexample() is None
    assert replace(law, right=law.right + 1).counterexample()


def test_every_law_that_an_explanation_can_name_is_stated():
    named = {text for name, text in vars(laws).items() if name.isupper() and isinstance(text, str)}
    assert named - {law.name for _, law in EQUATIONS} == {laws.ROOT_SQUARED, laws.RADIUS_SQUARED}


def test_the_laws_of_a_root_and_a_radius_hold_of_them_alone():
    space = Algebra(3)
    length, other = space.scalars("length other")
    v, w = space.vector("v", square=length * length), space.vector("w")
    root, radius = laws.root_squared(length, v | v), laws.radius_squared(v, length * length)
    assert root.counterexample() is None and radius.counterexample() is None
    assert laws.root_squared(other, v | v).counterexample()
    assert laws.radius_squared(w, length * length).counterexample()
    assert rewrite(length * other * length + other * other, root).result == (v | v) * other + other * other
    assert rewrite((v | v) + (w | w), radius).result == length * length + (w | w)


def test_the_normal_form_takes_its_identities_from_the_laws(monkeypatch):
    a, b = Algebra(2).vectors("a b")
    lagrange = (a ^ b).dual() ** 2 + (a | b) ** 2 - (a | a) * (b | b)

    def vanishes():
        normal._identities.cache_clear()
        ring = compact_ring([a, b])
        u, v = ring.vector(0), ring.vector(1)
        squares = [ring.multiple(x, x) for x in (ring.bracket(u, v), ring.inner(u, v))]
        form = ring.add(*squares, -ring.multiple(ring.inner(u, u), ring.inner(v, v)))
        assert Multivector(a.algebra, form_term(form)).equals(lagrange)
        return normal.Normalizer(ring).vanishes(form)

    true = laws.gram(2)
    with monkeypatch.context() as patch:
        patch.setattr(laws, "gram", lambda n: rule(true.name, true.left, 2 * true.right, check=False))
        assert not vanishes()
    assert vanishes()


@pytest.mark.parametrize(("dimension", "count"), [(2, 2), (2, 4), (3, 3), (3, 4)])
def test_straightening_keeps_values_and_is_canonical(dimension, count):
    vectors = Algebra(dimension).vectors(list("abcd"[:count]))
    ring, chance, coordinates = compact_ring(vectors), Random(count), Coordinates(dimension)
    invariants, point = ring.invariants, coordinates.draw(chance, vectors)
    values = [coordinates.evaluate(Multivector(ring.algebra, term), point)[()] for term in ring.scalars]
    values += [3 for kind, _ in invariants.atoms if kind == SCALAR]
    straighten, variables = invariants.straighten, invariants.variables
    for _ in range(20):
        x, y, z = (chance.choice(variables) * chance.choice(variables) + 1 for _ in range(3))
        assert straighten(x * y * z)(*values) == (x * y * z)(*values)
        assert invariants.tidy(x * y - z)(*values) == (x * y - z)(*values)
        assert straighten(x * straighten(y * z)) == straighten(straighten(x * y) * z)
    if count > dimension:
        dependence = normal._read(laws.dependence(dimension), dimension + 1, 1)
        for chosen in dependence.choices(count):
            assert not straighten(invariants.instance(dependence, chosen))


class Twins:
    """Random expressions, each built both as a multivector and by the fast arithmetic of forms.

    `root` has a known square, and so has the last vector if the vectors are independent. Among dependent
    ones, the rule for a radius could take away a term that another rule waits for.
    """

    def __init__(self, n, count, seed):
        self.random, self.n = Random(seed), n
        self.vectors = Algebra(n).vectors(list("abcd"[:count]))
        a, b, radius = self.vectors[0], self.vectors[1], self.vectors[-1]
        self.algebra = a.algebra
        self.ring = ring = compact_ring(self.vectors, 1)
        self.normalizer = normal.Normalizer(ring)
        root, square = self.algebra.scalar("root"), ring.inner(ring.vector(0), ring.vector(1))
        self.root = root, self.normalizer.root(root.term, square)
        self.rules = laws.laws(n) + laws.root_squared(root, a | b)
        if count == n:
            self.normalizer.radius(count - 1, ring.inner(ring.vector(0), ring.vector(0)))
            self.rules += laws.radius_squared(radius, a | a)

    def vector(self, depth):
        ring, kind = self.ring, self.random.choice(["sum", "turn", "turn", "multiple"])
        if depth == 0:
            k = self.random.randrange(len(self.vectors))
            return self.vectors[k], ring.vector(k)
        (u, x), (v, y) = self.vector(depth - 1), self.vector(self.random.randrange(depth))
        if kind == "sum":
            return u + 2 * v, ring.add(x, ring.scale(y, 2))
        if kind == "multiple":
            return self.root[0] * u, ring.multiple(self.root[1], x)
        return (u | self.algebra.I, ring.turn(x)) if self.n == 2 else (cross(u, v), ring.cross(x, y))

    def scalar(self):
        depths = [2, 2] if self.n == 2 else [2, 1, 0]
        vectors, forms = zip(*map(self.vector, depths), strict=True)
        if self.random.random() < 0.5:
            return vectors[0] | vectors[1], self.ring.inner(*forms[:2])
        return self.bracket(vectors), self.ring.bracket(*forms)

    def ends(self):
        """A product whose square leads the longest identity, which random terms seldom reach."""
        ring, vectors, last = self.ring, self.vectors, len(self.vectors) - 1
        forms = [ring.inner(ring.vector(k), ring.vector(k + 1)) for k in (0, last - 1)]
        return (vectors[0] | vectors[1]) * (vectors[-2] | vectors[-1]), ring.multiple(*forms)

    def bracket(self, vectors):
        if self.n == 2:
            return (vectors[1] ^ vectors[0]) | self.algebra.I
        return vectors[0] | (vectors[1] | vectors[2].dual())

    def written(self, form):
        """The form in the papers' notation."""
        total = self.algebra(0)
        for powers, number in form.plain[0].terms() if form else []:
            atoms = zip(self.ring.invariants.atoms, powers, strict=True)
            total += prod((self.atom(*atom) ** int(k) for atom, k in atoms if k), start=self.algebra(number))
        return total

    def atom(self, kind, indices):
        chosen = [self.vectors[k] for k in indices]
        if kind == SCALAR:
            return self.root[0]
        return chosen[0] | chosen[1] if kind == DOT else self.bracket(chosen)


@pytest.mark.parametrize("n", [2, 3])
def test_the_fast_expansion_is_what_the_laws_alone_give(n):
    for seed in range(25):
        twins = Twins(n, 4, seed)
        expression, form = twins.scalar()
        assert rewrite(expression - twins.written(form), laws.expansion_laws(n)).result == 0, seed


@pytest.mark.parametrize(("n", "count", "seeds"), [(2, 2, 20), (2, 3, 40), (3, 3, 40), (3, 4, 15)])
def test_the_fast_normal_form_agrees_with_the_laws_alone(n, count, seeds):
    used = set()
    for seed in range(seeds):
        twins = Twins(n, count, seed)
        (x, first), (y, second) = (twins.scalar(), twins.scalar()) if seed else [twins.ends()] * 2
        fast = twins.written(twins.normalizer.normal(twins.ring.multiple(first, second)))
        derivation = rewrite(x * y - fast, twins.rules)
        used.update(derivation.rules)
        # As rules, the laws are complete only for terms with no bracket left, so an odd one gets a partner.
        rest = derivation.result
        if any(term.op in ("dual", "pseudoscalar") for term in walk(rest.term)):
            rest = rewrite(rest * twins.bracket(twins.vectors), twins.rules).result
        assert rest == 0, seed
        assert rewrite(x * y - fast - (twins.vectors[0] | twins.vectors[1]), twins.rules).result != 0
    special = {laws.RADIUS_SQUARED} if count == n else {laws.CRAMER, laws.DEPENDENCE}
    assert used >= {laws.GRAM, laws.ROOT_SQUARED, *special}


def cramer(vectors):
    others = [vectors[:k] + vectors[k + 1 :] for k in range(len(vectors))]
    wedges = [group[0] ^ group[1] if len(group) == 2 else group[0] ^ group[1] ^ group[2] for group in others]
    return [(-1) ** k * (vectors[k] | vectors[0]) * wedge for k, wedge in enumerate(wedges)]


METRICS = [
    Algebra(2),
    Algebra(3),
    Algebra(1, 1),
    Algebra(0, 3),
    Algebra(2, 1),
    Algebra(gram=[[2, 1], [1, 3]]),
]


@pytest.mark.parametrize("algebra", METRICS, ids=repr)
def test_is_zero_applies_the_bracket_identities_in_any_metric(algebra):
    *vectors, z = algebra.vectors([*"abcd"[: algebra.dimension + 1], "z"])
    first, *others = cramer(vectors)
    for factor in (lambda x: x, lambda x: x.dual() * (z | z), lambda x: x | z, lambda x: x.dual() * z):
        decision = is_zero(factor(first + sum(others)))
        assert decision.method == "rewriting"
        assert any(law in decision.steps[-1].reason for law in (laws.CRAMER, laws.GRAM, laws.DEPENDENCE))
        assert decide(algebra, factor(first - sum(others)).term, ["rewriting"]).verdict == "nonzero"
        assert not normal_form_vanishes(factor(first - sum(others)))


def normal_form_vanishes(x):
    """The attempt by identities alone, with no sample to shield it from a false claim."""
    return _Question(x.algebra, x.term, Inventory([x.term])).by_identities() is not None


def test_a_null_vector_is_not_taken_for_zero():
    plane = Algebra(1, 1)
    a, b = plane.vectors("a b")
    null = (a | b) * (a + a * plane.I)
    assert is_zero(null * null) and not normal_form_vanishes(null)


def test_assumptions_take_part_in_the_normal_form():
    plane = Algebra(2)
    u, a, b = plane.vector("u", unit=True), *plane.vectors("a b")
    along, across = (a | u) * (b | u), (a ^ u).dual() * (b ^ u).dual()
    assert is_zero(a - (a | u) * u - (u ^ a).dual() * (u * plane.I)).method == "rewriting"
    assert is_zero(along + across - (a | b)).method == "rewriting"
    assert not normal_form_vanishes(along - across - (a | b))
