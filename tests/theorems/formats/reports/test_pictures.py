import io
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import euclid_ring as ring
from euclid_ring.operators import FREE_OPS, OPERATORS
from ga import Algebra
from tests.theorems.formats.reports.subjects import (
    AWKWARD,
    A,
    B,
    C,
    box,
    collisions,
    off_line,
    places,
    result,
)
from theorems import InputError, Statement, prove
from theorems.core.figures.floats import run
from theorems.core.figures.program import Program
from theorems.core.figures.sampling import Sampler
from theorems.formats import read_problems
from theorems.formats.reports import svg
from theorems.formats.reports.labels import place_labels
from theorems.formats.reports.panels import MAX_POINTS, panels_of
from theorems.formats.reports.proportion import HEIGHT, WIDTH
from theorems.formats.reports.sections import asset

SVG = "{http://www.w3.org/2000/svg}"


def strokes(panel, kind, role):
    return [each for each in panel.strokes if (each.shape.kind, each.shape.role) == (kind, role)]


def texts(picture):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(picture.svg()).iter(f"{SVG}text")]


@pytest.mark.parametrize("name", ["on_loci", "trisected", "may_vanish", "lambert", "monge_point"])
def test_the_circuit_agrees_with_the_sampling_kernel(name):
    statement = result(name).statement
    figures = Sampler(Program(statement), 1).sample(8)
    table = figures.draws[figures.rows]
    draws = {term: table[:, k].T for k, term in enumerate(statement.terms) if term.op in FREE_OPS}
    values = run(figures.program, draws)
    for point in statement.points:
        assert pytest.approx(figures.value(point.term), rel=1e-6) == values[point.term][:, 0].T


def test_the_script_knows_every_operator():
    table = asset("circuit.js").partition("const OPERATORS")[2].partition("\n};")[0]
    assert set(re.findall(r"^  (\w+)[:(]", table, re.MULTILINE)) == set(OPERATORS)


def test_the_euler_line_is_drawn_true_roomy_and_with_its_goal_standing_out():
    [panel] = panels_of(result("euler_line"))
    a, b, c, o, g, h = (places(panel)[name] for name in "ABCOGH")
    assert (g, h) == pytest.approx(((a + b + c) / 3, a + b + c - 2 * o))
    assert min(abs(o - g), off_line(a, b, c) / 4, off_line(b, c, a) / 4, off_line(c, a, b) / 4) > 20
    [circle], [goal] = strokes(panel, "circle", "plain"), strokes(panel, "line", "goal")
    assert circle.circle == pytest.approx((o, abs(a - o)))
    assert sorted(goal.paths[0], key=abs) == pytest.approx(sorted([o, h], key=abs))
    others = [svg.style_of(each) for each in panel.strokes if each is not goal]
    assert all(style.width <= svg.style_of(goal).width / 2 and style.colour != svg.GOAL for style in others)


def test_a_refutation_draws_the_listed_counterexample_or_says_that_it_does_not():
    listed = {"A": (0, 0), "B": (4, 0), "C": (0, 3), "P": (4, 3), "Q": (1, 0)}
    cramped = listed | {"Q": (0.01, 0)}
    found = result("refuted")
    [panel], [clearer] = (
        panels_of(replace(found, counterexample=replace(found.counterexample, points=points)))
        for points in (listed, cramped)
    )
    at = places(panel)
    unit = (at["B"] - at["A"]) / 4
    assert at == pytest.approx(
        {name: at["A"] + unit * complex(x, -y) for name, (x, y) in listed.items()}, abs=1e-3
    )
    assert panel.caption.endswith("the counterexample") and len(panel.handles) == 5
    at = places(clearer)
    assert "clearer" in clearer.caption and abs(at["Q"] - at["A"]) > 30
    assert abs(np.cos(np.angle((at["P"] - at["Q"]) / (at["A"] - at["C"])))) > 1e-3


def test_partial_draws_both_cases():
    assert result("partial").verdict == "partial"
    holds, fails = panels_of(result("partial"))
    excess = [
        abs(at["B"] - at["X"]) + abs(at["X"] - at["C"]) - abs(at["B"] - at["C"])
        for at in map(places, (holds, fails))
    ]
    assert abs(excess[0]) < 1e-6 < 10 < excess[1]
    assert [text for text in texts(result("partial").figure()) if "claim" in text] == [
        holds.caption,
        fails.caption,
    ]


def test_a_users_own_construction_is_drawn_from_its_relations():
    [panel] = panels_of(result("own_construction"))
    at = places(panel)
    assert at["X"] == pytest.approx(at["B"] - 1j * (at["C"] - at["A"]))
    assert strokes(panel, "right", "plain") and len(strokes(panel, "tick", "goal")) == 2


def test_a_line_defined_by_its_own_direction_is_drawn():
    slant = ring.Line(A, (B - A) + (C - A).perp, ring.Phrase("the slant"), lambda X: slant.passes(X))
    P = ring.point_on(slant)
    [panel] = panels_of(prove(ring.collinear(A, P, ring.midpoint(A, P))))
    ends = [sorted(each.paths[0], key=abs) for each in strokes(panel, "line", "plain")]
    assert pytest.approx(sorted((places(panel)[name] for name in "AP"), key=abs)) in ends


def test_equal_angles_get_equal_arcs():
    arcs = [each.paths[0] for each in strokes(panels_of(result("on_loci"))[0], "arc", "goal")]
    first, second = (np.angle((arc[-2] - arc[0]) / (arc[1] - arc[0])) for arc in arcs)
    assert first == pytest.approx(second) and abs(first) > 0.3


