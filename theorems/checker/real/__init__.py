"""Replaying a cylindrical decomposition: the proof that polynomial conditions have no real solution."""
