"""Wu's method: the goal's pseudo-remainder is zero on each component that holds a sampled figure.

The hypotheses are put in triangular form along the component of one figure, and the goal is divided by
that chain. A figure that breaks one of the chain's assumptions lies on another component, which gets a
chain of its own. The cost depends much on the choice of axes and parameters, so a few are tried under a
small budget before any gets a larger one.

Reference: Chou and Gao, "Automated reasoning in geometry".
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple, TypeAlias

from rewriting.budgets import GaveUp, OutOfTime, TooLarge
from theorems.core.result import Proof, Step
from theorems.core.task import NotAnIdentity, Task
from theorems.methods.polynomial.arguments import Argument, proof_from
from theorems.methods.polynomial.arithmetic import PolynomialMeter, degree
from theorems.methods.polynomial.branches import Sampled
from theorems.methods.polynomial.certificate import Part
from theorems.methods.polynomial.chains import Chain, Follower
from theorems.methods.polynomial.conditions import (
    Condition,
    assumed_condition,
    in_common,
    provisos_of,
    pruned,
)
from theorems.methods.polynomial.layout import arrange
from theorems.methods.polynomial.notes import Notes
from theorems.methods.polynomial.provisos import Proviso, one_of
from theorems.methods.polynomial.system import System
from theorems.methods.polynomial.witness import Places, Sparse, Witness, require_solution, sparse
from theorems.methods.polynomial.wording import brief, opening, wrapped

Figures: TypeAlias = Iterable[tuple[Places, int]]  # each with its precision
BUDGETS = (1_000_000, 30_000_000, 600_000_000)  # products of terms, for each component
MAX_COMPONENTS = 128


class Strategy(NamedTuple):
    """The first two are options of `arrange`, and the others of `Follower`."""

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
class Component:
    """A chain, with the lengths of each conclusion's successive remainders by it."""

    chain: Chain
    remainders: Sequence[list[int] | None]
    witness: Witness | None = None


def prove(task: Task) -> Proof:
    return proof_from(partial(_search, task), task.statement)


def _search(task: Task, noting: bool) -> Argument:
    sampled = Sampled(task)
    return report(cover(sampled.system, sampled, noting, task.full_budget), sampled.assumptions())


def cover(system: System, figures: Figures, noting: bool, full_budget: bool = True) -> list[Component]:
    """Components on which the goal holds, enough to hold all the figures."""
    places, bits = next(iter(figures))

    @cache
    def arranged(rearrange: bool, turn: int) -> System:
        return system if system.arranged else arrange(system, places, bits, rearrange=rearrange, turn=turn)

    strategies = list(STRATEGIES)
    failure = GaveUp("out of size: the polynomials grew too large")
    for work in BUDGETS if full_budget else BUDGETS[:1]:
        for strategy in list(strategies):
            try:
                on_axes = arranged(strategy.rearrange, strategy.turn)
                return list(_components(on_axes, figures, strategy, work, noting))
            except TooLarge:
                continue
            except (OutOfTime, NotAnIdentity):
                raise
            except GaveUp as obstacle:
                failure = obstacle
                strategies.remove(strategy)
    raise failure


def _components(
    system: System, figures: Figures, strategy: Strategy, work: int, noting: bool
) -> Iterator[Component]:
    covers: list[list[Sparse]] = []
    for places, bits in figures:
        witness = Witness.at(system, places, bits)
        require_solution(system, witness)
        if any(not any(map(witness.seems_zero, cover)) for cover in covers):
            continue
        if len(covers) == MAX_COMPONENTS:
            raise GaveUp(f"out of size: the figure has more than {MAX_COMPONENTS} components")
        meter, notes = PolynomialMeter(work), Notes(system.ring, noting)
        chain = Follower(system, witness, meter, notes, lazy=strategy.lazy, rational=strategy.rational)
        yield _follow(chain)
        # Branches and old points first: these are what tell figures apart.
        telling = sorted(chain.assumed, key=lambda each: (not each.branch, len(each.poly)))
        covers.append([sparse(each.poly) for each in telling])


def _follow(chain: Follower) -> Component:
    """Prove the conclusions on the component of the chain's witness."""
    chain.solve(fact.poly for fact in chain.system.hypotheses)
    remainders: list[list[int]] = []
    for fact in chain.system.conclusions:
        remainders.append([len(fact.poly)])
        chain.establish(fact.poly, remainders[-1])
    return Component(chain, remainders, chain.witness)


def report(components: Sequence[Component], conditions: Sequence[Condition] = ()) -> Argument:
    return by_components(
        "wu", components, [list(characteristic_set(each)) for each in components], conditions
    )


def by_components(
    method: str,
    components: Sequence[Component],
    proofs: Sequence[list[Step]],
    conditions: Sequence[Condition],
) -> Argument:
    """The argument that gives one of the proofs on each component."""
    system, count = components[0].chain.system, len(components)
    steps, shared = opening(system), list(conditions)
    choices: list[list[Condition]] = []
    for number, (component, proof) in enumerate(zip(components, proofs, strict=True), 1):
        choices.append([])
        for assumption in component.chain.assumed:
            condition = assumed_condition(component.chain, assumption, component.witness)
            if count > 1 and assumption.branch:
                choices[-1].append(condition)
            else:
                shared.append(condition)
        if count > 1:
            steps.append(Step(f"Component {number} of {count}:"))
            steps += [Step(f"where {choice.words}{choice.remark}") for choice in choices[-1]]
        steps += proof
    shared = pruned(shared)
    provisos = (*provisos_of(system, shared), *_on_some_component(components, choices))
    parts = [
        Part(system, each.chain.notes, shared + own) for each, own in zip(components, choices, strict=True)
    ]
    narrowed = any(each.branch for component in components for each in component.chain.assumed)
    return Argument(method, wrapped(steps), provisos, parts, narrowed)


def _on_some_component(
    components: Sequence[Component], choices: Sequence[Sequence[Condition]]
) -> Sequence[Proviso]:
    """What puts a figure on one of the components, each of which is chosen by its own conditions."""
    system = components[0].chain.system
    common = set.intersection(*[{choice.words for choice in own} for own in choices])
    always = [choice for own in choices for choice in own if choice.words in common]
    rests = [[replace(choice, remark="") for choice in own if choice.words not in common] for own in choices]
    witnesses = [each.witness for each in components if each.witness]
    if witnesses and list(map(len, rests)) == [1, 1]:
        plain = in_common(system, rests[0][0], rests[1][0], witnesses)
        if plain is not None:
            return provisos_of(system, [*always, *plain])
    return [*provisos_of(system, always), *one_of([provisos_of(system, own) for own in rests])]


def characteristic_set(component: Component) -> Iterator[Step]:
    system = component.chain.system
    for variable, poly in sorted(component.chain.polys.items()):
        reason = f"characteristic set: degree {degree(poly, variable)} in {system.names[variable]}"
        yield Step(f"{brief(system, poly)} = 0", reason)
    for number, sizes in enumerate(component.remainders, 1):
        if sizes is None:
            reason = "their product has pseudo-remainder 0"
            yield Step(f"g{number} is zero wherever the conditions hold", reason)
        else:
            lengths = " → ".join(map(str, [*filter(None, sizes), 0]))
            yield Step(f"g{number} has pseudo-remainder 0", f"terms: {lengths}")
