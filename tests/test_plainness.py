"""Two counts that only creep upward unless something watches them."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGES = ("rewriting", "ga", "euclid_ring", "theorems")
SOURCES = {file: file.read_text("utf-8") for package in PACKAGES for file in (ROOT / package).rglob("*.py")}


def imports_in_functions(text):
    functions = [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.FunctionDef)]
    for node in {node for function in functions for node in ast.walk(function)}:
        if isinstance(node, ast.ImportFrom):
            yield node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_few_of_our_modules_are_imported_inside_functions():
    found = [
        f"{file.relative_to(ROOT)}: {module}"
        for file, text in SOURCES.items()
        for module in imports_in_functions(text)
        if module.partition(".")[0] in PACKAGES
    ]
    assert len(found) <= 30, "\n".join(found)


def test_any_is_rare():
    assert sum(len(re.findall(r"\bAny\b", text)) for text in SOURCES.values()) <= 400
