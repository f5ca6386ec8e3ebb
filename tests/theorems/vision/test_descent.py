"""The descent on one equation with a whole circle of solutions, of which the nearest is known."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import sparse

from theorems.vision.descent import AdaptiveDamping, ProportionalDamping, descend


@dataclass
class OnCircle:
    place: np.ndarray
    square: float = 1.0
    matrix: type = np.array

    @property
    def error(self):
        return abs(self.place @ self.place - self.square)

    def normal_equations(self):
        gradient = 2 * self.place
        return self.matrix(np.outer(gradient, gradient)), -gradient * (self.place @ self.place - self.square)

    def moved(self, step):
        return OnCircle(self.place + step, self.square, self.matrix)


@pytest.mark.parametrize("matrix", [np.array, sparse.csr_array])
@pytest.mark.parametrize("damping", [AdaptiveDamping, ProportionalDamping])
def test_it_ends_at_the_nearest_solution(damping, matrix):
    end = descend(OnCircle(np.array([3.0, 4.0]), 1.0, matrix), damping(), 50, lambda at: at.error < 1e-12)
    assert end.place == pytest.approx([0.6, 0.8], abs=1e-9)


def test_it_stalls_where_there_is_no_solution():
    damping = AdaptiveDamping()
    end = descend(OnCircle(np.array([3.0, 4.0]), -1.0), damping, 1000, lambda at: at.error < 1e-12)
    assert damping.stalled and end.error >= 1
