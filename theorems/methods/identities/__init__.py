"""Identities as claims for `prove`: those of Clifford algebra, and those of the Euclid ring."""
