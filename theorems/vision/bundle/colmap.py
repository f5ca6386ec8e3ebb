"""COLMAP text models: cameras.txt, images.txt and points3D.txt."""

from __future__ import annotations

import math
import os
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from theorems.errors import InputError
from theorems.files import PathLike, read_text, write_atomically

# For each camera model, where fx, fy, cx, cy, k1 and k2 stand among its parameters.
CAMERA_MODELS = {
    "SIMPLE_PINHOLE": (0, 0, 1, 2),
    "PINHOLE": (0, 1, 2, 3),
    "SIMPLE_RADIAL": (0, 0, 1, 2, 3),
    "RADIAL": (0, 0, 1, 2, 3, 4),
}
FILES = ("cameras.txt", "images.txt", "points3D.txt")
# COLMAP would prefer these to what is written here.
_OVERRIDING = ("frames.txt", "rigs.txt", "cameras.bin", "images.bin", "points3D.bin")
_MAX_FILE_BYTES = 2**29
_NO_POINT = (-1, 2**64 - 1)


@dataclass(frozen=True)
class Camera:
    model: str
    width: int
    height: int
    parameters: tuple[float, ...]


@dataclass(frozen=True)
class Image:
    """A pose from world to camera (quaternion w, x, y, z), and keypoints (x, y, POINT3D_ID or -1)."""

    rotation: tuple[float, ...]
    translation: tuple[float, ...]
    camera: int
    name: str
    keypoints: tuple[tuple[float, float, int], ...]
    line: int | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Landmark:
    """A 3D point, with its mean reprojection error and its track of (IMAGE_ID, keypoint index)."""

    position: tuple[float, ...]
    colour: tuple[int, ...]
    error: float
    track: tuple[tuple[int, int], ...]
    line: int | None = field(default=None, compare=False)


@dataclass(frozen=True, repr=False)
class Reconstruction:
    """A reconstruction is a COLMAP model: its cameras, images and 3D points, each keyed by its identifier.

    `source` is the folder that it was read from, if any.
    """

    cameras: dict[int, Camera]
    images: dict[int, Image]
    points: dict[int, Landmark]
    source: str | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        return f"<Reconstruction: {len(self.images)} images, {len(self.points)} points>"

    def file(self, name: str) -> str | None:
        """Return the path of one of the model's input files, or None if the model was not read from any."""
        return None if self.source is None else os.path.join(self.source, name)

    def protect(self, path: PathLike) -> None:
        """Raise `InputError` if the path is one of the files that the model was read from."""
        if self.source is None or not os.path.exists(path):
            return
        for name in FILES:
            file = os.path.join(self.source, name)
            if os.path.exists(file) and os.path.samefile(file, path):
                raise InputError("this is an input file, and will not be overwritten", str(path))


class _Line:
    """The fields of one line, read as named values."""

    def __init__(self, file: str, number: int, text: str) -> None:
        self.file = file
        self.number = number
        self.text = text.strip()
        self.fields = text.split()

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.number)

    def expect(self, holds: bool, form: str) -> None:
        if not holds:
            raise self.error(f"expected {form}, found {len(self.fields)} fields")

    def integer(self, index: int, name: str, least: int = 0) -> int:
        text = self.fields[index]
        if not (
            text.isascii() and len(text) < 22 and text.removeprefix("-").isdigit() and int(text) >= least
        ):
            raise self.error(f"{name} must be a whole number, at least {least}, not {text!r:.40}")
        return int(text)

    def reals(self, start: int, stop: int, name: str) -> tuple[float, ...]:
        values = []
        for text in self.fields[start:stop]:
            try:
                values.append(float(text))
            except ValueError:
                values.append(math.nan)
            if not abs(values[-1]) < 1e30 or "_" in text:
                raise self.error(f"{name} must be finite numbers, not {text!r:.40}")
        return tuple(values)

    def new_identifier(self, name: str, taken: Container[int]) -> int:
        if (identifier := self.integer(0, name)) in taken:
            raise self.error(f"{name} {identifier} is given twice")
        return identifier


def _lines(folder: PathLike, name: str) -> Iterator[_Line]:
    file = os.path.join(folder, name)
    for number, text in enumerate(read_text(file, limit=_MAX_FILE_BYTES).split("\n"), 1):
        if not text.lstrip().startswith("#"):
            yield _Line(file, number, text)


def _read_cameras(folder: PathLike) -> dict[int, Camera]:
    cameras: dict[int, Camera] = {}
    for line in filter(lambda line: line.fields, _lines(folder, "cameras.txt")):
        line.expect(len(line.fields) > 4, "CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]")
        identifier = line.new_identifier("CAMERA_ID", cameras)
        model = line.fields[1]
        if model not in CAMERA_MODELS:
            raise line.error(f"camera model {model!r:.40} is not one of {', '.join(CAMERA_MODELS)}")
        count = max(CAMERA_MODELS[model]) + 1
        parameters = line.reals(4, len(line.fields), "PARAMS")
        if len(parameters) != count:
            raise line.error(f"a {model} camera has {count} parameters, not {len(parameters)}")
        if min(parameters[k] for k in CAMERA_MODELS[model][:2]) <= 0:
            raise line.error("a focal length must be positive")
        cameras[identifier] = Camera(
            model, line.integer(2, "WIDTH", 1), line.integer(3, "HEIGHT", 1), parameters
        )
    return cameras


