"""Regroups products so that repeated runs of factors become shared subterms."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

from rewriting import Term, walk

_MAX_ROUNDS = 64


def share_runs(root: Term) -> Term:
    """Flat products hide the common `a*b` of `a*b*c + d*a*b`, and the squares in a power."""
    for _ in range(_MAX_ROUNDS):
        terms = list(walk(root))
        products = [term for term in terms if term.op in ("mul", "outer")]
        counts = Counter((term.op, *pair) for term in products for pair in pairwise(term.args))
        repeated = [run for run, count in counts.most_common() if count > 1 and run[1].op != "number"]
        if not repeated:
            break
        op, first, second = repeated[0]
        built: dict[Term, Term] = {}
        for term in terms:
            args: list[Term] = []
            for arg in term.args:
                if term.op == op and arg is second and args and args[-1] is built.get(first):
                    args[-1] = Term(op, args[-1], built[arg])
                else:
                    args.append(built[arg])
            if term.op == op and len(args) == 1:
                built[term] = args[0]
            else:
                built[term] = Term(term.op, *args, value=term.value)
        root = built[root]
    return root
