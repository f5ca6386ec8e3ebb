"""Questions about ideals, put to the built-in engine or to Singular."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import NamedTuple, TypeVar

from rewriting.budgets import TooLarge
from theorems.errors import InputError
from theorems.methods.polynomial import singular
from theorems.methods.polynomial.arithmetic import (
    Poly,
    PolynomialMeter,
    Ring,
    factors,
    main_variable,
    ring_of,
)
from theorems.methods.polynomial.buchberger import Blocks, Buchberger
from theorems.methods.polynomial.notes import Notes
from theorems.methods.polynomial.pedigrees import note_pedigree
from theorems.methods.polynomial.system import System

T = TypeVar("T")
BACKENDS = ("auto", "builtin", "singular")
VARIABLE = "GAPROVE_BACKEND"
QUICK_WORK = 3_000_000  # below this the built-in engine is done about as soon as Singular has started
STAGED_WORK = 100_000_000  # point by point, the built-in engine is mostly the faster one


def chosen_backend(backend: str | None = None) -> str:
    """The back end that was asked for, here or in the environment, once it is known to be usable."""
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


class Exclusion(NamedTuple):
    """The hypotheses have no solution of some kind, unless one of the `conditions` is zero.

    Those are polynomials in the parameters. `explain` notes the multipliers that show it.
    """

    conditions: list[Poly]
    explain: Callable[[Notes], None]


class Engine:
    """`work` bounds the built-in engine, which can explain itself only if it is `noting`."""

    def __init__(self, backend: str | None = None, work: float = inf, noting: bool = False) -> None:
        self.backend = chosen_backend(backend)
        self.work, self.noting = work, noting
        self.used = "built in"

    def _either(self, builtin: Callable[[PolynomialMeter], T], outside: Callable[[], T], first: int) -> T:
        if self.backend != "singular":
            try:
                return builtin(PolynomialMeter(self.work if self.backend == "builtin" else first))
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
            lambda meter: Buchberger(ring, blocks, meter).add(polys).basis(),
            lambda: singular.basis(ring, polys, blocks),
            QUICK_WORK,
        )

    def excludes(self, system: System, nonzero: Sequence[Poly]) -> Exclusion | None:
        """Whether the hypotheses have no solution at which these are all non-zero."""
        return self._either(
            lambda meter: _by_stages(system, nonzero, meter, self.noting),
            lambda: _by_singular(system, nonzero),
            STAGED_WORK,
        )


def _by_singular(system: System, nonzero: Sequence[Poly]) -> Exclusion | None:
    ring, polys, extra = with_inverses(system.ring, [fact.poly for fact in system.hypotheses], nonzero)
    blocks = [[*extra, *range(system.ring.nvars() - 1, system.parameters - 1, -1)]]

    def explain(notes: Notes) -> None:
        spare = [notes.inverse(poly) for poly in nonzero]
        images = [notes.ring.gen(k) for k in (*range(system.ring.nvars()), *spare)]
        *multipliers, total = (
            poly.compose(*images, ctx=notes.ring) for poly in singular.multipliers(ring, polys, blocks)
        )
        equations = [poly.compose(*images, ctx=notes.ring) for poly in polys]
        notes.combination(
            notes.one, [part for part in zip(multipliers, equations, strict=True) if part[0]], [total]
        )

    if not system.parameters:
        inconsistent = any(poly.is_constant() for poly in singular.basis(ring, polys, blocks))
        return Exclusion([], explain) if inconsistent else None
    found = singular.denominators(ring, polys, blocks)
    if found is None:
        return None
    parts = [
        part for poly in found for part in factors(poly.project_to_context(system.ring), PolynomialMeter())
    ]
    return Exclusion(list({str(part): part for part in parts}.values()), explain)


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


def _by_stages(
    system: System, nonzero: Sequence[Poly], meter: PolynomialMeter, tracing: bool
) -> Exclusion | None:
    """Extend the basis a point at a time, saturating by each non-zero polynomial as soon as it can be."""
    y = system.ring.nvars()
    ring = ring_of([*system.ring.names(), f"v{y}"])
    stages = _stages(system)
    engine = Buchberger(ring, [[y], *(stage[::-1] for stage in reversed(stages))], meter, tracing)
    inverted: dict[int, Poly] = {}  # what y is the inverse of, at each of the engine's stages that has it
    done = -2
    for top in [stage[-1] for stage in stages] or [y]:
        equations = [fact.poly for fact in system.hypotheses if done < main_variable(fact.poly) <= top]
        engine.add(poly.project_to_context(ring) for poly in equations)
        engine.tidy()
        for poly in nonzero:
            if done < main_variable(poly) <= top:
                engine.add([1 - ring.gen(y) * poly.project_to_context(ring)])
                inverted[engine.stage] = poly
                if engine.inconsistent:
                    conditions = [each.project_to_context(system.ring) for each in engine.conditions()]
                    return Exclusion(conditions, partial(_explain_stages, engine, inverted))
                engine.forget(y)
                engine.tidy()
        done = top
    return None


def _explain_stages(engine: Buchberger, inverted: dict[int, Poly], notes: Notes) -> None:
    """The engine has one variable y for all inverses, and the notes have one for each."""
    y = engine.ring.nvars() - 1
    spare = {stage: notes.inverse(poly) for stage, poly in inverted.items()}

    def convert(stored: Poly, stage: int) -> Poly:
        return engine.restore(stored, notes.ring, {y: spare.get(stage, y)})

    pedigree = engine.contradiction()
    assert pedigree is not None
    note_pedigree(pedigree, convert, notes)
