import random
from itertools import combinations

import numpy as np
import pytest

from ga.brackets import BracketError, boundary, bracket, meet, projective_points
from theorems import prove
from theorems.catalogue import entries
from theorems.checker import replay
from theorems.errors import InputError
from theorems.projective import (
    coincide,
    collinear,
    concurrent,
    coplanar,
    distinct,
    harmonic,
    lies_on,
    on_conic,
    point_on,
    point_on_conic,
)

THEOREMS = {entry.name: entry for entry in entries("projective")}
A, B, C, D, E, F, G, O = projective_points("A B C D E F G O")


def lines(triples, rank=3):
    return [collinear(*projective_points(list(triple), rank)) for triple in triples.split()]


def proved(goal, given=(), **options):
    result = prove(goal, given, **options)
    assert result.verdict == "proved", result
    assert replay(result.proof.certificate())
    return result


def refuted(goal, given=()):
    result = prove(goal, given)
    assert result.verdict == "refuted", result
    return result


@pytest.mark.parametrize("name", THEOREMS)
def test_catalogue_is_proved_briefly_and_needs_every_hypothesis(name):
    goal, given = THEOREMS[name]()
    assert len(proved(goal, given).steps) <= 15
    for i in range(len(given)):
        refuted(goal, given[:i] + given[i + 1 :])


@pytest.mark.parametrize("method", ["products", "rewriting", "frame"])
@pytest.mark.parametrize("name", ["pappus", "pascal", "desargues_axis_in_space", "complete_quadrangle"])
def test_each_method_reports_itself(name, method):
    assert proved(*THEOREMS[name](), method=method).method == method


def test_brianchon_by_binomials_in_lines():
    assert "concurrent" in proved(*THEOREMS["brianchon"](), method="products").conditions[0]


def test_a_hexagon_with_coincident_sides_is_no_counterexample():
    sides = THEOREMS["brianchon"]()[1]
    proved(collinear(C, F, O), [*sides, collinear(A, D, O), collinear(B, E, O)])
    refuted(collinear(C, F, O), [*sides, collinear(A, D, O), collinear(B, G, O)])


def test_a_goal_that_two_named_points_coincide():
    first, second = "ABC ABD APQ ARS BPS BQR CPR DQS", " ABE ATU AVW BTW BUV CTV EUW"
    proved(coincide(D, E), lines(first + second))
    refuted(coincide(D, E), lines(first + second.replace("CTV", "")))


def test_every_bracket_of_a_binomial_proof_is_a_condition_that_the_example_meets():
    result = proved(*THEOREMS["pappus"](), method="products")
    used = {part[:3] for step in result.proof.steps for part in step.text.split("[")[1:]}
    assert len(used) > 10
    for triple in used:
        assert f"[{triple}]" in result.conditions[0]
        assert abs(np.linalg.det([(*result.example[name], 1) for name in triple])) > 1e-9


def test_a_counterexample_meets_the_hypotheses_and_breaks_the_goal():
    triples = "ABC AEP BDP AFQ CDQ BFR CER"
    at = refuted(*lines("PQR"), lines(triples)).counterexample.points
    areas = [abs(np.linalg.det([(*at[name], 1) for name in t])) for t in [*triples.split(), "PQR"]]
    assert max(areas[:-1]) < 1e-9 < areas[-1]


def test_constructed_points_need_no_hypotheses():
    def axis(c, f):
        return collinear((A ^ E) & (B ^ D), (A ^ f) & (c ^ D), (B ^ f) & (c ^ E))

    proved(axis(point_on("C", A ^ B), point_on("F", D ^ E)))
    refuted(axis(point_on("C", A ^ B), F))


def test_desargues_in_space_from_the_centre():
    O, A, B, C = projective_points("O A B C", rank=4)
    D, E, F = (point_on(name, O ^ vertex) for name, vertex in zip("DEF", (A, B, C), strict=True))
    P, Q, R = point_on("P", A ^ B, D ^ E), point_on("Q", B ^ C, E ^ F), point_on("R", A ^ C, D ^ F)
    assert len(proved(collinear(P, Q, R)).steps) <= 15
    refuted(coplanar(P, Q, A, O))


