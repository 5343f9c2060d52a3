"""Sequences in which a danger could stay silent, be hidden, or be ended wrongly."""

import json
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from navtexdesk.cli.main import run
from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.export.briefing import briefing
from navtexdesk.export.text import document_text
from navtexdesk.geo import Position, destination
from navtexdesk.settings import declared
from navtexdesk.settings.position import Fix
from navtexdesk.settings.route import Route
from navtexdesk.store.entry import Source
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import FILE_NAME, Store
from navtexdesk.watch import assembly
from navtexdesk.wording.now import passage_unplaced, passage_weather
from support.entries import passage
from support.lookout import now_page, rings, rung, sail, ship_of, words
from support.simulation import Simulation
from support.teletype import events_of, teletype

OWN = Position(50.0, -3.0)  # in Portland
NOON = datetime(2027, 1, 2, 12, tzinfo=UTC)
GALE, STORM = "SOUTHWESTERLY GALE FORCE 8 EXPECTED SOON", "SOUTHWESTERLY VIOLENT STORM FORCE 11 IMMINENT"


def gale(name, *lines, time="0900"):
    return "\n".join([f"ZCZC {name}", f"GALE WARNING SATURDAY 02 JANUARY {time} UTC", *lines, "NNNN"])


def forecast(name, *lines):
    head = "ISSUED BY THE MET OFFICE AT 0900 ON SATURDAY 02 JANUARY\n24-HR FCSTS"
    return "\n".join([f"ZCZC {name}", head, *lines, "NNNN"])


def hazard(name, what, lat, *more, number=901):
    return "\n".join([f"ZCZC {name}", f"WZ {number}", f"{what} IN {lat}N 003-00.0W.", *more, "NNNN"])


@pytest.fixture
def sim(data_dir):
    settings = {declared.POSITION: Fix(OWN, NOON)}
    with Simulation(data_dir, services=[assembly.lookout], settings=settings, utc=NOON) as sim:
        yield sim


def put(sim, position, hours_ago=0):
    sim.store.settings.set(declared.POSITION, Fix(position, sim.clock.utc() - timedelta(hours=hours_ago)))
    sim.run(3)


def standing(sim, name):
    return sim.store.messages.named(name).standing(sim.watch.clock.utc())


@pytest.mark.parametrize(
    "text",
    [
        gale("EB01", "PORTLAND", GALE, "PLYMOUTH", STORM),
        forecast("EE01", "PORTLAND", "SW GALE 8. RAIN. GOOD", "PLYMOUTH", "SW VIOLENT STORM 11. RAIN. POOR"),
    ],
)
def test_sailing_into_a_stronger_gale_rings_and_tacking_across_its_edge_does_not(sim, text):
    assert rings(sim, text) == [1]
    sail(sim, 270, 22, step_nm=2)
    (alert,) = rung(sim)
    assert "PLYMOUTH: force 11" in alert.text
    sail(sim, 90, 6, step_nm=2)
    sail(sim, 270, 6, step_nm=2)
    assert not rung(sim)


@pytest.mark.parametrize("text", [gale("EB01", "PORTLAND", GALE), hazard("EA01", "WRECK", "50-01.0")])
def test_a_message_that_is_assessed_while_it_arrives_still_rings_at_its_end(sim, text):
    sim.receive(text[:-3], draft=True)
    sail(sim, 90, 0.5)
    assert not rung(sim) and rings(sim, text) == [1]


def test_a_whole_repeat_that_raises_the_force_rings(sim):
    whole = gale("EB01", "PORTLAND", f"{GALE}, INCREASING VIOLENT STORM FORCE 11 LATER")
    assert rings(sim, whole[: whole.index(", INC")], whole, whole) == [1, 1, 0]


def test_a_correction_with_the_same_time_and_top_force_rings(sim):
    first = gale("EB01", "PORTLAND", GALE, "SOLE", "WESTERLY STORM FORCE 10 SOON")
    second = gale("EB02", "PORTLAND SOLE", "WESTERLY STORM FORCE 10 SOON")
    assert rings(sim, first, second) == [1, 1]


