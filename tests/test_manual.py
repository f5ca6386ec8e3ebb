"""The manual is true as far as a test can tell: examples run, outputs are real, and links lead somewhere."""

import re
from collections import Counter
from dataclasses import make_dataclass
from functools import cache
from pathlib import Path

import pytest

from docs import api_reference

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
API_PAGES = sorted(api_reference.FOLDER.glob("*.md"))
# A text block straight after a Python block is what that block prints.
BLOCK = re.compile(
    r"^```python\n(?P<code>.*?)^```(\n\n```text\n(?P<output>.*?)^```)?", re.MULTILINE | re.DOTALL
)


def page_id(page):
    return page.relative_to(ROOT).with_suffix("").as_posix().removeprefix("docs/")


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=page_id)
def test_examples_run(page, tmp_path, monkeypatch, capsys):
    """Each page has one namespace, and runs in an empty folder."""
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text("utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        padding = "\n" * text.count("\n", 0, block.start("code"))  # so that errors give the page's line
        exec(compile(padding + block["code"], str(page), "exec"), namespace)
        printed = capsys.readouterr().out
        if block["output"] is not None:
            assert printed == block["output"]


@cache
def anchors(page):
    """The anchors of a page's headings, as GitHub makes them."""
    text = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    counts = Counter(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)
    return {*counts, *(f"{anchor}-{k}" for anchor, count in counts.items() for k in range(1, count))}


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES + API_PAGES, ids=page_id)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`|\\\]", "", page.read_text("utf-8"), flags=re.DOTALL)
    links = re.findall(r"\]\(([^):\s]+)\)", prose)
    assert [link for link in links if not leads_somewhere(page, link)] == []


def test_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_readme_shows_the_proof_that_it_prints():
    assert BLOCK.search(PAGES[0].read_text("utf-8"))["output"].startswith("proved")


@pytest.mark.parametrize(
    ("docstring", "expected"),
    [
        ("a*b*c, |AB| < 1 and [abc](d)", r"a\*b\*c, \|AB\| \< 1 and \[abc\](d)"),
        ("`a * b | c` is <b>", r"`a * b | c` is \<b\>"),
        ("It is 1\n- x.", "It is 1 - x."),
        (
            "Keys:\n\nseed   a number\nname   a *title*",
            "Keys:\n\n```text\nseed   a number\nname   a *title*\n```",
        ),
    ],
)
def test_docstrings_stay_text(docstring, expected):
    assert api_reference.markdown(docstring) == expected


def test_a_missing_docstring_is_noticed():
    """Python gives a dataclass a docstring of its own making, which must not count."""
    bare = make_dataclass("Bare", ["x"], namespace={"method": lambda self: 0})
    bare.__module__ = "ga"
    found = api_reference.entry("Bare", bare)
    assert {each.name: each.docstring for each in (found, *found.members)} == {"Bare": "", "Bare.method": ""}


def test_every_public_name_has_a_docstring():
    assert api_reference.undocumented() == []


def test_api_reference_is_current():
    written = api_reference.pages()
    committed = {page.name: page.read_text("utf-8") for page in API_PAGES}
    stale = sorted(name for name in written | committed if written.get(name) != committed.get(name))
    assert stale == [], "run `make docs`"
