"""Exact scalars for the provers: rational functions with square roots and roots of unity. Not public."""

from ga.scalars.field import Exact as Exact
from ga.scalars.field import Field as Field
from ga.scalars.printing import show as show
from ga.scalars.roots import cos_pi as cos_pi
from ga.scalars.roots import find_sqrt as find_sqrt
from ga.scalars.roots import root_of_unity as root_of_unity
from ga.scalars.roots import sqrt as sqrt
