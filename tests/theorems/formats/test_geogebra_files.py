"""GeoGebra files: each command against plain complex arithmetic, tests with false twins, and bad archives."""

import cmath
import io
import math
import re
import zipfile
from collections import Counter
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import pytest

from tests.theorems.formats.reading import drawn, refusal, statements, verdict
from theorems import prove
from theorems.errors import InputError
from theorems.formats import read_problems

A, B, C = 1 + 1j, 6 + 2j, 2.5 + 5j
a, b, c = abs(B - C), abs(C - A), abs(A - B)
FOOT = A + (B - A) * ((C - A) / (B - A)).real
SIXTH = cmath.exp(1j * math.pi / 3)


def mean(x, y, z):
    return (x * A + y * B + z * C) / (x + y + z)


def element(kind, label, inside=""):
    return f'<element type="{kind}" label="{label}">{inside}</element>\n'


def point(label, at=None):
    return element(
        "point", label, "" if at is None else f'<coords x="{2 * at.real}" y="{2 * at.imag}" z="2"/>'
    )


def line(label, P, Q):
    u = Q - P
    return element(
        "line", label, f'<coords x="{-u.imag}" y="{u.real}" z="{u.imag * P.real - u.real * P.imag}"/>'
    )


def command(name, inputs, *outputs):
    """Inputs are separated by semicolons, and each output is its element."""
    labels = [re.search('label="(.*?)"', output)[1] for output in outputs]
    given, made = (
        " ".join(f"a{k}={quoteattr(word.strip())}" for k, word in enumerate(words))
        for words in (inputs.split(";"), labels)
    )
    return f'<command name="{name}"><input {given}/><output {made}/></command>\n' + "".join(outputs)


def expression(formula, output):
    label = re.search('label="(.*?)"', output)[1]
    return f'<expression label="{label}" exp={quoteattr(formula)}/>\n{output}'


def construction(steps, *goals):
    proofs = [command("Prove", goal, element("boolean", f"g{k}")) for k, goal in enumerate(goals)]
    free = expression("(1, 1)", point("A", A)) + point("B", B) + point("C", C)
    body = f"<construction>\n{free}{steps}{''.join(proofs)}</construction>"
    return f'<?xml version="1.0" encoding="utf-8"?>\n<geogebra format="5.0">{body}</geogebra>\n'


def zipped(content, name="geogebra.xml"):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


MIDLINE = construction(command("Midpoint", "A; C", point("M")), "Line[M, Midpoint[B, C]] ∥ Line[A, B]")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("Midpoint[Segment[A, B]]", (A + B) / 2),
        ("(A + 2B) / 3", (A + 2 * B) / 3),
        ("A + B", A + B),
        ("(x(A), y(C)²)", 1 + 25j),
        ("Intersect[OrthogonalLine[C, Segment[A, B]], Ray[A, B]]", FOOT),
        ("Intersect(Line(C, Line(A, B)), Line(A, Vector(B, C)))", A + C - B),
        ("Intersect[PerpendicularBisector[A, B], Line[A, B]]", (A + B) / 2),
        ("Intersect[AngularBisector[B, A, C], Line[B, C]]", mean(0, b, c)),
        ("Intersect[Circle[A, B], Line[A, B], 2]", 2 * A - B),
        ("Intersect[Line[A, B], xAxis]", -4),
        ("ClosestPoint[Line[A, B], C]", FOOT),
        ("ClosestPoint[Circle[A, Segment[B, C]], B]", A + (B - A) * a / c),
        ("Midpoint[C, ClosestPoint[Segment[A, B], 3B - 2A]]", (B + C) / 2),
        ("Point[Segment[A, B], 0.25]", (3 * A + B) / 4),
        ("Point[A, UnitOrthogonalVector[Line[A, B]]]", A + 1j * (B - A) / c),
        ("Center[Incircle[A, B, C]]", mean(a, b, c)),
        ("Center[Semicircle[A, B]]", (A + B) / 2),
        ("Mirror[C, A]", 2 * A - C),
        ("Mirror[C, Line[A, B]]", 2 * FOOT - C),
        ("Mirror[C, Circle[A, 2]]", A + (C - A) * 4 / b**2),
        ("Polar[Polar[C, Circle[A, B]], Circle[A, 2]]", A + (C - A) * 4 / c**2),
        ("Rotate[B, 60°, A]", A + (B - A) * SIXTH),
        ("Rotate[B, -pi / 3]", B / SIXTH),
        ("Rotate[B, Angle[B, A, C], A]", A + (C - A) * c / b),
        ("Midpoint[Translate[Segment[A, B], Vector[A, C]]]", C + (B - A) / 2),
        ("Center[Dilate[Circle[B, C], -2, A]]", A - 2 * (B - A)),
        ("Vertex[Polygon[A, B, 6], 3]", B + (B - A) * SIXTH),
        ("Centroid[Polygon[A, B, B + C - A, C]]", (B + C) / 2),
        ("Barycenter[{A, B, C}, {1, 2, 4}]", mean(1, 2, 4)),
        ("Trilinear[A, B, C, 1, 2, 3]", mean(a, 2 * b, 3 * c)),
        ("TriangleCenter[A, B, C, 6]", mean(a**2, b**2, c**2)),
        ("TriangleCenter[A, B, C, 7]", mean(1 / (b + c - a), 1 / (c + a - b), 1 / (a + b - c))),
        ("TriangleCenter[A, B, C, 8]", A + B + C - 2 * mean(a, b, c)),
        ("TriangleCenter[A, B, C, 10]", (A + B + C - mean(a, b, c)) / 2),
        ("(Perimeter[Polygon[A, B, C]], Area[A, C, B])", a + b + c + 1j * c * abs(C - FOOT) / 2),
        ("(Distance[C, Line[A, B]], Slope[Line[A, B]])", abs(C - FOOT) + 0.2j),
        ("(CrossRatio[A, (A + B) / 2, B, (5B - A) / 4], cos(Angle[B, A, C]))", 1.2 + 1j * abs(FOOT - A) / b),
        ("Vertex[Parabola[C, Line[A, B]]]", (C + FOOT) / 2),
        ("Center[Ellipse[A, B, C]]", (A + B) / 2),
    ],
)
def test_a_formula_puts_its_point_where_geogebra_does(tmp_path, formula, expected):
    [statement] = statements(tmp_path, construction(expression(formula, point("X")), "X ≟ C"))
    assert abs(drawn(statement)["X"] - expected) < 0.05


