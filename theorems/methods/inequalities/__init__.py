"""Inequalities whose normal form is visibly a sum of squares or a product of known signs."""
