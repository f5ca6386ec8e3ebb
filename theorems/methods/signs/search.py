"""The search for an argument that some signs contradict some identities.

It is the procedure of Davis, Logemann and Loveland ("A Machine Program for Theorem-Proving") over the three
signs. Identities narrow the signs of their terms until nothing changes, and then one term is split into
cases. Each narrowing remembers what it rested on. So an argument keeps only the steps that it needs, and a
split that played no part in a contradiction is dropped with all its other cases.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from rewriting import Term
from rewriting.budgets import check_time
from theorems.checker.order import (
    ANY_SIGN,
    NEGATIVE,
    POSITIVE,
    ZERO,
    Identity,
    Product,
    Signs,
    narrowed,
    signs_by_form,
)

MOST_CASES = 400  # for one search
_Shape: TypeAlias = tuple[Product[int], ...]  # all that matters of an identity to signs
_SETTLED = (NEGATIVE, ZERO, POSITIVE)


class Refutation(NamedTuple):
    """Each step narrows a term by an identity. Then a term has no sign left, or `split` has its `cases`."""

    steps: tuple[tuple[Identity, Term], ...]
    split: Term | None
    cases: tuple[tuple[Signs, Refutation], ...]
    premises: frozenset[Term]  # the terms whose signs at the start it rests on

    def identities(self) -> Iterator[Identity]:
        yield from (identity for identity, _ in self.steps)
        for _, case in self.cases:
            yield from case.identities()


@lru_cache(maxsize=1 << 14)
def _narrow(shape: _Shape, signs: tuple[Signs, ...]) -> tuple[int, Signs] | None:
    """The first quantity that an identity of this shape narrows, with the signs left to it."""
    table = dict(enumerate(signs))
    for position, before in table.items():
        after = narrowed(shape, position, table)
        if after != before:
            return position, after
    return None


class Solver:
    """Searches among the signs of the terms of some identities."""

    def __init__(self, identities: Iterable[Identity]) -> None:
        self.identities: list[Identity] = []
        self.shapes: list[_Shape] = []
        self.members: list[tuple[Term, ...]] = []
        self.uses: dict[Term, list[int]] = {}
        self._cases_left = 0
        self._add(identities)

    def with_identities(self, identities: Iterable[Identity]) -> Solver:
        """A solver that knows these too."""
        other = Solver(())
        other.identities += self.identities
        other.shapes += self.shapes
        other.members += self.members
        other.uses = {term: list(uses) for term, uses in self.uses.items()}
        other._add(identities)
        return other

    def _add(self, identities: Iterable[Identity]) -> None:
        for identity in identities:
            which = len(self.identities)
            self.identities.append(identity)
            places: dict[Term, int] = {}
            shape = []
            for coefficient, powers in identity:
                local = [(places.setdefault(term, len(places)), 2 - power % 2) for term, power in powers]
                shape.append(Product(1 if coefficient > 0 else -1, tuple(local)))
            self.shapes.append(tuple(shape))
            self.members.append(tuple(places))
            for term in places:
                self.uses.setdefault(term, []).append(which)

    def _start(self, assumed: Mapping[Term, Signs]) -> dict[Term, Signs]:
        return {term: signs_by_form(term) & assumed.get(term, ANY_SIGN) for term in self.uses}

    def consequences(self, assumed: Mapping[Term, Signs]) -> dict[Term, Signs]:
        """The signs that are left without splitting into cases."""
        signs = self._start(assumed)
        self._propagate(signs, range(len(self.identities)))
        return signs

    def refute(self, assumed: Mapping[Term, Signs], splits: Sequence[Term]) -> Refutation | None:
        """An argument against the assumed signs, if one is found. The `splits` are split in their order."""
        signs = self._start(assumed)
        for term, left in signs.items():
            if not left:
                return Refutation((), term, (), frozenset({term}))
        self._cases_left = MOST_CASES
        return self._refute(signs, range(len(self.identities)), [term for term in splits if term in signs])

    def outwards(self, focus: Sequence[Term]) -> list[Term]:
        """The terms in order of their distance from the focus, by way of products before sums."""
        order = [term for term in dict.fromkeys(focus) if term in self.uses]
        seen = set(order)
        for most_parts in (2, None):
            visited: set[int] = set()
            for term in order:
                for which in self.uses[term]:
                    if which not in visited and (most_parts is None or len(self.shapes[which]) <= most_parts):
                        visited.add(which)
                        fresh = [other for other in self.members[which] if other not in seen]
                        seen.update(fresh)
                        order += fresh
        return order

    def _propagate(self, signs: dict[Term, Signs], first: Iterable[int]) -> list[tuple[int, Term]]:
        """Narrow the signs until nothing changes or a term has none, and return the steps."""
        queue = deque(first)
        waiting = set(queue)
        steps = []
        while queue:
            which = queue.popleft()
            waiting.remove(which)
            members = self.members[which]
            change = _narrow(self.shapes[which], tuple([signs[term] for term in members]))
            if change is None:
                continue
            term = members[change[0]]
            signs[term] = change[1]
            steps.append((which, term))
            if not signs[term]:
                break
            woken = [other for other in self.uses[term] if other not in waiting]
            waiting.update(woken)
            queue += woken
        return steps

    def _refute(self, signs: dict[Term, Signs], first: Iterable[int], order: list[Term]) -> Refutation | None:
        check_time()
        self._cases_left -= 1
        steps = self._propagate(signs, first)
        if steps and not signs[steps[-1][1]]:
            return self._after(steps, Refutation((), None, (), frozenset({steps[-1][1]})))
        split = next((term for term in order if signs[term] not in _SETTLED), None)
        if split is None or self._cases_left <= 0:
            return None
        cases = {}
        for sign in (POSITIVE, NEGATIVE, ZERO):  # a figure, if there is one, is likeliest with no zeros
            if signs[split] & sign:
                case = self._refute(signs | {split: sign}, self.uses[split], order)
                if case is None:
                    return None
                if split not in case.premises:
                    return self._after(steps, case)
                cases[sign] = case
        premises = frozenset().union(*[case.premises for case in cases.values()])
        return self._after(steps, Refutation((), split, tuple(cases.items()), premises))

    def _after(self, steps: list[tuple[int, Term]], rest: Refutation) -> Refutation:
        """The refutation, preceded by those of the steps that it rests on."""
        premises = set(rest.premises)
        kept = []
        for which, term in reversed(steps):
            if term in premises:
                premises.update(self.members[which])
                kept.append((self.identities[which], term))
        return Refutation((*reversed(kept), *rest.steps), rest.split, rest.cases, frozenset(premises))