ON_CIRCLE = command("Circle", "A; B; C", element("conic", "k")) + command(
    "Point", "k", point("D", 0.9 + 3.5j)
)
INTERIOR = command("InteriorAngles", "Polygon[A, C, B]", *[element("angle", name) for name in "αγβ"])
SLIDER = element("numeric", "t", '<value val="0.5"/><show object="true"/><slider min="0" max="1"/>')
TURN = element("angle", "δ", '<value val="0.5"/><show object="true"/><slider min="0" max="6"/>')
SQUARE = command(
    "Polygon",
    "A; B; 4",
    element("polygon", "q"),
    *[element("segment", s) for s in "fghi"],
    point("D"),
    point("E"),
)
ON_PARABOLA = command("Parabola", "C; Line[A, B]", element("conic", "p")) + command(
    "Point", "p", point("D", 5 + 5j)
)
ON_ELLIPSE = command("Ellipse", "A; B; 4", element("conic", "p")) + command(
    "Point", "p", point("D", 3 + 4.5j)
)


@pytest.mark.parametrize(
    ("steps", "true", "false"),
    [
        ("", "AreCollinear[A, B, Midpoint[A, B]]", "AreCollinear[A, B, C]"),
        (
            "",
            *[
                f"AreConcurrent[LineBisector[A, B], LineBisector[B, C], {last}[A, C]]"
                for last in ("LineBisector", "Line")
            ],
        ),
        (
            "",
            "AreConcurrent[Line[A, B], Line[C, Line[A, B]], Line[B, A]]",
            "AreParallel[Line[A, B], Line[A, C]]",
        ),
        ("", "AreEqual[Line[A, B], Line[Midpoint[A, B], A]]", "AreEqual[Line[A, B], Line[C, Line[A, B]]]"),
        ("", "AreCongruent[Circle[A, B], Circle[B, A]]", "AreEqual[Circle[A, B], Circle[B, A]]"),
        (
            "",
            "AreCongruent[Segment[A, B], Segment[C, C + B - A]]",
            "AreEqual[Segment[A, B], Segment[C, C + B - A]]",
        ),
        (
            "",
            *[f"AreCongruent[Polygon[A, B, C], Polygon[B, {X}, C]]" for X in ("B + C - A", "Midpoint[A, B]")],
        ),
        ("", "Midpoint[A, B] ∈ Segment[A, B]", "Mirror[A, B] ∈ Segment[A, B]"),
        ("", "A ≟ B ∨ Midpoint[A, B] ∈ Line[A, B]", "A ≟ B ∧ Midpoint[A, B] ∈ Line[A, B]"),
        ("", *[f"Area[Circle[A, Mirror[A, B]]] ≟ {k}Area[Circle[A, B]]" for k in (4, 2)]),
        (
            "",
            *[
                f"Line[A, B] ⊥ Line[A, C] → Segment[B, C]² ≟ Segment[A, B]² {sign} Segment[A, C]²"
                for sign in "+-"
            ],
        ),
        (ON_CIRCLE, "AreConcyclic[A, B, C, D]", "AreConcyclic[A, B, D, Center[k]]"),
        (ON_CIRCLE, "AreCongruent[Angle[A, C, B], Angle[B, D, A]]", "Angle[A, C, B] ≟ Angle[B, D, A]"),
        (ON_CIRCLE, "Angle[A, Center[k], B] ≟ 2Angle[A, D, B]", "Angle[A, Center[k], B] ≟ Angle[A, D, B]"),
        (ON_CIRCLE, "IsTangent[Tangent[D, k], k]", "IsTangent[Line[D, A], k]"),
        (INTERIOR, "α + β + γ ≟ 180°", "α + β ≟ 90°"),
        (SLIDER, "AffineRatio[A, B, Dilate[B, t, A]] ≟ t", "Dilate[B, t, A] ≟ Midpoint[A, B]"),
        (SLIDER.replace("true", "false"), "Dilate[B, t, A] ≟ Midpoint[A, B]", "t ≟ 1"),
        (TURN, "Rotate[B, δ, A] ∈ Circle[A, B]", "Rotate[B, δ, A] ∈ Line[A, B]"),
        (SQUARE, "q ≟ g² ∧ Line[A, D] ⊥ Line[B, E]", "f ∥ g"),
        (ON_PARABOLA, "Distance[D, C] ≟ Distance[D, Line[A, B]]", "Distance[D, C] ≟ Distance[D, A]"),
        (ON_ELLIPSE, "D ∈ p", "C ∈ p"),
    ],
)
def test_a_test_and_its_false_twin(tmp_path, steps, true, false):
    found = statements(tmp_path, construction(steps, true, false))
    assert [prove(statement).verdict for statement in found] == ["proved", "refuted"]


