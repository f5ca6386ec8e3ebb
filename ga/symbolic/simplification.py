"""`simplify`, `explain`, `expand` and `rewrite`.

No one normal form is always the shortest. So `simplify` tries a few sets of rules, expands each subterm of
what they give wherever that makes it no longer, and keeps the shortest result.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TypeVar, overload

from ga import symbolic
from ga.symbolic import ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.decide import decide
from ga.symbolic.derivations import ASKED, TRIAL, Derivation, Line, apply_rules
from ga.symbolic.equations import rule_set
from ga.symbolic.errors import AlgebraError, LimitError, UndecidedError
from ga.symbolic.expansion import Expansion, expanding, needs_brackets, written
from ga.symbolic.guests import as_guest
from ga.symbolic.linear import LINEAR, SHORTENING, WORDS
from ga.symbolic.multivector import MAX_SIZE, Multivector, Operand, together
from ga.symbolic.ops import Inventory
from ga.symbolic.printing import show
from ga.symbolic.readback import form_term, length, polynomial_term
from ga.symbolic.samples import has_meaning
from rewriting import Budget, Rule, RuleSet, Step, Term, size, walk

_WORK = 2_000_000
_RULES_NEED_A_MULTIVECTOR = "rules apply only to multivectors: convert the value with to_multivector"
Rules = Rule | RuleSet | Iterable[Rule | RuleSet]
Candidate = tuple[Term, list[Step | Line]]
Value = TypeVar("Value")


@overload
def simplify(expression: float, rules: Rules = ()) -> Multivector: ...
@overload
def simplify(expression: Value, rules: Rules = ()) -> Value: ...
def simplify(expression: Operand, rules: Rules = ()) -> object:
    """Return a short expression with the same value. Your own `rules` are applied first.

    A number, vector or point of the Euclid ring comes back as a value of the same kind, written in the free
    points of its figure. It takes no rules.
    """
    return explain(expression, rules).result


def explain(expression: Operand, rules: Rules = ()) -> Derivation:
    """Return what `simplify` gives, with the steps that it took and the rules that they used."""
    if guest := as_guest(expression):
        if rules:
            raise AlgebraError(_RULES_NEED_A_MULTIVECTOR)
        return guest.simplified()
    (x,) = together(expression)
    algebra = x.algebra
    own = rule_set(rules, algebra)
    starts: list[Candidate] = [(x.term, [])]
    if len(own):
        with suppress(LimitError):
            starts.append(_expanded(algebra, x.term))
        starts = [_then(start, _applied(start[0], own)) for start in starts]
        starts = [start for start in starts if any(_used(step, own) for step in start[1])] or starts[:1]
    return Derivation(algebra, *_shortest(_then(start, _shorten(algebra, start[0])) for start in starts))


@overload
def expand(expression: float) -> Multivector: ...
@overload
def expand(expression: Value) -> Value: ...
def expand(expression: Operand) -> object:
    """Return the expression as a sum of outer products, with polynomials in inner products as coefficients.

    A value of the Euclid ring comes back multiplied out, in the inner products and brackets of its figure.
    """
    return rewrite(expression).result


def rewrite(expression: Operand, rules: Rules | None = None) -> Derivation:
    """Apply these rules, and only these, innermost first. Without any, apply those of `expand`."""
    if guest := as_guest(expression):
        if rules is not None:
            raise AlgebraError(_RULES_NEED_A_MULTIVECTOR)
        return guest.expanded()
    (x,) = together(expression)
    if rules is None:
        return Derivation(x.algebra, *_expanded(x.algebra, x.term))
    return Derivation(x.algebra, *_applied(x.term, rule_set(rules, x.algebra)))


def _used(step: Step | Line, rules: RuleSet) -> bool:
    return isinstance(step, Step) and step.rule in rules


def _then(first: Candidate, second: Candidate) -> Candidate:
    return second[0], first[1] + second[1]


def _shortest(candidates: Iterable[Candidate]) -> Candidate:
    return min(candidates, key=lambda candidate: length(candidate[0]))


def _applied(term: Term, rules: RuleSet, budget: Budget = ASKED) -> Candidate:
    result, trace = apply_rules(term, rules, budget)
    return result, list(trace)


def _expanded(algebra: Algebra, term: Term) -> Candidate:
    def job(expansion: Expansion) -> Candidate:
        result = expansion.rewrite(term)
        forms = (part.value for part in walk(result) if part.op == "expanded")
        if sum(len(x) for form in forms for x in form.coefficients) > MAX_SIZE // 2:
            raise LimitError(f"the expansion has more than {MAX_SIZE} symbols")
        return written(result), list(expansion.trace)

    inventory = Inventory([term])
    if not has_meaning(algebra, inventory):
        raise UndecidedError("no real values were found at which every inverse exists")
    found = expanding(algebra, inventory, True, job)
    return _then(found, _applied(found[0], LINEAR)) if inventory.of_kind("blade", "multivector") else found


def _shorten(algebra: Algebra, term: Term) -> Candidate:
    inventory = Inventory([term])
    if not has_meaning(algebra, inventory):
        return term, []
    best = _shortest([*_candidates(algebra, term, inventory), (term, [])])
    if inventory.opaque:
        best = _shortest([_then(best, _by_sympy(algebra, best[0])), best])
    if best[0].args and (decision := decide(algebra, best[0])).verdict == "zero":
        return _then(best, (ops.ZERO, list(decision._trace)))
    return best


def _candidates(algebra: Algebra, term: Term, inventory: Inventory) -> Iterator[Candidate]:
    modes = [True] if algebra.dimension is None or needs_brackets(inventory) else [True, False]
    systems = [SHORTENING]
    if inventory.of_kind("blade", "multivector"):
        systems += [SHORTENING + LINEAR, WORDS]
    starts: dict[Term, Candidate] = {term: (term, [])}
    for rules in systems:
        with suppress(LimitError):
            tidied = _applied(term, rules, TRIAL)
            if size(tidied[0]) <= MAX_SIZE:
                starts.setdefault(tidied[0], tidied)
    for start in starts.values():
        for compact in modes:
            with suppress(LimitError):
                yield _then(start, _expand_where_shorter(algebra, start[0], inventory, compact))
        yield start


def _grouped(root: Term) -> Term:
    """Bracket the summands that have the same vectors, as those are the ones that can cancel."""
    built: dict[Term, Term] = {}
    letters: dict[Term, frozenset[Term]] = {}
    for term in walk(root):
        own = [term] if term.op == "symbol" and term.value.kind != "scalar" else []
        letters[term] = frozenset(own).union(*(letters[arg] for arg in term.args))
        args = [built[arg] for arg in term.args]
        if term.op == "add":
            groups: dict[frozenset[Term], list[Term]] = {}
            for arg in term.args:
                groups.setdefault(letters[arg], []).append(built[arg])
            if len(groups) > 1:
                args = [Term("add", *group) if len(group) > 1 else group[0] for group in groups.values()]
        built[term] = Term(term.op, *args, value=term.value)
    return built[root]


def _expand_where_shorter(algebra: Algebra, term: Term, inventory: Inventory, compact: bool) -> Candidate:
    root = _grouped(term)

    def job(expansion: Expansion) -> Candidate:
        best: dict[Term, Term] = {}
        steps: dict[Term, list[Step]] = {}
        replaced: set[Term] = set()
        too_large: set[Term] = set()
        for part in walk(root):
            best[part] = part
            if part.args:
                best[part] = ops.make(part.op, [best[arg] for arg in part.args], part.value)
            start = len(expansion.trace)
            form = None
            try:
                if not too_large.isdisjoint(part.args):
                    too_large.add(part)
                elif part.args:
                    form = expansion.form(part)
            except LimitError:
                too_large.add(part)
            steps[part] = expansion.trace[start:]
            # Factoring can shorten a form, but seldom this much.
            if form is not None and sum(map(len, form.coefficients)) <= 20 + 3 * (own := length(best[part])):
                expanded = form_term(form)
                if length(expanded) <= own:
                    best[part] = expanded
                    replaced.add(part)
        kept = walk(*(part for part in best if part in replaced))
        return best[root], [step for part in kept for step in steps[part]]

    return expanding(algebra, inventory, compact, job, _WORK)


def _by_sympy(algebra: Algebra, term: Term) -> Candidate:
    """Let SymPy simplify the coefficients, as only it knows how sin(t), cos(t) and the like are related."""

    def job(expansion: Expansion) -> Candidate:
        form, ring = expansion.form(term), expansion.ring
        if form is None:
            return term, []
        trace: list[Step | Line] = list(expansion.trace)
        summands = []
        for part, unit in ((form.plain, ops.ONE), (form.dual, Term("pseudoscalar", value=ring.dimension))):
            for mask, x in sorted(part.items()):
                before = polynomial_term(x, ring.scalars)
                if form.below is not None:
                    before = ops.mul(before, ops.inverse(polynomial_term(form.below, ring.scalars)))
                after = symbolic.simplified(before)
                if after is not before:
                    trace.append(Line(f"{show(before)} = {show(after)}", "SymPy"))
                summands.append(ops.mul(after, ring.blade(mask), unit))
        return ops.add(*summands), trace

    try:
        return expanding(algebra, Inventory([term]), True, job, _WORK)
    except LimitError:
        return term, []
