"""Plane geometry: lines and circles, ruler-and-compass constructions, predicates."""
