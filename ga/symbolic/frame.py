"""Decides by pseudo-coordinates what the rules leave open.

Every vector is referred to an orthogonal frame built on the first few, with indeterminates as coordinates.
The expression is zero exactly when each of its components is. Assumptions are solved for, vector by vector,
and each family of their solutions is covered.

Reference: Boy de la Tour, Fèvre and Wang, "Clifford Term Rewriting for Geometric Reasoning in 3D".
"""

from __future__ import annotations

from flint import fmpq, fmpq_mpoly

from ga import symbolic
from ga.symbolic import ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.blades import Blades, Metric
from ga.symbolic.errors import LimitError
from ga.symbolic.fields import Indeterminates, RationalFunction, constant_sign, parts
from ga.symbolic.meter import Meter
from ga.symbolic.ops import Inventory
from ga.symbolic.placement import OwnFrame, Placement, can_align, parameter_count, vector_count
from ga.symbolic.printing import show
from ga.symbolic.readback import polynomial_term
from rewriting import Term

WORK = 20_000_000
MAX_FAMILIES = 64


def vanishes(algebra: Algebra, inventory: Inventory, term: Term) -> tuple[str, list[str]] | None:
    """If the term is zero on every family of solutions of the assumptions: how, and under what conditions.

    Raises `LimitError` past the budget, and `Unsatisfiable` if the assumptions on a vector constrain
    earlier ones.
    """
    count = parameter_count(inventory, algebra.dimension or vector_count(inventory))
    meter = Meter(WORK, count)
    divide = inventory.constrained or bool(inventory.inverses)
    conditions: dict[str, None] = {}
    pending: list[list[int]] = [[]]
    families = defined = 0
    while pending:
        families += 1
        if families > MAX_FAMILIES:
            raise LimitError(f"the assumptions have more than {MAX_FAMILIES} families of solutions")
        signs = pending.pop()
        fixed = len(signs)
        field = Indeterminates(count, divide, signs)
        if algebra.dimension is None:
            placement: Placement = OwnFrame(inventory, field, meter)
        else:
            placement = Placement(algebra, inventory, field, meter, can_align(algebra, inventory))
            conditions.update(dict.fromkeys(_general_position(placement, inventory)))
        pending += ([*signs[:i], -1] for i in range(fixed, len(signs)))
        try:
            value = placement.evaluate(term)
        except ZeroDivisionError:
            continue  # an inverse has no value anywhere in this family
        if value and not _zero_by_sympy(value, placement, inventory):
            return None
        defined += 1
    return (_describe(placement, inventory, families), list(conditions)) if defined else None


def _zero_by_sympy(value: Blades, placement: Placement, inventory: Inventory) -> bool:
    """Whether relations between coefficients such as sin(t) and cos(t) make every component vanish."""
    if not inventory.opaque:
        return False

    def top(x: RationalFunction | fmpq_mpoly) -> fmpq_mpoly:
        return x.top if isinstance(x, RationalFunction) else x

    scalars = [*inventory.opaque, *inventory.of_kind("scalar")]
    named = {top(placement.values[term][0]).degrees().index(1): term for term in scalars}
    for polynomial in (top(part) for x in value.values() for part in parts(x)):
        # The other parameters are independent of the scalars, so each of their monomials vanishes apart.
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        for powers, weight in polynomial.terms():
            others = tuple(0 if i in named else e for i, e in enumerate(powers))
            own = tuple(e if i in named else 0 for i, e in enumerate(powers))
            groups.setdefault(others, {})[own] = weight
        terms = {polynomial_term(polynomial.context().from_dict(group), named) for group in groups.values()}
        if any(symbolic.simplified(term) is not ops.ZERO for term in terms):
            return False
    return True


def _general_position(placement: Placement, inventory: Inventory) -> list[str]:
    """What solving for each vector took for granted about the vectors that its assumptions mention."""
    p, q, r = placement.signature
    conditions = []
    for symbol in inventory.of_kind("vector"):
        keys = [key for key, _ in symbol.value.inner]
        if all(key.op == "basis" for key in keys):
            continue
        vectors = [placement.evaluate(key) for key in keys]
        full = (1 << len(keys)) - 1
        gram = [[placement.product(x, y) for y in vectors] for x in vectors]
        volume = Metric.of(gram, placement.metric.spend).minor(full, full)
        if constant_sign(volume) in (1, -1):
            continue
        if volume:
            conditions.append(f"{show(ops.outer(*keys))} is not {'null' if r or (p and q) else 'zero'}")
        elif len(keys) > 1 or r or p + q < 3:
            verb = "are" if len(keys) > 1 else "is"
            conditions.append(f"{', '.join(map(show, keys))} {verb} in general position")
    return conditions


def _describe(placement: Placement, inventory: Inventory, families: int) -> str:
    vectors = sorted(inventory.of_kind("vector", "blade"), key=lambda term: term.value.rank)
    if isinstance(placement, OwnFrame):
        frame = f"the frame of {', '.join(map(show, vectors))}" if vectors else "any frame"
    elif placement.aligned and vectors:
        references = vectors[: max(placement.dimension - 1, 1)]
        frame = f"the orthogonal frame built on {', '.join(map(show, references))}"
    else:
        frame = "the algebra's basis"
    cases = f", in each of the {families} families of solutions of the assumptions" if families > 1 else ""
    return f"referred to {frame}, every component is 0{cases}"
