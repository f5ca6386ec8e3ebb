"""What the kernel knows of real functions: roots, and the addition theorems of exp, cos and sin.

The value of each call is a variable of its own, which is all that most identities need. The rules here
define such variables by fewer: roots, and the functions of a few basic arguments. A call that gets no
definition stays an unknown real number, which is sound whatever its function is.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpz

from rewriting.budgets import TooLarge
from theorems.checker.identity.polynomials import Relations, Rule

VARIABLES_PER_CALL = 6  # room for the call, and on average for the variables that define it
_FACTORED_BITS = 64
_HIGHEST_MULTIPLE = 10_000

# Each function is a quotient of two of these: 0 stands for 1, 1 for the cosine and 2 for the sine.
_CIRCULAR = {"cos": (1, 0), "sin": (2, 0), "tan": (2, 1), "cot": (1, 2), "sec": (0, 1), "csc": (0, 2)}
_HYPERBOLIC = {"cosh": (1, 0), "sinh": (2, 0), "tanh": (2, 1), "coth": (1, 2)}
KNOWN_FUNCTIONS = frozenset([*_CIRCULAR, *_HYPERBOLIC, "exp", "Pow", "Abs", "pi"])

Pair: TypeAlias = tuple[fmpq_mpoly, fmpq_mpoly]
Part: TypeAlias = tuple[tuple[int, ...], frozenset[tuple[int, int]]]  # a monomial over a denominator


class Argument(NamedTuple):
    """A polynomial over a product of powers of the ring's `nonzero`."""

    top: fmpq_mpoly
    below: Counter[int]

    def parts(self) -> dict[Part, fmpq]:
        """The argument as a sum of rational multiples of parts."""
        below = frozenset(self.below.items())
        return {(tuple(map(int, powers)), below): weight for powers, weight in self.top.terms()}


class Called(NamedTuple):
    variable: fmpq_mpoly
    function: str
    args: list[Argument]


