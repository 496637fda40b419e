"""The report in headless Chromium."""

import math
import os
import shutil

import pytest
from helpers import ROOT
from playwright.sync_api import sync_playwright

import unsymbend as ub

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        as_root = hasattr(os, "geteuid") and os.geteuid() == 0
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET, chromium_sandbox=not as_root)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens an example's report. A console error or a request for anything else fails the test."""
    path, faults = tmp_path / "report.html", []

    def open_report(name, **options):
        ub.report(solution := ub.run(ROOT / "examples" / f"{name}.toml"), path)
        page = browser.new_page(**options)
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda r: r.url.startswith(("data:", path.as_uri())) or faults.append(r.url))
        page.goto(path.as_uri())
        return solution, page

    yield open_report
    assert faults == []


def shown(page, name):
    return float(page.get_attribute(f"#{name}", "data-value"))


def assert_shows(page, field):
    for name, peak in (("max", field.max), ("min", field.min)):
        assert shown(page, name) == pytest.approx(peak.value, rel=1e-9)
        assert float(page.inner_text(f"#{name}").split()[0]) == pytest.approx(peak.value, rel=5e-4)
    assert shown(page, "neutral") == pytest.approx(field.neutral_axis.angle, abs=1e-7)


@pytest.mark.parametrize("name", ["continuous_zed", "heat", "hinged_steps", "purlin_uplift"])
def test_the_slider_follows_the_solver(opened, name):
    solution, page = opened(name)
    page.press("#control", "Home")
    for _ in range(7):
        before = shown(page, "place"), page.inner_html("#view")
        page.press("#control", "PageUp")
        page.press("#control", "ArrowRight")
        assert shown(page, "place") > before[0] and page.inner_html("#view") != before[1]
        result = next(iter(solution.combinations.values()), solution.result)
        assert_shows(page, result.stress.at(shown(page, "place")))


def test_the_dial_turns_the_moment(opened):
    solution, page = opened("section_stress")
    assert_shows(page, field := solution.field)
    size = math.hypot(field.My, field.Mz)
    for turn in (
        lambda: page.press("#control", "PageDown"),
        lambda: page.click("#view", position={"x": 30, "y": 60}),
    ):
        before = shown(page, "place")
        turn()
        load = math.radians(shown(page, "place"))
        assert shown(page, "place") != before
        My, Mz = -size * math.sin(load), -size * math.cos(load)
        assert_shows(page, ub.bending_stress(solution.section, N=field.N, My=My, Mz=Mz))


def test_on_a_phone_without_javascript(opened):
    _, page = opened("angle", java_script_enabled=False, viewport={"width": 360, "height": 700})
    assert not page.is_visible("#control") and page.locator("h2").count() == 8
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")


def test_the_arrows_start_at_the_shear_centre(opened):
    """An angle's is near its heel, where this one's greatest stress is marked."""
    _, page = opened("action_table")
    heel, centre = (page.locator(each).first.bounding_box() for each in ("#view circle", "#shear-centre"))
    load = page.locator(".arrow").first.bounding_box()
    assert math.dist((heel["x"], heel["y"]), (centre["x"], centre["y"])) < 20
    assert load["x"] + load["width"] / 2 == pytest.approx(centre["x"] + centre["width"] / 2, abs=1)


def test_the_limits_fit_the_page(opened):
    _, page = opened("trolley", viewport={"width": 600, "height": 800})
    assert page.locator(".scroll").first.evaluate("table => table.scrollWidth <= table.clientWidth")
