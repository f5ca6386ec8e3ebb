import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from tests.theorems.vision.known import HOUSE
from theorems.cli import main
from theorems.vision import (
    Scene,
    analyze,
    draw_dependencies,
    read_colmap,
    read_scene,
    synthetic_views,
    write_colmap,
)

EXAMPLES = Path(__file__).parents[3] / "examples" / "scenes"


def run(*arguments):
    return CliRunner().invoke(main, ["scene", *map(str, arguments)])


def test_json():
    result = run(EXAMPLES / "house.json", "--json")
    data = json.loads(result.stdout)
    assert (result.exit_code, data["dof"], len(data["order"])) == (0, 14, 20)
    assert ["perpendicular", "front", "ground"] in data["redundant"]
    assert ["perpendicular", "ridge", "gable"] in data["consequences"]


def test_blame_has_lines_and_exit_status_1():
    result = run(EXAMPLES / "collapse.json")
    assert result.exit_code == 1
    assert "AB perpendicular to BC  (line 16)" in result.stdout
    assert "ground" not in result.stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            '{"points": ["p1"], "lines": ["l"],\n"constraints": [\n["on", "pp1", "l"]]}',
            ":3: unknown name 'pp1'; did you mean 'p1'",
        ),
        (
            '{"points": ["p"], "lines": ["l"], "constraints": [\n["parallel", "p", "l"]]}',
            ":2: point 'p' cannot be parallel to line 'l'",
        ),
        (
            '{"points": ["p"], "lines": ["l"], "constraints": [["on", "l", "p"]]}',
            ":1: line 'l' cannot be on point 'p'",
        ),
        ('{"points": ["p"], "constraints": [[["on"], "p", {}]]}', "unknown constraint ['on']"),
        ('{"points": ["p"], "constraints": [["on", "p"]]}', "'on' takes two names, not 1"),
        ('{"points": ["p"], "constraints": ["on p l"]}', "a constraint is a list"),
        ('{"points": ["p"], "constraints": [["rectangle", "p", "p", "p", "p"]]}', "names 'p' twice"),
        ('{"points": ["p"],\n"lines": [\n"p"]}', ":3: 'p' is already a point"),
        ('{"points": [1]}', "a name is printable text"),
        ('{"points": "a b"}', "'points' must be a list"),
        ('{"points": [],\n"points": []}', ":2: 'points' is given twice"),
        ('{"points": [], "constraint": []}', "unknown field 'constraint'"),
        ('{"points": ["p"], "tracks": {"p": "1"}}', "must be a POINT3D_ID"),
        ('{"version": 2, "points": []}', "version 2 is not supported"),
        ('{"points": ["p",\n]}', "malformed JSON"),
        ("[]", "a scene is a JSON object"),
        ("[" * 5000, "nested more than 20 deep"),
        ("", ":1: malformed JSON"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_scene_files(tmp_path, text, message):
    (tmp_path / "bad.json").write_text(text)
    result = run(tmp_path / "bad.json")
    assert result.exit_code == 2
    assert "bad.json" in result.stderr
    assert message in result.stderr


def test_a_scene_survives_its_file_even_in_utf_16(tmp_path):
    scene = Scene("Å B C", "l", constraints=[("collinear", "Å", "B", "C"), ("on", "B", "l")], tracks={"B": 4})
    (tmp_path / "scene.json").write_text(json.dumps(scene.to_json(), ensure_ascii=False), "utf-16")
    assert read_scene(tmp_path / "scene.json").to_json() == scene.to_json()


def test_graphs_keep_names_as_text(tmp_path):
    analysis = analyze(Scene(['$\\oops$"'], ["<l>"], constraints=[("on", '$\\oops$"', "<l>")]))
    for name in ("graph.dot", "graph.svg"):
        draw_dependencies(analysis, tmp_path / name)
    dot = (tmp_path / "graph.dot").read_text()
    assert 'label="$\\\\oops$\\" +' in dot
    assert dot.count("->") == sum(len(step.uses) for step in analysis.steps)
    assert "&lt;l&gt;" in (tmp_path / "graph.svg").read_text()


def test_adjustment(tmp_path):
    write_colmap(synthetic_views(HOUSE), tmp_path / "in")
    scene = shutil.copy(EXAMPLES / "house.json", tmp_path)
    start = scene, "--adjust", tmp_path / "in"
    for option, path in (
        ("--output", tmp_path / "in"),
        ("--obj", scene),
        ("--obj", tmp_path / "in" / "cameras.txt"),
    ):
        result = run(*start, option, path)
        assert (result.exit_code, "will not be overwritten" in result.stderr) == (2, True)
    result = run(*start, "--output", tmp_path / "out", "--obj", tmp_path / "house.obj", "--json")
    report = json.loads(result.stdout)["adjustment"]
    assert report["error_after"] < 1.5 < report["error_before"]
    assert report["violation"] < 1e-9
    assert read_colmap(tmp_path / "out").points.keys() == HOUSE.keys()
    assert (tmp_path / "house.obj").exists()
    assert "--obj needs --adjust" in run(scene, "--obj", tmp_path / "other.obj").stderr
