"""Proofs of incidence theorems in brackets."""