class Functions:
    """Adds the definitions of some calls to the relations."""

    def __init__(self, relations: Relations, calls: Sequence[Called]) -> None:
        self.relations = relations
        self.ring = relations.ring
        self.calls = calls
        self._roots: list[tuple[Argument, int, fmpq_mpoly]] = []
        self._turns: dict[Part, Pair] = {}
        self._exponentials: dict[Part, fmpq_mpoly] = {}
        self._angle_units = self._units(list(_CIRCULAR))
        self._exponent_units = self._units([*_HYPERBOLIC, "exp"])
        for variable, function, args in calls:
            if function == "pi" and not args:
                self._know_twelfths_of_pi(variable)

    def _units(self, functions: Sequence[str]) -> dict[Part, fmpq]:
        """For each part, the greatest weight of which all its weights in these functions are multiples."""
        units: dict[Part, fmpq] = {}
        for _, function, args in self.calls:
            if function in functions and len(args) == 1:
                self.ring.spend(len(args[0].top) * self.ring.context.nvars())
                for part, weight in args[0].parts().items():
                    units[part] = _common_measure(weight, units.get(part, weight))
        return units

    def define_all(self) -> None:
        for variable, function, args in self.calls:
            if (value := self._value(function, args)) is not None:
                self.relations.definitions.append(Rule(variable, *value))

    def _value(self, function: str, args: Sequence[Argument]) -> Pair | None:
        """The call as a quotient. The statement provides that the call is real, so the divisor is not 0."""
        match args:
            case [angle] if function in _CIRCULAR:
                values = (self.ring.one, *self.cosine_and_sine(angle))
                top, bottom = _CIRCULAR[function]
                return values[top], values[bottom]
            case [exponent] if function in _HYPERBOLIC:
                values = self.hyperbolic(exponent)
                top, bottom = _HYPERBOLIC[function]
                return values[top], values[bottom]
            case [exponent] if function == "exp":
                return self.exponential(exponent)
            case [x] if function == "Abs":
                square = Argument(self.ring.times(x.top, x.top), x.below + x.below)
                return self.root(square, 2), self.ring.one
            case [base, exponent] if function == "Pow" and exponent.top.is_constant() and not exponent.below:
                return self.rational_power(base, exponent.top.leading_coefficient())
        return None

    def rational_power(self, base: Argument, exponent: fmpq) -> Pair | None:
        """The power p/q is the p-th power of the principal q-th root."""
        if not base.top:
            return None
        power = self.ring.power(self.root(base, _bounded(exponent.q)), abs(_bounded(exponent.p)))
        return (power, self.ring.one) if exponent > 0 else (self.ring.one, power)

    def root(self, x: Argument, index: int) -> fmpq_mpoly:
        """The principal root. That of a positive number times x is the product of their roots.

        So a positive factor a/b, which is a·b^(index - 1) over b^index, is split into primes.
        """
        if not x.top:
            return x.top
        ring = self.ring
        factor = abs(x.top.leading_coefficient())
        if factor.height_bits() > _FACTORED_BITS:
            return self._new_root(x, index)
        total = self._new_root(Argument(x.top / factor, x.below), index) / factor.q
        primes = [*factor.p.factor(), *((prime, k * (index - 1)) for prime, k in factor.q.factor())]
        for prime, exponent in primes:
            of_prime = self._new_root(Argument(ring.one * prime, Counter()), index)
            total = ring.times(total, ring.power(of_prime, exponent))
        return total

    def _new_root(self, x: Argument, index: int) -> fmpq_mpoly:
        """A variable whose power is x. Equal radicands have the same principal root, and that of 1 is 1."""
        ring = self.ring
        if x.top.is_one() and not x.below:
            return ring.one
        ring.spend(len(self._roots))
        for radicand, known_index, root in self._roots:
            if (radicand, known_index) == (x, index):
                return root
        root = ring.variable()
        self._roots.append((x, index, root))
        self.relations.definitions.append(Rule(root**index, x.top, ring.nonzero_product(x.below)))
        return root

    def exponential(self, exponent: Argument) -> Pair:
        """The exponential of a sum is the product of the exponentials, which are positive."""
        ring = self.ring
        top = bottom = ring.one
        for part, weight in exponent.parts().items():
            if part not in self._exponentials:
                self._exponentials[part] = ring.variable()
            count = _bounded((weight / self._exponent_units[part]).p)
            power = self._exponentials[part] ** abs(count)
            if count > 0:
                top = ring.times(top, power)
            else:
                bottom = ring.times(bottom, power)
        return top, bottom

    def hyperbolic(self, exponent: Argument) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
        """If the exponential is a/b, then 1, cosh and sinh are as 2ab, a² + b² and a² - b²."""
        a, b = self.exponential(exponent)
        return 2 * a * b, a * a + b * b, a * a - b * b

    def cosine_and_sine(self, angle: Argument) -> Pair:
        """By the addition theorems, from those of the unit of each part."""
        times = self.ring.times
        cosine, sine = self.ring.one, self.ring.zero
        for part, weight in angle.parts().items():
            count = _bounded((weight / self._angle_units[part]).p)
            c, s = self._turn(part)
            if count < 0:
                s = -s
            for _ in range(abs(count)):
                cosine, sine = times(cosine, c) - times(sine, s), times(sine, c) + times(cosine, s)
        return cosine, sine

    def _turn(self, part: Part) -> Pair:
        """The cosine and sine of the part's unit. Their squares add up to 1."""
        if part not in self._turns:
            c, s = self._turns[part] = self.ring.variable(), self.ring.variable()
            self.relations.definitions.append(Rule(s * s, 1 - c * c, self.ring.one))
        return self._turns[part]

    def _know_twelfths_of_pi(self, pi: fmpq_mpoly) -> None:
        """The cosine and sine of π/12 are √2(√3 + 1)/4 and √2(√3 - 1)/4."""
        (part,) = Argument(pi, Counter()).parts()
        if part in self._angle_units and (12 * self._angle_units[part]).q == 1:
            two, three = (self._new_root(Argument(self.ring.one * k, Counter()), 2) for k in (2, 3))
            self._angle_units[part] = fmpq(1, 12)
            self._turns[part] = two * (three + 1) / 4, two * (three - 1) / 4


def _common_measure(x: fmpq, y: fmpq) -> fmpq:
    """The greatest positive number of which both are whole multiples."""
    return fmpq(x.p.gcd(y.p), x.q.lcm(y.q))


def _bounded(count: fmpz) -> int:
    if abs(count) > _HIGHEST_MULTIPLE:
        raise TooLarge("a multiple of an argument is too high")
    return int(count)
