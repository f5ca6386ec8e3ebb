"""Times the decision of Clifford identities in gaprove, galgebra and kingdon: `python -m bench.identities`.

Each system builds the expression and shows that it is zero. The peers have no abstract vectors, so theirs
have symbolic coordinates, and each component is expanded. Making the algebra and the symbols is not timed,
a first run that warms generated code is dropped, and every run has new symbols, so no result is cached.
Times are CPU time, the best of a few runs.
"""

import gc
import itertools
import signal
import time
import warnings
from functools import cache, reduce
from operator import add, mul, xor
from statistics import geometric_mean
from typing import NamedTuple

import kingdon
import sympy
from galgebra.ga import Ga
from kingdon.polynomial import RationalPolynomial

import ga

LIMIT = 1.0  # seconds; a peer that needs more is stopped, and counted as taking this long
REPEAT_FOR = 0.1
_run_numbers = itertools.count()


class Gaprove:
    name = "gaprove"

    def __init__(self, dimension):
        self.algebra = ga.Algebra(dimension)
        self.dual = ga.dual
        self.vector = self.algebra.vector

    def is_zero(self, x):
        return bool(ga.is_zero(x))


class Galgebra:
    name = "galgebra"

    def __init__(self, dimension):
        self.algebra = Ga(" ".join(f"e{i}" for i in range(dimension)), g=[1] * dimension)
        self.inverse_volume = self.algebra.I().inv()

    def vector(self, name):
        return self.algebra.mv(name, "vector")

    def dual(self, x):
        return x * self.inverse_volume

    def is_zero(self, x):
        return sympy.expand(x.obj) == 0


class Kingdon:
    name = "kingdon"

    def __init__(self, dimension):
        self.algebra = kingdon.Algebra(dimension)

    def vector(self, name):
        return self.algebra.vector(name=name)

    def dual(self, x):
        return x.dual()

    def is_zero(self, x):
        return all(sympy.expand(value) == 0 for value in x.values())


class TunedKingdon(Kingdon):
    """With the polynomials that kingdon generates code with, in place of its default, SymPy."""

    name = "kingdon, own polynomials"

    def __init__(self, dimension):
        self.algebra = kingdon.Algebra(dimension, symbolcls=RationalPolynomial.fromname)

    def is_zero(self, x):
        return not any(x.values())


PEERS = (Galgebra, Kingdon, TunedKingdon)


class Identity(NamedTuple):
    name: str
    dimension: int
    vectors: int
    build: object  # takes the dual and the vectors


def total(terms):
    return reduce(add, terms)


def determinant(rows, columns):
    if len(rows) == 1:
        return rows[0] | columns[0]
    minors = (determinant(rows[1:], columns[:j] + columns[j + 1 :]) for j in range(len(columns)))
    return total((-1) ** j * (rows[0] | columns[j]) * minor for j, minor in enumerate(minors))


def pfaffian(v):
    if len(v) == 2:
        return v[0] | v[1]
    return total((-1) ** (j + 1) * (v[0] | v[j]) * pfaffian(v[1:j] + v[j + 1 :]) for j in range(1, len(v)))


def jacobi(D, *v):
    return total(D(a ^ D(b ^ c)) for a, b, c in (v, v[1:] + v[:1], v[2:] + v[:2]))


def critical_pair(D, a, b, c, d):
    return ((a | D(b)) | d) * c - (c | d) * (a | D(b)) - (a | c) * (b | D(d)) + (b | c) * (a | D(d))


def cramer(D, *v):
    return total((-1) ** i * D(reduce(xor, v[:i] + v[i + 1 :])) * x for i, x in enumerate(v))


def gram(D, *v):
    k = len(v) // 2
    return (reduce(xor, v[:k][::-1]) | reduce(xor, v[k:])) - determinant(v[:k], v[k:])


def bivector_jacobi(D, *v):
    def bracket(x, y):
        return x * y - y * x

    A, B, C = v[0] ^ v[1], v[2] ^ v[3], v[4] ^ v[5]
    return bracket(A, bracket(B, C)) + bracket(B, bracket(C, A)) + bracket(C, bracket(A, B))


def reversal(D, *v):
    return ~reduce(mul, v) - reduce(mul, v[::-1])


def scalar_part(D, *v):
    return reduce(mul, v).grade(0) - pfaffian(v)


def cyclic(D, *v):
    return reduce(mul, v).grade(0) - reduce(mul, v[1:] + v[:1]).grade(0)


def versor_norm(D, *v):
    return reduce(mul, v + v[::-1]) - reduce(mul, (x | x for x in v))