BULLETIN = (
    "ZCZC EA20\nNAVAREA I 1/27\nBUOY ADRIFT IN 50-04.0N 003-00.0W.\n"
    "NAVAREA I 2/27\nDRIFTING MINE IN {}N 003-00.0W.\nNNNN"
)


@pytest.mark.parametrize("damaged", ["49-5*.0", "4*-59.0", "4*-*9.*"])
def test_a_mine_whose_position_is_damaged_rings_and_again_when_the_ship_makes_for_it(sim, damaged):
    sim.receive(BULLETIN.format(damaged))
    (alert,) = sim.alerts()
    assert "BUOY ADRIFT, 4.0 NM" in alert.text and "MINE, may be near" in alert.text
    sim.receive(BULLETIN.format("49-59.0"))
    (corrected,) = rung(sim)
    assert corrected.instance == alert.instance and "MINE, 1.0 NM at 180°" in corrected.text
    sail(sim, 0, 0.25)
    assert not rung(sim)
    sail(sim, 180, 1)
    assert [each.text[:26] for each in rung(sim)] == ["Approaching: DRIFTING MINE"]


def test_a_copy_that_puts_it_elsewhere_corrects_the_alert_and_the_real_place_rings_later(sim):
    text = hazard("EA01", "CONTAINERS ADRIFT", "50-11.0")
    sim.receive(text.replace("50-11", "50-*1"))
    sim.receive(text)
    (alert,) = rung(sim)
    assert "is not here" in alert.text
    sail(sim, 0, 10, step_nm=1)
    assert len(rung(sim)) == 1


def test_one_warning_can_be_put_aside_and_approaching_it_still_rings(sim, capsys):
    assert rings(sim, BULLETIN.format("49-50.0")) == [1]
    assert run(["aside", "EA20", "--warning", "2/27"]) == 0
    hazards = now_page(sim).hazards
    assert [line.title for line in hazards.lines] == ["BUOY ADRIFT"] and hazards.left_out == ("1 put aside",)
    sail(sim, 180, 9, step_nm=1)
    assert ["MINE" in alert.text for alert in rung(sim)] == [True]
    assert run(["aside", "EA20", "--warning", "3/27"]) == 2 and "NAVAREA I 2/27" in capsys.readouterr().err


@pytest.mark.parametrize("lose", [lambda file: file.unlink(), lambda file: file.write_bytes(b"")])
def test_new_dangers_ring_after_the_store_is_lost(sim, lose):
    assert rings(sim, hazard("EA01", "WRECK", "50-01.0"), gale("EB02", "PORTLAND", GALE)) == [1, 1]
    lose(sim.folder / FILE_NAME)
    rung(sim)
    put(sim, OWN)
    rung(sim)
    for text in (hazard("EA03", "MINE", "50-00.5", number=902), gale("EB04", "PORTLAND", STORM, time="1000")):
        sim.receive(text)
        assert [alert.id for alert in rung(sim) if alert.id] == [text[5:9]]


@pytest.mark.parametrize(
    "broken", ["parts.headline", "entry.headline", "entry.read_forecast", "entry.interpret"]
)
def test_a_message_is_stored_rung_and_shown_although_it_cannot_be_interpreted(sim, monkeypatch, broken):
    monkeypatch.setattr(f"navtexdesk.store.{broken}", lambda *_: 1 / 0)
    sim.receive("ZCZC EA01\nMAYDAY RELAY. YACHT SINKING IN 50-20N 003-00W\nNNNN")
    sim.receive(gale("EB02", "PORTLAND", GALE))
    assert [alert.kind for alert in rung(sim)] == ["sar", "weather"]
    page = now_page(sim)
    assert "YACHT SINKING" in words(page.distress) and GALE in words(page.weather)


