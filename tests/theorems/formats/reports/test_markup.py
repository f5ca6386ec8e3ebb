import json
import re
from html.parser import HTMLParser

import pytest

from tests.theorems.formats.reports.subjects import AWKWARD, result
from theorems import Step
from theorems.cli import main
from theorems.core.printing import wrap
from theorems.formats.reports.typeset import Typesetter, unwrapped

SETTING = "a b c = triangle a b c; m = midpoint m a b; n = midpoint n a c"


class Markup(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)
        self.close()

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, text):
        self.texts.append(text)

    @property
    def text(self):
        return "".join(self.texts)


@pytest.mark.parametrize("name", ["euler_line", "partial", "on_loci", "pappus", "awkward_names"])
def test_a_notebook_shows_the_figure_and_every_printed_line(name):
    found = result(name)
    shown = Markup(found._repr_html_())
    assert shown.tags.count("svg") == 1 + (name == "partial") and "var" in shown.tags
    for line in (*found.hypotheses, found.claim, *found.steps, *found.conditions):
        assert " ".join(line.split()) in " ".join(shown.text.split())


def test_names_stay_text_in_a_notebook():
    html = result("awkward_names")._repr_html_()
    shown = Markup(html)
    assert not {"b", "script"} & set(shown.tags) and all(name in shown.text for name in AWKWARD)
    assert "tex2jax_ignore mathjax_ignore" in html.partition(">")[0]
    assert all(len(text) == 1 for text in shown.texts if re.search(r"[$\\]", text))


def test_names_are_told_from_words():
    typeset = Typesetter(["a", "n", "d", "o", "c1"])
    assert typeset("d is on ad and c1a") == "<var>d</var> is on <var>ad</var> and <var>c<sub>1</sub>a</var>"
    assert typeset("∠and = |on|") == "∠<var>and</var> = |<var>on</var>|"
    assert typeset("nine-point") == "nine-point" and "minus" in typeset("a - d")
    assert list(typeset.joins("∠and = ∠(ao, c1d)")) == [["a", "n", "d"], ["a", "o"], ["c1", "d"]]
    assert list(typeset.circles("so a, n, c1, d are concyclic")) == [("a", "n", "c1")]
    assert Markup(typeset("c̄1 = ā^12 - 2iα")).text == "c̄1 = ā^12 - 2iα"


@pytest.mark.parametrize(("terms", "words"), [(3, 2), (30, 0), (30, 2), (3, 40), (30, 40)])
def test_wrapped_steps_are_joined_again(terms, words):
    step = Step(" + ".join(["(a - b)"] * terms), " ".join(["f(x)"] * words), ("a", "b"))
    assert unwrapped([*wrap(step), *wrap(step)]) == [step, step]


def test_a_resumed_run_draws_the_earlier_problems_too(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    goals = ["para m n b c", "perp m n b c", "para m n b q"]
    (tmp_path / "set.txt").write_text("".join(f"p{k}\n{SETTING} ? {goal}\n" for k, goal in enumerate(goals)))
    for options in ("--html whole.html", "--resume --html resumed.html"):
        with pytest.raises(SystemExit, match="2"):
            main(["prove", "set.txt", "--output", "out.jsonl", *options.split()])
    whole, resumed = (Markup((tmp_path / f"{name}.html").read_text()) for name in ("whole", "resumed"))
    assert resumed.tags.count("svg") == 2 and resumed.text == whole.text
    refusal = json.loads((tmp_path / "out.jsonl").read_text().splitlines()[2])["message"]
    assert refusal in whole.text
