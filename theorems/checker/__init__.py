"""The kernel that replays proofs. It does no search, and imports none.

To read it, start at `certificates.py`, which lists the kinds of proof. Each inference is one function,
whose docstring says why it is sound.
"""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names
from theorems.checker.rejection import Rejected

if TYPE_CHECKING:
    from theorems.checker.document import check, replay

__all__ = ["Rejected", "check", "replay"]

# Reading a file needs every kind of proof, where a prover needs only its own.
__getattr__, __dir__ = lazy_names(globals(), {"document": ("check", "replay")})