@pytest.mark.parametrize(
    ("position", "rings_"),
    [
        ("50-01.*N 003-00.0W", 1),
        ("50-01.0N *03-00.0W", 1),
        ("5***1.0N 003-00.0*", 1),
        ("N50-0*.0 W003-00.0", 1),
        ("50 01.00M 003 00.00W", 1),
        ("52-01.*N 003-00.0W", 0),
        ("5*-31.0N 003-00.0W", 0),
        ("**-**.*N 001-00.0E", 0),
    ],
)
def test_a_damaged_position_rings_if_one_of_its_readings_is_near(sim, position, rings_):
    sim.receive(f"ZCZC EA01\nWZ 901\nCONTAINERS ADRIFT IN {position}.\nNNNN")
    assert ["may be near" in alert.text for alert in rung(sim)] == [True] * rings_
    said = words(now_page(sim).hazards)
    assert ("CONTAINERS" in said, "within 25 NM" in said) == (bool(rings_), not rings_)


def test_an_area_whose_corners_are_all_damaged_still_holds_the_ship(sim):
    corners = "50-3*N 004-00W, 50-30N 002-0*W, 49-*0N 002-00W, 49-30N 004-*0W"
    assert rings(sim, f"ZCZC EA01\nWZ 901\nFIRING IN AREA BOUNDED BY {corners}.\nNNNN") == [1]


def test_damage_that_cannot_hide_an_area_adds_no_doubt(sim):
    assert rings(sim, gale("EB01", "ROCKALL", STORM, time="09*0")) == [0]
    assert now_page(sim).weather.left_out == ("1 warning for elsewhere",)


@pytest.mark.parametrize(("letter", "own"), [("W", Position(42.6, 4.5)), ("C", Position(-34.2, 18.0))])
def test_a_storm_from_a_station_in_range_rings_where_no_area_has_an_outline(sim, letter, own):
    text = f"ZCZC {letter}B01\nSTORM WARNING\nOUTER ROADS: NORTHWEST STORM 10 SOON.\nNNNN"
    put(sim, Position(57, 19))
    assert rings(sim, text) == [0]
    put(sim, own)
    assert ["may be here" in alert.text for alert in rung(sim)] == [True]


def test_chosen_areas_only_ever_add(sim):
    sim.store.settings.set(declared.SEA_AREAS, ("PLYMOUTH",))
    put(sim, Position(48.2, -5.3))
    head = "METEO-FRANCE\nWARNING NR 5 SATURDAY 2 JANUARY 2027 AT 0900 UTC"
    assert rings(sim, f"ZCZC AB01\n{head}\nIROISE\nSOUTHWEST 10. SEVERE GUSTS.\nNNNN") == [1]
    assert "SOUTHWEST 10" in words(now_page(sim).weather)
    assert rings(sim, gale("EB02", "PLYMOUTH", GALE)) == [1]


def test_on_a_route_the_gale_comes_first_and_a_leg_with_no_forecast_says_so(sim):
    ionian = Position(38.75, 18.83)
    points = ((50.1, -5), (43, -10), (36, -8), (36, -5), (38.5, 9), (37, 15.5), ionian, (38.8, 20.5))
    sim.store.settings.set(declared.ROUTE, Route("Greece", tuple(Position(*each) for each in points)))
    put(sim, ionian)
    sim.receive(forecast("EE01", "PLYMOUTH", "SW 3. FAIR. GOOD"))
    sim.receive("ZCZC KB02\n021000 UTC JAN 27\nKERKYRA RADIO\nGALE WARNING\nN IONIO\nNORTHWEST 8\nNNNN")
    found = passage(sim.store, ship_of(sim), sim.clock.utc(), 10)
    section = passage_weather(found)
    assert "NORTHWEST 8" in section.lines[0].quote and "SW 3" not in words(section)
    for said in (words(section), document_text(briefing(found))):
        assert "No gale" not in said and "No forecast is known to cover the leg" in said


