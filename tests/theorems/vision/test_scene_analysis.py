import itertools
import random
from fractions import Fraction
from pathlib import Path

import pytest
from flint import fmpq

from ga.brackets import evaluate
from tests.theorems.vision import known, oracle
from tests.theorems.vision.known import DESARGUES, PAPPUS, incidence
from tests.theorems.vision.oracle import unordered
from theorems.vision import INFINITY, Flat, Scene, analyze, orthinf, read_scene
from theorems.vision.reasoning import identities
from theorems.vision.scenes.town import town

EXAMPLES = Path(__file__).parents[3] / "examples" / "scenes"


def restated(scene, constraints):
    return Scene(scene.points, scene.lines, scene.planes, constraints)


@pytest.mark.parametrize("seed", range(8))
def test_random_constructions_agree_with_the_jacobian(seed):
    figure = oracle.random_figure(seed, 22)
    truths = oracle.relations(figure)
    random.Random(seed).shuffle(truths)
    dof, analysis = oracle.jacobian_dof(figure, truths), analyze(oracle.scene_of(figure, truths))
    assert (analysis.status, analysis.exact, analysis.dof) == ("constructive", True, dof)
    assert sorted(analysis.order) == sorted(figure)
    assert sum(analysis.freedom.values()) == dof
    kept = [triple for triple in truths if triple not in analysis.redundant]
    assert oracle.jacobian_dof(figure, kept) == dof
    for spare in kept[:: len(kept) // 5]:
        assert oracle.jacobian_dof(figure, [triple for triple in kept if triple != spare]) > dof
    again = analyze(oracle.scene_of(figure, kept))
    assert (again.dof, again.redundant) == (dof, [])
    assert unordered(again.consequences) == unordered(analysis.redundant)


@pytest.mark.parametrize(
    ("make", "seed", "size"),
    [(oracle.grid_figure, seed, 16) for seed in range(15)] + [(oracle.random_figure, 164, 30)],
)
def test_consequences_hold_in_a_planted_special_figure(make, seed, size):
    figure, rng = make(seed, size), random.Random(seed)
    truths = oracle.relations(figure)
    rng.shuffle(truths)
    analysis = analyze(oracle.scene_of(figure, truths[: int(len(truths) * rng.uniform(0.4, 1))]))
    assert analysis.status == "constructive"
    assert all(oracle.holds(figure, triple) for triple in analysis.consequences)


@pytest.mark.parametrize(
    ("scene", "dof", "redundant"),
    [
        (incidence(PAPPUS + " XYZ"), 13, 1),
        (incidence(DESARGUES + " XYZ"), 15, 2),
        (incidence("", known.HEXAHEDRON), 18, 0),
        (incidence("", "ABCd ABcD AbCD aBCD abcD abCd aBcd Abcd"), 17, 1),  # Möbius's tetrahedra
        (known.transversals(), 20, 0),
        (known.right_angled_quadrilateral(), 8, 0),
        (Scene(list("ABCDEFGH"), constraints=[("box", *"ABCDEFGH"), ("rectangle", *"ABGH")]), 9, 1),
        (Scene(list("ABCDEF"), constraints=[("parallelogram", *p) for p in ("ABCD", "ABEF", "DCEF")]), 12, 1),
        (Scene(list("ABCDEF"), constraints=[("rectangle", *"ABCD"), ("rectangle", *"BEFC")]), 10, 0),
        (Scene(list("ABCD"), constraints=[("collinear", *"ABCD"), ("coplanar", *"ABCD")]), 8, 1),
        (Scene(), 0, 0),
    ],
)
def test_known_scenes(scene, dof, redundant):
    analysis = analyze(scene)
    assert (analysis.status, analysis.exact) == ("constructive", True)
    assert (analysis.dof, len(analysis.redundant)) == (dof, redundant)


@pytest.mark.parametrize(
    ("scene", "theorem"),
    [
        (incidence(PAPPUS + " XY"), ("on", "Z", "XY")),
        (incidence(DESARGUES + " XY", "OABC"), ("on", "Z", "XY")),
        (restated(known.altitudes(), known.altitudes().constraints[:-1]), ("perpendicular", "AB", "CH")),
    ],
)
def test_hidden_theorems_and_their_false_twins(scene, theorem):
    assert theorem in analyze(scene).consequences
    twin = analyze(restated(scene, [c for c in scene.constraints if c[:2] not in (("on", "B"), ("on", "C"))]))
    assert theorem not in twin.consequences + twin.unconfirmed + twin.conditional


def test_a_sample_is_never_taken_for_a_proof(monkeypatch):
    scene = incidence(PAPPUS + " XY")
    monkeypatch.setattr(identities, "MAX_CUT", 0)
    analysis = analyze(scene)
    assert (analysis.consequences, analysis.unconfirmed) == ([], [("on", "Z", "XY")])


def test_expansion_rejects_what_a_lying_sample_accepts():
    construction = analyze(incidence(PAPPUS + " XY"))._construction
    scene, prover = construction.layout.scene, identities.IdentityProver()
    everything = set(construction.built.values())
    for point, line in [("Z", "XY"), ("A", "XY"), ("Z", "ABC"), ("c", "AXb")]:
        a, b = (construction.built[scene.numbers[name]] for name in (point, line))
        assert prover._expand(identities._claim("on", a, b, everything)) == (point + line == "ZXY")


def test_what_holds_in_one_family_only_is_no_consequence():
    analysis = analyze(known.two_by_two())
    assert (analysis.dof, analysis.consequences, len(analysis.conditional)) == (12, [], 1)


@pytest.mark.parametrize(
    ("scene", "status", "size"),
    [
        (
            Scene(
                lines="a b c",
                constraints=[("parallel", *"ab"), ("parallel", *"bc"), ("perpendicular", *"ac")],
            ),
            "contradiction",
            3,
        ),
        (
            Scene(
                lines="a b c d",
                constraints=[("perpendicular", *p) for p in itertools.combinations("abcd", 2)],
            ),
            "contradiction",
            6,
        ),
        (Scene(lines="a", constraints=[("perpendicular", "a", "a")]), "contradiction", 1),
        (incidence("AB AB_ BC"), "collapse", 4),
        (incidence("", "AB AC", ("parallel", "AB", "AC")), "collapse", 3),
        (Scene(list("ABCD"), constraints=[("rectangle", *"ABCD"), ("rectangle", *"ABDC")]), "collapse", 2),
        (read_scene(EXAMPLES / "collapse.json"), "collapse", 8),
    ],
)
def test_blame_is_minimal(scene, status, size):
    analysis = analyze(scene)
    assert (analysis.status, analysis.exact, analysis.dof, len(analysis.blame)) == (status, True, None, size)
    assert analyze(restated(scene, analysis.blame)).status == status
    for spared in analysis.blame:
        assert analyze(restated(scene, [c for c in analysis.blame if c != spared])).status == "constructive"


def test_a_collapse_beyond_the_laws_is_reported_as_sampled():
    # The diagonals of a parallelogram are never parallel.
    constraints = [("parallel", "AB", "CD"), ("parallel", "BC", "AD"), ("parallel", "AC", "BD")]
    analysis = analyze(incidence("AB CD BC AD AC BD DE", "", *constraints))
    assert (analysis.status, analysis.exact, len(analysis.blame)) == ("collapse", False, 15)


def test_a_scene_without_an_order_says_so():
    analysis = analyze(known.cyclic_configuration(10))
    assert (analysis.status, analysis.exact, analysis.dof, analysis.order) == ("no_order", False, 13, [])
    assert ("on", "ABD", "ABCDEFGHIJ") in analysis.consequences


def test_town():
    scene, dof = town(200, seed=1)
    analysis = analyze(scene)
    assert (len(analysis.order), analysis.dof, analysis.exact, analysis.unconfirmed) == (200, dof, True, [])
    wall = next(name for name in scene.planes if "wall" in name)
    scene.add("parallel", wall, "ground")
    assert unordered(analyze(scene).blame) == unordered(
        (r, wall, "ground") for r in ("parallel", "perpendicular")
    )


@pytest.mark.parametrize("seed", range(4))
def test_printed_formulas_build_the_scene(seed):
    figure, rng = oracle.random_figure(seed, 18), random.Random(seed)
    scene = oracle.scene_of(figure, oracle.relations(figure))
    values = {"orthinf": orthinf, "INFINITY": INFINITY}
    for k in range(200):
        values[f"u{k}"] = Flat.point(*(rng.randrange(999) for _ in range(3)))
        values[f"U{k}"] = Flat.plane(*(rng.randrange(1, 999) for _ in range(4)))
    for step in analyze(scene).steps:
        formula = step.formula
        for k, name in enumerate(sorted(step.uses, key=len, reverse=True)):
            formula, values[f"_{k}_"] = formula.replace(name, f"_{k}_"), values[name]
        values[step.name] = eval(formula, {}, values)
    cutters = [[Flat.plane(*(rng.randrange(999) for _ in range(4))) for _ in range(2)] for _ in range(3)]

    def points_of(flat):
        for planes in cutters[: flat.grade]:
            spot = flat
            for plane in planes[: flat.grade - 1]:
                spot &= plane
            yield [fmpq(c.numerator, c.denominator) for c in spot.position]

    assert set(oracle.relations({x: list(points_of(values[x])) for x in figure})) == set(scene.constraints)


def test_bracket_expressions_build_the_scene():
    analysis, rng = analyze(Scene(list("ABCD"), constraints=[("rectangle", *"ABCD")])), random.Random(0)
    at = {"o": (0, 0, 0, 1), "i": (1, 0, 0, 0), "j": (0, 1, 0, 0), "k": (0, 0, 1, 0)}
    at |= {f"u{k}": (*(rng.randrange(999) for _ in range(3)), 1) for k in range(50)}
    A, B, C, D = (
        [Fraction(c, p[3]) for c in p[:3]] for p in (evaluate(analysis.expression(x), at) for x in "ABCD")
    )
    assert len({tuple(p) for p in (A, B, C, D)}) == 4
    assert oracle.sub(B, A) == oracle.sub(C, D)
    assert oracle.dot(oracle.sub(B, A), oracle.sub(D, A)) == 0


@pytest.mark.corpus
@pytest.mark.parametrize("seed", range(10))
def test_arcades(corpora, seed):
    scene = read_scene(corpora / "own" / "arcades.json")
    constraints = random.Random(seed).sample(scene.constraints, len(scene.constraints))
    analysis = analyze(restated(scene, constraints))
    assert (analysis.dof, analysis.exact, analysis.unconfirmed) == (30, True, [])
    assert ("perpendicular", "l1", "l5") in analysis.consequences
    lean = analyze(restated(scene, [c for c in constraints if c not in analysis.redundant]))
    assert (lean.dof, lean.redundant) == (30, [])
    assert unordered(lean.consequences) == unordered(analysis.consequences + analysis.redundant)
