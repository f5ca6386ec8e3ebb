"""Bundle adjustment under a scene's constraints.

The scene's points are not unknowns of their own. They are computed from the free parameters of a constructive
order, so the constraints hold at every step and the least-squares problem has none. Where there is no order,
a local chart of the solutions of the constraints takes its place.

Reference: Bondyfalat, Mourrain and Papadopoulo, "An Application of Automatic Theorem Proving in Computer
Vision".
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np
from scipy import sparse
from scipy.optimize import least_squares

from theorems.errors import InputError
from theorems.vision.arrays import Floats, Indices
from theorems.vision.bundle import implicit
from theorems.vision.bundle.cameras import Similarity, Views, best_similarity
from theorems.vision.bundle.colmap import Reconstruction
from theorems.vision.bundle.parameters import Parametrization
from theorems.vision.construction.builder import Layout
from theorems.vision.construction.equations import SATISFIED, Equations
from theorems.vision.construction.search import OrderSearch
from theorems.vision.reasoning.blame import proved_blame
from theorems.vision.scenes.closure import atoms_of, cases
from theorems.vision.scenes.model import Scene, phrase

_LOSSES: dict[str, Callable[[Floats], tuple[Floats, Floats]]] = {
    "huber": lambda z: (np.where(z > 1, 2 * np.sqrt(z) - 1, z), np.maximum(z, 1) ** -0.5),
    "soft_l1": lambda z: (2 * np.sqrt(1 + z) - 2, (1 + z) ** -0.5),
    "cauchy": lambda z: (np.log1p(z), 1 / (1 + z)),
    "linear": lambda z: (z, np.ones_like(z)),
}
Method = Literal["construction", "constrained optimisation", "unconstrained"]
_ORDERS = 6
_CHARTS = 3
_MAX_EVALUATIONS = 200


@dataclass(frozen=True)
class Adjustment:
    """An adjustment is what `adjust` returns: the refined `model`, and how well it fits.

    `points` gives the positions of the scene's points by name, and `method` says how the constraints were
    kept. The two errors are root-mean-square reprojection errors in pixels. `violation` is the most by which
    a constraint fails, relative to the scene's radius. `converged` is false if the steps ran out.
    """

    model: Reconstruction
    scene: Scene | None
    points: dict[str, tuple[float, ...]]
    method: Method
    error_before: float
    error_after: float
    violation: float
    converged: bool

    def to_json(self) -> dict[str, Any]:
        """Return the method and the measures of fit, as `gaprove scene --json` prints them."""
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
        if self.scene is not None:
            lines.append(f"largest constraint violation: {self.violation:.1e}")
        if not self.converged:
            lines.append("the optimiser stopped at its limit of steps")
        return "\n".join(lines)


class _Structure(Protocol):
    """The scene's points as a function of some parameters."""

    start: Floats

    def positions(self, parameters: Floats) -> Floats: ...

    def jacobian(self, parameters: Floats) -> sparse.csr_array: ...


class _Nothing:
    start = np.zeros(0)

    def positions(self, parameters: Floats) -> Floats:
        return np.zeros((0, 3))

    def jacobian(self, parameters: Floats) -> sparse.csr_array:
        return sparse.csr_array((0, 0))


def _selector(rows: Indices, width: int) -> sparse.csr_array:
    columns = (3 * rows[:, None] + np.arange(3)).ravel()
    return sparse.csr_array(
        (np.ones(len(columns)), (np.arange(len(columns)), columns)), (len(columns), width)
    )


class _Problem:
    """Least squares over the structure's parameters, the model's other points, and the cameras."""

    def __init__(self, views: Views, points: Floats, bound: list[int], loss: str, loss_scale: float) -> None:
        self.views = views
        self.points = points.copy()
        self.changes = np.zeros(views.size)
        self._bound = bound
        self._free = np.setdiff1d(np.arange(len(points)), bound)
        self._reorder = _selector(np.concatenate([np.array(bound, dtype=int), self._free]), points.size).T
        self._loss = loss
        self._loss_scale = loss_scale
        self.converged = False

    def _rho(self, squares: Floats) -> Floats:
        """The loss and its derivative. Without the second, SciPy reweights squares, which is steadier."""
        return np.stack([*_LOSSES[self._loss](squares), np.zeros_like(squares)])

    def solve(self, structure: _Structure) -> Floats:
        start = structure.start
        cuts = [start.size, start.size + 3 * len(self._free)]

        def unpack(x: Floats) -> tuple[Floats, Floats, Floats]:
            own, free, changes = np.split(x, cuts)
            points = np.empty_like(self.points)
            points[self._bound] = structure.positions(own)
            points[self._free] = free.reshape(-1, 3)
            return own, points, changes

        def residuals(x: Floats) -> Floats:
            return self.views.errors(*unpack(x)[1:]).ravel()

        def jacobian(x: Floats) -> sparse.csr_array:
            own, points, changes = unpack(x)
            by_points, by_changes = self.views.jacobians(points, changes)
            chain = sparse.block_diag([structure.jacobian(own), sparse.identity(3 * len(self._free))], "csr")
            return sparse.hstack([by_points @ self._reorder @ chain, by_changes], "csr")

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


