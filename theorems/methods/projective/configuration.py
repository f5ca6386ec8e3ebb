"""Which brackets of a figure are zero, and why."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations
from math import comb

from ga.brackets import nodes
from ga.brackets.polynomials import Row
from ga.permutations import ordered
from rewriting import BudgetExceeded, Term
from rewriting.budgets import check_time
from theorems.core.projective.words import holding
from theorems.methods.projective.derivation import Derivation, completed, dependences, times

MAX_BRACKETS = 2500


class Configuration:
    """The atoms are the figure's points, named or not; or dually, in the plane, its lines.

    `zeros` holds the brackets that the hypotheses make zero. Each derives its bracket when it is called.
    """

    def __init__(self, proof: Derivation, dual: bool) -> None:
        self.proof = proof
        self.dual = dual
        self.rank = proof.rank
        statement = proof.statement
        equations = [equation.term for equation in statement.hypotheses + statement.conclusions]
        equations += [atom for term in equations for atom in self._atoms_of(term)]
        step = 2 if dual else 1
        found = [term for term in nodes.subterms(*equations) if nodes.step_of(term) == step]
        named = sorted(filter(nodes.is_point, found), key=nodes.name_order)
        self.atoms = named + [atom for atom in found if not nodes.is_point(atom)]
        self._index = {atom: i for i, atom in enumerate(self.atoms)}
        if comb(len(self.atoms), self.rank) > MAX_BRACKETS:
            raise BudgetExceeded(f"the figure has more than {MAX_BRACKETS} brackets")
        rows = list(combinations(range(len(self.atoms)), self.rank))
        self.nonzero = {row for row in rows if not self._vanishes(row)}
        self.zeros: dict[Row, Callable[[], Term]] = {}
        for equation in statement.hypotheses:
            self._add_dependent(self.row(equation.term), partial(proof.identity, equation.term))
        if dual:
            self._add_pencils()
        else:
            self._add_meets()
        doubtful = [row for row in rows if row not in self.nonzero]
        while sum(self._follows(row) for row in doubtful if row not in self.zeros):
            check_time()

    def _vanishes(self, row: Row) -> bool:
        if self.dual:
            return self.proof.figure.vanishes(self.bracket(row))
        return self.proof.figure.dependent(*(self.atoms[i] for i in row))

    def _atoms_of(self, term: Term) -> tuple[Term, ...]:
        if not self.dual:
            return next(dependences(term), ())
        return term.args if term.op == nodes.MEET and list(map(nodes.step_of, term.args)) == [2] * 3 else ()

    def row(self, term: Term) -> Row:
        """The atoms whose dependence the term tests, if that is what it does."""
        atoms = self._atoms_of(term)
        if len(set(atoms)) < len(atoms) or not all(atom in self._index for atom in atoms):
            return ()
        return tuple(self._index[atom] for atom in atoms)

    def bracket(self, row: Sequence[int]) -> Term:
        op = nodes.MEET if self.dual else nodes.BRACKET
        return Term(op, *(self.atoms[i] for i in row), value=nodes.Shape(self.rank, 0))

    def written_in(self, term: Term) -> list[Term]:
        """The term's arguments, if they are just its atoms."""
        return list(term.args) if term.args == self._atoms_of(term) else []

    def label(self, *points: int) -> list[Term]:
        atoms = [self.atoms[i] for i in sorted(set(points))]
        self.proof.label(atoms, "l" if self.dual else "X")
        return atoms

    def zero_times(self, sign: int, zero: Row, other: Row) -> Term:
        order, row = ordered(zero)
        return self.proof.signed(sign * order, times(self.zeros[row](), self.bracket(other)))

    def _add_meets(self) -> None:
        for atom in self.atoms:
            if atom.op != nodes.MEET:
                continue
            flats = atom.args
            parts = [part for flat in flats for part in flat.args if part in self._index]
            for fact in (nodes.join(atom, flat) for flat in flats):
                self._add_dependent(self.row(fact), partial(self.proof.identity, fact, opaque=parts))

    def _add_pencils(self) -> None:
        for center in (term for term in nodes.subterms(*self.atoms) if nodes.step_of(term) == 1):
            through = [
                i
                for i, line in enumerate(self.atoms)
                if (line.op == nodes.JOIN and center in line.args)
                or (center.op == nodes.MEET and line in center.args)
            ]
            for row in combinations(through, 3):
                self._add_dependent(row, partial(self.proof.identity, self.bracket(row)))

    def _add_dependent(self, points: Row, derive: Callable[[], Term]) -> None:
        """Every bracket that holds these points is zero. `derive` shows that they are dependent."""

        def fill(row: Row, extra: Row) -> Term:
            fact = derive()
            others = [self.atoms[i] for i in extra]
            opaque = self.written_in(fact)
            if opaque:
                opaque += others
            return self.proof.identity(self.bracket(row), completed(fact, *others), opaque=opaque)

        if not points:
            return
        rest = [i for i in range(len(self.atoms)) if i not in points]
        for extra in combinations(rest, self.rank - len(points)):
            row = ordered(points + extra)[1]
            self.zeros.setdefault(row, partial(fill, row, extra))

    def _follows(self, row: Row) -> bool:
        """[Stx] = [Sty] = 0 and [Stz] ≠ 0 give [Sxy] = 0: two points fix their line."""
        everything = range(len(self.atoms))
        for x, y in combinations(row, 2):
            rest = tuple(i for i in row if i not in (x, y))
            for t in everything:
                if all(ordered((*rest, t, end))[1] in self.zeros for end in (x, y)):
                    for z in (z for z in everything if ordered((*rest, t, z))[1] in self.nonzero):
                        self.zeros[row] = partial(self._transitive, rest, t, x, y, z)
                        return True
        return False

    def _transitive(self, rest: Row, t: int, x: int, y: int, z: int) -> Term:
        rows = ((*rest, x, y), (*rest, t, z), (*rest, t, x), (*rest, t, y))
        zero, cancel, *sources = (self.bracket(ordered(row)[1]) for row in rows)
        if zero not in self.proof.facts:
            first = self.zero_times(1, (*rest, t, x), (*rest, z, y))
            second = self.zero_times(-1, (*rest, t, y), (*rest, z, x))
            atoms = self.label(*rest, t, x, y, z)
            self.proof.identity(zero, first, second, cancel=[cancel], opaque=atoms)
            because = " and ".join(holding(source, self.proof.names) for source in sources)
            self.proof.say(holding(zero, self.proof.names), because, zero)
        return zero
