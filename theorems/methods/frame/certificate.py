"""Building the certificate of a proof about a figure: a table of terms, the statement, and its cases."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeAlias

from euclid_ring import Point, Predicate
from euclid_ring.operators import Op, is_point
from euclid_ring.predicate import Atom
from rewriting import Term, walk
from rewriting.budgets import GaveUp, OutOfTime
from theorems.checker.branch import COMPUTED_OPS
from theorems.checker.cases import Case, Known, Positive
from theorems.checker.claim import SavedAtom, SavedStatement
from theorems.checker.figure import FigureCertificate, FigureDerivation
from theorems.checker.frame import ByFrame
from theorems.checker.roots import divisors_of
from theorems.core.figures.sampling import Figures, needed_terms
from theorems.core.statement import Statement
from theorems.core.task import Task
from theorems.core.term_table import TermTable
from theorems.methods.frame.branches import saved_case, saved_exclusion
from theorems.methods.frame.derivation import FrameDerivation, one_sided
from theorems.methods.frame.outcomes import Completion
from theorems.methods.frame.references import Reference
from theorems.methods.frame.search import SMALL_BUDGETS, derive

_Atoms: TypeAlias = tuple[SavedAtom, ...]
_BEYOND_A_FRAME = frozenset({Op.POINT, Op.ORIGIN, Op.AXIS})


def hypotheses_of(statement: Statement, branches: Sequence[FrameDerivation]) -> list[Predicate]:
    """What is given of the branches' points, but for equations. A proof by them holds without the rest."""
    if not statement.given:
        return []
    known = {term for branch in branches for term in branch.terms}
    found = []
    for hypothesis in statement.given:
        atoms = [atom for atom in hypothesis.atoms if atom.relation != "="]
        parts = walk(*[atom.term for atom in atoms], stop=known.__contains__)
        if atoms and _BEYOND_A_FRAME.isdisjoint(term.op for term in parts if term not in known):
            found.append(Predicate(hypothesis.kind, hypothesis.args, atoms, hypothesis.words))
    return found


