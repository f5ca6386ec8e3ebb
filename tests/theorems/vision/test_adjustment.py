from dataclasses import replace
from pathlib import Path

import numpy as np
import pycolmap
import pytest

from tests.theorems.vision.known import HOUSE, cyclic_configuration
from theorems.errors import InputError
from theorems.vision import (
    Scene,
    adjust,
    read_colmap,
    read_scene,
    shape_error,
    synthetic_views,
    write_colmap,
    write_obj,
)
from theorems.vision.bundle.colmap import Camera
from theorems.vision.construction.builder import Layout
from theorems.vision.construction.equations import Equations
from theorems.vision.scenes.closure import atoms_of, closed

SCENE = read_scene(Path(__file__).parents[3] / "examples" / "scenes" / "house.json")


@pytest.fixture
def folder(tmp_path):
    write_colmap(synthetic_views(HOUSE), tmp_path / "in")
    return tmp_path / "in"


@pytest.mark.parametrize("seed", range(3))
def test_constraints_hold_and_lower_the_error(seed):
    model = synthetic_views(HOUSE | {99: (3, -4, 1)}, seed=seed)
    fit = adjust(model, SCENE)
    assert (fit.method, fit.converged) == ("construction", True)
    assert shape_error(fit.model, HOUSE) < 0.7 * shape_error(adjust(model).model, HOUSE)
    p = {key: np.array(point.position) for key, point in fit.model.points.items()}
    x, y, z = (p[k] - p[1] for k in (2, 4, 5))
    gaps = [x @ y, y @ z, z @ x, *(p[7] - p[1] - x - y - z), *(p[10] - p[9] - x), (p[13] - p[1]) @ y]
    assert np.abs(gaps).max() < 1e-9
    assert np.abs(p[99] - (3, -4, 1)).max() < 0.5


def test_exact_views_give_the_exact_shape():
    assert shape_error(adjust(synthetic_views(HOUSE, noise=0), SCENE).model, HOUSE) < 1e-6


@pytest.mark.parametrize("loss", ["huber", "soft_l1", "cauchy"])
def test_a_robust_loss_resists_a_wrong_match(loss):
    model = synthetic_views(HOUSE)
    (x, y, key), *rest = model.images[1].keypoints
    model.images[1] = replace(model.images[1], keypoints=((x + 150, y - 90, key), *rest))
    robust, plain = (shape_error(adjust(model, SCENE, loss=name).model, HOUSE) for name in (loss, "linear"))
    assert robust < plain / 3


def test_without_an_order_the_constraints_still_hold():
    scene = cyclic_configuration(10)
    equations = Equations(Layout(scene, closed(scene, atoms_of(scene.stated)), range(len(scene.kinds))))
    state = next(iter(equations.figures(10)))
    scene.tracks = {name: scene.numbers[name] for name in scene.points}
    truth = {x: state[equations.row[x]] for x in scene.tracks.values()}
    model = synthetic_views(truth)
    fit = adjust(model, scene, refine_intrinsics=False)
    assert (fit.method, fit.converged) == ("constrained optimisation", True)
    assert shape_error(fit.model, truth) < shape_error(adjust(model, refine_intrinsics=False).model, truth)
    assert fit.error_after < 1.5
    for line in scene.lines:
        a, b, c = (np.array(fit.points[name]) for name in line)
        assert np.abs(np.cross(b - a, c - a)).max() < 1e-9


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("SIMPLE_PINHOLE", (1400, 800, 600)),
        ("PINHOLE", (1400, 1390, 800, 600)),
        ("SIMPLE_RADIAL", (1400, 800, 600, -0.1)),
        ("RADIAL", (1400, 800, 600, -0.1, 0.3)),
    ],
)
def test_pycolmap_agrees_on_files_and_errors(tmp_path, name, parameters):
    model = replace(synthetic_views(HOUSE), cameras={1: Camera(name, 1600, 1200, parameters)})
    fit = adjust(model, SCENE)
    write_colmap(fit.model, tmp_path / "ours")
    assert read_colmap(tmp_path / "ours") == fit.model
    theirs = pycolmap.Reconstruction(tmp_path / "ours")
    theirs.update_point_3d_errors()
    for key, point in fit.model.points.items():
        assert theirs.points3D[key].error == pytest.approx(point.error, abs=1e-8)
    theirs.write_text(tmp_path)
    again = read_colmap(tmp_path)
    assert again.cameras == fit.model.cameras
    assert adjust(again).error_before == pytest.approx(fit.error_after)


