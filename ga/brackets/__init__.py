"""Brackets and the Grassmann-Cayley algebra of abstract points, in any rank."""

from ga.brackets.evaluation import evaluate
from ga.brackets.expressions import Expression, boundary, bracket, join, meet, projective_points
from ga.brackets.factorization import cayley_factor
from ga.brackets.ideals import ideal_multipliers
from ga.brackets.nodes import BracketError, DegenerateError
from ga.brackets.rules import cayley_rules, contract, expand, is_zero, straighten, substitute, terms

__all__ = [
    "BracketError",
    "DegenerateError",
    "Expression",
    "boundary",
    "bracket",
    "cayley_factor",
    "cayley_rules",
    "contract",
    "evaluate",
    "expand",
    "ideal_multipliers",
    "is_zero",
    "join",
    "meet",
    "projective_points",
    "straighten",
    "substitute",
    "terms",
]
