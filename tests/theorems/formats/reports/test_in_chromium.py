import os
import re
import shutil

import numpy as np
import pytest

from ga import Algebra
from tests.theorems.formats.reports.subjects import AWKWARD, collisions, off_line, result
from theorems import prove
from theorems.formats.reports.page import entry, write_page

NAMES = [
    *("euler_line", "refuted", "partial", "on_loci", "may_vanish", "trisected", "awkward_names"),
    *("hyperbola_reflection", "ellipse_reflection", "three_perpendiculars", "pascal"),
]
COUNT = 231
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync"""
PLACES = """return Object.fromEntries([...arguments[0].querySelectorAll(".point")].map((dot, k) => {
    const box = dot.querySelector(".dot").getBoundingClientRect();
    return [dot.querySelector("text")?.textContent ?? k, [box.x + box.width / 2, box.y + box.height / 2]];
}))"""


def record(found):
    return found.to_json() | {"entry": entry(found)}


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    chromium, chromedriver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and chromedriver):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium and chromedriver are not on PATH")
    from selenium import webdriver

    a, b = Algebra(3).vectors("a b")
    records = [record(result(name)) for name in NAMES] + [record(prove(a * b + b * a - 2 * (a | b)))]
    records.append({"name": "<img src=x>", "verdict": "error", "message": "no <b>such</b> point"})
    records += [records[0]] * (COUNT - len(records))
    path = tmp_path_factory.mktemp("page") / "page.html"
    write_page(path, records)
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in FLAGS.split() + ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(chromedriver)) as browser:
        browser.get(path.as_uri())
        yield browser


class Page:
    def __init__(self, driver):
        self.driver, self.run = driver, driver.execute_script
        self.resize(1280, 900)

    def resize(self, width, height):
        screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 500}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)

    def find(self, selector):
        return self.driver.find_elements("css selector", selector)

    def open(self, name, which=0):
        """Scroll to a problem, and put its figure back as it was."""
        self.id = f"#p{NAMES.index(name) + 1}"
        self.svg = self.find(f"{self.id} svg")[which]
        self.driver.execute_async_script(
            """const [svg, done] = arguments;
            svg.parentNode.querySelector("button")?.click();
            const settle = (left) => {
                svg.closest("section").scrollIntoView();
                requestAnimationFrame(() => (left ? settle(left - 1) : done()));
            };
            settle(3);""",
            self.svg,
        )
        return self.places()

    def places(self):
        return {name: complex(*at) for name, at in self.run(PLACES, self.svg).items()}

    def mouse(self, kind, at):
        event = {"type": kind, "x": at.real, "y": at.imag, "button": "left", "clickCount": 1}
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", event)

    def drag(self, start, stop):
        self.mouse("mousePressed", start)
        self.mouse("mouseMoved", (start + stop) / 2)
        self.mouse("mouseMoved", stop)
        self.mouse("mouseReleased", stop)
        return self.places()

    def swipe(self, start, stop):
        path = [("touchStart", start), *(("touchMove", at) for at in np.linspace(start, stop, 4)[1:])]
        for kind, at in path:
            event = {"type": kind, "touchPoints": [{"x": at.real, "y": at.imag}]}
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", event)
        self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return self.places()

    def point_at(self, line):
        x, y = self.run("const box = arguments[0].getBoundingClientRect(); return [box.x, box.y]", line)
        self.mouse("mouseMoved", complex(x + 20, y + 8))


@pytest.fixture
def page(driver):
    yield Page(driver)
    assert driver.get_log("browser") == []  # no fault in the script, and nothing blocked by the page's policy


def test_the_page_lists_every_problem_and_fetches_nothing(page):
    assert len(page.find("tbody tr")) == len(page.find("section")) == COUNT
    assert page.run("return performance.getEntriesByType('resource').length") == 0
    assert not re.search(r"https?:|url\(|@import", page.driver.page_source)
    identity = page.find(f"#p{len(NAMES) + 1}")[0].get_attribute("textContent")
    assert "proved" in identity and "Proof" in identity


def test_names_stay_text(page):
    assert sorted(page.open("awkward_names")) == sorted(AWKWARD)
    assert not page.find("b, img") and len(page.find("script")) == 1
    assert page.find(f"{page.id} h2")[0].text.endswith("</script><b>$x$")
    assert "no <b>such</b> point" in page.find("tbody")[0].get_attribute("textContent")


def test_the_summary_filters(page):
    def shown():
        return page.run(
            "return document.querySelectorAll('section:not([hidden]), tbody tr:not([hidden])').length"
        )

    [proved], [search] = page.find("[value=proved]"), page.find("[type=search]")
    page.run("arguments[0].click()", proved)
    assert shown() == 2 * 3
    page.run("arguments[0].click()", proved)
    search.send_keys("PASC")
    assert shown() == 2
    search.send_keys("\b" * 4)
    assert shown() == 2 * COUNT


@pytest.mark.parametrize("name", NAMES)
def test_the_script_draws_what_python_drew_and_real_labels_do_not_collide(page, name):
    page.open(name)
    before, after, boxes, dots = page.run(
        """const svg = arguments[0], outlines = () => [...svg.querySelectorAll(".shapes path")].map(
            (path) => path.getAttribute("d"));
        const before = outlines(), dots = [...svg.querySelectorAll(".point")];
        const boxes = [...svg.querySelectorAll("text")].map((text) => {
            const [x, y] = placeOf(text.parentNode), box = text.getBBox();
            return [x + box.x, y + box.y + 1, x + box.x + box.width, y + box.y + box.height - 1];
        });
        figureOf(svg).paint();
        return [before, outlines(), boxes, dots.map(placeOf)];""",
        page.svg,
    )
    for drawn, redrawn in zip(before, after, strict=True):
        first, second = (list(map(float, re.findall(r"-?[\d.]+", outline))) for outline in (drawn, redrawn))
        assert first == pytest.approx(second, abs=0.1) and first
    assert not collisions(
        [(complex(*box[:2]), complex(*box[2:])) for box in boxes], [complex(*at[:2]) for at in dots]
    )


def test_the_figure_follows_the_mouse_and_goes_back(page):
    start = page.open("euler_line")
    target = start["C"] + 0.25 * (start["G"] - start["C"]) + 20
    at = page.drag(start["C"], target)
    assert at["C"] == pytest.approx(target, abs=0.6) and at["A"] == pytest.approx(start["A"], abs=0.1)
    assert at["G"] == pytest.approx((at["A"] + at["B"] + at["C"]) / 3, abs=0.1)
    assert at["H"] == pytest.approx(3 * at["G"] - 2 * at["O"], abs=0.1)
    assert page.drag(at["G"], at["G"] + 30) == pytest.approx(at, abs=0.1)
    page.find(f"{page.id} button")[0].click()
    assert page.places() == pytest.approx(start, abs=0.1)
    page.find(f"{page.id} .free")[0].send_keys("\ue013")  # the up arrow
    assert min(abs(page.places()[name] - start[name] + 6j) for name in "ABC") < 0.1


def test_points_slide_on_their_loci(page):
    at = page.open("on_loci")
    aim = (at["P"] - at["O"]) * np.exp(0.5j)
    at = page.drag(at["P"], at["O"] + 0.7 * aim)
    assert at["P"] == pytest.approx(at["O"] + aim, abs=1)
    assert off_line(at["P"], at["Q"], at["R"]) < 0.1 and abs(at["R"] - at["P"]) > 5
    side = at["B"] - at["A"]
    at = page.drag(at["Q"], at["A"] + (0.3 + 0.05j) * side)
    assert at["Q"] == pytest.approx(at["A"] + 0.3 * side, abs=1)
    at = page.drag(at["Q"], at["A"] + 1.1 * side)
    assert 0.95 < ((at["Q"] - at["A"]) / side).real < 1  # it stops at the end of its segment


def test_a_point_goes_all_round_an_ellipse(page):
    at = page.open("ellipse_reflection")
    major = (abs(at["P"] - at["F"]) + abs(at["P"] - at["G"])) / 2
    focus = at["F"] - at["O"]
    minor = np.sqrt(major**2 - abs(focus) ** 2)
    for turn in np.linspace(0, 2 * np.pi, 7) + 0.2:
        target = at["O"] + focus / abs(focus) * complex(major * np.cos(turn), minor * np.sin(turn))
        at = page.drag(at["P"], target)
        assert at["P"] == pytest.approx(target, abs=1.5)


def test_a_drag_stops_where_the_figure_would_cease_to_exist(page):
    at = page.open("may_vanish")
    at = page.drag(at["C"], at["A"] + 0.1 * (at["C"] - at["A"]))
    assert -0.1 < abs(at["C"] - at["A"]) - abs(at["B"] - at["A"]) < 5
    assert abs(at["X"] - at["A"]) == pytest.approx(abs(at["C"] - at["A"]), abs=0.1)


def test_other_points_give_way_to_keep_a_hypothesis(page):
    start = page.open("pascal")
    target = start["A"] + 25 * np.exp(1j * np.angle(np.mean(list(start.values())) - start["A"]))
    at = page.drag(start["A"], target)
    assert at["A"] == pytest.approx(target, abs=2)
    assert off_line(*(place for name, place in at.items() if name.isdigit())) < 0.2


def test_the_caption_follows_a_drag_to_the_other_case(page):
    at = page.open("partial")
    page.drag(at["C"], (at["B"] + at["X"]) / 2)
    assert page.find(f"{page.id} figcaption")[0].text == "Moved: the claim seems to fail here"


def test_pointing_at_a_step_lights_up_its_objects(page):
    page.open("on_loci")
    lines = page.find(f"{page.id} li[data-of]")

    def lit():
        return {text.get_attribute("textContent") for text in page.find(".point.lit text")}

    page.point_at(next(line for line in lines if line.text.startswith("Q is on")))
    assert lit() == set("QAB") and page.find("path.line.lit") and not page.find("path.circle.lit")
    step = next(step for step in result("on_loci").proof.steps if step.points and len(str(step)) < 60)
    page.point_at(next(line for line in lines if line.get_attribute("textContent") == str(step)))
    assert lit() == set(step.points)
    assert float(page.find(f"{page.id} .point:not(.lit)")[0].value_of_css_property("opacity")) < 0.5
    page.mouse("mouseMoved", 2 + 2j)
    assert not page.find(".lit, .overlay")


def test_a_phone_needs_no_sideways_scroll_and_drags_by_touch(page):
    page.resize(360, 740)
    start = page.open("euler_line")
    assert page.run("return document.documentElement.scrollWidth") <= 360
    step = 0.4 * (start["G"] - start["A"])
    at = page.swipe(start["A"] + 12, start["A"] + 12 + step)
    assert at["A"] == pytest.approx(start["A"] + step, abs=1.5)
    assert at["B"] == pytest.approx(start["B"], abs=0.1)  # so the page did not scroll
