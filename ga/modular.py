"""The prime for searches that compute with residues, where exact rationals would grow."""

# It fits a machine word, and a polynomial of degree d vanishes at a random place with chance d / PRIME.
PRIME = 2**61 - 1
