"""Algebras, and the symbols declared in them."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import prod
from typing import TYPE_CHECKING

from ga import symbolic
from ga.symbolic import ops
from ga.symbolic.errors import AlgebraError, LimitError
from ga.symbolic.multivector import Multivector, Operand, coefficient_term
from ga.symbolic.ops import Rational, Symbol
from rewriting import Term

if TYPE_CHECKING:
    from ga.numeric import NumericAlgebra

MAX_DIMENSION = 64
Gram = tuple[tuple[Rational, ...], ...]


class Algebra:
    """A real Clifford algebra.

    `Algebra(p, q, r)` has p basis vectors that square to 1, q to -1 and r to 0; as in `clifford`, the r
    come first. `Algebra(gram=matrix)` has a basis with those inner products. `Algebra()` stands for every
    dimension and signature at once. Algebras with the same basis are equal, and their elements mix.
    """

    def __init__(
        self,
        p: int | None = None,
        q: int = 0,
        r: int = 0,
        *,
        gram: Iterable[Iterable[Operand]] | None = None,
        names: str | Sequence[str] | None = None,
    ) -> None:
        self.gram: Gram | None = None
        if gram is not None:
            if p is not None or q or r:
                raise AlgebraError("give a signature or a Gram matrix, not both")
            self.gram = _read_gram(gram)
        elif p is not None or q or r:
            self.gram = _diagonal(0 if p is None else p, q, r)
        self.dimension = None if self.gram is None else len(self.gram)
        count = self.dimension or 0
        self.basis_names = self._usual_names() if names is None else _names(names)
        if len(self.basis_names) != count:
            raise AlgebraError(f"{len(self.basis_names)} names were given for {count} basis vectors")
        self._declared: dict[str, Term] = {}  # the latest symbol of each name, for `parse`

    def _usual_names(self) -> tuple[str, ...]:
        """e1, e2, ..., or from e0 when the first vector, and only it, is orthogonal to everything."""
        radical = [i for i, row in enumerate(self.gram or ()) if not any(row)]
        first = 0 if radical == [0] else 1
        return tuple(f"e{first + i}" for i in range(self.dimension or 0))

    @cached_property
    def orthogonal(self) -> bool:
        """This is true if the Gram matrix is diagonal."""
        return not any(x for i, row in enumerate(self.gram or ()) for j, x in enumerate(row) if i != j)

    @cached_property
    def _characteristic(self) -> list[Rational]:
        """The coefficients of the Gram matrix's characteristic polynomial, lowest first."""
        from flint import fmpq, fmpq_mat

        matrix = fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in self.gram or ()])
        return [Fraction(int(c.p), int(c.q)) for c in matrix.charpoly().coeffs()]

    @cached_property
    def signature(self) -> tuple[int, int, int] | None:
        """This counts the positive, negative and null directions as (p, q, r). `Algebra()` has None."""
        if self.gram is None:
            return None
        if self.orthogonal:
            squares = [row[i] for i, row in enumerate(self.gram)]
            p = sum(x > 0 for x in squares)
            r = squares.count(0)
        else:
            # All the eigenvalues are real, so Descartes' rule of signs is exact.
            r = next(i for i, c in enumerate(self._characteristic) if c)
            p = sum(x * y < 0 for x, y in pairwise(c for c in self._characteristic if c))
        return p, len(self.gram) - p - r, r

    @property
    def degenerate(self) -> bool:
        """This is true if some vector other than zero is orthogonal to every vector."""
        return self.signature is not None and self.signature[2] > 0

    @cached_property
    def pseudoscalar_square(self) -> Rational:
        """This is the number `I * I`."""
        n = self._needs_dimension("the pseudoscalar")
        if self.orthogonal:
            determinant = prod(row[i] for i, row in enumerate(self.gram or ()))
        else:
            determinant = self._characteristic[0] * (-1) ** n
        return -determinant if n & 2 else determinant

    @property
    def basis(self) -> tuple[Multivector, ...]:
        """These are the basis vectors, in order. `Algebra()` has none, and raises `AlgebraError`."""
        self._needs_dimension("a basis")
        return tuple(Multivector(self, Term("basis", value=pair)) for pair in enumerate(self.basis_names))

    @property
    def I(self) -> Multivector:  # noqa: E743
        """The pseudoscalar is the outer product of the basis."""
        return Multivector(self, Term("pseudoscalar", value=self._needs_dimension("the pseudoscalar")))

    @property
    def numeric(self) -> NumericAlgebra:
        """This is the algebra of floating-point multivectors with the same basis."""
        from ga.numeric.compiler import numeric_algebra  # it loads NumPy

        return numeric_algebra(self)

    def scalars(self, names: str | Sequence[str]) -> tuple[Multivector, ...]:
        """Declare symbols for real numbers, as in `s, t = algebra.scalars("s t")`."""
        return tuple(self._declare(ops.scalar(name)) for name in _names(names))

    def vectors(
        self,
        names: str | Sequence[str],
        *,
        unit: bool = False,
        null: bool = False,
        orthogonal: bool = False,
        square: Operand = None,
        inner: Mapping[Multivector, Operand] | None = None,
    ) -> tuple[Multivector, ...]:
        """Declare vector symbols, with assumptions that hold for each of them.

        `unit`, `null` and `square` fix the square; `orthogonal` makes the new vectors orthogonal to each
        other; `inner` fixes the inner products with earlier vector symbols or basis vectors.
        """
        if unit + null + (square is not None) > 1:
            raise AlgebraError("give only one of unit, null and square")
        if not (unit or null or orthogonal or inner) and square is None:
            return tuple(self._declare(ops.vector(name)) for name in _names(names))
        if unit or null:
            square = 1 if unit else 0
        own = None if square is None else self._scalar(square)
        products = tuple((self._vector(key), self._scalar(value)) for key, value in (inner or {}).items())
        made = []
        for name in _names(names):
            symbol = Symbol(name, "vector", frozenset([1]), own, products)
            if symbol.mentions:
                earlier = ops.Inventory(symbol.mentions).symbols
                symbol = symbol._replace(rank=1 + max((term.value.rank for term in earlier), default=0))
            made.append(Term("symbol", value=symbol))
            if orthogonal:
                products += ((made[-1], ops.ZERO),)
        symbolic.require_satisfiable(self, made)
        return tuple(map(self._declare, made))

    def blades(self, names: str | Sequence[str], grade: int) -> tuple[Multivector, ...]:
        """Declare symbols for outer products of `grade` vectors."""
        grades = self._grades([grade])
        if grade < 2:
            return self.vectors(names) if grade else self.scalars(names)
        return tuple(self._declare(Term("symbol", value=Symbol(n, "blade", grades))) for n in _names(names))

    def multivectors(
        self, names: str | Sequence[str], grades: int | Iterable[int] | None = None
    ) -> tuple[Multivector, ...]:
        """Declare symbols for any multivector, or for any with only the given grades."""
        kept = None
        if grades is not None:
            kept = self._grades(grades if isinstance(grades, Iterable) else [grades])
        if kept is not None and len(kept) == 1 and min(kept) < 2:
            return self.blades(names, min(kept))
        return tuple(
            self._declare(Term("symbol", value=Symbol(n, "multivector", kept))) for n in _names(names)
        )

    def scalar(self, name: str) -> Multivector:
        """Declare one symbol for a real number."""
        return self.scalars([name])[0]

    def vector(
        self,
        name: str,
        *,
        unit: bool = False,
        null: bool = False,
        square: Operand = None,
        inner: Mapping[Multivector, Operand] | None = None,
    ) -> Multivector:
        """Declare one vector symbol. The assumptions are those of `vectors`."""
        return self.vectors([name], unit=unit, null=null, square=square, inner=inner)[0]

    def blade(self, name: str, grade: int) -> Multivector:
        """Declare one symbol for an outer product of `grade` vectors."""
        return self.blades([name], grade)[0]

    def multivector(self, name: str, grades: int | Iterable[int] | None = None) -> Multivector:
        """Declare one symbol for any multivector, or for any with only the given grades."""
        return self.multivectors([name], grades)[0]

    def parse(self, text: str) -> Multivector:
        """Read an expression. Names not declared here are vectors, or with a capital, multivectors."""
        from ga.symbolic.parsing import parse  # it loads lark

        return parse(self, text)

    def __call__(self, value: Operand) -> Multivector:
        """Return a number or a SymPy scalar as an element of this algebra."""
        element = self._accept(value)
        if element is None:
            raise TypeError(
                f"expected a multivector, a real number or a SymPy scalar, not {type(value).__name__}"
            )
        return element

    def _accept(self, value: Operand) -> Multivector | None:
        if isinstance(value, Multivector):
            if value.algebra != self:
                raise AlgebraError(f"cannot mix elements of different algebras, {self} and {value.algebra}")
            return value
        term = coefficient_term(value)
        if term is not None and term.op != "number":
            inventory = ops.Inventory([term])
            self._declared.update((symbol.value.name, symbol) for symbol in inventory.symbols)
            for quotient in inventory.inverses:
                symbolic.require_inverse(self, quotient)
        return None if term is None else Multivector(self, term)

    def _declare(self, term: Term) -> Multivector:
        if term.value.name == "I" and self.gram is not None:
            raise AlgebraError("the name I is kept for the pseudoscalar")
        self._declared[term.value.name] = term
        return Multivector(self, term)

    def _needs_dimension(self, what: str) -> int:
        if self.dimension is None:
            raise AlgebraError(f"{what} needs a dimension, and Algebra() has none: it has no pseudoscalar")
        return self.dimension

    def _scalar(self, value: Operand) -> Term:
        element = self(value)
        if element.term.op != "number" and element.grades not in (frozenset([0]), frozenset()):
            raise AlgebraError(f"an inner product is a scalar, and {element} is not")
        return element.term

    def _vector(self, value: Multivector) -> Term:
        term = self(value).term
        if term.op != "basis" and (term.op != "symbol" or term.value.kind != "vector"):
            raise AlgebraError(
                f"inner products can be fixed with vector symbols and basis vectors, not {value}"
            )
        return term

    def _grades(self, grades: Iterable[int]) -> frozenset[int]:
        kept = frozenset(grades)
        highest = self.dimension or MAX_DIMENSION
        if not kept or not all(isinstance(k, numbers.Integral) and 0 <= int(k) <= highest for k in kept):
            raise AlgebraError(f"grades in {self} are whole numbers from 0 to {highest}, not {list(kept)}")
        return frozenset(map(int, kept))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebra) and (self.gram, self.basis_names) == (other.gram, other.basis_names)

    def __hash__(self) -> int:
        return hash(self.gram)

    def __repr__(self) -> str:
        if self.gram is None or self.signature is None:
            return "Algebra()"
        p, q, r = self.signature
        if self.gram != _diagonal(p, q, r):
            text = f"gram={[list(row) for row in self.gram]}"
        elif r:
            text = f"{p}, {q}, {r}"
        else:
            text = f"{p}, {q}" if q else f"{p}"
        if self.basis_names != self._usual_names():
            text += f", names={' '.join(self.basis_names)!r}"
        return f"Algebra({text})"


