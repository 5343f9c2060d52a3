from datetime import timedelta

import pytest

from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.geo import Position
from navtexdesk.settings import declared
from navtexdesk.settings.position import Fix
from navtexdesk.settings.route import Route
from navtexdesk.store.entry import Source
from navtexdesk.store.file.database import StoreError
from navtexdesk.watch import assembly
from support.lookout import rings, rung, sail
from support.simulation import START_UTC, Simulation
from support.weather import CEASED, GALE_8, STORM_10, forecast, gale

OWN = Position(50.0, -3.0)  # in Portland
NOON = START_UTC + timedelta(hours=12)
FIRST = gale("EB01", "0900", "PORTLAND", GALE_8)
FRENCH = (
    "ZCZC {}\nMETEO-FRANCE\nWARNING NR {} MONDAY 21 DECEMBER 2026 AT {} UTC\n"
    "CASQUETS\nSOUTHWEST 9 AT TIMES 10. SEVERE GUSTS.\nNNNN"
)
UNCUT = "ZCZC {}\nGALE WARNING\nPO**LA*D AND A*JACENT WATERS SOUTHWEST SEVERE GALE FORCE 9\nNNNN"


@pytest.fixture
def sim(data_dir):
    settings = {declared.POSITION: Fix(OWN, NOON)}
    with Simulation(
        data_dir, services=[assembly.lookout, assembly.alarm], settings=settings, utc=NOON
    ) as sim:
        yield sim


def hazard(name, minutes_north, number=901, lon="003-00.0W"):
    return f"ZCZC {name}\nWZ {number}\nCONTAINERS ADRIFT IN 50-{minutes_north:04.1f}N {lon}.\nNNNN"


GALES = {
    "however many name it": [
        (FIRST, 1),
        (FIRST, 0),
        (gale("GB07", "0900", "PORTLAND", GALE_8), 0),
        (forecast("EE02", "1100", PORTLAND="SW 6 TO GALE 8. RAIN. GOOD"), 0),
        (gale("EB03", "1130", "PORTLAND", "SOUTHWESTERLY GALE FORCE 8 CONTINUING"), 0),
    ],
    "it rises": [
        (FIRST, 1),
        (gale("EB02", "1000", "PORTLAND", STORM_10), 1),
        (gale("EB03", "1100", "PORTLAND", GALE_8), 0),
        (gale("EB04", "1130", "PORTLAND", STORM_10), 1),
    ],
    "after it has ceased": [
        (FIRST, 1),
        (forecast("EE02", "0930", PORTLAND="SW 6 TO GALE 8. RAIN. GOOD"), 0),
        (gale("EB03", "1000", "PORTLAND", CEASED), 0),
        (gale("GB07", "0900", "PORTLAND", GALE_8), 0),
        (gale("EB04", "1100", "PORTLAND", GALE_8), 1),
    ],
    "only forecast, and then ceased": [
        (forecast("EE02", "0930", PORTLAND="SW 6 TO GALE 8. RAIN. GOOD"), 1),
        (gale("EB03", "1000", "PORTLAND", CEASED), 0),
        (gale("EB04", "1100", "PORTLAND", GALE_8), 1),
    ],
    "another area's": [
        (gale("EB01", "0900", "BISCAY", STORM_10), 0),
        (forecast("EE02", "1100", PORTLAND="SW 5 TO 7. RAIN. GOOD", SOLE="SW STORM 10. RAIN. POOR"), 0),
    ],
    "another station's damaged copy": [(FIRST, 1), (gale("TB07", "0900", "PO**LA*D", GALE_8), 0)],
    "an area with no outline, from a service of these waters": [
        (FRENCH.format("AB01", "59", "0900"), 1),
        (FRENCH.format("AB02", "60", "1100"), 0),
    ],
    "no gale": [
        ("ZCZC EA01\nFOLLOWING SEVERE GALE LIGHTBUOY OFF STATION IN 58-00N 003-00W\nNNNN", 0),
        (
            "ZCZC EB28\nGALE WARN 58/26\nEND OF GALE WARNING.\nALL GALE WARNINGS ARE CANCELLED.\nNNNN",
            0,
        ),
    ],
    "not to be cut": [(UNCUT.format("EB05"), 1), (UNCUT.format("EB05"), 0), (UNCUT.format("OB06"), 0)],
}


@pytest.mark.parametrize("case", GALES)
def test_a_gale_rings_once(sim, case):
    texts, expected = zip(*GALES[case], strict=True)
    assert rings(sim, *texts) == list(expected)


def test_a_gale_is_quoted_with_the_milder_sound_and_a_restart_does_not_repeat_it(sim):
    sim.receive(FIRST)
    (alert,) = rung(sim)
    assert (alert.kind, alert.id, sim.speaker.played) == ("weather", "EB01", ["warning"])
    assert "PORTLAND: force 8" in alert.text and GALE_8 in alert.text
    sim.restart(3600)
    assert rings(sim, gale("GB07", "0900", "PORTLAND", GALE_8)) == [0]


def test_the_force_and_the_areas_are_the_users(sim):
    sim.store.settings.set(declared.GALE_FORCE, 9)
    assert rings(sim, FIRST, gale("EB02", "0900", "BISCAY", STORM_10)) == [0, 0]
    sim.store.settings.set(declared.SEA_AREAS, declared.SEA_AREAS.parse("biscay"))
    assert [alert.id for alert in rung(sim)] == ["EB02"]


def test_a_position_too_old_for_ranges_still_gives_the_area(data_dir):
    settings = {declared.POSITION: Fix(OWN, NOON - timedelta(hours=23))}
    with Simulation(
        data_dir, services=[assembly.lookout, assembly.tuner], settings=settings, utc=NOON
    ) as sim:
        sim.run(3600)
        assert sim.watch.position.now is None and rings(sim, FIRST) == [1]


