"""A compiled expression, called on NumPy arrays from Python or from numba code."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ga.numeric.algebra import NumericAlgebra
from ga.numeric.arrays import FLOAT32, FLOAT64, Floats, FloatType, as_floats, common_shape, require_components
from ga.numeric.errors import Errors, must_raise, report_singular
from ga.numeric.interpreters import formulas
from ga.numeric.multivector import NumericMultivector
from ga.numeric.program import Program
from ga.numeric.runner import empty_like_inputs, run_batch

if TYPE_CHECKING:
    import sympy
    from numba.core.dispatcher import Dispatcher


class Slot(NamedTuple):
    """An argument or the result: its name, and the blades along its last axis. A scalar has no such axis."""

    name: str
    blades: tuple[str, ...]
    masks: tuple[int, ...]

    @property
    def scalar(self) -> bool:
        return self.masks == (0,)


class Kernel:
    """A compiled expression, as `compile` returns it. Call it with one array for each argument."""

    def __init__(self, program: Program, slots: Sequence[Slot], result: Slot, algebra: NumericAlgebra | None):
        self._program = program
        self._slots = tuple(slots)
        self._result = result
        self._algebra = algebra

    @property
    def arguments(self) -> dict[str, tuple[str, ...]]:
        """The name of each argument, with the names of the blades along its last axis."""
        return {slot.name: slot.blades for slot in self._slots}

    @property
    def blades(self) -> tuple[str, ...]:
        """The names of the blades along the last axis of the result."""
        return self._result.blades

    @property
    def operations(self) -> int:
        """The multiplications, additions and function calls for one item."""
        return self._program.operations

    def __call__(
        self,
        *arguments: object,
        out: Floats | None = None,
        threads: int | None = None,
        errors: Errors = "raise",
    ) -> Any:
        """Evaluate on arrays whose leading axes broadcast. Numeric multivectors in give one out.

        Items that divide by zero raise `SingularError`, or become NaN with `errors="nan"`.
        """
        report = must_raise(errors)
        if threads is not None and not (isinstance(threads, Integral) and 1 <= threads <= 1024):
            raise ValueError(f"threads must be a whole number from 1 to 1024, not {threads!r}")
        if len(arguments) != len(self._slots):
            raise TypeError(f"{self} takes {len(self._slots)} arguments, not {len(arguments)}")
        inputs = [self._components(slot, value) for slot, value in zip(self._slots, arguments, strict=True)]
        shape = common_shape({slot.name: x.shape[:-1] for slot, x in zip(self._slots, inputs, strict=True)})
        dtype = _common_dtype(arguments, inputs, out)
        inputs = [array.astype(dtype, copy=False) for array in inputs]
        if out is None:
            target = empty_like_inputs(inputs, (*shape, len(self.blades)), dtype)
            result: Any = target[..., 0] if self._result.scalar else target
        else:
            target = self._checked_out(out, shape, dtype)
            result = out
        singular = run_batch(self._program, inputs, target, threads)
        if (
            out is None
            and self._algebra
            and any(isinstance(value, NumericMultivector) for value in arguments)
        ):
            result = NumericMultivector(self._algebra, self._result.masks, target)
        elif out is None and not result.ndim:
            result = result[()]
        if singular and report:
            failed = np.isnan(target[..., 0])
            for array in inputs:
                if not np.may_share_memory(array, target):
                    failed = failed & np.isfinite(array).all(-1)
            report_singular(failed, "the expression divides by zero or leaves a function's domain", result)
        return result

    def _components(self, slot: Slot, value: object) -> Floats:
        name = f"argument {slot.name}"
        if isinstance(value, NumericMultivector):
            if value.algebra != self._algebra:
                own = self._algebra or "an algebra with a Gram matrix, and takes arrays"
                raise ValueError(f"{name} is in {value.algebra}, but the kernel is for {own}")
            if extra := value._part(lambda mask: mask not in slot.masks)._pruned().blades:
                raise ValueError(f"{name} has no place for {', '.join(extra)}; choose its part with grade()")
            return value._spread(slot.masks)
        if type(value).__module__.partition(".")[0] == "clifford":
            raise TypeError(f"{name} is a clifford multivector; convert it with from_clifford")
        array = as_floats(value, name)
        if slot.scalar:
            return array[..., None]
        require_components(array, name, slot.blades)
        return array

    def _checked_out(self, out: Floats, shape: tuple[int, ...], dtype: FloatType) -> Floats:
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
        if out.dtype != dtype:
            raise TypeError(f"out has dtype {out.dtype}, but the result is {dtype}")
        expected = shape if self._result.scalar else (*shape, len(self.blades))
        if out.shape != expected:
            raise ValueError(f"out has shape {out.shape}, but the result has shape {expected}")
        if not out.flags.writeable:
            raise ValueError("out is read-only")
        return out[..., None] if self._result.scalar else out

    @cached_property
    def item(self) -> Dispatcher:
        """A numba function for one item, which allocates nothing: 1-D arrays or tuples in, a tuple out."""
        return self._for_numba[0]

    @cached_property
    def _for_numba(self) -> tuple[Dispatcher, Dispatcher]:
        """The functions for one item and for arrays. Neither is compiled until it is called."""
        from ga.numeric.inlining import array_function, item_function  # it loads numba

        item = item_function(self._program, self._slots, self._result)
        return item, array_function(item, self._slots, self._result)

    @property
    def _numba_type_(self) -> object:
        """How numba sees the kernel when compiled code calls it."""
        return self._for_numba[1]._numba_type_

    def to_sympy(self) -> dict[str, sympy.Expr]:
        """Each component of the result as a formula in real symbols such as `a_e1`."""
        names = [[s.name if s.scalar else f"{s.name}_{blade}" for blade in s.blades] for s in self._slots]
        return dict(zip(self.blades, formulas(self._program, names), strict=True))

    def __reduce__(self) -> tuple[object, ...]:
        return Kernel, (self._program, self._slots, self._result, self._algebra)

    def __repr__(self) -> str:
        inputs = ", ".join(
            slot.name if slot.scalar else f"{slot.name}[{len(slot.masks)}]" for slot in self._slots
        )
        return f"<kernel ({inputs}) -> {' '.join(self.blades)}>"


def _common_dtype(arguments: Sequence[object], inputs: Sequence[Floats], out: object) -> FloatType:
    """float32 if all the arrays are. Python numbers, lists and single multivectors follow the arrays."""
    decisive = {
        array.dtype
        for value, array in zip(arguments, inputs, strict=True)
        if isinstance(value, np.ndarray | np.float32)
        or (isinstance(value, NumericMultivector) and value.shape)
    }
    if not decisive and isinstance(out, np.ndarray):
        decisive = {out.dtype}
    return FLOAT32 if decisive == {FLOAT32} else FLOAT64
