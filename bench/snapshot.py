"""The verdict, method, conditions and proof length of every problem, to compare before and after a change.

    python -m bench.snapshot record before.jsonl
    python -m bench.snapshot record after.jsonl
    python -m bench.snapshot compare before.jsonl after.jsonl

A snapshot names outside problems, so it is kept out of the repository.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from bench._common import CORPORA
from bench._processes import GAPROVE
from theorems import catalogue

SETS = {
    "jgex": "alphageometry/jgex_ag_231.txt",
    "imo": "alphageometry/imo_ag_30.txt",
    "newclid-jgex": "newclid/jgex_ag_231.txt",
    "newclid-imo": "newclid/imo.txt",
    "newclid-examples": "newclid/examples.txt",
    "false": "own/false_goals.txt",
    "edge": "own/edge_cases.txt",
    "gclc": "gclc/*.gcl",
    "geogebra": "geogebra/*.ggb",
    "symbolicdata": "symbolicdata/*.xml",
    "hageo": "hageo/hageo_205.txt",
}
CATALOGUE = "catalogue"
UNDECIDED = ("unknown", "error")


@dataclass(frozen=True)
class Row:
    problem: str
    verdict: str
    method: str | None
    conditions: list[str]
    lines: int
    checked: bool
    seconds: float


def answers(name: str, options: argparse.Namespace) -> list[dict]:
    """The JSON lines for one set, in its order."""
    if name == CATALOGUE:
        settings = {"method": options.method, "timeout": options.timeout}
        return [entry.prove(**settings).to_json() for entry in catalogue.entries()]
    files = sorted(map(str, options.corpora.glob(SETS[name])))
    if not files:
        sys.exit(f"{options.corpora} has no {SETS[name]}")
    command = [*GAPROVE, "prove", "--json", "--timeout", str(options.timeout), "--jobs", str(options.jobs)]
    if options.method:
        command += ["--method", options.method]
    finished = subprocess.run([*command, *files], capture_output=True, text=True)
    if not finished.stdout:
        sys.exit(f"{name}: the command failed:\n{finished.stderr}")
    return [json.loads(line) for line in finished.stdout.splitlines()]


def rows(name: str, options: argparse.Namespace) -> Iterator[Row]:
    for position, answer in enumerate(answers(name, options)):
        place = name if name == CATALOGUE else f"{name}/{position}"  # the catalogue grows
        yield Row(
            problem=f"{place}/{Path(answer['name']).name}",
            verdict=answer["verdict"],
            method=answer.get("method"),
            conditions=answer.get("conditions") or [],
            lines=len(answer.get("steps") or []),
            checked=bool(answer.get("checked")),
            seconds=answer.get("seconds") or 0.0,
        )


def record(options: argparse.Namespace) -> None:
    with options.file.open("w", encoding="utf-8") as out:
        for name in options.sets or [*SETS, CATALOGUE]:
            found = list(rows(name, options))
            out.writelines(json.dumps(asdict(row), ensure_ascii=False) + "\n" for row in found)
            out.flush()
            verdicts = dict(Counter(row.verdict for row in found))
            checked, seconds = sum(row.checked for row in found), sum(row.seconds for row in found)
            print(f"{name}: {verdicts}, {checked} checked, {seconds:.1f} s", flush=True)


def losses(old: Row, new: Row) -> Iterator[str]:
    """The ways in which the new answer is worse than the old one."""
    if old.verdict in UNDECIDED:
        return
    if new.verdict != old.verdict:
        yield f"{old.verdict} became {new.verdict}"
        return
    if new.method == "frame" and old.method != "frame":
        yield f"{old.method} became frame"
    if added := [condition for condition in new.conditions if condition not in old.conditions]:
        yield f"new conditions: {'; '.join(added)}"
    if new.lines > old.lines:
        yield f"{old.lines} lines became {new.lines}"
    if old.checked and not new.checked:
        yield "no longer checked"


def read(file: Path) -> dict[str, Row]:
    found = (Row(**json.loads(line)) for line in file.read_text("utf-8").splitlines())
    return {row.problem: row for row in found}


def compare(options: argparse.Namespace) -> None:
    before, after = read(options.before), read(options.after)
    shared = [problem for problem in before if problem in after]
    worse = 0
    for problem in shared:
        old, new = before[problem], after[problem]
        if lost := list(losses(old, new)):
            worse += 1
            print(f"worse    {problem}: {', '.join(lost)}")
        elif (old.verdict, old.method) != (new.verdict, new.method):
            print(f"changed  {problem}: {old.verdict} ({old.method}) became {new.verdict} ({new.method})")
    print(f"{len(shared)} problems compared, {worse} worse")
    sys.exit(1 if worse or not shared else 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    commands = parser.add_subparsers(required=True)
    recording = commands.add_parser("record", help="prove every problem, and write a line for each")
    recording.add_argument("file", type=Path)
    recording.add_argument("--corpora", type=Path, default=CORPORA, help="the folder of the problem sets")
    recording.add_argument("--sets", nargs="+", choices=[*SETS, CATALOGUE], help="only these sets")
    recording.add_argument("--method")
    recording.add_argument("--timeout", type=float, default=30)
    recording.add_argument("--jobs", type=int, default=1)
    recording.set_defaults(run=record)
    comparing = commands.add_parser("compare", help="list what is worse, on the problems that both hold")
    comparing.add_argument("before", type=Path)
    comparing.add_argument("after", type=Path)
    comparing.set_defaults(run=compare)
    options = parser.parse_args()
    options.run(options)


if __name__ == "__main__":
    main()
