"""Patterns are terms with variables in them. Matching knows which operators associate and commute.

Matching is a backtracking search over the pattern, written with generators, so a caller that rejects one
match pays only for the next. Under an associative operator a variable may take a run of arguments, and
under a commutative one the parts of the pattern take the arguments in any order, the most selective first.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rewriting.terms import Term, walk

ONE, MANY = "?", "?*"
MAX_PATTERN_SIZE = 200  # matching recurses over the pattern, never over the subject

Bindings = Mapping[str, Any]  # a Term for `var`, a tuple of Terms for `rest`
Condition = Callable[[Term], bool]


@dataclass(frozen=True)
class Variable:
    name: str
    op: str | None = None
    where: Condition | None = None

    def accepts(self, term: Term) -> bool:
        return (self.op is None or term.op == self.op) and (self.where is None or self.where(term))

    def __repr__(self) -> str:
        return self.name


def var(name: str, op: str | None = None, where: Condition | None = None) -> Term:
    """A pattern for one term, optionally only one with operator `op` and for which `where` holds."""
    return Term(ONE, value=Variable(name, op, where))


def rest(name: str, op: str | None = None, where: Condition | None = None) -> Term:
    """A pattern for any number of arguments, each of them typed as in `var`. It binds a tuple."""
    return Term(MANY, value=Variable(name, op, where))


def variables(pattern: Term) -> set[str]:
    return {term.value.name for term in walk(pattern) if term.op in (ONE, MANY)}


@dataclass(frozen=True, init=False)
class Theory:
    """Which operators are associative (and so kept flat), and which are commutative."""

    associative: frozenset[str]
    commutative: frozenset[str]

    def __init__(self, associative: Iterable[str] = (), commutative: Iterable[str] = ()) -> None:
        for field, ops in (("associative", associative), ("commutative", commutative)):
            object.__setattr__(self, field, frozenset([ops] if isinstance(ops, str) else ops))

    def __or__(self, other: Theory) -> Theory:
        return Theory(self.associative | other.associative, self.commutative | other.commutative)

    def make(self, op: str, args: Iterable[Term], value: Hashable = None) -> Term:
        """Build a term. An associative operator is flattened, and dropped around a lone argument."""
        if op not in self.associative:
            return Term(op, *args, value=value)
        flat: list[Term] = []
        for arg in args:
            if arg.op == op and arg.value == value:
                flat += arg.args
            else:
                flat.append(arg)
        return flat[0] if len(flat) == 1 else Term(op, *flat, value=value)

    def equal(self, left: Term, right: Term) -> bool:
        """Whether two flat terms differ at most in the order of commuting arguments."""
        if left is right:
            return True
        if not self.commutative or left.op != right.op or not left.args or len(left.args) != len(right.args):
            return False
        ordered: dict[Term, Term] = {}
        for term in walk(left, right):
            args = [ordered[arg] for arg in term.args]
            if term.op in self.commutative:
                args.sort(key=id)
            ordered[term] = Term(term.op, *args, value=term.value)
        return ordered[left] is ordered[right]


FREE = Theory()


def check_pattern(pattern: Term) -> None:
    size: dict[Term, int] = {}
    for term in walk(pattern):
        size[term] = 1 + sum(size[arg] for arg in term.args)
        if size[term] > MAX_PATTERN_SIZE:
            raise ValueError(f"a pattern may have at most {MAX_PATTERN_SIZE} symbols")
    if pattern.op == MANY:
        raise ValueError(
            f"rest({pattern.value.name!r}) stands for arguments, so it needs an operator around it"
        )


def match(pattern: Term, term: Term, theory: Theory = FREE) -> Iterator[Bindings]:
    """Yield each way in which the whole of `term` fits `pattern`, in a fixed order."""
    check_pattern(pattern)
    return Matcher(theory).whole(pattern, term, {})


def instantiate(template: Term, bindings: Bindings, theory: Theory = FREE) -> Term:
    """Put the bound terms in place of the template's variables."""
    built: dict[Term, tuple[Term, ...]] = {}
    for term in walk(template):
        if term.op == ONE:
            built[term] = (bindings[term.value.name],)
        elif term.op == MANY:
            built[term] = bindings[term.value.name]
        elif term.args:
            args = [new for arg in term.args for new in built[arg]]
            built[term] = (theory.make(term.op, args, term.value),)
        else:
            built[term] = (term,)
    return built[template][0]


def substitute(term: Term, replacements: Mapping[Term, Term], theory: Theory = FREE) -> Term:
    """Replace subterms all at once; what is put in is not searched again."""
    built = dict(replacements)
    for part in walk(term, stop=replacements.__contains__):
        if part in built:
            continue
        if part.args:
            built[part] = theory.make(part.op, [built[arg] for arg in part.args], part.value)
        else:
            built[part] = part
    return built[term]