def test_an_old_position_is_a_circle_and_an_alert_asks_for_a_new_one(sim):
    assert rings(sim, hazard("EA01", "BUOY ADRIFT", "50-15.0"), gale("EB02", "PLYMOUTH", GALE)) == [0, 0]
    sim.clock.advance(24 * 3600)
    sim.run(30)
    assert [alert.title for alert in sim.alerts()] == ["NO POSITION"]  # the circle's growth rang nothing
    sim.receive(hazard("EA03", "WRECK", "50-02.0", number=902))
    (alert,) = rung(sim)
    assert "WRECK, may be near" in alert.text and "24 h old" in alert.text
    assert rings(sim, hazard("EA04", "MINE", "50-40.0", number=903)) == [0]


def test_no_all_clear_is_given_by_a_position_ten_days_old(sim):
    sim.receive(forecast("EE01", "PORTLAND", "SW 3. FAIR. GOOD"))
    assert "No gale warning" in words(now_page(sim).weather)
    put(sim, OWN, hours_ago=240)
    page = now_page(sim)
    for section in (page.weather, page.hazards):
        assert "10 days old" in section.lines[0].title and "No " not in words(section)


def test_a_wreck_comes_before_the_wide_areas_that_the_ship_is_in(sim):
    for n in range(10):
        sim.receive(f"ZCZC EA1{n}\nWZ 91{n}\nSURVEY WITHIN 2{n} NM OF 50-0{n}.0N 003-05.0W.\nNNNN")
    sim.receive(hazard("EA01", "WRECK", "50-00.5"))
    hazards = now_page(sim).hazards
    assert (hazards.lines[0].title, len(hazards.lines), hazards.left_out) == ("WRECK", 11, ())


def test_each_warning_of_one_line_is_shown_on_the_route(sim):
    sim.store.settings.set(declared.ROUTE, Route("", (OWN, Position(50, -5))))
    for text in ("GUNNERY EXERCISES IN LYME BAY", "MINES ADRIFT OFF THE POINT", "EDDYSTONE LIGHT UNLIT"):
        sim.receive(text)
    assert len(passage_unplaced(passage(sim.store, ship_of(sim), sim.clock.utc(), 10)).lines) == 3


def test_no_number_of_other_messages_decides_a_verdict(sim):
    sim.receive(forecast("EE01", "PORTLAND", "SW 3. FAIR. GOOD"))
    sim.receive(gale("EB02", "PORTLAND", GALE))
    store = sim.store
    others = [
        gale(f"GB{n % 99 + 1:02d}", "TYNE", GALE, time=f"{n // 60 + 9:02d}{n % 60:02d}") for n in range(130)
    ]
    store.memory.file_all((plain_message(text), Source("live", 518), sim.clock.utc()) for text in others)
    store.db.run("UPDATE sqlite_sequence SET seq = seq + 4100 WHERE name = 'messages'")
    store.memory.file(plain_message(forecast("EE03", "PORTLAND", "N 2. GOOD")), Source("import", 518), NOON)
    weather = now_page(sim).weather
    assert [line.quote for line in weather.lines] == [GALE, "SW 3. FAIR. GOOD"]
    assert weather.left_out == ("1 warning for elsewhere",)


@pytest.mark.parametrize(
    "text", [gale("EB01", "PORTLAND", GALE)[10:], gale("EB01", "PORTLAND", GALE, "*" * 40, "SOLE", GALE)]
)
def test_a_gale_with_no_header_or_a_long_fade_expires(sim, text):
    assert rings(sim, text) == [1] and standing(sim, "1") == "in force"
    sim.clock.advance(49 * 3600)
    assert standing(sim, "1") == "expired"


