"""Compiled kernels beside kingdon, clifford and hand-unrolled numba. Run as `python -m bench.kernels`."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections import defaultdict
from collections.abc import Callable, Container
from dataclasses import dataclass

import clifford
import kingdon
import numba
import numpy as np
from numpy.typing import NDArray

import ga
from ga.numeric.cache import cached_source_jit

Floats = NDArray[np.float64]
Loop = Callable[[Floats, Floats, Floats], None]  # writes the products of two arrays into a third

SIZES = (10**5, 10**6)
EVEN, ALL = (0, 2, 4), (0, 1, 2, 3, 4, 5)
SECONDS_PER_TIMING = 0.15


@dataclass
class Case:
    signature: tuple[int, int, int]
    name: str
    left: tuple[int, ...]
    right: tuple[int, ...]
    sandwich: bool = False

    def __post_init__(self) -> None:
        algebra = ga.Algebra(*self.signature)
        self.left, self.right = (
            tuple(k for k in own if k <= sum(self.signature)) for own in (self.left, self.right)
        )
        x, y = algebra.multivector("X", self.left), algebra.multivector("Y", self.right)
        self.kernel = ga.compile((x * y * ~x).grade(self.right[0]) if self.sandwich else x * y, [x, y])
        self.numeric, self.layout = algebra.numeric, clifford.Cl(*self.signature)[0]
        names = self.numeric.blade_names()
        self.slots = [
            [names.index(b) for b in own] for own in (*self.kernel.arguments.values(), self.kernel.blades)
        ]


def cases() -> list[Case]:
    return [
        case
        for signature, point in (((3, 0, 0), 1), ((3, 0, 1), 3), ((4, 1, 0), 1))
        for case in (
            Case(signature, "rotor product", EVEN, EVEN),
            Case(signature, "full product", ALL, ALL),
            Case(signature, "sandwich", EVEN, (point,), sandwich=True),
        )
    ]


def hand_unrolled(case: Case) -> Loop:
    """The loop a person would write: components in locals, each term spelt out, no zero terms, fastmath."""
    table, grades = case.layout.gmt, [len(blade) for blade in case.layout.bladeTupList]
    left, right, result = case.slots
    lines = [f"x{slot} = x[n, {i}]" for i, slot in enumerate(left)]
    lines += [f"y{slot} = y[n, {i}]" for i, slot in enumerate(right)]

    def product(
        a: str, a_slots: Container[int], b: str, b_slots: Container[int], reverse: bool
    ) -> dict[int, str]:
        sums: dict[int, str] = defaultdict(str)
        for (i, k, j), sign in zip(table.coords.T, table.data, strict=True):
            if sign and i in a_slots and j in b_slots:
                sums[k] += f" {'-' if (sign < 0) != (reverse and grades[j] % 4 > 1) else '+'} {a}{i} * {b}{j}"
        return sums

    sums = product("x", left, "y", right, False)
    if case.sandwich:
        lines += [f"t{slot} = {terms}" for slot, terms in sums.items()]
        sums = product("t", sums, "x", left, True)
    lines += [f"out[n, {i}] = {sums[slot]}" for i, slot in enumerate(result)]
    source = "def hand(x, y, out):\n    for n in range(len(x)):\n" + "".join(
        f"        {line}\n" for line in lines
    )
    return cached_source_jit(source, "hand", {}, fastmath=True)


def clifford_loop(case: Case) -> Loop:
    multiply, reverse = case.layout.gmt_func, case.layout.adjoint_func

    def products(x: Floats, y: Floats, out: Floats) -> None:
        for n in range(len(x)):
            out[n] = multiply(x[n], y[n])

    def sandwiches(x: Floats, y: Floats, out: Floats) -> None:
        for n in range(len(x)):
            out[n] = multiply(multiply(x[n], y[n]), reverse(x[n]))

    return numba.njit(sandwiches if case.sandwich else products)


def best(
    *actions: Callable[[], object], runs: int = 3, clock: Callable[[], float] = time.thread_time
) -> list[float]:
    """The least time of each action. They take turns, so a busy spell slows all alike."""
    times: list[list[float]] = [[] for _ in actions]
    while sum(map(sum, times)) < SECONDS_PER_TIMING * len(actions):
        for action, own in zip(actions, times, strict=True):
            for _ in range(runs):  # the first run pays for touching fresh memory
                start = clock()
                action()
                own.append(clock() - start)
    return [min(own) for own in times]


def time_kingdon(case: Case, x: Floats, y: Floats, expected: Floats) -> float:
    algebra = kingdon.Algebra(*case.signature)

    def prepared(count: int) -> Callable[[], object]:
        a, b = (
            algebra.multivector(values=list(values[:count].T.copy()), grades=grades)
            for values, grades in ((x, case.left), (y, case.right))
        )
        return (lambda: a >> b) if case.sandwich else (lambda: a * b)

    result = prepared(len(expected))()
    found = [getattr(result, "e" if blade == "1" else blade) for blade in case.kernel.blades]
    np.testing.assert_allclose(np.transpose(found), expected, atol=1e-9)
    return best(prepared(len(x)), runs=2)[0]


def time_clifford(case: Case, loop: Loop, x: Floats, y: Floats, expected: Floats) -> float:
    a, b, out = np.ones((3, len(x), case.layout.gaDims))
    for dense, values, slots in zip((a, b), (x, y), case.slots, strict=False):
        np.matmul(values, np.eye(case.layout.gaDims)[slots], out=dense)
    loop(a[: len(expected)], b, out)
    np.testing.assert_allclose(out[: len(expected), case.slots[2]], expected, atol=1e-9)
    return best(lambda: loop(a, b, out), runs=1)[0]


def row(case: Case, hand: Loop, loop: Loop, size: int) -> list[str]:
    kernel, generator = case.kernel, np.random.default_rng(0)
    x, y, out = (generator.random((size, len(slots))) for slots in case.slots)
    if case.sandwich:  # kingdon's sandwich takes the rotor to be normalised
        planes = generator.random((100, len(case.numeric.blade_names(2))))
        x = np.tile(case.numeric.multivector(planes, 2).exp().to_array(EVEN), (size // 100, 1))
    expected = kernel(x[:64], y[:64])
    hand(x, y, out)
    np.testing.assert_allclose(out[:64], expected, atol=1e-9)
    columns = [np.asfortranarray(array) for array in (x, y, out)]
    # The same number of bytes through the simplest loop there is.
    streams = np.ones((3, (x.size + y.size + out.size) // 3))
    ours, by_hand, in_columns, limit, fresh = best(
        lambda: kernel(x, y, out=out, threads=1),
        lambda: hand(x, y, out),
        lambda: kernel(*columns[:2], out=columns[2], threads=1),
        lambda: np.add(streams[0], streams[1], out=streams[2]),
        lambda: kernel(x, y, threads=1),
    )
    one, two = best(*(lambda n=n: kernel(x, y, out=out, threads=n) for n in (1, 2)), clock=time.perf_counter)
    tracemalloc.start()
    kernel(x, y)
    extra = (tracemalloc.get_traced_memory()[1] - out.nbytes) / (x.nbytes + y.nbytes + out.nbytes)
    tracemalloc.stop()
    by_kingdon, by_clifford = time_kingdon(case, x, y, expected), time_clifford(case, loop, x, y, expected)
    times = (ours, in_columns, fresh, limit, by_hand, by_kingdon, by_clifford)
    ratios = (by_hand / ours, by_kingdon / fresh, by_clifford / ours, one / two)
    cells = [f"{case.numeric} {case.name}", f"{size:,}", *(f"{t / size * 1e9:.1f}" for t in times)]
    return [*cells, *(f"{ratio:.1f}×" for ratio in ratios), f"{extra:.2%}"]


START_UP = """
import time
start = time.perf_counter()
import ga
imported = time.perf_counter()
algebra = ga.Algebra(4, 1)
R, x = algebra.multivector("R", [0, 2, 4]), algebra.vector("x")
ga.compile((R * x * ~R).grade(1), [R, x])([1.0] * 16, [1.0] * 5)
print(imported - start, time.perf_counter() - start, time.thread_time())
"""


def start_up() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command, environment = [sys.executable, "-c", START_UP], os.environ | {"GAPROVE_CACHE_DIR": folder}
        runs = np.array([subprocess.check_output(command, env=environment).split() for _ in range(4)], float)
    print("\n| In a new process | seconds |\n|---|--:|")
    print(f"| `import ga` | {runs[:, 0].min():.2f} |")
    print(f"| From `import ga` to the first Cl(4,1) sandwich, empty cache | {runs[0, 1]:.2f} |")
    print(f"| The same, cached | {runs[1:, 1].min():.2f} |")
    print(f"| The same, cached, as processor time with Python's own start | {runs[1:, 2].min():.2f} |")


def main() -> None:
    print(
        "Nanoseconds an item in float64, on one thread. Gains compare like with like: kingdon allocates its"
    )
    print("result, and the others write to `out`. The memory limit is `np.add` over as many bytes.\n")
    header = [
        "Case",
        "Items",
        "gaprove",
        "in columns",
        "allocating",
        "memory limit",
        "hand-unrolled",
        "kingdon",
    ]
    header += [
        "clifford",
        "gain on hand",
        "on kingdon",
        "on clifford",
        "from a second thread",
        "extra memory",
    ]
    print("| " + " | ".join(header) + " |\n|---|" + "--:|" * (len(header) - 1))
    for case in cases():
        hand, loop = hand_unrolled(case), clifford_loop(case)
        for size in SIZES:
            print("| " + " | ".join(row(case, hand, loop, size)) + " |", flush=True)
    start_up()


if __name__ == "__main__":
    main()
