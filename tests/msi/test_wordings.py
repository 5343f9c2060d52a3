"""Made-up warnings, in wordings that the stored sets of real ones lack."""

from datetime import UTC, datetime, timedelta

import pytest

from navtexdesk.geo import Position
from navtexdesk.msi.cancelling import cancels
from navtexdesk.msi.meaning import interpret
from navtexdesk.msi.places.shapes import nearest

NOW = datetime(2026, 12, 20, 14, tzinfo=UTC)
SW, NW, NE, SE = "20-00N 114-00E", "21-00N 114-00E", "21-00N 115-00E", "20-00N 115-00E"
CORNERS = f"{SW}, {NW}, {NE}, {SE}"
IN_BOX, IN_CIRCLE, IN_CORRIDOR, NORTHEAST = (20.5, 114.5), (20.1, 114), (20.05, 114.5), (20.1, 114.1)


def read(words, at=NOW):
    return interpret(f"ZCZC XA11\n{words}\nNNNN", at)


def ending(words):
    return read(f"191000 UTC DEC 26\nNAVAREA IX 300/26\n1. FIRING IN {SW}.\n2. {words}")


@pytest.mark.parametrize(
    ("words", "kind", "ship"),
    [
        ("IN AREA BETWEEN 5-00N 6-00N AND 2-00W 4-00W", "area", (5.5, -3)),
        ("NORTH OF 20-00N, SOUTH OF 21-00N, EAST OF 114-00E AND WEST OF 115-00E", "area", IN_BOX),
        ("IN AREA 20-00N - 21-00N / 114-00E - 115-00E", "area", IN_BOX),
        (f"IN THE AREA WITHIN THE LINES JOINING {CORNERS}", "area", IN_BOX),
        (f"IN AREA FORMED BY LINES CONNECTING {CORNERS}", "area", IN_BOX),
        (f"ON SURVEY LINES IN THE FOLLOWING AREA: {CORNERS}", "area", IN_BOX),
        (f"IN AREA BOUNDED BY\nALPHA {SW}\nBRAVO {NW}\nCHARLIE {NE}\nDELTA {SE}", "area", IN_BOX),
        (f"IN AREA BOUNDED BY NW CORNER {NW} NE CORNER {NE} SE CORNER {SE}", "area", (20.8, 114.8)),
        ("IN AREA BETWEEN 2000 NORTH AND 2100 NORTH AND 11400 EAST AND 11500 EAST", "area", IN_BOX),
        ("AT A WIND FARM IN AREA BOUNDED BY 21N 114E, 21N 115E, 20N 115E, 20N 114E", "area", IN_BOX),
        (f"SHIFTED TO AREA BOUNDED BY {CORNERS}", "area", IN_BOX),
        (f"BY SHIPS AND SHORE BATTERIES IN AREA BOUNDED BY {CORNERS}", "area", IN_BOX),
        (f"IN AREA BOUNDED BY {CORNERS}. TRAFFIC ALONG THE COAST IS FREE", "area", IN_BOX),
        (f"IN AREA OF THE LINE JOINING {CORNERS}, {SW}", "area", IN_BOX),
        (f"IN {SW}. KEEP OUT WITHIN 10 MILES OF THIS POSITION", "circle", IN_CIRCLE),
        (f"WITHIN A DISTANCE OF 10 MILES FROM APPROX POSITION {SW}", "circle", IN_CIRCLE),
        (
            f"WITHIN 10 MILES OF:\nA. SITE ONE {NE}.\nB. SITE TWO {SE}.\nC. SITE THREE {SW}",
            "circle",
            IN_CIRCLE,
        ),
        (f"IN A CIRCLE OF 10 NM CENTERED AT {SW}", "circle", IN_CIRCLE),
        (f"IN A CIRCLE OF DIAMETER 20 NM CENTRED ON {SW}", "circle", IN_CIRCLE),
        (f"WITH {SW} AS CENTER AND 10 NM AS RADIUS", "circle", IN_CIRCLE),
        (f"{SW} R=10NM", "circle", IN_CIRCLE),
        (f"ABOUT 10 MILES NORTH-EAST OF POSITION {SW}", "circle", IN_CIRCLE),
        (f"10 MILES NE OF START POINT IN {SW}", "point", (20, 114)),
        (f"WITHIN 10 NMI FM {SW}", "circle", IN_CIRCLE),
        (f"EN UN RADIO DE 10 MILLAS DE {SW}", "circle", IN_CIRCLE),
        (f"BETWEEN 5 AND 15 MILES FROM {SW}", "circle", (20.2, 114)),
        (f"WITHIN 10 MILES OF:\nALPHA {NE}\nBRAVO {SW}\nCHARLIE {SE}", "circle", IN_CIRCLE),
        (f"AT A BUOY 2 METERS IN DIAMETER IN {SW}", "point", (20, 114)),
        (f"WITHIN 5 MILES OF THE STRAIGHT LINE JOINING {SW} AND {SE}", "line", IN_CORRIDOR),
        (f"WITHIN 5 NM OF THE PIPELINE FROM {SW} TO {SE}", "line", IN_CORRIDOR),
        (f"ALONG LINE JOINING {SW}, {SE}, WIDTH 10 NM", "line", IN_CORRIDOR),
        (f"FROM {SW} BETWEEN BEARINGS 010 AND 090 UP TO 15 NM", "area", NORTHEAST),
        (f"WITHIN 15 MILES OF {SW} EXCEPT BETWEEN BEARINGS 100 AND 200", "circle", NORTHEAST),
        (f"WITHIN 15 MILES OF {SW} BETWEEN BEARINGS 120 AND 170 AND 010 TO 060", "circle", NORTHEAST),
        (f"WITHIN 15 MILES OF {SW} BETWEEN BEARINGS 100 AND 200 ANTICLOCKWISE", "circle", NORTHEAST),
    ],
)
def test_a_ship_inside_is_not_told_that_it_is_clear(words, kind, ship):
    shapes = read(f"FIRING {words}.").shapes
    assert {shape.kind for shape in shapes} == {kind}
    assert nearest(shapes, Position(*ship))[0] == 0


