"""Random expressions, and exact determinants that owe nothing to ga.brackets."""

from math import prod

from flint import fmpz_mat

from ga.brackets import bracket, join, meet, projective_points, terms


def some_points(count, rank):
    return projective_points([f"p{i}" for i in range(count)], rank=rank)


def places(rng, points):
    return {p.name: [rng.randint(-999, 999) for _ in range(p.rank)] for p in points}


def determinant(rows):
    return int(fmpz_mat(list(rows)).det())


def value(expression, at, completion=()):
    """A flat is completed to a bracket by the given vectors."""
    return sum(
        coefficient
        * prod(determinant(at[name] for name in row) for row in rows)
        * (determinant([*(at[name] for name in flat), *completion]) if flat else 1)
        for coefficient, rows, flat in terms(expression)
    )


def random_polynomial(rng, points, degree, length):
    """The expression, and a function that evaluates it straight from the random choices."""
    rank = points[0].rank
    chosen = [
        (rng.choice([-3, -2, -1, 1, 2, 5]), [rng.sample(points, rank) for _ in range(degree)])
        for _ in range(length)
    ]
    expression = sum(c * prod(bracket(*row) for row in rows) for c, rows in chosen)
    return expression, lambda at: sum(
        c * prod(determinant(at[p.name] for p in row) for row in rows) for c, rows in chosen
    )


def random_cayley(rng, take, rank, step, depth):
    """A tree of joins and meets of the given step; `take` supplies the points."""
    if step == 0:
        left = rng.randint(1, rank - 1)
        return meet(*(random_cayley(rng, take, rank, s, depth) for s in (left, rank - left)))
    if depth and step < rank - 1 and rng.random() < 0.6:
        left = rng.randint(step + 1, rank - 1)
        return meet(*(random_cayley(rng, take, rank, s, depth - 1) for s in (left, rank + step - left)))
    if step == 1:
        return take()
    left = rng.randint(1, step - 1)
    return join(*(random_cayley(rng, take, rank, s, depth) for s in (left, step - left)))
