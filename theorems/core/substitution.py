"""Putting constructed points in the place of free ones, throughout a statement."""

from __future__ import annotations

import copy
from dataclasses import replace
from types import FunctionType, MethodType
from typing import Any, TypeVar

from euclid_ring import Complex, Locus, Phrase, Point, Predicate, Scalar, Vector
from euclid_ring.angles import Advised, Angle
from euclid_ring.operators import Op
from euclid_ring.predicate import Atom
from rewriting import Term, walk

T = TypeVar("T")


class Substitution:
    """A point must be given its replacement before anything that uses it is substituted into."""

    def __init__(self, replacements: dict[Term, Term] | None = None) -> None:
        self.terms = dict(replacements or {})

    def __call__(self, thing: T) -> T:
        changed: T = self._change(thing)
        return changed

    def _term(self, root: Term) -> Term:
        for term in walk(root, stop=self.terms.__contains__):
            if term in self.terms:
                continue
            args = tuple(self.terms[arg] for arg in term.args)
            value = term.value
            if term.op == Op.POINT and args != term.args:
                parts = ("args", "words", "relations", "conditions", "limits")
                value = replace(value, **{part: self(getattr(value, part)) for part in parts})
            new = term if args == term.args else Term(term.op, *args, value=value)
            self.terms[term] = new
            self.terms.setdefault(new, new)
        return self.terms[root]

    def _change(self, thing: object) -> Any:
        """The result is of the same kind as the thing."""
        match thing:
            case Term():
                return self._term(thing)
            case Point() | Vector():
                return type(thing)(self._term(thing.term), thing.dimension)
            case Scalar():
                return Scalar(self._term(thing.term))
            case Angle():
                return Angle(*self((thing.ray, thing.size, thing.label)), thing.directed)
            case Complex():
                return Complex(self(thing.real), self(thing.imag), self(thing.factors))
            case Atom():
                return Atom(self._term(thing.term), thing.relation)
            case Phrase():
                return Phrase(thing.template, *self(thing.args))
            case Predicate():
                parts = self((thing.args, thing.atoms, thing.words, thing.provisos))
                claim = Predicate(thing.kind, *parts, denial=self(thing.denial), truth=thing.truth)
                return Advised(claim, thing.advice) if isinstance(thing, Advised) else claim
            case Locus():
                changed = copy.copy(thing)
                vars(changed).update({name: self(part) for name, part in vars(thing).items()})
                return changed
            case FunctionType() | MethodType():
                return lambda *args: self(thing(*args))
            case tuple() | list() if type(thing) in (tuple, list):
                return type(thing)(map(self, thing))
        return thing
