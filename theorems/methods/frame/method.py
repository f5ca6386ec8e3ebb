"""Proof in a frame: every point is computed exactly, and the goal comes out as zero.

In the plane a vector X is referred to one of the figure's own, U, by the ratio U⁻¹X. That is a complex
number, so lengths and angles become rational functions of the free points and their conjugates. In space
a vector is referred to an orthogonal frame that is made from the figure's points. This decides every
constructive statement, given room. The references are Fearnley-Sander, "Plane Euclidean Reasoning", and
Boy de la Tour, Fèvre and Wang, "Clifford Term Rewriting for Geometric Reasoning in 3D".
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from importlib import import_module
from itertools import chain

from euclid_ring import Predicate
from euclid_ring.operators import Op
from rewriting import Term, walk
from rewriting.budgets import GaveUp, OutOfTime, TooLarge
from theorems.checker.branch import COMPUTED_OPS
from theorems.checker.figure import FigureCertificate
from theorems.core.figures.sampling import Figures
from theorems.core.printing import READABLE_LINES, wrap
from theorems.core.result import Proof, Step
from theorems.core.statement import without_repeats
from theorems.core.substitution import Substitution
from theorems.core.task import Task
from theorems.methods.frame.certificate import CertificateBuilder, hypotheses_of
from theorems.methods.frame.derivation import FrameDerivation, one_sided
from theorems.methods.frame.loosening import loosen
from theorems.methods.frame.outcomes import Completion, NoCommonCondition
from theorems.methods.frame.pencils import coaxal_tasks
from theorems.methods.frame.report import FrameReport, needs_of, needs_of_roots
from theorems.methods.frame.search import LARGE_BUDGETS, SMALL_BUDGETS, derive

MAX_POINTS_FOR_LARGE = 200  # a longer chain that swells would only run to the time limit
_SPLITTING = "theorems.methods.frame.splitting"  # it is loaded on use, as most proofs fix no root


def prove(task: Task) -> Proof:
    """A small proof of the statement or of a more general one; failing both, a large one."""
    with suppress(TooLarge):
        return _prove(task, SMALL_BUDGETS)
    if not task.partial and (proof := _prove_loosened(task) or _prove_by_pencil(task)):
        return proof
    if not _large_budgets(task):
        raise GaveUp(f"out of size: the expressions grew too large for over {MAX_POINTS_FOR_LARGE} points")
    return _prove(task, LARGE_BUDGETS)


def _prove_loosened(task: Task) -> Proof | None:
    """A proof in which some constructed points are left free, if there is one."""
    wider, freed = loosen(task)
    proof = _prove_wider(wider) if freed else None
    if proof is None:
        return None
    remark = Step(f"The claim holds however {', '.join(freed)} may lie.", points=tuple(freed))
    originals = {name: term for term, name in task.statement.names.items()}
    restore = Substitution({term: originals[name] for term, name in wider.statement.names.items()})
    return replace(proof, steps=(*wrap(remark), *proof.steps), provisos=restore(proof.provisos))


def _prove_by_pencil(task: Task) -> Proof | None:
    """A proof that three circles are coaxal, if the goal puts a common point of two on the third."""
    statement = task.statement
    for coaxal, point in coaxal_tasks(task):
        proof = _prove_wider(coaxal)
        if proof is None:
            continue
        name = statement.names[point.term]
        last = Step(f"Hence {statement.claim}", f"{name} is on two of these circles, and so on the third")
        needs = statement.assumptions(each.term for each in statement.points)
        worded = {statement.say(proviso): proviso for proviso in without_repeats([*needs, *proof.provisos])}
        # The kernel does not know that last step, so the proof has no certificate.
        return Proof("frame", (*proof.steps, *wrap(last)), tuple(worded), provisos=tuple(worded.values()))
    return None


def _prove_wider(wider: Task) -> Proof | None:
    """A proof of a statement that implies the goal, if one is found that fixes no sign."""
    try:
        proof = _prove(wider, (*SMALL_BUDGETS, *_large_budgets(wider)))
    except OutOfTime:
        raise
    except GaveUp:
        return None
    return None if proof.narrowed else proof  # a sign fixed on the wider figures may not be the figure's


def _large_budgets(task: Task) -> Sequence[int]:
    return LARGE_BUDGETS if len(task.statement.points) <= MAX_POINTS_FOR_LARGE else ()


class _Draft:
    """A proof from some sampled branches, made complete. The `figures` are those that it should cover."""

    def __init__(self, task: Task, derivations: Sequence[FrameDerivation], figures: Figures) -> None:
        self.task = task
        self.derivations = derivations
        self.needs = needs_of(task.statement, derivations)
        self.completion = Completion()
        if one_sided(derivations):
            self._complete(figures)
        self.report = FrameReport(task.statement, self.derivations, self.completion)

    def _complete(self, figures: Figures) -> None:
        """Where no conditions fit all the figures, the proof narrows to one branch, and then to one part."""
        statement, first = self.task.statement, self.derivations[0]
        with suppress(NoCommonCondition):
            return self._complete_on(figures)
        self.derivations = [first]
        self.needs = needs_of(statement, [first])
        with suppress(NoCommonCondition):
            return self._complete_on(first.figures[first.covered])
        return self._complete_on(first.figures[:1])

    def _complete_on(self, figures: Figures) -> None:
        statement = self.task.statement
        assumptions = [*hypotheses_of(statement, self.derivations), *self.needs]
        complete = import_module(_SPLITTING).complete
        self.completion = complete(statement, self.derivations, assumptions, figures, self.task.partial)
        unsampled = [*self.completion.cases, *[each.branch for each in self.completion.excluded]]
        self.needs = without_repeats([*self.needs, *chain.from_iterable(map(needs_of_roots, unsampled))])

    @cached_property
    def provisos(self) -> list[Predicate]:
        return without_repeats([*self.needs, *self.completion.conditions])

    @property
    def added(self) -> int:
        """How many conditions are there only to exclude a branch."""
        return len(self.provisos) - len(self.needs)

    def proof(self) -> Proof:
        worded = {self.task.statement.say(proviso): proviso for proviso in self.provisos}
        return Proof(
            "frame",
            self.report.steps,
            tuple(worded),
            self._certificate,
            narrowed=self.added > 0,
            provisos=tuple(worded.values()),
        )

    def _certificate(self) -> FigureCertificate:
        builder = CertificateBuilder(self.task)
        conditions = [*self.needs, *self.completion.conditions]
        return builder.build_by_frame(conditions, self.derivations, self.completion)


def _prove(task: Task, budgets: Sequence[int]) -> Proof:
    """If a sign needs a condition, the hypotheses about other points than the goal's are heard too."""
    best = _best_draft(task, [], budgets)
    if best.added:
        known = best.derivations[0].values
        orders = [
            atom.term for each in task.statement.given for atom in each.atoms if atom.relation[0] == ">"
        ]
        unheard = [term for term in orders if _is_affordable(term, known)]
        if unheard:
            try:
                wider = _best_draft(task, unheard, SMALL_BUDGETS)
            except OutOfTime:
                raise
            except GaveUp:
                return best.proof()
            if wider.added < best.added:
                best = wider
    return best.proof()


