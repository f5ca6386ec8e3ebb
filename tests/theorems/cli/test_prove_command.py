import json
import os
import signal
import subprocess
import sys
from dataclasses import dataclass, make_dataclass
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.theorems.cli.batch.tasks import stay_in_flint
from theorems.cli import main
from theorems.cli.batch import jobs, scripts
from theorems.core.result import Result

SETTING = "a b c = triangle a b c; m = midpoint m a b; n = midpoint n a c"
TRUE, FALSE, BAD = f"{SETTING} ? para m n b c", f"{SETTING} ? perp m n b c", f"{SETTING} ? para m n b q"
PRELUDE = """\
from euclid_ring import *
from theorems import prove
A, B, C = points("A B C")
true, false = collinear(A, B, midpoint(A, B)), collinear(A, C, midpoint(A, B))
"""
COMMAND = [sys.executable, "-m", "theorems.cli", "prove"]


@dataclass
class Ran:
    status: int
    out: str
    err: str

    def column(self, key):
        return [json.loads(line).get(key) for line in self.out.splitlines()]


@pytest.fixture
def gaprove(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def run(arguments):
        with pytest.raises(SystemExit) as leaving:
            main(["prove", *arguments.split()])
        return Ran(leaving.value.code, *capfd.readouterr())

    return run


def write(*texts, names=None):
    names = names or [f"p{n}" for n in range(len(texts))]
    Path("set.txt").write_text("".join(f"{name}\n{text}\n" for name, text in zip(names, texts, strict=True)))


def saved(key):
    return Ran(0, Path("out.jsonl").read_text(), "").column(key)


@pytest.mark.parametrize(
    ("texts", "status", "verdicts"),
    [
        ([TRUE], 0, ["proved"]),
        ([FALSE, TRUE], 1, ["refuted", "proved"]),
        ([TRUE, BAD, FALSE] * 3, 2, ["proved", "error", "refuted"] * 3),
    ],
)
def test_verdicts_in_order_and_the_exit_status(gaprove, texts, status, verdicts):
    write(*texts)
    ran = gaprove("set.txt --json --jobs 2 --method frame --seed 3")
    assert (ran.status, ran.column("verdict")) == (status, verdicts)
    assert ran.column("name") == [f"p{n}" for n in range(len(texts))]
    assert ran.column("method")[verdicts.index("proved")] == "frame"
    keys = {"name", "verdict", "method", "seconds", "conditions", "steps", "counterexample", "message"}
    assert all(keys <= json.loads(line).keys() for line in ran.out.splitlines())


def test_text_output_and_unreadable_files(gaprove):
    write(TRUE, BAD)
    ran = gaprove("absent.txt . set.txt")
    assert ran.status == 2
    assert "p0: proved" in ran.out
    assert "error: absent.txt: cannot be read" in ran.err
    assert "error: set.txt:4: the point 'q' is not defined" in ran.err
    assert ran.err.endswith("4 problems: 1 proved, 3 error\n")


@pytest.mark.parametrize(
    "options",
    [
        "--timeout 0",
        "--timeout nan",
        "--jobs 0",
        "--method magic",
        "--resume",
        "--html set.txt",
        "--html no/page",
    ],
)
def test_bad_options_are_refused_before_any_work(gaprove, options):
    write(TRUE)
    ran = gaprove(f"set.txt {options}")
    assert (ran.status, ran.out) == (2, "")


def rig(monkeypatch, **by_name):
    """Make the prover misbehave on the problems of these names; forked workers inherit this."""
    decide = jobs.decide
    monkeypatch.setattr(
        jobs,
        "decide",
        lambda statement, options: by_name.get(statement.name, lambda r: r)(decide(statement, options)),
    )


def test_a_stuck_crashed_or_faulty_prover_costs_only_its_problem(gaprove, monkeypatch):
    rig(monkeypatch, p0=lambda _: stay_in_flint(), p1=lambda _: os._exit(9), p2=lambda _: 1 / 0)
    write(*[TRUE] * 4)
    ran = gaprove("set.txt --json --timeout 0.5")
    assert (ran.status, ran.column("verdict")) == (1, ["unknown"] * 3 + ["proved"])
    stuck, crashed, faulty, _ = ran.column("message")
    assert ("out of time" in stuck, "died" in crashed, "ZeroDivisionError" in faulty) == (True, True, True)


def test_a_disagreement_is_loud(gaprove, monkeypatch):
    check = SimpleNamespace(disagreement=True, to_json=lambda: {"verdict": "refuted"})
    checked = make_dataclass("Checked", [("cross_check", object, None)], bases=(Result,), frozen=True)
    rig(monkeypatch, p0=lambda result: checked(result.verdict, result.claim, cross_check=check))
    write(TRUE)
    ran = gaprove("set.txt --json")
    assert (ran.status, ran.column("verdict")) == (1, ["proved"])
    assert ran.column("cross_check") == [{"verdict": "refuted"}]
    assert ran.err.startswith("DISAGREEMENT on p0")


def test_proofs_are_saved_and_a_failure_to_save_keeps_the_verdict(gaprove, monkeypatch):
    def save(result, path):
        path.write_text(str(1 / int(result.name[1:])))

    monkeypatch.setattr(Result, "save", save, raising=False)
    write(TRUE, TRUE, FALSE)
    ran = gaprove("set.txt --json --save new/proofs")
    assert (ran.status, ran.column("verdict")) == (2, ["proved", "proved", "refuted"])
    files = {file.name: file.read_text() for file in Path("new/proofs").iterdir()}
    assert files == {ran.column("saved")[1]: "1.0"}
    assert "cannot save p0" in ran.err


def test_the_page_gets_every_record_and_the_entries_of_results(gaprove, monkeypatch):
    pages = {}
    page = SimpleNamespace(entry=lambda result: {"of": result.name}, write_page=pages.__setitem__)
    monkeypatch.setitem(sys.modules, "theorems.formats.reports.page", page)
    write(TRUE, BAD)
    assert gaprove("set.txt --json --html page.html").column("entry") == [None, None]
    assert [record.get("entry") for record in pages["page.html"]] == [{"of": "p0"}, None]


def test_proof_files_have_safe_and_distinct_names():
    names = ["../../x", "x", "X", "a/b", "a_b", "a b", "", "证明", "-rf", "n" * 1000]
    files = [jobs.Origin(name, "f", 1, jobs.fingerprint(name, b"text")).proof_file() for name in names]
    assert len({file.lower() for file in files}) == len(names)
    assert all(Path(file).name == file and file[0].isalnum() and len(file) < 120 for file in files)


@pytest.mark.parametrize("kept", [0, 5, 0.5, -1, None])
def test_a_run_resumes_from_any_interruption(gaprove, kept):
    write(FALSE, TRUE, TRUE, TRUE, names=["same"] * 4)
    Path("script.py").write_text(PRELUDE + "prove(true)\nprove(true)\n")
    command = "set.txt script.py script.py --output out.jsonl --resume"
    assert gaprove(command).out == ""
    whole, expected = Path("out.jsonl").read_bytes(), (saved("line"), saved("verdict"))
    cut = len(b"".join(whole.splitlines(keepends=True)[:5])) if kept == 0.5 else kept
    Path("out.jsonl").write_bytes(whole[:cut])
    assert gaprove(command).status == 1
    assert (
        (saved("line"), saved("verdict"))
        == expected
        == ([2, 4, 6, 8, 5, 6, 5, 6], ["refuted"] + ["proved"] * 7)
    )
    assert Path("out.jsonl").read_bytes().startswith(whole[:cut].rpartition(b"\n")[0])


def test_results_are_never_overwritten_or_mixed_up(gaprove):
    write(TRUE, TRUE)
    gaprove("set.txt --output out.jsonl")
    before = Path("out.jsonl").read_bytes()
    assert "add --resume" in gaprove("set.txt --output out.jsonl").err
    for changed in ([TRUE, FALSE], [TRUE]):
        write(*changed)
        assert "out.jsonl:2: cannot resume" in gaprove("set.txt --output out.jsonl --resume").err
    assert Path("out.jsonl").read_bytes() == before
    Path("notes").write_text("my notes")
    assert "notes:1: cannot resume" in gaprove("set.txt --output notes --resume").err
    write(TRUE, TRUE, FALSE)
    assert gaprove("set.txt --output out.jsonl --resume --json").column("name") == ["p2"]
    assert saved("name") == ["p0", "p1", "p2"]


def run_script(gaprove, body, options="", encoding="utf-8"):
    Path("script.py").write_text(PRELUDE + body, encoding)
    return gaprove(f"script.py --json {options}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_each_call_of_a_script_is_a_problem(gaprove, encoding):
    body = "if __name__ == '__main__':\n  assert prove(true)\n  print('chatter')\n"
    body += "  prove(false, name='mine')\n  exit()"
    ran = run_script(gaprove, body, "--method frame", encoding)
    assert (ran.column("name"), ran.column("line")) == (["script", "mine"], [6, 8])
    assert (ran.status, ran.column("verdict"), ran.column("method")[0]) == (1, ["proved", "refuted"], "frame")
    assert "chatter" in ran.err


def test_a_script_without_calls_offers_its_goals(gaprove):
    ran = run_script(gaprove, "_private = false")
    assert (ran.column("name"), ran.column("verdict")) == (["true", "false"], ["proved", "refuted"])
    assert "nothing to prove" in run_script(gaprove, "del true, false").column("message")[0]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("midpoint(A + 1, B)", "script.py:6: midpoint needs a point"),
        ("def f():\n  return 1 / 0\nf()", "script.py:7: ZeroDivisionError"),
        ("assert prove(true).verdict == 'refuted'", "script.py:6: AssertionError"),
        ("prove(3)", "script.py:6: "),
        ("exit(3)", "script.py:6: the script exited with: 3"),
        ("x = (", "script.py:6: SyntaxError"),
    ],
)
def test_an_error_in_a_script_has_a_place_and_no_traceback(gaprove, body, message):
    ran = run_script(gaprove, f"prove(true)\n{body}")
    assert (ran.status, ran.column("verdict")[-1]) == (2, "error")
    assert ran.column("message")[-1].startswith(message)
    assert "Traceback" not in ran.err


