"""Cartesian polynomials: translation, two provers, elimination and export."""
