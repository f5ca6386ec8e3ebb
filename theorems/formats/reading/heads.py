"""What the start of a file shows of its kind, with no parser loaded."""

from __future__ import annotations

import re

_PROLOGUE = r"(?:\s++|<\?.*?\?>|<!--.*?-->)*+"
_ROOT = rf"{_PROLOGUE}<(?:!DOCTYPE\s+)?([\w.-]+)"


def is_zip(head: str) -> bool:
    return head.startswith(("PK\x03", "PK\x05"))


def root_tag(head: str) -> str | None:
    """The name of the outermost element, if the text is XML."""
    match = re.match(_ROOT, head, re.DOTALL)
    return match[1] if match else None
