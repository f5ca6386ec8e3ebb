"""The statement of a saved plane or solid proof: its terms, type-checked, and what is said of them."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

from euclid_ring.operators import Op, is_point
from euclid_ring.words import formula
from rewriting import Term, walk
from theorems.checker.rejection import need

Atom = tuple[Term, str]
# For each operator, the sorts it takes and gives: s scalar, v vector, p point. Only differences of points
# enter products, so no statement depends on where the frame's origin is.
SORTS = {
    **dict.fromkeys(("number", "cos", "symbol", "sign"), ":s"),
    **dict.fromkeys(("add", "sub", "mul", "div"), "ss:s"),
    Op.FREE_POINT: ":p",
    Op.ORIGIN: ":p",
    Op.FREE_VECTOR: ":v",
    Op.AXIS: ":v",
    Op.POINT: "p:p",
    Op.SQRT: "s:s",
    Op.PLUS: "pv:p|vv:v",
    Op.MINUS: "pp:v|vv:v",
    Op.SCALE: "sv:v",
    Op.ALONG: "v:v",
    Op.RADIAL: "s:v",
    Op.EITHER: "pvs:p",
}
OWN_SORTS = {
    2: {Op.DOT: "(vv)+:s", Op.BRACKET: "(vv)+:s", Op.PERP: "v:v", Op.TRISECTOR: "vv:v"},
    3: {Op.DOT: "vv:s", Op.BRACKET: "vvv:s", Op.CROSS: "vv:v"},
}
_SHARED = frozenset({"add", "sub", "mul", "div", "sqrt", "plus", "minus", "scale", "origin"}).union(
    *OWN_SORTS.values()
)
_SIGNS = {"=": "=", "!=": "≠", ">": ">", ">=": "≥"}


class Claim:
    """For all values of the free terms that meet `given` and `conditions`, the `goal` atoms hold."""

    def __init__(self, saved: dict[str, Any]) -> None:
        self.dimension: int = saved["dimension"]
        self.terms: list[Term] = []
        self.sorts: dict[Term, str] = {}
        rules = SORTS | OWN_SORTS[self.dimension]
        for position, (op, args, *value) in enumerate(saved["terms"]):
            op = Op.RADIAL if op == "spoke" else op
            label = Fraction(*value) if op in (Op.NUMBER, Op.COS) else value[0] if op == Op.AXIS else position
            term = Term(op, *map(self.term, args), value=None if op in _SHARED else label)
            taken = "".join(self.sorts[arg] for arg in term.args)
            sorts = [sort for sort in "svp" if re.fullmatch(rules[op], f"{taken}:{sort}")]
            need(
                sorts and (op != Op.AXIS or label in range(self.dimension)), f"term {position} is ill-formed"
            )
            self.sorts[term] = sorts[0]
            self.terms.append(term)
        self.names = {self.term(index): name for name, index in saved["names"].items()}
        unnamed = [
            t for t in self.terms if (is_point(t) or t.op in (Op.SYMBOL, Op.FREE_VECTOR)) != (t in self.names)
        ]
        need(not unnamed and all(map(str.isprintable, self.names.values())), "the names do not fit the terms")
        self.names |= {term: f"±{term.value}" for term in self.terms if term.op == Op.SIGN}
        self.relations = {self.term(index): self.atoms(atoms) for index, atoms in saved["relations"]}
        need(
            set(self.relations) == {t for t in self.terms if t.op == Op.POINT},
            "a point has no defining relations",
        )
        self.given, self.goal, self.conditions = (
            self.atoms(saved[key]) for key in ("given", "goal", "conditions")
        )
        need(self.goal and all(relation == "=" for _, relation in self.goal), "the goal is not an equation")
        self.signs = [self.term(index) for index in saved["signs"]]

    def term(self, index: int) -> Term:
        need(type(index) is int and 0 <= index < len(self.terms), f"there is no term {index} yet")
        return self.terms[index]

    def atoms(self, saved: list[Any]) -> list[Atom]:
        atoms = [(self.term(index), relation) for index, relation in saved]
        fit = all(self.sorts[term] in ("sv" if "=" in sign != ">=" else "s") for term, sign in atoms)
        need(fit and all(relation in _SIGNS for _, relation in atoms), "a relation is ill-formed")
        return atoms

    def assume(self, term: Term) -> None:
        """The replay uses that the term is not zero, so the statement must say so."""
        listed = {(term, "!="), (term, ">")}.intersection(self.conditions + self.given)
        need(
            listed or (term.op == Op.NUMBER and term.value),
            f"the condition {self.say((term, '!='))} is not listed",
        )

    def check_general(self, point: Term, earlier: set[Term]) -> None:
        """The point's formula has a parameter of its own for each freedom that its relations leave."""
        own = {term for term in walk(*point.args, stop=is_point) if term not in earlier}
        freedom = sum({Op.ALONG: 1, Op.RADIAL: self.dimension - 1}.get(term.op, 0) for term in own)
        equations = sum(
            1 if self.sorts[term] == "s" else 2 if term.op == Op.CROSS else self.dimension
            for term, relation in set(self.relations[point])
            if relation == "="
        )
        need(
            freedom + equations >= self.dimension, "its formula is a special case of what its relations allow"
        )
        earlier |= own

    def say(self, atom: Atom) -> str:
        term, relation = atom
        if relation == "!=" and term.op == Op.DOT and len(set(term.args)) == 1:
            return self.say((term.args[0], relation))
        ends = [
            self.names.get(end, "") for arg in term.args if arg.op == Op.MINUS for end in reversed(arg.args)
        ]
        if len(ends) == 4 == 2 * len(term.args) and all(ends) and "=" in relation != ">=":
            negation, (a, b, c, d) = " not" * (relation == "!="), ends
            if term.op in (Op.BRACKET, Op.CROSS) and a == c:
                return f"{a}, {b}, {d} are{negation} collinear"
            if term.op in (Op.BRACKET, Op.CROSS) or (term.op == Op.DOT and len(set(term.args)) == 2):
                return f"{a}{b} is{negation} {'perpendicular' if term.op == Op.DOT else 'parallel'} to {c}{d}"
        sides = [
            formula(side, self.names) for side in (term.args if term.op in (Op.SUB, Op.MINUS) else [term])
        ]
        return f" {_SIGNS[relation]} ".join([*(sorted(sides) if relation == "!=" else sides), "0"][:2])

    def lines(self, with_formulas: bool) -> list[str]:
        """Without formulas, the claim is of any points that meet the relations."""
        free = [
            self.names[term]
            for term in self.terms
            if term in self.names and term.op not in (Op.POINT, Op.SIGN)
        ]
        lines = [f"For any {', '.join(free)} in {'the plane' if self.dimension == 2 else 'space'}"] * bool(
            free
        )
        for point, relations in self.relations.items():
            place = f"= {formula(point.args[0], self.names)}" if with_formulas else "lie"
            lines.append(f"Let {self.names[point]} {place}")
            lines.append(f"    so that {' and '.join(map(self.say, relations))}")
        lines += [f"Given {self.say(atom)}" for atom in self.given]
        lines += [f"Provided {self.say(atom)}" for atom in self.conditions]
        lines += [
            f"Provided {formula(root, self.names)} has the value that the proof gives it"
            for root in self.signs
        ]
        return [*dict.fromkeys(lines), f"Then {' and '.join(map(self.say, self.goal))}"]
