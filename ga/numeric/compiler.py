"""From a symbolic expression to a kernel.

The expression is traced on components, both as written and as simplified, and the program with fewer
operations is kept. Components that vanish at a random point modulo a large prime are left out of the result.
"""

from __future__ import annotations

import contextlib
import random
from collections.abc import Iterable, Sequence, Set
from typing import TYPE_CHECKING

import ga
from ga.numeric.algebra import MAX_DIMENSION, NumericAlgebra
from ga.numeric.interpreters import interpret, random_prime, residue
from ga.numeric.kernel import Kernel, Slot
from ga.numeric.program import Program, Recorder, affordable
from ga.numeric.sharing import share_runs
from ga.numeric.tracing import Tracer, blade_name, blade_order, symbol_masks
from ga.symbolic.algebra import Algebra
from ga.symbolic.errors import AlgebraError, LimitError
from ga.symbolic.multivector import Multivector
from ga.symbolic.ops import Inventory
from rewriting import Term, walk

if TYPE_CHECKING:
    from ga.brackets import Expression


def compile(expression: Multivector | Expression, arguments: Sequence[object]) -> Kernel:
    """Make a numba kernel that evaluates `expression` on arrays, one for each symbol in `arguments`.

    An array's last axis holds its symbol's components, by grade and then in dictionary order; a scalar has
    no such axis. The result holds only the blades that can be non-zero, which `Kernel.blades` names.
    Assumptions on the symbols, such as unit length, are trusted and not checked.
    A bracket expression takes its points, in homogeneous coordinates.
    """
    if isinstance(arguments, str) or not isinstance(arguments, Iterable) or isinstance(arguments, Set):
        raise TypeError("arguments must be a list of symbols, in the order the kernel takes them")
    if not isinstance(expression, Multivector):
        from ga.numeric.cayley import compile_brackets  # it loads FLINT

        return compile_brackets(expression, arguments)
    algebra = expression.algebra
    if algebra.gram is None:
        raise AlgebraError(
            "a kernel needs a signature: declare the symbols in, say, Algebra(3), not Algebra()"
        )
    symbols = _argument_symbols(expression, arguments)
    layouts = {symbol: symbol_masks(symbol, len(algebra.gram)) for symbol in symbols}
    program, masks = _cheapest_program(expression, layouts)

    def slot(name: str, own: tuple[int, ...]) -> Slot:
        return Slot(name, tuple(blade_name(mask, algebra.basis_names) for mask in own), own)

    slots = [slot(symbol.value.name, layouts[symbol]) for symbol in symbols]
    numeric = numeric_algebra(algebra) if _has_numeric(algebra) else None
    return Kernel(affordable(program), slots, slot("result", masks), numeric)


def numeric_algebra(algebra: Algebra) -> NumericAlgebra:
    """The numeric algebra with the same basis."""
    if algebra.gram is None or not _has_numeric(algebra):
        raise AlgebraError(
            f"numeric multivectors need an orthogonal basis of up to {MAX_DIMENSION} vectors with squares "
            f"1, -1 or 0, which {algebra} lacks"
        )
    return NumericAlgebra(squares=[int(row[i]) for i, row in enumerate(algebra.gram)])


def _has_numeric(algebra: Algebra) -> bool:
    gram = algebra.gram or ()
    return (
        algebra.orthogonal
        and len(gram) <= MAX_DIMENSION
        and all(x in (-1, 0, 1) for row in gram for x in row)
    )


def _argument_symbols(expression: Multivector, arguments: Sequence[object]) -> list[Term]:
    symbols: list[Term] = []
    for argument in arguments:
        term = expression.algebra(argument).term
        if term.op != "symbol":
            raise AlgebraError(f"an argument must be a symbol, and {argument} is not")
        if term in symbols:
            raise AlgebraError(f"the argument {argument} is listed twice")
        symbols.append(term)
    Inventory([expression.term, *symbols])  # refuses two symbols of one name
    if absent := _used_symbols(expression.term) - set(symbols):
        names = ", ".join(sorted(symbol.value.name for symbol in absent))
        raise AlgebraError(f"the expression uses {names}, which the arguments do not list")
    return symbols


def _used_symbols(root: Term) -> set[Term]:
    """Unlike an inventory, this leaves out symbols that only assumptions mention."""
    terms = list(walk(root))
    inside_functions = Inventory(term for term in terms if term.op == "sympy").symbols
    return {term for term in terms if term.op == "symbol"} | set(inside_functions)


def _cheapest_program(
    expression: Multivector, layouts: dict[Term, tuple[int, ...]]
) -> tuple[Program, tuple[int, ...]]:
    """Simplifying can lengthen a formula, so the expression as written competes with its simplified form."""
    forms = [expression]
    with contextlib.suppress(LimitError):
        forms.append(ga.simplify(expression))
    traced = []
    refusal = None
    terms = [form.term for form in forms if _used_symbols(form.term) <= layouts.keys()]
    for term in dict.fromkeys([*map(share_runs, terms), expression.term]):
        try:
            traced.append(_trace(term, expression.algebra, layouts))
        except LimitError as error:
            refusal = error
    if refusal and not traced:
        raise refusal
    live = set.intersection(*(_nonzero_blades(*form) for form in traced))
    if any(symbol.value.rank or symbol.value.kind == "blade" for symbol in layouts):
        grades = expression.grades
        live = {mask for mask in live if grades is None or mask.bit_count() in grades}
    masks = tuple(sorted(live, key=blade_order))
    if not masks:
        return Program(traced[0][0].widths, (("sum",),), (0,)), (0,)
    programs = [
        program.keeping(program.outputs[own.index(mask)] for mask in masks) for program, own in traced
    ]
    return min(programs, key=lambda program: program.operations), masks


def _trace(root: Term, algebra: Algebra, layouts: dict[Term, tuple[int, ...]]) -> tuple[Program, list[int]]:
    tracer = Tracer(Recorder(), algebra.gram or ())
    for symbol, masks in layouts.items():
        tracer.bind(symbol, dict(zip(masks, tracer.recorder.argument(len(masks)), strict=True)))
    value = tracer(root)
    return tracer.recorder.program(value.values()), list(value)


def _nonzero_blades(program: Program, masks: list[int]) -> set[int]:
    """Evaluate once modulo a 127-bit prime that depends on the program; functions act as unknowns."""
    generator = random.Random(program.digest)
    prime = random_prime(generator)

    def function(name: str, value: int) -> int:
        if name == "reciprocal":
            return pow(value, prime - 2, prime)
        return random.Random(f"{name}{value}").randrange(prime)

    inputs = [[generator.randrange(prime) for _ in range(width)] for width in program.widths]
    values = interpret(program, inputs, lambda c: residue(c, prime), function, lambda value: value % prime)
    return {mask for mask, value in zip(masks, values, strict=True) if value}
