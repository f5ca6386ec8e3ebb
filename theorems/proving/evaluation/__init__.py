"""Asking for a value: samples or coordinates suggest it, and a prover then proves it."""
