"""Terms as text, Unicode or LaTeX. The text and Unicode forms parse back to the same term."""

from __future__ import annotations

import re
from fractions import Fraction
from itertools import groupby

from ga import layout, symbolic
from ga.symbolic import ops
from rewriting import Term, walk

# How loosely a printed form binds. Products other than the geometric one are bracketed wherever they are
# operands, so that Python and the parser read the text alike.
_LOOSE, _PRODUCT, _PREFIXED, _ATOM = range(4)
Printed = tuple[str, int]

_STYLES = {
    "text": {
        "times": "*", "brackets": "({})", "raised": "**",
        "outer": " ^ ", "inner": " | ", "left": " << ", "right": " >> ", "meet": " & ",
    },
    "unicode": {
        "times": " ", "brackets": "({})", "raised": "",
        "outer": "∧", "inner": "·", "left": "⌋", "right": "⌊", "meet": "∨",
    },
    "latex": {
        "times": r"\,", "brackets": r"\left({}\right)",
        "outer": r" \wedge ", "inner": r" \cdot ", "left": r" \mathbin{\rfloor} ",
        "right": r" \mathbin{\lfloor} ", "meet": r" \vee ",
        "commutator": r" \times ", "scalar_product": r" \ast ",
    },
}  # fmt: skip
_LATEX_UNARY = {
    "reverse": r"\widetilde{{{}}}",
    "involute": r"\widehat{{{}}}",
    "complement": r"\overline{{{}}}",
    "grade": r"\left\langle {}\right\rangle_{{{}}}",
}
_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|chi|psi|omega"
)


def show(term: Term, style: str = "text") -> str:
    """The term in the style "text", "unicode" or "latex"."""
    printer = _Printer(style)
    for part in walk(term):
        printer.done[part] = printer.form(part)
    text = printer.done[term][0]
    return text.replace("-", "−") if style == "unicode" else text


def _latex_name(name: str, bold: bool) -> str:
    found = re.fullmatch(r"(.*?[^_0-9])_?([0-9]+)", name)
    stem, index = found.groups() if found else (name, "")
    if _GREEK.fullmatch(stem):
        stem = rf"\boldsymbol{{\{stem}}}" if bold else f"\\{stem}"
    elif bold or len(stem) > 1 or stem == "_":
        stem = (r"\mathbf{" if bold else r"\mathit{") + stem.replace("_", r"\_") + "}"
    return f"{stem}_{{{index}}}" if index else stem


class _Printer:
    def __init__(self, style: str) -> None:
        self.style = style
        self.signs = _STYLES[style]
        self.latex = style == "latex"
        self.done: dict[Term, Printed] = {}

    def operand(self, term: Term, tightest: int) -> str:
        text, binding = self.done[term]
        return text if binding >= tightest else self.signs["brackets"].format(text)

    def form(self, term: Term) -> Printed:
        op = term.op
        if op in ("number", "mul", "inverse"):
            return self.product(term)
        if op == "add":
            parts = [self.operand(arg, _LOOSE if self.latex else _PRODUCT) for arg in term.args]
            return layout.signed_sum(parts), _LOOSE
        if op in self.signs:
            operands = [self.operand(arg, _PREFIXED) for arg in term.args]
            compact = self.style == "text" and all(not arg.args for arg in term.args)
            return (self.signs[op].strip() if compact else self.signs[op]).join(operands), _LOOSE
        if not term.args:
            return self.leaf(term)
        return self.function(term)

    def leaf(self, term: Term) -> Printed:
        if term.op == "sympy":
            return symbolic.show_opaque(term.value, self.latex), _PRODUCT if self.latex else _ATOM
        if term.op == "pseudoscalar":
            return "I", _ATOM
        name = term.value[1] if term.op == "basis" else term.value.name
        bold = term.op == "basis" or getattr(term.value, "kind", "") == "vector"
        return _latex_name(name, bold) if self.latex else name, _ATOM

    def function(self, term: Term) -> Printed:
        op, first = term.op, term.args[0]
        if self.latex and op == "dual":
            return self.operand(first, _ATOM) + "^{*}", _PREFIXED
        if self.latex:
            return _LATEX_UNARY[op].format(self.done[first][0], term.value), _ATOM
        if op == "reverse":
            text = self.operand(first, _ATOM)
            return ("~" + text if self.style == "text" else text + "†"), _PREFIXED
        arguments = [self.done[arg][0] for arg in term.args]
        if op == "grade":
            arguments.append(str(term.value))
        return f"{op}({', '.join(arguments)})", _ATOM

    def power(self, base: Term, exponent: int) -> str:
        if exponent == 1:
            return self.operand(base, _PREFIXED)
        text = self.operand(base, _ATOM)
        return f"{text}^{{{exponent}}}" if self.latex else layout.power(text, exponent, self.signs["raised"])

    def product(self, term: Term) -> Printed:
        weight, factors = ops.split(term)
        top, bottom = abs(Fraction(weight)).as_integer_ratio()
        text = "" if top == 1 else str(top)
        if self.latex and bottom > 1:
            text = rf"\frac{{{top}}}{{{bottom}}}"
        for factor, run in groupby(factors):
            text = self.times(text, factor, len(list(run)))
        text = text or "1"
        if bottom > 1 and not self.latex:
            text += f"/{bottom}"
        if weight < 0:
            return "-" + text, _PRODUCT
        return text, _PRODUCT if factors or bottom > 1 else _ATOM

    def times(self, text: str, factor: Term, count: int) -> str:
        """The product so far, which may be empty, followed by a power of the factor."""
        if factor.op != "inverse":
            piece = self.power(factor, count)
        elif self.latex:
            piece = self.power(factor.args[0], -count)
        else:
            # x/y**2 would be read as one inverse, of y*y.
            return (text or "1") + ("/" + self.power(factor.args[0], 1)) * count
        return text + self.signs["times"] + piece if text else piece
