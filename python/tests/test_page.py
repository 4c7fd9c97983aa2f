"""The committed report, in headless Chromium."""

import os
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

PAGE = Path(__file__).parents[2] / "reports" / "index.html"
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
]
PHONE = {"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": True}
DESKTOP = {"width": 1280, "height": 900, "deviceScaleFactor": 1, "mobile": False}
MOST_PIXELS = 9600
LAST_PLACE = Fraction(1, 10**6)


@pytest.fixture
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS:
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    service = webdriver.ChromeService(shutil.which("chromedriver"))
    with webdriver.Chrome(options, service) as driver:
        yield driver


def visit(browser):
    browser.get(PAGE.as_uri())


def find(browser, selector):
    return browser.find_elements(By.CSS_SELECTOR, selector)


def numbers(browser, selector):
    cells = find(browser, selector)
    return [Fraction(cell.get_property("textContent")) for cell in cells]


def column(browser, table):
    return numbers(browser, f"#{table} td:first-of-type")


def slide_to_k_5_and_beta_09(browser):
    browser.find_element(By.ID, "k").send_keys(Keys.RIGHT * 2)
    browser.find_element(By.ID, "beta").send_keys(Keys.RIGHT * 40)


def middle(element):
    box = element.rect
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def is_cut_off(box):
    return box.get_property("scrollWidth") > box.get_property("clientWidth")


def test_the_numbers_follow_the_keyboard_and_stay_true_bounds(browser):
    visit(browser)
    starts = [9 / 19, 3 / 19, 7 / 19]
    assert column(browser, "algorithm") == pytest.approx(starts, abs=1e-4)
    assert column(browser, "adversary") == pytest.approx(starts[::-1], abs=1e-4)

    slide_to_k_5_and_beta_09(browser)
    assert browser.find_element(By.ID, "k-value").text == "5"
    assert browser.find_element(By.ID, "beta-value").text == "0.90"
    beta = Fraction(9, 10)
    theorem4 = 1 / (1 + (1 - beta**4) ** 5 / (1 - beta**5) ** 4)
    guarantees = [sum(beta**n for n in range(5)) / 5, beta**4, Fraction(1, 6)]
    shown_ceiling, *shown_guarantees = column(browser, "bounds")
    assert 0 <= shown_ceiling - theorem4 < LAST_PLACE
    for shown, exact in zip(shown_guarantees, guarantees, strict=True):
        assert 0 <= exact - shown < LAST_PLACE
    assert browser.get_log("browser") == []


def test_the_pictures_follow_the_sliders(browser):
    visit(browser)
    before = find(browser, "#curves circle.tight")[0].rect
    slide_to_k_5_and_beta_09(browser)
    after = find(browser, "#curves circle.tight")[0].rect
    assert after["x"] > before["x"] and after["y"] < before["y"]

    # The strategies shown are optimal in the matrix shown, to its two places.
    entries = numbers(browser, "#matrix .entry")
    assert len(entries) == 25
    rows = [entries[first : first + 5] for first in range(0, 25, 5)]
    value = float(column(browser, "bounds")[0])
    for player, lines in [("algorithm", rows), ("adversary", zip(*rows, strict=True))]:
        strategy = column(browser, player)
        for line in lines:
            payoff = sum(p * entry for p, entry in zip(strategy, line, strict=True))
            assert float(payoff) == pytest.approx(value, abs=0.005)


def test_bars_are_to_scale_and_clear_of_the_digits(browser):
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", PHONE)
    visit(browser)
    bars = [bar.rect for bar in find(browser, "#algorithm .bar")]
    digits = [cell.rect for cell in find(browser, "#algorithm td:first-of-type")]
    for bar, cell in zip(bars, digits, strict=True):
        assert bar["x"] >= cell["x"] + cell["width"] - 1
    assert bars[0]["width"] / bars[1]["width"] == pytest.approx(3, rel=0.05)


def test_it_fits_a_phone_with_everything_unfolded(browser):
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", PHONE)
    visit(browser)
    browser.execute_script("window.dispatchEvent(new Event('beforeprint'))")
    assert find(browser, "details[open]") and not find(browser, "details:not([open])")
    width = browser.execute_script("return document.documentElement.scrollWidth")
    assert width <= PHONE["width"]
    assert all(image.get_property("naturalWidth") for image in find(browser, "img"))


@pytest.mark.parametrize(("width", "height"), [(1280, 800), (390, 720)])
def test_both_verdicts_are_links_in_the_first_screen(browser, width, height):
    screen = {**DESKTOP, "width": width, "height": height, "mobile": width < height}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    visit(browser)
    for verdict in ("Theorem 4 holds", "The conjecture holds"):
        link = browser.find_element(By.LINK_TEXT, verdict)
        assert 0 < link.rect["y"] + link.rect["height"] < height
        assert find(browser, link.get_dom_attribute("href"))


def test_it_is_no_longer_than_a_referee_reads(browser):
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", DESKTOP)
    visit(browser)
    assert find(browser, "html")[0].get_property("scrollHeight") <= MOST_PIXELS


@pytest.mark.parametrize("page", ["index.html", "proofs/proofs.html"])
def test_just_what_is_cut_off_on_a_phone_says_that_it_scrolls(browser, page):
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", PHONE)
    browser.get(PAGE.parent.joinpath(page).as_uri())
    browser.execute_script("window.dispatchEvent(new Event('beforeprint'))")
    browser.execute_async_script(
        "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))"
    )
    hint = "return getComputedStyle(arguments[0], '::before').content"
    boxes = find(browser, ".scroll")
    assert any(is_cut_off(box) for box in boxes)
    for box in boxes:
        assert ("Scroll" in browser.execute_script(hint, box)) == is_cut_off(box)
    assert find(browser, "html")[0].get_property("scrollWidth") <= PHONE["width"]


def test_it_is_dark_on_a_dark_screen_but_not_on_paper(browser):
    dark = [{"name": "prefers-color-scheme", "value": "dark"}]
    for media, expected in [("screen", "20, 20, 20"), ("print", "255, 255, 255")]:
        emulated = {"media": media, "features": dark}
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", emulated)
        visit(browser)
        body = find(browser, "body")[0]
        assert expected in body.value_of_css_property("background-color")


def test_formulas_figures_and_tables_need_no_javascript(browser):
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    visit(browser)
    assert not browser.find_element(By.ID, "beta").is_displayed()
    assert sum(image.is_displayed() for image in find(browser, "img")) >= 8
    find(browser, "#theorem4 summary")[0].click()
    assert "49/76" in browser.find_element(By.ID, "theorem4").text
    above, below = find(browser, "header mfrac > *")
    assert middle(above)[0] == pytest.approx(middle(below)[0], abs=1)
    assert middle(above)[1] < middle(below)[1]
