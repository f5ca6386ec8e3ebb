"""Programs written against a release keep working. The JSON files record the releases: never rewrite one."""

import json
from importlib import import_module
from pathlib import Path

import pytest

from tests.released.surface import describe, flags
from theorems import catalogue

RELEASES = [json.loads(file.read_text("utf-8")) for file in sorted(Path(__file__).parent.glob("*.json"))]
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")


def broken_calls(old, new):
    """The parameters through which a call that fitted the old signature could fail or change its meaning."""
    if old is None:
        return []
    if new is None:
        return ["it cannot be called"]
    broken, by_name = [], {name: (kind, default) for name, kind, default in new}
    for position, (name, kind, default) in enumerate(old):
        if kind in VARIADIC:
            kept = any(new_kind == kind for _, new_kind, _ in new)
        elif kind == "POSITIONAL_ONLY":
            kept = position < len(new) and new[position][1] in POSITIONAL
        elif kind == "POSITIONAL_OR_KEYWORD":
            kept = position < len(new) and new[position][:2] == [name, kind]
        else:
            kept = name in by_name and by_name[name][0] != "POSITIONAL_ONLY"
        if not kept or (default != "required" and name in by_name and by_name[name][1] != default):
            broken.append(name)
    old_names = {name for name, _, _ in old}
    for name, kind, default in new:
        if default == "required" and kind not in (*VARIADIC, "POSITIONAL_ONLY") and name not in old_names:
            broken.append(name)
    return broken


def breaks(old, thing):
    new = describe(thing)
    found = broken_calls(old["parameters"], new["parameters"])
    found += [f"base {base}" for base in old.get("bases", []) if base not in new["bases"]]
    for member, signature in old.get("members", {}).items():
        if member in new["members"]:
            found += [f"{member}({name})" for name in broken_calls(signature, new["members"][member])]
        elif not hasattr(thing, member):
            found.append(member)
    return found


@pytest.mark.parametrize("release", RELEASES)
def test_every_name_imports_with_its_arguments(release):
    broken = {}
    for path, old in release["names"].items():
        module, name = path.split(":")
        if found := breaks(old, getattr(import_module(module), name)):
            broken[path] = found
    assert broken == {}


@pytest.mark.parametrize("release", RELEASES)
def test_every_flag_stays(release):
    now = flags()
    assert {name: set(old) - set(now[name]) for name, old in release["flags"].items()} == {
        name: set() for name in release["flags"]
    }


@pytest.mark.parametrize("release", RELEASES)
def test_every_theorem_stays_in_its_topic(release):
    assert release["catalogue"].items() <= {entry.name: entry.topic for entry in catalogue.entries()}.items()


@pytest.mark.parametrize(
    "changed",
    [lambda b, a, *, c=1: 0, lambda a, *, c=1: 0, lambda a, b, *, c=2: 0, lambda a, b, d, *, c=1: 0],
)
def test_a_changed_signature_is_noticed(changed):
    old = describe(lambda a, b, *, c=1: 0)
    assert breaks(old, changed)
    assert not breaks(old, lambda a, b, d=0, *, c=1, e=2: 0)
