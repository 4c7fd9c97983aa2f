"""The committed report, in headless Chromium."""

import os
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

REPORTS = Path(__file__).parents[2] / "reports"
QUIET = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]


@pytest.fixture
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    for flag in [*QUIET, "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", *as_root]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


def visit(browser):
    browser.get((REPORTS / "index.html").as_uri())


def shown(browser, table):
    return [float(cell.text) for cell in browser.find_elements(By.CSS_SELECTOR, f"#{table} td")]


def test_the_keyboard_moves_the_slider_and_the_numbers_follow(browser):
    visit(browser)
    assert shown(browser, "bounds") == pytest.approx([49 / 76, 7 / 12, 1 / 4, 1 / 4], abs=1e-6)
    assert shown(browser, "algorithm") == pytest.approx([9 / 19, 3 / 19, 7 / 19], abs=1e-6)
    browser.find_element(By.ID, "k").send_keys(Keys.DOWN * 2)
    browser.find_element(By.ID, "beta").send_keys(Keys.RIGHT * 40)
    beta = Fraction(9, 10)
    ceiling = 1 / (1 + (1 - beta**4) ** 5 / (1 - beta**5) ** 4)
    assert browser.find_element(By.ID, "beta-value").text == "0.90"
    assert shown(browser, "bounds") == pytest.approx([float(ceiling), 0.81902, 0.6561, 1 / 6], abs=1e-6)
    assert len(shown(browser, "adversary")) == 5 and sum(shown(browser, "adversary")) == pytest.approx(1, abs=1e-5)
    assert browser.get_log("browser") == []


def test_it_fits_a_phone_and_every_link_and_figure_is_local(browser):
    metrics = {"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    visit(browser)
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
    assert all(image.get_property("naturalWidth") > 0 for image in browser.find_elements(By.TAG_NAME, "img"))
    for target in (link.get_dom_attribute("href") for link in browser.find_elements(By.TAG_NAME, "a")):
        assert browser.find_elements(By.ID, target[1:]) if target.startswith("#") else (REPORTS / target).is_file()


def test_figures_and_tables_remain_without_javascript(browser):
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    visit(browser)
    assert not browser.find_element(By.ID, "beta").is_displayed()
    assert sum(image.is_displayed() for image in browser.find_elements(By.TAG_NAME, "img")) >= 15
    assert "40951/50000" in browser.find_element(By.ID, "conjecture").text
