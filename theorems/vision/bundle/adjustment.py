"""Bundle adjustment under a scene's constraints."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Literal, Protocol

import numpy as np
from scipy import sparse
from scipy.optimize import least_squares

from theorems.errors import InputError
from theorems.vision.bundle.cameras import Similarity, Views, best_similarity
from theorems.vision.bundle.colmap import Reconstruction
from theorems.vision.bundle.parameters import Parametrisation
from theorems.vision.construction.builder import Layout
from theorems.vision.construction.equations import SATISFIED, Array, Equations
from theorems.vision.construction.search import Search
from theorems.vision.reasoning.blame import proved_blame
from theorems.vision.scenes.closure import atoms_of, cases
from theorems.vision.scenes.model import Scene, phrase

LOSSES = ("huber", "soft_l1", "cauchy", "linear")
Method = Literal["construction", "constrained optimisation", "unconstrained"]
_ORDERS = 6
_ROUNDS = 8
_MAX_EVALUATIONS = 200


@dataclass(frozen=True)
class Adjustment:
    """An adjusted model. Errors are root-mean-square pixels; `violation` is relative to the scene's radius."""

    model: Reconstruction
    scene: Scene | None
    points: dict[str, tuple[float, ...]]
    method: Method
    error_before: float
    error_after: float
    violation: float
    converged: bool

    def to_json(self) -> dict[str, Any]:
        keys = ("method", "error_before", "error_after", "violation", "converged")
        return {key: getattr(self, key) for key in keys}

    def __str__(self) -> str:
        method = {
            "construction": "adjusted over the parameters of a constructive order",
            "constrained optimisation": "no constructive order fits: adjusted by constrained optimisation",
            "unconstrained": "adjusted without constraints",
        }[self.method]
        lines = [
            method,
            f"reprojection error: {self.error_before:.3f} px before, {self.error_after:.3f} px after",
        ]
        lines += [f"largest constraint violation: {self.violation:.1e}"] * (self.scene is not None)
        return "\n".join(lines + ["the optimiser stopped at its limit of steps"] * (not self.converged))


class _Structure(Protocol):
    """The scene's points as a function of some parameters."""

    def positions(self, parameters: Array) -> Array: ...

    def jacobian(self, parameters: Array) -> Any: ...


class _Selection:
    """Points that are rows of the parameters themselves."""

    def __init__(self, rows: list[int]) -> None:
        self._rows = np.array(rows, dtype=int)

    def positions(self, parameters: Array) -> Array:
        return parameters.reshape(-1, 3)[self._rows]

    def jacobian(self, parameters: Array) -> Any:
        return _selector(self._rows, parameters.size)


def _selector(rows: Array, width: int) -> Any:
    columns = (3 * rows[:, None] + np.arange(3)).ravel()
    return sparse.csr_array(
        (np.ones(len(columns)), (np.arange(len(columns)), columns)), (len(columns), width)
    )


class _Problem:
    """Least squares over the structure's parameters, the model's other points, and the cameras."""

    def __init__(self, views: Views, points: Array, bound: list[int], loss: str, loss_scale: float) -> None:
        self.views, self.points, self.changes = views, points.copy(), np.zeros(views.size)
        self._bound, self._free = bound, np.setdiff1d(np.arange(len(points)), bound)
        self._reorder = _selector(np.concatenate([np.array(bound, dtype=int), self._free]), points.size).T
        self._loss, self._loss_scale = loss, loss_scale
        self.converged = False

    def _rho(self, squares: Array) -> Array:
        """The robust loss and its derivatives, for the pixels; penalties after them stay quadratic."""
        rho = np.stack([squares, np.ones_like(squares), np.zeros_like(squares)])
        z = squares[: 2 * len(self.views.point)]
        # Leaving out the second derivative reweights the squares, which is steadier far from the minimum.
        if self._loss == "huber":
            root = np.sqrt(np.maximum(z, 1))
            rho[:2, : len(z)] = np.where(z > 1, 2 * root - 1, z), 1 / root
        elif self._loss == "soft_l1":
            rho[:2, : len(z)] = 2 * (np.sqrt(1 + z) - 1), 1 / np.sqrt(1 + z)
        elif self._loss == "cauchy":
            rho[:2, : len(z)] = np.log1p(z), 1 / (1 + z)
        return rho

    def solve(self, structure: _Structure, start: Array, penalty: _Penalty | None = None) -> Array:
        cuts = [start.size, start.size + 3 * len(self._free)]

        def unpack(x: Array) -> tuple[Array, Array, Array]:
            own, free, changes = np.split(x, cuts)
            points = np.empty_like(self.points)
            points[self._bound], points[self._free] = structure.positions(own), free.reshape(-1, 3)
            return own, points, changes

        def residuals(x: Array) -> Array:
            own, points, changes = unpack(x)
            return np.append(self.views.errors(points, changes), penalty.residuals(own) if penalty else [])

        def jacobian(x: Array) -> Any:
            own, points, changes = unpack(x)
            by_points, by_changes = self.views.jacobians(points, changes)
            chain = sparse.block_diag([structure.jacobian(own), sparse.identity(3 * len(self._free))], "csr")
            matrix = sparse.hstack([by_points @ self._reorder @ chain, by_changes], "csr")
            if penalty:
                extra = penalty.jacobian(own)
                extra.resize((extra.shape[0], x.size))
                matrix = sparse.vstack([matrix, extra], "csr")
            return matrix

        x = np.concatenate([start, self.points[self._free].ravel(), self.changes])
        fit = least_squares(
            residuals,
            x,
            jacobian,
            loss=self._rho,
            f_scale=self._loss_scale,
            x_scale="jac",
            tr_solver="lsmr",
            tr_options={"atol": 1e-8, "btol": 1e-8, "maxiter": min(4 * x.size, 1000)},
            ftol=1e-7,
            max_nfev=_MAX_EVALUATIONS,
        )
        self.converged = fit.status > 0
        own, self.points, self.changes = unpack(fit.x)
        return own