def test_two_boxes_make_no_third():
    boxes = "22-00N 23-00N AND 110-00E 111-00E\n20-00N 21-00N AND 114-00E 115-00E"
    assert len(read(f"FIRING IN AREAS BETWEEN\n{boxes}.").shapes) == 2


def test_a_closed_area_stays_closed_before_a_short_one_that_ends_at_the_coast():
    meaning = read(
        f"MINES IN AREAS BOUNDED BY:\nA. {CORNERS}.\nB. 22-00N 114-00E, 22-00N 115-00E AND COASTLINE."
    )
    assert [shape.kind for shape in meaning.shapes] == ["area", "line"]


@pytest.mark.parametrize(
    "written",
    ["34:50.2S 019:10.4E", "34 50.2 (S) 019 10.4 (E)", "LAT -34.837 LON 19.173", "20-00N 21-00N AND 114-00E"],
)
def test_what_looks_like_a_position_is_flagged(written):
    meaning = read(f"DERELICT {written}")
    assert (meaning.shapes, meaning.doubtful) == ((), True)


@pytest.mark.parametrize(
    "words",
    [
        "CANCEL THIS MESSAGE AFTER 251200 UTC DEC 26",
        "CANCEL THIS MSG (251200Z DEC 26).",
        "CANCEL THIS COASTAL WARNING 251200 LT DEC 26.",
        "CANCEL THIS MSG 25/12/2026.",
        "CANCEL THIS MSG 25 DEC 26. WIDE BERTH REQUESTED.",
        "SELF CANCELLING 251200 UTC DEC 26.",
        "THIS WARNING EXPIRES 25 DEC 2026.",
    ],
)
def test_it_expires_on_the_day_named(words):
    assert timedelta(days=4) < ending(words).expires_utc - NOW < timedelta(days=6)


