"""The page as a browser without scripts gets it."""

import html
import re
import socket
from contextlib import ExitStack
from dataclasses import replace
from urllib.parse import urljoin, urlsplit

import pytest

from navtexdesk.chart.palettes import PALETTES
from navtexdesk.geo import Position
from navtexdesk.settings.declared import POSITION, ROUTE
from navtexdesk.settings.route import Route
from navtexdesk.watch.survey import own_ship, read_now
from navtexdesk.wording.now import now_sections
from support.browser import fetch
from support.waiting import wait_for


def test_now_says_what_the_window_says(boat):
    with boat.held() as sim:
        ship = own_ship(sim.store, sim.clock.utc(), sim.watch.status.fix)
        sections = now_sections(read_now(sim.store, ship, sim.clock.utc()), "")
        text = html.unescape(fetch(boat.url).text)
    said = [
        each
        for section in sections
        for line in section.lines
        for each in (line.title, line.quote, line.facts)
    ]
    assert "SOUTHWESTERLY GALE FORCE 8 EXPECTED SOON" in said
    assert [words for words in said if words not in text] == []
    assert "a sleeping tablet will not wake anyone" in text


def test_every_link_leads_somewhere_and_nothing_holds_the_key_or_raw_text(boat):
    with boat.held() as sim:
        sim.store.settings.set(ROUTE, Route("South", (Position(50.4, -3), Position(50, -3.5))))
    key, seen, waiting = boat.url.split("/")[-2], set(), [boat.url]
    for url in waiting:
        answer = fetch(url)
        assert answer.status in (200, 303) and "met a fault" not in answer.text, url
        assert answer.getheader("Referrer-Policy") == "no-referrer"
        assert key not in answer.text + str(answer.headers) and "<script>document" not in answer.text
        if "?" not in url or url.endswith("row=1"):
            links = {
                html.unescape(each) for each in re.findall('(?:href|src)="([^":]+)"', answer.text)
            } - seen
            seen |= links
            waiting += [urljoin(url, link) for link in links]
    assert {"route", "./chart?row=1", "./message?row=2"} <= seen and any("pictures/" in each for each in seen)


def test_search_finds_only_what_holds_all_the_words(boat):
    text = fetch(f"{boat.url}messages?q=wreck+dangerous").text
    assert "1 message<" in text and "EB02" not in text
    assert "No message matches" in fetch(f"{boat.url}messages?q=%22%3E%3Cb%3E%25%FF").text


@pytest.mark.parametrize(
    ("asked", "said"),
    [
        ("message?row=999", "There is no stored message 999."),
        ("message?row=1e999", "row must be a number"),
        ("messages?from=-1", "from must be a number"),
        ("chart?at=99999,-99999,0&size=0x99999", "Not for navigation"),
        ("chart?at=nan", "Not for navigation"),
        ("fax?picture=../navtexdesk.sqlite", "Analysis"),
        ("pictures/navtexdesk.sqlite", "no such picture"),
    ],
)
def test_a_mistyped_address_is_explained(boat, asked, said):
    assert said in fetch(boat.url + asked).text


def test_without_the_key_or_from_another_site_nothing_is_given_or_done(boat):
    alert, root = boat.rescue(11), urljoin(boat.url, "/")
    for url in (root, f"{root}messages", boat.url[:-2] + "/", boat.url[:-1] + "0/", f"{root}%FF%C3%A9/"):
        for answer in (fetch(url), fetch(url, {"acknowledge": alert})):
            assert (answer.status, answer.text) == (404, "There is nothing at this address.")
    assert fetch(boat.url, {"acknowledge": alert}, Origin="http://other.test").status == 403
    fetch(f"{boat.url}?acknowledge={alert}")
    assert alert in boat.unanswered()


def test_one_alert_is_acknowledged_and_only_the_messages_shown_are_marked_read(boat):
    first, second = boat.rescue(12), boat.rescue(13)
    assert fetch(boat.url, {"acknowledge": first}).status == 303
    assert first not in boat.unanswered() and second in boat.unanswered()
    assert fetch(f"{boat.url}message?row=1", {"read": "1,0"}).getheader("Location") == "./message?row=1"
    with boat.held() as sim:
        assert [sim.store.messages.get(row, sim.clock.utc()).new for row in (1, 2)] == [False, True]


def test_clients_that_never_finish_or_never_read_hold_nobody_up(boat):
    parts = urlsplit(boat.url)
    whole = f"GET {parts.path}chart HTTP/1.1\r\nHost: boat\r\n\r\n".encode()
    with ExitStack() as stack:
        for number in range(20):
            client = stack.enter_context(socket.create_connection((parts.hostname, parts.port)))
            client.sendall(whole * 10 if number % 2 else whole[:-2])
        assert f'value="{boat.rescue(14)}"' in fetch(boat.url).text


def test_a_watch_that_has_stalled_is_not_shown_as_live(boat):
    with boat.held() as sim:
        sim.clock.now_s += 21
        text = fetch(f"{boat.url}receiver").text
        sim.clock.now_s -= 21
    assert "RECEIVER STOPPED" in text and "Will it wake me? No<" in text


def test_a_page_that_dies_is_reported_and_started_again(boat):
    with boat.held() as sim:
        sim.made[-1]._child.kill()
    assert wait_for(lambda: sim.alerts("page"))[0].priority == "caution"
    wait_for(lambda: not sim.alerts("page"))
    assert fetch(boat.url).status == 200


def test_shore_mode_is_shown_in_every_view_and_its_silent_alert_can_be_ended(boat):
    with boat.held() as sim:
        before = sim.store.settings.get(POSITION)
        sim.store.settings.set(POSITION, replace(before, shore=before.position))
        sim.run(1)
        sim.receive("ZCZC VD07\nBOAT IN DISTRESS IN 35-10.0N 012-30.0E.\nNNNN")
        (alert,) = (each for each in sim.alerts("sar") if each.id == "VD07")
    assert all("<b>Shore mode.</b>" in fetch(boat.url + view).text for view in ("", "chart", "fax"))
    assert f'value="{alert.instance}">Acknowledge' in fetch(f"{boat.url}receiver").text
    fetch(boat.url, {"acknowledge": alert.instance})
    with boat.held() as sim:
        assert alert.key not in [each.key for each in sim.alerts()]
        sim.store.settings.set(POSITION, before)


@pytest.mark.parametrize("other", ["a,b=1", 'seen={"a": 1}'])
def test_the_cookie_of_another_server_on_this_computer_does_no_harm(boat, other):
    assert PALETTES["night"].bar not in fetch(boat.url + "fax").text
    assert PALETTES["night"].bar in fetch(boat.url + "fax", Cookie=f"{other}; colours=night").text
