"""Checks `simplify` and `is_zero` on random expressions against exact coordinates.

Run as `python -m bench.expressions [COUNT]`. The coordinates are multiplied here, by sorting lists of
basis vectors, so that the oracle shares no arithmetic with `ga`.
"""

import operator
import sys
import time
from collections import Counter
from fractions import Fraction
from functools import cache, reduce
from random import Random

from flint import fmpq, fmpq_mat

import ga
from rewriting import walk

SIGNATURES = [
    (2, 0, 0), (1, 1, 0), (1, 0, 1), (3, 0, 0), (2, 1, 0), (2, 0, 1), (1, 0, 2), (0, 3, 0),
    (4, 0, 0), (1, 3, 0), (3, 0, 1), (2, 1, 1), (5, 0, 0), (4, 1, 0), (3, 0, 2), (3, 1, 1),
]  # fmt: skip
POINTS = 2
KEEPS = {
    "mul": lambda r, s, k: True,
    "outer": lambda r, s, k: k == r + s,
    "inner": lambda r, s, k: r and s and k == abs(r - s),
    "left": lambda r, s, k: k == s - r,
    "right": lambda r, s, k: k == r - s,
    "scalar_product": lambda r, s, k: k == 0,
}


@cache
def blade_product(squares, left, right):
    word = list(left)
    sign = 1
    for index in right:
        sign *= (-1) ** sum(other > index for other in word)
        if index in word:
            word.remove(index)
            sign *= squares[index]
        else:
            word = sorted([*word, index])
    return tuple(word), sign


