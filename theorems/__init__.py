"""Statements, verdicts and provers."""