def test_an_ellipse_is_traced_about_its_foci():
    [panel] = panels_of(result("ellipse_reflection"))
    at, [[rim]] = places(panel), [each.paths for each in strokes(panel, "curve", "plain")]
    string = abs(at["P"] - at["F"]) + abs(at["P"] - at["G"])
    assert abs(rim - at["F"]) + abs(rim - at["G"]) == pytest.approx(string)


def test_a_solid_figure_is_projected():
    [panel] = panels_of(result("commandino"))
    at = places(panel)
    assert at["G"] == pytest.approx(sum(at[name] for name in "ABCD") / 4) and panel.legible


def test_projective_figures_keep_their_incidences():
    [panel] = panels_of(result("pappus"))
    at = places(panel)
    for triple in ["ABC", "DEF", "AEP", "BDP", "AFQ", "CDQ", "BFR", "CER", "PQR"]:
        assert off_line(*(at[name] for name in triple)) < 1e-6
    assert off_line(at["A"], at["B"], at["D"]) > 10 and panel.legible
    [panel] = panels_of(result("pascal"))
    rim = np.concatenate(strokes(panel, "curve", "plain")[0].paths)
    assert all(abs(rim - place).min() < 6 for place in places(panel).values())


def test_a_figure_with_coordinates_keeps_them():
    M = ring.midpoint(A, B).named("M")
    hints = {A: (0, 0), B: (1, 4), C: (5, 1)}
    found = prove(Statement(ring.collinear(A, M, B), figure=[A, B, C], hints=hints))
    at = places(panels_of(found)[0])
    assert (at["B"] - at["A"]) / abs(at["B"] - at["A"]) == pytest.approx((1 - 4j) / abs(1 - 4j))
    assert (at["C"] - at["A"]) / (at["B"] - at["A"]) == pytest.approx((5 - 1j) / (1 - 4j))


def test_crowded_labels_do_not_collide():
    chance = np.random.default_rng(0)
    dots = np.r_[[240 + 200j] * 5, 240 + 200j + chance.normal(size=(20, 2)) @ [50, 50j], 2 + 2j]
    labels = place_labels(dots, [f"P{k}" for k in range(len(dots))], [], range(len(dots)))
    assert all(labels) and not collisions([box(label) for label in labels], dots)


def test_svg_and_png_are_saved_and_repeatable(tmp_path):
    picture = result("euler_line").figure(tmp_path / "euler.svg")
    picture.save(tmp_path / "euler.PNG")
    assert (tmp_path / "euler.svg").read_text() == result("euler_line").figure()._repr_svg_()
    assert sorted(texts(picture)) == sorted("ABCOGH")
    image = Image.open(tmp_path / "euler.PNG").convert("RGB")
    assert image.size == (2 * WIDTH, 2 * HEIGHT)
    at = places(panels_of(result("euler_line"))[0])
    on_goal = 2 * (0.3 * at["G"] + 0.7 * at["H"])
    assert "#{:02x}{:02x}{:02x}".format(*image.getpixel((int(on_goal.real), int(on_goal.imag)))) == svg.GOAL
    for path, cause in (("euler.pdf", "must end in .svg or .png"), ("no/euler.svg", "cannot be written")):
        with pytest.raises(InputError, match=cause):
            picture.save(tmp_path / path)


def test_names_stay_text_in_svg_and_png():
    picture = result("awkward_names").figure()
    assert sorted(texts(picture)) == sorted(AWKWARD)
    # The last name is not valid mathtext, so reading it as such would raise.
    assert Image.open(io.BytesIO(picture.png())).size == (2 * WIDTH, 2 * HEIGHT)
    odd = ring.midpoint(A, B).named("\x01" + "long" * 50)
    assert "\N{REPLACEMENT CHARACTER}longlonglonglo…" in texts(prove(ring.collinear(A, B, odd)).figure())


def chain(length):
    point = C
    for _ in range(length):
        point = ring.mirror(point, A)
    return prove(ring.collinear(A, C, point))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: prove(Algebra(3).vectors("a b")[0] * 0), "not about a figure"),
        (
            lambda: prove(ring.collinear(A, B, ring.circumcenter(A, B, ring.midpoint(A, B)))),
            "allow no figure",
        ),
        (lambda: chain(MAX_POINTS), f"at most {MAX_POINTS} points"),
    ],
)
def test_a_result_with_no_figure_says_why_and_still_shows_in_a_notebook(make, cause):
    found = make()
    with pytest.raises(InputError, match=cause):
        found.figure()
    assert "<svg" not in found._repr_html_() and f">{found.verdict}<" in found._repr_html_()


@pytest.mark.parametrize("size", [0, 10**-30, 10**30])
def test_figures_of_any_size_fill_the_view(size):
    P, Q = ring.point_at(size, 0).named("P"), ring.point_at(0, size).named("Q")
    [panel] = panels_of(prove(ring.collinear(P, Q, ring.midpoint(P, Q))))
    assert abs(places(panel)["P"] - places(panel)["Q"]) > 300 or not size
    assert all(panel.labels) and not collisions([box(label) for label in panel.labels], panel.dots)


@pytest.mark.corpus
@pytest.mark.parametrize(
    ("file", "stride"),
    [("alphageometry/jgex_ag_231.txt", 1), ("alphageometry/imo_ag_30.txt", 1), ("own/false_goals.txt", 5)],
)
def test_no_label_collides_on_the_problem_sets(corpora, file, stride):
    panels = [
        panel
        for problem in list(read_problems(corpora / file))[::stride]
        for panel in panels_of(prove(problem.statement(), method="frame", timeout=2))
    ]
    for panel in panels:
        assert all(panel.labels) and not collisions([box(label) for label in panel.labels], panel.dots)
        assert any(each.shape.role == "goal" and each.paths for each in panel.strokes)
    assert sum(panel.legible for panel in panels) >= 0.9 * len(panels) > 0
