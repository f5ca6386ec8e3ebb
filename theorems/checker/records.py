"""What all certificates are made of: immutable, typed records that JSON can hold. And `verify`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias, TypeVar

from flint import fmpq
from msgspec import Struct

from theorems.checker.rejection import Invalid, at

T = TypeVar("T")
Index: TypeAlias = int  # a position in a table of the certificate, counted from 0
Rational: TypeAlias = str  # such as "-2/3": text keeps every digit, whatever reads the JSON


class Record(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A part of a certificate. Its types are checked when it is decoded; the replay checks the rest."""


class BaseCertificate(Record, frozen=True, tag_field="kind"):
    """A statement with its proof. Each kind of proof is a subclass with a `tag` of its own."""

    def verify(self) -> None:
        """Return only if the proof shows the statement. Otherwise raise `Rejected`."""
        raise NotImplementedError

    def lines(self) -> list[str]:
        """The statement, written from the very terms that `verify` replays."""
        raise NotImplementedError


def entry(table: Sequence[T], index: Index, what: str) -> T:
    """The entry at this position. Unlike a subscript, it never counts from the end."""
    if not 0 <= index < len(table):
        raise Invalid(f"there is no {what} {index} yet")
    return table[index]


def fraction(text: Rational) -> Fraction:
    value = fmpq(text)
    return Fraction(int(value.p), int(value.q))


def rational(value: Fraction | int) -> Rational:
    return str(fmpq(value.numerator, value.denominator))


def verify(certificate: BaseCertificate) -> None:
    """Return only if the certificate proves its statement.

    Raises `Rejected` if it does not, and its subclass `Unconfirmed` if the replay stops, as at its size
    budget, without having found a wrong step. `OutOfTime` passes through.
    """
    with at("statement"):
        certificate.verify()
