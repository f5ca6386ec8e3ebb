"""Symbolic multivectors, their rules and decisions. The public names are exported by `ga`."""
