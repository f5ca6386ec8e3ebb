"""The AlphaGeometry problem language, in its own dialect and Newclid's: a name line, then a problem line."""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names

if TYPE_CHECKING:
    from theorems.formats.alphageometry.reader import read as read
    from theorems.formats.alphageometry.reader import recognizes as recognizes

# The language is known by its words, so it takes the reader to recognise it.
__getattr__, __dir__ = lazy_names(globals(), {"reader": ("read", "recognizes")})
