"""A problem file through gaprove and Newclid: whole processes, one core, one after the other."""

from __future__ import annotations

import compileall
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from platformdirs import user_cache_path

from bench._common import missing_set, parser_with_corpora
from bench._processes import GAPROVE, Run, measure

JGEX = "newclid/jgex_ag_231.txt"
NEWCLID = ["newclid==3.0.1", "py-yuclid==3.0.0", "pyyaml"]
SMALL_THEOREM = "altitudes\na b c = triangle; h = on_tline a b c, on_tline b c a ? perp c h a b\n"
SMALL_THEOREM_RUNS = 5
SETTINGS = {
    "gaprove, `--method frame --no-check`": ["--method", "frame", "--no-check"],
    "gaprove, replay included": [],
}


def installed_newclid() -> Path:
    """Newclid pins its own dependencies, so it gets an environment of its own."""
    home = user_cache_path("gaprove") / "newclid"
    python, finished = home / "bin" / "python", home / "installed"
    if not finished.exists():
        print(f"installing Newclid into {home}", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *NEWCLID], check=True)
        finished.touch()
    return python


def compile_bytecode() -> None:
    """pip does this for an installed package such as Newclid, but not for a checkout."""
    for package in ("rewriting", "ga", "euclid_ring", "theorems"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)


def small_theorem() -> Run:
    """The median run, by CPU time, of one small theorem in a new process with warm caches."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "small.txt")
        file.write_text(SMALL_THEOREM)
        command = [*GAPROVE, "prove", str(file), "--json"]
        measure(command)  # fills the caches
        runs = [measure(command) for _ in range(SMALL_THEOREM_RUNS)]
    return sorted(runs, key=lambda run: run.cpu_seconds)[len(runs) // 2]


def run_newclid(python: Path, file: Path) -> Run:
    runner = [str(python), "-P", str(Path(__file__).with_name("_run_newclid.py")), str(file)]
    path = f"{python.parent}{os.pathsep}{os.environ['PATH']}"  # for its compiled engine
    return measure(runner, environment=os.environ | {"PATH": path})


def costs(run: Run, peer: Run) -> str:
    """The last four cells of a row."""
    speed = peer.seconds / run.seconds
    return f"{run.seconds:.2f} | {run.cpu_seconds:.2f} | {speed:.1f}× | {run.megabytes:.0f}"


def main() -> None:
    parser = parser_with_corpora(__doc__)
    parser.add_argument("file", nargs="?", type=Path, help=f"problems in Newclid's dialect (default: {JGEX})")
    parser.add_argument(
        "--newclid",
        type=Path,
        default=os.environ.get("NEWCLID_PYTHON"),
        help="a Python that has Newclid (default: $NEWCLID_PYTHON, or install one)",
    )
    parser.add_argument("--timeout", default="10", help="gaprove's seconds per problem")
    options = parser.parse_args()
    file = options.file or options.corpora / JGEX
    if not file.is_file():
        parser.error(f"{file} does not exist" if options.file else missing_set(options.corpora, JGEX))
    python = (options.newclid or installed_newclid()).absolute()

    compile_bytecode()
    small = small_theorem()
    prove = [*GAPROVE, "prove", str(file), "--json", "--timeout", options.timeout]
    # A shared machine changes its pace within a minute, so short runs go before and after the long one.
    timings: dict[str, list[Run]] = {name: [] for name in SETTINGS}

    def time_ours(rounds: int) -> None:
        for _ in range(rounds):
            for name, flags in SETTINGS.items():
                timings[name].append(measure([*prove, *flags]))

    time_ours(3)
    peer = run_newclid(python, file)
    time_ours(2)
    runs = {name: sorted(own, key=lambda run: run.seconds)[len(own) // 2] for name, own in timings.items()}

    print(f"{file.name}: {peer.verdicts.total()} problems, whole process, one core\n")
    print(
        "| Prover | Solved | Of which partial | Checked by the kernel | Seconds | CPU seconds "
        "| Speed against Newclid | Peak MB |"
    )
    print("|---" * 8 + "|")
    for name, run in runs.items():
        print(f"| {name} | {run.solved} | {run.verdicts['partial']} | {run.checked} | {costs(run, peer)} |")
    print(f"| Newclid 3.0.1 | {peer.solved} | - | - | {costs(peer, peer)} |")
    print(
        f"\nOne small theorem, start-up and replay included: {small.cpu_seconds:.2f} s of CPU time, "
        f"{small.seconds:.2f} s by the clock (the median of {SMALL_THEOREM_RUNS} runs)."
    )
    print("Solved is `proved` or `partial`. Peak memory adds up the resident sizes of all processes.")
    print("Newclid searches for a synthetic proof on one figure, which is a harder task than gaprove's.")


if __name__ == "__main__":
    main()
