"""Scene analysis: the arcades under shuffles, and generated towns of growing size."""

import random
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from bench._common import ARCADES, missing_set, parser_with_corpora, timed
from theorems.vision import Scene, analyze, read_scene
from theorems.vision.construction.builder import Layout
from theorems.vision.construction.search import OrderSearch
from theorems.vision.scenes.closure import atoms_of, cases
from theorems.vision.scenes.town import town

SHUFFLES = 50


def arcades(file):
    scene = read_scene(file)
    runs = []
    for seed in range(SHUFFLES):
        lists = scene.points, scene.lines, scene.planes, scene.constraints
        runs.append(timed(analyze, Scene(*(random.Random(seed).sample(x, len(x)) for x in lists))))
    found = sum(any({"perpendicular", "l1", "l5"} == set(c) for c in a.consequences) for a, _ in runs)

    def span(values):
        least, *_, most = sorted(values)
        return least if least == most else f"{least} to {most}"

    print("| Arcades, shuffles | Degrees of freedom | Redundant | Consequences | l1 ⊥ l5 | Worst CPU s |")
    print("|---" * 6 + "|")
    print(
        f"| {SHUFFLES} | {span(a.dof for a, _ in runs)} | {span(len(a.redundant) for a, _ in runs)} "
        f"| {span(len(a.consequences) for a, _ in runs)} | {found} | {max(t for _, t in runs):.2f} |\n"
    )


def order(scene):
    return OrderSearch(Layout(scene, cases(scene, atoms_of(scene.stated))[0], range(len(scene.kinds)))).run()


def town_row(size):
    scene, dof = town(size)
    _, ordering = timed(order, scene)
    _, confirming = timed(analyze, scene, consequences=False)
    analysis, whole = timed(analyze, scene)
    assert (analysis.status, analysis.exact, analysis.dof, analysis.unconfirmed) == (
        "constructive",
        True,
        dof,
        [],
    )
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
    listed = f"{len(analysis.consequences):,}"
    if any("first" in note for note in analysis.notes):
        listed += " (the limit)"
    return (
        f"| {size:,} | {len(scene.constraints):,} | {dof:,} | {ordering:.2f} | {confirming:.2f} "
        f"| {whole:.2f} | {listed} | {megabytes:.0f} |"
    )


def main():
    corpora = parser_with_corpora(__doc__).parse_args().corpora
    if (corpora / ARCADES).is_file():
        arcades(corpora / ARCADES)
    else:
        print(f"The arcades are left out: {missing_set(corpora, ARCADES)}", file=sys.stderr)
    print(
        "| Town, objects | Constraints | Degrees of freedom | Order, CPU s | With proof and redundancy "
        "| With consequences | Consequences | Peak MB |"
    )
    print("|---" * 8 + "|")
    # A process for each size, so that peak memory is that size's own.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for row in pool.map(town_row, (50, 150, 500, 1500, 5000)):
            print(row, flush=True)


if __name__ == "__main__":
    main()
