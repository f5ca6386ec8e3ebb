import numpy as np

from ga.numeric import NumericAlgebra


def signatures(*dimensions):
    return [(p, q, n - p - q) for n in dimensions for p in range(n + 1) for q in range(n - p + 1)]


def random_multivectors(algebra: NumericAlgebra, shape=(), grades=None, seed=0):
    values = np.random.default_rng(seed).normal(size=(*shape, len(algebra.blade_names(grades))))
    return algebra.multivector(values, grades)


def close(x, y, rtol=1e-10):
    return np.all(x.isclose(y, rtol))
