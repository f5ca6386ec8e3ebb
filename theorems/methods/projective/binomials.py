"""Binomial proofs, in the manner of Richter-Gebert.

When one term of a three-term Grassmann-Plücker relation is zero, the other two are equal. A product of
such equations, with brackets cancelled, gives the like equation for the goal. The reference is
Richter-Gebert, "Mechanical theorem proving in projective geometry".
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, permutations

from ga.brackets import Expression, expand, nodes
from ga.brackets.nodes import Rational
from ga.brackets.polynomials import Row
from ga.brackets.printing import run_together
from ga.layout import multiple
from ga.permutations import ordered
from rewriting import BudgetExceeded, Term
from rewriting.budgets import check_time
from theorems.core.projective.incidence import conic_equation, conic_through
from theorems.core.projective.words import holding, listed, name_of
from theorems.methods.projective.certificate import ProductStep
from theorems.methods.projective.configuration import Configuration
from theorems.methods.projective.derivation import Derivation
from theorems.methods.projective.lattice import short_combination

MAX_BINOMIALS = 12_000

Side = tuple[Rational, tuple[Row, ...]]  # a coefficient times brackets

# A conic's equation has one form for each way to pair off its six points: i with i + 3.
_PAIRINGS = [
    p for p in permutations(range(6)) if p[0] < p[1] < p[2] and all(p[i] < p[i + 3] for i in range(3))
]


@dataclass(frozen=True)
class Binomial:
    """left - right is, up to sign, the term `source`; or the bracket `source` times the bracket `other`."""

    left: Side
    right: Side
    source: Term | Row
    other: Row = ()

    @property
    def rows(self) -> tuple[Row, ...]:
        return self.left[1] + self.right[1]

    def exponents(self) -> dict[Row, int]:
        counts = Counter(self.left[1])
        counts.subtract(self.right[1])
        return {row: count for row, count in counts.items() if count}


def _side(coefficient: Rational, *rows: Row) -> Side:
    for row in rows:
        coefficient *= ordered(row)[0]
    return coefficient, tuple(sorted(ordered(row)[1] for row in rows))


class _BinomialSearch:
    def __init__(self, proof: Derivation, dual: bool, thorough: bool) -> None:
        self.proof = proof
        self.table = Configuration(proof, dual)
        self.thorough = thorough
        self.known = [form for equation in proof.statement.hypotheses for form in self._forms(equation.term)]
        for row in self.table.zeros:
            self.known += self._three_term(row)
            if len(self.known) > MAX_BINOMIALS:
                raise BudgetExceeded(f"the hypotheses give more than {MAX_BINOMIALS} binomials")

    def _three_term(self, row: Row) -> Iterator[Binomial]:
        """[Sab][Scd] = [Sac][Sbd] - [Sad][Sbc], for each way to read the row as Sab."""
        for a, b in combinations(row, 2):
            rest = tuple(i for i in row if i not in (a, b))
            apart = [
                c
                for c in range(len(self.table.atoms))
                if all(ordered((*rest, end, c))[1] in self.table.nonzero for end in (a, b))
            ]
            for c, d in combinations(apart, 2):
                left, right = _side(1, (*rest, a, c), (*rest, b, d)), _side(1, (*rest, a, d), (*rest, b, c))
                yield Binomial(left, right, row, ordered((*rest, c, d))[1])

    def _forms(self, term: Term) -> Iterator[Binomial]:
        """The term as a binomial in brackets that the figure leaves non-zero."""
        if nodes.step_of(term) or self.table.row(term):
            return
        forms = [term]
        if six := conic_through(term):
            forms = [conic_equation([Expression(six[i]) for i in order]).term for order in _PAIRINGS]
        elif not self.table.dual and not self._sides(term):
            forms = [expand(Expression(term), budget=2000).term]
        for left, (coefficient, rows) in filter(None, map(self._sides, forms)):
            if self.table.nonzero.issuperset(left[1] + rows):
                yield Binomial(left, (-coefficient, rows), term)

    def _sides(self, term: Term) -> list[Side]:
        """The two terms of a binomial in brackets; none if the term is anything else."""
        if term.op != nodes.SUM or len(term.args) != 2:
            return []
        sides = []
        for product in term.args:
            first, *factors = product.args if product.op == nodes.JOIN else (product,)
            numbered = first.op == nodes.NUMBER
            factors = factors if numbered else [first, *factors]
            if not all(self.table.written_in(factor) and self.table.row(factor) for factor in factors):
                return []
            sides.append(_side(first.value.label if numbered else 1, *map(self.table.row, factors)))
        return sides

    def _equation(self, binomial: Binomial) -> Term:
        self.proof.assume(*map(self.table.bracket, binomial.rows))
        products = (
            nodes.join(nodes.number(sign * coefficient, self.proof.rank), *map(self.table.bracket, rows))
            for sign, (coefficient, rows) in ((1, binomial.left), (-1, binomial.right))
        )
        return nodes.add(products, self.proof.rank, 0)

    def _opaque(self, binomial: Binomial) -> list[Term]:
        if isinstance(binomial.source, Term):
            return conic_through(binomial.source)
        return [self.table.atoms[i] for i in binomial.source + binomial.other]

    def _derive(self, binomial: Binomial) -> Term:
        source = binomial.source
        reason = source if isinstance(source, Term) else self.table.zero_times(1, source, binomial.other)
        return self.proof.identity(self._equation(binomial), reason, opaque=self._opaque(binomial))

    def _text(self, left: Side, right: Side) -> str:
        def written(rows: tuple[Row, ...]) -> str:
            names = ([self.proof.show(self.table.atoms[i]) for i in row] for row in rows)
            return "".join(f"[{run_together(row)}]" for row in names)

        sign = 1 if left[0] > 0 else -1
        return " = ".join(multiple(sign * number, written(rows), " ") for number, rows in (left, right))

    def _meaning(self, source: Term | Row) -> str:
        if not isinstance(source, Term):
            return holding(self.table.bracket(source), self.proof.names)
        if six := conic_through(source):
            verb = "touch" if self.table.dual else "lie on"
            return f"{listed(sorted(name_of(atom, self.proof.names) for atom in six))} {verb} a conic"
        return self.proof.statement.source(Expression(source))

    def _multiply(self, targets: list[Binomial]) -> bool:
        """Reach one of the targets as a product of known binomials, and conclude that its source is zero."""
        check_time()
        columns, wanted = ([binomial.exponents() for binomial in each] for each in (self.known, targets))
        found = short_combination(columns, wanted, self.thorough)
        if found is None:
            return False
        proof, bracket = self.proof, self.table.bracket
        target = targets[found.target]
        used = [(self.known[j], power) for j, power in found.multiples.items()]
        self.table.label(*(i for each, _ in [*used, (target, 1)] for row in each.rows for i in row))
        powers = [(self._derive(binomial), power) for binomial, power in used]
        equation = proof.record(ProductStep(self._equation(target), powers))
        for (binomial, power), (fact, _) in zip(used, powers, strict=True):
            sides = (binomial.left, binomial.right) if power > 0 else (binomial.right, binomial.left)
            reason = self._meaning(binomial.source)
            if abs(power) > 1:
                reason += f"; used {abs(power)} times"
            proof.say(self._text(*sides), reason, fact)
        if isinstance(target.source, Term):
            proof.identity(target.source, equation, opaque=self._opaque(target))
        else:
            zero = bracket(target.source)
            proof.identity(zero, equation, cancel=[bracket(target.other)], opaque=self._opaque(target))
            self.table.zeros[target.source] = lambda: zero
        text = f"{self._text(target.left, target.right)}, so {self._meaning(target.source)}"
        proof.say(text, "multiply and cancel", equation)
        return True

    def _zero(self, row: Row) -> Term | None:
        row = ordered(row)[1]
        if row not in self.table.zeros:
            targets = [target for target in self._three_term(row) if target.other in self.table.nonzero]
            if not self._multiply(targets):
                return None
        return self.table.zeros[row]()

    def prove(self, goal: Term) -> bool:
        proof, table = self.proof, self.table
        row = table.row(goal)
        if not row:
            return self._multiply(list(self._forms(goal)))
        if len(row) == proof.rank:
            if (zero := self._zero(row)) is not None:
                proof.identity(goal, zero, opaque=table.written_in(goal))
            return zero is not None
        basis = max(sorted(table.nonzero), key=lambda basis: len(set(basis) & set(row)), default=())
        zeros = {}
        for extra in combinations([i for i in basis if i not in row], proof.rank - len(row)):
            if (zero := self._zero(row + extra)) is None:
                return False
            zeros[tuple(table.atoms[i] for i in extra)] = proof.signed(ordered(row + extra)[0], zero)
        if basis:
            table.label(*row, *basis)
            proof.by_basis(goal, [table.atoms[i] for i in basis], table.bracket(basis), zeros)
            proof.say(
                holding(goal, proof.names),
                f"its brackets with {proof.show(table.bracket(basis))} vanish",
                goal,
            )
        return bool(basis)


def by_binomials(proof: Derivation, dual: bool = False, thorough: bool = True) -> bool:
    if dual and proof.rank != 3:
        return False
    search = _BinomialSearch(proof, dual, thorough)
    return all(goal.term in proof.facts or search.prove(goal.term) for goal in proof.statement.conclusions)
