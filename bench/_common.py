"""Where the problem sets are, and timing one call."""

import time
from pathlib import Path

CORPORA = Path(__file__).resolve().parents[2] / "shared" / "corpora"
ARCADES = CORPORA / "own" / "arcades.json"


def timed(function, *arguments, **options):
    """The function's result, and the CPU seconds that it took."""
    start = time.process_time()
    result = function(*arguments, **options)
    return result, time.process_time() - start
