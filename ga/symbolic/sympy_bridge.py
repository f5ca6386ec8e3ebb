"""SymPy scalars as coefficients. Imported only when an expression has one."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

import sympy
from sympy.printing.str import StrPrinter

from ga.symbolic import ops
from ga.symbolic.errors import AlgebraError, LimitError
from ga.symbolic.multivector import MAX_EXPONENT, Multivector, extent
from rewriting import Term, walk

MAX_DEPTH = 40  # SymPy recurses, several frames for each level
MAX_SIMPLIFIED = 400  # symbols in a coefficient that is handed to sympy.simplify


def _symbol(symbol: sympy.Symbol) -> Term:
    if not symbol.name.isidentifier() or symbol.name == "I":
        raise AlgebraError(
            f"the SymPy symbol {symbol.name!r} needs a name of letters and digits, other than I"
        )
    plain = symbol in (sympy.Symbol(symbol.name), sympy.Symbol(symbol.name, real=True))
    return ops.scalar(symbol.name, None if plain else symbol)


def symbols_in(term: Term) -> list[Term]:
    return [_symbol(symbol) for symbol in sorted(term.value.free_symbols, key=str)]


def from_sympy(value: object, depth: int = 0) -> Term | None:
    """Rational functions become sums and products; anything else is kept whole, as a leaf."""
    if not isinstance(value, sympy.Expr) or value.is_Matrix:
        return None
    if depth > MAX_DEPTH:
        raise LimitError(f"a SymPy coefficient may be nested at most {MAX_DEPTH} deep")
    if value.is_Rational:
        return ops.number(Fraction(int(value.p), int(value.q)))
    if value.is_Float:
        return ops.number(Fraction(str(value)))
    if value is sympy.nan or value.is_real is False or not value.is_commutative:
        raise AlgebraError(f"a coefficient must be a finite real number, not {value}")
    if value.is_Symbol:
        return _symbol(value)
    parts = [from_sympy(arg, depth + 1) for arg in value.args]
    terms = [part for part in parts if part is not None]
    if value.is_Add or value.is_Mul:
        return ops.make("add" if value.is_Add else "mul", terms)
    if value.is_Pow and value.exp.is_Integer:
        if abs(value.exp) > MAX_EXPONENT:
            raise LimitError(f"a power may have an exponent up to {MAX_EXPONENT}")
        base = terms[0] if value.exp > 0 else ops.inverse(terms[0])
        return ops.mul(*[base] * abs(int(value.exp)))
    exact = {x: sympy.Rational(str(x)) for x in value.atoms(sympy.Float)}
    real = {x: to_sympy(_symbol(x)) for x in value.free_symbols}
    tidy = value.xreplace(exact | real)
    return Term("sympy", value=value) if tidy == value else from_sympy(tidy, depth + 1)


def to_sympy(root: Term) -> sympy.Expr:
    """A term in numbers and scalar symbols, in SymPy."""
    return _convert(root, {})


def _convert(root: Term, stand_ins: dict[Term, sympy.Expr]) -> sympy.Expr:
    built: dict[Term, sympy.Expr] = {}
    for term in walk(root, stop=lambda part: part.op not in ("add", "mul", "inverse")):
        if term.op == "add":
            built[term] = sympy.Add(*(built[arg] for arg in term.args))
        elif term.op == "mul":
            built[term] = sympy.Mul(*(built[arg] for arg in term.args))
        elif term.op == "inverse":
            built[term] = 1 / built[term.args[0]]
        elif term.op == "number":
            built[term] = sympy.Rational(term.value.numerator, term.value.denominator)
        elif term.op == "sympy":
            built[term] = term.value
        elif term.op == "symbol" and term.value.kind == "scalar":
            own = term.value.sympy
            built[term] = sympy.Symbol(term.value.name, real=True) if own is None else own
        else:
            built[term] = stand_ins.setdefault(term, sympy.Symbol(f"_inner{len(stand_ins)}", real=True))
    return built[root]


def simplified(term: Term) -> Term:
    """SymPy's simplification of a polynomial in scalars and inner products."""
    if extent(term)[1] > MAX_SIMPLIFIED:
        return term
    stand_ins: dict[Term, sympy.Expr] = {}
    try:
        result = from_sympy(sympy.simplify(_convert(term, stand_ins)))
    except AlgebraError:
        return term
    back = {_symbol(symbol): original for original, symbol in stand_ins.items()}
    hidden = any(part.op == "sympy" and set(symbols_in(part)) & back.keys() for part in walk(result or term))
    return term if result is None or hidden else ops.rebuild(result, back)


def call(name: str, arguments: list[Multivector]) -> Multivector:
    """Apply a SymPy function to expressions in scalar symbols."""
    if len(arguments) != (2 if name == "Pow" else 1):
        raise AlgebraError(f"wrong number of arguments to {name}")
    converted = [scalar_to_sympy(argument.term, name) for argument in arguments]
    if name in ("Pow", "exp") and any(abs(x) > MAX_EXPONENT for x in converted[-1].atoms(sympy.Rational)):
        raise LimitError(f"a power may have an exponent up to {MAX_EXPONENT}")
    return arguments[0].algebra(getattr(sympy, name)(*converted))


def scalar_to_sympy(term: Term, user: str) -> sympy.Expr:
    if extent(term)[0] > MAX_DEPTH:
        raise LimitError(f"a SymPy coefficient may be nested at most {MAX_DEPTH} deep")
    stand_ins: dict[Term, sympy.Expr] = {}
    value = _convert(term, stand_ins)
    if stand_ins:
        raise AlgebraError(
            f"{user} takes numbers and scalar symbols only; a vector's length can be named with square="
        )
    return value


def substituted(term: Term, replacements: Mapping[Term, Term]) -> Term:
    """A SymPy leaf with its scalar symbols replaced."""
    pairs = {
        to_sympy(symbol): scalar_to_sympy(replacements[symbol], str(term.value))
        for symbol in symbols_in(term)
        if symbol in replacements
    }
    return from_sympy(term.value.subs(pairs, simultaneous=True)) or term


class _Parsable(StrPrinter):  # type: ignore[misc]
    def _print_Pow(self, power: sympy.Expr, rational: bool = False) -> str:
        if power.exp.is_Integer or power.exp == sympy.S.Half:
            return str(super()._print_Pow(power, rational))
        return f"Pow({self._print(power.base)}, {self._print(power.exp)})"

    def _print_Exp1(self, constant: sympy.Expr) -> str:
        return "exp(1)"


def show_opaque(value: sympy.Expr, latex: bool) -> str:
    return str(sympy.latex(value) if latex else _Parsable().doprint(value))
