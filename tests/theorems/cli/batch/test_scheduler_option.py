import json
import socket
from pathlib import Path

import pytest
from click.testing import CliRunner

from theorems.cli import main
from theorems.cli.batch import cluster
from theorems.cli.batch.scheduler import scheduler_address

PROBLEM = "half\na b = segment; m = midpoint a b ? coll a m b\n"


@pytest.fixture
def gaprove(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("half.txt").write_text(PROBLEM)
    return lambda value: CliRunner().invoke(
        main, ["prove", "half.txt", "--output", "out", "--scheduler", value]
    )


@pytest.fixture
def offline(monkeypatch):
    monkeypatch.setattr(cluster, "_connect", lambda address: pytest.fail(f"{address} was contacted"))


@pytest.mark.parametrize(
    "value",
    ["", ".", "8786", "absent.json", "a b:80", "tcp://", "nonsense://", "tcp://127.0.0.1"]
    + ["127.0.0.1:0", "127.0.0.1:65536", "127.0.0.256:80", "[::x]:80", "http://127.0.0.1:8787/status"],
)
def test_what_is_neither_is_refused_at_once(gaprove, offline, value):
    done = gaprove(value)
    assert done.exit_code == 2
    assert "is neither an address" in done.stderr
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is not JSON"),
        ('{"address": "tcp', "it is not JSON"),
        ("[1]", "it gives no 'address'"),
        ('{"address": 1}', "it gives no 'address'"),
        ('{"address": "no where"}', "which is not an address"),
    ],
)
def test_a_file_that_is_no_scheduler_file(gaprove, offline, content, message):
    Path("scheduler.json").write_text(content)
    done = gaprove("scheduler.json")
    assert done.exit_code == 2
    assert "scheduler.json: " in done.stderr
    assert message in done.stderr


@pytest.mark.parametrize("value", ["127.0.0.1:8786", "tcp://localhost:8786", "tls://[::1]:8786"])
def test_an_address_is_kept_as_it_is(value):
    assert scheduler_address(value) == value


def test_a_stale_file_is_reported(gaprove, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        Path("scheduler.json").write_text(json.dumps({"address": f"tcp://127.0.0.1:{deaf.getsockname()[1]}"}))
        done = gaprove("scheduler.json")
    assert done.exit_code == 2
    assert "cannot reach a Dask scheduler" in done.stderr


def test_goals_run_on_the_cluster_of_a_scheduler_file(gaprove):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        silence_logs=50,
        scheduler_kwargs={"scheduler_file": "scheduler.json", "dashboard_address": "127.0.0.1:0"},
    ):
        goals = ["--goal", "cong m a m b", "--goal", "cong m a a b"]
        done = CliRunner().invoke(
            main, ["prove", "half.txt", "--json", "--scheduler", "scheduler.json", *goals]
        )
    assert [json.loads(line)["verdict"] for line in done.stdout.splitlines()] == ["proved", "refuted"]
