"""Sentences and formulas about a figure, written out once its points have names."""

from __future__ import annotations

from collections.abc import Mapping

from euclid_ring.operators import MINUS_ONE, is_point
from rewriting import Term, walk

Names = Mapping[Term, str]
LONGEST_FORMULA = 2000  # shared subterms can make the full text exponentially long
_SUM, _PRODUCT, _ATOM = range(3)


class Phrase:
    """A `str.format` template whose arguments are phrases, geometric objects or plain values."""

    __slots__ = ("args", "template")

    def __init__(self, template: str, *args: object) -> None:
        self.template, self.args = template, args

    def say(self, names: Names) -> str:
        return self.template.format(*[say(arg, names) for arg in self.args])

    def key(self) -> tuple[object, ...]:
        """Equal for phrases that say the same of the same things."""
        return self.template, *map(_key, self.args)

    def points(self) -> list[Term]:
        """The points mentioned, in order."""
        found: list[Term] = []
        for arg in self.args:
            words = getattr(arg, "words", arg)
            if isinstance(words, Phrase):
                found += words.points()
            elif isinstance(term := getattr(arg, "term", arg), Term):
                found += filter(is_point, walk(term, stop=is_point))
        return list(dict.fromkeys(found))


def _key(thing: object) -> object:
    if isinstance(term := getattr(thing, "term", thing), Term):
        return term
    return words.key() if isinstance(words := getattr(thing, "words", thing), Phrase) else str(thing)


def listed(*items: object, separator: str = ", ") -> Phrase:
    return Phrase(separator.join(["{}"] * len(items)), *items)


def say(thing: object, names: Names) -> str:
    term = getattr(thing, "term", thing)
    if isinstance(term, Term):
        return names.get(term) or formula(term, names)
    words = getattr(thing, "words", thing)
    return words.say(names) if isinstance(words, Phrase) else str(thing)


def formula(root: Term, names: Names) -> str:
    """The term as algebra, with points and other named terms left as their names."""
    texts: dict[Term, tuple[str, int]] = {}
    for term in walk(root, stop=lambda term: is_point(term) or term in names):
        if term in names:
            texts[term] = names[term], _ATOM
        elif is_point(term):
            texts[term] = term.value.name or term.value.letter, _ATOM
        else:
            text, level = _write(term, [texts[arg] for arg in term.args])
            texts[term] = (text, level) if len(text) <= LONGEST_FORMULA else ("(a long formula)", _ATOM)
    return texts[root][0]


def _write(term: Term, args: list[tuple[str, int]]) -> tuple[str, int]:
    def at(index: int, level: int) -> str:
        text, own = args[index]
        return text if own >= level else f"({text})"

    def factor(index: int) -> str:
        part = term.args[index]
        loose = part.op == "div" or (part.op == "dot" and len(set(part.args)) > 1)
        return at(index, _ATOM if loose else _PRODUCT)

    match term.op:
        case "number":
            return str(
                term.value
            ), _SUM if term.value < 0 else _ATOM if term.value.denominator == 1 else _PRODUCT
        case "symbol" | "free_vector" | "sign":
            return term.value.name or ("±1" if term.op == "sign" else "t"), _ATOM
        case "cos":
            return f"cos({term.value * 180}°)", _ATOM
        case "axis":
            return f"e{term.value + 1}", _ATOM
        case "origin":
            return "origin", _ATOM
        case "add" | "plus":
            return f"{at(0, _SUM)} + {at(1, _PRODUCT)}", _SUM
        case "sub" | "minus":
            return f"{at(0, _SUM)} - {at(1, _PRODUCT)}", _SUM
        case "mul" | "scale" if term.args[0] is MINUS_ONE:
            return f"-{at(1, _PRODUCT)}", _SUM
        case "mul" | "dot" if len(args) == 2 and term.args[0] is term.args[1]:
            return f"{at(0, _ATOM)}²", _PRODUCT
        case "mul" | "scale":
            left, right = factor(0), factor(1)
            return f"{left} ({right})" if right[0].isdigit() else f"{left} {right}", _PRODUCT
        case "div":
            return f"{at(0, _PRODUCT)}/{at(1, _ATOM)}", _PRODUCT
        case "sqrt" if (
            term.args[0].op == "dot" and len(set(term.args[0].args)) == 1 < len(term.args[0].args) < 3
        ):
            inside = args[0][0].removesuffix("²")
            return f"|{inside[1:-1] if inside.startswith('(') else inside}|", _ATOM
        case "sqrt":
            return f"√{at(0, _ATOM)}", _ATOM
        case "dot" if len(args) == 2:
            return f"{at(0, _ATOM)}·{at(1, _ATOM)}", _PRODUCT
        case "dot":
            return f"⟨{', '.join(text for text, _ in args)}⟩", _ATOM
        case "bracket":
            return f"[{', '.join(text for text, _ in args)}]", _ATOM
        case "perp":
            return f"{at(0, _PRODUCT)} i", _PRODUCT
        case "cross":
            return f"{at(0, _ATOM)}×{at(1, _ATOM)}", _PRODUCT
        case "either":
            return f"{at(0, _SUM)} ± √{at(2, _ATOM)} {at(1, _PRODUCT)}", _SUM
    return f"{term.op}({', '.join(text for text, _ in args)})", _ATOM
