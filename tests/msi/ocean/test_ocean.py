import json
import random
import re
from datetime import UTC, datetime

import pytest

from navtexdesk.geo import Position, destination
from navtexdesk.msi.ocean.reading import read_ocean
from navtexdesk.msi.ocean.values import Low, Ocean, approach
from navtexdesk.msi.places.shapes import nearest
from support.shared import shared

ISSUED = datetime(2026, 12, 31, 10, 30, tzinfo=UTC)
PACIFIC = "PACIFIC FROM 20N TO 60N BETWEEN 160E AND 130W\nSYNOPSIS VALID 0600 UTC DEC 31.\n"
LOW = ".LOW 40N179E 980 MB MOVING E 40 KT. FRONT FROM LOW TO 30N179E. "
ADVISORY = """HURRICANE ALMA FORECAST/ADVISORY NUMBER 7
HURRICANE CENTER LOCATED NEAR 20.0N 50.0W AT 31/0900Z
PRESENT MOVEMENT TOWARD THE WEST OR 270 DEGREES AT 35 KT
MAX SUSTAINED WINDS 70 KT WITH GUSTS TO 85 KT.
64 KT....... 20NE 20SE 0SW 20NW.
34 KT.......120NE 60SE 30SW 90NW.
12 FT SEAS..400NE 400SE 400SW 400NW.
AT 31/0600Z CENTER WAS LOCATED NEAR 20.0N 49.0W
FORECAST VALID 01/0900Z 20.0N 58.0W
MAX WIND 45 KT...GUSTS 55 KT.
34 KT...120NE 60SE 30SW 90NW.
OUTLOOK VALID 02/0900Z 20.0N 66.0W
MAX WIND 40 KT...GUSTS 50 KT.
"""


def worst_doubt(ocean):
    return max(doubt.force for doubt in ocean.doubts)


def doubted(ocean):
    """A region that holds every gale in doubt; empty if one of them may be anywhere."""
    regions = [doubt.shapes for doubt in ocean.doubts if doubt.force >= 8]
    return tuple(shape for region in regions for shape in region) if all(regions) else ()


def fields_at(ocean, own):
    held = [field for field in ocean.fields if holds(field.shapes, *own)]
    stated = {field.hours for field in held if not (field.otherwise or field.between)}
    return [field for field in held if not (field.otherwise and field.hours in stated)]


def force_at(ocean, lat, lon):
    return max((field.force for field in fields_at(ocean, Position(lat, lon))), default=None)


def holds(shapes, lat, lon):
    return nearest(shapes, Position(lat, lon))[0] == 0


def test_the_high_seas_case():
    text = shared("cases/files/wx-high-seas.txt").read_text()
    ocean = read_ocean(text, datetime(2026, 12, 21, 10, 30, tzinfo=UTC))
    now, later = [field for field in fields_at(ocean, Position(17.5, -42)) if not field.between]
    assert (now.force, now.hours, later.hours) == (9, 0, 24)
    assert now.text == text[slice(*now.span)]
    assert now.text == "FROM 15N TO 22N BETWEEN\n38W AND 47W WINDS 35 TO 45 KT. SEAS 14 TO 20 FT."
    assert "LOW 18N44W" in later.text
    assert later.valid_utc == datetime(2026, 12, 22, 6, tzinfo=UTC)
    assert ocean.lows == (Low(Position(21, -44), 1002, 0), Low(Position(18, -44), 1000, 24))
    assert [(field.force, field.otherwise) for field in fields_at(ocean, Position(25, -60))] == [(5, True)]
    assert [force_at(ocean, *at) for at in ((12, -75), (35, -60), (10, -95))] == [7, None, None]
    assert ocean.complete


def test_the_questions_on_real_bulletins():
    def squashed(text):
        return re.sub(r"[^A-Z0-9]", "", text.upper())

    asked = 0
    for question in map(json.loads, shared("cases/weather-here.jsonl").read_text().splitlines()):
        ocean = read_ocean(question["text"], datetime.fromisoformat(question["utc"]))
        if ocean != Ocean():
            asked += 1
            fields = fields_at(ocean, Position(*question["position"]))
            shown = "|".join(squashed(field.text) for field in fields)
            assert ocean.complete, question["where"]
            assert any(field.force >= 8 for field in fields) == question["gale"], question["where"]
            assert squashed(question["own"] or "") in shown, question["where"]
            assert not question["other"] or squashed(question["other"]) not in shown, question["where"]
    assert asked >= 14


