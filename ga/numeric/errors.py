"""The error for items that have no inverse, root or logarithm."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Errors = Literal["raise", "nan"]
_SHOWN = 8


class SingularError(ZeroDivisionError):
    """Some items have no result. `indices` lists them; `result` holds NaN there and the others' values."""

    def __init__(
        self, message: str, indices: Iterable[int | tuple[int, ...]] = (), result: Any = None
    ) -> None:
        super().__init__(message)
        self.indices = list(indices)
        self.result = result  # what the call would have returned: an array, a number or a multivector


def must_raise(errors: str) -> bool:
    if errors not in ("raise", "nan"):
        raise ValueError(f"errors must be 'raise' or 'nan', not {errors!r}")
    return errors == "raise"


def report_singular(failed: NDArray[np.bool_], cause: str, result: object) -> None:
    if not failed.any():
        return
    if failed.ndim == 0:
        raise SingularError(cause, result=result)
    indices = [index[0] if failed.ndim == 1 else tuple(index) for index in np.argwhere(failed).tolist()]
    shown = ", ".join(map(str, indices[:_SHOWN])) + (", ..." if len(indices) > _SHOWN else "")
    raise SingularError(f"{cause}, at index {shown} ({len(indices)} of {failed.size} items)", indices, result)
