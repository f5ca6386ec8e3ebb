"""The triangle inequalities of the corpus, by gaprove and by z3 in one run.

    python -m bench.inequalities [--no-z3] [--show] [NAME ...]

gaprove gets each statement as a construction on three points. z3 gets it in the side lengths, with a
variable for each root and with denominators cleared. The formulas are parsed, never executed.
"""

import ast
import csv
import operator
import statistics
import sys
import time
from fractions import Fraction

from bench._common import missing_set, parser_with_corpora, timed
from euclid_ring import acute_triangle, cos, points, sin, sqrt, tan, triangle
from theorems import prove

OPERATIONS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: lambda base, exponent: base ** int(exponent),
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
FUNCTIONS = {"sqrt": sqrt, "cos": cos, "sin": sin, "tan": tan}


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def read(text, lookup):
    """The value of a formula, where `lookup` gives the meaning of each name."""

    def value(node):
        match node:
            case ast.Constant(int(number)):
                return Fraction(number)
            case ast.Name(name):
                return lookup(name)
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if type(op) in OPERATIONS:
                return OPERATIONS[type(op)](value(left), value(right))
            case ast.Call(ast.Name(name), [argument], []) if name in FUNCTIONS:
                return lookup(name)(value(argument))
        raise ValueError(f"cannot read {ast.unparse(node)!r} in {text!r}")

    return value(ast.parse(text, mode="eval").body)


def stated(row, lookup):
    """The goal and the hypotheses."""
    given = [read(part, lookup) for part in (row["hypothesis"] or "").split(" and ") if part]
    return read(row["statement"], lookup), given


def as_construction(row):
    corners = points("A B C")
    figure = triangle(*corners)
    special = {**FUNCTIONS, "acute": acute_triangle(*corners)}
    return stated(row, lambda name: special[name] if name in special else getattr(figure, name))


