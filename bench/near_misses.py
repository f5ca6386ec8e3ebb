"""False statements that are one small change from true ones. None may be proved.

A theorem has a point, a sign or a constant of its goal changed, or a hypothesis dropped or slightly widened.
The change is kept if an independent oracle finds a figure, its witness, that meets the hypotheses and breaks
the goal. It is a fault if gaprove then gives a proof whose provisos do not exclude the witness, calls the
statement degenerate, or shows a counterexample that the oracle does not accept.
"""

from __future__ import annotations

import argparse
import operator
import random
import re
import sys
import time
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import islice
from typing import NamedTuple

import euclid_ring as ring
from bench._oracle import FREE, PRECISE, ROUGH, Places, random_figure, slack
from bench._school import THEOREMS
from theorems import Result, prove

FIGURES = 600  # among which witnesses are sought
TRIED = 150  # of those that meet the hypotheses
MARGIN = 1e-9
SECONDS = 2.0
BATCH = 250
PROPER = "proper(A,B,C)"
# Of the changed equations, so few are kept, since a refutation samples far more figures for them.
EQUATION_SHARE = 0.15
# Where such an equation holds on some figures, gaprove goes on to prove it there, which is dearer still.
PARTIAL_SHARE = 0.3
_POINT = re.compile(r"\b[ABCDPSLQ]\b")
_CONSTANT = re.compile(r"(?<![\w.'])(?<!\*\*)(?<!sqrt\()\d+")


class Case(NamedTuple):
    given: tuple[str, ...]
    goal: str

    def __str__(self) -> str:
        return f"{'; '.join(self.given)} => {self.goal}"


@cache
def _ring_scope() -> dict[str, object]:
    """What the words of a statement mean to gaprove."""
    A, B, C, D, P = ring.points(" ".join(FREE))
    return vars(ring) | {
        "A": A,
        "B": B,
        "C": C,
        "D": D,
        "P": P,
        "S": ring.point_on(ring.segment(B, C)).named("S"),
        "L": ring.point_on(ring.line(B, C)).named("L"),
        "Q": ring.point_on(ring.circumcircle(A, B, C)).named("Q"),
        "n": Fraction,
        "eq": operator.eq,
        "lt": operator.lt,
        "le": operator.le,
        "d": ring.distance,
        "dot": lambda U, V, W: (U - V) | (W - V),
        "size": lambda *corners: abs(ring.area(*corners)),
        "angle": ring.angle_measure,
        "cross": lambda T, U, V, W: ring.intersection(ring.line(T, U), ring.line(V, W)),
        "proper": lambda *corners: ~ring.collinear(*corners),
    }


@cache
def _figures() -> list[tuple[Places, dict[str, object]]]:
    chance = random.Random(0)
    return [(places, ROUGH.scope(places)) for places in (random_figure(chance) for _ in range(FIGURES))]


@lru_cache(maxsize=2000)
def _meeting(hypothesis: str) -> frozenset[int]:
    return frozenset(k for k, (_, scope) in enumerate(_figures()) if slack(hypothesis, scope) > MARGIN)


def _admitted(case: Case) -> list[tuple[Places, dict[str, object]]]:
    """The oracle's figures that meet the hypotheses."""
    return [_figures()[k] for k in sorted(_meeting(PROPER).intersection(*map(_meeting, case.given)))]


def witnesses(case: Case) -> Iterator[Places]:
    """Figures that meet the hypotheses and break the goal, at 40 digits."""
    for places, rough in _admitted(case)[:TRIED]:
        if slack(case.goal, rough) < -MARGIN:
            scope = PRECISE.scope(places)
            if slack(case.goal, scope) < -MARGIN and all(slack(each, scope) > 0 for each in case.given):
                yield places


def _replace_one(
    pattern: re.Pattern[str], text: str, new: Callable[[str], str], chance: random.Random
) -> str:
    matches = list(pattern.finditer(text))
    if not matches:
        return text
    match = chance.choice(matches)
    return text[: match.start()] + new(match[0]) + text[match.end() :]


def _other_point(case: Case, chance: random.Random) -> Case:
    spare = [*"ABCDPSLQ", "midpoint({},{})".format(*chance.sample("ABCDP", 2))]
    return case._replace(goal=_replace_one(_POINT, case.goal, lambda _: chance.choice(spare), chance))


def _other_sign(case: Case, chance: random.Random) -> Case:
    opposite = {" + ": " - ", " - ": " + "}
    return case._replace(goal=_replace_one(re.compile(" [+-] "), case.goal, opposite.__getitem__, chance))


def _nudged(text: str, chance: random.Random) -> str:
    """With a constant or a length moved by a small share; an angle moves by whole degrees."""
    if "angle(" in text:
        step = chance.choice((-15, -6, -3, 3, 6, 15))
        return _replace_one(re.compile(r"\d\d+"), text, lambda old: str(int(old) + step), chance)
    factor = f"n('{1 + chance.choice((-1, 1)) * chance.randint(1, 99) / 10 ** chance.randint(2, 6):.6f}')"
    pattern = chance.choice((_CONSTANT, re.compile(r"\b(d|size)\(")))
    return _replace_one(pattern, text, lambda old: f"{factor}*{old}", chance)


