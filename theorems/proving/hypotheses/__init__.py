"""Turning given equations into constructions that meet them."""
