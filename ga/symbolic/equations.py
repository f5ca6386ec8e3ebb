"""Rules written as equations between multivectors, and their numerical test."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ga import symbolic
from ga.symbolic import ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.errors import AlgebraError
from ga.symbolic.grading import is_blade, possible_grades
from ga.symbolic.multivector import Multivector, Operand, together
from ga.symbolic.ops import Inventory, Symbol
from rewriting import Rule, RuleSet, Term, substitute, var, walk

if TYPE_CHECKING:
    from ga.symbolic.samples import Counterexample

TRIALS = 10


@dataclass(frozen=True, eq=False, repr=False)
class Equation(Rule):
    """A rule that remembers the two sides that it was written with."""

    left: Multivector = field(kw_only=True)
    right: Multivector = field(kw_only=True)

    def counterexample(self, trials: int = TRIALS, seed: int = 0) -> Counterexample | None:
        """Compare the sides at exact random values, and return the first at which they differ."""
        return symbolic.counterexample_to(self.left - self.right, trials, seed)

    def __repr__(self) -> str:
        return f"{self.name}: {self.left} -> {self.right}"


def rule(
    name: str,
    left: Multivector,
    right: Operand,
    *,
    when: Callable[..., object] | None = None,
    fixed: Iterable[Multivector] = (),
    check: bool = True,
) -> Equation:
    """Make the rule that rewrites `left` to `right`.

    Each symbol matches any expression of its kind, except those in `fixed` or bound by assumptions, which
    match only themselves. `when` takes the matched multivectors by name. Unless `check` is false, a rule
    that fails at exact random values is refused.
    """
    left, right, *constants = together(left, right, *fixed)
    algebra = left.algebra
    symbols = Inventory([left.term, right.term]).symbols
    literal = {constant.term for constant in constants}
    literal.update(s for s in symbols if s.value.rank or s.value.sympy is not None)
    literal.update(
        Inventory([*(s for s in symbols if s.value.rank), *_opaque(left), *_opaque(right)]).symbols
    )
    variables = [s for s in walk(left.term) if s.op == "symbol" and s not in literal]
    if unbound := [s.value.name for s in symbols if s not in literal and s not in variables]:
        raise AlgebraError(
            f"rule {name!r}: {', '.join(unbound)} must occur on the left too, or be listed in fixed"
        )
    pattern = substitute(left.term, {s: var(s.value.name, where=_fits(s.value, algebra)) for s in variables})
    template = right.term

    def build(**bound: Term) -> Term:
        return ops.rebuild(template, {s: bound[s.value.name] for s in variables})

    def holds(**bound: Term) -> object:
        return when is None or when(**{key: Multivector(algebra, term) for key, term in bound.items()})

    made = Equation(name, pattern, build, holds, left=left, right=right)
    if check and (counterexample := made.counterexample()):
        raise AlgebraError(f"rule {name!r} is false: left minus right is not zero {counterexample}")
    return made


def _opaque(x: Multivector) -> list[Term]:
    return [term for term in walk(x.term) if term.op == "sympy"]


def _fits(symbol: Symbol, algebra: Algebra) -> Callable[[Term], bool]:
    def fits(term: Term) -> bool:
        if symbol.grades is None:
            return True
        grades = possible_grades(term, algebra.dimension)
        if grades is None or not grades <= symbol.grades:
            return False
        return symbol.kind != "blade" or is_blade(term, algebra.dimension)

    return fits


def rule_set(rules: Rule | RuleSet | Iterable[Rule | RuleSet], algebra: Algebra) -> RuleSet:
    """The rules as one set, if each of them holds in this algebra."""
    joined = RuleSet("rules", [rules] if isinstance(rules, Rule | RuleSet) else rules, ops.THEORY)
    for member in joined:
        if isinstance(member, Equation) and member.left.algebra.gram not in (None, algebra.gram):
            raise AlgebraError(f"rule {member.name!r} is a rule of {member.left.algebra}, not of {algebra}")
    return joined
