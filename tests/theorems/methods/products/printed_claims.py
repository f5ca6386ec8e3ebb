"""Checking a printed proof by products on complex numbers, from its text alone."""

import cmath
import math
import re
from fractions import Fraction
from itertools import combinations

ANGLE = r"∠\w{3}|∠\(\w\w, \w\w\)"


def _close(x, y):
    return abs(x - y) < 1e-6 * (abs(x) + abs(y))


class Figure:
    def __init__(self, places):
        self.at = places

    def vector(self, ends):
        return self.at[ends[1]] - self.at[ends[0]]

    def turn(self, angle):
        """The doubled angle, as a number of modulus 1."""
        letters = re.findall("[A-Z]", angle)
        ends = letters if len(letters) == 4 else [letters[k] for k in (1, 0, 1, 2)]
        ratio = self.vector(ends[2:]) / self.vector(ends[:2])
        return ratio / ratio.conjugate()

    def side(self, text):
        if re.fullmatch(rf"({ANGLE})( \+ ({ANGLE}))*", text):
            return math.prod(map(self.turn, re.findall(ANGLE, text)))
        if found := re.fullmatch(r"(\S+)°", text):
            return cmath.exp(2j * math.radians(Fraction(found[1])))
        if found := re.fullmatch(r"conj\((.*)\)", text):
            return self.side(found[1]).conjugate()
        if found := re.fullmatch(r"(.*) turned through (\S+)°", text):
            return self.side(found[1]) * cmath.exp(1j * math.radians(Fraction(found[2])))
        if found := re.fullmatch(r"(.*) : (.*)|([A-Z]+)/([A-Z]+)", text):
            return self.side(found[1] or found[3]) / self.side(found[2] or found[4])
        return math.prod(map(self.word, text.split()))

    def word(self, text):
        if text[0] in "|√":
            return abs(self.vector(text[1:3])) if text[0] == "|" else Fraction(text[2:-1]) ** 0.5
        return self.vector(text) if text.isalpha() else float(Fraction(text))

    def holds(self, claim):
        letters = re.findall("[A-Z]", claim)
        a, b, *others = [self.at[letter] for letter in letters]
        if claim.endswith("are collinear"):
            return all(_close(self.turn(letters[0] + letters[1] + other), 1) for other in letters[2:])
        if claim.endswith("are concyclic"):
            turns = [self.turn(letters[0] + other + letters[1]) for other in letters[2:]]
            return all(_close(*pair) for pair in combinations(turns, 2))
        if "midpoint" in claim:
            return _close(a - b, others[0] - a)
        if claim.endswith("similar"):
            c, d, e, f = others
            shape, other = (b - a) / (c - a), (e - d) / (f - d)
            return _close(shape, other if "directly" in claim else other.conjugate())
        if "turn through 2" in claim:
            return _close(self.side(claim[:5]), self.turn(claim.partition("through 2")[2]))
        if " = " not in claim:
            return _close(self.turn(claim), {"∥": 1, "⊥": -1}[claim[3]])
        return _close(*map(self.side, claim.split(" = ")))


def false_claims(steps, places):
    texts = []
    for step in steps:
        if not step.text.startswith("    "):
            texts.append(step.text)
        elif not step.text.startswith("    ("):
            texts[-1] += step.text[3:]
    lines = [text.partition(". ")[2] for text in texts if text[0].isdigit()]
    claims = [claim for line in lines for claim in re.split(r", so |; +| and (?=∠|\w\w [∥⊥]|\w, )", line)]
    return [claim for claim in claims if not Figure(places).holds(claim)]
