"""The working of an elimination: the equations that a proof or an explanation prints."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from euclid_ring.elimination import Elimination
from euclid_ring.notation import Notation
from euclid_ring.operators import Op, is_point
from euclid_ring.words import Names, formula
from ga.symbolic.forms import Form
from rewriting import Term, walk

MAX_PRINTED_TERMS = 2000
LONGEST_NAME = 8  # of a root that is written as itself, and not as a letter
_LETTERS = {Op.ALONG: "tsuv", Op.SIGN: "εδη", Op.EITHER: "λμν", Op.SQRT: "ρστ", Op.RADIAL: "rq"}
_LEAF_REASONS = {Op.RADIAL: "a radius", Op.SQRT: "a root"}


class Entry(NamedTuple):
    """An equation and its reason. It gives the form of the term that it is `about`, or else a square."""

    text: str
    reason: str
    about: Term | None = None


class Working:
    """Writes out an elimination of `terms` that has been run. `names` has those of the points and symbols.

    `shown` lists the terms whose forms have been stated.
    """

    def __init__(self, elimination: Elimination, terms: Sequence[Term], names: Names) -> None:
        self.elimination = elimination
        self.point_names = names
        self.names = dict(names)
        self._name_arrows(terms)
        self._name_leaves()
        self.notation = Notation(elimination, self.names)
        self.shown: list[Term] = []
        self.unexplained = dict(elimination.squares)

    def _name_arrows(self, terms: Sequence[Term]) -> None:
        """Write PQ for Q - P, and for the radius that leads from a centre P to Q."""
        names = self.names
        for term in terms:
            if term.op == Op.MINUS and all(map(is_point, term.args)):
                names[term] = names[term.args[1]] + names[term.args[0]]
            elif term.op == Op.POINT and term.args[0].op == Op.PLUS:
                centre, step = term.args[0].args
                if step.op == Op.RADIAL and is_point(centre):
                    names[step] = names[centre] + names[term]

    def _name_leaves(self) -> None:
        names = self.names
        for leaf in (*self.elimination.scalars, *self.elimination.vectors):
            if leaf.op == Op.SQRT and len(text := formula(leaf, names)) <= LONGEST_NAME:
                names[leaf] = text
            elif leaf not in names:
                options = (f"{letter}{k or ''}" for k in count() for letter in _LETTERS[leaf.op])
                names[leaf] = next(option for option in options if option not in names.values())

    def abridged(self, form: Form) -> str:
        """What stands for a form that is too long to print."""
        return f"[{form.size} terms]"

    def show(self, form: Form, point: bool = False) -> str:
        if form.size > MAX_PRINTED_TERMS:
            return self.abridged(form)
        return self.notation.place(form) if point else self.notation.show(form)

    def say(self, term: Term) -> str:
        """The term as it was written."""
        if term.op == Op.BRACKET and len(term.args) == 4 and all(arg in self.names for arg in term.args):
            u, v, x, y = (self.names[arg] for arg in term.args)
            return f"({u}·{v}) [{x}, {y}] + [{u}, {v}] ({x}·{y})"
        return formula(term, self.names)

    def state(self, term: Term, reason: str) -> Iterator[Entry]:
        """The entry that gives the term's form, unless that is how it is written anyway."""
        if term in self.shown:
            return
        form = self.elimination.form(term)
        left, right = self.say(term), self.show(form, is_point(term))
        if left != right:
            self.shown.append(term)
            yield from self.new_leaves(form)
            yield Entry(f"{left} = {right}", reason, term)

    def new_leaves(self, form: Form) -> Iterator[Entry]:
        """Introduce the radii and roots that occur in this form for the first time."""
        if not self.unexplained:
            return
        for leaf in self.elimination.leaves(form):
            if leaf in self.unexplained:
                square = self.unexplained.pop(leaf)
                yield from self.new_leaves(square)
                if not self._explains_itself(leaf):
                    reason = _LEAF_REASONS.get(leaf.op, "either sign")
                    yield Entry(f"{self.names[leaf]}² = {self.show(square)}", reason)

    def _explains_itself(self, leaf: Term) -> bool:
        """Whether its name shows its square, as √3 does, or the distance between two free points."""
        name = self.names[leaf]
        if name.startswith("|"):
            vector = leaf.args[0].args[0]
            return all(end.op == Op.FREE_POINT for end in vector.args)
        return name.startswith("√")

    def point(self, term: Term) -> Iterator[Entry]:
        """Eliminate a constructed point."""
        reason = term.value.words.say(self.point_names)
        if old := self.elimination.seconds.get(term.args[0]):
            reason += f", other than {self.names[old]}"
        return self.state(term, reason)

    def inside(self, root: Term) -> Iterator[Entry]:
        """Give the vectors in a term that end at constructed points, then its products of those."""
        below = walk(root, stop=lambda term: is_point(term) or term in self.names)
        inside = [term for term in below if term is not root]
        for term in inside:
            eliminated = [self.names[arg] for arg in term.args if arg.op == Op.POINT]
            if term.op == Op.MINUS and eliminated:
                yield from self.state(term, f"eliminate {' and '.join(eliminated)}")
        for term in (*inside, root):
            for product in _products(term, itself=term is not root):
                if any(part.op == Op.POINT for part in walk(product, stop=is_point)):
                    yield from self.state(product, "expand")
        for term in inside:
            if term.op in (Op.SQRT, Op.SIGN):
                yield from self.new_leaves(self.elimination.form(term))


def _products(term: Term, itself: bool) -> list[Term]:
    """For an inner product or bracket, those of the pairs in it if it is long, and the term `itself`."""
    if term.op not in (Op.DOT, Op.BRACKET):
        return []
    products = []
    if len(term.args) > 3:
        pairs = zip(term.args[::2], term.args[1::2], strict=True)
        products = [Term(op, *pair) for pair in pairs for op in (Op.DOT, Op.BRACKET)]
    return [*products, term] if itself else products
