"""Inequalities, by a ladder of exact methods in the figure's invariants. Start at `method.py`."""
