"""An independent oracle for scenes: figures in rational coordinates, and the rank of their equations.

An object is a list of affinely independent points: one for a point, two for a line, three for a plane.
"""

import itertools
import random

from flint import fmpq, nmod_mat

from theorems.vision import Scene

PRIME = 2**63 - 25


def sub(u, v):
    return [a - b for a, b in zip(u, v, strict=True)]


def dot(u, v):
    return sum(a * b for a, b in zip(u, v, strict=True))


def cross(u, v):
    return [u[i - 2] * v[i - 1] - u[i - 1] * v[i - 2] for i in range(3)]


def axis(flat):
    edges = [sub(point, flat[0]) for point in flat[1:]]
    return edges[0] if len(edges) == 1 else cross(*edges)


def equations(relation, a, b):
    if relation == "on":
        offsets = [sub(point, b[0]) for point in a]
        return cross(offsets[0], axis(b)) if len(b) == 2 else [dot(offset, axis(b)) for offset in offsets]
    if (relation == "parallel") == (len(a) == len(b)):
        return cross(axis(a), axis(b))
    return [dot(axis(a), axis(b))]


def holds(figure, triple):
    return not any(equations(triple[0], figure[triple[1]], figure[triple[2]]))


def relations(figure):
    """Every true triple, with symmetric ones once."""
    triples = [("on", a, b) for a, b in itertools.permutations(figure, 2) if len(figure[a]) < len(figure[b])]
    flats = [name for name in figure if len(figure[name]) > 1]
    triples += [(r, a, b) for a, b in itertools.combinations(flats, 2) for r in ("parallel", "perpendicular")]
    return [triple for triple in triples if holds(figure, triple)]


def unordered(triples):
    return {(triple[0], frozenset(triple[1:])) for triple in triples}


def jacobian_dof(figure, constraints):
    """Each equation is linear in each single coordinate, so a unit step gives its exact derivative."""
    columns = {
        key: n
        for n, key in enumerate((x, i, k) for x in figure for i in range(len(figure[x])) for k in range(3))
    }
    rows = []
    for relation, *names in constraints:
        block = [[0] * len(columns) for _ in equations(relation, *(figure[x] for x in names))]
        for x in names:
            for i, k in itertools.product(range(len(figure[x])), range(3)):
                moved = [list(point) for point in figure[x]]
                moved[i][k] += 1
                values = equations(relation, *(moved if y == x else figure[y] for y in names))
                for row, value in zip(block, values, strict=True):
                    row[columns[x, i, k]] = int(value.p) * pow(int(value.q), -1, PRIME) % PRIME
        rows += block
    rank = nmod_mat(rows, PRIME).rank() if rows else 0
    return sum({1: 3, 2: 4, 3: 3}[len(flat)] for flat in figure.values()) - rank


def scene_of(figure, constraints):
    return Scene(*([x for x in figure if len(figure[x]) == size] for size in (1, 2, 3)), constraints)


def _is_new(figure, flat):
    if len(flat) > 1 and not any(axis(flat)):
        return False
    same_size = (other for other in figure.values() if len(other) == len(flat))
    return all(
        flat != o if len(flat) == 1 else any(any(equations("on", [p], o)) for p in flat) for o in same_size
    )


def random_figure(seed, size):
    """A general figure, from random joins, meets, parallels and perpendiculars, then shuffled."""
    rng, figure = random.Random(seed), {}

    def vector():
        return [fmpq(rng.randint(-(10**4), 10**4)) for _ in range(3)]

    def some(kind):
        found = [flat for flat in figure.values() if len(flat) == kind]
        return rng.choice(found) if found else [vector() for _ in range(kind)]

    def along(point, *steps):
        return [point, *([a + b for a, b in zip(point, step, strict=True)] for step in steps)]

    def within(flat):
        weights = [fmpq(rng.randint(1, 10**4), 101) for _ in flat[1:]]
        return [flat[0][k] + dot(weights, [point[k] - flat[0][k] for point in flat[1:]]) for k in range(3)]

    def pierce(line, plane):
        t = dot(sub(plane[0], line[0]), axis(plane)) / dot(axis(line), axis(plane))
        return [a + t * b for a, b in zip(line[0], axis(line), strict=True)]

    def section(plane, other):
        point = pierce([plane[0], within(plane)], other)
        return along(point, cross(axis(plane), axis(other)))

    def crossing(line, other):
        if dot(sub(line[0], other[0]), cross(axis(line), axis(other))):
            raise ZeroDivisionError
        return [pierce(line, [*other, vector()])]

    def normal_to(point, direction):
        return along(point, cross(direction, vector()), cross(direction, vector()))

    makers = [
        lambda: [vector()],
        lambda: [within(some(2))],
        lambda: [within(some(3))],
        lambda: [pierce(some(2), some(3))],
        lambda: crossing(some(2), some(2)),
        lambda: crossing(some(2), some(2)),
        lambda: some(1) + some(1),
        lambda: some(1) + some(1),
        lambda: section(some(3), some(3)),
        lambda: along(some(1)[0], axis(some(rng.choice([2, 3])))),
        lambda: some(1) + some(1) + some(1),
        lambda: some(2) + some(1),
        lambda: normal_to(some(1)[0], axis(some(rng.choice([2, 3])))),
    ]
    while len(figure) < size:
        try:
            flat = rng.choice(makers)() if len(figure) > 2 else [vector()]
        except ZeroDivisionError:
            continue
        if _is_new(figure, flat):
            figure[f"{'plH'[len(flat) - 1]}{len(figure)}"] = flat
    return dict(rng.sample(list(figure.items()), size))


def grid_figure(seed, size):
    """A figure on a 3 x 3 x 2 grid, full of coincidences that no construction explains."""
    rng, figure = random.Random(seed), {}
    while len(figure) < size:
        flat = [[fmpq(rng.randrange(n)) for n in (3, 3, 2)] for _ in range(rng.choice([1, 1, 2, 3]))]
        if _is_new(figure, flat):
            figure[f"{'plH'[len(flat) - 1]}{len(figure)}"] = flat
    return figure