def test_concurrence_as_a_hypothesis():
    axis = collinear((A ^ B) & (D ^ E), (B ^ C) & (E ^ F), (C ^ A) & (F ^ D))
    center = concurrent(A ^ D, B ^ E, C ^ F)
    assert proved(axis, [center]).conditions == []
    assert proved(center, [axis]).conditions == ["none of these triples is collinear: [ABC], [DEF]"]
    proved(axis, [center], method="products")
    refuted(axis, [concurrent(A ^ D, B ^ F, C ^ E)])


def test_conics():
    F, G = (point_on_conic(name, A, B, C, D, E) for name in "FG")
    proved(on_conic(B, C, D, E, F, G))
    refuted(on_conic(B, C, D, O, F, G))
    H = point_on_conic("H", A, B, C, D, E, line=A ^ O)
    proved(collinear((A ^ B) & (D ^ E), (B ^ C) & (E ^ H), (C ^ D) & (O ^ A)))
    refuted(collinear((A ^ B) & (D ^ E), (B ^ C) & (E ^ F), (C ^ D) & (O ^ A)))


def test_projection_keeps_harmonic_ranges():
    images = [(O ^ point) & (E ^ F) for point in (A, B, C, D)]
    proved(harmonic(*images), [harmonic(A, B, C, D)])
    refuted(harmonic(images[0], images[2], images[1], images[3]), [harmonic(A, B, C, D)])


def test_moebius_tetrahedra():
    *given, goal = (
        coplanar(*projective_points(list(face), rank=4))
        for face in ["ABCH", "ABDG", "ACDF", "BCDE", "EFGD", "EFHC", "EGHB", "FGHA"]
    )
    proved(goal, given)
    refuted(goal, given[1:])


def test_hypotheses_with_no_construction_order():
    *given, goal = lines("OAD OBE OCF ABP DEP BCQ EFQ ACR DFR PQR")
    proved(goal, random.Random(0).sample(given, len(given)), method="products", seed=3)
    # Every point of this configuration is on three lines, and none of the nine follows from the rest.
    cyclic = lines("ABD BCE CDF DEG EFH FGI GHA HIB IAC")
    proved(concurrent(A ^ B, D ^ C, E ^ G), cyclic)
    refuted(collinear(A, B, C), cyclic)


def test_a_figure_that_needs_an_irrational_number():
    perles = lines("ABCD AEF AGH BEG BFI CEI CFH DGI DEH")
    result = proved(concurrent(A ^ B, E ^ F, G ^ projective_points("H")[0]), perles)
    assert len(result.proof.certificate().figure.modulus) == 3


def test_maclane_is_not_refuted_by_its_complex_figure():
    maclane = lines("ABD BCE CDF DEG EFH FGA GHB HAC")
    for seed in range(2):
        assert prove(collinear(A, B, C), maclane, seed=seed).verdict in ("proved", "unknown")


def test_nothing_follows_from_hypotheses_that_no_real_figure_meets():
    fano = [*lines("ABC ADE AFG BDF BEG CDG CEF"), ~collinear(A, B, D), distinct(A, B, C, D, E, F, G)]
    assert prove(collinear(A, B, O), fano).verdict in ("unknown", "degenerate")
    contradiction = prove(collinear(A, B, C), [collinear(A, B, C), ~collinear(A, B, C)])
    assert contradiction.verdict == "degenerate"
    vacuous = prove(collinear((A ^ B) & (A ^ C), D, E), [collinear(A, B, C)])
    assert vacuous.verdict == "degenerate"
    assert "(A ^ B) & (A ^ C)" in vacuous.message


def test_an_open_choice_is_partial():
    result = prove(collinear(A, B, C), [bracket(A, B, C) * bracket(D, E, F)])
    assert result.verdict == "partial"
    assert result.counterexample