@pytest.mark.parametrize(
    ("place", "inside", "outside"),
    [
        ("FROM 30N TO 35N BETWEEN 175E AND 175W", [(32, 176), (32, -176)], [(32, 170), (36, 179)]),
        ("N OF 50N E OF 150W", [(55, -140)], [(55, -125), (62, -140), (45, -140)]),
        ("SOUTH OF 25N AND WEST OF 170E", [(22, 165)], [(22, 175), (30, 165)]),
        ("S OF 43N E OF 140W AND S OF 25N E OF 170W", [(40, -135), (22, -160)], [(40, -160)]),
        ("N OF 50N...EXCEPT FROM 52N TO 54N BETWEEN 170W AND 160W", [(55, -165)], [(53, -165)]),
        ("WITHIN 30N178E TO 35N178E TO 30N172W TO 30N178E", [(31, -178)], [(34, -174)]),
        ("WITHIN 120 NM OF CENTER", [(40, -179), (41.9, 179)], [(42.1, 179)]),
        ("WITHIN 180 NM S SEMICIRCLE", [(38, 179), (39.5, -179)], [(41, 179)]),
        ("WITHIN 300 NM N AND 60 NM SE QUADRANTS", [(44, 179), (39.5, 179.5)], [(38, -179), (40, 177)]),
        ("BETWEEN 120 NM AND 300 NM OF LOW", [(43, 179), (37, 179)], [(40, 179), (46, 179)]),
        ("WITHIN 300 MILES OF LOW EAST SEMICIRCLE AND 60 MILES ELSEWHERE", [(40, 178)], [(40, 176)]),
        ("WITHIN 120 NM OF CENTER EXCEPT 0 NM SW QUADRANT", [(41, 178)], [(39, 178)]),
        ("WITHIN 120 NM OF LOW IN SECTOR FROM WEST THROUGH SOUTH TO SOUTHEAST", [(39, 178)], [(40, 180)]),
        ("WITHIN 60 NM OF A LINE FROM 50N170W TO 50N160W", [(50.9, -165), (49.1, -165)], [(52, -165)]),
        ("WITHIN 120 NM E OF FRONT", [(35, -179)], [(35, 178), (35, -176)]),
        ("BETWEEN 60 NM AND 180 NM W OF FRONT", [(35, 177)], [(35, 178.5), (35, -179)]),
        ("W OF FRONT", [(35, 165)], [(35, -179), (35, 155)]),
        ("FROM 30N TO 35N BETWEEN 170W AND THE FRONT", [(32, -175)], [(32, 175), (32, -165)]),
        ("IN A BELT 120 NM WIDE CENTRED ON A LINE 50N 170W 50N 160W", [(50.9, -165)], [(51.2, -165)]),
        ("WITHIN 60 NM S SEMICIRCLE...AND WITHIN 60 NM N OF A LINE FROM 50N170W TO 50N160W",
         [(39.5, 179), (50.5, -165)], [(49.5, -165), (40.5, 179)]),
    ],
)  # fmt: skip
@pytest.mark.parametrize("wording", ["{} WINDS 30 TO 40 KT.", "WINDS 30 TO 40 KT {}.", "{}: WESTERLY 40KT."])
def test_places(place, inside, outside, wording):
    ocean = read_ocean(PACIFIC + LOW + wording.format(place), ISSUED)
    assert ocean.complete
    assert [force_at(ocean, *at) for at in inside + outside] == [8] * len(inside) + [None] * len(outside)


@pytest.mark.parametrize(
    ("wind", "force"),
    [
        ("WINDS 20 KT OR LESS", 5),
        ("WINDS 25 TO 33 KT GUSTS 45 KT", 7),
        ("WINDS 34 KT", 8),
        ("WINDS OVER 47 KNOTS", 10),
        ("WINDS BELOW 34 KNOTS", 7),
        ("WINDS 14 TO 20 M/S", 8),
        ("CLOCKWISE 30KT TO GALE", 8),
        ("STORM FORCE 10 OR VIOLENT STORM FORCE 11", 11),
    ],
)
def test_forces(wind, force):
    assert force_at(read_ocean(f"{LOW}WITHIN 60 NM OF LOW {wind}.", ISSUED), 40, 179) == force


