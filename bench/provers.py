"""A problem file through gaprove and Newclid: whole processes, one core, one after the other."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from platformdirs import user_cache_path

from bench._common import CORPORA
from bench._processes import GAPROVE, measure

JGEX = CORPORA / "newclid" / "jgex_ag_231.txt"
NEWCLID = ["newclid==3.0.1", "py-yuclid==3.0.0", "pyyaml"]
SMALL_THEOREM = "altitudes\na b c = triangle; h = on_tline a b c, on_tline b c a ? perp c h a b\n"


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=JGEX, help="problems in Newclid's dialect")
    parser.add_argument(
        "--newclid",
        type=Path,
        default=os.environ.get("NEWCLID_PYTHON"),
        help="a Python that has Newclid (default: $NEWCLID_PYTHON, or install one)",
    )
    parser.add_argument("--timeout", default="10", help="gaprove's seconds per problem")
    options = parser.parse_args()
    if not options.file.is_file():
        parser.error(f"{options.file} does not exist; name a problem file")
    python = (options.newclid or installed_newclid()).absolute()

    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder, "small.txt")
        small.write_text(SMALL_THEOREM)
        measure([*GAPROVE, "prove", str(small), "--json"])  # fills the caches
        start_up = measure([*GAPROVE, "prove", str(small), "--json"])
    prove = [*GAPROVE, "prove", str(options.file), "--json", "--timeout", options.timeout]
    runs = {"gaprove, `--method frame`": measure([*prove, "--method", "frame"]), "gaprove": measure(prove)}
    runner = [str(python), "-P", str(Path(__file__).with_name("_run_newclid.py")), str(options.file)]
    path = f"{python.parent}{os.pathsep}{os.environ['PATH']}"  # for its compiled engine
    peer = runs["Newclid 3.0.1"] = measure(runner, environment=os.environ | {"PATH": path})

    print(f"{options.file.name}: {peer.verdicts.total()} problems, whole process, one core\n")
    print("| Prover | Solved | Of which partial | Seconds | CPU seconds | Speed against Newclid | Peak MB |")
    print("|---|---|---|---|---|---|---|")
    for name, run in runs.items():
        partial = "-" if run is peer else run.verdicts["partial"]
        times = f"{run.seconds:.2f} | {run.cpu_seconds:.2f} | {peer.seconds / run.seconds:.1f}×"
        print(f"| {name} | {run.solved} | {partial} | {times} | {run.megabytes:.0f} |")
    print(f"\nOne small theorem, start-up included: {start_up.seconds:.2f} s.")
    print("Solved is `proved` or `partial`. Peak memory adds up the resident sizes of all processes.")
    print("Newclid searches for a synthetic proof on one figure, which is a harder task than gaprove's.")


if __name__ == "__main__":
    main()
