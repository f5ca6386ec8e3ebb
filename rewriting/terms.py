"""Immutable terms, shared so that equal terms are the same object.

Each term is looked up in one weak table before it is made (hash consing). So comparing and hashing take
constant time, and a walk visits a repeated subterm once.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NoReturn
from weakref import KeyedRef

_shared: dict[Hashable, KeyedRef[Hashable, Term]] = {}
_set = object.__setattr__


def _forget(
    reference: KeyedRef[Hashable, Term],
    shared: dict[Hashable, KeyedRef[Hashable, Term]] = _shared,
    closing: Callable[[], bool] = sys.is_finalizing,
) -> None:
    # While Python shuts down, hashing a value may fail, and nothing needs forgetting.
    if not closing() and shared.get(reference.key) is reference:
        del shared[reference.key]


class Term:
    """An operator applied to terms, with an optional hashable `value` (a number, a name, a grade).

    Equality is identity. The value must not refer back to the term, or neither is ever freed.
    """

    __slots__ = ("__weakref__", "args", "op", "value")
    op: str
    args: tuple[Term, ...]
    value: Any

    def __new__(cls, op: str, *args: Term, value: Hashable = None) -> Term:
        key = (op, args, value, type(value))  # the type keeps 1, 1.0 and True apart
        reference = _shared.get(key)
        if reference is not None and (term := reference()) is not None:
            return term
        term = object.__new__(cls)
        _set(term, "op", op)
        _set(term, "args", args)
        _set(term, "value", value)
        _shared[key] = KeyedRef(term, _forget, key)
        return term

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("terms are immutable")

    def __reduce__(self) -> tuple[object, ...]:
        return _rebuild, (self.op, self.args, self.value)

    def __repr__(self) -> str:
        parts = [] if self.value is None else [repr(self.value)]
        parts += [f"{arg.op}(...)" if arg.args else repr(arg) for arg in self.args]
        return f"{self.op}({', '.join(parts)})"


def _rebuild(op: str, args: tuple[Term, ...], value: Hashable) -> Term:
    return Term(op, *args, value=value)


def walk(*roots: Term, stop: Callable[[Term], bool] | None = None) -> Iterator[Term]:
    """Yield each distinct subterm once, arguments first. Terms where `stop` holds count as leaves."""
    seen: set[Term] = set()
    stack: list[tuple[Term, Iterator[Term]]] = []
    pending: Iterator[Term] = iter(roots)
    while True:
        for term in pending:
            if term in seen:
                continue
            seen.add(term)
            if term.args and not (stop and stop(term)):
                stack.append((term, pending))
                pending = iter(term.args)
                break
            yield term
        else:
            if not stack:
                return
            term, pending = stack.pop()
            yield term
