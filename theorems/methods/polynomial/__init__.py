"""Cartesian polynomials: Wu's method, Gröbner bases and elimination."""
