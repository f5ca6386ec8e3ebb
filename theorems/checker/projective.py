"""Replay a projective proof. A node is [operator, *earlier nodes]; each step shows that one node is zero."""

from collections import Counter
from functools import reduce
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from theorems.checker.rejection import Rejected

Flat = dict[int, Any]  # bit mask of basis points -> coefficient
_SIGNS = {"sum": " + ", "join": " ^ ", "meet": " & ", "bracket": " ", "boundary": ""}
_LINES = {"hypotheses": "Given {} = 0", "assumed": "Given {} ≠ 0", "conditions": "Provided {} ≠ 0"}


def _need(holds: object, cause: str) -> None:
    if not holds:
        raise ValueError(cause)


def _sign(left: int, right: int) -> int:
    return 1 - sum((left >> shift & right).bit_count() for shift in range(1, left.bit_length())) % 2 * 2


class _Replay:
    def __init__(self, proof: dict[str, Any]) -> None:
        self.rank, self.nodes, self.affine = proof["rank"], proof["nodes"], proof["affine"]
        _need(proof["version"] == 1 and self.rank in range(2, 13), "unknown version or rank")
        self.facts, self.conditions, self.work = set(proof["hypotheses"]), set(proof["conditions"]), 0
        self.args = [() if op in ("point", "number") else args for op, *args in self.nodes]
        self.top, self.steps, self.texts = 1 << self.rank - 1, list[int](), list[str]()
        for (op, label, *_), args in zip(self.nodes, self.args, strict=True):
            _need(all(0 <= i < len(self.steps) for i in args), "a node refers ahead")
            _need(op != "boundary" or (self.affine and len(args) == 1), "a boundary needs weights of 1")
            _need(op != "point" or label.rstrip("'").replace("_", "x").isalnum(), "a point has a bad name")
            steps, text = [self.steps[i] for i in args], args and _SIGNS[op].join(self.texts[i] for i in args)
            lost = {"point": -1, "meet": self.rank * (len(args) - 1), "bracket": self.rank, "boundary": 1}
            self.steps.append(step := steps[0] if op == "sum" else sum(steps) - lost.get(op, 0))
            _need(0 <= step <= self.rank and (op != "sum" or set(steps) == {step}), "steps do not fit")
            text = {"bracket": f"[{text}]", "boundary": f"∂({text})"}.get(op, f"({text})") if args else label
            self.texts.append(text if len(text) < 50_000 else "...")
        self.points = [i for i, node in enumerate(self.nodes) if node[0] == "point"]
        _need(len({self.texts[i] for i in self.points}) == len(self.points), "two points share a name")

    def apply(self, op: str, x: Flat, y: Flat) -> Flat:
        if op == "sum":
            return {mask: x.get(mask, 0) + y.get(mask, 0) for mask in x | y}
        self.work += sum(map(len, x.values())) * sum(map(len, y.values()))
        _need(self.work < 50_000_000, "the identity is too large to replay")
        total: Flat = {}
        for a, b in ((a, b) for a in x for b in y):
            if a | b == 2 * self.top - 1 if op == "meet" else not a & b:
                mask, sign = a & b if op == "meet" else a | b, _sign(a & ~b, a & b) * _sign(a & ~b, b)
                total[mask] = total.get(mask, 0) + sign * x[a] * y[b]
        return total

    def node(self, i: int, known: dict[int, Flat], one: Any) -> Flat:
        op, parts = self.nodes[i][0], [known[j] for j in self.args[i]] or [{0: one * fmpq(self.texts[i])}]
        flat, top = reduce(lambda x, y: self.apply(op, x, y), parts), self.top
        if op == "boundary":
            return {mask ^ top: _sign(top, mask ^ top) * x for mask, x in flat.items() if mask & top}
        return {0: flat.get(2 * top - 1, 0 * one)} if op == "bracket" else flat

    def below(self, roots: list[int], leaves: Any) -> list[int]:
        wanted = set(roots)
        for i in range(max(roots), -1, -1):
            wanted.update(self.args[i] if i in wanted and i not in leaves else ())
        return sorted(wanted)

    def value(self, root: int, known: dict[int, Flat], one: Any) -> Flat:
        for i in self.below([root], known := dict(known)):
            known[i] = known[i] if i in known else self.node(i, known, one)
        return known[root]

    def spread(self, seeds: set[Any], needs_all: str, needs_one: Any) -> set[int]:
        """Add each node whose operator `needs_all` of its arguments to be members, or `needs_one`."""
        for i, (node, args) in enumerate(zip(self.nodes, self.args, strict=True)):
            if seeds >= set(args) if node[0] == needs_all else node[0] in needs_one and seeds & set(args):
                seeds.add(i)
        return seeds

    def identity(self, zero: int, reason: int, cancel: Any, opaque: Any, solve: Any) -> None:
        """In coordinates, `zero` times the scalars in `cancel` is `reason`, which the facts make zero."""
        zeros = self.facts | {i for i, node in enumerate(self.nodes) if node == ["number", "0"]}
        _need(reason in self.spread(zeros, "sum", _SIGNS), "a fact is missing")
        _need(all(i in self.conditions and not self.steps[i] for i in cancel), "a factor may be zero")
        used = self.below([zero, reason, *cancel, *(i for pair in solve for i in pair)], opaque)
        free = sorted((i for i in used if i in self.points or i in opaque), key=dict(solve).__contains__)
        masks = {i: [mask for mask in range(2 * self.top) if mask.bit_count() == self.steps[i]] for i in free}
        ring = fmpq_mpoly_ctx.get(("x", sum(map(len, masks.values())) + len(solve) + 1))
        fresh, one = iter(ring.gens()), ring.constant(1)
        leaves = {i: {mask: next(fresh) for mask in masks[i]} for i in free}
        # Every node is covariant under maps of determinant 1, so the first points may be put on the axes.
        for k, i in enumerate(i for i in free if (i in self.points if self.affine else self.steps[i] == 1)):
            leaves[i] = leaves[i] if k >= self.rank else {1 << k: one if k else next(fresh)}
            leaves[i] |= {self.top: one} if self.affine else {}
        for point, place in solve:  # the point lies in a non-zero flat of step 1, so it is a multiple of it
            forms = (["join", point], ["bracket", point])
            holders = {point, *(self.args[i][-1] for i in self.facts if self.nodes[i][:-1] in forms)}
            _need(place in self.spread(holders, "meet", ["join"]), "a point is not where it is put")
            _need(point in self.points and self.steps[place] == 1, "only a point can be placed")
            _need(place in self.conditions, "the place of a point may be zero")
            flat, scale = self.value(place, leaves, one), next(fresh)
            common = reduce(lambda x, y: x.gcd(y), flat.values(), 0 * one)
            leaves[point] = {mask: scale * (x / common) for mask, x in flat.items()}
        right, *factors = (self.value(i, leaves, one) for i in (reason, zero, *cancel))
        left = reduce(lambda x, y: self.apply("join", x, y), factors)
        _need(all(left.get(mask, 0) == right.get(mask, 0) for mask in left | right), "the two sides differ")

    def product(self, zero: int, powers: Any) -> None:
        """Each binomial says that a ratio is -1, and the ratio for `zero` is a product of the others."""
        exponents: Counter[int] = Counter()
        _need(all(i in self.facts and k in range(-999, 1000) for i, k in powers), "a fact is missing")
        for i, k in [*powers, (zero, -1)]:
            _need((self.nodes[i][0], len(self.args[i]), self.steps[i]) == ("sum", 2, 0), "not a binomial")
            for side, power in zip(self.args[i], (k, -k), strict=True):
                for factor in self.args[side] if self.nodes[side][0] == "join" else [side]:
                    exponents[factor] += power
        numbers = {i: fmpq(self.texts[i]) for i in exponents if self.nodes[i][0] == "number"}
        others = exponents.keys() - numbers.keys()
        _need(all(numbers.values()) and others <= self.conditions, "a cancelled bracket may be zero")
        scale = prod(x ** exponents[i] for i, x in numbers.items()) * (-1) ** (sum(k for _, k in powers) % 2)
        _need(scale == -1 and not any(exponents[i] for i in others), "the product is another binomial")

    def figure(self, proof: dict[str, Any], points: Any, modulus: Any, between: Any) -> None:
        """A real figure meets the hypotheses and conditions. Its coordinates are polynomials in one root."""
        field, (low, high) = fmpq_poly(list(map(fmpq, modulus))), map(fmpq, between)
        _need(field(low) * field(high) < 0, "the figure is not shown to be real")
        known: dict[int, Flat] = {}
        for i, text in enumerate(self.texts):
            at = [fmpq_poly(list(map(fmpq, points[text][k]))) for k in range(self.rank) if i in self.points]
            _need(not (self.affine and at) or at[-1] == 1, "a weight is not 1")
            flat = {1 << k: x for k, x in enumerate(at)} or self.node(i, known, fmpq_poly([1]))
            known[i] = {mask: x % field for mask, x in flat.items()}
            bits = (x.numer().height_bits() + x.denom().bit_length() for x in flat.values())
            _need(max(bits, default=0) < 1_000_000, "the coordinates are too large")
        _need(all(x == 0 for i in proof["hypotheses"] for x in known[i].values()), "a hypothesis fails")
        for i in self.points + proof["assumed"] + proof["conditions"]:
            _need(any(x.gcd(field) == 1 for x in known[i].values()), f"{self.texts[i][:80]} is zero")


def check(certificate: dict[str, Any]) -> list[str]:
    """The lines of the statement that the certificate proves. Raises `Rejected` if it proves none."""
    place = "statement"
    try:
        place, replay = "figure", _Replay(certificate)
        replay.figure(certificate, **certificate["figure"])
        for count, step in enumerate(certificate["steps"], 1):
            place = f"step {count}"
            (replay.product if "powers" in step else replay.identity)(**step)
            replay.facts.add(step["zero"])
        place, goals, texts = "conclusion", certificate["goals"], replay.texts
        _need(goals and replay.facts.issuperset(goals), "the goal was not derived")
    except (ValueError, LookupError, TypeError, ArithmeticError, AttributeError) as error:
        raise Rejected(place, str(error) if type(error) is ValueError else f"malformed: {error!r}") from None
    head = f"Points {', '.join(texts[i] for i in replay.points)} in rank {replay.rank}"
    lines = [form.format(texts[i]) for key, form in _LINES.items() for i in certificate[key]]
    return [head + ", of weight 1" * bool(replay.affine), *lines, *(f"Then {texts[i]} = 0" for i in goals)]
