"""Wu's method and Gröbner bases on the problem sets, and cross-checks of the default methods."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import time
from collections import Counter

from bench._common import missing_set, parser_with_corpora
from bench._processes import GAPROVE, measure
from theorems import Disagreement, catalogue

SETS = {
    "JGEX-231": "alphageometry/jgex_ag_231.txt",
    "IMO-AG-30": "alphageometry/imo_ag_30.txt",
    "False goals": "own/false_goals.txt",
}
PROVERS = {
    "Wu": ("wu", "builtin"),
    "Gröbner, built in": ("groebner", "builtin"),
    "Gröbner, with Singular installed": ("groebner", "auto"),
}


def cross_checks(command: list[str]) -> list[dict]:
    printed = subprocess.run([*command, "--cross-check"], capture_output=True, text=True).stdout
    return [json.loads(line).get("cross_check") or {} for line in printed.splitlines()]


def catalogue_checks(seconds: float) -> list[dict]:
    found = []
    for entry in catalogue.entries():
        try:
            result = entry.prove(cross_check=True, timeout=seconds)
        except Disagreement as disagreement:
            result = disagreement.result
        found.append(result.cross_check.to_json() if result.cross_check else {})
    return found


def row(name: str, checks: list[dict], seconds: float) -> str:
    answered = Counter(
        position
        for check in checks
        for position, opinion in enumerate(check.get("opinions", ()))
        if opinion["answer"] != "unknown"
    )
    disagreements = sum(check.get("disagreement", False) for check in checks)
    return f"| {name} | {len(checks)} | {answered[1]} | {answered[2]} | {disagreements} | {seconds:.0f} |"


def main() -> None:
    parser = parser_with_corpora(__doc__)
    parser.add_argument("--timeout", type=float, default=10, help="seconds per problem")
    parser.add_argument("--jobs", type=int, default=2, help="worker processes")
    options = parser.parse_args()
    files = {}
    for name, file in SETS.items():
        if (options.corpora / file).is_file():
            files[name] = options.corpora / file
        else:
            print(f"{name} left out: {missing_set(options.corpora, file)}", file=sys.stderr)
    if not files:
        parser.error("there is no problem set to run")
    limits = ["--json", "--timeout", str(options.timeout), "--jobs", str(options.jobs)]
    commands = {name: [*GAPROVE, "prove", str(file), *limits] for name, file in files.items()}

    print(f"Solved (`proved` or `partial`) at {options.timeout:g} s a problem, {options.jobs} workers\n")
    print(f"| Prover | {' | '.join(files)} | Seconds |\n|{'---|' * (len(files) + 2)}")
    for prover, (method, backend) in PROVERS.items():
        if backend == "auto" and not shutil.which("Singular"):
            continue
        environment = os.environ | {"GAPROVE_BACKEND": backend}
        runs = [measure([*each, "--method", method], options.jobs, environment) for each in commands.values()]
        cells = " | ".join(f"{run.solved} of {run.verdicts.total()}" for run in runs)
        print(f"| {prover} | {cells} | {sum(run.seconds for run in runs):.0f} |", flush=True)

    print("\n| Cross-checked | Problems | Prover answered | Numbers answered | Disagreements | Seconds |")
    print("|---|---|---|---|---|---|")
    for name in (*files, "Catalogue"):
        start = time.perf_counter()
        checks = cross_checks(commands[name]) if name in files else catalogue_checks(options.timeout)
        print(row(name, checks, time.perf_counter() - start), flush=True)


if __name__ == "__main__":
    main()
