"""Real algebraic geometry: deciding polynomial conditions, ranges of quantities, and counts of solutions."""
