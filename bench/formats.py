"""Other provers' files through `gaprove prove`: verdicts and times, beside GCLC's recorded answers."""

from __future__ import annotations

import csv
from pathlib import Path

from bench._common import missing_set, parser_with_corpora
from bench._processes import GAPROVE, measure

SETS = {"GCLC": "gclc/*.gcl", "GeoGebra": "geogebra/*.ggb", "SymbolicData": "symbolicdata/*.xml"}
VERDICTS = ("proved", "partial", "refuted", "degenerate", "unknown", "error")


def main() -> None:
    parser = parser_with_corpora(__doc__)
    parser.add_argument("--timeout", default="10", help="seconds per problem, as GCLC's provers had")
    options = parser.parse_args()
    files = {name: sorted(map(str, options.corpora.glob(pattern))) for name, pattern in SETS.items()}
    if missing := [pattern for name, pattern in SETS.items() if not files[name]]:
        parser.error(missing_set(options.corpora, " and no ".join(missing)))

    prove = [*GAPROVE, "prove", "--json", "--timeout", options.timeout]
    measure([*prove, files["GCLC"][0]])  # fills the caches
    print("Whole process, one core. An error is a file with no goal, or one that uses an undefined name.\n")
    print(f"| Set | Files | {' | '.join(map(str.capitalize, VERDICTS))} | Seconds | CPU seconds |")
    print("|---" * (len(VERDICTS) + 4) + "|")
    for name, paths in files.items():
        run = measure([*prove, *paths])
        counts = " | ".join(str(run.verdicts[verdict]) for verdict in VERDICTS)
        print(f"| {name} | {len(paths)} | {counts} | {run.seconds:.1f} | {run.cpu_seconds:.1f} |", flush=True)

    recorded = options.corpora / "gclc" / "gclc_verdicts.tsv"
    if recorded.is_file():  # it is no part of GCLC's repository
        print_gclc_answers(recorded)


def print_gclc_answers(recorded: Path) -> None:
    with recorded.open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    methods = ("area", "wu", "groebner")
    own = ", ".join(f"{sum(row[method] == 'proved' for row in rows)} by {method}" for method in methods)
    together = sum(any(row[method] == "proved" for method in methods) for row in rows)
    print(f"\nGCLC's recorded answers on its {len(rows)} files: proved {own}; {together} by any of them.")


if __name__ == "__main__":
    main()
