"""Writes polynomials and expanded forms as short terms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from math import gcd, lcm

from flint import fmpq_mpoly

from ga.symbolic import ops
from ga.symbolic.blades import bits
from ga.symbolic.forms import Form
from ga.symbolic.linear import sort_key
from rewriting import Term, size, walk

MAX_FACTORED = 300  # terms
Scalars = Mapping[int, Term] | Sequence[Term]  # what each variable stands for


def polynomial_term(polynomial: fmpq_mpoly, scalars: Scalars) -> Term:
    """The polynomial written out, in an order that does not depend on how its variables are numbered."""
    used = [i for i, degree in enumerate(polynomial.degrees()) if degree > 0]
    used.sort(key=lambda i: sort_key(scalars[i]))
    monomials = [([int(powers[i]) for i in used], number) for powers, number in polynomial.terms()]
    summands = []
    for powers, number in sorted(monomials, reverse=True):
        factors = [scalars[i] for i, power in zip(used, powers, strict=True) for _ in range(power)]
        summands.append(ops.mul(ops.number(Fraction(int(number.p), int(number.q))), *factors))
    return ops.add(*summands)


def _primitive(term: Term) -> tuple[Fraction, Term]:
    """A number, and a sum with coprime whole weights whose first is positive."""
    summands = term.args if term.op == "add" else (term,)
    weights = [Fraction(ops.split(summand)[0]) for summand in summands]
    content = Fraction(gcd(*(w.numerator for w in weights)), lcm(*(w.denominator for w in weights)))
    if weights[0] < 0:
        content = -content
    return content, ops.add(*(ops.mul(ops.number(1 / content), summand) for summand in summands))


def _factors(polynomial: fmpq_mpoly, scalars: Scalars) -> tuple[Fraction, list[Term]]:
    """The polynomial as a number times factors; it is split only where that makes it shorter."""
    content, whole = _primitive(polynomial_term(polynomial, scalars))
    if len(polynomial) == 1:
        return content, list(ops.split(whole)[1])
    if len(polynomial) <= MAX_FACTORED:
        unit, irreducibles = polynomial.factor()
        weight = Fraction(int(unit.p), int(unit.q))
        factors: list[Term] = []
        for irreducible, power in irreducibles:
            own, factor = _primitive(polynomial_term(irreducible, scalars))
            weight *= own ** int(power)
            factors += [factor] * int(power)
        if sum(map(size, set(factors))) <= size(whole):
            return weight, sorted(factors, key=sort_key)
    return content, [whole]


def form_term(form: Form) -> Term:
    """The form as a term, by rising grade, over one denominator or several: whichever is shorter."""
    ring = form.ring
    if not form:
        return ops.ZERO
    summands = [(mask.bit_count(), 0, bits(mask), x, ring.blade(mask)) for mask, x in form.plain.items()]
    for mask, x in form.dual.items():
        n, square = ring.dimension or 0, ring.algebra.pseudoscalar_square
        if mask and square:
            x = x * square.numerator / square.denominator
            blade = Term("dual", ring.blade(mask), value=n)
        else:
            blade = ops.mul(ring.blade(mask), Term("pseudoscalar", value=n))
        summands.append((n - mask.bit_count(), 1, bits(mask), x, blade))
    summands.sort(key=lambda summand: summand[:3])
    pairs = [(x, blade) for *_, x, blade in summands]
    if form.below is None:
        return _sum(pairs, ring.scalars)
    together = _over(_sum(pairs, ring.scalars), form.below, ring.scalars)
    apart = []
    for x, blade in pairs:
        common = x.gcd(form.below)
        apart.append(_over(_sum([(x / common, blade)], ring.scalars), form.below / common, ring.scalars))
    return min(together, ops.add(*apart), key=length)


def _over(top: Term, below: fmpq_mpoly, scalars: Scalars) -> Term:
    weight, factors = _factors(below, scalars)
    return ops.mul(ops.number(1 / weight), top, *map(ops.inverse, factors))


def _sum(pairs: list[tuple[fmpq_mpoly, Term]], scalars: Scalars) -> Term:
    """Coefficients times blades, with the common factor in front."""
    common = reduce(lambda x, y: x if x.is_one() else x.gcd(y), (x for x, _ in pairs))
    if len(pairs) > 1 and not common.is_constant():
        weight, factors = _factors(common, scalars)
        return ops.mul(ops.number(weight), *factors, _sum([(x / common, b) for x, b in pairs], scalars))
    terms = []
    for x, blade in pairs:
        weight, factors = _factors(x, scalars)
        if blade is ops.ONE and len(factors) == 1 and factors[0].op == "add":
            terms += [ops.mul(ops.number(weight), summand) for summand in factors[0].args]
        else:
            terms.append(ops.mul(ops.number(weight), *factors, blade))
    if len(terms) == 2 and ops.split(terms[0])[0] < 0 < ops.split(terms[1])[0]:
        terms.reverse()
    return ops.add(*terms)


def length(term: Term) -> int:
    """How long a term looks: its symbols, where a|b is one symbol and a power counts its base once."""
    lengths: dict[Term, int] = {}
    for part in walk(term):
        if part.op == "mul":
            lengths[part] = _product_length(part.args, lengths)
        elif part.op == "inner" and all(arg.op == "symbol" for arg in part.args):
            lengths[part] = 1
        else:
            sign = 2 if part.op in ("left", "right") else 1
            lengths[part] = sign + sum(lengths[arg] for arg in part.args)
    return lengths[term]


def _product_length(factors: Sequence[Term], lengths: Mapping[Term, int]) -> int:
    repeats = Counter(later for earlier, later in pairwise(factors) if later is earlier)
    total = 1 + sum(lengths[factor] for factor in factors)
    total -= sum(lengths[base] * count - 1 for base, count in repeats.items())
    if factors[0] is ops.MINUS_ONE:  # only its sign is written, and -x is not written as a product
        total -= 2 if len(factors) == 2 else 1
    return total