IDENTITIES = [
    Identity("Jacobi", 3, 3, jacobi),
    Identity("a·(b∧c) expanded", 3, 3, lambda D, a, b, c: (a | (b ^ c)) - (a | b) * c + (a | c) * b),
    Identity("double cross product", 3, 3, lambda D, a, b, c: D(a ^ D(b ^ c)) - (a | c) * b + (a | b) * c),
    Identity("reflection", 3, 2, lambda D, a, b: a * b * a - 2 * (a | b) * a + (a | a) * b),
    Identity("Lagrange", 3, 2, lambda D, a, b: (a ^ b) * (a ^ b) - (a | b) * (a | b) + (a | a) * (b | b)),
    Identity("Binet-Cauchy", 3, 4, gram),
    Identity("critical pair", 3, 4, critical_pair),
    Identity("four vectors are dependent", 3, 4, lambda D, a, b, c, d: a ^ b ^ c ^ d),
    Identity("Cramer's rule", 2, 3, cramer),
    Identity("Cramer's rule", 3, 4, cramer),
    Identity("Cramer's rule", 4, 5, cramer),
    Identity("three vectors commute end to end", 2, 3, lambda D, a, b, c: a * b * c - c * b * a),
    Identity("rotors commute", 2, 4, lambda D, a, b, c, d: a * b * c * d - c * d * a * b),
    Identity("a rotation keeps vectors", 4, 3, lambda D, a, b, c: (a * b * c * b * a).grade(3)),
    Identity("Gram determinant", 3, 6, gram),
    Identity("Gram determinant", 4, 8, gram),
    Identity("Jacobi for bivectors", 4, 6, bivector_jacobi),
    Identity("scalar part as a Pfaffian", 4, 4, scalar_part),
    Identity("scalar part as a Pfaffian", 3, 6, scalar_part),
    Identity("scalar part as a Pfaffian", 3, 8, scalar_part),
    Identity("cyclic scalar part", 3, 6, cyclic),
    Identity("norm of a versor", 3, 4, versor_norm),
    Identity("reverse of a product", 2, 8, reversal),
    Identity("reverse of a product", 3, 8, reversal),
]
GROWTH = [Identity("reverse of a product", 3, count, reversal) for count in range(2, 11)]


class Interrupted(BaseException):
    """The timer stopped a run. It is no `Exception`, so that no peer can catch it."""


def _stop(*_):
    raise Interrupted


@cache
def _system(kind, dimension):
    return kind(dimension)


def _once(system, identity, limit):
    run = next(_run_numbers)
    vectors = [system.vector(f"{letter}{run}x") for letter in "abcdfghjkl"[: identity.vectors]]
    signal.setitimer(signal.ITIMER_PROF, limit)
    try:
        start = time.thread_time()
        zero = system.is_zero(identity.build(system.dual, *vectors))
        seconds = time.thread_time() - start
    except Interrupted:
        return LIMIT
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    assert zero, f"{system.name} does not find {identity.name} to be zero"
    return min(seconds, LIMIT)


@cache
def measure(kind, identity):
    system = _system(kind, identity.dimension)
    gc.collect()
    if _once(system, identity, LIMIT * 1.2) == LIMIT:
        return LIMIT
    times = []
    while sum(times) < REPEAT_FOR and len(times) < 10:
        times.append(_once(system, identity, LIMIT))
    return min(times)


def _table(identities):
    names = " | ".join(f"{kind.name} (ms)" for kind in (Gaprove, *PEERS))
    print(f"| Identity | Dimension | Vectors | {names} |\n|---|--:|--:|--:|--:|--:|--:|")
    rows = []
    stopped = set()  # the peers that ran out of time as the identity grew
    for identity in identities:
        row = [LIMIT if kind in stopped else measure(kind, identity) for kind in (Gaprove, *PEERS)]
        if identities is GROWTH:
            stopped.update(kind for kind, t in zip(PEERS, row[1:], strict=True) if t == LIMIT)
        cells = [f"> {LIMIT * 1000:.0f}" if t == LIMIT else f"{t * 1000:.2f}" for t in row]
        print(
            f"| {identity.name} | {identity.dimension} | {identity.vectors} | {' | '.join(cells)} |",
            flush=True,
        )
        rows.append(row)
    return rows


def main():
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGPROF, _stop)
    rows = _table(IDENTITIES)
    print("\n| Against | Geometric mean of speed-ups | Least speed-up |\n|---|--:|--:|")
    for column, peer in enumerate(PEERS, 1):
        ratios = [row[column] / row[0] for row in rows]
        print(f"| {peer.name} | {geometric_mean(ratios):.1f} | {min(ratios):.1f} |")
    print("\nGrowth with the number of vectors:\n")
    _table(GROWTH)


if __name__ == "__main__":
    main()