@pytest.mark.parametrize(("apex", "expected"), [(SIXTH, "proved"), (1 / SIXTH, "refuted")])
def test_saved_coordinates_choose_the_intersection(tmp_path, apex, expected):
    steps = command("Intersect", "Circle[A, B]; Circle[B, A]; 1", point("X", A + (B - A) * apex))
    assert verdict(tmp_path, construction(steps, "X ≟ Rotate[B, 60°, A]")) == expected


@pytest.mark.parametrize(("order", "expected"), [("st", "proved"), ("ts", "refuted")])
def test_saved_coordinates_choose_among_lines(tmp_path, order, expected):
    center = mean(a, b, c)
    lines = line(order[0], A, center), line(order[1], A, A + 1j * (center - A))
    steps = command("AngularBisector", "Line[A, B]; Line[C, A]", *lines)
    assert verdict(tmp_path, construction(steps, "TriangleCenter[A, B, C, 1] ∈ s")) == expected


def test_tangents_are_those_that_the_file_draws(tmp_path):
    slant = cmath.exp(1j * math.asin(1 / c))
    steps = command(
        "Tangent", "A; Circle[B, 1]", *[line(s, A, A + (B - A) * slant**k) for s, k in (("s", 1), ("t", -1))]
    )
    outer = line("u", A + 1j * (B - A) / c, B + 1j * (B - A) / c)
    steps += command("Tangent", "Circle[A, 1]; Circle[B, 1]", outer)
    steps += command("Intersect", "s; u", point("X"))
    [statement] = statements(tmp_path, construction(steps, "X ≟ C"))
    assert abs(drawn(statement)["X"] - (A + (B - A) * slant)) < 0.05


def test_supplementary_angles_are_not_congruent(tmp_path):
    assert (
        verdict(tmp_path, construction("", "AreCongruent[Angle[B, A, C], Angle[C, A, Mirror[B, A]]]"))
        == "refuted"
    )


def test_angles_that_differ_by_a_half_turn_are_not_equal(tmp_path):
    assert verdict(tmp_path, construction("", "Angle[B, A, Rotate[B, 90°, A]] ≟ 270°")) == "refuted"


def test_morleys_triangle_from_thirds_of_angles(tmp_path):
    steps = ""
    for name, (P, Q, R) in zip("XYZ", ("ABC", "BCA", "CAB"), strict=True):
        near = f"Line[{P}, Rotate[{Q}, Angle[{Q}, {P}, {R}] / 3, {P}]]"
        far = f"Line[{Q}, Rotate[{P}, -Angle[{R}, {Q}, {P}] / 3, {Q}]]"
        steps += command("Intersect", f"{near}; {far}", point(name))
    found = statements(tmp_path, construction(steps, *[f"Segment[X, Y] ≟ Segment[X, {end}]" for end in "ZA"]))
    assert [prove(statement).verdict for statement in found] == ["proved", "refuted"]


