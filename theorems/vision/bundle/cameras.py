"""Reprojection through a model's cameras, with its sparse Jacobian.

Turns are Gibbs vectors, so a pixel is a rational function of its point, pose and lens. Its derivative then
comes from one evaluation at a tiny imaginary step, with no subtraction and so no loss of digits.

Reference: Squire and Trapp, "Using Complex Variables to Estimate Derivatives of Real Functions".
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial.transform import Rotation

from theorems.vision.arrays import Floats, Indices
from theorems.vision.bundle.colmap import CAMERA_MODELS, Camera, Reconstruction

# The imaginary step that gives a rational function's derivative to full precision.
STEP = 1e-30


class Similarity(NamedTuple):
    """x -> scale · rotation x + shift."""

    scale: float
    rotation: Floats
    shift: Floats

    def __call__(self, points: Floats) -> Floats:
        moved: Floats = self.scale * points @ self.rotation.T + self.shift
        return moved

    def inverse(self) -> Similarity:
        return Similarity(1 / self.scale, self.rotation.T, -self.shift @ self.rotation / self.scale)


def best_similarity(source: Floats, target: Floats) -> Similarity:
    """The similarity that takes points closest to others, in least squares."""
    a, b = source - source.mean(0), target - target.mean(0)
    u, singular, vt = np.linalg.svd(b.T @ a)
    signs = np.array([1, 1, np.sign(np.linalg.det(u @ vt))])
    rotation = u * signs @ vt
    scale = float(singular @ signs / np.square(a).sum())
    return Similarity(scale, rotation, target.mean(0) - scale * rotation @ source.mean(0))


def lens(camera: Camera) -> Floats:
    """fx, fy, cx, cy, k1, k2."""
    values = [camera.parameters[k] for k in CAMERA_MODELS[camera.model]]
    return np.array(values + [0.0] * (6 - len(values)))


def pixels(seen: Floats, lenses: Floats) -> Floats:
    """Where points in their cameras' frames appear."""
    plane = seen[:, :2] / seen[:, 2:]
    r2 = (plane * plane).sum(1, keepdims=True)
    image: Floats = lenses[:, :2] * plane * (1 + r2 * (lenses[:, 4:5] + r2 * lenses[:, 5:])) + lenses[:, 2:4]
    return image


