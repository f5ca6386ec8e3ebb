"""Wu's method: the goal's pseudo-remainder is zero on each component that holds a sampled figure."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from rewriting.budgets import GaveUp, OutOfTime, TooLarge
from theorems.core.result import Proof, Step
from theorems.core.task import NotAnIdentity, Task
from theorems.methods.polynomial.arithmetic import Budget, degree
from theorems.methods.polynomial.branches import Sampled
from theorems.methods.polynomial.chains import Chain, Follower
from theorems.methods.polynomial.confinement import confined
from theorems.methods.polynomial.layout import arrange
from theorems.methods.polynomial.system import System
from theorems.methods.polynomial.witness import Places, Sparse, Witness, require_solution, sparse
from theorems.methods.polynomial.wording import assumption_words, brief, opening, pruned, wrapped

Figures = Iterable[tuple[Places, int]]  # each with its precision
BUDGETS = (1_000_000, 30_000_000, 600_000_000)  # products of terms, for each component
MAX_COMPONENTS = 128


class Strategy(NamedTuple):
    rearrange: bool = True
    turn: int = 0
    lazy: bool = False
    rational: bool = True


STRATEGIES = (
    Strategy(),
    Strategy(lazy=True),
    Strategy(rational=False),
    Strategy(turn=1),
    Strategy(rearrange=False),
)


@dataclass(frozen=True)
class Case:
    """A component, with the lengths of each conclusion's successive remainders on it."""

    chain: Chain
    remainders: Sequence[list[int] | None]
    witness: Witness | None = None


def prove(task: Task) -> Proof:
    return confined(partial(_prove, task))


def _prove(task: Task) -> Proof:
    sampled = Sampled(task)
    return report(cover(sampled.system, sampled, task.patient), sampled.assumptions())


def cover(system: System, figures: Figures, patient: bool = True) -> list[Case]:
    """Components on which the goal holds, enough to hold all the figures."""
    strategies = list(STRATEGIES)
    failure = GaveUp("out of size: the polynomials grew too large")
    for work in BUDGETS if patient else BUDGETS[:1]:
        for strategy in list(strategies):
            try:
                return list(_cases(system, figures, strategy, partial(Budget, work)))
            except TooLarge:
                continue
            except (OutOfTime, NotAnIdentity):
                raise
            except GaveUp as obstacle:
                failure = obstacle
                strategies.remove(strategy)
    raise failure


def _cases(
    system: System, figures: Figures, strategy: Strategy, budget: Callable[[], Budget]
) -> Iterator[Case]:
    places, bits = next(iter(figures))
    if not system.arranged:
        system = arrange(system, places, bits, rearrange=strategy.rearrange, turn=strategy.turn)
    covers: list[list[Sparse]] = []
    for places, bits in figures:
        witness = Witness.at(system, places, bits)
        require_solution(system, witness)
        if any(not any(map(witness.seems_zero, cover)) for cover in covers):
            continue
        if len(covers) == MAX_COMPONENTS:
            raise GaveUp(f"out of size: the figure has more than {MAX_COMPONENTS} components")
        case = _follow(system, witness, budget(), strategy)
        yield case
        # Branches and old points first: these are what tell figures apart.
        telling = sorted(case.chain.assumed, key=lambda each: (not each.branch, len(each.poly)))
        covers.append([sparse(each.poly) for each in telling])


def _follow(system: System, witness: Witness, budget: Budget, strategy: Strategy) -> Case:
    """Prove the conclusions on the witness's component."""
    chain = Follower(system, witness, budget, strategy.lazy, strategy.rational)
    chain.solve(fact.poly for fact in system.hypotheses)
    remainders: list[list[int]] = []
    for fact in system.conclusions:
        remainders.append([len(fact.poly)])
        chain.establish(fact.poly, remainders[-1])
    return Case(chain, remainders, witness)


def report(cases: Sequence[Case], conditions: Sequence[str] = ()) -> Proof:
    system = cases[0].chain.system
    return in_cases("wu", cases, [list(characteristic_set(system, case)) for case in cases], conditions)


def in_cases(
    method: str, cases: Sequence[Case], arguments: Sequence[list[Step]], conditions: Sequence[str]
) -> Proof:
    """The proof that makes one argument on each component."""
    system = cases[0].chain.system
    steps, needs = opening(system), list(conditions)
    for number, (case, argument) in enumerate(zip(cases, arguments, strict=True), 1):
        words = [(each.branch, assumption_words(system, each, case.witness)) for each in case.chain.assumed]
        if len(cases) > 1:
            steps.append(Step(f"Component {number} of {len(cases)}:"))
            steps += [Step(f"where {text}") for branch, text in words if branch]
        needs += [text for branch, text in words if len(cases) == 1 or not branch]
        steps += argument
    narrowed = any(each.branch for case in cases for each in case.chain.assumed)
    if len(cases) > 1 and narrowed:
        needs.append(f"the figure lies on one of the {len(cases)} components of the proof")
    return Proof(method, wrapped(steps), pruned(needs), narrowed=narrowed)


def characteristic_set(system: System, case: Case) -> Iterator[Step]:
    for variable, poly in sorted(case.chain.polys.items()):
        yield Step(
            f"{brief(system, poly)} = 0",
            f"characteristic set: degree {degree(poly, variable)} in {system.names[variable]}",
        )
    for number, sizes in enumerate(case.remainders, 1):
        if sizes is None:
            yield Step(
                f"g{number} is zero wherever the conditions hold", "their product has pseudo-remainder 0"
            )
            continue
        lengths = " → ".join(map(str, [*filter(None, sizes), 0]))
        yield Step(f"g{number} has pseudo-remainder 0", f"terms: {lengths}")