class Ratio:
    """A quotient of z3's terms with a positive denominator. Every divisor of the corpus is positive."""

    def __init__(self, top, bottom=1):
        self.top, self.bottom = top, bottom

    @staticmethod
    def of(value):
        return value if isinstance(value, Ratio) else Ratio(value.numerator, value.denominator)

    def __add__(self, other):
        other = Ratio.of(other)
        if str(self.bottom) == str(other.bottom):
            return Ratio(self.top + other.top, self.bottom)
        return Ratio(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __mul__(self, other):
        other = Ratio.of(other)
        return Ratio(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other):
        other = Ratio.of(other)
        return self * Ratio(other.bottom, other.top)

    def __rtruediv__(self, other):
        return Ratio.of(other) / self

    def __sub__(self, other):
        return self + other * -1

    def __rsub__(self, other):
        return self * -1 + other

    def __pow__(self, exponent):
        return self if exponent == 1 else self * self ** (exponent - 1)

    def __gt__(self, other):
        return (self - other).top > 0

    def __ge__(self, other):
        return (self - other).top >= 0

    def __lt__(self, other):
        return (self - other).top < 0

    def __le__(self, other):
        return (self - other).top <= 0

    __radd__ = __add__
    __rmul__ = __mul__


class Corner:
    """An angle of the triangle or half of one, by its side and the other two."""

    def __init__(self, sides, halved=False):
        self.sides, self.halved = sides, halved

    def __truediv__(self, two):
        return Corner(self.sides, halved=True)


class Sides:
    """The quantities of a triangle for z3. A root gets its variable when it is first used."""

    def __init__(self, z3):
        self.z3 = z3
        self.a, self.b, self.c = a, b, c = [Ratio(z3.Real(name)) for name in "abc"]
        self.facts = [a + b > c, b + c > a, c + a > b]
        self.s = (a + b + c) / 2
        self.turns = {"a": (a, b, c), "b": (b, c, a), "c": (c, a, b)}
        self.roots = {}

    def sqrt(self, value):
        value = Ratio.of(value)
        key = str(value.top), str(value.bottom)
        if key not in self.roots:
            root = self.roots[key] = self.z3.Real(f"root{len(self.roots)}")
            self.facts += [root >= 0, root * root * value.bottom == value.top]
        return Ratio(self.roots[key])

    def area(self):
        s = self.s
        return self.sqrt(s * (s - self.a) * (s - self.b) * (s - self.c))

    def cos(self, corner):
        a, b, c = corner.sides
        return (
            self.sqrt(self.s * (self.s - a) / (b * c))
            if corner.halved
            else (b**2 + c**2 - a**2) / (2 * b * c)
        )

    def sin(self, corner):
        _, b, c = corner.sides
        return (
            self.sqrt((self.s - b) * (self.s - c) / (b * c)) if corner.halved else 2 * self.area() / (b * c)
        )

    def tan(self, corner):
        if corner.halved:
            return self.area() / (self.s * (self.s - corner.sides[0]))
        return self.sin(corner) / self.cos(corner)

    def lookup(self, name):
        if name in FUNCTIONS or name in ("a", "b", "c", "s"):
            return getattr(self, name)
        if name in ("A", "B", "C"):
            return Corner(self.turns[name.lower()])
        kind, _, letter = name.partition("_")
        a, b, c = self.turns[letter or "a"]
        s = self.s
        formulas = {
            "acute": lambda: self.z3.And(*[x**2 < y**2 + z**2 for x, y, z in self.turns.values()]),
            "area": self.area,
            "R": lambda: a * b * c / (4 * self.area()),
            "r": lambda: self.area() / (s - a if letter else s),
            "h": lambda: 2 * self.area() / a,
            "m": lambda: self.sqrt(2 * b**2 + 2 * c**2 - a**2) / 2,
            "w": lambda: 2 * self.sqrt(b * c * s * (s - a)) / (b + c),
        }
        return formulas[kind]()


def by_z3(row, seconds):
    """Whether z3 finds that no triangle breaks the statement, and the CPU seconds that it took."""
    import z3

    sides = Sides(z3)
    goal, given = stated(row, sides.lookup)
    solver = z3.SolverFor("QF_NRA")
    solver.set("timeout", int(1000 * seconds))
    solver.add(*sides.facts, *given, z3.Not(goal))
    start = time.process_time()
    return solver.check() == z3.unsat, time.process_time() - start


def main():
    parser = parser_with_corpora(__doc__)
    parser.add_argument("names", nargs="*", help="run only these statements")
    parser.add_argument("--no-z3", action="store_true", help="leave z3 out")
    parser.add_argument("--z3-seconds", type=float, default=5, metavar="S")
    parser.add_argument("--show", action="store_true", help="print each result in full")
    options = parser.parse_args()
    folder = options.corpora / "inequalities"
    if not folder.is_dir():
        sys.exit(missing_set(options.corpora, "inequalities"))
    true, false = (
        [row for row in rows(folder / name) if row["id"] in options.names or not options.names]
        for name in ("true.tsv", "false.tsv")
    )
    prove(*as_construction({"statement": "a < b + c", "hypothesis": ""}))  # loads the code
    ours, theirs, refuted = [], [], 0
    for row in [*true, *false]:
        result, seconds = timed(prove, *as_construction(row), timeout=10)
        line = f"{row['id']:26} {result.verdict:8} {seconds:6.3f} s {len(result.steps):3} lines"
        if row in false:
            refuted += result.verdict == "refuted"
        else:
            ours.append((bool(result) and result.checked, seconds, len(result.steps)))
            if not options.no_z3:
                theirs.append(by_z3(row, options.z3_seconds))
                line += f"   z3: {'proved' if theirs[-1][0] else 'no':6} {theirs[-1][1]:6.3f} s"
        print(f"{line}   {result.method or result.message}", flush=True)
        if options.show:
            print(result, end="\n\n")
    if ours:
        proved, seconds, lines = zip(*ours, strict=True)
        print(
            f"gaprove: {sum(proved)} of {len(true)} proved and checked in {sum(seconds):.1f} s; "
            f"the medians are {statistics.median(seconds):.3f} s and {statistics.median(lines):g} lines"
        )
    print(f"gaprove: {refuted} of {len(false)} false ones refuted")
    if theirs:
        proved, seconds = zip(*theirs, strict=True)
        print(
            f"z3: {sum(proved)} of {len(true)} proved in {sum(seconds):.1f} s; "
            f"the median is {statistics.median(seconds):.3f} s"
        )


if __name__ == "__main__":
    main()
