"""Replaying a proof by polynomials. Read `certificate.py`, then `coordinates.py` and `inferences.py`."""
