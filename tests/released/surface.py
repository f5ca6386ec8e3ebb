"""The public surface as data: names, members and parameters, and the command's flags.

To record a release, run `python -m tests.released.surface > tests/released/COMMIT.json` on its commit.
"""

import dataclasses
import inspect
import json
from importlib import import_module

import click

PACKAGES = ("rewriting", "ga", "euclid_ring", "theorems")
WITH_ALL = """rewriting ga ga.brackets ga.models ga.numeric euclid_ring euclid_ring.solid theorems
    theorems.catalogue theorems.checker theorems.cli theorems.discovery theorems.formats theorems.polynomial
    theorems.projective theorems.vision""".split()  # noqa: SIM905
# What the manual names outside any `__all__`.
IN_THE_MANUAL = {
    "theorems.errors": ["InputError"],
    "theorems.files": ["decode", "read_bytes", "read_head", "read_lines", "read_text", "write_atomically"],
}
PLAIN = (type(None), bool, int, float, str)


def is_ours(thing):
    return (getattr(thing, "__module__", None) or "").partition(".")[0] in PACKAGES


def parameters(function):
    """Each as "name", "kind", and the default: "required", "optional", or the text of a plain value."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[each.name, each.kind.name, default_of(each)] for each in found]


def default_of(parameter):
    if parameter.default is parameter.empty:
        return "required"
    return repr(parameter.default) if type(parameter.default) in PLAIN else "optional"


def members(cls):
    """The public attributes and the operators of a class, with the parameters of those that are methods."""
    found = {}
    if dataclasses.is_dataclass(cls):
        found = {field.name: None for field in dataclasses.fields(cls) if not field.name.startswith("_")}
    for base in filter(is_ours, reversed(cls.__mro__)):
        for name, member in vars(base).items():
            if name.startswith("__") and inspect.isfunction(member) and name != "__post_init__":
                found[name] = None
            elif not name.startswith("_"):
                is_method = inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)
                found[name] = parameters(getattr(cls, name)) if is_method else None
    return found


def describe(thing):
    if inspect.isclass(thing):
        bases = [base.__name__ for base in thing.__mro__[1:-1]] if issubclass(thing, Exception) else []
        return {"parameters": parameters(thing), "members": members(thing), "bases": bases}
    return {"parameters": parameters(thing) if inspect.isfunction(thing) else None}


def flags():
    from theorems.cli import main

    context = click.Context(main)
    return {
        name: sorted(flag for option in main.get_command(context, name).params for flag in option.opts)
        for name in main.list_commands(context)
    }


def surface():
    from theorems.catalogue import entries

    names = {module: import_module(module).__all__ for module in WITH_ALL} | IN_THE_MANUAL
    return {
        "names": {
            f"{module}:{name}": describe(getattr(import_module(module), name))
            for module in names
            for name in names[module]
        },
        "flags": flags(),
        "catalogue": {entry.name: entry.topic for entry in entries()},
    }


if __name__ == "__main__":
    sections = [
        f'"{title}": {{\n'
        + ",\n".join(f'"{key}": {json.dumps(value)}' for key, value in part.items())
        + "\n}"
        for title, part in surface().items()
    ]
    print("{" + ",\n".join(sections) + "}")
