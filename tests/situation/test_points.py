"""DWD's point forecasts, from their text to Now and the alarm."""

import json
from datetime import UTC, datetime

import pytest

from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.geo import Position
from navtexdesk.msi.weather.points import read_points
from navtexdesk.settings import declared
from navtexdesk.settings.position import Fix
from navtexdesk.settings.route import Route
from navtexdesk.store.entry import Entry, Source
from navtexdesk.watch import assembly
from navtexdesk.wording.now import passage_weather
from support.entries import passage
from support.lookout import now_page, rung, ship_of, words
from support.shared import shared
from support.simulation import Simulation
from support.teletype import events_of, teletype

NOW, OWN = datetime(2027, 1, 30, 7, tzinfo=UTC), Position(45, -12)
NEAR = "45N 12W (45.0N  12.0W) SST: 13 C\n"
NEXT = "OFF CAPE (44.0N  11.0W) SST: 14 C\n"
FAR = "ISLANDS (38.0N  12.0W) SST: 17 C\n"


def rows(today="4-5", later="9"):
    return (
        f"SA 30. 12Z: SW     {today}        2  M //\nSA 30. 18Z: W-NW     5   6-7  2.5 M RAIN   //\n"
        f"SU 31. 12Z: NW       3        1  M //\nMO  1. 12Z: N      {later}    11    5  M //\n"
    )


def bulletin(*blocks, time="300600"):
    return f"ZCZC 201\nFEAE75 EDZW {time}\nDWD FORECAST\n{''.join(blocks)}=\nNNNN"


@pytest.fixture
def sim(data_dir):
    settings = {declared.POSITION: Fix(OWN, NOW, "fixed")}
    with Simulation(data_dir, services=[assembly.lookout], settings=settings, utc=NOW) as sim:
        yield sim


def tables(section):
    return {line.title.removeprefix("Point forecast: "): line.quote for line in section.lines if line.quote}


def test_from_audio_the_nearest_point_is_a_table_and_no_hazard(sim):
    text = "RY" * 32 + "\n" + bulletin(NEXT, rows(), NEAR, rows(), FAR, rows("10")) + "\n"
    for event in events_of(teletype(text, snr_db=3)):
        sim.inject(event)
    page = now_page(sim)
    assert tables(page.weather) == {
        "45N 12W": "SA 30   12Z SW 4-5  ·  18Z W-NW 5, gusts 6-7\nSU 31   12Z NW 3\nMO 1   12Z N 9, gusts 11"
    }
    assert not [line for line in page.hazards.lines if line.figure]
    assert not rung(sim)
    assert "no header" not in words(page.weather) + words(page.news)


def test_a_route_gets_its_points_and_a_later_issue_replaces_them(sim):
    sim.store.settings.set(declared.ROUTE, Route("", (OWN, Position(38, -12))))
    sim.receive(bulletin(NEAR, rows("2"), FAR, rows("2"), time="300000"))
    sim.receive(bulletin(NEAR, rows("6"), FAR, rows("6")))
    section = passage_weather(passage(sim.store, ship_of(sim), NOW, along_nm=10))
    assert [line.figure for line in section.lines if line.quote] == ["Force 6"] * 2
    assert list(tables(section)) == ["45N 12W", "ISLANDS"]


def test_a_gale_today_at_a_point_nearby_rings(sim):
    sim.receive(bulletin(NEXT, rows("8-9"), NEAR, rows()))
    assert [alert.kind for alert in rung(sim)] == ["weather"]
    assert set(tables(now_page(sim).weather)) == {"45N 12W", "OFF CAPE"}


@pytest.mark.parametrize("heading", ["", "ISLANDS (38.0N  120W) SST: 17 C\n", "ISL*NDS (3*.0N  12.0W)\n"])
def test_rows_that_lost_their_heading_join_no_point(heading):
    [point], is_all = read_points(bulletin(NEAR, rows(), heading, rows("10")))
    assert (point.force, point.table.count("Z"), is_all) == (5, 4, False)


@pytest.mark.parametrize("heading", [FAR, "BANK (54.7N   5.7E) SST: 9 C\n"])
def test_a_dropped_character_never_moves_a_point(heading):
    [whole], _ = read_points(bulletin(heading, rows()))
    for at in range(len(heading)):
        points, is_all = read_points(bulletin(heading[:at] + heading[at + 1 :], rows()))
        assert [point.position for point in points] == [whole.position] * len(points)
        assert points or not is_all


def test_a_fade_between_two_headings_places_neither():
    assert read_points(bulletin(NEAR.rstrip() + "*****  12.0W) SST: 17 C\n", rows())) == ((), False)


def test_a_storm_that_has_lost_a_figure_shows_by_its_gusts():
    [point], _ = read_points(bulletin(NEAR, rows("1    12")))
    assert point.force == 10


def test_the_real_ones_are_weather_and_no_hazards():
    records = map(json.loads, shared("data/messages/rtty.jsonl").read_text().splitlines())
    texts = [each["text"] for each in records if each["kind"] == "points" and "Z:" in each["text"]]
    entries = [Entry.unstored(plain_message(text), Source("live", 4583), NOW) for text in texts]
    assert [[point.force for point in each.weather.passages] for each in entries] == [
        *([4, 6, 6], [6], [7], [7], [4])
    ]
    assert not any(each.is_hazard or each.meaning.shapes for each in entries)