class Coordinates:
    """Exact multivectors {tuple of basis indices: rational} in an orthogonal basis."""

    def __init__(self, p, q=0, r=0):
        self.squares = (0,) * r + (1,) * p + (-1,) * q
        self.full = tuple(range(p + q + r))

    def add(self, *summands):
        total = Counter()
        for summand in summands:
            total.update(summand)
        return {blade: x for blade, x in total.items() if x}

    def scale(self, x, factor):
        return self.add({blade: c * factor(len(blade)) for blade, c in x.items()})

    def product(self, op, x, y):
        total = Counter()
        for a, c in x.items():
            for b, d in y.items():
                blade, sign = blade_product(self.squares, a, b)
                if sign and KEEPS[op](len(a), len(b), len(blade)):
                    total[blade] += c * d * sign
        return self.add(total)

    def complement(self, x, left=False):
        found = {}
        for blade, c in x.items():
            others = tuple(i for i in self.full if i not in blade)
            pair = (others, blade) if left else (blade, others)
            _, sign = blade_product(self.squares, *pair)
            found[others] = c * sign
        return found

    def inverse(self, x):
        """Solve x * y = 1 as a linear system."""
        if x.keys() == {()}:
            return {(): 1 / x[()]}
        blades = [tuple(i for i in self.full if mask >> i & 1) for mask in range(2 ** len(self.full))]
        images = [self.product("mul", x, {blade: 1}) for blade in blades]
        matrix = fmpq_mat([[image.get(blade, 0) for image in images] for blade in blades])
        solution = matrix.solve(fmpq_mat([[int(not blade)] for blade in blades]))
        return self.add(dict(zip(blades, solution.entries(), strict=True)))

    def apply(self, op, args, value=None):
        x = args[0]
        if op in KEEPS:
            return reduce(lambda left, right: self.product(op, left, right), args)
        match op:
            case "add":
                return self.add(*args)
            case "commutator":
                back = self.scale(self.product("mul", args[1], x), lambda k: -1)
                return self.scale(self.add(self.product("mul", *args), back), lambda k: fmpq(1, 2))
            case "meet":
                return self.complement(self.product("outer", *map(self.complement, args)), left=True)
            case "reverse":
                return self.scale(x, lambda k: (-1) ** (k * (k - 1) // 2))
            case "involute":
                return self.scale(x, lambda k: (-1) ** k)
            case "grade":
                return self.scale(x, lambda k: int(k == value))
            case "dual":
                square = blade_product(self.squares, self.full, self.full)[1]
                return self.product("mul", x, {self.full: fmpq(square)})
            case "complement":
                return self.complement(x)
        return self.inverse(x)

    def evaluate(self, expression, values):
        known = {}
        for term in walk(expression.term):
            if term.args:
                known[term] = self.apply(term.op, [known[arg] for arg in term.args], term.value)
            elif term.op == "number":
                known[term] = self.add({(): fmpq(term.value.numerator, term.value.denominator)})
            elif term.op == "symbol":
                known[term] = values[term.value.name]
            else:
                known[term] = {self.full if term.op == "pseudoscalar" else term.value[:1]: fmpq(1)}
        return known[expression.term]

    def draw(self, random, symbols):
        def vector():
            return {(i,): fmpq(random.randint(1, 10**6) - 500_000) for i in self.full}

        values = {}
        for symbol in symbols:
            name, kind, grades = symbol.term.value[:3]
            if kind == "multivector":
                blades = [tuple(i for i in self.full if m >> i & 1) for m in range(2 ** len(self.full))]
                kept = [blade for blade in blades if grades is None or len(blade) in grades]
                values[name] = {blade: fmpq(random.randint(1, 10**6)) for blade in kept}
            else:
                scalar = {(): fmpq(random.randint(1, 10**6))}
                values[name] = self.apply("outer", [scalar, *(vector() for _ in range(min(grades)))])
        return values


BINARY = [
    *[operator.mul, operator.xor, operator.or_, operator.add] * 3,
    *[operator.sub, operator.lshift, operator.rshift, ga.commutator, ga.scalar_product, ga.meet],
]


def random_expression(random, algebra, leaves, size):
    if size == 1:
        x = random.choice(leaves)
    else:
        cut = random.randint(1, size - 1)
        x = random.choice(BINARY)(*(random_expression(random, algebra, leaves, n) for n in (cut, size - cut)))
    roll = random.random()
    if roll < 0.04 and size <= 3:
        try:
            return x.inverse()
        except ga.NotInvertibleError:
            return x
    if 0.04 < roll < 0.25:
        star = ga.complement if algebra.degenerate or roll < 0.05 else ga.dual
        unary = random.choice([ga.reverse, ga.involute, star, star, lambda y: y.grade(random.randint(0, 3))])
        return unary(x)
    return x


def random_case(random, algebra, general=False):
    """An expression; about half are identities, some of this dimension only, or near misses of one."""
    n = algebra.dimension
    vectors = algebra.vectors("a b c d e f"[: 2 * min(n + 1, 6)])
    leaves = [*vectors * 4, algebra.scalar("s"), algebra(Fraction(-3, 2)), algebra.I]
    axis = random.choice(algebra.basis)
    if random.random() < 0.3:
        leaves.append(axis)
    if general:
        leaves += [algebra.multivector("M"), algebra.multivector("P", 2), algebra.blade("B", 2)] * 4
    if random.random() < 0.5:
        return random_expression(random, algebra, leaves, random.randint(2, 7))
    x, y, z = (random_expression(random, algebra, leaves, random.randint(1, 2)) for _ in range(3))
    v = random.choice(vectors)
    sign = random.choice([1, 1, 1, 1, -1])  # -1 spoils the identity
    highest = n if sign > 0 else n - 1
    wedges = [ga.outer(*vectors[:i], *vectors[i + 1 :]) for i in range(len(vectors))]
    return random.choice(
        [
            lambda: ~(x * y * z) - sign * ~z * ~y * ~x,
            lambda: ((x ^ y) << z) - sign * (x << (y << z)),
            lambda: v * x * y - (v << (x * y)) - sign * (v ^ (x * y)),
            lambda: x * y - sum((x * y).grade(k) for k in range(highest + 1)),
            lambda: ga.commutator(x, y * z) - ga.commutator(x, y) * z - sign * y * ga.commutator(x, z),
            lambda: x * sum((-sign) ** i * (v | vectors[i]) * wedge for i, wedge in enumerate(wedges)),
            lambda: (x ^ y) * algebra.I - sign * (x << (y * algebra.I)),
        ]
    )()


def check_case(seed, general=False):
    """Check one expression, and return its signature and how `is_zero` decided."""
    random = Random(seed)
    signature = SIGNATURES[seed % len(SIGNATURES)]
    algebra = ga.Algebra(*signature)
    coordinates = Coordinates(*signature)
    x = random_case(random, algebra, general)
    short = ga.simplify(x)
    decision = ga.is_zero(x)
    where = f"seed {seed}: {x} in {algebra}"
    points = [coordinates.draw(random, x.symbols) for _ in range(POINTS)]
    values = [coordinates.evaluate(x, point) for point in points]
    assert [coordinates.evaluate(short, point) for point in points] == values, f"{where} is not {short}"
    assert decision.verdict == ("nonzero" if any(values) else "zero"), f"{where}: {decision!r}"
    assert (short == 0) == bool(decision), f"{where} simplifies to {short}"
    if not decision:
        at = {name: coordinates.evaluate(y, {}) for name, y in decision.counterexample.values.items()}
        assert coordinates.evaluate(x, at), f"{where}: false counterexample"
    for y in (x, short):
        assert algebra.parse(str(y)) == algebra.parse(y.unicode()) == y, f"{where}: {y} does not parse back"
    return signature, decision.method


def main():
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000
    start = time.process_time()
    tally = Counter()
    for seed in range(count):
        signature, method = check_case(seed)
        tally[sum(signature), bool(signature[2]), method] += 1
    print(
        "| Dimension | Metric | Zero by rewriting | Zero by frame | Counterexample |\n|---|---|--:|--:|--:|"
    )
    for dimension, degenerate in sorted({key[:2] for key in tally}):
        counts = " | ".join(
            str(tally[dimension, degenerate, m]) for m in ("rewriting", "frame", "counterexample")
        )
        print(f"| {dimension} | {'degenerate' if degenerate else 'non-degenerate'} | {counts} |")
    print(f"\nAll {count} agree with exact coordinates ({time.process_time() - start:.0f} s of CPU).")


if __name__ == "__main__":
    main()