def test_each_goal_is_a_problem(tmp_path):
    path = tmp_path / "two.ggb"
    path.write_bytes(zipped(construction(command("ProveDetails", "A ≟ A", element("list", "d")), "A ≟ B")))
    assert [problem.name for problem in read_problems(path)] == ["two:d", "two:g0"]


@pytest.mark.parametrize(
    "content",
    [
        zipped(MIDLINE),
        zipped(MIDLINE.replace("\n", "\r\n").encode("utf-16")),
        "\n<!-- saved by hand -->\n" + MIDLINE.partition("\n")[2],
        MIDLINE.replace("<command", expression('"area: " + A', element("text", "t")) + "<command", 1),
        MIDLINE.replace("<command", command("Slider", "1; 2", element("numeric", "n")) + "<command", 1),
    ],
)
def test_variants_of_a_file_read_alike(tmp_path, content):
    [plain], [variant] = statements(tmp_path, MIDLINE), statements(tmp_path, content)
    assert (variant.hypotheses, variant.claim) == (plain.hypotheses, "MM1 ∥ AB")


BAD = {
    "nothing can be built on its result": construction(
        command("Locus", "A; B", element("locus", "l")), "Point[l] ≟ B"
    ),
    "the command 'Sum' is not supported": construction(command("Sum", "A", element("numeric", "n")), "n ≟ 1"),
    "'Z' is not defined": construction("", "A ≟ Z"),
    "AreCollinear is read with (a point, a point, a point)": construction("", "AreCollinear[A, B]"),
    "not with (an arc)": construction("", "Area[Semicircle[A, B]] ≟ Area[Semicircle[B, A]]"),
    "not with (a segment, a line)": construction("", "Segment[A, B] ≟ Line[A, B]"),
    "differ by 360°": construction("", "Angle[A, B, C] + Angle[C, B, A] ≟ 0°"),
    "not collinear is undefined": construction("", "AffineRatio[A, B, C] ≟ AffineRatio[A, B, C]"),
    "must be one test": construction("", "Midpoint[A, B]"),
    "no exact value": construction("", "Rotate[A, 1, B] ≟ C"),
    "limit of 100 operations": construction("", "Mirror[" * 500 + "A" + ", B]" * 500),
    "has no goal": construction(""),
    "entities are not expanded": MIDLINE.replace(
        "<geogebra", '<!DOCTYPE geogebra [<!ENTITY e "A">]><geogebra'
    ),
    "nested deeper than the limit of 100": construction("<a>" * 500 + "</a>" * 500),
    "not well formed": MIDLINE[:-20],
    "holds no geogebra.xml": zipped("text", "other.xml"),
    "damaged": zipped(MIDLINE)[:-30],
    "limit of 8 MiB": zipped(" " * (8 * 2**20 + 1)),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_input_is_named(tmp_path, message):
    assert message in refusal(tmp_path, BAD[message])


def test_an_archive_is_refused_by_the_size_that_it_states(tmp_path):
    content = bytearray(zipped("x", "picture.png"))
    at = content.index(b"PK\x01\x02") + 24
    content[at : at + 4] = (2**30).to_bytes(4, "little")
    assert "limit of 128 MiB" in refusal(tmp_path, bytes(content))


def test_a_chain_of_two_thousand_constructions_is_read(tmp_path):
    chain = "".join(
        command("Midpoint", f"A; P{k}".replace("P0", "B"), point(f"P{k + 1}")) for k in range(2000)
    )
    [statement] = statements(tmp_path, construction(chain, "AreCollinear[A, B, P2000]"))
    assert len(statement.points) == 2002


@pytest.mark.corpus
def test_the_corpus_is_decided_on_the_figures_that_geogebra_saved(corpora):
    verdicts = Counter()
    for path in sorted((corpora / "geogebra").glob("*.ggb")):
        try:
            [problem] = read_problems(path)
        except InputError as error:
            assert "has no goal" in error.cause
            continue
        statement = problem.statement()
        found = prove(statement, method="frame").verdict
        verdicts[found] += 1
        if statement.pinned and found != "degenerate":
            root = ElementTree.fromstring(zipfile.ZipFile(path).read("geogebra.xml"))
            for name, place in drawn(statement).items():
                if (saved := root.find(f".//element[@label='{name}']/coords")) is not None:
                    x, y, z = (float(saved.get(axis)) for axis in "xyz")
                    assert abs(place - complex(x, y) / z) < 0.05 * (1 + abs(place)), (path.name, name)
    assert verdicts == {"proved": 33, "refuted": 7, "degenerate": 2, "partial": 1}