def test_each_band_round_a_low_quotes_only_its_own_wind():
    bands = "WITHIN 60 NM WINDS 50 KT. SEAS 9 M. ELSEWHERE WITHIN 240 NM WINDS 25 KT. SEAS 4 M."
    ocean = read_ocean(PACIFIC + LOW + bands, ISSUED)
    (inner,), (outer,) = (fields_at(ocean, Position(lat, 179)) for lat in (40.5, 43))
    assert inner.text == ".LOW 40N179E 980 MB MOVING E 40 KT.\nWITHIN 60 NM WINDS 50 KT. SEAS 9 M."
    assert outer.text.endswith("KT.\nELSEWHERE WITHIN 240 NM WINDS 25 KT. SEAS 4 M.")


def test_an_exception_with_its_own_wind_is_a_part_of_the_place():
    text = "FROM 40N TO 44N BETWEEN 60W AND 50W WINDS 25 KT...EXCEPT N OF 43N WINDS 45 KT."
    assert [force_at(read_ocean(text, ISSUED), lat, -55) for lat in (41, 43.5, 45)] == [6, 9, None]


def test_a_gale_sweeps_the_water_between_the_positions_of_its_own_low_only():
    def forecast(second):
        gale = "WITHIN 60 NM OF CENTER WINDS 40 KT.\n"
        return read_ocean(f"{PACIFIC}{LOW}{gale}.24 HOUR FORECAST {second} 40N170W 975 MB. {gale}", ISSUED)

    (swept,) = fields_at(forecast("LOW"), Position(40.5, -175))
    assert (swept.between, swept.force, swept.hours) == (True, 8, 24)
    assert force_at(forecast("LOW"), 42, -175) is None
    assert force_at(forecast("NEW LOW"), 40.5, -175) is None


def test_a_cyclone_advisory():
    ocean = read_ocean(ADVISORY, ISSUED)
    (cyclone,) = ocean.cyclones
    assert cyclone[:3] == ("ALMA", "HURRICANE", 70)
    assert [(point.hours, point.wind_kt) for point in cyclone.track] == [(0, 70), (24, 45), (48, 40)]
    assert cyclone.track[1].utc == datetime(2027, 1, 1, 9, tzinfo=UTC)
    ranges = (45, 10), (45, 110), (45, 130), (135, 70)
    forces = [force_at(ocean, *destination(Position(20, -50), *each)) for each in ranges]
    assert forces == [12, 8, None, None]
    assert [force_at(ocean, lat, lon) for lat, lon in ((21.5, -54), (21, -66), (23, -54))] == [8, 8, None]
    assert all(field.system == "ALMA" and "HURRICANE ALMA" in field.text for field in ocean.fields)
    assert ocean.complete


def test_without_a_date_the_hours_still_run_over_the_end_of_a_month():
    track = read_ocean(ADVISORY, None).cyclones[0].track
    assert [point[:2] for point in track] == [(0, None), (24, None), (48, None)]


def test_the_closest_approach_lies_between_two_points():
    near = approach(read_ocean(ADVISORY, ISSUED).cyclones[0], Position(22, -54))
    assert near[:4] == pytest.approx((254, 117.5, 117.3, 12), abs=0.6)
    assert near.closest_utc == datetime(2026, 12, 31, 21, tzinfo=UTC)


def test_a_gale_after_a_typhoon_has_its_own_time_and_no_name():
    ocean = read_ocean(
        "SUMMARY 310600. TYPHOON WARNING. TYPHOON 2630 MARA (2630) 935 HPA AT 20.0N 135.0E. "
        "MAX WINDS 95 KNOTS NEAR CENTER. RADIUS OF OVER 30 KNOT WINDS 200 MILES. "
        "FORECAST POSITION FOR 010600UTC AT 25.0N 135.0E. GALE WARNING. "
        "WINDS 30 TO 35 KNOTS OVER WATERS BOUNDED BY 40N 150E 45N 150E 45N 160E 40N 160E.",
        ISSUED,
    )
    assert [(each.system, each.hours) for each in fields_at(ocean, Position(42, 155))] == [("", 0)]
    assert [(each.system, each.hours) for each in fields_at(ocean, Position(27, 135))] == [("MARA", 24)]


def test_a_period_s_storm_goes_with_its_low():
    ocean = read_ocean(
        "AT 310000UTC, LOW 50 NORTH 40 WEST 960 EXPECTED 50 NORTH 20 WEST 955 BY 010000UTC. WINDS WILL REACH "
        "STORM FORCE 10 BETWEEN 60 AND 200 MILES OF THE CENTRE IN THE SOUTHERN SEMICIRCLE UNTIL 010000UTC",
        ISSUED,
    )
    assert [force_at(ocean, 48, lon) for lon in (-40, -30, -20, -10)] == [10, 10, 10, None]
    assert [low[1:] for low in ocean.lows] == [(960, 0), (955, 24)]