def test_one_message_never_raises_two_alerts(sim):
    sim.store.settings.set(declared.ALARM_WEATHER, True)
    sim.store.settings.set(declared.ALARM_NAVIGATION, True)
    sim.run(0.1)
    casualty = "ZCZC ED09\nMAN OVERBOARD IN 50-01.0N 003-00.0W\nNNNN"
    assert rings(sim, FIRST, hazard("EA02", 0.6), hazard("EA03", 50, 902), casualty) == [1, 1, 1, 1]
    sail(sim, 0, 0.5)
    assert not rung(sim)


def test_an_unanswered_alert_for_one_hazard_does_not_silence_the_one_beside_it(sim):
    assert rings(sim, hazard("EA02", 8.1)) == [0]
    sim.store.settings.set(declared.ALARM_NAVIGATION, True)
    sim.receive(hazard("EA03", 8, 902).replace("CONTAINERS", "LOGS"))
    sail(sim, 0, 6.5, step_nm=6.5)
    assert sorted(alert.id for alert in rung(sim)) == ["EA02", "EA03"]


def test_switched_off_and_from_files_nothing_rings(sim):
    texts = (FIRST, hazard("EA02", 3))
    sim.store.memory.file_all((plain_message(text), Source("import", 518), NOON) for text in texts)
    sail(sim, 0, 2)
    assert not rung(sim)
    sim.store.settings.set(declared.ALARM_GALE, False)
    sim.store.settings.set(declared.ALARM_HAZARD, False)
    sim.run(0.1)
    assert rings(sim, *texts) == [0, 0]


def test_a_new_hazard_rings_once_if_it_is_near(sim):
    sim.receive(hazard("EA02", 0.6))
    (alert,) = rung(sim)
    assert alert.kind == "navigation" and "CONTAINERS ADRIFT, 0.6 NM at 000°" in alert.text
    assert rings(sim, hazard("EA02", 0.6), hazard("GA40", 0.6), hazard("EA03", 5.2, 902)) == [0, 0, 0]
    sim.clock.advance(70 * 3600)
    sim.watch.position.from_gnss(OWN)
    assert rings(sim, hazard("EA02", 0.6)) == [0]


def test_a_repeat_that_gives_the_position_does_not_ring_again(sim):
    text = hazard("EA02", 3)
    assert rings(sim, text.replace("50-03", "50-*3"), text, text) == [1, 0, 0]


def test_only_the_route_ahead_counts(sim):
    sim.store.settings.set(declared.ROUTE, Route("west", (Position(50, -2), OWN, Position(50, -5))))
    sim.run(0.1)
    assert rings(sim, hazard("EA02", 1, 901, "002-20.0W"), hazard("EA03", 9, 902, "004-30.0W")) == [0, 0]
    sim.receive(hazard("EA04", 3, 903, "004-30.0W"))
    (alert,) = rung(sim)
    assert "off the route, 58 NM ahead" in alert.text


def test_coming_near_a_known_hazard_rings_once_each_time(sim):
    assert rings(sim, hazard("EA02", 8)) == [0]
    sail(sim, 0, 5.75)
    assert not rung(sim)
    sail(sim, 0, 0.5)
    (alert,) = rung(sim)
    assert alert.id == "EA02" and alert.text.startswith("Approaching: CONTAINERS ADRIFT")
    sail(sim, 180, 1)
    sim.restart()
    sail(sim, 0, 8)
    assert not rung(sim)
    sail(sim, 180, 4)
    assert len(rung(sim)) == 1


def test_a_full_disk_silences_neither(sim, monkeypatch):
    def refuse(*_, **__):
        raise StoreError("The disk is full.")

    with monkeypatch.context() as full:
        full.setattr(sim.watch.store.memory, "file", refuse)
        assert rings(sim, FIRST, hazard("EA02", 1)) == [1, 1]
    sim.run(120)
    assert sim.store.messages.named("EA02") and not rung(sim)


def test_a_new_gale_rings_although_the_end_of_the_last_was_missed(sim):
    sim.store.settings.set(declared.SEA_AREAS, ("PORTLAND",))
    assert rings(sim, gale("EB01", "0900", "PORTLAND", STORM_10)) == [1]
    sim.restart(40 * 3600)
    assert rings(sim, gale("EB09", "0300", "PORTLAND", GALE_8).replace("MONDAY 21", "WEDNESDAY 23")) == [1]


@pytest.mark.parametrize("text", [FIRST, hazard("EA02", 0.6)])
def test_a_headless_copy_and_then_a_clean_one_raise_one_alert(sim, text):
    sim.store.settings.set(declared.ALARM_WEATHER, True)
    sim.store.settings.set(declared.ALARM_NAVIGATION, True)
    sim.run(0.1)
    assert sum(rings(sim, text.partition("\n")[2], text)) == 1


def test_a_hazard_that_came_before_own_position_rings_when_that_is_known(sim):
    sim.store.settings.set(declared.POSITION, None)
    sim.run(0.2)
    assert rings(sim, hazard("EA02", 0.6)) == [0]
    sim.watch.position.from_gnss(OWN)
    assert len(rung(sim)) == 1


def test_a_hazard_rings_whatever_its_header_and_again_when_reissued_weeks_later(sim):
    assert rings(sim, hazard("EB02", 0.6), "WX BUOY ADRIFT IN 50-01.0N 003-00.0W\nNNNN") == [1, 1]
    assert rings(sim, hazard("GA40", 0.6).replace("901", "9*1")) == [0]
    sim.clock.advance(60 * 86400)
    sim.watch.position.from_gnss(OWN)
    assert rings(sim, hazard("EA55", 0.6)) == [1]
