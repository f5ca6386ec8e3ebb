"""Tasks that behave, and misbehave, in the ways a prover can."""

import os
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

from theorems.cli.batch.supervisor import Setup
from theorems.cli.batch.worker import Stop


def nothing():
    pass


SETUP = Setup(nothing, megabytes=4096)


@dataclass(frozen=True)
class Call:
    function: object
    arguments: tuple = ()
    seconds: float = 30
    spoils_worker: bool = False

    def run(self, link):
        return self.function(*self.arguments)

    def stopped(self, stop):
        return stop


@dataclass(frozen=True)
class Steps(Call):
    """Reports the value of each call in `function`, with a count that lives in the worker."""

    def run(self, link):
        for count, call in enumerate(self.function):
            link.report((count, link.survive(lambda call=call: call.run(link), call.seconds, self.seconds)))


def slowly(value, seconds):
    time.sleep(seconds)
    return value


def stay_in_flint():
    from flint import fmpz

    return (fmpz(2) ** 6972593 - 1).is_probable_prime()


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def hoard(megabytes):
    return slowly(b"x" * (megabytes * 2**20), 60)


def start_helper(note, then):
    helper = subprocess.Popen(["sleep", "60"], close_fds=False)
    Path(f"{note}.part").write_text(f"{os.getpid()} {helper.pid}")
    os.rename(f"{note}.part", note)
    return then()


def reason(outcome):
    assert isinstance(outcome, Stop)
    return outcome.reason


def eventually(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def running(pid):
    try:
        return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