def _tracks(scene: Scene, model: Reconstruction) -> dict[str, int]:
    """Each point's POINT3D_ID: as the scene says, or else the number that ends its name."""
    owners: dict[int, str] = {}
    for name in scene.points:
        number = re.search(r"[0-9]+$", name)
        line = scene.declared_at[name]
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


class _Projection(NamedTuple):
    """A model's points, moved to meet the constraints of one case."""

    equations: Equations
    state: Floats
    moves: dict[int, float]  # how far each point went

    @property
    def failed(self) -> bool:
        return self.equations.violation(self.state) > 1e3 * SATISFIED

    @property
    def distance(self) -> float:
        return float(np.sqrt(np.mean(np.square(list(self.moves.values())))))


def _nearest_figure(scene: Scene, positions: dict[int, Floats]) -> tuple[Equations, Floats]:
    """The figure closest to the model's points, among all the cases that the constraints leave open."""
    closures = cases(scene, atoms_of(scene.stated))
    if not closures:
        blamed = proved_blame(scene, scene.stated)
        listed = "; ".join(phrase(constraint.words) for constraint in blamed)
        raise InputError(f"no figure meets these constraints: {listed}", scene.file, blamed[-1].line)
    found = []
    for closure in closures:
        equations = Equations(Layout(scene, closure, range(len(scene.kinds))))
        state = equations.project(equations.through(positions))
        moves = {x: float(np.linalg.norm(state[equations.row[x]] - spot)) for x, spot in positions.items()}
        found.append(_Projection(equations, state, moves))
    best = min(found, key=lambda projection: (projection.failed, projection.distance))
    if best.failed or best.distance > 0.3:
        worst = ", ".join(scene.names[x] for x in sorted(best.moves, key=lambda x: -best.moves[x])[:3])
        raise InputError(
            f"no figure near the model meets the constraints; check {worst} and their tracks", scene.file
        )
    return best.equations, best.state


def _parametrize(equations: Equations, state: Floats, points: list[int]) -> Parametrization | None:
    """The best-conditioned of a few constructions that reproduce the figure, if there is any."""
    target = state[[equations.row[point] for point in points]]
    found = []
    for seed in range(_ORDERS):
        construction = OrderSearch(equations.layout, seed, effort=0.05 if seed else 1).run()
        if construction:
            with np.errstate(all="ignore"):
                chart = Parametrization(construction, equations, state, points)
                if np.abs(chart.positions(chart.start) - target).max() < 1e-6:
                    found.append((abs(chart.jacobian(chart.start)).max(), seed, chart))
        if (found and min(found)[0] < 20) or (seed == 0 and construction is None):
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

    The result lies in the frame of the input. Without a scene, the adjustment is unconstrained. `loss` is
    "huber", "soft_l1", "cauchy" or "linear", and turns robust at `loss_scale` pixels. Focal lengths and
    distortion are refined too, unless `refine_intrinsics` is false. A point that is seen in fewer than
    `min_views` images raises `InputError`.
    """
    if loss not in _LOSSES or not 0 < loss_scale < np.inf:
        raise InputError(f"the loss is one of {', '.join(_LOSSES)}, with a positive scale")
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
        key = list(model.points)[views.point[depths.argmin()]]
        image = list(model.images)[views.image[depths.argmin()]]
        raise InputError(
            f"point {key} lies behind image {image}", model.file("points3D.txt"), model.points[key].line
        )
    before = _rms(views.errors(problem.points, problem.changes))
    if scene is None:
        problem.solve(_Nothing())
        method: Method = "unconstrained"
        violation = 0.0
    else:
        points = [scene.numbers[name] for name in tracks]
        method, violation = _constrain(problem, scene, points, bound)
    adjusted = views.model(problem.points, problem.changes, best_similarity(problem.points, world))
    after = _rms(views.errors(problem.points, problem.changes))
    named = {name: adjusted.points[track].position for name, track in tracks.items()}
    return Adjustment(adjusted, scene, named, method, before, after, violation, problem.converged)


def _rms(errors: Floats) -> float:
    return float(np.sqrt(np.square(errors).sum(1).mean()))


def _constrain(problem: _Problem, scene: Scene, points: list[int], bound: list[int]) -> tuple[Method, float]:
    equations, state = _nearest_figure(scene, dict(zip(points, problem.points[bound], strict=True)))
    if chart := _parametrize(equations, state, points):
        return "construction", equations.violation(chart.state(problem.solve(chart)))
    if len(scene.kinds) > implicit.MAX_OBJECTS:
        cause = f"without a constructive order, at most {implicit.MAX_OBJECTS:,} objects can be adjusted"
        raise InputError(cause, scene.file)
    # A later chart goes on where the optimiser met the edge of the one before.
    for _ in range(_CHARTS):
        local = implicit.ImplicitChart(equations, state, points)
        parameters = problem.solve(local)
        state = local.state(parameters)
        if np.abs(parameters).max() < 0.05:
            break
    return "constrained optimisation", equations.violation(state)
