"""Exact scalars: rational functions with adjoined square roots and roots of unity."""

from ga.scalars.field import Exact, Field, TooLarge
from ga.scalars.printing import show
from ga.scalars.roots import cos_pi, find_sqrt, root_of_unity, sqrt

__all__ = ["Exact", "Field", "TooLarge", "cos_pi", "find_sqrt", "root_of_unity", "show", "sqrt"]
