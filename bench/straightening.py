"""How straightening grows with degree and points, beside expansion in coordinates."""

import random
from math import prod
from statistics import median

from flint import fmpz_mpoly_ctx

from bench._common import timed
from ga.brackets import bracket, evaluate, projective_points, straighten, terms
from theorems import prove
from theorems.catalogue import entries

SIZES = [(2, 6), (3, 6), (3, 9), (4, 8), (4, 12), (5, 10), (5, 12), (6, 9), (6, 12)]
SAMPLES = 15


def monomial(rng, points, degree):
    """A product of brackets that uses the points as evenly as it can."""
    letters = [points[i % len(points)] for i in range(3 * degree)]
    while True:
        rng.shuffle(letters)
        rows = [letters[i : i + 3] for i in range(0, len(letters), 3)]
        if all(len(set(row)) == 3 for row in rows):
            return prod(bracket(*row) for row in rows)


def growth():
    print(f"Random products of brackets in rank 3: median (and greatest) of {SAMPLES}, CPU time.\n")
    print("| Degree | Points | Tableaux | Straightening, ms | Terms in coordinates | python-flint, ms |")
    print("|---|---|---|---|---|---|")
    rng = random.Random(0)
    for degree, count in SIZES:
        points = projective_points([f"p{i}" for i in range(count)])
        variables = fmpz_mpoly_ctx.get(("x", 3 * count)).gens()
        symbolic = {point: variables[3 * i : 3 * i + 3] for i, point in enumerate(points)}
        rows = []
        for _ in range(SAMPLES):
            product = monomial(rng, points, degree)
            standard, straightening = timed(straighten, product)
            expanded, expansion = timed(evaluate, product, symbolic)
            at = {point: [rng.randint(-999, 999) for _ in range(3)] for point in points}
            assert evaluate(standard, at) == evaluate(product, at)
            rows.append((len(terms(standard)), 1000 * straightening, len(expanded), 1000 * expansion))
        columns = zip(zip(*rows, strict=True), (0, 1, 0, 1), strict=True)
        cells = [f"{median(column):.{digits}f} ({max(column):.{digits}f})" for column, digits in columns]
        print(f"| {degree} | {count} | {' | '.join(cells)} |")


def theorems():
    print("\n| Theorem | Verdict | Method | Lines of proof | CPU ms |\n|---|---|---|---|---|")
    for entry in entries("projective"):
        result, spent = timed(prove, *entry())
        ms = 1000 * spent
        print(f"| {entry.name} | {result.verdict} | {result.method} | {len(result.steps)} | {ms:.0f} |")


if __name__ == "__main__":
    growth()
    theorems()
