"""Whole exponents as Unicode superscripts, and back."""

from __future__ import annotations

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_RAISED = str.maketrans("0123456789", SUPERSCRIPTS)
_LOWERED = str.maketrans(f"{SUPERSCRIPTS}⁻", "0123456789-")


def superscript(power: int) -> str:
    """A power that is not negative, in raised digits."""
    return str(power).translate(_RAISED)


def lowered(text: str) -> str:
    """The text with raised digits and minus signs put back on the line."""
    return text.translate(_LOWERED)
