"""GeoGebra files that people saved: goals, loci against GeoGebra's own answers, and exports against z3."""

import csv
import json
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
import z3

from theorems import prove
from theorems.errors import InputError
from theorems.formats import read_problems
from theorems.proving.exporting import export

pytestmark = pytest.mark.corpus


def saved_elements(path):
    root = ElementTree.fromstring(zipfile.ZipFile(path).read("geogebra.xml"))
    return {element.get("label"): element for element in root.iter("element")}


def decided(path, goal):
    [problem] = read_problems(path, goals=[goal])
    return prove(problem.statement())


def test_the_known_faults_get_their_verdicts(corpora):
    folder = corpora.parent / "faults" / "readers"
    with (folder / "EXPECTED.tsv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["file"].endswith(".xml")]
    assert len(rows) >= 11
    for row in rows:
        [problem] = read_problems(folder / row["file"])
        result = prove(problem.statement())
        assert result.verdict in row["right verdict"], row["file"]
        if "with a condition" in row["right verdict"]:
            assert result.conditions


def test_every_saved_file_takes_a_goal(corpora):
    paths = sorted((corpora / "geogebra_saved").glob("*.ggb"))
    assert len(paths) == 21
    for path in paths:
        verdicts = [decided(path, f"Midpoint(A, B) == {X}").verdict for X in ("Midpoint(B, A)", "A")]
        assert verdicts == ["proved", "refuted"], path.name
        [whole] = read_problems(path, whole=True)
        assert whole.statement().points


@pytest.mark.parametrize(
    ("name", "goal", "verdict"),
    [
        ("Prove-example", "c ∥ f", "proved"),
        ("ProveDetails-example-2", "f == g + h", "proved"),
        ("Relation-example", "g ⊥ h", "proved"),
        ("Thales-triangle", "g ⊥ h", "refuted"),
        ("classroom3", "c ∥ g", "proved"),
        ("limitations-Thales1-3", "h ⊥ i", "proved"),
        ("limitations-Thales2-2", "ArePerpendicular(g, h)", "proved"),
        ("limitations-Thales2-4", "ArePerpendicular(g, h)", "proved"),
        ("strophoid", "Line(A, D) ⊥ a", "proved"),
    ],
)
def test_the_theorems_that_the_files_were_drawn_for(corpora, name, goal, verdict):
    assert decided(corpora / "geogebra_saved" / f"{name}.ggb", goal).verdict == verdict


def value(terms, x, y):
    return sum(number * x**j * y**k for number, j, k in terms) / max(abs(term[0]) for term in terms)


def points_of(equations):
    """Some real points of a curve, or the one point that two linear equations give."""

    if len(equations) == 2:
        rows = [{(j, k): number for number, j, k in terms} for terms in equations]
        matrix = [[row.get((1, 0), 0), row.get((0, 1), 0)] for row in rows]
        return [np.linalg.solve(matrix, [-row.get((0, 0), 0) for row in rows])]
    found = []
    for x in np.arange(-8.05, 8, 0.5):
        in_y = [sum(n * x**j for n, j, k in equations[0] if k == power) for power in range(6, -1, -1)]
        found += [(x, y.real) for y in np.roots(in_y) if abs(y.imag) < 1e-12]
    return found


def test_each_locus_is_the_one_that_geogebra_found(corpora):
    answered = 0
    for path in sorted((corpora / "geogebra_saved").glob("*.ggb")):
        elements = saved_elements(path)
        for label in [label for label in elements if elements[label].get("type") == "implicitpoly"]:
            if path.stem == "Envelope-example":
                with pytest.raises(InputError, match="'Envelope' is not supported"):
                    decided(path, label)
                continue
            result = decided(path, label)
            assert (result.verdict, result.checked) == ("proved", True)
            answer = result.to_json()["locus"]
            ours = [equation["terms"] for equation in answer["equations"]]
            rows = json.loads(elements[label].find("coefficients").get("data"))
            theirs = [(number, j, k) for j, row in enumerate(rows) for k, number in enumerate(row)]
            places = points_of(ours)
            assert places
            if "explicit" in path.stem:  # GeoGebra's own line misses the reflections of A and B in D
                assert all(abs(value(ours[0], *end)) < 1e-12 for end in ((3.9, 5.72), (-0.1, 5.74)))
            else:
                assert all(abs(value(theirs, x, y)) < 1e-8 for x, y in places), path.name
            if path.stem in ("strophoid", "LocusEquation-example-explicit"):
                x, y, z = (float(elements[answer["point"]].find("coords").get(axis)) for axis in "xyz")
                assert abs(value(ours[0], x / z, y / z)) < 1e-9
            answered += 1
    assert answered == 11


def test_z3_finds_no_counterexample_to_what_is_proved(corpora):
    folders = corpora / "geogebra", corpora / "geogebra_saved", corpora.parent / "faults" / "readers"
    tried = 0
    for path in sorted(
        path for folder in folders for path in folder.iterdir() if path.suffix in (".ggb", ".xml")
    ):
        try:
            statements = [problem.statement() for problem in read_problems(path)]
        except InputError:
            continue
        for statement in statements:
            if prove(statement, check=False):
                solver = z3.SolverFor("QF_NRA")
                solver.set("timeout", 100)
                solver.from_string(export(statement, to="smt2").replace("(check-sat)", ""))
                assert solver.check() != z3.sat, path.name
                tried += 1
    assert tried >= 54