@pytest.mark.parametrize(
    ("words", "may_be", "is_not"),
    [
        ("WITHIN 1*0 NM OF CENTER WINDS 40 KT", (43, 179), (44, 179)),
        ("WITHIN 120 NM OF CENTER WINDS 30 TO 3* KT", (41, 179), (44, 179)),
        ("FROM 30N TO 3*N BETWEEN 170W AND 160W WINDS 40 KT", (39, -165), (32, -150)),
        ("FROM 30N TO 35N E OF 140W WITHIN 60 NM OF THE COAST WINDS 40 KT", (32, -135), (40, -135)),
        ("IN THE LEE OF THE ISLANDS WINDS 40 KT. N OF 59N WINDS 10 KT", (25, -160), (10, -160)),
        ("\n.24 HOUR FORECAST L*W 4*N17*W. WITHIN 60 NM WINDS 40 KT", (49, -171), (10, -160)),
    ],
)
def test_doubt_is_a_larger_place_where_no_gale_is_sure(words, may_be, is_not):
    ocean = read_ocean(f"{PACIFIC}{LOW}{words}.", ISSUED)
    assert (ocean.complete, worst_doubt(ocean)) == (False, 8)
    assert all(field.force < 8 for field in ocean.fields)
    assert holds(doubted(ocean), *may_be)
    assert not holds(doubted(ocean), *is_not)


def test_the_remainder_s_calm_stays_out_of_a_doubtful_gale():
    text = f"{PACIFIC}{LOW}WITHIN 1*0 NM WINDS 40 KT.\n.REMAINDER OF AREA WINDS 20 KT OR LESS."
    assert [force_at(read_ocean(text, ISSUED), lat, 179) for lat in (42, 50)] == [None, 5]


def test_a_gale_that_may_be_anywhere_has_no_region():
    ocean = read_ocean("LOW 4*N 170E 980 HPA. WINDS 30 TO 50 KNOTS WITHIN 300 MILES OF LOW.", ISSUED)
    assert (ocean.fields, worst_doubt(ocean), doubted(ocean)) == ((), 10, ())


def test_lost_letters_and_spaces_that_change_nothing_add_no_doubt():
    ocean = read_ocean(f"{LOW}WITHIN*120 NM S SEMIC*RCLE W*NDS 30*TO 40 KT.", ISSUED)
    assert ocean.complete
    assert [force_at(ocean, lat, 179) for lat in (39, 41)] == [8, None]


@pytest.mark.parametrize("change", [str.lower, lambda text: text.replace("\n", " ")])
def test_case_and_line_ends_mean_nothing(change):
    plain, changed = (read_ocean(text, ISSUED) for text in (ADVISORY, change(ADVISORY)))
    assert [field.shapes for field in changed.fields] == [field.shapes for field in plain.fields]
    assert changed.cyclones == plain.cyclones


@pytest.mark.parametrize("seed", range(30))
def test_damage_neither_hides_a_gale_nor_moves_it(seed):
    chance = random.Random(seed)
    ocean = read_ocean("".join("*" if chance.random() < 0.04 else each for each in ADVISORY), ISSUED)
    shapes = [shape for field in ocean.fields for shape in field.shapes] + list(doubted(ocean))
    assert (not ocean.complete and not doubted(ocean)) or holds(shapes, 21, -49.5)
    assert force_at(ocean, 18.5, -51) is None


@pytest.mark.parametrize(
    "text",
    [
        "",
        "LOW 50N 20W 980 MOVING EAST. SOLE: SOUTHWEST GALE 8. ROUGH.",
        "WIND FARM WORKS WITHIN 2 NM OF 54-10N 003-20E. WIDE BERTH REQUESTED.",
        "GULF FROM 22N TO 26N W OF 94W\n.TONIGHT...N OF 24N, N WINDS 35 KT.",
    ],
)
def test_other_texts_give_nothing(text):
    assert read_ocean(text, ISSUED) == Ocean()


@pytest.mark.parametrize(
    "words",
    ["WITHIN 9999 NM", "WITHIN 0 NM OF FRONT", "WITHIN 99N999W TO 10N10W TO 20N20W", "N OF 50N S OF 30N"],
)
def test_an_absurd_place_is_a_doubt(words):
    ocean = read_ocean(f"{PACIFIC}{LOW}{words} WINDS 40 KT. N OF 59N WINDS 10 KT.", ISSUED)
    assert (worst_doubt(ocean), [field.force for field in ocean.fields]) == (8, [3])
