"""Reasoning about order: the signs of brackets, inner products and roots, from those that are assumed."""
