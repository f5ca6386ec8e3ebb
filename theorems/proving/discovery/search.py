"""One search: screen sampled figures for claims, then decide each claim as `prove` would."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import comb

from euclid_ring import Point, Predicate
from rewriting.budgets import GaveUp, OutOfTime, check_time, time_limit
from theorems.core.drawn import DrawnStatement
from theorems.core.options import DEFAULT_SECONDS, Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement
from theorems.proving.claims.figure import FigureClaim
from theorems.proving.discovery.brackets import FIGURES, BracketRelation, BracketSearch, Component
from theorems.proving.discovery.findings import Discovery, Fact
from theorems.proving.discovery.pattern import Pattern
from theorems.proving.discovery.relations import KINDS, Relation
from theorems.proving.discovery.request import BRACKETS, Request
from theorems.proving.discovery.samples import Sample, sample
from theorems.proving.discovery.selection import select
from theorems.proving.discovery.stated import stated
from theorems.proving.route import decide

MAX_CLAIMS = 5000
MAX_BRANCHES = 8
MAX_SCREENED, FEWEST_SCREENED = 32, 4  # figures, where there may be several branches
_SCREENING_WORK = 120_000  # pairs of lines, over all those figures
_FIRST_SHARE = 0.1  # of the time limit, for the first attempt at one claim


class Search:
    """Call `screen`, then `settle_next` while a claim is `waiting`. `findings` serves at any time."""

    def __init__(self, statement: Statement, request: Request) -> None:
        self._statement, self._request = statement, request
        self._points = request.points(statement)
        self._supports = request.supports(statement, self._points)
        self._names = {point: statement.names[point.term] for point in statement.points}
        self._whole = self._restated(None, statement.points)
        self._claims: list[tuple[str, Statement]] = []
        self._results: dict[int, Result] = {}
        self._notes: list[str] = []
        if isinstance(statement, DrawnStatement) and statement.choices:
            chosen = "; ".join(dict.fromkeys(map(statement.say, statement.choices)))
            self._notes.append(f"the facts hold where, as in the file's drawing, {chosen}")
        self._message, self._implicit = "", False
        self._postponed: set[int] = set()
        self.waiting: deque[int] = deque()
        self.seconds = request.timeout or DEFAULT_SECONDS
        self._start = time.monotonic()
        self.out_of_time = f"out of time after {self.seconds:g} s"

    def _restated(self, goal: Predicate | None, figure: Sequence[Point]) -> Statement:
        statement = self._statement
        restated = Statement(
            goal,
            statement.given,
            name=statement.name,
            figure=figure,
            names=self._names,
            pinned=statement.pinned,
            separate=statement.separate,
        )
        needed = set(restated.terms)
        restated.hints = {term: place for term, place in statement.hints.items() if term in needed}
        return restated

    @property
    def seconds_left(self) -> float:
        return self.seconds - (time.monotonic() - self._start)

    def screen(self) -> None:
        try:
            with time_limit(self.seconds_left):
                for relation in self._relations():
                    if len(self._claims) == MAX_CLAIMS:
                        raise GaveUp(f"out of size: the screening stopped at {MAX_CLAIMS} claims")
                    check_time()
                    figure = self._whole.points if self._implicit else ()
                    self._claims.append((relation.kind, self._restated(relation.claim(self._points), figure)))
        except OutOfTime:
            self._message = self.out_of_time
        except GaveUp as failure:
            self._message = str(failure)
        # A point whose formula swells must not use up the time of the claims that do without it.
        self.waiting += sorted(range(len(self._claims)), key=lambda k: len(self._claims[k][1].points))

    def _relations(self) -> Iterator[Relation | BracketRelation]:
        points = self._points
        screened = _SCREENING_WORK // (1 + comb(comb(len(points), 2), 2))
        screened = max(FEWEST_SCREENED, min(MAX_SCREENED, screened))
        enough = FIGURES[self._whole.dimension]
        samples = sample(self._whole, points, max(screened, enough), self._request.seed or 0)
        self._implicit = samples.implicit
        patterns = [Pattern([figure]) for figure in samples.figures[: screened if samples.branching else 1]]
        branches = list({pattern.fingerprint(): pattern for pattern in reversed(patterns)}.values())[::-1]
        witnesses = [branch.samples[0] for branch in branches]
        common = Pattern(witnesses) if len(branches) > 1 else branches[0]
        told = stated(self._whole, points)
        general = []
        for relation in select(common, told):
            general.append(relation)
            yield relation
        yield from self._brackets(common, [*samples.figures[:enough], *witnesses[1:]])
        if len(branches) > MAX_BRANCHES:
            self._notes.append(
                f"of {len(branches)} kinds of figure, {MAX_BRANCHES} were searched for their own facts"
            )
        if len(branches) == 1:
            return
        special: list[Relation] = []
        for branch in branches[:MAX_BRANCHES]:
            for relation in select(branch, told + general, sparing=True):
                if relation not in special:
                    special.append(relation)
                    yield relation

    def _brackets(self, pattern: Pattern, figures: list[Sample]) -> Iterator[BracketRelation]:
        taken = not {"I", "J"}.isdisjoint(self._names.values())
        for support in dict.fromkeys(self._supports):
            for relation in Component(support, figures).relations(concurrences=True):
                yield replace(relation, circular=("I∞", "J∞")) if taken else relation
        most = self._request.brackets
        if most is None:
            most = 0 if self._supports else BRACKETS
        if most:
            search = BracketSearch(pattern, figures)
            yield from search.relations(most)
            self._notes += filter(None, [search.stopped])

    def settle_next(self) -> None:
        """Try one waiting claim. If it is slow, the others go first, and then it has the time left."""
        position = self.waiting.popleft()
        kind, claim = self._claims[position]
        last_try = position in self._postponed or not self.waiting
        result = self._decide(claim, last_try)
        doubtful = result is not None and result.verdict not in (Verdict.PROVED, Verdict.UNKNOWN)
        if doubtful and len(claim.points) < len(self._whole.points):
            # The rest of the figure may exist only on the branches where the claim holds.
            claim = self._restated(claim.goal, self._whole.points)
            self._claims[position] = kind, claim
            result = self._decide(claim, last_try)
        if result is not None:
            self._results[position] = result
        elif not last_try:
            self._postponed.add(position)
            self.waiting.append(position)

    def _decide(self, claim: Statement, last_try: bool) -> Result | None:
        """None if the time ran out."""
        seconds = min(self.seconds_left, self.seconds * (1 if last_try else _FIRST_SHARE))
        if seconds <= 0:
            return None
        result = decide(
            FigureClaim(claim), Options(None if self._implicit else "frame", seconds, self._request.seed)
        )
        return None if result.verdict is Verdict.UNKNOWN and result.seconds >= seconds else result

    def findings(self, reason: str = "") -> Discovery:
        """`reason` says why the remaining claims were not decided, if that is not the time limit."""
        lists: dict[Verdict, list[Fact]] = {verdict: [] for verdict in Verdict}
        order = {point.term: k for k, point in enumerate(self._whole.points)}
        reason = reason or self.out_of_time
        for position, (kind, claim) in enumerate(self._claims):
            assert claim.goal is not None
            result = self._results.get(position)
            if result is None:
                result = Result(Verdict.UNKNOWN, claim.claim, claim.name, message=reason, statement=claim)
            names = tuple(
                claim.names[term] for term in sorted(claim.goal.words.points(), key=order.__getitem__)
            )
            lists[result.verdict].append(Fact(kind, names, result, claim))
        facts, partial, unproved = (
            tuple(sorted(lists[verdict], key=lambda fact: KINDS.index(fact.kind)))
            for verdict in (Verdict.PROVED, Verdict.PARTIAL, Verdict.UNKNOWN)
        )
        names = tuple(self._names[point] for point in self._points)
        seconds = time.monotonic() - self._start
        return Discovery(
            self._statement.name, names, facts, partial, unproved, self._message, tuple(self._notes), seconds
        )

    def run(self) -> Discovery:
        self.screen()
        while self.waiting:
            self.settle_next()
        return self.findings()
