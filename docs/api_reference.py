"""Writes the API reference in docs/api from the docstrings. `make docs` runs it.

A module is public if it has an `__all__`, and it gets one page. The names are imported and inspected rather
than read from the source, because several packages load them only on first use.
"""

from __future__ import annotations

import ast
import enum
import inspect
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import ForwardRef, Protocol

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "docs" / "api"
PACKAGES = ("theorems", "euclid_ring", "ga", "rewriting")
WIDTH = 100  # of a signature on one line
NOTICE = "<!-- Written by `make docs` from the docstrings. Change those, and not this page. -->"
INTRODUCTION = """\
This reference lists every public name of gaprove, with its signature and its docstring. Use it to look up one
call; the [manual](../../README.md#the-manual) explains how the calls fit together, and the
[glossary](../glossary.md) explains the terms.

Import each name from the module under which it is listed, since later releases keep those paths working. A
signature may mention a type that has no entry here. Such a type only describes a value, and its name and
place may change."""


@dataclass(frozen=True)
class Entry:
    """A public name, or a public member of a class. Its docstring is empty if it has none."""

    name: str
    declaration: str
    docstring: str
    members: tuple[Entry, ...] = ()
    bases: tuple[type, ...] = ()  # the public classes whose members it inherits


class Verbatim(str):
    """Text that a signature shows without quotation marks."""

    def __repr__(self) -> str:
        return str(self)


@cache
def sources() -> dict[str, str]:
    """The text of every module, by its dotted name."""
    found = {}
    for package in PACKAGES:
        for file in sorted((ROOT / package).rglob("*.py")):
            name = ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
            found[name] = file.read_text("utf-8")
    return found


def public_modules() -> list[str]:
    names = [name for name, text in sources().items() if re.search(r"^__all__\b", text, re.MULTILINE)]
    return sorted(names, key=lambda name: (PACKAGES.index(name.partition(".")[0]), name))


def public_names(module: str) -> dict[str, object]:
    imported = import_module(module)
    return {name: getattr(imported, name) for name in sorted(imported.__all__, key=str.lower)}


@cache
def public_classes() -> dict[type, str]:
    """Each public class, with the first module that lists it."""
    homes: dict[type, str] = {}
    for module in public_modules():
        for thing in filter(inspect.isclass, public_names(module).values()):
            homes.setdefault(thing, module)
    return homes


def is_ours(cls: type) -> bool:
    return cls.__module__.partition(".")[0] in PACKAGES


# Signatures


def annotation_text(annotation: object) -> object:
    """The annotation without the paths of modules, which are not public."""
    if annotation is inspect.Signature.empty:
        return annotation
    if isinstance(annotation, ForwardRef):  # as in the fields of a named tuple
        annotation = annotation.__forward_arg__
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    return Verbatim(re.sub(rf"\b(?:{'|'.join(PACKAGES)}|collections)(?:\.\w+)*\.(?=\w)", "", text))


def default_text(default: object) -> object:
    """A plain default as it is. Another is `...`, since its text could hold an address."""
    plain = type(default) in (type(None), bool, int, float, str)
    if plain or default is inspect.Signature.empty or (type(default) is tuple and not default):
        return default
    return Verbatim("...")


def call_text(name: str, function: object, *, bound: bool = False) -> str:
    """How to call it. A `bound` function loses its first parameter, which is the instance or the class."""
    signature = inspect.signature(function)
    parameters = [
        each.replace(annotation=annotation_text(each.annotation), default=default_text(each.default))
        for each in signature.parameters.values()
    ]
    if bound:
        del parameters[0]
    parameters = [each for each in parameters if not each.name.startswith("_")]
    returns = ""
    if signature.return_annotation is not signature.empty and not inspect.isclass(function):
        returns = f" -> {annotation_text(signature.return_annotation)}"
    inside = str(inspect.Signature(parameters))[1:-1]
    if len(f"{name}({inside}){returns}") <= WIDTH:
        return f"{name}({inside}){returns}"
    # The signature puts in the markers `*` and `/`, so its own text is split, between the parameters.
    for parameter in parameters:
        inside = inside.replace(f"{parameter}, ", f"{parameter},\n", 1)
    rows = re.sub(r"^([*/]), ", r"\1,\n", inside, flags=re.MULTILINE)
    return f"{name}(\n{textwrap.indent(rows, '    ')},\n){returns}"


