"""Numeric figures of a statement: sampled in floating point, confirmed in interval or exact arithmetic."""