def _read_images(folder: PathLike, cameras: dict[int, Camera]) -> dict[int, Image]:
    images: dict[int, Image] = {}
    lines = _lines(folder, "images.txt")
    for line in lines:
        if not line.fields:
            continue
        line.expect(len(line.fields) > 9, "IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME")
        identifier = line.new_identifier("IMAGE_ID", images)
        camera = line.integer(8, "CAMERA_ID")
        rotation = line.reals(1, 5, "QW QX QY QZ")
        translation = line.reals(5, 8, "TX TY TZ")
        if math.hypot(*rotation) < 1e-8:
            raise line.error(f"the quaternion of image {identifier} is zero")
        if camera not in cameras:
            raise line.error(f"image {identifier} uses camera {camera}, which cameras.txt lacks")
        # The next line belongs to this image even when it is empty.
        second = next(lines, None) or _Line(line.file, line.number + 1, "")
        second.expect(
            len(second.fields) % 3 == 0, f"the keypoints of image {identifier} as triples X Y POINT3D_ID"
        )
        keypoints = []
        for k in range(0, len(second.fields), 3):
            x, y = second.reals(k, k + 2, "X Y")
            point = second.integer(k + 2, "POINT3D_ID", -1)
            keypoints.append((x, y, -1 if point in _NO_POINT else point))
        name = line.text.split(maxsplit=9)[9]
        images[identifier] = Image(rotation, translation, camera, name, tuple(keypoints), second.number)
    return images


def _read_points(folder: PathLike, images: dict[int, Image]) -> dict[int, Landmark]:
    points: dict[int, Landmark] = {}
    for line in filter(lambda line: line.fields, _lines(folder, "points3D.txt")):
        count = len(line.fields)
        line.expect(
            count >= 8 and count % 2 == 0, "POINT3D_ID X Y Z R G B ERROR and pairs IMAGE_ID POINT2D_IDX"
        )
        identifier = line.new_identifier("POINT3D_ID", points)
        track = [
            (line.integer(k, "IMAGE_ID"), line.integer(k + 1, "POINT2D_IDX")) for k in range(8, count, 2)
        ]
        for image, index in track:
            if image not in images:
                raise line.error(f"point {identifier} is seen in image {image}, which images.txt lacks")
            keypoints = images[image].keypoints
            if index >= len(keypoints) or keypoints[index][2] != identifier:
                raise line.error(f"keypoint {index} of image {image} is not point {identifier} in images.txt")
        colour = tuple(line.integer(k, "a colour") for k in (4, 5, 6))
        position = line.reals(1, 4, "X Y Z")
        (error,) = line.reals(7, 8, "ERROR")
        points[identifier] = Landmark(position, colour, error, tuple(dict.fromkeys(track)), line.number)
    return points


def read_colmap(folder: PathLike) -> Reconstruction:
    """Read the COLMAP text model in a folder. A mistake in it raises `InputError`, with file and line."""
    has_text = os.path.exists(os.path.join(folder, FILES[0]))
    if not has_text and os.path.exists(os.path.join(folder, "cameras.bin")):
        raise InputError("this model is binary; run `colmap model_converter --output_type TXT`", str(folder))
    cameras = _read_cameras(folder)
    images = _read_images(folder, cameras)
    model = Reconstruction(cameras, images, _read_points(folder, images), os.path.abspath(folder))
    tracked = {entry for point in model.points.values() for entry in point.track}
    for identifier, image in images.items():
        for index, (_, _, point) in enumerate(image.keypoints):
            if point != -1 and (identifier, index) not in tracked:
                cause = f"keypoint {index} of image {identifier} is of point {point}, but not in its track"
                raise InputError(f"{cause} in points3D.txt", model.file("images.txt"), image.line)
    return model


def check_destination(model: Reconstruction, folder: PathLike) -> None:
    """Refuse a folder in which writing the model would replace its input, or be masked by other files."""
    if os.path.exists(folder) and not os.path.isdir(folder):
        raise InputError("a model is written to a folder, and this is a file", str(folder))
    for name in FILES:
        model.protect(os.path.join(folder, name))
    for name in _OVERRIDING:
        if os.path.exists(os.path.join(folder, name)):
            raise InputError(
                f"COLMAP would read the {name} here with the new model; choose another folder", str(folder)
            )


def _row(*fields: object) -> str:
    return " ".join(map(str, fields)) + "\n"


def write_colmap(model: Reconstruction, folder: PathLike) -> None:
    """Write a COLMAP text model, each file atomically, and never over the model that was read."""
    check_destination(model, folder)
    cameras = ["# CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]\n"]
    cameras += [_row(k, c.model, c.width, c.height, *c.parameters) for k, c in model.cameras.items()]
    images = ["# IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME\n# POINTS2D[] as (X Y POINT3D_ID)\n"]
    for k, image in model.images.items():
        images.append(_row(k, *image.rotation, *image.translation, image.camera, image.name))
        images.append(_row(*(entry for keypoint in image.keypoints for entry in keypoint)))
    points = ["# POINT3D_ID X Y Z R G B ERROR TRACK[] as (IMAGE_ID POINT2D_IDX)\n"]
    for k, point in model.points.items():
        points.append(
            _row(k, *point.position, *point.colour, point.error, *(n for pair in point.track for n in pair))
        )
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", str(folder)) from None
    for name, rows in zip(FILES, (cameras, images, points), strict=True):
        write_atomically(Path(folder, name), "".join(rows))
