"""The file in `version1` was written by the first release. Every later one must open it: never rewrite it."""

import json
from pathlib import Path

from theorems.vision import analyze, read_scene

SHED = Path(__file__).parent / "version1" / "shed.json"


def test_a_scene_of_version_1_opens_whole():
    written = json.loads(SHED.read_text(encoding="utf-8"))
    scene = read_scene(SHED)
    assert written["version"] == 1
    assert [scene.points, scene.lines, scene.planes] == [
        written[kind] for kind in ("points", "lines", "planes")
    ]
    assert [list(words) for words in scene.constraints] == written["constraints"]
    assert scene.tracks == written["tracks"]
    assert {words[0] for words in scene.constraints} == {
        *("on", "parallel", "perpendicular"),
        *("collinear", "coplanar", "parallelogram", "rectangle", "box"),
    }


def test_a_scene_of_version_1_keeps_its_meaning():
    analysis = analyze(read_scene(SHED))
    # The box has 9, the rectangle 2, the parallelogram 3, and the post's foot and top 1 each.
    assert (analysis.status, analysis.exact, analysis.dof) == ("constructive", True, 16)
    assert ("parallel", "eave", "floor") in analysis.redundant
    assert ("on", "eave", "wall") in analysis.consequences
    assert ("on", "D", "wall") not in analysis.consequences
