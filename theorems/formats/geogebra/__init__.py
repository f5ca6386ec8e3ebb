"""GeoGebra constructions, zipped as `.ggb` or as bare XML, with one problem for each goal or locus."""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names
from theorems.formats.reading.heads import is_zip, root_tag

if TYPE_CHECKING:
    from theorems.formats.geogebra.reader import read as read


def recognizes(head: str) -> bool:
    return is_zip(head) or root_tag(head) == "geogebra"


__getattr__, __dir__ = lazy_names(globals(), {"reader": ("read",)})
