import os
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from itertools import count, islice

import psutil
import pytest

from tests.theorems.cli.batch.tasks import (
    SETUP,
    Call,
    Steps,
    die,
    eventually,
    hoard,
    reason,
    running,
    slowly,
    start_helper,
    stay_in_flint,
)
from theorems.cli.batch import pool, supervisor
from theorems.cli.batch.pool import Pool


@pytest.fixture(autouse=True)
def no_child_is_left():
    before = set(psutil.Process().children())
    yield
    assert set(psutil.Process().children()) <= before


def outcomes(tasks, size=1, setup=SETUP):
    with closing(Pool(size, setup)) as workers:
        return list(workers.run(tasks))


def test_outcomes_come_in_input_order():
    assert outcomes([Call(slowly, (n, 0.2 if n == 1 else 0)) for n in range(50)], size=3) == list(range(50))


def test_workers_persist_until_spoiled_or_old(monkeypatch):
    monkeypatch.setattr(supervisor, "_TASKS_PER_WORKER", 3)
    pids = outcomes([Call(os.getpid, spoils_worker=n == 1) for n in range(6)])
    assert [pids.index(pid) for pid in pids] == [0, 0, 2, 2, 2, 5]


def test_input_is_read_only_a_window_ahead_of_a_slow_task(monkeypatch):
    monkeypatch.setattr(pool, "_WINDOW", 10)
    taken = count()
    with closing(Pool(2, SETUP)) as workers:
        endless = workers.run(Call(slowly, (n, 0.3 if n == 0 else 0)) for n in taken)
        assert list(islice(endless, 2)) == [0, 1]
    assert next(taken) <= 12


def test_the_time_limit_holds_inside_flint():
    before, stuck, after = outcomes([Call(str, (1,)), Call(stay_in_flint, seconds=0.05), Call(str, (3,))])
    assert (before, reason(stuck), after) == ("1", "out of time: stopped at the limit of 0.05 s", "3")


def test_a_dead_worker_costs_only_its_own_task():
    killed, left, fine = outcomes([Call(die), Call(os._exit, (3,)), Call(str, (1,))])
    assert reason(killed).startswith("the worker process died (Killed")
    assert (reason(left), fine) == ("the worker process died (exit status 3)", "1")


def test_the_memory_limit_costs_only_its_own_task():
    limit = psutil.Process().memory_info().rss // 2**20 + 20
    greedy, fine = outcomes(
        [Call(hoard, (limit + 10,)), Call(str, (1,))], setup=replace(SETUP, megabytes=limit)
    )
    assert (reason(greedy), fine) == (f"out of memory: stopped at the limit of {limit} MB", "1")


@pytest.mark.parametrize("then", [stay_in_flint, die, os.getpid])
def test_what_a_worker_started_ends_with_it(tmp_path, then):
    outcomes([Call(start_helper, (tmp_path / "pids", then), seconds=0.5)])
    assert eventually(lambda: not any(map(running, (tmp_path / "pids").read_text().split())))


def test_workers_end_when_their_supervisor_is_killed(tmp_path, pytestconfig):
    note = tmp_path / "pids"
    program = (
        "import sys; from tests.theorems.cli.batch.tasks import *; from theorems.cli.batch.pool import Pool;"
        "list(Pool(1, SETUP).run([Call(start_helper, (sys.argv[1], stay_in_flint))]))"
    )
    with subprocess.Popen([sys.executable, "-c", program, note], cwd=pytestconfig.rootpath) as parent:
        started = eventually(note.exists)
        parent.kill()
    assert started
    assert eventually(lambda: not any(map(running, note.read_text().split())))


def test_a_task_carries_on_after_steps_that_hang_or_die():
    steps = [Call(str, (1,)), Call(stay_in_flint, seconds=0.05), Call(die), Call(str, (4,))]
    *reported, after = outcomes([Steps(steps, spoils_worker=True), Call(str, (5,))])
    counts, (first, stuck, dead, last) = zip(*reported, strict=True)
    assert (counts, first, last, after) == ((0, 1, 2, 3), "1", "4", "5")
    assert reason(stuck).startswith("out of time")
    assert reason(dead).startswith("the worker process died")


def test_what_a_worker_prints_stays_off_stdout(capfd):
    assert outcomes([Call(os.write, (1, b"noise"))]) == [5]
    assert capfd.readouterr() == ("", "noise")
