"""Projective statements: incidences among points, lines and planes, and their words."""
