"""Headless Chromium, driven by Selenium, for the tests and the benchmark of ``explore``."""

import json
import os
import shutil
from contextlib import contextmanager

import pytest

# CI names the two programs, so that their absence fails there.
BROWSER = os.environ.get("FASTTREE_CHROMIUM") or shutil.which("chromium")
DRIVER = os.environ.get("FASTTREE_CHROMEDRIVER") or shutil.which("chromedriver")
PATIENCE = 60
FLAGS = [
    "--headless",
    # Chromium's own sandbox does not start as root, nor in most containers.
    "--no-sandbox",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--window-size=1300,900",
]


@contextmanager
def chromium():
    if "FASTTREE_CHROMIUM" not in os.environ:
        if not (BROWSER and DRIVER):
            pytest.skip("needs Chromium. On Debian: apt install chromium chromium-driver")
        pytest.importorskip("selenium")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = BROWSER
    for flag in FLAGS:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    # Given the driver, Selenium does not run its manager, which downloads and sends statistics.
    service = webdriver.ChromeService(DRIVER)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SE_OFFLINE", "true")
        patch.setenv("SE_AVOID_STATS", "true")
        driver = webdriver.Chrome(options, service)
    with driver:
        yield driver


def wait_for(driver, condition):
    from selenium.webdriver.support.wait import WebDriverWait

    return WebDriverWait(driver, PATIENCE, poll_frequency=0.01).until(lambda _: condition())


def wait_until_drawn(driver):
    """Input reaches the page at its next frame, so one passes before the page is asked."""
    script = "requestAnimationFrame(() => arguments[0](document.body.ariaBusy === 'false'))"
    wait_for(driver, lambda: driver.execute_async_script(script))


def console_messages(driver):
    """Those since the last call."""
    return [entry["message"] for entry in driver.get_log("browser")]


def requests(driver):
    """The addresses that were asked for since the last call."""
    events = (json.loads(entry["message"])["message"] for entry in driver.get_log("performance"))
    sent = (event for event in events if event["method"] == "Network.requestWillBeSent")
    return [event["params"]["request"]["url"] for event in sent]