class _Penalty:
    """The constraint terms of an augmented Lagrangian."""

    def __init__(self, equations: Equations, weight: float) -> None:
        self._equations, self._weight = equations, weight
        self._shift: Any = 0.0

    def residuals(self, state: Array) -> Array:
        residuals: Array = self._weight * (self._equations.residuals(state.reshape(-1, 3)) + self._shift)
        return residuals

    def jacobian(self, state: Array) -> Any:
        return self._weight * self._equations.jacobian(state.reshape(-1, 3))

    def tighten(self, state: Array) -> None:
        self._shift = self._shift + self._equations.residuals(state)


def _tracks(scene: Scene, model: Reconstruction) -> dict[str, int]:
    """The POINT3D_ID of each of the scene's points: as the scene says, or else the number that ends its name."""
    owners: dict[int, str] = {}
    for name in scene.points:
        number, line = re.search(r"[0-9]+$", name), scene.declared_at[name]
        track = scene.tracks.get(name) if scene.tracks or not number else int(number[0])
        if track is None:
            raise InputError(f'point {name!r} needs its POINT3D_ID under "tracks"', scene.file, line)
        if track not in model.points:
            raise InputError(
                f"point {name!r} is seen in no view: the model has no point {track}", scene.file, line
            )
        if owners.setdefault(track, name) != name:
            cause = f'points {owners[track]!r} and {name!r} both stand for POINT3D_ID {track}; set "tracks"'
            raise InputError(cause, scene.file, line)
    return {name: track for track, name in owners.items()}


def _check_views(model: Reconstruction, tracks: dict[str, int], min_views: int) -> None:
    names = {track: name for name, track in tracks.items()}
    counts = {key: len({image for image, _ in point.track}) for key, point in model.points.items()}
    short = [key for key, count in counts.items() if count < min_views]
    if short:
        labels = [f"{names[key]!r} (POINT3D_ID {key})" if key in names else str(key) for key in short[:6]]
        cause = f"point {labels[0]} is seen in {counts[short[0]]} of the {min_views} views that it needs"
        if len(short) > 1:
            cause += f"; {len(short) - 1} more have too few: {', '.join(labels[1:])}"
        raise InputError(cause, model.file("points3D.txt"), model.points[short[0]].line)
    if len({point.position for point in model.points.values() if point.track}) < 3:
        raise InputError(
            "adjustment needs at least three different observed points", model.file("points3D.txt")
        )


def _nearest_figure(scene: Scene, positions: dict[int, Array]) -> tuple[Equations, Array]:
    """The figure closest to the model's points, among all the cases that the constraints leave open."""
    closures = cases(scene, atoms_of(scene.stated))
    if not closures:
        blamed = proved_blame(scene)
        listed = "; ".join(phrase(constraint.words) for constraint in blamed)
        raise InputError(f"no figure meets these constraints: {listed}", scene.file, blamed[-1].line)
    found = []
    for closure in closures:
        equations = Equations(Layout(scene, closure, range(len(scene.kinds))))
        state = equations.project(equations.through(positions))
        moves = {x: float(np.linalg.norm(state[equations.row[x]] - spot)) for x, spot in positions.items()}
        failed = equations.violation(state) > 1e3 * SATISFIED
        found.append((failed, float(np.sqrt(np.mean(np.square([*moves.values()])))), moves, equations, state))
    failed, moved, moves, equations, state = min(found, key=lambda entry: entry[:2])
    if failed or moved > 0.3:
        worst = ", ".join(scene.names[x] for x in sorted(moves, key=lambda x: -moves[x])[:3])
        raise InputError(
            f"no figure near the model meets the constraints; check {worst} and their tracks", scene.file
        )
    return equations, state


