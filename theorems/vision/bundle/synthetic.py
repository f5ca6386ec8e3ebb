"""Synthetic views of known points, for trying adjustment against a ground truth."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.spatial.transform import Rotation

from theorems.errors import InputError
from theorems.vision.bundle.cameras import best_similarity, lens, pixels
from theorems.vision.bundle.colmap import Camera, Image, Landmark, Reconstruction

_CAMERA = Camera("SIMPLE_RADIAL", 1600, 1200, (1400.0, 800.0, 600.0, -0.05))
Positions = Mapping[int, Sequence[float]]


def synthetic_views(
    points: Positions, *, views: int = 4, noise: float = 1.0, seed: int = 0
) -> Reconstruction:
    """Make a rough COLMAP model of known points, which are keyed by their POINT3D_ID.

    The `views` cameras stand on a 60° arc with z up, and nothing is occluded.
    Keypoints carry Gaussian `noise` in pixels; the points and poses are off by about 2% of the scene's size.
    """
    rng = np.random.default_rng(seed)
    truth = np.array(list(points.values()), dtype=float)
    if len(truth) < 3 or not np.ptp(truth, axis=0).any() or views < 1 or noise < 0:
        raise InputError("synthetic views need three points, one view and a noise of at least 0")
    center = truth.mean(0)
    radius = np.linalg.norm(truth - center, axis=1).max()
    images = {}
    for number, azimuth in enumerate(np.radians(np.linspace(-150, -90, views)), 1):
        back = np.array([np.cos(azimuth), np.sin(azimuth), rng.uniform(0.1, 0.6)])
        back /= np.linalg.norm(back)
        right = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
        rotation = np.array([right, np.cross(right, back), -back])
        eye = center + rng.uniform(3, 3.6) * radius * back
        seen = pixels((truth - eye) @ rotation.T, lens(_CAMERA)[None]) + rng.normal(0, noise, (len(truth), 2))
        rough = Rotation.from_rotvec(rng.normal(0, 0.005, 3)) * Rotation.from_matrix(rotation)
        translation = -rough.apply(eye + rng.normal(0, 0.02 * radius, 3))
        keypoints = tuple((x, y, key) for (x, y), key in zip(seen.tolist(), points, strict=True))
        pose = tuple(np.roll(rough.as_quat(), 1).tolist()), tuple(translation.tolist())
        images[number] = Image(*pose, 1, f"synthetic{number}.png", keypoints)
    guesses = (truth + rng.normal(0, 0.02 * radius, truth.shape)).tolist()
    landmarks = {
        key: Landmark(tuple(guess), (128, 128, 128), 0.0, tuple((number, index) for number in images))
        for index, (key, guess) in enumerate(zip(points, guesses, strict=True))
    }
    return Reconstruction({1: _CAMERA}, images, landmarks)


def shape_error(model: Reconstruction, truth: Positions) -> float:
    """Return the root-mean-square distance of a model's points from the truth, after the best similarity."""
    target = np.array(list(truth.values()), dtype=float)
    found = np.array([model.points[key].position for key in truth])
    return float(np.sqrt(np.square(best_similarity(found, target)(found) - target).sum(1).mean()))
