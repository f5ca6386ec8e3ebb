"""Excluding the wrong sign of a square root by a longer relation, where products of signs do not tell it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from euclid_ring import Predicate
from euclid_ring.operators import MINUS_ONE, Op
from rewriting import Term
from theorems.checker.order import ANY_SIGN, NEGATIVE, POSITIVE, Identity, assumed_signs
from theorems.methods.frame.excluding import Excluder
from theorems.methods.frame.outcomes import Excluded
from theorems.methods.signs.combinations import positive_sums, quotients
from theorems.methods.signs.quantities import by_form, scalars_in, times
from theorems.methods.signs.reasoner import Scene
from theorems.methods.signs.specimens import RealFigures
from theorems.methods.signs.vocabulary import inequality, is_testable

_MOST_QUOTIENTS = 3  # from one scene


def by_positive_sum(excluder: Excluder) -> Excluded | None:
    """An argument from the assumptions alone: a sum that they make positive is zero on the branch."""
    for scene in excluder.scenes_of_length:
        for identity in positive_sums(
            scene, excluder.root, scene.by_triangles.consequences(excluder.assumed)
        ):
            if found := _by_identities(excluder, scene, [identity], []):
                return found
    return None


def by_quotient(excluder: Excluder, figures: RealFigures) -> Excluded | None:
    """The root is a quotient of the named points' quantities. The condition gives that the other sign."""
    for scene in excluder.scenes_of_length:
        signs = scene.by_triangles.consequences(excluder.assumed)
        for above, below in islice(quotients(scene, excluder.root, signs), _MOST_QUOTIENTS):
            if signs.get(below) in (POSITIVE, NEGATIVE) or below.op == Op.NUMBER:
                gauge, strict = above, False
                sign = 1 if signs.get(below) == NEGATIVE else -1
            else:
                gauge, strict = Term(Op.MUL, below, above), True
                sign = -1
            if gauge.args[:1] == (MINUS_ONE,) and gauge.op == Op.MUL:
                gauge, sign = gauge.args[1], -sign
            condition = inequality(gauge, sign, strict=strict)
            forms = map(by_form, scalars_in([condition.atoms[0].term, above, below]))
            identities = [(times(1, excluder.root, below), times(-1, above)), *filter(None, forms)]
            is_fit = is_testable(gauge) and figures.hold([condition]).all()
            if is_fit and (found := _by_identities(excluder, scene, identities, [condition])):
                return found
    return None


def _by_identities(
    excluder: Excluder, scene: Scene, identities: Sequence[Identity], conditions: Sequence[Predicate]
) -> Excluded | None:
    assumed = dict(excluder.assumed)
    for term, signs in assumed_signs(atom for each in conditions for atom in each.atoms).items():
        assumed[term] = assumed.get(term, ANY_SIGN) & signs
    splits = [term for _, powers in identities[0] for term, _ in powers]
    argument = scene.by_triangles.with_identities(identities).refute(assumed, splits)
    if argument is None or not excluder.reasoner.confirms(argument):
        return None
    return excluder.excluded(argument, conditions)
