"""Text for bracket expressions: `[abd][cef] - [abc][def]`, `(a ^ b) & (c ^ d)`."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ga.brackets.nodes import BOUNDARY, BRACKET, JOIN, MEET, NUMBER, POINT, SUM, is_point, step_of
from ga.layout import multiple, signed_sum
from rewriting import Term, walk

_LONGEST_PART = 20_000  # a shared subterm is written out at each use, so text can grow exponentially
_SHORT_NAME = re.compile(r"[^\W\d_][0-9]*'*|[0-9]'*")


def run_together(names: Sequence[str]) -> str:
    """`abc` or `A1B1C'`, but with spaces wherever that could be misread."""
    short = all(_SHORT_NAME.fullmatch(name) for name in names)
    clear = short and len({name[0].isdigit() for name in names}) == 1
    return ("" if clear else " ").join(names)


def show(root: Term, names: Mapping[Term, str] | None = None) -> str:
    """`names` stand in for whole subterms."""
    names = names or {}
    texts: dict[Term, str] = {}

    def part(term: Term, *enclosed: str) -> str:
        text = texts[term] if len(texts[term]) <= _LONGEST_PART else "..."
        return f"({text})" if term.op in enclosed and term.args and term not in names else text

    def product(term: Term) -> str:
        coefficient = term.args[0].value.label if term.args[0].op == NUMBER else 1
        scalars = [part(arg, SUM, MEET, JOIN) for arg in term.args if not step_of(arg) and arg.op != NUMBER]
        flats = [part(arg, SUM, MEET, JOIN) for arg in term.args if step_of(arg)]
        number = f"({abs(coefficient)})" if coefficient.denominator > 1 else str(abs(coefficient))
        if coefficient < 0:
            number = f"-{number}"
        flat = " ^ ".join(flats)
        if len(flats) > 1 and (scalars or coefficient != 1):
            flat = f"({flat})"
        if not scalars:
            return multiple(number, flat, " ")
        front = multiple(number, "".join(scalars))
        return f"{front} {flat}" if flat else front

    def summand(term: Term) -> str:
        bare = term.op == JOIN and all(map(step_of, term.args))
        return part(term, MEET, JOIN) if bare else part(term, MEET, SUM)

    for term in walk(root, stop=lambda term: is_point(term) or term in names):
        if term in names:
            text = names[term]
        elif term.op in (POINT, NUMBER):
            text = str(term.value.label)
        elif term.op == SUM:
            text = signed_sum(map(summand, term.args))
        elif term.op == BRACKET:
            text = f"[{run_together([part(arg, SUM, MEET, JOIN) for arg in term.args])}]"
        elif term.op == MEET:
            text = " & ".join(part(arg, SUM, JOIN, MEET) for arg in term.args)
        elif term.op == BOUNDARY:
            text = f"∂({part(term.args[0])})"
        else:
            text = product(term)
        texts[term] = text
    return texts[root]