# Entries


def own_docstring(cls: type) -> str:
    """The docstring written in the class: not an inherited one, nor one that Python made up."""
    text = vars(cls).get("__doc__") or ""
    return "" if text.startswith(f"{cls.__name__}(") else inspect.cleandoc(text)


def member_entry(cls: type, name: str, member: object) -> Entry | None:
    """The entry of a method or a property; None for any other attribute."""
    title = f"{cls.__name__}.{name}"
    if isinstance(member, property | cached_property):
        getter = member.fget if isinstance(member, property) else member.func
        kind = inspect.signature(getter).return_annotation
        declaration = title if kind is inspect.Signature.empty else f"{title}: {annotation_text(kind)}"
    elif isinstance(member, classmethod | staticmethod):
        declaration = call_text(title, getattr(cls, name))
    elif inspect.isfunction(inspect.unwrap(member)):
        declaration = call_text(title, member, bound=True)
    else:
        return None
    # A method that overrides another may rely on the docstring of that one.
    versions = [vars(base)[name] for base in cls.__mro__ if is_ours(base) and name in vars(base)]
    written = [version.__doc__ for version in versions if version.__doc__]
    return Entry(title, declaration, inspect.cleandoc(written[0]) if written else "")


def class_declaration(name: str, cls: type) -> str:
    if issubclass(cls, enum.Enum):
        return "\n".join([f"class {name}", *(f"    {each.name} = {each.value!r}" for each in cls)])
    has_constructor = inspect.isfunction(cls.__init__) or inspect.isfunction(cls.__new__)
    if has_constructor and Protocol not in cls.__bases__:
        return call_text(f"class {name}", cls)
    return f"class {name}"


def class_entry(name: str, cls: type) -> Entry:
    """The class with its members. Those of a base that is not public are listed as its own."""
    ancestors = [base for base in cls.__mro__[1:] if base in public_classes()]
    members: dict[str, object] = {}
    for base in filter(is_ours, reversed(cls.__mro__)):
        if not any(issubclass(ancestor, base) for ancestor in ancestors):
            members |= {key: value for key, value in vars(base).items() if not key.startswith("_")}
    entries = filter(None, (member_entry(cls, key, members[key]) for key in sorted(members)))
    if issubclass(cls, Exception):
        ancestors += [base for base in cls.__mro__[:-3] if base.__module__ == "builtins"]
    return Entry(name, class_declaration(name, cls), own_docstring(cls), tuple(entries), tuple(ancestors))


def constant_docstring(name: str, value: object) -> str:
    """The string under the assignment that made the constant, which Python itself does not keep."""
    assignment = re.compile(rf"^{name}\b.* = ", re.MULTILINE)
    for module, text in sources().items():
        if assignment.search(text) and getattr(import_module(module), name, None) is value:
            for statement, following in pairwise(ast.parse(text).body):
                assigns = assignment.match(ast.unparse(statement))
                if assigns and isinstance(following, ast.Expr) and isinstance(following.value, ast.Constant):
                    return inspect.cleandoc(following.value.value)
    return ""


def entry(name: str, thing: object) -> Entry:
    if inspect.isclass(thing):
        return class_entry(name, thing)
    if inspect.isfunction(inspect.unwrap(thing)):
        return Entry(name, call_text(name, thing), inspect.getdoc(thing) or "")
    if inspect.isfunction(getattr(thing, "callback", None)):  # a command of click
        return Entry(name, f"{name}()", inspect.getdoc(thing.callback) or "")
    declaration = f"{name}: {type(thing).__name__}" if type(thing) in public_classes() else name
    return Entry(name, declaration, constant_docstring(name, thing))


@cache
def entries(module: str) -> list[Entry]:
    return [entry(name, thing) for name, thing in public_names(module).items()]


