"""Expressions as sums of words, in which general multivectors are letters that do not commute.

No number of dimensions would do to try an identity in general multivectors. Here instead each operator is
applied by laws that hold in every Clifford algebra, and what no law works out becomes a new letter. So
every sum has the value of the expression that it came from, and the empty sum is zero. The converse fails:
this is no decision procedure. The laws are in Chisolm, "Geometric Algebra".
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import reduce
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias

from flint import fmpq

from rewriting.budgets import Meter
from theorems.checker.identity.expressions import (
    ORIENTED,
    BasisVector,
    Blade,
    General,
    GradePart,
    Node,
    Number,
    Operation,
    Table,
    Vector,
    kept_grade,
    negates,
    number,
)
from theorems.checker.records import Index
from theorems.checker.rejection import need

Letter: TypeAlias = int  # a place in `Words.meanings`
Word: TypeAlias = tuple[Letter, ...]  # a geometric product
Monomial: TypeAlias = tuple[Word, Word]  # the scalar letters in order, and the others
Sum: TypeAlias = dict[Monomial, fmpq]  # no coefficient is zero
Grades: TypeAlias = frozenset[int] | None  # all that a value may have; None for any

_SCALAR, _VECTOR = frozenset([0]), frozenset([1])
_MIRRORED = {"outer": "outer", "inner": "inner", "left": "right", "right": "left"}
_HALF = fmpq(1, 2)
_TERM = 150  # what a term of a sum costs, in the meter's products of FLINT's terms


class Meaning(NamedTuple):
    """What a letter stands for: an operator on words, or else one of these.

    A "node" has its index as the `detail`. A "sum" has its terms. A "grade" has the grade that it keeps of
    a word. An "image" is a letter under the involutions in `involutions`.
    """

    op: str
    args: tuple[Word, ...] = ()
    detail: int = 0
    terms: tuple[tuple[Monomial, fmpq], ...] = ()
    involutions: frozenset[str] = frozenset()


def _word(word: Word) -> Sum:
    return {((), word): fmpq(1)}


class Words:
    """The sums of nodes. Unless it may `expand`, it applies only the laws that make nothing longer."""

    def __init__(self, table: Table, meter: Meter, expand: bool) -> None:
        self.table = table
        self.meter = meter
        self.expand = expand
        self.meanings: list[Meaning] = []
        self.grades: list[Grades] = []
        self.sums: dict[Index, Sum] = {}
        self._letters: dict[Hashable, Letter] = {}
        self._inverses: dict[Letter, Letter] = {}
        self._prescribed: dict[Word, Sum] = {}

    def evaluate(self, indices: Sequence[Index]) -> None:
        """Find the sums of these nodes, which are in order and include all that they speak of."""
        for index in indices:
            match node := self.table.nodes[index]:
                case Number(value):
                    self.sums[index] = self.combine((number(value), _word(())))
                case Operation(op, args):
                    self.sums[index] = self.apply(op, [self.sums[arg] for arg in args])
                case GradePart(arg, grade):
                    self.sums[index] = self.grade_part(self.sums[arg], grade)
                case _:
                    self.sums[index] = self._letter(Meaning("node", detail=index), _declared_grades(node))
            if isinstance(node, Vector):
                for other, value_index in node.products(index):
                    pair = sorted(self._letters[Meaning("node", detail=end)] for end in (index, other))
                    self._prescribed[tuple(pair)] = self.grade_part(self.sums[value_index], 0)

    def apply(self, op: str, args: Sequence[Sum]) -> Sum:
        if op == "add":
            return self.combine(*((1, arg) for arg in args))
        if op == "inverse":
            return self.inverse(args[0])
        if op in ("reverse", "involute"):
            return self.involution(op, args[0])
        if not self.expand and sum(arg.keys() != {((), ())} for arg in args) > 1:
            args = [self._as_one_term(arg) for arg in args]
        if op == "mul":
            return reduce(self.times, args)
        if op == "scalar_product":
            return self.grade_part(self.times(*args), 0)
        if op == "commutator":
            x, y = args
            return self.combine((_HALF, self.times(x, y)), (-_HALF, self.times(y, x)))
        if op == "outer":
            return self._linear(self.outer, *args)
        if op in ORIENTED:
            return self._linear(lambda *words: self._letter(Meaning(op, words), None), *args)
        return self._linear(lambda x, y: self.contraction(op, x, y), *args)

    # Sums and letters

    def combine(self, *multiples: tuple[fmpq | int, Sum]) -> Sum:
        total: Sum = {}
        for factor, summand in multiples:
            for monomial, weight in summand.items():
                self._accumulate(total, monomial, weight * factor)
        return total

    def _accumulate(self, total: Sum, monomial: Monomial, weight: fmpq) -> None:
        scalars, word = monomial
        self.meter.spend(_TERM + 5 * (len(scalars) + len(word)) + weight.height_bits())
        if weight := weight + total.pop(monomial, 0):
            total[monomial] = weight

    def _linear(self, on_words: Callable[..., Sum], *args: Sum) -> Sum:
        """An operator that is linear in each argument, from its values on words. Scalars commute with all."""
        total: Sum = {}
        for terms in product(*(arg.items() for arg in args)):
            weight = fmpq(1)
            scalars: list[Letter] = []
            for (own_scalars, _), own_weight in terms:
                self.meter.spend(_TERM + weight.height_bits())
                weight *= own_weight
                scalars += own_scalars
            for (more, word), factor in on_words(*(word for (_, word), _ in terms)).items():
                self._accumulate(total, (self._cancelled([*scalars, *more]), word), weight * factor)
        return total

    def _cancelled(self, scalars: Iterable[Letter]) -> Word:
        """The scalars in order, without any pair of a letter and its inverse."""
        kept: list[Letter] = []
        for letter in scalars:
            if letter in self._inverses and self._inverses[letter] in kept:
                kept.remove(self._inverses[letter])
            else:
                kept.append(letter)
            self.meter.spend(len(kept))
        return tuple(sorted(kept))

    def _place(self, meaning: Meaning, grades: Grades) -> Letter:
        if meaning not in self._letters:
            self._letters[meaning] = len(self.meanings)
            self.meanings.append(meaning)
            self.grades.append(grades)
        return self._letters[meaning]

    def _letter(self, meaning: Meaning, grades: Grades) -> Sum:
        """The letter with this meaning, as a sum. What has no grade is zero."""
        return {} if grades == frozenset() else self._alone(self._place(meaning, grades))

    def _alone(self, letter: Letter) -> Sum:
        return {((letter,), ()): fmpq(1)} if self.grades[letter] == _SCALAR else _word((letter,))

    def _as_one_term(self, x: Sum) -> Sum:
        """A sum of several terms as a multiple of one letter."""
        if len(x) < 2:
            return x
        lead = x[min(x)]
        terms = tuple(sorted(self.combine((1 / lead, x)).items()))
        each = [self.grades_of(word) for _, word in x]
        grades = None if None in each else frozenset(k for own in each for k in own or ())
        return self.combine((lead, self._letter(Meaning("sum", terms=terms), grades)))

    def _meaning(self, word: Word) -> Meaning:
        return self.meanings[word[0]] if len(word) == 1 else Meaning("mul")

    # Grades

    def grades_of(self, word: Word) -> Grades:
        """An r-vector times an s-vector has grades from |r - s| to r + s, in steps of 2."""
        found = _SCALAR
        for letter in word:
            own = self.grades[letter]
            if own is None:
                return None
            self.meter.spend(len(found) * len(own) * (10 + max(own)))
            found = frozenset(k for r in found for s in own for k in range(abs(r - s), r + s + 1, 2))
        return found

    def _sole_grade(self, word: Word) -> int | None:
        grades = self.grades_of(word)
        return min(grades) if grades and len(grades) == 1 else None

    def _product_grades(self, op: str, x: Grades, y: Grades) -> Grades:
        """Each pair of grades gives one at most. A contraction is no higher than what it is onto."""
        if x is None or y is None:
            onto = {"left": y, "right": x}.get(op)
            self.meter.spend(max(onto or [0]))
            return frozenset(range(max(onto) + 1)) if onto else None
        self.meter.spend(10 * len(x) * len(y))
        return frozenset(k for r in x for s in y if (k := kept_grade(op, r, s)) >= 0)

    def grade_part(self, x: Sum, grade: int) -> Sum:
        return self._linear(lambda word: self._grade_of_word(word, grade), x)

    def _grade_of_word(self, word: Word, grade: int) -> Sum:
        """An involution only changes the sign of a grade, and a contraction keeps the scalar part of XY."""
        grades = self.grades_of(word)
        if grades is not None and grade not in grades:
            return {}
        if grades == frozenset([grade]):
            return _word(word)
        meaning = self._meaning(word)
        if meaning.op == "image":
            sign = (-1) ** sum(negates(name, grade) for name in meaning.involutions)
            return self.combine((sign, self._grade_of_word(meaning.args[0], grade)))
        if grade > 0:
            return self._letter(Meaning("grade", (word,), grade), frozenset([grade]))
        if meaning.op in ("left", "right"):
            return self.grade_part(self.geometric(*meaning.args), 0)
        return self.scalar_part(word)

    def scalar_part(self, word: Word) -> Sum:
        """The scalar part of XY is that of YX, so the letters of a word may be rotated."""
        all_vectors = all(self.grades[letter] == _VECTOR for letter in word)
        if all_vectors and len(word) == 2:
            return self.dot(*word)
        is_sorted = all_vectors and self.expand  # sorting would undo the rotation
        if len(word) > 1 and not is_sorted and self.neighbours(word[-1], word[0]) is not None:
            return self.grade_part(self.geometric(word[1:], word[:1]), 0)
        self.meter.spend(len(word) ** 2)
        least = min(word[start:] + word[:start] for start in range(len(word)))
        return self._letter(Meaning("grade", (least,), 0), _SCALAR)

    # The geometric product

    def times(self, x: Sum, y: Sum) -> Sum:
        return self._linear(self.geometric, x, y)

    def geometric(self, x: Word, y: Word) -> Sum:
        """The words side by side, with a law applied where they meet."""
        joint = self.neighbours(x[-1], y[0]) if x and y else None
        if joint is None:
            return _word(x + y)
        return self.times(self.times(_word(x[:-1]), joint), _word(y[1:]))

    def neighbours(self, x: Letter, y: Letter) -> Sum | None:
        """A letter cancels its inverse, a blade's square is its inner product, and xy + yx = 2 x·y."""
        if self._inverses.get(x) == y:
            return _word(())
        if x == y and self._is_blade(x):
            return self.contraction("inner", (x,), (x,))
        if self.expand and x > y and self.grades[x] == self.grades[y] == _VECTOR:
            return self.combine((2, self.dot(x, y)), (-1, _word((y, x))))
        return None

    def _is_blade(self, letter: Letter) -> bool:
        meaning = self.meanings[letter]
        is_declared = meaning.op == "node" and isinstance(self.table.nodes[meaning.detail], Blade)
        return is_declared or self.grades[letter] == _VECTOR

    def dot(self, x: Letter, y: Letter) -> Sum:
        """The inner product of two vectors is symmetric, and is what an assumption says."""
        x, y = sorted((x, y))
        if (x, y) in self._prescribed:
            return self._prescribed[x, y]
        return self._letter(Meaning("inner", ((x,), (y,))), _SCALAR)

    def inverse(self, x: Sum) -> Sum:
        """In a finite dimension the factors of an invertible product are invertible."""
        need(x, "an inverse exists in no case")
        (((scalars, word), weight),) = self._as_one_term(x).items()
        inverses = [self._inverse_of_letter(letter) for letter in (*scalars, *reversed(word))]
        return self.combine((1 / weight, reduce(self.times, inverses, _word(()))))

    def _inverse_of_letter(self, letter: Letter) -> Sum:
        """The inverse of an inverse is the original, and that of a blade is the blade over its square."""
        if self.meanings[letter].op == "inverse":
            original = self._inverses[letter]
            terms = self.meanings[original].terms
            return dict(terms) if terms else self._alone(original)
        if self._is_blade(letter):
            square = self.contraction("inner", (letter,), (letter,))
            if len(square) < 2:  # a longer one would not cancel its inverse
                return self.times(self.inverse(square), _word((letter,)))
        grades = _SCALAR if self.grades[letter] == _SCALAR else None
        inverse = self._place(Meaning("inverse", ((letter,),)), grades)
        self._inverses |= {letter: inverse, inverse: letter}
        return self._alone(inverse)

    # The involutions

    def involution(self, name: str, x: Sum) -> Sum:
        """The grade involution keeps the order of a product, and the reverse turns it round."""

        def of_word(word: Word) -> Sum:
            letters = word[::-1] if name == "reverse" else word
            return reduce(self.times, (self._image(name, letter) for letter in letters), _word(()))

        return self._linear(of_word, x)

    def _image(self, name: str, letter: Letter) -> Sum:
        """The involutions pass through sums, inverses and products. They commute, and undo themselves."""
        meaning, grades = self.meanings[letter], self.grades[letter]
        if grades is not None and len(signs := {negates(name, grade) for grade in grades}) == 1:
            return self.combine((-1 if signs.pop() else 1, _word((letter,))))
        if meaning.op == "sum":
            return self._as_one_term(self.involution(name, dict(meaning.terms)))
        if meaning.op == "inverse":
            return self.inverse(self.involution(name, _word(meaning.args[0])))
        if meaning.op in _MIRRORED:
            images = [self.involution(name, _word(arg)) for arg in meaning.args]
            if name == "reverse":
                return self.apply(_MIRRORED[meaning.op], images[::-1])
            return self.apply(meaning.op, images)
        original = meaning.args[0] if meaning.op == "image" else (letter,)
        involutions = meaning.involutions ^ {name}
        if not involutions:
            return _word(original)
        return self._letter(Meaning("image", (original,), involutions=involutions), grades)

    # The outer product and the contractions

    def outer(self, *words: Word) -> Sum:
        """It is associative with the unit 1. An r-vector and an s-vector commute up to the sign of rs."""
        factors: list[Word] = []
        for word in words:
            meaning = self._meaning(word)
            if meaning.op == "outer":
                factors += meaning.args
            elif word:
                factors.append(word)
        self.meter.spend(_TERM * len(factors))
        if len(factors) < 2:
            return _word(factors[0] if factors else ())
        for place, (x, y) in enumerate(pairwise(factors)):
            r, s = self._sole_grade(x), self._sole_grade(y)
            if r is None or s is None:
                continue
            if x == y and r % 2:
                return {}
            if (s, y) < (r, x):
                swapped = self.outer(*factors[:place], y, x, *factors[place + 2 :])
                return self.combine(((-1) ** (r * s), swapped))
        if self.expand and self._sole_grade(factors[0]) == 1:
            return self.with_vector(factors[0], self.outer(*factors[1:]), 1, on_left=True)
        if self.expand and self._sole_grade(factors[-1]) == 1:
            return self.with_vector(factors[-1], self.outer(*factors[:-1]), 1, on_left=False)
        grades = reduce(lambda x, y: self._product_grades("outer", x, y), map(self.grades_of, factors))
        return self._letter(Meaning("outer", tuple(factors)), grades)

    def with_vector(self, vector: Word, x: Sum, sign: int, on_left: bool) -> Sum:
        """v∧X and v⌋X are half of vX plus or minus X̂v, where X̂ is the involute; likewise on the right."""
        v, involute = _word(vector), self.involution("involute", x)
        if on_left:
            return self.combine((_HALF, self.times(v, x)), (sign * _HALF, self.times(involute, v)))
        return self.combine((_HALF, self.times(x, v)), (sign * _HALF, self.times(v, involute)))

    def contraction(self, op: str, x: Word, y: Word) -> Sum:
        """The left or right contraction, or the inner product, which with a vector is a contraction."""
        if not x or not y:
            return self._contraction_with_one(op, x, y)
        r, s = self._sole_grade(x), self._sole_grade(y)
        if r == s == 1:
            return self.dot(x[0], y[0])
        grades = self._product_grades(op, self.grades_of(x), self.grades_of(y))
        if grades == frozenset():
            return {}
        if (nested := self._nested_contraction(op, x, y)) is not None:
            return nested
        if self.expand and r == 1 and op != "right":
            return self.with_vector(x, _word(y), -1, on_left=True)
        if self.expand and s == 1 and op != "left":
            return self.with_vector(y, _word(x), -1, on_left=False)
        if op == "inner" and r is not None and s is not None and (s, y) < (r, x):
            # For r ≥ s, the lowest grade of XY is that of YX times the sign of s(r - s).
            return self.combine(((-1) ** (s * (r - s)), self.contraction(op, y, x)))
        return self._letter(Meaning(op, (x, y)), grades)

    def _contraction_with_one(self, op: str, x: Word, y: Word) -> Sum:
        """The inner product with 1 is zero. 1 onto X is X, and X onto 1 is its scalar part."""
        if op == "inner":
            return {}
        contracted, onto = (x, y) if op == "left" else (y, x)
        return self._grade_of_word(contracted, 0) if contracted else _word(onto)

    def _nested_contraction(self, op: str, x: Word, y: Word) -> Sum | None:
        """X⌋(Y⌋Z) = (X∧Y)⌋Z, and (X⌊Y)⌊Z = X⌊(Y∧Z)."""
        if op == "left" == self._meaning(y).op:
            middle, last = self._meaning(y).args
            return self.apply(op, [self.outer(x, middle), _word(last)])
        if op == "right" == self._meaning(x).op:
            first, middle = self._meaning(x).args
            return self.apply(op, [_word(first), self.outer(middle, y)])
        return None


def _declared_grades(node: Node) -> Grades:
    if isinstance(node, General):
        return None if node.grades is None else frozenset(node.grades)
    if isinstance(node, Blade):
        return frozenset([node.grade])
    return _VECTOR if isinstance(node, Vector | BasisVector) else _SCALAR
