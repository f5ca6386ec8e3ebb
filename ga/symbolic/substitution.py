"""Substitution that respects grades, assumptions and inverses."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ga import symbolic
from ga.symbolic import ops
from ga.symbolic.decide import decide
from ga.symbolic.errors import AlgebraError
from ga.symbolic.functions import has_only
from ga.symbolic.multivector import Multivector, Operand
from ga.symbolic.samples import require_inverse
from rewriting import Term, walk


def substitute(x: Multivector, replacements: Mapping[Any, Operand]) -> Multivector:
    # What holds in every algebra may be carried into a particular one.
    algebras = (value.algebra for value in replacements.values() if isinstance(value, Multivector))
    algebra = x.algebra if x.algebra.dimension else next((a for a in algebras if a.dimension), x.algebra)
    named = {symbol.term.value.name: symbol.term for symbol in x.symbols}
    mapping: dict[Term, Term] = {}
    for old, new in replacements.items():
        if isinstance(old, str) and old not in named:
            raise AlgebraError(f"the expression has no symbol named {old}")
        mapping[named[old] if isinstance(old, str) else x.algebra(old).term] = algebra(new).term
    for old, new in mapping.items():
        if old.op == "symbol":
            _check(old, Multivector(algebra, new), mapping)
    result = Multivector(algebra, _replace(x.term, mapping))
    for term in walk(result.term):
        if term.op == "inverse":
            require_inverse(algebra, term)
    return result


def _replace(root: Term, mapping: dict[Term, Term]) -> Term:
    opaque = [term for term in walk(root) if term.op == "sympy" and term not in mapping]
    return ops.rebuild(root, mapping | {term: symbolic.substituted(term, mapping) for term in opaque})


def _check(old: Term, new: Multivector, mapping: dict[Term, Term]) -> None:
    symbol = old.value
    if symbol.grades is not None and not has_only(new, *symbol.grades):
        raise AlgebraError(f"cannot put {new} for the {symbol.kind} {symbol.name}: the grades differ")
    for other, value in symbol.products(old):
        product = Term("inner", old, other)
        if decide(new.algebra, _replace(ops.add(product, ops.negate(value)), mapping)).verdict == "nonzero":
            assumed = f"{Multivector(new.algebra, product)} = {Multivector(new.algebra, value)}"
            raise AlgebraError(f"cannot put {new} for {symbol.name}: it breaks the assumption {assumed}")
