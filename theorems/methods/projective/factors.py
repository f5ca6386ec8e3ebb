"""Proofs in which the goal and one hypothesis expand to the same polynomial, apart from bracket factors."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ga.brackets import Expression, expand, nodes, straighten
from ga.brackets.components import seems_zero
from ga.brackets.contraction import contracted
from ga.brackets.factorization import divided
from ga.brackets.polynomials import Alphabet
from ga.brackets.straightening import straightened
from rewriting import Term
from theorems.core.projective.incidence import vanishes
from theorems.methods.projective.derivation import Derivation, times

_BUDGET = 500


def factored(term: Term, proof: Derivation) -> tuple[list[Term], Term]:
    """The brackets that divide every term of an expansion and are not zero in the figure, and the rest."""
    alphabet = Alphabet.of(term)
    factors = []
    polynomial = alphabet.read(term)
    for row in next(iter(polynomial), [()])[0]:
        if all(row in rows for rows, _ in polynomial) and not proof.figure.vanishes(alphabet.bracket(row)):
            factors.append(alphabet.bracket(row))
            polynomial = {
                (rows[: rows.index(row)] + rows[rows.index(row) + 1 :], flat): value
                for (rows, flat), value in polynomial.items()
            }
    return factors, alphabet.write(polynomial, nodes.step_of(term))


def _split(expression: Expression, proof: Derivation) -> tuple[list[Term], Term]:
    """As `factored`, but also finds the brackets that divide without showing in every term."""
    factors, rest = factored(expand(expression, budget=_BUDGET).term, proof)
    if expression.step:
        return factors, rest
    alphabet = Alphabet.of(rest)
    rows, quotient = divided(straightened(alphabet.read(rest), 10 * _BUDGET), proof.rank, 10 * _BUDGET)
    hidden = [alphabet.bracket(row) for row in rows]
    if not hidden or any(map(proof.figure.vanishes, hidden)):
        return factors, rest
    return factors + hidden, alphabet.write(contracted(quotient), 0)


def _restates(goal: Expression, proof: Derivation) -> bool:
    """Derive the goal from a hypothesis on the same points that is the same but for factors."""
    points = set(goal.points)
    alike = [h for h in proof.statement.hypotheses if h.step == goal.step and set(h.points) == points]
    if not alike:
        return False
    factors, rest = _split(goal, proof)
    for hypothesis in alike:
        cancel, other = _split(hypothesis, proof)
        for sign in (1, -1):
            gap = Expression(rest) - sign * Expression(other)
            if seems_zero(gap.term) and straighten(gap) == 0:
                proof.identity(goal.term, times(*factors, hypothesis.term), cancel=cancel)
                if (expansion := nodes.join(*factors, rest)) is not goal.term:
                    proof.say(f"{goal} = {proof.show(expansion)}", "expand", goal.term)
                product = nodes.join(*cancel, rest)
                proof.say(f"{proof.show(product)} = 0", proof.statement.source(hypothesis), product)
                return True
    return False


def by_factors(proof: Derivation) -> bool:
    return all(goal.term in proof.facts or _restates(goal, proof) for goal in proof.statement.conclusions)


def after_factoring(search: Callable[[Derivation], bool], proof: Derivation) -> bool:
    """Strip the hypotheses of bracket factors that the figure leaves non-zero, then search again."""
    statement = proof.statement
    simpler = []
    for hypothesis in statement.hypotheses:
        cancel, rest = _split(hypothesis, proof)
        if cancel and not nodes.is_zero_term(rest):
            proof.identity(rest, hypothesis.term, cancel=cancel)
            proof.say(f"{proof.show(nodes.join(*cancel, rest))} = 0", statement.source(hypothesis), rest)
            simpler.append(vanishes(Expression(rest)))
    proof.statement = replace(statement, given=(*simpler, *statement.given))
    found = bool(simpler) and search(proof)
    proof.statement = statement
    return found