def _parametrise(equations: Equations, state: Array, points: list[int]) -> Parametrisation | None:
    """The best-conditioned of a few constructions that reproduce the figure, if there is any."""
    target = state[[equations.row[point] for point in points]]
    found = []
    for seed in range(_ORDERS):
        construction = Search(equations.layout, seed, effort=0.05 if seed else 1).run()
        if construction:
            with np.errstate(all="ignore"):
                chart = Parametrisation(construction, equations, state, points)
                if np.abs(chart.positions(chart.start) - target).max() < 1e-6:
                    found.append((abs(chart.jacobian(chart.start)).max(), seed, chart))
        if (found and min(found)[0] < 20) or not (construction or seed):
            break
    return min(found)[2] if found else None


def adjust(
    model: Reconstruction,
    scene: Scene | None = None,
    *,
    loss: str = "huber",
    loss_scale: float = 2.0,
    refine_intrinsics: bool = True,
    min_views: int = 2,
) -> Adjustment:
    """Minimise reprojection error over the cameras, the scene's free parameters and the model's other points.

    The result lies in the frame of the input. `loss_scale` is the error, in pixels, where `loss` turns robust.
    """
    if loss not in LOSSES or not 0 < loss_scale < np.inf:
        raise InputError(f"the loss is one of {', '.join(LOSSES)}, with a positive scale")
    if scene is not None and not scene.points:
        raise InputError("the scene has no points to adjust", scene.file)
    tracks = _tracks(scene, model) if scene else {}
    _check_views(model, tracks, min_views)
    rows = {key: row for row, key in enumerate(model.points)}
    bound = [rows[track] for track in tracks.values()]
    world = np.array([point.position for point in model.points.values()])
    core = world[bound] if len(bound) > 2 and np.ptp(world[bound], axis=0).any() else world
    radius = float(np.sqrt(np.square(core - core.mean(0)).sum(1).mean()))
    to_frame = Similarity(radius, np.eye(3), core.mean(0)).inverse()
    views = Views(model, to_frame, refine_intrinsics)
    problem = _Problem(views, to_frame(world), bound, loss, loss_scale)
    depths = views.depths(problem.points, problem.changes)
    if depths.min() <= 0:
        key, image = (
            list(model.points)[views.point[depths.argmin()]],
            list(model.images)[views.image[depths.argmin()]],
        )
        raise InputError(
            f"point {key} lies behind image {image}", model.file("points3D.txt"), model.points[key].line
        )
    before = _rms(views.errors(problem.points, problem.changes))
    if scene is None:
        problem.solve(_Selection([]), np.zeros(0))
        method: Method = "unconstrained"
        violation = 0.0
    else:
        points = [scene.numbers[name] for name in tracks]
        method, violation = _constrain(problem, scene, points, bound, views.focal / float(np.median(depths)))
    adjusted = views.model(problem.points, problem.changes, best_similarity(problem.points, world))
    after = _rms(views.errors(problem.points, problem.changes))
    named = {name: adjusted.points[track].position for name, track in tracks.items()}
    return Adjustment(adjusted, scene, named, method, before, after, violation, problem.converged)


def _rms(errors: Array) -> float:
    return float(np.sqrt(np.square(errors).sum(1).mean()))


def _constrain(
    problem: _Problem, scene: Scene, points: list[int], bound: list[int], pixels_per_unit: float
) -> tuple[Method, float]:
    equations, state = _nearest_figure(scene, dict(zip(points, problem.points[bound], strict=True)))
    if chart := _parametrise(equations, state, points):
        return "construction", equations.violation(chart.state(problem.solve(chart, chart.start)))
    selection = _Selection([equations.row[point] for point in points])
    penalty = _Penalty(equations, 10 * pixels_per_unit)
    for _ in range(_ROUNDS):
        state = problem.solve(selection, state.ravel(), penalty).reshape(-1, 3)
        if equations.violation(state) < 1e-6:
            break
        penalty.tighten(state)
    state = equations.project(state)
    problem.points[bound] = selection.positions(state)
    return "constrained optimisation", equations.violation(state)
