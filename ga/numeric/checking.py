"""Quick tests of identities on random values. They find mistakes; they prove nothing.

The identity is traced into one straight-line program. In floats, extra runs disturb every step a little,
and how far the result moves says how large a residual rounding can explain. Modulo a random prime the test
is exact, and the Schwartz-Zippel lemma bounds the chance that a false identity passes.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import cycle
from numbers import Integral
from typing import TYPE_CHECKING, Literal

import numpy as np

from ga.layout import signed_sum
from ga.numeric.arrays import Floats
from ga.numeric.interpreters import float_function, interpret, random_prime, residue
from ga.numeric.program import Coefficient, Program, Recorder, Step, operands
from ga.numeric.sampling import Sampler, signature_for
from ga.numeric.tracing import Tracer, blade_name, blade_order
from ga.symbolic.algebra import Algebra
from ga.symbolic.errors import AlgebraError
from ga.symbolic.multivector import Multivector, Operand, together
from ga.symbolic.ops import Inventory

if TYPE_CHECKING:
    import sympy

Values = dict[str, dict[str, float | Fraction]]  # a symbol's name -> a blade's name -> its coefficient

MAX_SAMPLES = 100_000
_FLOAT_SAMPLES = 128
_MODULAR_SAMPLES = 2
_MODULAR_SAMPLES_WITH_ROOTS = 32
_ATTEMPTS = 256
# Three extra runs disturb every step by about this much. How far the result moves is its scale.
_DISTURBANCE = 1e-13
_DISTURBED_RUNS = 3
_TOLERANCE = 1e-12
_NEAR_UNDERFLOW = 1e-150
_FLOATS_HELD = 1 << 23
_STEPS_IN_FRACTIONS = 20_000


@dataclass(frozen=True)
class CheckResult:
    """The outcome of `check`. It is true if no sample broke the identity.

    `residual` is the worst one in floats, relative to the size of the terms that should cancel.
    `counterexample` maps each symbol to its components by blade: floats, fractions, or residues of `prime`.
    `error_bound` bounds the chance that a false identity passes the modular test in `algebra`.
    """

    passed: bool
    method: str
    algebra: Algebra
    samples: int
    residual: float | None = None
    counterexample: Values | None = None
    error_bound: float | None = None
    prime: int | None = None

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        where = f"in {self.algebra}, {'in floats' if self.method == 'float' else 'modulo large primes'}"
        residual = "" if self.residual is None else f"; worst relative residual {self.residual:.1e}"
        if self.passed:
            bound = ""
            if self.error_bound:
                bound = f"; a false identity passes with chance below {self.error_bound:.0e}"
            tested = f"no counterexample in {self.samples} random samples {where}"
            return f"{tested}{residual}{bound} (a test, not a proof)"
        lines = [f"fails {where}{residual}" + (f"; values modulo {self.prime}" if self.prime else "")]
        for name, value in (self.counterexample or {}).items():
            terms = (str(x) if blade == "1" else f"{x}*{blade}" for blade, x in value.items() if x)
            lines.append(f"  {name} = {signed_sum(terms)}")
        return "\n".join(lines)


def check(
    identity: Operand,
    right: Operand = 0,
    *,
    method: Literal["float", "modular"] = "float",
    samples: int | None = None,
    seed: int = 0,
    algebra: Algebra | None = None,
) -> CheckResult:
    """Test on random values, which meet the symbols' assumptions, whether `identity` equals `right`.

    An identity of `Algebra()` is tested in `algebra`, by default one with room for all its vectors.
    """
    left, right = together(identity, right)
    if method not in ("float", "modular"):
        raise ValueError(f"method must be 'float' or 'modular', not {method!r}")
    if samples is not None and not (isinstance(samples, Integral) and 1 <= samples <= MAX_SAMPLES):
        raise ValueError(f"samples must be a whole number from 1 to {MAX_SAMPLES:,}, not {samples!r}")
    if not isinstance(seed, Integral) or seed < 0:
        raise ValueError(f"seed must be a whole number from 0 up, not {seed!r}")
    if algebra is None:
        algebra = left.algebra if left.algebra.gram else Algebra(*signature_for(left - right))
    elif not (isinstance(algebra, Algebra) and algebra.gram) or (
        left.algebra.gram and algebra != left.algebra
    ):
        raise AlgebraError(f"an identity of {left.algebra} cannot be tested in {algebra}")
    trial = _Trial(left - right, algebra)
    if method == "float":
        return trial.in_floats(samples or _FLOAT_SAMPLES, seed)
    return trial.modulo(samples, int(seed))


class _Trial:
    """One program whose outputs are the components of the difference, and then those of the symbols."""

    def __init__(self, difference: Multivector, algebra: Algebra) -> None:
        self.algebra = algebra
        inventory = Inventory([difference.term])
        self.opaque = [term.value for term in inventory.opaque]
        tracer = Tracer(Recorder(), algebra.gram or ())
        sampler = Sampler(tracer)
        values = sampler.bind(inventory.symbols)
        residuals = list(tracer(difference.term).values())
        parts = [
            (symbol, mask) for symbol in inventory.symbols for mask in sorted(values[symbol], key=blade_order)
        ]
        self.labels = [(symbol.value.name, blade_name(mask, algebra.basis_names)) for symbol, mask in parts]
        self.owners = sampler.owners
        self.width = len(residuals)
        self.program = tracer.recorder.program(
            [*residuals, *(values[symbol][mask] for symbol, mask in parts)]
        )

    def _named(self, outputs: Sequence[float | Fraction]) -> Values:
        named: Values = {}
        for (name, blade), value in zip(self.labels, outputs[self.width :], strict=True):
            named.setdefault(name, {})[blade] = value
        return named

    def _no_samples(self) -> AlgebraError:
        return AlgebraError(
            f"found no random values in {self.algebra} that meet the assumptions and give a result"
        )

    def in_floats(self, samples: int, seed: int) -> CheckResult:
        generator = np.random.default_rng(seed)
        batch = min(max(samples, 32), max(8, _FLOATS_HELD // (4 * len(self.program.steps) + 1)))
        done = 0
        worst = 0.0
        witness = None
        for attempt in range(_ATTEMPTS + samples // batch):
            with np.errstate(all="ignore"):
                runs = self._float_runs(generator, batch)
                usable = np.flatnonzero(np.isfinite(runs).all((0, 1)))[: samples - done]
                plain = runs[:, 0, usable]
                disturbed = runs[: self.width, 1:, usable]
                scale = np.abs(disturbed - plain[: self.width, None]).max(1) / _DISTURBANCE
                size = np.abs(plain[: self.width])
                relative = np.where(size == 0, 0, size / np.maximum(scale, size)).max(0, initial=0)
            done += len(usable)
            if relative.max(initial=0) > worst:
                worst = float(relative.max())
                witness = plain[:, relative.argmax()].tolist()
            if done == samples or worst > _TOLERANCE or (not done and attempt * batch > 16 * _ATTEMPTS):
                break
        if not done:
            raise self._no_samples()
        counterexample = self._named(witness) if witness and worst > _TOLERANCE else None
        return CheckResult(counterexample is None, "float", self.algebra, done, worst, counterexample)

    def _float_runs(self, generator: np.random.Generator, batch: int) -> Floats:
        """The outputs, by output, run and sample. Run 0 is undisturbed."""
        inputs = []
        for owner, width in zip(self.owners, self.program.widths, strict=True):
            values = generator.normal(size=(width, batch))
            if not owner.value.mentions:
                values *= 10 ** generator.uniform(-1, 1, batch)
            inputs.append(list(_as_assumed(values, owner.value.sympy)))
        pool = 1 + _DISTURBANCE * generator.normal(size=(1 + _DISTURBED_RUNS, batch + 4096))
        pool[0] = 1
        starts = cycle(generator.integers(4096, size=len(self.program.steps)).tolist())

        def disturb(value: Floats) -> Floats:
            start = next(starts)
            return value * pool[:, start : start + batch]

        def disturb_or_discard(value: Floats) -> Floats:
            return disturb(np.where((np.abs(value) < _NEAR_UNDERFLOW) & (value != 0), np.nan, value))

        try:
            with np.errstate(under="raise"):
                outputs = interpret(self.program, inputs, _as_float, float_function, disturb)
        except FloatingPointError:
            outputs = interpret(self.program, inputs, _as_float, float_function, disturb_or_discard)
        return np.array(outputs).reshape(-1, 1 + _DISTURBED_RUNS, batch)

    def modulo(self, samples: int | None, seed: int) -> CheckResult:
        if self.opaque:
            raise AlgebraError(f"{self.opaque[0]} has no value modulo a prime; use method='float'")
        roots = any(step[0] == "sqrt" for step in self.program.steps)
        samples = samples or (_MODULAR_SAMPLES_WITH_ROOTS if roots else _MODULAR_SAMPLES)
        generator = random.Random(seed)
        for done in range(1, samples + 1):
            prime = random_prime(generator)
            outputs = self._residues(generator, prime)
            if any(outputs[: self.width]):
                failure = CheckResult(
                    False, "modular", self.algebra, done, counterexample=self._named(outputs), prime=prime
                )
                small = None if roots else self._small_counterexample(generator)
                return replace(failure, counterexample=small, prime=None) if small is not None else failure
        bound = None if roots else max(_chance_of_false_zero(self.program) ** samples, 1e-300)
        return CheckResult(True, "modular", self.algebra, samples, error_bound=bound)

    def _residues(self, generator: random.Random, prime: int) -> list[int]:
        def function(name: str, value: int) -> int:
            if name == "reciprocal":
                return pow(value, -1, prime)
            if (root := pow(value, (prime + 1) // 4, prime)) ** 2 % prime != value:
                raise ValueError("not a square")
            return root

        for _ in range(16 * _ATTEMPTS if len(self.program.steps) < 5000 else _ATTEMPTS):
            inputs = [[generator.randrange(prime) for _ in range(width)] for width in self.program.widths]
            try:
                return interpret(
                    self.program, inputs, lambda c: residue(c, prime), function, lambda x: x % prime
                )
            except ValueError:
                continue
        raise self._no_samples()

    def _small_counterexample(self, generator: random.Random) -> Values | None:
        if len(self.program.steps) > _STEPS_IN_FRACTIONS:
            return None
        for reach in range(2, 10):
            inputs: list[list[Coefficient]] = [
                [generator.randint(-reach, reach) for _ in range(width)] for width in self.program.widths
            ]
            try:
                outputs = interpret(self.program, inputs, lambda c: c, lambda _, x: 1 / Fraction(x))
            except ZeroDivisionError:
                continue
            if any(outputs[: self.width]):
                return self._named(outputs)
        return None


def _as_float(value: int | Fraction) -> float:
    if value and not (-1e300 < value < 1e300 and abs(float(value)) > 1e-300):
        raise AlgebraError("a coefficient is out of the range of floats; use method='modular'")
    return float(value)


def _as_assumed(values: Floats, symbol: sympy.Symbol | None) -> Floats:
    """Respect what a SymPy symbol says of its sign and of being whole."""
    if symbol is None:
        return values
    if symbol.is_integer:
        values = np.ceil(np.abs(values)) * np.sign(values)
        if symbol.is_even:
            values = 2 * values
        elif symbol.is_odd:
            values = 2 * values - 1
    if symbol.is_nonnegative:
        return np.abs(values)
    if symbol.is_nonpositive:
        return -np.abs(values)
    return values


def _chance_of_false_zero(program: Program) -> float:
    """The chance that a non-zero output vanishes at a random point, modulo a random prime.

    Either the point is a root (Schwartz-Zippel), or the prime, one of more than 2^118, divides every
    coefficient. The factor 2 allows for redrawing the points that divide by zero.
    """
    degree, height = _degree_and_height(program)
    return min(1.0, 2 * (degree / 2.0**126 + height / 126 / 2.0**118))


def _degree_and_height(program: Program) -> tuple[float, float]:
    """Bounds on any step as a quotient of integer polynomials: degree, and log2 of the coefficients' sum."""
    degrees: list[float] = []
    heights: list[float] = []
    is_polynomial: list[bool] = []
    for step in program.steps:
        op = step[0]
        terms = _weighted_operands(step)
        plain = op != "reciprocal" and all(is_polynomial[i] and c.denominator == 1 for c, i in terms)
        term_degrees = [degrees[i] for _, i in terms]
        term_heights = [heights[i] + math.log2(abs(c.numerator) * c.denominator) for c, i in terms]
        if op == "input":
            degree, height = 1.0, 0.0
        elif op == "sum" and plain and terms:
            degree, height = max(term_degrees), max(term_heights)
        else:  # a product, or a sum of quotients, which goes over the product of their denominators
            degree, height = sum(term_degrees), sum(term_heights)
        degrees.append(degree)
        heights.append(height + math.log2(len(terms) + 1))
        is_polynomial.append(plain)
    return max([1.0, *degrees]), max([1.0, *heights])


def _weighted_operands(step: Step) -> Sequence[tuple[Coefficient, int]]:
    if step[0] == "sum":
        return step[1:]
    return [(1, index) for index in operands(step)]
