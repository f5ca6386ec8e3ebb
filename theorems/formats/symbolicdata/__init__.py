"""SymbolicData proof schemes: points, assignments, properties and conclusions in GeoCode, as XML."""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names
from theorems.formats.reading.heads import root_tag

if TYPE_CHECKING:
    from theorems.formats.symbolicdata.reader import read as read


def recognizes(head: str) -> bool:
    return root_tag(head) == "Construction"


__getattr__, __dir__ = lazy_names(globals(), {"reader": ("read",)})