Args = tuple[Term, ...]


class Matcher:
    """Backtracking search for bindings. Each method yields extensions of the bindings it is given.

    `flat_parent` is the term whose arguments are being matched, if its operator is associative.
    """

    def __init__(self, theory: Theory) -> None:
        self.theory = theory

    def whole(self, pattern: Term, term: Term, bound: Bindings) -> Iterator[Bindings]:
        if pattern.op == ONE:
            known = bound.get(pattern.value.name)
            if known is None:
                if pattern.value.accepts(term):
                    yield {**bound, pattern.value.name: term}
            elif self.theory.equal(known, term) and pattern.value.accepts(term):
                yield bound
        elif not pattern.args:
            if pattern is term:
                yield bound
        elif pattern.op == term.op and pattern.value == term.value:
            flat_parent = term if term.op in self.theory.associative else None
            search = self._unordered if term.op in self.theory.commutative else self._ordered
            for found, left_over in search(self._plan(pattern), term.args, bound, flat_parent):
                if not left_over:
                    yield found

    def part(self, pattern: Term, term: Term) -> Iterator[tuple[Bindings, Args, Args]]:
        """Match some arguments of an associative term; also yield those before and after them."""
        if pattern.op != term.op or pattern.value != term.value:
            return
        plan = self._plan(pattern)
        if term.op in self.theory.commutative:
            for found, left_over in self._unordered(plan, term.args, {}, None):
                yield found, (), left_over
        else:
            for start in range(len(term.args)):
                for found, left_over in self._ordered(plan, term.args[start:], {}, None):
                    yield found, term.args[:start], left_over

    def _plan(self, pattern: Term) -> Args:
        if pattern.op not in self.theory.commutative:
            return pattern.args
        # The most selective parts go first, so that variables take what is left.
        return tuple(sorted(pattern.args, key=_generality))

    def _ordered(
        self, patterns: Args, args: Args, bound: Bindings, flat_parent: Term | None
    ) -> Iterator[tuple[Bindings, Args]]:
        if not patterns:
            yield bound, args
            return
        first = patterns[0]
        if first.op == MANY:
            lengths = range(len(args), -1, -1)
        elif first.op == ONE and flat_parent:
            lengths = range(1, len(args) + 1)
        else:
            lengths = range(1, min(len(args), 1) + 1)
        for length in lengths:
            for found in self._take(first, args[:length], bound, flat_parent):
                yield from self._ordered(patterns[1:], args[length:], found, flat_parent)

    def _unordered(
        self, patterns: Args, args: Args, bound: Bindings, flat_parent: Term | None
    ) -> Iterator[tuple[Bindings, Args]]:
        if not patterns:
            yield bound, args
            return
        first, later = patterns[0], patterns[1:]
        choices: Iterable[tuple[Args, Args]]
        if first.op == MANY:
            choices = self._gather(first.value, args, bound)
        elif first.op == ONE and flat_parent and not later and args:
            choices = [(args, ())]
        else:
            choices = (
                ((arg,), args[:i] + args[i + 1 :]) for i, arg in enumerate(args) if first.op in (ONE, arg.op)
            )
        for taken, others in choices:
            for found in self._take(first, taken, bound, flat_parent):
                yield from self._unordered(later, others, found, flat_parent)

    def _gather(self, variable: Variable, args: Args, bound: Bindings) -> list[tuple[Args, Args]]:
        """Among commuting arguments `rest` takes all that it accepts, or those it took before."""
        if variable.name not in bound:
            taken = tuple(filter(variable.accepts, args))
            return [(taken, tuple(arg for arg in args if not variable.accepts(arg)))]
        others = list(args)
        for wanted in bound[variable.name]:
            twin = next((arg for arg in others if self.theory.equal(arg, wanted)), None)
            if twin is None:
                return []
            others.remove(twin)
        return [(bound[variable.name], tuple(others))]

    def _take(
        self, pattern: Term, args: Args, bound: Bindings, flat_parent: Term | None
    ) -> Iterable[Bindings]:
        if pattern.op != MANY:
            if flat_parent and len(args) > 1:
                return self.whole(pattern, Term(flat_parent.op, *args, value=flat_parent.value), bound)
            return self.whole(pattern, args[0], bound)
        known = bound.get(pattern.value.name)
        if known is None:
            return [{**bound, pattern.value.name: args}] if all(map(pattern.value.accepts, args)) else []
        return [bound] if len(known) == len(args) and all(map(self.theory.equal, known, args)) else []


def _generality(pattern: Term) -> int:
    if pattern.op not in (ONE, MANY):
        return 0
    typed = pattern.value.op is not None or pattern.value.where is not None
    if pattern.op == ONE:
        return 1 if typed else 2
    return 3 if typed else 4