def _is_affordable(term: Term, known: Container[Term]) -> bool:
    """Whether the term brings in new points or roots, but no new constant that would swell the field."""
    new = {part.op for part in walk(term, stop=known.__contains__) if part not in known}
    return Op.COS not in new and bool(new - (COMPUTED_OPS - {Op.POINT}))


def _best_draft(task: Task, others: Sequence[Term], budgets: Sequence[int]) -> _Draft:
    """The proof in the first frame that serves, or with `prefer_short` in the first that is also short."""
    assert task.statement.goal is not None
    goal = [atom.term for atom in task.statement.goal.atoms]
    best: _Draft | None = None
    failure = GaveUp("no frame serves")
    for derivations in derive([*goal, *others], task.figures, zero=goal, budgets=budgets, one=task.partial):
        if best and FrameReport(task.statement, derivations, Completion()).length >= best.report.length:
            continue
        figures = task.figures[derivations[0].covered] if task.partial else task.figures
        try:
            draft = _Draft(task, derivations, figures)
        except OutOfTime:
            raise
        except GaveUp as error:
            failure = error
            continue
        if best is None or (draft.added, draft.report.length) < (best.added, best.report.length):
            best = draft
        if best.report.length <= READABLE_LINES or not task.prefer_short:
            break
    if best is None:
        raise failure
    return best
