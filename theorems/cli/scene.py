"""`gaprove scene`: analyse a scene, and fit it to a COLMAP model."""

from __future__ import annotations

import json
import os
from pathlib import Path

import click
from click.core import ParameterSource

from theorems import vision
from theorems.vision.bundle.colmap import FILES, check_destination

_NO_FIGURE = 1
_FOR_ADJUSTMENT = ("output", "obj", "loss", "loss_scale", "fix_intrinsics", "min_views")


@click.command()
@click.argument("file")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--no-consequences", is_flag=True, help="Skip the consequences, which grow quadratically.")
@click.option("--graph", metavar="FILE", help="Draw the dependency graph: .svg, .png, .pdf or .dot.")
@click.option("--adjust", "folder", metavar="DIR", help="Fit the scene to this COLMAP text model.")
@click.option("--output", metavar="DIR", help="Write the adjusted COLMAP model here.")
@click.option("--obj", metavar="FILE", help="Write the adjusted scene as Wavefront OBJ.")
@click.option(
    "--loss",
    type=click.Choice(["huber", "soft_l1", "cauchy", "linear"]),
    default="huber",
    show_default=True,
    help="How large reprojection errors count.",
)
@click.option("--loss-scale", default=2.0, show_default=True, help="Pixels at which the loss turns robust.")
@click.option("--fix-intrinsics", is_flag=True, help="Keep focal lengths and distortion as they are.")
@click.option(
    "--min-views", type=click.IntRange(0), default=2, show_default=True, help="Views a point needs."
)
@click.pass_context
def command(
    context: click.Context,
    file: str,
    as_json: bool,
    no_consequences: bool,
    graph: str | None,
    folder: str | None,
    output: str | None,
    obj: str | None,
    loss: str,
    loss_scale: float,
    fix_intrinsics: bool,
    min_views: int,
) -> None:
    """Order a scene's points, lines and planes, and list what its constraints repeat and imply.

    Exit status: 0 if the scene has a figure, 1 if none was found, 2 for unreadable input.
    """
    if folder is None:
        _refuse_adjustment_options(context)
    # The matrices are small, and idle threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    scene = vision.read_scene(file)
    model = None if folder is None else vision.read_colmap(folder)
    if model and output:
        check_destination(model, output)
    destinations: list[str | Path] = [path for path in (graph, obj) if path]
    if output:
        destinations += [Path(output, name) for name in FILES]
    for path in destinations:
        scene.protect(path)
        if model:
            model.protect(path)
    analysis = vision.analyze(scene, consequences=not no_consequences and (as_json or model is None))
    fit = None
    if model and not analysis.blame:
        fit = vision.adjust(
            model,
            scene,
            loss=loss,
            loss_scale=loss_scale,
            refine_intrinsics=not fix_intrinsics,
            min_views=min_views,
        )
        if output:
            vision.write_colmap(fit.model, output)
        if obj:
            vision.write_obj(fit, obj)
    if graph and analysis.steps:
        vision.draw_dependencies(analysis, graph)
    elif graph:
        click.echo(f"{graph} is not written: there is no constructive order to draw", err=True)
    if as_json:
        record = analysis.to_json()
        if fit:
            record["adjustment"] = fit.to_json()
        click.echo(json.dumps(record))
    else:
        click.echo(fit or analysis)
    if analysis.dof is None and fit is None:
        context.exit(_NO_FIGURE)


def _refuse_adjustment_options(context: click.Context) -> None:
    for name in _FOR_ADJUSTMENT:
        if context.get_parameter_source(name) is not ParameterSource.DEFAULT:
            raise click.UsageError(f"--{name.replace('_', '-')} needs --adjust")
