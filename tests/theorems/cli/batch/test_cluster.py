import os
from contextlib import closing

import psutil
import pytest

from tests.theorems.cli.batch.tasks import (
    SETUP,
    Call,
    die,
    eventually,
    reason,
    running,
    slowly,
    stay_in_flint,
)
from theorems.cli.batch import cluster
from theorems.cli.batch.cluster import run_on_cluster
from theorems.errors import InputError

distributed = pytest.importorskip("distributed")


def test_a_cluster_keeps_order_and_limits_and_outlives_a_killed_worker():
    tasks = [Call(slowly, (n, 0.005)) for n in range(200)]
    tasks += [Call(stay_in_flint, seconds=0.05), Call(die), Call(str, (1,))]
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50
        ) as local,
        distributed.Client(local) as client,
        closing(run_on_cluster(tasks, SETUP, local.scheduler_address)) as stream,
    ):
        victim, survivor = map(psutil.Process, client.run(os.getpid).values())
        numbers = [next(stream) for _ in range(20)]
        orphans = victim.children(recursive=True)
        victim.kill()
        *rest, stuck, dead, last = stream
        assert eventually(lambda: not survivor.children())
    assert numbers + rest == list(range(200))
    assert reason(stuck).startswith("out of time")
    assert reason(dead).startswith("the worker process died")
    assert last == "1"
    assert orphans
    assert eventually(lambda: not any(running(orphan.pid) for orphan in orphans))


def test_a_malformed_address_is_bad_input(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
        next(run_on_cluster([Call(str)], SETUP, "nonsense://"))