def _check_dimension(n: int) -> None:
    if n < 1:
        raise AlgebraError("an algebra needs at least one dimension")
    if n > MAX_DIMENSION:
        raise LimitError(f"an algebra may have at most {MAX_DIMENSION} dimensions, not {n}")


def _diagonal(p: int, q: int, r: int) -> Gram:
    if not all(isinstance(k, numbers.Integral) and k >= 0 for k in (p, q, r)):
        raise AlgebraError(f"a signature is whole numbers from 0 up, not {(p, q, r)}; a matrix goes in gram=")
    _check_dimension(p + q + r)
    squares = [0] * r + [1] * p + [-1] * q
    return tuple((0,) * i + (x,) + (0,) * (len(squares) - i - 1) for i, x in enumerate(squares))


def _read_gram(matrix: Iterable[Iterable[Operand]]) -> Gram:
    def entry(value: Operand) -> Rational:
        term = coefficient_term(value)
        if term is None or term.op != "number":
            raise AlgebraError(
                f"a Gram matrix holds rational numbers, not {value!r}; "
                "for symbolic inner products declare vectors with square= and inner="
            )
        rational: Rational = term.value
        return rational

    try:
        rows = [list(row) for row in (matrix.tolist() if hasattr(matrix, "tolist") else matrix)]
    except TypeError:
        raise AlgebraError("a Gram matrix is a list of rows") from None
    _check_dimension(len(rows))
    if any(len(row) != len(rows) for row in rows):
        raise AlgebraError("a Gram matrix must be square")
    gram = tuple(tuple(map(entry, row)) for row in rows)
    if gram != tuple(zip(*gram, strict=True)):
        raise AlgebraError("a Gram matrix must be symmetric")
    return gram


def _names(names: str | Sequence[str]) -> tuple[str, ...]:
    if not isinstance(names, Iterable):
        raise AlgebraError(f"names must be a string or a sequence of strings, not {type(names).__name__}")
    found = tuple(names.replace(",", " ").split() if isinstance(names, str) else names)
    for name in found:
        if not isinstance(name, str) or not name.isidentifier():
            raise AlgebraError(f"{name!r} is not a name: use letters, digits and underscores")
    if len(set(found)) < len(found):
        raise AlgebraError(f"the name {next(n for n in found if found.count(n) > 1)} is given twice")
    return found
