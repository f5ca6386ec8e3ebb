"""Where the problem sets are, and timing one call."""

import argparse
import os
import time
from pathlib import Path

_BESIDE_THE_CHECKOUT = Path(__file__).resolve().parents[2] / "shared" / "corpora"
CORPORA = Path(os.environ.get("GAPROVE_CORPORA") or _BESIDE_THE_CHECKOUT).absolute()
ARCADES = "own/arcades.json"


def parser_with_corpora(description):
    """The argument parser of a benchmark that reads problem sets, with `--corpora` for their folder."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--corpora",
        type=Path,
        default=CORPORA,
        metavar="DIR",
        help="the folder of the problem sets (default: $GAPROVE_CORPORA, or ../shared/corpora)",
    )
    return parser


def missing_set(corpora, name):
    """What to tell someone whose folder lacks a set."""
    return f"{corpora} has no {name}; docs/benchmarks.md says where the sets come from"


def timed(function, *arguments, **options):
    """The function's result, and the CPU seconds that it took."""
    start = time.process_time()
    result = function(*arguments, **options)
    return result, time.process_time() - start
