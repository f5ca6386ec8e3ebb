"""Replaying inequalities: a statement is reduced to real polynomials, and then their signs are shown."""