def test_the_end_of_a_warning_does_not_end_one_that_follows_a_long_fade(sim):
    end, adrift = "CANCEL THIS MSG 021300 UTC JAN 27.", "CONTAINERS ADRIFT IN 50-01.0N 003-00.0W."
    assert rings(sim, hazard("EA01", "FIRING", "55-00.0", end, "*" * 40, adrift)) == [1]
    sim.clock.advance(2 * 3600)
    assert standing(sim, "EA01") == "in force"
    rings(sim, "ZCZC EA02\nWZ 902\nCANCEL WZ 901 (EA01).\nNNNN")
    assert standing(sim, "EA01") == "in force"


@pytest.mark.parametrize(
    "text",
    [
        "METEO-FRANCE\nWARNING NR 58\nGENERAL SYNOPSIS\nLOW 959 OVER IRELAND.\nCASQUETS\nSOUTHWEST 9.",
        "WARNING 100\nSOUTHWESTERLY 17-22 M/S IS EXPECTED",
    ],
)
def test_a_gale_that_has_lost_its_header_need_not_call_itself_one(sim, text):
    sim.receive(f"{text}\nNNNN")
    assert [alert.kind for alert in rung(sim)] == ["weather"]


@pytest.mark.parametrize("more", ["", "KEEP CLEAR. " * 50])
def test_a_gale_that_follows_a_long_fade_in_another_warning_rings(sim, more):
    assert rings(sim, hazard("EA01", "FIRING", "55-00.0", more, "*" * 40, "PORTLAND", GALE)) == [1]
    assert GALE in words(now_page(sim).weather)


@pytest.mark.parametrize("text", [gale("ED01", "PORTLAND", GALE), gale("EB01", "PORTLAND", GALE, "MAYDAY")])
def test_a_gale_in_what_may_be_a_call_for_help_is_still_a_gale(sim, text):
    sim.receive(text)
    assert sorted(alert.kind for alert in rung(sim)) == ["sar", "weather"]
    assert GALE in words(now_page(sim).weather)


@pytest.mark.parametrize("order", [1, -1])
def test_a_validity_ends_only_its_own_subject(sim, order):
    subjects = [
        "CONTAINER ADRIFT IN 50-03.0N 003-00.0W.",
        "FIRING IN 49-30N 004-00W. VALID UNTIL 021400 UTC JAN.",
    ]
    assert rings(sim, "\n".join(["ZCZC EA01", *subjects[::order], "NNNN"])) == [1]
    assert "FIRING" in words(now_page(sim).hazards)
    sim.clock.advance(3 * 3600)
    assert [line.title for line in now_page(sim).hazards.lines] == ["CONTAINER ADRIFT"]


def test_a_warning_dated_last_year_by_habit_is_in_force_for_its_span(sim):
    text = hazard("EA01", "WRECK", "50-01.0", "CANCEL THIS MSG 051200 UTC JAN")
    assert rings(sim, text.replace("WZ", "020800 UTC JAN 26\nWZ")) == [1]
    assert standing(sim, "EA01") == "in force"
    sim.clock.advance(4 * 86400)
    assert standing(sim, "EA01") == "expired"


def test_last_years_cancellation_does_not_end_this_years_number(sim):
    notice = plain_message("ZCZC EA90\nCANCEL WZ 12\nNNNN")
    sim.store.memory.file(notice, Source("live", 518), NOON - timedelta(days=3))
    assert rings(sim, hazard("EA01", "WRECK", "50-01.0", number=12)) == [1]


def test_what_is_on_the_air_is_in_force_and_a_fast_clock_is_doubted(data_dir):
    fast = NOON + timedelta(days=30)
    settings = {declared.POSITION: Fix(OWN, fast)}
    with Simulation(data_dir, services=[assembly.lookout], settings=settings, utc=fast) as sim:
        text = hazard("EA01", "WRECK", "50-01.0", "CANCEL THIS MSG 051200 UTC JAN 27")
        texts = (text.replace("WZ", "020800 UTC JAN 27\nWZ"), forecast("EE02", "PORTLAND", "SW GALE 8. GOOD"))
        assert rings(sim, *texts) == [1, 1]
        assert [(alert.title, alert.priority) for alert in sim.alerts()] == [("CLOCK WRONG", "caution")]
        sim.clock.jump(-30 * 86400)
        assert not rung(sim) and not sim.alerts()


