import json
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.msi.places.navareas import navarea
from navtexdesk.stations import schedule
from navtexdesk.stations.planner import choose, conflicts, plan
from navtexdesk.stations.schedule import Schedule
from navtexdesk.stations.schedule_cells import from_cells
from navtexdesk.stations.table import table

SOLENT, MID_ATLANTIC, OFF_BOSTON = Position(50.7, -1.3), Position(38, -40), Position(41, -69)
SHIPPED = Schedule().entries()


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def entry(**cells):
    return from_cells({"station": "Test", "khz": "8416.5", "start_utc": "1200"} | cells)


def ids(entries):
    return {each.id for each in entries}


def test_plan_has_the_navtex_stations_in_range():
    chosen = ids(choose(SHIPPED, SOLENT))
    assert {"niton-518-e", "niton-490-i", "corsen-518-a"} <= chosen
    assert not {"torshavn-518-d", "oostende-518-t", "boston-0140"} & chosen


def test_plan_at_sea_has_the_nearest_station_and_the_hf_broadcasts_of_the_area():
    chosen = choose(SHIPPED, MID_ATLANTIC)
    assert {each.station for each in chosen} == {"Sao Miguel (Azores)", "Boston", "Boston fax"}


def test_an_ocean_without_hf_broadcasts_gets_the_nearest_ones():
    assert "Boston" in {each.station for each in choose(SHIPPED, Position(25, -33))}


def test_without_a_position_only_pinned_entries_are_planned():
    assert choose(SHIPPED, None) == []
    assert ids(choose(Schedule().with_use("boston-0140", "pin").entries(), None)) == {"boston-0140"}


def test_a_whole_station_can_be_dropped():
    chosen = choose(Schedule().with_use("NITON", "drop").entries(), SOLENT)
    assert "Niton" not in {each.station for each in chosen}


def test_stations_lie_in_their_own_navarea():
    wrong = {
        each["name"] for each in table("navtex") if navarea(Position(*each["position"])) != each["navarea"]
    }
    # These stand on a boundary.
    assert wrong == {"Corsen", "Tarifa", "Vardo"}


def first_khz(own, at, heard=None):
    slots = plan(
        [schedule.shipped()["boston-0140"], schedule.shipped()["boston-1630"]], own, utc(at), 1, heard
    )
    return slots[0].khz[0]


def test_frequency_suits_the_distance_and_the_time_of_day():
    assert first_khz(OFF_BOSTON, "2027-03-01 16:00") == 8416.5
    assert first_khz(MID_ATLANTIC, "2027-03-01 16:00") in (12579, 16806.5)
    assert first_khz(OFF_BOSTON, "2027-03-01 01:00") == 6314
    assert first_khz(MID_ATLANTIC, "2027-03-01 01:00") == 8416.5


def test_the_frequency_heard_last_time_comes_first():
    assert first_khz(OFF_BOSTON, "2027-03-01 01:00", {"boston-0140 0140": 12579}) == 12579


def test_a_broadcast_runs_on_past_midnight_under_the_weekday_of_its_start():
    sunday = [entry(start_utc="2350", minutes="30", days="Sun")]
    assert [slot.start_utc for slot in plan(sunday, None, utc("2027-03-01 00:10"))] == [
        utc("2027-02-28 23:50")
    ]
    assert plan(sunday, None, utc("2027-03-01 00:20")) == []


@pytest.mark.parametrize(("day", "count"), [("2027-03-31", 1), ("2027-04-01", 0), ("2027-11-01", 1)])
def test_a_season_may_span_the_new_year(day, count):
    assert len(plan([entry(season="Nov-Mar")], None, utc(day))) == count


def test_of_two_overlapping_broadcasts_518_khz_wins_unless_the_other_is_pinned():
    def losers(edits):
        slots = plan(edits.entries(), SOLENT, utc("2027-03-01 00:40"), 0.1)
        return {loser.entry.id: winner.entry.id for loser, winner in conflicts(slots).items()}

    assert losers(Schedule()) == {"corsen-490-e": "niton-518-e"}
    assert losers(Schedule().with_use("corsen-490-e", "pin")) == {"niton-518-e": "corsen-490-e"}


def test_an_upgrade_keeps_the_edits_and_still_corrects_the_rest(monkeypatch):
    old = schedule.shipped()
    edits = Schedule().with_use("niton-518-e", "pin")
    edits = edits.with_entries([entry(), replace(old["boston-0140"], minutes=45)])
    saved = json.dumps(edits.to_json())
    newer = {id: replace(each, minutes=11) for id, each in old.items()}
    monkeypatch.setattr(schedule, "shipped", lambda: newer)
    now = {each.id: each for each in Schedule.from_json(json.loads(saved)).entries()}
    assert (now["niton-518-e"].use, now["niton-518-e"].minutes) == ("pin", 11)
    assert now["boston-0140"].minutes == 45
    assert now["test-1200"] == entry()


def test_edits_can_be_taken_back():
    edits = Schedule().with_use("niton", "drop").with_entries([entry()])
    assert edits.without_edits("niton").without_edits("test-1200") == Schedule()
    with pytest.raises(UserError, match="Atlantis"):
        edits.with_use("Atlantis", "pin")