def test_bare_expressions():
    binomial = bracket(A, B, D) * bracket(C, E, F) - bracket(A, B, C) * bracket(D, E, F)
    assert proved(meet(A ^ B, C ^ D, E ^ F) - binomial).method == "rewriting"
    refuted(meet(A ^ B, C ^ D, E ^ F) + binomial)
    proved(0 * binomial)
    refuted(binomial**0)
    areas = bracket(A, B, C) - bracket(O, B, C) - bracket(A, O, C) - bracket(A, B, O)
    assert len(refuted(areas).counterexample.points["A"]) == 3
    assert proved(areas * boundary(A)).conditions == ["the named points are finite, of weight 1"]


def test_parallelogram_by_ideal_membership():
    sides = [(B - A) ^ (D - C), (C - A) ^ (D - B)]
    assert proved(A + D - B - C, sides).conditions == ["A, B, C are not collinear"]
    refuted(A + D - B - C, sides[:1])


def test_parallel_pappus_by_ideal_membership():
    given = [boundary(A ^ B ^ C), boundary(D ^ E ^ F), (E - A) ^ (D - B), (F - B) ^ (E - C)]
    assert len(proved((F - A) ^ (D - C), given).steps) == 1
    refuted((F - A) ^ (D - C), given[:3])


def test_random_constructions_are_decided_as_floats_suggest():
    rng = random.Random(2)
    verdicts = []
    for _ in range(6):
        built = {point: np.array([rng.gauss(0, 1) for _ in range(3)]) for point in (A, B, C, D)}
        while len(built) < 10:
            p, q, r, s = rng.sample(list(built), 4)
            at = np.cross(np.cross(built[p], built[q]), np.cross(built[r], built[s]))
            if all(np.linalg.norm(np.cross(at, other)) > 1e-7 for other in built.values()):
                built[point_on(f"P{len(built)}", (p ^ q) & (r ^ s))] = at / np.linalg.norm(at)
        by_area = sorted(combinations(built, 3), key=lambda t: abs(np.linalg.det([built[p] for p in t])))
        for triple in (rng.choice(by_area[:14]), rng.choice(by_area)):
            flat = abs(np.linalg.det([built[p] for p in triple])) < 1e-12
            verdicts.append(prove(collinear(*triple)).verdict)
            assert verdicts[-1] == ("proved" if flat else "refuted")
    assert set(verdicts) == {"proved", "refuted"}


def test_same_seed_same_proof_and_a_timeout_is_reported():
    assert str(proved(*THEOREMS["desargues"](), seed=5)) == str(proved(*THEOREMS["desargues"](), seed=5))
    assert "out of time" in prove(*THEOREMS["desargues"](), timeout=1e-9).message


@pytest.mark.parametrize(
    ("build", "error", "cause"),
    [
        (lambda: collinear(A, B), BracketError, "at least 3"),
        (lambda: collinear(A, B, C ^ D), BracketError, "takes points"),
        (lambda: coplanar(A, B, C, D), BracketError, "rank 4 or more"),
        (lambda: concurrent(A, B, C), BracketError, "takes lines"),
        (lambda: lies_on(A, A ^ B ^ C), BracketError, "step 3"),
        (lambda: ~collinear(A, B, C, D), BracketError, "cannot be negated"),
        (lambda: bool(coincide(A, B)), TypeError, "not a truth value"),
        (lambda: prove(distinct(A, B)), InputError, "must be an equation"),
        (lambda: prove(coincide(A, B), [True]), InputError, "neither"),
        (lambda: prove(coincide(A, B), method="sorcery"), InputError, "sorcery"),
        (lambda: prove(coincide(A, point_on("A", B ^ C))), InputError, "both named A"),
        (lambda: prove(coincide(A, B), lines("PQR", rank=4)), InputError, "rank"),
    ],
)
def test_bad_input_names_its_cause(build, error, cause):
    with pytest.raises(error, match=cause):
        build()
