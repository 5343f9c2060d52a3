"""The page in Chromium."""

import io

import numpy as np
import pytest
from PIL import Image

from navtexdesk.settings.page import PAGE_KEY
from support.browser import PHONE, TABLET, aboard, chromium, resize
from support.waiting import wait_for

VIEWS = ("", "messages", "message?row=1", "chart", "fax", "receiver")
TOO_SMALL = """
    return [...document.querySelectorAll("button, input[type=search], nav a, .row a, a.line[href]")]
        .filter((each) => each.offsetHeight < 48 || each.offsetWidth < 46).map((each) => each.outerHTML)
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def text_of(browser, selector):
    return browser.execute_script("return document.querySelector(arguments[0]).innerText", selector)


@pytest.mark.parametrize(("size", "colours"), [(PHONE, "night"), (TABLET, "day")])
def test_every_view_fits_suits_a_thumb_and_is_dark_at_night(boat, browser, size, colours):
    resize(browser, size)
    browser.get(aboard(f"{boat.url}?colours={colours}"))
    for view in VIEWS:
        browser.get(aboard(boat.url + view))
        assert browser.execute_script("return document.documentElement.scrollWidth") <= size[0], view
        assert browser.execute_script(TOO_SMALL) == []
        assert browser.execute_script("return [document.title, document.referrer]") == ["NavtexDesk", ""]
        blue = np.array(Image.open(io.BytesIO(browser.get_screenshot_as_png())))[..., 2]
        assert (blue.max() < 100) == (colours == "night"), view
    assert browser.get_log("browser") == []


def test_an_alert_comes_by_itself_spares_what_is_typed_and_is_acknowledged(boat, browser):
    browser.get(aboard(f"{boat.url}messages"))
    browser.find_element("name", "q").send_keys("wre")
    alert = boat.rescue(21)
    wait_for(
        lambda: "ED21" in text_of(browser, "#alerts") and "<img src=x>" in text_of(browser, "main").lower()
    )
    assert browser.find_element("name", "q").get_attribute("value") == "wre"
    wait_for(lambda: browser.execute_script("return performance.now() - replaced > GUARD_MS"))
    browser.find_element("name", "acknowledge").click()
    wait_for(lambda: alert not in boat.unanswered())


def test_a_lost_receiver_and_an_ended_key_are_told_with_the_age_of_what_is_shown(boat, browser):
    browser.get(aboard(boat.url))
    assert not browser.find_element("id", "lost").is_displayed()
    browser.set_network_conditions(offline=True, latency=0, throughput=0)
    browser.execute_script("const now = Date.now; Date.now = () => now() + 300000")  # as after a sleep
    wait_for(lambda: text_of(browser, "#lost") == "NO CONTACT WITH THE RECEIVER\nWhat you see is 5 min old.")
    browser.delete_network_conditions()
    wait_for(lambda: not browser.find_element("id", "lost").is_displayed())
    with boat.held() as sim:
        sim.store.settings.set(PAGE_KEY, "another")
    browser.execute_script("dispatchEvent(new Event('online'))")
    wait_for(lambda: "HAS BEEN ENDED" in text_of(browser, "#lost"))
    assert "GALE FORCE 8" in text_of(browser, "main")
    with boat.held() as sim:
        sim.store.settings.set(PAGE_KEY, boat.url.split("/")[-2])
