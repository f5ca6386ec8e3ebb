"""Questions about ideals, put to the built-in engine or to Singular."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from math import inf
from typing import TypeVar

from rewriting.budgets import TooLarge
from theorems.errors import InputError
from theorems.methods.polynomial import singular
from theorems.methods.polynomial.arithmetic import Budget, Poly, Ring, factors, main_variable, ring_of
from theorems.methods.polynomial.buchberger import Blocks, Buchberger
from theorems.methods.polynomial.system import System

T = TypeVar("T")
BACKENDS = ("auto", "builtin", "singular")
VARIABLE = "GAPROVE_BACKEND"
QUICK_WORK = 3_000_000  # below this the built-in engine is done about as soon as Singular has started
STAGED_WORK = 100_000_000  # point by point, the built-in engine is mostly the faster one


def chosen_backend(backend: str | None = None) -> str:
    name = backend or os.environ.get(VARIABLE) or "auto"
    where = "" if backend else f" in {VARIABLE}"
    install = "install Singular (Debian and Ubuntu: apt install singular; macOS: brew install singular)"
    if name not in BACKENDS:
        raise InputError(
            f"unknown back end {name!r}{where}: choose one of {', '.join(BACKENDS)}. "
            f"builtin needs nothing more; for singular, {install}"
        )
    if name == "singular" and not singular.installed():
        raise InputError(f"the back end singular{where} is not on the PATH: {install}, or choose builtin")
    return "builtin" if name == "auto" and not singular.installed() else name


class Engine:
    """`work` bounds the built-in engine, and is ignored by Singular."""

    def __init__(self, backend: str | None = None, work: float = inf) -> None:
        self.backend, self.work = chosen_backend(backend), work
        self.used = "built in"

    def _either(self, builtin: Callable[[Budget], T], outside: Callable[[], T], first: int) -> T:
        if self.backend != "singular":
            try:
                return builtin(Budget(self.work if self.backend == "builtin" else first))
            except TooLarge:
                if self.backend == "builtin":
                    raise
        self.used = "Singular"
        return outside()

    def basis(self, ring: Ring, polys: Sequence[Poly], blocks: Blocks) -> list[Poly]:
        """The reduced basis, lowest first, over the rational functions of the variables in no block."""
        blocks = [block for block in blocks if block]
        if not blocks:
            return [ring.constant(1)] if any(polys) else []
        return self._either(
            lambda budget: Buchberger(ring, blocks, budget).add(polys).basis(),
            lambda: singular.basis(ring, polys, blocks),
            QUICK_WORK,
        )

    def excludes(self, system: System, nonzero: Sequence[Poly]) -> list[Poly] | None:
        """Whether the hypotheses have no solution at which these are all non-zero.

        If so, the answer lists the polynomials in the parameters that must not vanish for it to be true.
        """
        return self._either(
            lambda budget: _by_stages(system, nonzero, budget),
            lambda: self._at_once(system, nonzero),
            STAGED_WORK,
        )

    def _at_once(self, system: System, nonzero: Sequence[Poly]) -> list[Poly] | None:
        ring, polys, extra = with_inverses(system.ring, [fact.poly for fact in system.hypotheses], nonzero)
        order = [*extra, *range(system.ring.nvars() - 1, system.parameters - 1, -1)]
        if not system.parameters:
            return [] if any(poly.is_constant() for poly in singular.basis(ring, polys, [order])) else None
        found = singular.denominators(ring, polys, [order])
        if found is None:
            return None
        parts = [part for poly in found for part in factors(poly.project_to_context(system.ring), Budget())]
        return list({str(part): part for part in parts}.values())


def with_inverses(
    ring: Ring, polys: Sequence[Poly], nonzero: Sequence[Poly]
) -> tuple[Ring, list[Poly], list[int]]:
    """A larger ring, the equations that also invert each of `nonzero`, and the new variables."""
    extra = list(range(ring.nvars(), ring.nvars() + len(nonzero)))
    wider = ring_of([*ring.names(), *(f"v{k}" for k in extra)])
    inverses = [
        1 - wider.gen(k) * poly.project_to_context(wider) for k, poly in zip(extra, nonzero, strict=True)
    ]
    return wider, [poly.project_to_context(wider) for poly in polys] + inverses, extra


def _stages(system: System) -> list[list[int]]:
    """The dependent variables in groups, lowest first, each with enough equations to fix it."""
    if not system.parameters:
        return [list(range(system.ring.nvars()))]
    tops = [main_variable(fact.poly) for fact in system.hypotheses]
    stages: list[list[int]] = [[]]
    for variable in range(system.parameters, system.size):
        stages[-1].append(variable)
        last = variable == max(system.owner_of(variable).variables)
        if last and sum(top in stages[-1] for top in tops) >= len(stages[-1]):
            stages.append([])
    return [stage for stage in stages if stage]


def _by_stages(system: System, nonzero: Sequence[Poly], budget: Budget) -> list[Poly] | None:
    """Extend the basis a point at a time, saturating by each non-zero polynomial as soon as it can be."""
    y = system.ring.nvars()
    ring = ring_of([*system.ring.names(), f"v{y}"])
    stages = _stages(system)
    engine = Buchberger(ring, [[y], *(stage[::-1] for stage in reversed(stages))], budget)
    done = -2
    for top in [stage[-1] for stage in stages] or [y]:
        engine.add(
            fact.poly.project_to_context(ring)
            for fact in system.hypotheses
            if done < main_variable(fact.poly) <= top
        )
        engine.tidy()
        for poly in nonzero:
            if done < main_variable(poly) <= top:
                engine.add([1 - ring.gen(y) * poly.project_to_context(ring)])
                if engine.inconsistent:
                    return [condition.project_to_context(system.ring) for condition in engine.conditions()]
                engine.forget(y)
                engine.tidy()
        done = top
    return None
