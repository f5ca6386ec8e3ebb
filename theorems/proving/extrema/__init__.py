"""Questions that real algebra answers: the bounds of a quantity, and how many figures there are."""