class CertificateBuilder(TermTable):
    """A method writes its derivation with `index`, and `build` adds the statement and the figure."""

    def __init__(self, task: Task) -> None:
        assert task.statement.goal is not None
        super().__init__()
        self.task = task
        self.statement = task.statement
        self.goal = task.statement.goal
        self.relations: dict[Term, list[Atom]] = {}

    def build(
        self, derivation: FigureDerivation, conditions: Iterable[Predicate | Atom]
    ) -> FigureCertificate:
        """The whole certificate of a proof that does not rest on the frame. A figure is found for it."""
        goal = self.atoms(self.goal.atoms)
        given = self.atoms(_atoms_of(self.statement.given))
        assumed = self.atoms(_atoms_of(conditions))
        cases = tuple(self._case(branch, with_values=False) for branch in self._complete((), derivation))
        return FigureCertificate(self._statement(goal, given, assumed, cases), cases, derivation)

    def build_by_frame(
        self, conditions: Iterable[Predicate], branches: Sequence[FrameDerivation], completion: Completion
    ) -> FigureCertificate:
        """The certificate of a proof by the frame, whose sampled `branches` the `completion` adds to."""
        goal = self.atoms(self.goal.atoms)
        assumed = self.atoms(_atoms_of(conditions))
        hypotheses = hypotheses_of(self.statement, branches)
        # The points' relations may need more than the goal does. Wider branches then show that they are met.
        wider = self._complete(branches, ByFrame())
        if wider is branches:
            wider = ()
        elif not completion.reasons and not one_sided(wider):
            branches = ()
        cases = tuple(
            self._case(branch, with_values=True) for branch in (*branches, *completion.cases, *wider)
        )
        excluded = tuple(saved_exclusion(each, self.index) for each in completion.excluded)
        for each in completion.excluded:
            if each.trisectors:
                assumed += self.atoms([Atom(Term(Op.BRACKET, *each.trisectors[0].args), "!=")])
        given = self.atoms(_atoms_of(hypotheses))
        statement = self._statement(goal, given, assumed, [*cases, *[each.case for each in excluded]])
        return FigureCertificate(statement, cases, ByFrame(excluded))

    def _case(self, branch: FrameDerivation, *, with_values: bool) -> Case:
        points = [term for term in branch.terms if term.op == Op.POINT and self._can_check(branch, term)]
        return saved_case(branch, self.index, points, with_values=with_values)

    def _can_check(self, branch: FrameDerivation, point: Term) -> bool:
        """Whether the branch has every free term and root of the point's relations."""
        known = branch.values.__contains__
        parts = walk(*[atom.term for atom in self._defining(point)], stop=known)
        return all(known(term) or term.op in COMPUTED_OPS for term in parts)

    def _statement(
        self, goal: _Atoms, given: _Atoms, assumed: _Atoms, cases: Sequence[Case]
    ) -> SavedStatement:
        assumed += self.atoms(Atom(term, "!=") for term in self._nonzero_terms(cases))
        points = sorted(self.relations, key=self.index)
        relations = tuple((self.index(point), self.atoms(self.relations[point])) for point in points)
        names = self.statement.names
        return SavedStatement(
            dimension=2 if self.statement.dimension == 2 else 3,
            terms=tuple(self.rows),
            names={name: self.indices[term] for term, name in names.items() if term in self.indices},
            relations=relations,
            given=given,
            conditions=tuple(dict.fromkeys(assumed)),
            signs=(),
            goal=goal,
            partial=self.task.partial,
        )

    def _nonzero_terms(self, cases: Sequence[Case]) -> list[Term]:
        """What the replay takes not to be zero: divisors, and the gap from a second point to the first."""
        terms = list(self.indices)
        found = [term.args[1] for term in terms if term.op == Op.DIV and term.args[1].op != Op.NUMBER]
        owners = {point.args[0]: point for point in reversed(terms) if point.op == Op.POINT}
        for case in cases:
            for index, hint in case.leaves:
                if isinstance(hint, Known):
                    found.append(Term(Op.MINUS, terms[hint.old], owners.get(terms[index], terms[index])))
                elif isinstance(hint, Positive):
                    found += [terms[divisor] for divisor in divisors_of(hint)]
        return found

    def _defining(self, point: Term) -> list[Atom]:
        """The equations among a constructed point's relations."""
        if point not in self.relations:
            relations = point.value.relations(Point(point, self.statement.dimension))
            self.relations[point] = [atom for atom in _atoms_of(relations) if atom.relation == "="]
        return self.relations[point]

    def _complete(
        self, branches: Sequence[FrameDerivation], derivation: FigureDerivation
    ) -> Sequence[FrameDerivation]:
        """Branches that hold every point and root of the table, once each point's relations are in it."""
        every_branch = isinstance(derivation, ByFrame) and not self.task.partial
        figures = self.task.figures if every_branch else self.task.figures[:1]
        while True:
            for branch in branches:
                for point in filter(is_point, branch.terms):
                    self.index(point)
            while new := [
                term for term in self.indices if term.op == Op.POINT and term not in self.relations
            ]:
                self.atoms(atom for point in new for atom in self._defining(point))
            wanted = [term for term in self.indices if _is_in_cases(term) and term in figures.program.index]
            if branches and self._suffice(branches, set(wanted)):
                return branches
            branches = self._derive(wanted, figures, derivation)

    def _derive(
        self, wanted: list[Term], figures: Figures, derivation: FigureDerivation
    ) -> Sequence[FrameDerivation]:
        goal = [atom.term for atom in self.goal.atoms]
        if isinstance(derivation, ByFrame):
            return next(derive([*goal, *wanted], figures, zero=goal))
        # The proof does not rest on this figure, so where the general one swells, a single one will do.
        roots = [*goal, *wanted]
        with _unless_it_fails():
            return next(derive(roots, figures, budgets=SMALL_BUDGETS[:1]))
        with _unless_it_fails():
            frame = Reference("line", (), unit=False, sample=True)
            return [FrameDerivation(needed_terms(roots, figures), figures, frame, SMALL_BUDGETS[-1], 0).run()]
        return next(derive(roots, figures, budgets=SMALL_BUDGETS[1:]))

    def _suffice(self, branches: Sequence[FrameDerivation], wanted: set[Term]) -> bool:
        """Whether some branch has each wanted term, and every branch has what its points' relations need."""
        for branch in branches:
            points = [term for term in branch.terms if term.op == Op.POINT]
            equations = [atom.term for point in points for atom in self._defining(point)]
            known = branch.values.__contains__
            if any(term in wanted and not known(term) for term in walk(*equations, stop=known)):
                return False
        return all(any(term in branch.values for branch in branches) for term in wanted)


@contextmanager
def _unless_it_fails() -> Iterator[None]:
    """Go on to the next way if this one gives up, while there is time."""
    try:
        yield
    except OutOfTime:
        raise
    except GaveUp:
        pass


def _is_in_cases(term: Term) -> bool:
    """Whether a case must name the term: it is a constructed point, or needs a hint."""
    return term.op == Op.POINT or term.op not in COMPUTED_OPS


def _atoms_of(claims: Iterable[Predicate | Atom]) -> Iterator[Atom]:
    for claim in claims:
        if isinstance(claim, Predicate):
            yield from claim.atoms
        else:
            yield claim
