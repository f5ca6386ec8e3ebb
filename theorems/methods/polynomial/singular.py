"""Gröbner bases by Singular. Call these under `confined`, which ends Singular at the limits."""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
from collections.abc import Sequence

from flint import fmpz

from rewriting.budgets import GaveUp, out_of_time, time_left
from theorems.methods.polynomial.arithmetic import Poly, Ring, primitive, show
from theorems.methods.polynomial.buchberger import Blocks
from theorems.methods.polynomial.confinement import die_with_parent

_END = "finished"
_TERM = re.compile(r"([+-]?)([^+-]+)")


def installed() -> str | None:
    return shutil.which("Singular")


def basis(ring: Ring, polys: Sequence[Poly], blocks: Blocks) -> list[Poly]:
    """The reduced basis, lowest first, over the rational functions of the variables in no block."""
    script = """option(redSB); ideal G = slimgb(I); G = std(G);
for (k = 1; k <= ncols(G); k++) { if (G[k] != 0) { G[k] = cleardenom(G[k]); } }
setring flat; ideal G = imap(field, G);"""
    return [primitive(poly) for poly in _run(ring, polys, blocks, script) if poly]


def denominators(ring: Ring, polys: Sequence[Poly], blocks: Blocks) -> list[Poly] | None:
    """Those of the multipliers that combine the polynomials to 1; None if no combination does."""
    script = """ideal G = 0;
if (reduce(1, slimgb(I)) == 0) {
  matrix U; matrix T = lift(I, ideal(1), U, "slimgb"); G = 1;
  for (k = 1; k <= nrows(T); k++) {
    poly p = T[k, 1] / U[1, 1];
    if (p != 0) { G = G, numerator(leadcoef(cleardenom(p)) / leadcoef(p)); }
    kill p;
  }
}
setring flat; ideal G = imap(field, G);"""
    return [primitive(poly) for poly in _run(ring, polys, blocks, script) if poly] or None


def multipliers(ring: Ring, polys: Sequence[Poly], blocks: Blocks) -> list[Poly]:
    """One for each polynomial, and last what they combine to, which has only the variables in no block."""
    script = """matrix U; matrix T = lift(I, ideal(1), U, "slimgb");
vector V = U[1, 1] * gen(ncols(I) + 1) + T[1]; V = cleardenom(V);
setring flat; vector V = imap(field, V); ideal G;
for (k = 1; k <= ncols(I) + 1; k++) { G[k] = V[k]; }"""
    return _run(ring, polys, blocks, script, tidy=False)


def _run(ring: Ring, polys: Sequence[Poly], blocks: Blocks, script: str, tidy: bool = True) -> list[Poly]:
    """The entries of the ideal G that the script computes from I. With `tidy`, each may be rescaled."""
    names = [f"v{k}" for k in range(ring.nvars())]
    order = [names[k] for block in blocks for k in block]
    field = ", ".join(["0", *(name for name in names if name not in order)])
    ordering = ", ".join(f"dp({len(block)})" for block in blocks if block)
    text = f"""ring flat = 0, ({", ".join(names)}), dp; short = 0;
ideal I = {", ".join(show(poly, names, "*", "^") for poly in polys) or 0};
ring field = ({field}), ({", ".join(order)}), ({ordering}); ideal I = imap(flat, I); int k;
{script}
for (k = 1; k <= ncols(G); k++) {{ string({"cleardenom(G[k])" if tidy else "G[k]"}); }}
"{_END}"; quit;
"""
    command = [installed() or "Singular", "--quiet", "--no-rc", "--no-tty", "--no-warn", "--no-shell"]
    try:
        done = subprocess.run(
            command,
            input=text,
            capture_output=True,
            text=True,
            timeout=time_left(),
            preexec_fn=die_with_parent if sys.platform == "linux" else None,
        )
    except subprocess.TimeoutExpired:
        raise out_of_time() from None
    except OSError as error:
        raise GaveUp(f"Singular could not be started: {error}") from None
    lines = [line for line in done.stdout.splitlines() if line.strip() and not line.startswith("//")]
    faults = [line.strip() for line in lines if not re.fullmatch(rf"[-+*^v0-9]+|{_END}", line)]
    if faults or lines[-1:] != [_END]:
        cause = faults[0] if faults else done.stderr.strip()
        raise GaveUp(f"Singular failed: {cause[:200] or 'it stopped early'}")
    return [_read(ring, line) for line in lines[:-1]]


def _read(ring: Ring, text: str) -> Poly:
    terms = {}
    for sign, body in _TERM.findall(text):
        number = fmpz(-1 if sign == "-" else 1)
        powers = [0] * ring.nvars()
        for factor in body.split("*"):
            if factor.startswith("v"):
                index, _, power = factor[1:].partition("^")
                powers[int(index)] = int(power or 1)
            else:
                number *= fmpz(factor)
        terms[tuple(powers)] = number
    return ring.from_dict(terms)
