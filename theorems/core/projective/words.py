"""Terms in the words of geometry."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ga.brackets import nodes
from ga.brackets.printing import run_together, show
from rewriting import Term

Names = Mapping[Term, str]
_DEPENDENT = {2: "coincident", 3: "collinear", 4: "coplanar"}
_GROUPS = {2: "pairs", 3: "triples", 4: "quadruples"}
_MAX_DEPTH = 6


def listed(names: Sequence[str]) -> str:
    return ", ".join(names)


def name_of(flat: Term, names: Names | None = None, depth: int = 0) -> str:
    """AB for a line, AB∩CD for a meet, and the formula for anything else."""
    plain = flat.op in (nodes.JOIN, nodes.MEET) and all(map(nodes.step_of, flat.args))
    if not plain or flat in (names or {}) or depth > _MAX_DEPTH:
        text = show(flat, names)
        return f"({text})" if depth and " " in text else text
    parts = [name_of(part, names, depth + 1) for part in flat.args]
    if flat.op == nodes.JOIN:
        return run_together(parts)
    text = "∩".join(
        f"({part})" if " " in part and arg.op == nodes.JOIN and all(map(nodes.step_of, arg.args)) else part
        for part, arg in zip(parts, flat.args, strict=True)
    )
    return f"({text})" if depth else text


def relation(term: Term) -> tuple[tuple[Term, ...], str] | None:
    """The points or hyperplanes that the term tests, and what they are when it is zero."""
    steps = set(map(nodes.step_of, term.args))
    if term.op in (nodes.BRACKET, nodes.JOIN) and steps == {1}:
        return term.args, _DEPENDENT.get(len(term.args), "dependent")
    if term.op == nodes.MEET and not nodes.step_of(term) and steps == {nodes.rank_of(term) - 1}:
        return term.args, "concurrent"
    return None


def holding(term: Term, names: Names) -> str:
    """What it means for the term to be zero."""
    if found := relation(term):
        return f"{listed([name_of(part, names) for part in found[0]])} are {found[1]}"
    return f"{show(term, names)} = 0"


def conditions_in_words(terms: Iterable[Term], names: Names) -> list[str]:
    """What it means for the terms to be non-zero. Those of one kind share a line."""
    groups: dict[tuple[int, str], list[list[str]]] = {}
    meets = []
    others = []
    for term in terms:
        if found := relation(term):
            groups.setdefault((len(found[0]), found[1]), []).append([name_of(p, names) for p in found[0]])
        elif term.op == nodes.MEET and nodes.step_of(term) == 1:
            meets.append(name_of(term, {part: name for part, name in names.items() if part is not term}))
        elif not nodes.is_point(term):
            others.append(f"{show(term, names)} is not zero")
    lines = []
    for (size, word), members in groups.items():
        if len(members) == 1:
            lines.append(f"{listed(members[0])} are not {word}")
        else:
            brackets = listed(sorted(f"[{run_together(member)}]" for member in members))
            lines.append(f"none of these {_GROUPS.get(size, 'sets')} is {word}: {brackets}")
    if len(meets) == 1:
        lines.append(f"{meets[0]} is a single point")
    elif meets:
        lines.append(f"each of {listed(meets)} is a single point")
    return lines + others
