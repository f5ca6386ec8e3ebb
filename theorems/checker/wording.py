"""A claim in words, written from the terms that are replayed and never from stored prose."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from euclid_ring.operators import FREE_OPS, Op, is_point
from euclid_ring.words import formula
from rewriting import Term
from theorems.checker.claim import NAMED_OPS, Claim, Relation

PARTIAL = "This proof is partial: the prover found a figure that breaks a condition, and the goal too."
LONGEST_TEXT = 1900  # characters at most; a longer part of a formula is given a name
_SYMBOLS = {"=": "=", "!=": "≠", ">": ">", ">=": "≥"}


class Wording:
    """Writes the parts of one claim. Without formulas, it speaks of any points that meet the relations."""

    def __init__(self, claim: Claim, *, with_formulas: bool = True) -> None:
        self.claim = claim
        self.with_formulas = with_formulas
        self.names = claim.names | {term: f"±{term.value}" for term in claim.terms if term.op == Op.SIGN}
        self.repeated = self._repeated_choices()
        self.repeated += self._long_parts()
        self.names |= {term: f"#{number}" for number, term in enumerate(self.repeated, 1)}

    def _repeated_choices(self) -> list[Term]:
        """The unnamed free terms that would be written twice, and so read as two separate choices."""
        claim = self.claim
        uses = Counter(claim.goal)
        uses.update(term for term, _ in (*claim.given, *claim.conditions))
        for point, equations in claim.relations.items():
            uses.update(equations)
            if self.with_formulas:
                uses.update(point.args)
        repeated = []
        for term in reversed(dict.fromkeys(claim.terms)):
            if term in self.names:
                continue
            times = uses[term]
            if term.op in FREE_OPS and times > 1:
                repeated.append(term)
                times = 1
            for arg in term.args:
                uses[arg] += times
        return repeated[::-1]

    def _long_parts(self) -> list[Term]:
        """The parts to name so that no formula is too long to write in full."""
        lengths: dict[Term, int] = {}
        long_parts: dict[Term, None] = {}
        for term in filter(self.claim.shown.__contains__, self.claim.terms):
            if term in self.names or term in self.repeated:
                lengths[term] = len(self.names.get(term, "#00"))
            parts = [arg for arg in term.args if arg not in long_parts]
            length = 5 + len(str(term.value)) + sum(lengths[arg] + 3 for arg in parts)
            if length > LONGEST_TEXT:
                long_parts |= {arg: None for arg in parts if lengths[arg] > LONGEST_TEXT // 20}
                length = sum(min(lengths[arg], LONGEST_TEXT // 20) + 3 for arg in term.args)
            lengths.setdefault(term, length)
        return [term for term in long_parts if term not in self.names]

    def lines(self) -> list[str]:
        claim = self.claim
        lines = []
        free = [self.names[term] for term in claim.terms if term.op in NAMED_OPS and term.op != Op.POINT]
        if free:
            lines.append(f"For any {', '.join(free)} in {'the plane' if claim.dimension == 2 else 'space'}")
        for term in claim.terms:
            if term in claim.relations:
                lines += self._introduce(term)
            elif term in self.repeated:
                others = {other: name for other, name in self.names.items() if other is not term}
                lines.append(f"Let {self.names[term]} = {formula(term, others)}")
        assumptions = [f"Given {self.say(*comparison)}" for comparison in claim.given]
        assumptions += [f"Provided {self.say(*comparison)}" for comparison in claim.conditions]
        return [*lines, *dict.fromkeys(assumptions), f"Then {self._all_zero(claim.goal)}"]

    def _introduce(self, point: Term) -> list[str]:
        place = f"= {formula(point.args[0], self.names)}" if self.with_formulas else "lie"
        return [
            f"Let {self.names[point]} {place}",
            f"    so that {self._all_zero(self.claim.relations[point])}",
        ]

    def _all_zero(self, terms: list[Term]) -> str:
        return " and ".join(self.say(term, "=") for term in terms)

    def say(self, term: Term, relation: Relation) -> str:
        """The comparison of a term with zero."""
        if relation == "!=" and term.op == Op.DOT and len(set(term.args)) == 1:
            return self.say(term.args[0], relation)
        if relation in ("=", "!=") and (words := _about_two_lines(term, relation == "=", self.names)):
            return words
        if term.op not in (Op.SUB, Op.MINUS):
            return f"{formula(term, self.names)} {_SYMBOLS[relation]} 0"
        sides = [formula(side, self.names) for side in term.args]
        if relation == "!=":
            sides.sort()
        return f" {_SYMBOLS[relation]} ".join(sides)


def _about_two_lines(term: Term, is_zero: bool, names: Mapping[Term, str]) -> str | None:
    """Geometric words for a product of two vectors that each join two named points."""
    if len(term.args) != 2 or not all(v.op == Op.MINUS and all(map(is_point, v.args)) for v in term.args):
        return None
    first, second = term.args
    b, a, d, c = (names[end] for end in (*first.args, *second.args))
    negation = "" if is_zero else " not"
    if term.op in (Op.BRACKET, Op.CROSS):
        if a == c:
            return f"{a}, {b}, {d} are{negation} collinear"
        return f"{a}{b} is{negation} parallel to {c}{d}"
    if term.op == Op.DOT and first is not second:
        return f"{a}{b} is{negation} perpendicular to {c}{d}"
    return None


def say(claim: Claim, term: Term, relation: Relation) -> str:
    """One comparison, for a message."""
    return Wording(claim).say(term, relation)