def test_a_command_goes_by_the_running_receivers_position(data_dir, capsys):
    with Simulation(data_dir, utc=datetime.now(UTC)) as sim:
        sim.receive(hazard("EA01", "WRECK", "50-06.0"))
        for step in range(12):
            sim.watch.position.from_gnss(destination(OWN, 0, 0.3 * step))
            sim.run(2, step_s=0.1)
        assert run(["now", "--json"]) == 0
    wreck = json.loads(capsys.readouterr().out.splitlines()[0])
    assert (wreck["distance_nm"], wreck["verdict"]) == (2.7, "here")


@pytest.mark.parametrize(("hours", "unread"), [(23, 1), (25, 0)])
def test_unread_has_one_meaning(sim, hours, unread):
    sim.receive(hazard("EA01", "WRECK", "51-00.0"))
    sim.clock.advance(hours * 3600)
    for _ in range(2):
        listed = [line for line in now_page(sim).news.lines if line.facts]
        assert len(listed) == sim.store.messages.count(Selection(new=True, now_utc=sim.clock.utc())) == unread
        sim.clock.jump(3)
        sim.run(1)


def test_a_recording_that_is_stored_twice_is_one_reception(data_dir):
    for _ in range(2):
        assert run(["decode", "--store", "samples/weak-gale.wav"]) == 0
    with Store(data_dir) as store:
        (entry,) = store.messages.select(Selection())
    assert (entry.receptions, entry.repaired) == (1, False)


def test_a_ship_that_was_lying_still_has_no_circle(sim):
    sim.store.settings.set(declared.POSITION, replace(Fix(OWN, NOON - timedelta(hours=9)), speed_kn=0.0))
    assert rings(sim, hazard("EA01", "WRECK", "50-15.0")) == [0]
    put(sim, OWN, hours_ago=2)
    assert rings(sim, hazard("EA02", "MINE", "50-16.0", number=902)) == [1]


@pytest.mark.parametrize(("order", "counts"), [(1, [1, 0]), (-1, [0, 0])])
def test_another_stations_damaged_copy_neither_rings_nor_spares_the_approach(sim, order, counts):
    copies = [
        hazard("EA01", "DRIFTING MINE", "50-**.*"),
        hazard("GA44", "DRIFTING MINE", "50-10.0", "BY RADIO"),
    ]
    assert rings(sim, *copies[::order]) == counts
    sail(sim, 0, 9, step_nm=1)
    assert len(rung(sim)) == 1


@pytest.mark.parametrize(
    "first",
    ["SURVEY OPERATIONS WITHIN 20 MILES OF 50-10N 003-00W", "FIRING OPERATIONS IN 5*-**.*N 00*-**.*W"],
)
def test_a_like_hazard_at_another_place_rings_too(sim, first):
    second = "FIRING OPERATIONS WITHIN 1 MILE OF 50-01.5N 003-00.0W"
    assert rings(sim, f"ZCZC EA01\n{first}\nNNNN", f"ZCZC EA02\n{second}\nNNNN") == [1, 1]


def test_a_hazard_that_was_judged_by_an_old_position_rings_by_the_right_one(sim):
    put(sim, Position(48, -3), hours_ago=240)
    assert rings(sim, hazard("EA01", "MINE", "50-03.0")) == [0]
    put(sim, OWN)
    assert len(rung(sim)) == 1


def test_a_known_hazard_rings_if_the_watch_starts_beside_it(sim):
    assert rings(sim, hazard("EA01", "MINE", "50-20.0")) == [0]
    sim.store.settings.set(declared.POSITION, Fix(Position(50.34, -3), NOON))
    sim.restart()
    assert len(rung(sim)) == 1


