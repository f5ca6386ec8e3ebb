"""The kernel that replays proofs. It does no search, and imports none.

To read it, start at `certificates.py`, which lists the kinds of proof. Each inference is one function,
whose docstring says why it is sound.
"""

from theorems.checker.certificates import Certificate as Certificate
from theorems.checker.certificates import verify as verify
from theorems.checker.document import check, replay
from theorems.checker.rejection import Rejected
from theorems.checker.rejection import TooLargeToCheck as TooLargeToCheck

__all__ = ["Rejected", "check", "replay"]
