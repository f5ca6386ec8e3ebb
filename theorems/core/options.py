"""The settings of one call of `prove`."""

from __future__ import annotations

from dataclasses import dataclass

from theorems.errors import InputError

POLYNOMIAL_METHODS = ("wu", "groebner")
METHODS = ("rewriting", "products", "frame", *POLYNOMIAL_METHODS)
DEFAULT_SECONDS = 60.0


@dataclass(frozen=True)
class Options:
    """None stands for what the caller left unset."""

    method: str | None = None
    timeout: float | None = None
    seed: int | None = None
    cross_check: bool | None = None
    check: bool | None = None

    def __post_init__(self) -> None:
        if self.method is not None and self.method not in METHODS:
            raise InputError(f"unknown method {self.method!r}: choose one of {', '.join(METHODS)}")
        if self.timeout is not None and not (isinstance(self.timeout, int | float) and self.timeout > 0):
            raise InputError(f"the timeout is a positive number of seconds, not {self.timeout!r}")
        if self.seed is not None and not isinstance(self.seed, int):
            raise InputError(f"the seed is a whole number, not {self.seed!r}")

    @property
    def seconds(self) -> float:
        return self.timeout or DEFAULT_SECONDS

    @property
    def replays(self) -> bool:
        """Whether the kernel is to replay the proof, as it does unless the caller says otherwise."""
        return self.check is None or bool(self.check)

    @property
    def is_polynomial(self) -> bool:
        return self.method in POLYNOMIAL_METHODS
