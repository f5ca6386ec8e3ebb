"""Sentences and formulas about a figure, written out once its points have names."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from euclid_ring.operators import MINUS_ONE, Op, is_point
from ga.layout import multiple, power, signed_sum
from rewriting import Term, walk

Names = Mapping[Term, str]
LONGEST_FORMULA = 2000  # shared subterms can make the full text exponentially long
_SUM, _PRODUCT, _ATOM = range(3)


class Phrase:
    """Words about a figure, which are written out once its points have names.

    It is a `str.format` template with its arguments, as in `Phrase("the midpoint of {}{}", A, B)`. An
    argument may be a geometric object, another phrase or a plain value.
    """

    __slots__ = ("args", "template")

    def __init__(self, template: str, *args: object) -> None:
        self.template = template
        self.args = args

    def say(self, names: Names) -> str:
        """The text, with the given names for terms. A point that is not among them goes by its own name."""
        return self.template.format(*[say(arg, names) for arg in self.args])

    def key(self) -> tuple[object, ...]:
        """A hashable value that is equal for phrases that say the same of the same things."""
        return self.template, *map(_key, self.args)

    def points(self) -> list[Term]:
        """The terms of the points that the phrase mentions, in order and each once."""
        found: dict[Term, None] = {}
        self._gather_points(found)
        return list(found)

    def _gather_points(self, found: dict[Term, None]) -> None:
        for arg in self.args:
            term = getattr(arg, "term", arg)
            if not isinstance(term, Term):
                words = getattr(arg, "words", arg)
                if isinstance(words, Phrase):
                    words._gather_points(found)
            elif is_point(term):
                found[term] = None
            else:
                found.update(dict.fromkeys(filter(is_point, walk(term, stop=is_point))))


def _key(thing: object) -> object:
    term = getattr(thing, "term", thing)
    if isinstance(term, Term):
        return term
    words = getattr(thing, "words", thing)
    return words.key() if isinstance(words, Phrase) else str(thing)


def listed(*items: object, separator: str = ", ") -> Phrase:
    """The items as one phrase."""
    return Phrase(separator.join(["{}"] * len(items)), *items)


def say(thing: object, names: Names) -> str:
    """A geometric object, term or phrase as text, in these names."""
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


def _number_level(value: Fraction) -> int:
    if value < 0:
        return _SUM
    return _ATOM if value.denominator == 1 else _PRODUCT


def _is_vector_square(term: Term) -> bool:
    return term.op == Op.DOT and len(term.args) == 2 and term.args[0] is term.args[1]


def _write(term: Term, args: list[tuple[str, int]]) -> tuple[str, int]:
    """The term's text and how tightly it binds, from those of its arguments."""

    def at(index: int, level: int) -> str:
        text, own = args[index]
        return text if own >= level else f"({text})"

    def factor(index: int) -> str:
        part = term.args[index]
        loose = part.op == Op.DIV or (part.op == Op.DOT and len(set(part.args)) > 1)
        return at(index, _ATOM if loose else _PRODUCT)

    match term.op:
        case Op.NUMBER:
            return str(term.value), _number_level(term.value)
        case Op.SYMBOL | Op.FREE_VECTOR | Op.SIGN:
            return term.value.name or ("±1" if term.op == Op.SIGN else "t"), _ATOM
        case Op.COS:
            return f"cos({term.value * 180}°)", _ATOM
        case Op.AXIS:
            return f"e{term.value + 1}", _ATOM
        case Op.ORIGIN:
            return "origin", _ATOM
        case Op.ADD | Op.PLUS:
            return signed_sum([at(0, _SUM), at(1, _PRODUCT)]), _SUM
        case Op.SUB | Op.MINUS:
            return signed_sum([at(0, _SUM), multiple(-1, at(1, _PRODUCT))]), _SUM
        case Op.MUL | Op.SCALE if term.args[0] is MINUS_ONE:
            return multiple(-1, at(1, _PRODUCT)), _SUM
        case Op.MUL | Op.DOT if len(args) == 2 and term.args[0] is term.args[1]:
            return power(at(0, _ATOM), 2), _PRODUCT
        case Op.MUL | Op.SCALE:
            left, right = factor(0), factor(1)
            return f"{left} ({right})" if right[0].isdigit() else f"{left} {right}", _PRODUCT
        case Op.DIV:
            return f"{at(0, _PRODUCT)}/{at(1, _ATOM)}", _PRODUCT
        case Op.SQRT if _is_vector_square(term.args[0]):
            inside = args[0][0].removesuffix("²")
            return f"|{inside[1:-1] if inside.startswith('(') else inside}|", _ATOM
        case Op.SQRT:
            return f"√{at(0, _ATOM)}", _ATOM
        case Op.DOT if len(args) == 2:
            return f"{at(0, _ATOM)}·{at(1, _ATOM)}", _PRODUCT
        case Op.DOT:
            return f"⟨{', '.join(text for text, _ in args)}⟩", _ATOM
        case Op.BRACKET:
            return f"[{', '.join(text for text, _ in args)}]", _ATOM
        case Op.PERP:
            return f"{at(0, _PRODUCT)} i", _PRODUCT
        case Op.CROSS:
            return f"{at(0, _ATOM)}×{at(1, _ATOM)}", _PRODUCT
        case Op.EITHER:
            return f"{at(0, _SUM)} ± √{at(2, _ATOM)} {at(1, _PRODUCT)}", _SUM
    return f"{term.op}({', '.join(text for text, _ in args)})", _ATOM
