"""Face structures and drawings for tests, and an oracle that works with planes in SymPy's exact matrices."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np
from scipy.spatial import ConvexHull
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from ga.brackets import evaluate

PYRAMID = ["1 2 5 4", "2 3 6 5", "3 1 4 6"]
PYRAMID_AT = {1: (0, 0), 2: (6, 0), 3: (0, 6), 4: (1, 1), 5: (4, 1), 6: (1, 4)}

TORUS = {}
for k, (i, j) in {1: (2, 3), 2: (1, 3), 3: (1, 2)}.items():
    TORUS[f"F{k}"] = f"{i}' {j}' {j}'' {i}''"
    TORUS[f"F{k}'"] = f"{i} {j} {j}'' {i}''"
    TORUS[f"F{k}''"] = f"{i} {j} {j}' {i}'"
TORUS_AT = {
    "1": (0, 8),
    "2": (5, 2),
    "3": (4, 4),
    "1'": (1, 5),
    "2'": (4, 2),
    "3'": (6, 6),
    "1''": (0, 1),
    "2''": (2, 0),
    "3''": (-8, -12),
}


def false_torus():
    """Two triangles in perspective, and the third on their Desargues axis."""

    def crossing(a, b, c, d):
        x, y, w = np.cross(*(np.cross([*p, 1], [*q, 1]) for p, q in ((a, b), (c, d)))).tolist()
        return Fraction(x, w), Fraction(y, w)

    at = {name: TORUS_AT[name] for name in ("1", "2", "3", "1'", "2'", "3'")}
    p, q = (crossing(at[i], at[j], at[i + "'"], at[j + "'"]) for i, j in ("12", "23"))
    for name, t in (("1''", Fraction(-1, 2)), ("2''", Fraction(1, 3)), ("3''", Fraction(7, 4))):
        at[name] = tuple(a + t * (b - a) for a, b in zip(p, q, strict=True))
    return at


def calotte(m):
    """A central m-gon with a ring of quadrilaterals."""
    ring = [f"a{i} a{(i + 1) % m} b{(i + 1) % m} b{i}" for i in range(m)]
    return [" ".join(f"a{i}" for i in range(m)), *ring]


def prism(m):
    return [*calotte(m), " ".join(f"b{i}" for i in range(m))]


def grid(rows, columns, closed=False):
    def name(i, j):
        return f"p{i % rows}_{j % columns}" if closed else f"p{i}_{j}"

    corners = ((0, 0), (0, 1), (1, 1), (1, 0))
    return [[name(i + a, j + b) for a, b in corners] for i in range(rows) for j in range(columns)]


def random_sphere(seed, points, merges=0, dual=False):
    """The faces of a random convex polyhedron: triangles, some merged in pairs, or the dual of that."""
    import networkx as nx

    generator = np.random.default_rng(seed)
    cloud = generator.normal(size=(points, 3))
    hull = ConvexHull(cloud / np.linalg.norm(cloud, axis=1, keepdims=True))
    graph = nx.Graph(pair for face in hull.simplices.tolist() for pair in combinations(face, 2))
    for a, b in generator.permutation(list(graph.edges)).tolist()[:merges]:
        graph.remove_edge(a, b)
        if nx.node_connectivity(graph) < 3:
            graph.add_edge(a, b)
    embedding, seen, faces = nx.check_planarity(graph)[1], set(), []
    for edge in embedding.edges:
        if edge not in seen:
            faces.append(embedding.traverse_face(*edge, seen))
    if dual:
        left = {
            edge: i for i, face in enumerate(faces) for edge in zip(face, face[1:] + face[:1], strict=True)
        }
        faces = [[left[v, w] for w in embedding.neighbors_cw_order(v)] for v in embedding]
    return [[f"v{vertex}" for vertex in face] for face in faces]


def oracle(drawing, positions):
    """The dimension of the lifts, and the neighbouring faces whose planes agree in all of them."""
    positions = {str(name): place for name, place in positions.items()}
    faces, size = drawing.faces, 3 * len(drawing.faces)
    start = {name: 3 * i for i, name in enumerate(faces)}
    rows = []
    for vertex, place in positions.items():
        first, *others = [name for name in faces if vertex in faces[name]]
        for other in others:
            row = [QQ(0)] * size
            for axis, value in enumerate(map(Fraction, (*place, 1))):
                row[start[first] + axis] = QQ(value.numerator, value.denominator)
                row[start[other] + axis] = -row[start[first] + axis]
            rows.append(row)
    planes = DomainMatrix(rows, (len(rows), size), QQ).nullspace().to_list()
    edges = {name: {frozenset((f[i - 1], f[i])) for i in range(len(f))} for name, f in faces.items()}
    return len(planes), {
        (a, b)
        for a, b in combinations(faces, 2)
        if edges[a] & edges[b] and all(p[start[a] :][:3] == p[start[b] :][:3] for p in planes)
    }


def meets(claims, positions):
    """Whether a drawing satisfies these incidences."""

    def zero(expression):
        return evaluate(expression, positions, allow_degenerate=True) == 0

    positions = {str(name): place for name, place in positions.items()}
    return all(all(map(zero, claim.equations)) and not any(map(zero, claim.nonzero)) for claim in claims)


def solving(claims, vertices, seed):
    """A random drawing on which the claims hold, made by sliding a vertex for each, or None if that fails."""
    random = Random(seed)
    at = {vertex: (random.randint(-9999, 9999), random.randint(-9999, 9999)) for vertex in vertices}
    left, slides = [claim.equations[0] for claim in claims], []

    def value(equation, vertex, x):
        return evaluate(equation, at | {vertex: (x, at[vertex][1])}, allow_degenerate=True)

    def is_linear(equation, vertex):
        low, middle, high = (value(equation, vertex, x) for x in (-1, 0, 1))
        return low + high == 2 * middle and low != high

    while left:
        uses = Counter(point.name for equation in left for point in equation.points)
        own = ((e, p.name) for e in left for p in e.points if uses[p.name] == 1 and is_linear(e, p.name))
        if (slide := next(own, None)) is None:
            return None
        slides.append(slide)
        left.remove(slide[0])
    for equation, vertex in reversed(slides):
        start, end = value(equation, vertex, 0), value(equation, vertex, 1)
        if start == end:
            return None
        at[vertex] = Fraction(start, start - end), at[vertex][1]
    return at


def random_patch(seed):
    """Faces glued along edges at random, with no regard for being a surface."""
    random = Random(seed)
    names = [f"v{i}" for i in range(random.randint(6, 11))]
    faces = [random.sample(names, 4)]
    for _ in range(random.randint(2, 6)):
        face = random.choice(faces)
        start = random.randrange(len(face))
        edge = [face[start], face[start - 1]]
        new = edge + random.sample([name for name in names if name not in edge], random.choice([1, 2, 2, 3]))
        if set(new) not in map(set, faces):
            faces.append(new)
    return faces


def notched_block():
    """A block with a wedge cut from one edge, so that the top and the front share two collinear edges."""
    faces = {
        "top": "A p t q B C D",
        "front": "A p f q B F E",
        "notch 1": "p t f",
        "notch 2": "q t f",
        "right": "B C G F",
        "back": "C D H G",
        "left": "D A E H",
        "bottom": "E F G H",
    }
    corners = {"A": (0, 0, 4), "B": (9, 0, 4), "C": (9, 5, 4), "D": (0, 5, 4)}
    corners |= {low: (*corners[high][:2], 0) for low, high in zip("EFGH", "ABCD", strict=True)}
    corners |= {"p": (2, 0, 4), "q": (6, 0, 4), "t": (4, 2, 4), "f": (5, 0, 1)}
    return faces, {name: (7 * x + 3 * y, 2 * y + 5 * z - x) for name, (x, y, z) in corners.items()}