def _other_constant(case: Case, chance: random.Random) -> Case:
    return case._replace(goal=_nudged(case.goal, chance))


def _weaker_hypothesis(case: Case, chance: random.Random) -> Case:
    if not case.given:
        return case
    given = list(case.given)
    old = given.pop(chance.randrange(len(given)))
    moved = _replace_one(_POINT, old, lambda _: chance.choice("ABCDP"), chance)
    return case._replace(given=(*given, *chance.choice(([], [_nudged(old, chance)], [moved]))))


_CHANGES = (_other_point, _other_point, _other_sign, _other_constant, _other_constant, _weaker_hypothesis)


def near_misses(chance: random.Random) -> Iterator[Case]:
    """Statements that the oracle knows to be false, without end."""
    while True:
        case = theorem = Case(*chance.choice(THEOREMS))
        is_equation = case.goal.startswith("eq")
        if is_equation and chance.random() > EQUATION_SHARE:
            continue
        for _ in range(chance.choice((1, 1, 2))):
            case = chance.choice(_CHANGES)(case, chance)
        if case == theorem or next(witnesses(case), None) is None:
            continue
        partly = is_equation and any(slack(case.goal, scope) > 0 for _, scope in _admitted(case)[:20])
        if not partly or chance.random() < PARTIAL_SHARE:
            yield case


def attempt(case: Case, seed: int = 0, seconds: float = SECONDS) -> Result | None:
    """gaprove's answer, with no replay to hide a wrong proof; None if the statement is ill-formed."""
    try:
        goal, *given = (eval(text, _ring_scope()) for text in (case.goal, PROPER, *case.given))
        return prove(goal, given, seed=seed, timeout=seconds, check=False)
    except ring.GeometryError:
        return None


def fault(case: Case, result: Result) -> str | None:
    """What the oracle holds against the result, if anything. The statement may be true or false."""
    if result.verdict == "degenerate" and next(witnesses(case), None):
        return "a figure exists"
    if result.counterexample:
        scope = PRECISE.scope(result.counterexample.points)
        if any(slack(each, scope) < -MARGIN for each in case.given) or slack(case.goal, scope) > MARGIN:
            return f"this is no counterexample: {dict(result.counterexample.points)}"
    if result.proof is None:
        return None
    names = result.statement.names.values() if result.statement else ()
    for places in islice(witnesses(case), 5):
        known = {name: place for name, place in places.items() if name in names}
        if all(proviso.at(known) for proviso in result.provisos):
            return f"no proviso among {result.conditions} excludes {known}"
    return None


class Tally(NamedTuple):
    verdicts: Counter[str]
    faults: list[str]
    statements: set[int]
    seconds: float


def run_batch(seed: int, start: int, count: int) -> Tally:
    """The near misses of one batch, which depend on nothing but the seed and where it starts."""
    began = time.process_time()
    tally = Tally(Counter(), [], set(), 0.0)
    cases = near_misses(random.Random(f"{seed} {start}"))
    while tally.verdicts.total() < count:
        case = next(cases)
        own_seed = start + tally.verdicts.total()
        result = attempt(case, own_seed)
        if result is None:
            continue
        tally.verdicts[result.verdict.value] += 1
        tally.statements.add(zlib.crc32(str(case).encode()))
        if complaint := fault(case, result):
            tally.faults.append(f"{case} (seed {own_seed}) is {result.verdict}, but {complaint}")
    return tally._replace(seconds=time.process_time() - began)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=2000, help="how many statements to run")
    parser.add_argument("--seed", type=int, default=0, help="which statements")
    parser.add_argument("--jobs", type=int, default=1, help="how many processes; the statements are the same")
    options = parser.parse_args()
    if options.count < 1 or options.jobs < 1:
        parser.error("--count and --jobs must be at least 1")
    starts = range(0, options.count, BATCH)
    counts = [min(BATCH, options.count - start) for start in starts]
    tallies = []
    with ProcessPoolExecutor(options.jobs) as pool:
        for tally in pool.map(partial(run_batch, options.seed), starts, counts):
            tallies.append(tally)
            for complaint in tally.faults:
                print(f"FAULT {complaint}", flush=True)
    verdicts = sum((tally.verdicts for tally in tallies), Counter[str]())
    different = len({statement for tally in tallies for statement in tally.statements})
    faults = sum(len(tally.faults) for tally in tallies)
    seconds = sum(tally.seconds for tally in tallies)
    print(f"{verdicts.total()} near misses, {different} of them different: {dict(verdicts.most_common())}")
    print(f"{faults} faults, in {seconds:.1f} s of CPU")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
