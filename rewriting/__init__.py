"""Term rewriting: terms, patterns, rules, strategies and traces. Knows no geometry."""

from rewriting.terms import Term, walk

__all__ = ["Term", "walk"]
