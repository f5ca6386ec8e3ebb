"""The page that `gaprove prove --html` writes: one file, which asks for nothing from any network."""

from __future__ import annotations

import base64
import hashlib
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from theorems.core.result import Counterexample, Proof, Result, Step, Verdict
from theorems.core.statement import Statement
from theorems.files import write_atomically
from theorems.formats.reports.sections import asset, badge, body, columns, heading, note, part
from theorems.formats.reports.svg import as_text

Record = Mapping[str, Any]  # a problem's JSON line

_SCRIPTS = ("circuit.js", "solving.js", "figure.js", "page.js")
_LONGEST_CLAIM = 120  # in the summary


def entry(result: Result) -> dict[str, str]:
    """What a worker sends back for the page, under "entry" in the problem's record."""
    return {"html": body(result, live=True)}


def recalled_entry(record: Record, statement: Statement) -> dict[str, str]:
    """The entry of a problem that was answered before its run was resumed."""

    def step(line: str) -> Step:
        text, found, reason = line.rpartition("  (")
        return Step(text, reason[:-1]) if found and text.strip() and reason.endswith(")") else Step(line)

    steps = tuple(map(step, record["steps"]))
    found = record["counterexample"]
    proof = Proof(record["method"], steps, tuple(record["conditions"]), equality=record.get("equality", ""))
    result = Result(
        Verdict(record["verdict"]),
        record["claim"],
        hypotheses=statement.hypotheses,
        proof=proof if steps else None,
        counterexample=Counterexample(**found) if found else None,
        message=record["message"],
        statement=statement,
        checked=record.get("checked", False),
    )
    return entry(result)


def _from_record(record: Record) -> str:
    """For a problem with no result at hand: unreadable, stopped, or a script's from before a resume."""

    def lines(title: str, texts: Sequence[str], kind: str) -> str:
        return part(title, (f"<li>{as_text(text)}</li>" for text in texts if text), kind)

    found = record.get("counterexample") or {}
    places = [f"{name} = {tuple(at)}" for name, at in found.get("points", {}).items()]
    places += [f"{name} = {value}" for name, value in found.get("scalars", {}).items()]
    text = [
        lines("Claim", [record.get("claim", "")], "claim"),
        note(record.get("message", "")),
        lines("Proof", record.get("steps", ()), "steps"),
        lines("Provided that", record.get("conditions", ()), "conditions"),
        note(f"Equality holds {record['equality']}." if record.get("equality") else ""),
        lines("Counterexample", [found.get("reason", ""), *places], "places"),
    ]
    return columns("", "".join(text))


def _row(number: int, record: Record) -> str:
    claim = record.get("claim") or record.get("message", "")
    if len(claim) > _LONGEST_CLAIM:
        claim = f"{claim[: _LONGEST_CLAIM - 1]}…"
    badges = badge(record["verdict"])
    if "disagreement" in record:
        badges += ' <span class="verdict is-error">cross-check disagrees</span>'
    cells = [
        str(number),
        f'<a href="#p{number}">{as_text(record["name"] or "unnamed")}</a>',
        badges,
        as_text(claim),
        as_text(record.get("method") or ""),
        f"{record.get('seconds', 0):.2f}",
    ]
    return f'<tr data-verdict="{escape(record["verdict"])}"><td>{"</td><td>".join(cells)}</td></tr>'


def _section(number: int, record: Record) -> str:
    content = record["entry"]["html"] if record.get("entry") else _from_record(record)
    top = heading(f"{number}. {record['name']}", record["verdict"], record.get("method"))
    back = '<a class="back" href="#summary">Summary</a>'
    return (
        f'<section id="p{number}" data-verdict="{escape(record["verdict"])}">{back}{top}{content}</section>'
    )


def page(records: Sequence[Record]) -> str:
    script = "".join(map(asset, _SCRIPTS))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    filters = [
        f'<label><input type="checkbox" value="{escape(verdict)}" checked> {count} {badge(verdict)}</label>'
        for verdict, count in Counter(record["verdict"] for record in records).most_common()
    ]
    return asset("page.html").format(
        policy=policy,
        title="1 problem" if len(records) == 1 else f"{len(records)} problems",
        style=asset("result.css") + asset("page.css"),
        filters="".join(filters),
        rows="\n".join(_row(number, record) for number, record in enumerate(records, 1)),
        sections="\n".join(_section(number, record) for number, record in enumerate(records, 1)),
        script=script,
    )


def write_page(path: str | os.PathLike[str], records: Sequence[Record]) -> None:
    write_atomically(path, page(records))
