"""Building the certificate of a proof about a figure: a table of terms, the statement, and its cases."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from euclid_ring import Point, Predicate
from euclid_ring.operators import Op, is_point
from euclid_ring.predicate import Atom
from rewriting import Term, walk
from rewriting.budgets import GaveUp, OutOfTime
from theorems.checker.branch import COMPUTED_OPS
from theorems.checker.cases import Case, Known, Positive
from theorems.checker.claim import SavedStatement
from theorems.checker.figure import FigureCertificate, FigureDerivation
from theorems.checker.frame import ByFrame
from theorems.checker.roots import divisors_of, one_sided
from theorems.core.figures.sampling import Figures, needed_terms
from theorems.core.task import Task
from theorems.core.term_table import TermTable
from theorems.methods.frame.branches import saved_case
from theorems.methods.frame.derivation import FrameDerivation
from theorems.methods.frame.references import Reference
from theorems.methods.frame.search import SMALL_BUDGETS, derive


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
        self,
        derivation: FigureDerivation,
        conditions: Iterable[Predicate | Atom],
        branches: Sequence[FrameDerivation] = (),
    ) -> FigureCertificate:
        """The whole certificate. A proof by the frame has `branches` already; for others they are found."""
        by_frame = isinstance(derivation, ByFrame)
        goal = self.atoms(self.goal.atoms)
        given = () if by_frame else self.atoms(_atoms_of(self.statement.given))
        assumed = self.atoms(_atoms_of(conditions))
        branches = self._complete(branches, derivation)
        cases = tuple(saved_case(branch, self.index, with_values=by_frame) for branch in branches)
        assumed += self.atoms(Atom(term, "!=") for term in self._nonzero_terms(cases))
        points = sorted(self.relations, key=self.index)
        relations = tuple((self.index(point), self.atoms(self.relations[point])) for point in points)
        names = self.statement.names
        statement = SavedStatement(
            dimension=2 if self.statement.dimension == 2 else 3,
            terms=tuple(self.rows),
            names={name: self.indices[term] for term, name in names.items() if term in self.indices},
            relations=relations,
            given=given,
            conditions=tuple(dict.fromkeys(assumed)),
            signs=tuple(sorted(one_sided(cases))) if by_frame else (),
            goal=goal,
        )
        return FigureCertificate(statement, cases, derivation)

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
