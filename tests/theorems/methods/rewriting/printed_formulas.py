"""Evaluating a printed proof by rewriting on complex numbers, from its text alone."""

import re

TOKEN = re.compile(r"\[[A-Z]{3}\]|[A-Z]{1,2}|√?\d+|[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\S")
LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


class Formula:
    def __init__(self, text, places):
        self.tokens, self.places = TOKEN.findall(text)[::-1], places

    def take(self, *options):
        return self.tokens.pop() if self.tokens and self.tokens[-1] in options else None

    def sum(self):
        total = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            total += self.product() if sign == "+" else -self.product()
        return total

    def product(self):
        value = self.power()
        while self.tokens and self.tokens[-1] not in ("+", "-", ")", "]", ","):
            value = value / self.power() if self.take("/") else value * self.power()
        return value

    def power(self):
        value = self.atom()
        if self.take("·"):
            return (value.conjugate() * self.atom()).real
        if self.tokens and (digits := self.tokens[-1].translate(LOWERED)) != self.tokens[-1]:
            self.tokens.pop()
            return (abs(value) if isinstance(value, complex) else value) ** int(digits)
        return value * 1j if self.take("⊥") else value

    def atom(self):
        token, at = self.tokens.pop(), self.places
        if token in "(|":
            value = self.sum() if token == "(" else abs(self.atom())
            assert self.take(")", "|")
            return value
        if token == "[":
            u, _, v, _ = self.sum(), self.take(","), self.sum(), self.take("]")
            return (u.conjugate() * v).imag
        if token[0] == "[":
            return ((at[token[2]] - at[token[1]]).conjugate() * (at[token[3]] - at[token[1]])).imag
        if token[-1].isdigit():
            return int(token[1:]) ** 0.5 if token[0] == "√" else int(token)
        return at[token] if len(token) == 1 else at[token[1]] - at[token[0]]


def equations(steps):
    """The two sides of each equation, with wrapped lines joined."""
    texts = []
    for step in steps:
        if not step.text.startswith("    "):
            texts.append(step.text)
        elif not (step.text.startswith("    (") and re.search("[a-z]{2}", step.text)):
            texts[-1] += step.text
    return [text.split(" = ") for text in texts if " = " in text and not re.search("[a-z]{2}", text)]


def false_equations(steps, values):
    sides = [(pair, [Formula(side, values).sum() for side in pair]) for pair in equations(steps)]
    assert sides
    scale = max(abs(x) for _, pair in sides for x in pair) + 1
    return [pair for pair, (x, y) in sides if abs(x - y) > 1e-6 * (scale**2 if y == 0 else abs(x) + 1)]