def undocumented() -> list[str]:
    """The public modules, names, methods and properties that have no docstring."""
    missing = []
    for module in public_modules():
        if not import_module(module).__doc__:
            missing.append(module)
        for found in entries(module):
            missing += [f"{module}.{each.name}" for each in (found, *found.members) if not each.docstring]
    return missing


# Markdown


def escaped(prose: str) -> str:
    """Prose in which Markdown finds no markup but the spans in backticks."""
    parts = re.split(r"(`[^`]+`)", prose)
    for position in range(0, len(parts), 2):
        parts[position] = re.sub(r"([\\*_|<>\[\]~&$#`])", r"\\\1", parts[position])
    # Line breaks go, since a line that starts with a minus sign or a number would become a list.
    text = " ".join("".join(parts).split("\n"))
    return re.sub(r"^(\d*)([-+.)])(?= )", r"\1\\\2", text)


def is_laid_out(paragraph: str) -> bool:
    """Whether its lines mean something: an indented example, columns, or a list."""
    return bool(re.search(r"^ |\S {2,}\S|^>>>|\A- ", paragraph, re.MULTILINE))


def markdown(docstring: str) -> str:
    blocks = []
    for paragraph in filter(None, re.split(r"\n\s*\n", docstring)):
        if is_laid_out(paragraph):
            blocks.append(f"```text\n{textwrap.dedent(paragraph)}\n```")
        else:
            blocks.append(escaped(paragraph))
    return "\n\n".join(blocks)


def class_link(cls: type) -> str:
    if cls not in public_classes():
        return f"`{cls.__name__}`"
    return f"[`{cls.__name__}`]({public_classes()[cls]}.md#{cls.__name__.lower()})"


def section(found: Entry, level: int) -> Iterator[str]:
    yield f"{'#' * level} `{found.name}`"
    yield f"```python\n{found.declaration}\n```"
    if found.docstring:
        yield markdown(found.docstring)
    if found.bases:
        yield f"It inherits from {', '.join(map(class_link, found.bases))}."
    for member in found.members:
        yield from section(member, level + 1)


def contents(module: str) -> str:
    """A link to each entry. Markdown numbers the anchors of names that differ only in case."""
    links, anchors = [], []
    for found in entries(module):
        anchor = found.name.lower()
        repeats = anchors.count(anchor)
        anchors.append(anchor)
        links.append(f"[`{found.name}`](#{anchor}-{repeats})" if repeats else f"[`{found.name}`](#{anchor})")
    return ",\n".join(links)


def module_docstring(module: str) -> str:
    return inspect.getdoc(import_module(module)) or ""


def module_page(module: str) -> Iterator[str]:
    yield f"# `{module}`"
    yield f"This page of the [API reference](README.md) lists the names that you can import from `{module}`."
    yield markdown(module_docstring(module).partition("\n\n")[0])
    yield contents(module)
    for found in entries(module):
        yield from section(found, 2)


def index_page() -> Iterator[str]:
    yield "# API reference"
    yield INTRODUCTION
    rows = ["| Module | What it holds |", "|---|---|"]
    for module in public_modules():
        summary = escaped(module_docstring(module).partition("\n\n")[0])
        summary = re.sub(r"(?<!\\)\|", r"\\|", summary)  # in a table, even a bar in backticks ends the cell
        rows.append(f"| [`{module}`]({module}.md) | {summary} |")
    yield "\n".join(rows)


def pages() -> dict[str, str]:
    """The text of every page, by the name of its file."""
    blocks = {"README.md": index_page()} | {f"{name}.md": module_page(name) for name in public_modules()}
    return {file: "\n\n".join([NOTICE, *filter(None, parts)]) + "\n" for file, parts in blocks.items()}


def main() -> None:
    written = pages()
    FOLDER.mkdir(exist_ok=True)
    for file in FOLDER.glob("*.md"):
        if file.name not in written:
            file.unlink()
    for name, text in written.items():
        (FOLDER / name).write_text(text, "utf-8")
    for name in undocumented():
        print(f"no docstring: {name}")


if __name__ == "__main__":
    main()
