"""The `frame` method: vectors are referred to the figure's own, and the goal is computed exactly."""