def test_a_script_carries_on_after_a_call_runs_out_of_time(gaprove, monkeypatch):
    render = scripts.rendered
    monkeypatch.setattr(scripts, "rendered", lambda r, *rest: render(r, *rest) if r else stay_in_flint())
    ran = run_script(
        gaprove, "print('once')\nassert prove(false, timeout=0.1).verdict == 'unknown'\nprove(true)"
    )
    assert (ran.column("verdict"), ran.column("call")) == (["unknown", "proved"], [1, 2])
    assert "limit of 0.1 s" in ran.column("message")[0]
    assert ran.err.count("once") == 1


def test_a_script_that_hangs_by_itself_is_stopped(gaprove, monkeypatch):
    monkeypatch.setattr(scripts, "_ALLOWANCE_SECONDS", 0)
    ran = run_script(gaprove, "while True: pass", "--timeout 0.1")
    assert ran.column("message") == ["out of time: stopped at the limit of 0.1 s, in the script's own code"]


def interruptible():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a shell ignores it in background jobs


@pytest.mark.parametrize(
    ("disturb", "status"), [(lambda p: p.send_signal(signal.SIGINT), 130), (lambda p: p.stdout.close(), 141)]
)
def test_an_interruption_or_a_closed_pipe_ends_quietly(disturb, status):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "-", "--json"], text=True, preexec_fn=interruptible, **pipes) as process:
        process.stdin.write(f"{TRUE}\n" * 5000)
        process.stdin.close()
        first = json.loads(process.stdout.readline())
        disturb(process)
        if not process.stdout.closed:
            process.stdout.read()
        assert "Traceback" not in process.stderr.read()
    assert (process.returncode, first["name"], first["file"]) == (status, "stdin:1", "<stdin>")
