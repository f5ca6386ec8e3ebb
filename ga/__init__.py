"""Geometric algebra without a basis."""
