"""Named rules, and sets of them indexed by the operator they rewrite."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rewriting.patterns import (
    FREE,
    ONE,
    Args,
    Bindings,
    Matcher,
    Theory,
    check_pattern,
    instantiate,
    variables,
)
from rewriting.terms import Term

if TYPE_CHECKING:
    from rewriting.runs import Run

Procedure = Callable[[Term], Term | None]


@dataclass(frozen=True, eq=False)
class Rule:
    """`lhs` rewrites to `rhs` when `when` holds.

    `lhs` is a pattern. `rhs` is a template, or a function that takes the variables by name, as `when`
    does, and returns a term, or None to decline. `lhs` may instead be a tuple of operators: then `rhs`
    and `when` take the whole term, which skips matching (see `rule`).
    """

    name: str
    lhs: Term | tuple[str, ...]
    rhs: Term | Callable[..., Term | None]
    when: Callable[..., object] | None = None

    def __post_init__(self) -> None:
        if isinstance(self.lhs, Term):
            check_pattern(self.lhs)
        if isinstance(self.rhs, Term):
            if not isinstance(self.lhs, Term):
                raise TypeError(f"rule {self.name!r}: a template on the right needs a pattern on the left")
            if unbound := variables(self.rhs) - variables(self.lhs):
                raise ValueError(
                    f"rule {self.name!r}: {', '.join(sorted(unbound))} must also occur on the left"
                )

    @property
    def heads(self) -> tuple[str, ...]:
        """The operators of the terms this rule can rewrite; empty for any."""
        if not isinstance(self.lhs, Term):
            return self.lhs
        if self.lhs.op == ONE:
            return () if self.lhs.value.op is None else (self.lhs.value.op,)
        return (self.lhs.op,)

    def apply(self, term: Term, theory: Theory = FREE) -> Term | None:
        """Rewrite `term` once at its root, or return None. In a sum or product, a part may match."""
        lhs = self.lhs
        if not isinstance(lhs, Term):
            assert not isinstance(self.rhs, Term)
            if (lhs and term.op not in lhs) or (self.when and not self.when(term)):
                return None
            new = self.rhs(term)
            return None if new is term else new
        matches: Iterable[tuple[Bindings, Args, Args]]
        if lhs.args and lhs.op in theory.associative:
            matches = Matcher(theory).part(lhs, term)
        else:
            matches = ((bound, (), ()) for bound in Matcher(theory).whole(lhs, term, {}))
        for bound, before, after in matches:
            if self.when and not self.when(**bound):
                continue
            new = instantiate(self.rhs, bound, theory) if isinstance(self.rhs, Term) else self.rhs(**bound)
            if new is not None and (before or after):
                new = theory.make(term.op, (*before, new, *after), term.value)
            if new is not None and new is not term:
                return new
        return None

    def __call__(self, term: Term, run: Run) -> Term:
        new = self.apply(term)
        return term if new is None else run.record(self, term, new)

    def __repr__(self) -> str:
        return f"<rule {self.name}>"


def rule(name: str, *ops: str) -> Callable[[Procedure], Rule]:
    """Make a rule of a function from a term with one of these operators to a term, or None to decline."""
    return lambda procedure: Rule(name, ops, procedure)


class RuleSet:
    """Rules tried in order. As a strategy it applies the first that fits, once, at the root."""

    def __init__(self, name: str, rules: Iterable[Rule | RuleSet] = (), theory: Theory = FREE) -> None:
        self.name = name
        self._named: dict[str, Rule] = {}
        for part in rules:
            if isinstance(part, RuleSet):
                theory |= part.theory
                members = list(part)
            else:
                members = [part]
            for member in members:
                if not isinstance(member, Rule):
                    raise TypeError(f"rule set {name!r} was given {member!r}, which is not a rule")
                if self._named.setdefault(member.name, member) is not member:
                    raise ValueError(f"rule set {name!r} has two different rules named {member.name!r}")
        self.theory: Theory = theory
        self._anywhere = tuple(r for r in self if not r.heads)
        self._by_head = {
            head: tuple(r for r in self if head in r.heads or not r.heads)
            for head in {head for r in self for head in r.heads}
        }

    def __call__(self, term: Term, run: Run) -> Term:
        for candidate in self._by_head.get(term.op, self._anywhere):
            new = candidate.apply(term, self.theory)
            if new is not None:
                return run.record(candidate, term, new)
        return term

    def __add__(self, other: Rule | RuleSet) -> RuleSet:
        return RuleSet(f"{self.name} + {other.name}", [self, other])

    def without(self, *names: str) -> RuleSet:
        """The same rule set less the rules with these names. An unknown name raises `KeyError`."""
        dropped = [self[name] for name in names]
        return RuleSet(self.name, [r for r in self if r not in dropped], self.theory)

    def __getitem__(self, name: str) -> Rule:
        if name not in self._named:
            raise KeyError(f"rule set {self.name!r} has no rule {name!r}; it has {', '.join(self._named)}")
        return self._named[name]

    def __iter__(self) -> Iterator[Rule]:
        return iter(self._named.values())

    def __len__(self) -> int:
        return len(self._named)

    def __repr__(self) -> str:
        return f"<rule set {self.name}: {', '.join(self._named)}>"
