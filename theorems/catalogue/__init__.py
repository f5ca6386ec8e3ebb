"""Classical theorems, each a few lines of script: `from theorems.catalogue import simson; simson.prove()`."""

from __future__ import annotations

import inspect
import pkgutil
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from euclid_ring import Predicate
from euclid_ring.figure import variable_names
from theorems.core.result import Result
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.proving.prover import prove

__all__ = ["Entry", "entries", "stated", "theorem"]


@dataclass(frozen=True)
class Entry:
    """A named theorem. Calling it runs its script, which returns a goal or `(goal, given)`."""

    script: Callable[[], Any] = field(repr=False)
    name: str
    topic: str
    summary: str

    def __call__(self) -> Any:
        return self.script()

    @property
    def source(self) -> str:
        """The text of the script, to copy and change."""
        return inspect.getsource(self.script)

    def prove(self, **options: Any) -> Result:
        """Takes the options of `theorems.prove`."""
        claim = self.script()
        goal, given = claim if isinstance(claim, tuple) else (claim, ())
        options.setdefault("name", self.name)
        if isinstance(goal, Statement):
            goal.name = options["name"]
        return prove(goal, given, **options)


def theorem(script: Callable[[], Any]) -> Entry:
    """Make an entry of a function, under the function's name and with its docstring as the summary."""
    topic = script.__module__.rpartition(".")[2].partition("_")[0]
    return Entry(script, script.__name__, topic, " ".join((script.__doc__ or "").split()))


def stated(goal: Predicate, *given: Predicate) -> Statement:
    """A plane or solid statement whose points take the names of the calling function's variables."""
    return Statement(goal, given, names=variable_names(sys._getframe(1)))


def entries(topic: str | None = None) -> list[Entry]:
    """Every entry, or those of one topic, such as "plane" or "projective"."""
    modules = sorted(module.name for module in pkgutil.iter_modules(__path__))
    topics = sorted({module.partition("_")[0] for module in modules})
    if topic is not None and topic not in topics:
        raise InputError(f"the catalogue has no topic {topic!r}: choose one of {', '.join(topics)}")
    return [
        entry
        for module in modules
        if topic in (None, module.partition("_")[0])
        for entry in vars(import_module(f"{__name__}.{module}")).values()
        if isinstance(entry, Entry)
    ]


def __getattr__(name: str) -> Entry:
    submodules = {module.name for module in pkgutil.iter_modules(__path__)}
    if not name.startswith("_") and name not in submodules:
        for entry in entries():
            if entry.name == name:
                return entry
    raise AttributeError(f"the catalogue has no theorem named {name!r}")
