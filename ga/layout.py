"""The one layout of sums, products and powers as text. Each printer supplies its own atoms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ga.superscripts import superscript


def signed_sum(terms: Iterable[str]) -> str:
    """The terms joined by + and -, where a negative one starts with "-". The empty sum is 0."""
    pieces: list[str] = []
    for term in terms:
        if not pieces:
            pieces.append(term)
        elif term.startswith("-"):
            pieces.append(f" - {term[1:]}")
        else:
            pieces.append(f" + {term}")
    return "".join(pieces) or "0"


def multiple(coefficient: object, product: str, gap: str = "") -> str:
    """A number times a product, without a factor of 1. The empty product is 1."""
    number = str(coefficient)
    if not product:
        return number
    if number == "1":
        return product
    if number == "-1":
        return f"-{product}"
    return f"{number}{gap}{product}"


def power(base: str, exponent: int, raised: str = "") -> str:
    """The power with a superscript, or with `raised` (such as "^" or "**") before the exponent."""
    if exponent == 1:
        return base
    return f"{base}{raised}{exponent}" if raised else base + superscript(exponent)


def monomial(names: Sequence[str], exponents: Iterable[int], gap: str = "", raised: str = "") -> str:
    """The product of the names to these powers; it is empty if they are all zero."""
    return gap.join([power(names[k], exponent, raised) for k, exponent in enumerate(exponents) if exponent])