class Views:
    """The cameras of a model, in the frame `to_frame` leads to.

    Their parameters are changes, all zero at first: for each image a turn (a Gibbs vector) and a shift, then
    for each camera those of its focal lengths and distortions that are refined.
    """

    def __init__(self, model: Reconstruction, to_frame: Similarity, refine_intrinsics: bool) -> None:
        self._model = model
        images = list(model.images.values())
        rotations = Rotation.from_quat([np.roll(image.rotation, -1) for image in images]).as_matrix()
        self._rotations = rotations @ to_frame.rotation.T
        translations = np.array([image.translation for image in images])
        self._translations = to_frame.scale * translations - self._rotations @ to_frame.shift
        image_number = {key: number for number, key in enumerate(model.images)}
        camera_number = {key: number for number, key in enumerate(model.cameras)}
        seen = [
            (n, key, index) for n, point in enumerate(model.points.values()) for key, index in point.track
        ]
        self.point = np.array([n for n, _, _ in seen])
        self.image = np.array([image_number[key] for _, key, _ in seen])
        self._camera = np.array([camera_number[model.images[key].camera] for _, key, _ in seen])
        self._observed = np.array([model.images[key].keypoints[index][:2] for _, key, index in seen])
        self._lenses = np.array([lens(camera) for camera in model.cameras.values()])
        # The parameter that changes each entry of each lens, or -1.
        self._lens_columns = np.full(self._lenses.shape, -1)
        self.size = 6 * len(images)
        if refine_intrinsics:
            self._free_lenses()

    def _free_lenses(self) -> None:
        """Give a parameter to each focal length and distortion. The principal point stays."""
        for columns, camera in zip(self._lens_columns, self._model.cameras.values(), strict=True):
            places: dict[int, int] = {}
            for entry, k in enumerate(CAMERA_MODELS[camera.model]):
                if entry not in (2, 3):
                    columns[entry] = places.setdefault(k, self.size + len(places))
            self.size += len(places)

    def _poses(self, changes: Floats) -> Floats:
        return changes[: 6 * len(self._rotations)].reshape(-1, 6)

    def _changed_lenses(self, changes: Floats) -> Floats:
        lenses: Floats = self._lenses + np.append(changes, 0)[self._lens_columns]
        return lenses

    def _inputs(self, points: Floats, changes: Floats) -> Floats:
        parts = (
            points[self.point],
            self._poses(changes)[self.image],
            self._changed_lenses(changes)[self._camera],
        )
        return np.hstack(parts)

    def _seen(self, inputs: Floats) -> Floats:
        turned = np.einsum("nij,nj->ni", self._rotations[self.image], inputs[:, :3])
        turn = inputs[:, 3:6]
        sweep = np.cross(turn, turned)
        turned = turned + 2 * (sweep + np.cross(turn, sweep)) / (1 + (turn * turn).sum(1, keepdims=True))
        seen: Floats = turned + self._translations[self.image] + inputs[:, 6:9]
        return seen

    def depths(self, points: Floats, changes: Floats) -> Floats:
        return self._seen(self._inputs(points, changes))[:, 2]

    def errors(self, points: Floats, changes: Floats) -> Floats:
        """Predicted minus observed pixels, a row for each observation."""
        inputs = self._inputs(points, changes)
        errors: Floats = pixels(self._seen(inputs), inputs[:, 9:]) - self._observed
        return errors

    def jacobians(self, points: Floats, changes: Floats) -> tuple[sparse.csr_array, sparse.csr_array]:
        """The derivatives of the flattened errors, by the points' coordinates and by the changes."""
        inputs = self._inputs(points, changes)
        stepped = (inputs + 1j * STEP * unit for unit in np.eye(15))
        slopes = np.stack([pixels(self._seen(x), x[:, 9:]).imag.ravel() / STEP for x in stepped], axis=1)

        def scatter(entries: Floats, columns: Indices, width: int) -> sparse.csr_array:
            columns = np.repeat(columns, 2, axis=0)
            used = columns >= 0
            return sparse.csr_array(
                (entries[used], (np.nonzero(used)[0], columns[used])), (len(entries), width)
            )

        own = np.hstack([6 * self.image[:, None] + np.arange(6), self._lens_columns[self._camera]])
        by_points = scatter(slopes[:, :3], 3 * self.point[:, None] + np.arange(3), points.size)
        return by_points, scatter(slopes[:, 3:], own, self.size)

    def model(self, points: Floats, changes: Floats, to_world: Similarity) -> Reconstruction:
        """The model with these points and changes, in the frame that `to_world` leads to."""
        old = self._model
        poses = self._poses(changes)
        turns = Rotation.from_quat(np.column_stack([poses[:, :3], np.ones(len(poses))])).as_matrix()
        rotations = turns @ self._rotations @ to_world.rotation.T
        translations = to_world.scale * (self._translations + poses[:, 3:]) - rotations @ to_world.shift
        quaternions = np.roll(Rotation.from_matrix(rotations).as_quat(canonical=True), 1, axis=1)
        images = {
            key: replace(image, rotation=tuple(q), translation=tuple(t))
            for (key, image), q, t in zip(
                old.images.items(), quaternions.tolist(), translations.tolist(), strict=True
            )
        }
        cameras = {}
        for (key, camera), values in zip(
            old.cameras.items(), self._changed_lenses(changes).tolist(), strict=True
        ):
            by_place = dict(zip(CAMERA_MODELS[camera.model], values, strict=False))
            cameras[key] = replace(camera, parameters=tuple(by_place.values()))
        total = np.bincount(self.point, np.linalg.norm(self.errors(points, changes), axis=1), len(points))
        means = total / np.maximum(np.bincount(self.point, minlength=len(points)), 1)
        landmarks = {
            key: replace(point, position=tuple(xyz), error=error)
            for (key, point), xyz, error in zip(
                old.points.items(), to_world(points).tolist(), means.tolist(), strict=True
            )
        }
        return Reconstruction(cameras, images, landmarks, old.source)