def test_obj_has_the_faces_and_edges(tmp_path):
    write_obj(adjust(synthetic_views(HOUSE), SCENE), tmp_path / "house.obj")
    lines = (tmp_path / "house.obj").read_text().splitlines()
    assert sum(line.startswith("v ") for line in lines) == 14
    assert sorted(lines[lines.index("g roof") + 1].split()) == ["10", "5", "6", "9", "f"]
    assert sorted(lines[lines.index("g ridge") + 1].split()) == ["10", "9", "l"]


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("cameras.txt", "SIMPLE_RADIAL", "FOV", "cameras.txt:2: camera model 'FOV'"),
        ("cameras.txt", " -0.05", "", "cameras.txt:2: a SIMPLE_RADIAL camera has 4 parameters"),
        ("cameras.txt", "1400.0", "1400,5", "cameras.txt:2: PARAMS must be finite numbers, not '1400,5'"),
        ("images.txt", " 1 synthetic2", " 7 synthetic2", "images.txt:5: image 2 uses camera 7"),
        ("images.txt", " 14\n", "\n", "images.txt:4: expected the keypoints of image 1 as triples"),
        ("points3D.txt", "\n2 ", "\n1 ", "points3D.txt:3: POINT3D_ID 1 is given twice"),
        ("points3D.txt", " 4 0\n", " 9 0\n", "points3D.txt:2: point 1 is seen in image 9"),
        ("points3D.txt", " 4 0\n", " 4 1\n", "points3D.txt:2: keypoint 1 of image 4 is not point 1"),
        ("points3D.txt", " 4 0\n", "\n", "images.txt:10: keypoint 0 of image 4 is of point 1"),
    ],
)
def test_malformed_lines_are_named(folder, file, old, new, message):
    (folder / file).write_text((folder / file).read_text().replace(old, new, 1))
    with pytest.raises(InputError, match=message):
        read_colmap(folder)


def test_an_image_without_keypoints_keeps_its_empty_line(folder):
    model, path = read_colmap(folder), folder / "images.txt"
    path.write_bytes(b"\xef\xbb\xbf9 1 0 0 0 0 0 0 1 my photo.png\r\n\r\n" + path.read_bytes())
    images = read_colmap(folder).images
    assert (images.pop(9).name, images) == ("my photo.png", model.images)


def test_a_point_in_one_view_is_named_unless_allowed(folder):
    model = read_colmap(folder)
    model.points[7] = replace(model.points[7], track=model.points[7].track[:1])
    with pytest.raises(
        InputError, match=r"points3D.txt:8: point 'p7' \(POINT3D_ID 7\) is seen in 1 of the 2"
    ):
        adjust(model, SCENE)
    assert shape_error(adjust(model, SCENE, min_views=1).model, HOUSE) < 0.05


@pytest.mark.parametrize(
    ("scene", "message"),
    [
        (Scene("p1 p77"), "'p77' is seen in no view"),
        (Scene("p1 corner"), "'corner' needs its POINT3D_ID"),
        (Scene("a1 b1"), "both stand for POINT3D_ID 1"),
        (
            Scene("p1 p2 p3 p4", constraints=[("collinear", "p1", "p2", "p3", "p4")]),
            "no figure near the model",
        ),
        (Scene("p1", "l", constraints=[("perpendicular", "l", "l")]), "l perpendicular to l"),
    ],
)
def test_scenes_that_do_not_fit_the_model(scene, message):
    with pytest.raises(InputError, match=message):
        adjust(synthetic_views(HOUSE), scene)


def test_input_is_never_overwritten(folder):
    fit, before = adjust(read_colmap(folder), SCENE), (folder / "images.txt").read_bytes()
    for write in (
        lambda: write_colmap(fit.model, folder / ".." / "in"),
        lambda: write_obj(fit, folder / "images.txt"),
    ):
        with pytest.raises(InputError, match="will not be overwritten"):
            write()
    assert (folder / "images.txt").read_bytes() == before