@pytest.mark.parametrize("name", ["EB01", "EE01"])
def test_a_damaged_position_under_a_weather_header_is_still_a_hazard(sim, name):
    assert rings(sim, hazard(name, "DRIFTING MINE", "50-01.*")) == [1]


def test_a_storm_dated_last_month_by_habit_is_not_ended_by_older_news(sim):
    storm = gale("EB02", "PORTLAND", STORM, time="1100").replace("JANUARY", "DECEMBER")
    assert rings(sim, gale("EB01", "PORTLAND", "GALE NOW CEASED"), storm) == [0, 1]


@pytest.mark.parametrize("hours", [20, 48])
def test_a_clock_that_is_a_little_fast_silences_nothing(sim, hours):
    sim.clock.advance(hours * 3600)
    put(sim, OWN)
    text = hazard("EA01", "MINE", "50-01.0", "CANCEL THIS MSG 022000 UTC JAN")
    texts = (text.replace("WZ", "021100 UTC JAN\nWZ"), forecast("EE02", "PORTLAND", "SW STORM 10. POOR"))
    assert rings(sim, *texts) == [1, 1]


def test_an_open_port_cannot_finish_what_the_radio_heard_with_a_cancellation(sim):
    whole = "ZCZC EA02\nWZ 902\nLIGHT UNLIT IN 51-00.0N 003-00.0W. WIDE BERTH.\nCANCEL WZ 901\nNNNN"
    rings(sim, hazard("EA01", "MINE", "50-20.0"), whole[:-20])
    sim.store.memory.file(plain_message(whole), Source("live", 518, "Network", trusted=False), NOON)
    assert standing(sim, "EA01") == "in force"


def test_a_call_for_help_does_not_make_one_of_the_bulletins_other_warnings(sim):
    sim.receive(BULLETIN.format("50-08.0").replace("BUOY ADRIFT IN 50", "MAYDAY RELAY. RAFT IN 53"))
    (alert,) = rung(sim)
    assert "184 NM" in alert.text
    sail(sim, 0, 7, step_nm=1)
    assert ["MINE" in alert.text for alert in rung(sim)] == [True]


def test_each_of_a_warnings_places_rings_as_the_ship_comes_to_it(sim):
    assert rings(sim, hazard("EA01", "WRECKS", "50-01.0N 003-00.0W AND 50-01.5N 003-00.0W AND 50-10.0")) == [
        1
    ]
    sail(sim, 0, 7, step_nm=1)
    assert not rung(sim)
    sail(sim, 0, 2, step_nm=1)
    assert len(rung(sim)) == 1


def test_a_gale_that_is_left_far_behind_does_not_cover_the_next(sim):
    assert rings(sim, gale("EB01", "PORTLAND", STORM, "HUMBER", GALE)) == [1]
    put(sim, Position(53.5, 2))
    assert len(rung(sim)) == 1


@pytest.mark.parametrize(("position", "rings_for"), [(Position(54.3, 7.5), "GERMAN BIGHT"), (OWN, None)])
def test_a_gale_by_teletype_rings_in_its_own_area_alone(sim, position, rings_for):
    sim.store.settings.set(declared.POSITION, Fix(position, NOON))
    bulletin = (
        "ZCZC 159\nWODL45 EDZW 021100\nSTRONG WIND, GALE AND STORM WARNINGS FOR SEA AREAS:\n"
        "GERMAN BIGHT, WESTERN AND SOUTHERN BALTIC.\nGERMAN BIGHT:\nNORTHWEST 8 TO 9.\n"
        "WESTERN BALTIC:\nNO WARNING.\n=\nNNNN\n"
    )
    for event in events_of(teletype("RY" * 32 + "\n" + bulletin, snr_db=2)):
        sim.inject(event)
    said = [alert.text for alert in rung(sim)]
    assert [rings_for in text and "force 9" in text for text in said] == [True] * bool(rings_for)
