"""Discovery: the paper's figures, classical ones, and figures of twenty points and more."""

import time
from itertools import combinations

from euclid_ring import (
    centroid,
    circumcenter,
    equal_lengths,
    excenter,
    foot,
    incenter,
    intersection,
    line,
    midpoint,
    mirror,
    orthocenter,
    parallelogram_vertex,
    points,
    reflect,
)
from theorems import Statement, discover

A, B, C = TRIANGLE = points("A B C")
TURNS = (A, B, C), (B, C, A), (C, A, B)
O, G, H, I = (center(A, B, C) for center in (circumcenter, centroid, orthocenter, incenter))
MIDDLES = [midpoint(Q, R) for _, Q, R in TURNS]
FEET = [foot(*corners) for corners in TURNS]
NINE = [*MIDDLES, *FEET, *(midpoint(P, H) for P in TRIANGLE)]
TWENTY = [*NINE, O, G, midpoint(O, H), mirror(H, O), *(reflect(H, Q, R) for _, Q, R in TURNS)]
EXCENTERS = [excenter(*corners) for corners in TURNS]
CONTACTS = [
    *(foot(I, Q, R) for _, Q, R in TURNS),
    *(foot(J, Q, R) for J, (_, Q, R) in zip(EXCENTERS, TURNS, strict=True)),
]


def figure(*shown, given=()):
    return Statement(None, given, figure=[*TRIANGLE, *shown])


def crossings(count):
    """Lines through five free points, and where they meet."""
    free = points("A B C D E")
    lines = combinations(combinations(free, 2), 2)
    found = [intersection(line(*ours), line(*theirs)) for ours, theirs in lines if len({*ours, *theirs}) == 4]
    return Statement(None, figure=[*free, *found][:count])


def solid():
    corners = points("A B C D", 3)
    middles = [midpoint(*edge) for edge in combinations(corners, 2)]
    centers = [centroid(*face) for face in combinations(corners, 3)]
    middle = centroid(*corners)
    images = [mirror(corner, middle) for corner in corners]
    return Statement(None, figure=[*corners, *middles, *centers, middle, *images, mirror(*corners[:2])])


def figures():
    D = parallelogram_vertex(A, B, C)
    yield "Medians", figure(*MIDDLES)
    yield "Parallelogram with equal diagonals", figure(D, given=[equal_lengths(A, C, B, D)])
    yield "Euler line", figure(O, G, H)
    yield "Nine-point circle", figure(*NINE)
    yield "Triangle with its centres", figure(*TWENTY)
    yield "Incircle and excircles", figure(*CONTACTS, *MIDDLES, O, G, H, midpoint(O, H))
    yield "Five points and their lines", crossings(20)
    yield "Tetrahedron", solid()
    yield "Both triangles' points", figure(*TWENTY, *CONTACTS)


def main():
    discover(figure(O))  # loads the provers and the sampling kernel
    print("| Figure | Points | Proved | On some branches | Not proved | CPU s | Wall s |")
    print("|---" * 7 + "|")
    for name, statement in figures():
        start = time.process_time()
        found = discover(statement)
        counts = " | ".join(
            str(len(each)) for each in (found.points, found.facts, found.partial, found.unproved)
        )
        print(f"| {name} | {counts} | {time.process_time() - start:.2f} | {found.seconds:.2f} |", flush=True)


if __name__ == "__main__":
    main()