@pytest.mark.parametrize(
    "words",
    [
        "A FURTHER MESSAGE WILL CANCEL THIS WARNING.",
        "ON COMPLETION OF WORK CANCEL THIS MSG.",
        "ON 25 DEC 26 CANCEL THIS MSG.",
        "THIS MSG IS NOT SELF CANCELLING.",
        "SELF CANCELLING ON COMPLETION.",
        "CANCEL THIS MSG 191200Z DEC '27.",
        "CANCEL THIS MSG 191200Z DEC OF 2027.",
        f"CANCEL THIS MSG 191200Z DEC 26.\nWRECK IN {NE}",
    ],
)
def test_it_has_not_expired(words):
    assert (ending(words).expires_utc or NOW) >= NOW


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("CANCEL NAVAREA IX 230/26 & 233/26.", True),
        ("CANCEL MY MSG 233/26.", True),
        ("CANCEL THIS MSG AND NAVAREA IX NUMBER 233/26.", True),
        ("NAVAREA IX 233/26 IS HEREBY CANCELLED.", True),
        ("CANCEL NAVAREA IX 233 DATED 12 MAR 26.", True),
        ("CANCEL NAVAREA IX 233 DATED 12 MAR 25.", False),
        ("CANCEL NAVAREA IX 233 OF MAR 2025.", False),
        ("CANCEL NAVAREA IX 233, 2025.", False),
        ("CANCEL NAVAREA IX 233 TO 236 OF 2025.", False),
        ("CANCEL 233/26 OF NAVAREA VIII.", False),
        ("CANCEL NTM 233/26.", False),
        ("LOCAL WARNING 233/26 IS CANCELLED.", False),
        ("A LATER MESSAGE WILL CANCEL NAVAREA IX 233/26.", False),
        ("ON COMPLETION CANCEL NAVAREA IX 233/26.", False),
        ("CANCEL NAVAREA IX 233/26 AREA B.", False),
        ("CANCEL NAVAREA IX 233/26 WITH EFFECT FROM 25 DEC 26.", False),
        ("CANCEL NAVAREA IX 233/26 AND 234/26 ON 25 DEC 26.", False),
        ("CANCELLATION OF NAVAREA IX 233/26 WAS IN ERROR.", False),
        ("CANCEL NAVAREA IX 230/26, NAVAREA IX 233/26 IS IN FORCE.", False),
    ],
)
def test_only_a_plain_cancellation_of_that_warning_ends_it(words, expected):
    assert cancels(ending(words), read(f"NAVAREA IX 233/26\nWRECK IN {SW}.", NOW - timedelta(20))) is expected


@pytest.mark.parametrize("heading", ["NR {}/26", "SH{}/26", "BNM 0{}-26", "1. NAVAREA XVI {}/26", "AVISO {}"])
def test_one_expiry_does_not_end_a_bulletin_whatever_its_headings(heading):
    first, second = heading.format(201), heading.format(202)
    meaning = read(f"{first}\nWRECK IN {SW}\n{second}\nFIRING IN {NE}\nCANCEL THIS MSG 150900 UTC DEC 26")
    assert [part.expires_utc is None for part in meaning.parts] == [True, False]


@pytest.mark.parametrize(
    ("words", "whole"),
    [
        ("IN FORCE WARNINGS: 10/26, 22/26", True),
        ("THE FOLLOWING WARNINGS ARE IN FORCE: 10/26, 22/26.", True),
        ("WARNINGS IN FORCE: 10/26-22/26.", False),
        ("WARNINGS IN FORCE (PART 1 OF 2): 10/26, 22/26.", False),
    ],
)
def test_lists_in_force(words, whole):
    (listed,) = read(f"NAVAREA X 50/26\n{words}").lists
    assert (listed.numbers, listed.whole) == ((("10", 2026), ("22", 2026)), whole)
