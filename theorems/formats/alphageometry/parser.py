"""From the text of one problem to its statement."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import nullcontext

from euclid_ring import GeometryError, Locus, Point, Predicate, all_of
from theorems.core.statement import MAX_POINTS, Question, Statement
from theorems.errors import InputError, quoted, suggestion
from theorems.formats.alphageometry.constructions import CONSTRUCTIONS
from theorems.formats.alphageometry.goals import GOAL_WORDS, MADE_TRUE_BY, RESTRICTIONS, read_goal
from theorems.formats.alphageometry.use import Construction, Use
from theorems.formats.alphageometry.words import NUMBERS, coordinates
from theorems.formats.goals import in_goal, other_ways

# Each is compared with every earlier point, so their cost grows with the square of their number.
MAX_TWO_VALUED = 300

_POINT_NAME = re.compile(r"[^\W\d][\w']*")


def parse(
    text: str, name: str = "", *, newclid: bool = False, whole: bool = False, goal: str = ""
) -> Statement:
    """Read `clause; clause | auxiliary clauses ? goal; goal`. With `whole`, every clause and no goal.

    A given `goal` takes the place of what follows the question mark.
    """
    clauses, asks, goals = text.partition("?")
    if goal:
        goals = goal.removeprefix("?")
    if "?" in goals:
        raise InputError("a second '?': separate several goals with ';'")
    setup, _, auxiliary = clauses.partition("|")
    figure = _Figure(lenient=bool(goal))
    try:
        figure.add_clauses(setup)
        points = list(figure.points.values())
        given = list(figure.given)
        figure.add_clauses(auxiliary.replace("|", ";"))
        if whole:
            every = figure.points.values()
            return Statement(None, figure.given, name=name, figure=every, hints=figure.hints, separate=True)
        wanted = [words for part in goals.split(";") if (words := part.split())]
        if goal and not wanted:
            raise InputError(f"the goal {quoted(goal)} claims nothing: write one such as 'coll a b c'")
        if not wanted:
            advice = " after '?'" if asks else ": end with one, as in '? coll a b c'"
            raise InputError(f"the goal is missing{advice}, {other_ways('coll a b c')}")
        with in_goal(goal) if goal else nullcontext():
            read = [read_goal(word, words, figure.point, newclid=newclid) for word, *words in wanted]
        # Auxiliary points help a search for a synthetic proof. They count only if a goal names one.
        auxiliary_names = list(figure.points)[len(points) :]
        if any(word in auxiliary_names for _, *words in wanted for word in words):
            points = list(figure.points.values())
            given = figure.given
        claims = [each for each in read if isinstance(each, Predicate)]
        return Statement(
            all_of(*claims) if claims else None,
            given,
            name=name,
            figure=points,
            hints={point: figure.hints[point] for point in points if point in figure.hints},
            separate=True,
            questions=[each for each in read if isinstance(each, Question)],
        )
    except GeometryError as error:
        raise InputError(str(error)) from None


class _Lacking(InputError):
    """A construction that the language has no word for here, or a point that needs one."""


class _Figure:
    def __init__(self, lenient: bool) -> None:
        """If `lenient`, a clause with an unknown construction is an error only where its points matter."""
        self._lenient = lenient
        self._lacking: dict[str, str] = {}  # the cause, by the point's name
        self.points: dict[str, Point] = {}
        self.given: list[Predicate] = []
        self.hints: dict[Point, tuple[float, float]] = {}
        self._two_valued = 0

    def point(self, name: str) -> Point:
        if name in self._lacking:
            raise _Lacking(self._lacking[name])
        if name not in self.points:
            raise InputError(f"the point {quoted(name)} is not defined{suggestion(name, self.points)}")
        return self.points[name]

    def add_clauses(self, text: str) -> None:
        clauses = [clause.strip() for clause in text.split(";") if clause.strip()]
        if len(clauses) > MAX_POINTS:
            raise InputError(
                f"a figure may have at most {MAX_POINTS} points, and this has {len(clauses)} clauses"
            )
        for clause in clauses:
            try:
                self._add(clause)
            except (InputError, GeometryError) as error:
                raise InputError(f"{error} (in {quoted(clause)})") from None

    def _add(self, clause: str) -> None:
        head, equals, body = clause.replace(":", "=").rpartition("=")
        if "=" in head:
            raise InputError("a second '=': separate clauses with ';'")
        new = self._declared(head.split())
        calls = [words for call in body.split(",") if (words := call.split())]
        making = [call for call in calls if call[0] not in RESTRICTIONS]
        for name, *_ in making:
            _refuse_goal_word(name)
        if not calls or bool(new) != bool(making):
            lacking = "the construction" if new else "the name of the new point"
            if not equals:
                lacking = "'='"
            raise InputError(f"{lacking} is missing: a clause reads like 'm = midpoint m a b'")
        try:
            if making:
                self._construct(list(new), making)
        except _Lacking as lack:
            if not self._lenient or len(making) < len(calls) or len(making) > 2:
                raise  # the clause may restrict the earlier points too
            cause = lack.cause if lack.cause in self._lacking.values() else f"{lack} (in {quoted(clause)})"
            self._lacking |= dict.fromkeys(new, cause)
            return
        self.hints |= {self.points[name]: place for name, place in new.items() if place}
        for name, *words in calls:
            if name in RESTRICTIONS:
                restriction = read_goal(name, words, self.point, newclid=True)
                assert isinstance(restriction, Predicate)
                self.given.append(restriction)

    def _declared(self, words: Sequence[str]) -> dict[str, tuple[float, float] | None]:
        new: dict[str, tuple[float, float] | None] = {}
        for word in words:
            name, hinted, place = word.partition("@")
            if not _POINT_NAME.fullmatch(name):
                raise InputError(f"{quoted(name)} cannot name a point: use a letter, then letters or digits")
            if name in self.points or name in new or name in self._lacking:
                raise InputError(f"the point {quoted(name)} is already defined")
            new[name] = coordinates(place) if hinted else None
        return new

    def _construct(self, new: list[str], calls: list[list[str]]) -> None:
        loci: list[Locus] = []
        fixing: list[Use] = []
        for name, *words in calls:
            construction, names, inputs = _matched(name, words, new)
            values = [NUMBERS.get(kind, self.point)(word) for kind, word in inputs]
            use = Use(names, self.points.values())
            built = construction.build(use, *values) if construction.recipe else construction.build(*values)
            if isinstance(built, Point):
                use.put("x", built)
            if use.made:
                fixing.append(use)
            elif isinstance(built, tuple):
                loci += built
            elif isinstance(built, Locus):
                loci.append(built)
        if len(fixing) > 1:
            raise InputError(
                "two constructions each fix the new points; only lines and circles can be combined"
            )
        if fixing:
            use = fixing[0]
            use.confine(use.made[new[0]], loci)
        else:
            use.on("x", *loci)
        if self._lacking and use.two_valued:
            raise _Lacking(next(iter(self._lacking.values())))  # a crossing avoids every earlier point
        self.points |= use.made
        self.given += use.given
        self._two_valued += use.two_valued
        if self._two_valued > MAX_TWO_VALUED:
            raise InputError(f"a problem may have at most {MAX_TWO_VALUED} intersections with circles")


def _refuse_goal_word(name: str) -> None:
    if name in GOAL_WORDS and name not in CONSTRUCTIONS:
        cause = f"{quoted(name)} is a goal, not a construction: it belongs after the '?'"
        makers = " or ".join(map(quoted, MADE_TRUE_BY.get(name, ())))
        raise InputError(f"{cause}; to construct such a point, use {makers}" if makers else cause)


def _matched(
    name: str, words: list[str], new: list[str]
) -> tuple[Construction, dict[str, str], list[tuple[str, str]]]:
    """The construction meant, the names for its new points, and its other arguments with their kinds."""
    if name not in CONSTRUCTIONS:
        raise _Lacking(f"unknown construction {quoted(name)}{suggestion(name, CONSTRUCTIONS)}")
    forms = CONSTRUCTIONS[name]
    form = forms[0]
    if len(words) == len(form.signature) and len(new) == len(form.new):
        # Where the new points stand tells one dialect's order from the other's.
        for form in forms:
            pairs = list(zip(form.signature, words, strict=True))
            names = {kind: word for kind, word in pairs if kind in form.new}
            if set(names.values()) == set(new):
                return form, names, [(kind, word) for kind, word in pairs if kind not in form.new]
    kinds = [kind for kind in form.signature if kind not in form.new]
    if len(words) == len(kinds) and len(new) == len(form.new) and set(new).isdisjoint(words):
        return form, dict(zip(form.new, new, strict=True)), list(zip(kinds, words, strict=True))
    usage = " or ".join(" ".join((name, *form.signature)) for form in forms)
    if len(words) != len(form.signature) and (len(words) != len(kinds) or len(new) == len(form.new)):
        raise InputError(f"{quoted(name)} takes {len(form.signature)} arguments ({usage}), not {len(words)}")
    if len(new) != len(form.new):
        raise InputError(f"{quoted(name)} makes {len(form.new)} point(s) ({usage}), not {len(new)}")
    found = " ".join(word for kind, word in zip(forms[0].signature, words, strict=True) if kind in form.new)
    place = f"in the place of {' '.join(form.new)} in {usage}"
    raise InputError(f"{quoted(name)} needs the new {quoted(' '.join(new))} {place}, not {quoted(found)}")
