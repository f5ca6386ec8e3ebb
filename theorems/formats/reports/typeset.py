"""The printed text of a proof as HTML: names in italics, with indices and powers in their places.

Only markup is added, so that what a reader copies is what `print` gives.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from theorems.core.result import Step
from theorems.formats.reports.svg import as_text

# With points named a, n and d, "and" is still a word.
_WORDS = re.compile("an|and|are|as|at|by|for|in|is|it|its|no|not|of|on|one|or|so|the|to|two")
_FORMULA = re.compile(r".|[A-Z]{2,3}|.*[α-ω\u0304].*")  # a letter, or a product of letters
_ARTICLE = re.compile("a [a-z]{3}")
_OPENERS = ("∠", "∡", "[", "|")
_INDENT = "    "
_LONGEST_RUN = 8


def unwrapped(steps: Iterable[Step]) -> list[Step]:
    """Undo `theorems.core.printing.wrap`: the browser fits lines to its own width."""
    whole: list[Step] = []
    for step in steps:
        if not (whole and step.text.startswith(_INDENT) and step.points == whole[-1].points):
            whole.append(step)
            continue
        last = whole[-1]
        whole[-1] = Step(f"{last.text}\n{step.text.strip()}", step.reason, step.points)
    return [_with_reason(step) for step in whole]


def _with_reason(step: Step) -> Step:
    """A reason that did not fit was put in brackets on lines of its own."""
    text, reason = step.text, step.reason
    if not reason and text.endswith(")"):
        opening = _last_opening(text)
        if text[:opening].endswith("\n"):
            reason = text[opening + 1 : -1]
            text = text[: opening - 1]
    return Step(text.replace("\n", " "), reason.replace("\n", " "), step.points)


def _last_opening(text: str) -> int:
    """Where the bracket opens that ends the text; 0 if it never does."""
    depth = 0
    for position in reversed(range(len(text))):
        if text[position] == ")":
            depth += 1
        elif text[position] == "(":
            depth -= 1
        if not depth:
            return position
    return 0


class Typesetter:
    def __init__(self, names: Iterable[str]) -> None:
        self.names = set(filter(None, names))
        name = "|".join(map(re.escape, sorted(self.names, key=lambda name: (-len(name), name)))) or "(?!)"
        self._name = re.compile(name)
        letter = r"[^\W\d_²³⁰-⁻]"
        self._token = re.compile(
            rf"(?<!{letter})(?P<run>(?:{name}){{1,{_LONGEST_RUN}}})(?!{letter}|[\d\u0304])"
            rf"|(?P<word>(?:{letter}[\u0300-\u036f]?)+)(?P<index>\d*)"
            r"|(?P<power>(?<=\S)\^-?\d+)|(?P<minus>(?<![^\W\d])-|-(?![^\W\d]))"
        )

    def _names_in(self, match: re.Match[str]) -> list[str]:
        run = match["run"] or ""
        like_a_word = _WORDS.fullmatch(run) or (len(run) > 3 and run.isalpha() and run.islower())
        if like_a_word and run not in self.names and not match.string[: match.start()].endswith(_OPENERS):
            return []
        names = self._name.findall(run)
        return names if "".join(names) == run else []

    def __call__(self, text: str) -> str:
        parts = []
        position = 0
        for match in self._token.finditer(text):
            parts += [as_text(text[position : match.start()]), self._markup(match)]
            position = match.end()
        return "".join([*parts, as_text(text[position:])])

    def _markup(self, match: re.Match[str]) -> str:
        if names := self._names_in(match):
            return f"<var>{''.join(map(_indexed, names))}</var>"
        article = _ARTICLE.match(match.string, match.start())
        if match["word"] and not article and _FORMULA.fullmatch(match["word"]):
            return f"<var>{_barred(_indexed(match[0]))}</var>"
        if match["power"]:
            return f'<sup><span class="unseen">^</span>{match[0][1:]}</sup>'
        return '<span class="minus">-</span>' if match["minus"] else as_text(match[0])

    def mentioned(self, text: str) -> list[str]:
        return list(
            dict.fromkeys(name for match in self._token.finditer(text) for name in self._names_in(match))
        )

    def joins(self, text: str) -> Iterator[Sequence[str]]:
        """The points that the text joins by lines, as in AB, ∠ABC and [ABC]."""
        for match in self._token.finditer(text):
            names = self._names_in(match)
            before = text[: match.start()]
            if len(names) == 2 or (len(names) == 3 and before.endswith(("∠", "∡"))):
                yield names
            elif len(names) == 3 and not before.endswith("circle "):
                yield [*names, names[0]]

    def circles(self, text: str) -> Iterator[Sequence[str]]:
        """Three points of each circle that the text speaks of."""
        name = f"({self._name.pattern})"
        for pattern in (
            rf"{name}, {name}, {name}(?:, (?:{self._name.pattern}))+ are concyclic",
            rf"circle {name * 3}\b",
        ):
            yield from re.findall(rf"(?<!\w){pattern}", text)


def _indexed(name: str) -> str:
    parts = re.fullmatch(r"([^\W\d_][\u0300-\u036f]?)(\d+)", name)
    return f"{parts[1]}<sub>{parts[2]}</sub>" if parts else as_text(name)


def _barred(markup: str) -> str:
    """Text fonts set the bar of a conjugate beside an italic letter, so a rule stands in for it."""

    def ruled(match: re.Match[str]) -> str:
        tall = "" if match[1] in "acegmnopqrsuvwxyz" else " tall"
        return f'<span class="barred{tall}">{match[1]}</span><span class="unseen">\u0304</span>'

    return re.sub(r"(\w)\u0304", ruled, markup)
