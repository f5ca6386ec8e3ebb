"""The equation of a locus, found by elimination and then proved as a claim like any other.

What is shown is that every position of the traced point meets the equation. The converse is not claimed:
elimination knows no signs, so the curve may have parts that the point never reaches.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import mul

from euclid_ring import Phrase, Point, Predicate, Scalar, all_of
from euclid_ring.plane.coordinates import AXES, ORIGIN
from euclid_ring.scalar import as_scalar
from rewriting.budgets import GaveUp
from theorems.core.drawn import LocusStatement
from theorems.core.figures.loading import sampling_kernel
from theorems.core.options import DEFAULT_SECONDS, Options
from theorems.core.result import Proof, Result, Step, Verdict
from theorems.core.statement import Statement
from theorems.methods.polynomial.answers import Elimination, Equation
from theorems.proving.claims import Claim
from theorems.proving.claims.drawn import DrawnClaim, DrawnResult, choices_of
from theorems.proving.elimination import locus, plane_terms


@dataclass(frozen=True)
class LocusResult(DrawnResult):
    """A result whose claim gives the equations of a locus, which its JSON holds as `locus` too."""

    point: str = ""
    found: Elimination = field(default=Elimination((), ()), repr=False)

    def to_json(self) -> dict[str, object]:
        def written(equation: Equation) -> dict[str, object]:
            return {
                "polynomial": equation.polynomial,
                "terms": [list(term) for term in plane_terms(equation)],
            }

        equations = {"equations": list(map(written, self.found.equations))}
        factors = {"factors": list(map(written, self.found.factors))}
        return super().to_json() | {"locus": {"point": self.point} | equations | factors}


class LocusClaim(Claim):
    def __init__(self, asked: LocusStatement) -> None:
        self.asked = asked
        self.name = asked.name
        self._answered: Statement | None = None

    @property
    def statement(self) -> Statement:
        """The claim that the point lies on the curve, as an export needs it; with no curve, the question."""
        if self._answered is None:
            self._answered = self.asked
            with suppress(GaveUp):
                found = self._eliminated(DEFAULT_SECONDS)
                if found.equations and found.equations[0].variables:
                    self._answered = self.asked.drawn.claiming(_on_curve(self.asked.traced, found))
        return self._answered

    @statement.setter
    def statement(self, answered: Statement) -> None:
        self._answered = answered

    def undecided(self) -> Result:
        words = f"the equation of the locus of {self.asked.say(self.asked.traced)}"
        return replace(DrawnClaim(self.asked.drawn).undecided(), claim=words)

    def prepare(self) -> None:
        sampling_kernel()

    def needs_coordinates(self, options: Options) -> bool:
        return False

    def _eliminated(self, seconds: float) -> Elimination:
        statement = self.asked
        equations = [part for demand in statement.demands for part in demand.parts if _is_equation(part)]
        if statement.demands and not equations:
            raise GaveUp(
                "out of scope: the test is not an equation, so its locus is a region and not a curve"
            )
        found = locus(statement.traced, equations, moving=statement.moving, timeout=seconds)
        if any(set(equation.variables) - {"x", "y"} for equation in found.equations):
            raise GaveUp(
                "out of scope: the equation depends on π, or on a point that the file does not place"
            )
        return found

    def search(self, options: Options) -> Result:
        statement = self.statement = self.asked  # so that nothing eliminates a second time
        name = statement.say(statement.traced)
        found = self._eliminated(options.seconds)
        if not found.equations:
            message = f"no equation follows: as far as equations tell, {name} may be anywhere in the plane"
            result = Result(Verdict.UNKNOWN, self.undecided().claim, message=message)
        elif not found.equations[0].variables:
            message = f"the locus is empty: no position of {name} meets the hypotheses (shown exactly)"
            result = Result(Verdict.DEGENERATE, self.undecided().claim, message=message)
        else:
            result = self._proved(_on_curve(statement.traced, found), options)
        answer = LocusResult(**vars(result), point=name, found=found)
        return replace(answer, choices=choices_of(statement.drawn))

    def _proved(self, goal: Predicate, options: Options) -> Result:
        """By a proof that the kernel can replay if one is found, and else by the elimination itself."""
        statement = self.asked
        claimed = self.statement = statement.drawn.claiming(goal)
        name = statement.say(statement.traced)
        message = (
            f"The equation was found by elimination, as {statement.mover} moves and the rest stays as it is "
            f"saved. It may also hold at points that {name} never reaches."
        )
        with suppress(GaveUp):
            result = DrawnClaim(claimed).search(options)
            if result.verdict is Verdict.PROVED:
                return replace(result, message=message, statement=result.statement or claimed)
            if result.counterexample is not None:
                cause = f"elimination gave '{claimed.claim}', which a figure breaks"
                return Result(Verdict.UNKNOWN, claimed.claim, message=f"{cause}; this is a fault in gaprove")
        demanded = [proviso for demand in statement.demands for proviso in demand.provisos]
        needs = [*claimed.assumptions(point.term for point in claimed.points), *demanded]
        step = Step(claimed.claim, f"a Gröbner basis eliminates all but the coordinates of {name}")
        proof = Proof("groebner", (step,), tuple(map(claimed.say, needs)), provisos=tuple(needs))
        return Result(Verdict.PROVED, claimed.claim, proof=proof, message=message, statement=claimed)


def _is_equation(test: Predicate) -> bool:
    return any(atom.relation == "=" for atom in test.atoms)


def _on_curve(point: Point, found: Elimination) -> Predicate:
    x, y = ((point - ORIGIN) | axis for axis in AXES)

    def value(equation: Equation) -> Scalar:
        return as_scalar(sum(number * x**across * y**up for number, across, up in plane_terms(equation)))

    if len(found.equations) == 1:
        atoms = (reduce(mul, map(value, found.factors)) == 0).atoms
        text = " or ".join(f"{factor.polynomial} = 0" for factor in found.factors)
    else:
        atoms = all_of(*[value(equation) == 0 for equation in found.equations]).atoms
        text = " and ".join(f"{equation.polynomial} = 0" for equation in found.equations)
    return Predicate("on_curve", (point,), atoms, Phrase("{} = (x, y) satisfies {}", point, text))
