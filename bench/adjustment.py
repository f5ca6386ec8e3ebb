"""Constrained against unconstrained bundle adjustment, on synthetic noisy views of the arcades.

`--picture FILE` also draws one run, before and after.
"""

import statistics
import sys
import time

import numpy as np

from bench._common import ARCADES, missing_set, parser_with_corpora
from theorems.vision import adjust, read_scene, shape_error, synthetic_views
from theorems.vision.bundle.cameras import best_similarity
from theorems.vision.bundle.wavefront import outlines

SEEDS = 20
# Invented positions in metres, z up, that meet the scene's constraints exactly: p1, p2, and so on.
POSITIONS = [
    (-9, -7, 0), (0, -7, 0), (-9, -7, 7), (0, -7, 7), (-7, -3, 7), (0, 0, 7),
    (-16, 0, 7), (-0.5, -2, 7), (-0.5, -2, 4), (0, 0, 4), (-6, 0, 4), (-16, 0, 4),
    (-6.5, -2, 4), (0, -5, 4), (-6.5, -2, 0), (-6, 0, 0), (-8.5, 0, 0.25), (-16, 0, 3),
    (-13.5, 0, 3.25), (-11, 0, 3.5), (-11.5, -2, 3.5), (-11.5, -2, 0.5), (-11, 0, 0.5),
]  # fmt: skip
TRUTH = dict(enumerate(POSITIONS, 1))


def violation(scene, points):
    """The worst distance from a line or plane, or error of an angle, judged from the points alone."""
    members, axes, worst = {}, {}, 0.0
    for relation, a, b in scene.constraints:
        if relation == "on" and a in points:
            members.setdefault(b, []).append(points[a])
    for name, spots in members.items():
        spots = np.array(spots) - np.mean(spots, axis=0)
        frame = np.linalg.svd(spots)[2]
        axes[name] = frame[0] if name in scene.lines else frame[2]
        worst = max(worst, abs(spots @ frame[1 if name in scene.lines else 2 :].T).max())
    for relation, a, b in scene.constraints:
        if a in axes:
            along = relation != "on" and (relation == "parallel") == (
                (a in scene.lines) == (b in scene.lines)
            )
            worst = max(worst, abs(np.cross(axes[a], axes[b]) if along else axes[a] @ axes[b]).max())
        if relation == "on" and a in axes:
            worst = max(worst, abs(np.subtract(members[a][0], members[b][0]) @ axes[b]))
    return worst


def compare(scene, views, noise):
    free_errors, bound_errors, worst, seconds = [], [], 0.0, [0.0, 0.0]
    for seed in range(SEEDS):
        model = synthetic_views(TRUTH, views=views, noise=noise, seed=seed)
        for k, (constraints, errors) in enumerate([(None, free_errors), (scene, bound_errors)]):
            start = time.process_time()
            fit = adjust(model, constraints)
            seconds[k] += (time.process_time() - start) / SEEDS
            errors.append(shape_error(fit.model, TRUTH))
        worst = max(worst, violation(scene, fit.points))
    free, bound = statistics.fmean(free_errors), statistics.fmean(bound_errors)
    wins = sum(b < f for b, f in zip(bound_errors, free_errors, strict=True))
    print(
        f"| {views} | {noise:g} | {1000 * free:.1f} | {1000 * bound:.1f} | {bound / free:.2f} "
        f"| {wins} of {SEEDS} | {worst:.0e} | {seconds[0]:.2f} / {seconds[1]:.2f} |"
    )


def draw(scene, path):
    from matplotlib.figure import Figure

    model = synthetic_views(TRUTH, views=3, noise=8.0)
    models = {"Input": model, "Unconstrained": adjust(model).model, "Constrained": adjust(model, scene).model}
    true = {f"p{key}": position for key, position in TRUTH.items()}
    shapes = [corners for _, corners in outlines(scene, true)]
    figure = Figure(figsize=(12, 5.6), layout="constrained")
    figure.suptitle("Three synthetic views with 8 px of noise; the true edges are orange")
    eyes = {"oblique": np.array([[0.85, -0.53, 0], [0.2, 0.32, 0.93]]), "from above": np.eye(3)[:2]}
    for column, (title, shown) in zip(
        figure.subplots(2, 3, height_ratios=[3, 2]).T, models.items(), strict=True
    ):
        found = np.array([shown.points[key].position for key in TRUTH])
        aligned = dict(zip(true, best_similarity(found, np.array(POSITIONS))(found), strict=True))
        column[0].set_title(f"{title}: 3D error {100 * shape_error(shown, TRUTH):.0f} cm")
        column[1].set_title("from above", size=9)
        for axes, eye in zip(column, eyes.values(), strict=True):
            axes.set_aspect("equal")
            axes.set_axis_off()
            for corners in (shape for shape in shapes if len(shape) > 2):
                axes.fill(*eye @ np.array([aligned[c] for c in corners]).T, c="#1f5fa8", alpha=0.07, lw=0)
            axes.plot(*eye @ np.array(list(aligned.values())).T, ".", c="#1f5fa8", ms=4, zorder=3)
            for points, colour, width in ((true, "#f0b070", 2.5), (aligned, "#1f5fa8", 0.9)):
                for corners in (shape for shape in shapes if len(shape) == 2):
                    axes.plot(*eye @ np.array([points[c] for c in corners]).T, c=colour, lw=width)
    figure.savefig(path, dpi=90)


def main():
    parser = parser_with_corpora(__doc__)
    parser.add_argument("--picture", metavar="FILE")
    options = parser.parse_args()
    file = options.corpora / ARCADES
    if not file.is_file():
        # The scene is not distributed, and `make bench` must go on without it.
        print(f"Nothing was measured: {missing_set(options.corpora, ARCADES)}", file=sys.stderr)
        return
    scene = read_scene(file)
    assert violation(scene, {f"p{key}": position for key, position in TRUTH.items()}) < 1e-12
    if options.picture:
        draw(scene, options.picture)
        return
    print(f"Synthetic views of the arcades, 16 m wide; means over {SEEDS} seeds.\n")
    print(
        "| Views | Noise, px | 3D error unconstrained, mm | Constrained, mm | Ratio | Constrained is better "
        "| Worst violation | CPU s, unconstrained / constrained |"
    )
    print("|---" * 8 + "|")
    for views, noise in ((4, 1.0), (3, 3.0), (8, 1.0)):
        compare(scene, views, noise)


if __name__ == "__main__":
    main()
