"""The kernel that replays saved proofs. It does no search, and imports none."""

from theorems.checker.document import check, replay
from theorems.checker.rejection import Rejected

__all__ = ["Rejected", "check", "replay"]
