"""`gaprove prove`."""

from __future__ import annotations

import math
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from theorems.cli.batch.jobs import Settings
from theorems.cli.batch.run import Targets, Workers, run
from theorems.cli.batch.scheduler import scheduler_address
from theorems.core.options import METHODS, Options


def _finite(context: click.Context, parameter: click.Parameter, value: float) -> float:
    if not math.isfinite(value):
        raise click.BadParameter(f"{value} is not a finite number")
    return value


_POSITIVE = click.FloatRange(min=0, min_open=True)

goal_option = click.option(
    "--goal",
    "goals",
    metavar="TEXT",
    multiple=True,
    help="A goal in the file's own language, in place of the file's goals. It may be repeated.",
)


def limit_options(function: Callable[..., None]) -> Callable[..., None]:
    """The options of every command that runs problems in workers."""
    options = [
        click.option(
            "--timeout",
            metavar="S",
            type=_POSITIVE,
            default=60,
            callback=_finite,
            help="Seconds per problem.",
        ),
        click.option(
            "--memory",
            metavar="MB",
            type=_POSITIVE,
            default=4096,
            callback=_finite,
            help="Memory per worker.",
        ),
        click.option("--jobs", metavar="N", type=click.IntRange(1, 256), default=1, help="Worker processes."),
        click.option("--seed", metavar="N", type=click.IntRange(min=0), help="Seed of the sampled figures."),
    ]
    for option in reversed(options):
        function = option(function)
    return function


@contextmanager
def leaving_tidily() -> Iterator[None]:
    """Told to end within this, the command first collects its workers and removes its temporary files."""
    previous = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


@click.command("prove", context_settings={"show_default": True})
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@goal_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON line per problem.")
@click.option("--method", type=click.Choice(METHODS), help="Use this method alone.")
@limit_options
@click.option("--cross-check", is_flag=True, help="Check each verdict with a coordinate prover.")
@click.option("--no-check", is_flag=True, help="Do not replay each proof in the kernel.")
@click.option("--save", metavar="DIR", help="Save each proof in this folder, for gaprove check.")
@click.option("--html", metavar="FILE", help="Write one page with every figure and proof.")
@click.option("--output", metavar="FILE", help="Write the JSON lines to this new file.")
@click.option("--resume", is_flag=True, help="Continue the interrupted run in the --output file.")
@click.option(
    "--scheduler", metavar="ADDRESS|FILE", help="Run on the Dask cluster with this address or scheduler file."
)
def command(
    files: tuple[str, ...],
    goals: tuple[str, ...],
    as_json: bool,
    method: str | None,
    timeout: float,
    memory: float,
    jobs: int,
    seed: int | None,
    cross_check: bool,
    no_check: bool,
    save: str | None,
    html: str | None,
    output: str | None,
    resume: bool,
    scheduler: str | None,
) -> None:
    """Prove the theorems in problem files and Python scripts.

    A FILE of - is standard input. The exit status is 0 if all are proved, 1 after any other verdict,
    and 2 if some input could not be read.
    """
    if resume and not output:
        raise click.UsageError("--resume needs --output FILE, the file to continue")
    if scheduler and jobs > 1:
        raise click.UsageError(
            "--jobs counts local workers; with --scheduler, the cluster's threads are used"
        )
    if scheduler is not None:
        scheduler = scheduler_address(scheduler)
    options = Options(
        method=method, timeout=timeout, seed=seed, cross_check=cross_check or None, check=not no_check
    )
    settings = Settings(options, text=not (as_json or output), save=bool(save), page=bool(html))
    targets = Targets(as_json, output, resume, save, html)
    with leaving_tidily():
        sys.exit(run(files, settings, Workers(jobs, memory, scheduler), targets, goals))
