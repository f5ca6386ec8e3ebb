"""Throughput and peak memory of `gaprove prove` on generated problems, on one core and on two."""

from __future__ import annotations

import argparse
import random
import tempfile
from pathlib import Path

from bench._processes import GAPROVE, measure

# Each makes a new point z of three earlier ones, such that z, q and r are again a proper triangle.
STEPS = (
    "{z} = midpoint {p} {q}",
    "{z} = mirror {p} {q}",
    "{z} = on_line {p} {q}",
    "{z} = on_circum {p} {q} {r}",
    "{z} = parallelogram {q} {p} {r}",
    "{z} = reflect {p} {q} {r}",
)
# A setting on the triangle p q r, a true goal, and a false one.
THEOREMS = (
    ("m = midpoint {p} {q}; n = midpoint {p} {r}", "para m n {q} {r}", "perp m n {q} {r}"),
    ("h = on_tline {p} {q} {r}, on_tline {q} {r} {p}", "perp {r} h {p} {q}", "cong {r} h {p} {q}"),
    ("u = foot {q} {r} {p}; v = foot {r} {p} {q}", "cyclic {q} {r} u v", "para {q} {r} u v"),
    ("o = circle {p} {q} {r}; m = midpoint {q} {r}", "eqangle {p} {q} {p} {r} o {q} o m", "coll {p} o m"),
    (
        "s = on_circum {p} {q} {r}; u = foot s {q} {r}; v = foot s {r} {p}; w = foot s {p} {q}",
        "coll u v w",
        "cong u v v w",
    ),
)
FALSE_SHARE = 0.1


def generate(path: Path, count: int) -> int:
    """Write `count` problems, and return how many of them are true."""
    rng, true = random.Random(0), 0
    with path.open("w") as out:
        for index in range(count):
            corners, clauses = ["a", "b", "c"], ["a b c = triangle"]
            for new in "def"[: rng.randint(0, 3)]:
                p, q, r = rng.sample(corners, 3)
                clauses.append(rng.choice(STEPS).format(z=new, p=p, q=q, r=r))
                corners = [new, q, r]
            setting, right, wrong = rng.choice(THEOREMS)
            holds = rng.random() >= FALSE_SHARE
            true += holds
            p, q, r = rng.sample(corners, 3)
            ending = f"{setting} ? {right if holds else wrong}".format(p=p, q=q, r=r)
            out.write(f"generated_{index}\n{'; '.join(clauses)}; {ending}\n")
    return true


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[1000, 10000])
    parser.add_argument("--method", help="default: gaprove's own")
    options = parser.parse_args()
    method = ["--method", options.method] if options.method else []
    print(
        "| Problems | Cores | Proved/true | Refuted/false | Seconds | Per second | Gain | CPU s | Peak MB |"
    )
    print("|---|---|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "generated.txt")
        prove = [*GAPROVE, "prove", str(path), "--json", *method]
        generate(path, 1)
        measure(prove)  # fills the caches
        for size in options.sizes:
            true = generate(path, size)
            runs = {cores: measure([*prove, "--jobs", str(cores)], cores) for cores in (1, 2)}
            for cores, run in runs.items():
                verdicts = f"{run.verdicts['proved']} / {true} | {run.verdicts['refuted']} / {size - true}"
                speed = f"{run.seconds:.1f} | {size / run.seconds:.0f} | {runs[1].seconds / run.seconds:.2f}×"
                cost = f"{run.cpu_seconds:.1f} | {run.megabytes:.0f}"
                print(f"| {size:,} | {cores} | {verdicts} | {speed} | {cost} |", flush=True)
    print("\nWhole process, start-up included. Peak memory adds up the resident sizes of all processes.")


if __name__ == "__main__":
    main()
