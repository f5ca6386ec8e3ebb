"""GCLC figures: a program of constructions, with one problem for each `prove`."""

import re
from typing import TYPE_CHECKING

from ga.lazy import lazy_names

if TYPE_CHECKING:
    from theorems.formats.gclc.reader import read as read

_MARKS = (
    r"^[ \t]*+(?:(?:ang_)?point\s+[^\s=]+\s+[-+.\d]+\s+[-+.\d]"
    r"|(?:[^%#\n]*\s)?prove\s*\{|dim\s+\d+\s+\d|include\s+\S+\.gcl\b)"
)
# A line such as "point on the circle" may also be the name of a problem that has clauses.
_WEAK_MARKS = (
    r"^[ \t]*+(?:(?:ang_)?point(?:[ \t]++[^\s=%]++){3}|number[ \t]++[^\s=]++[ \t]++[-+]?[.\d]"
    r"|expression\s++[^\s=]++\s*+\{|%[% \t]*+prove\s*+\{)"
)
_CLAUSE = r"^[\w' \t@.+-]++[=:][ \t]*+\w"


def recognizes(head: str) -> bool:
    if re.search(_MARKS, head, re.MULTILINE):
        return True
    return bool(re.search(_WEAK_MARKS, head, re.MULTILINE)) and not re.search(_CLAUSE, head, re.MULTILINE)


__getattr__, __dir__ = lazy_names(globals(), {"reader": ("read",)})
