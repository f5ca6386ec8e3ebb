"""GCLC figures: a program of constructions, with one problem for each `prove`."""

import re
from typing import TYPE_CHECKING

from ga.lazy import lazy_names

if TYPE_CHECKING:
    from theorems.formats.gclc.reader import read as read

_MARKS = (
    r"^[ \t]*+(?:(?:ang_)?point\s+[^\s=]+\s+[-+.\d]+\s+[-+.\d]"
    r"|(?:ang_)?point(?:[ \t]+[^\s=%]+){3}(?:(?:[ \t]+[^\s=%]+){2})?[ \t]*(?:%|$)"
    r"|number[ \t]+[^\s=]+[ \t]+[-+]?[.\d]+(?:\s|$)|expression\s+[^\s=]+\s*\{"
    r"|(?:[^%#\n]*\s)?prove\s*\{|dim\s+\d+\s+\d|include\s+\S+\.gcl\b)"
)


def recognizes(head: str) -> bool:
    return bool(re.search(_MARKS, head, re.MULTILINE))


__getattr__, __dir__ = lazy_names(globals(), {"reader": ("read",)})
