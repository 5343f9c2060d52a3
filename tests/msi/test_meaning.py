from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from navtexdesk.errors import UserError
from navtexdesk.files.logs import split_log
from navtexdesk.msi.cancelling import cancels
from navtexdesk.msi.meaning import Meaning, interpret
from navtexdesk.msi.places.position_entry import parse_position
from navtexdesk.msi.places.shapes import nearest
from navtexdesk.msi.subjects import subject_name
from navtexdesk.msi.urgency import sounds_like_distress

NOW = datetime(2026, 6, 10, 12, tzinfo=UTC)


def utc(*fields):
    return datetime(*fields, tzinfo=UTC)


def read(words, header="EA01", at=NOW):
    return interpret(f"ZCZC {header}\n{words}\nNNNN", at)


@pytest.mark.parametrize(
    "words",
    [
        "090815 UTC JUN 26\nBUOY UNLIT",
        "090815 UTC JUN\n1. BUOY UNLIT",
        "090815UTC JUNE 2026",
        "090815Z JUN26",
        "HARBOUR RADIO\nNAVIGATIONAL WARNING NR. 7 090815 UTC JUN",
        "09 JUN 2026 08.15 UTC",
        "ISSUED AT 0815 UTC ON TUESDAY 9 JUNE 2026",
        "BUOY UNLIT\nA\nB\nC\nD\nDTG: 090815 UTC JUN 26",
    ],
)
def test_time_of_issue(words):
    assert read(words).issued_utc == utc(2026, 6, 9, 8, 15)


@pytest.mark.parametrize(
    "words",
    ["090815 JUN 26", "0*0815 UTC JUN", "090815 UTC JUN 2*", "310815 UTC JUN", "FIRING FROM\n090815 UTC JUN"],
)
def test_no_time_of_issue_rather_than_a_guess(words):
    assert read(words).issued_utc is None


def test_a_missing_year_is_settled_across_new_year():
    meaning = read("301200 UTC DEC\nCANCEL THIS MSG 051200 UTC JAN", at=utc(2027, 1, 2))
    assert (meaning.issued_utc, meaning.expires_utc) == (utc(2026, 12, 30, 12), utc(2027, 1, 5, 12))
    assert read("301200 UTC MAR\nNAV WARN 12/19").issued_utc == utc(2019, 3, 30, 12)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("CANCEL THIS MESSAGE 121800 UTC JUN 26.", utc(2026, 6, 12, 18)),
        ("CANCEL THIS MSG.121800 UTC.JUN.26", utc(2026, 6, 12, 18)),
        ("CANCEL 121800Z JUN\n13. NEXT PARAGRAPH", utc(2026, 6, 12, 18)),
        ("AUTOCANCEL 121800 UTC", utc(2026, 6, 12, 18)),
        ("VALID UNTIL 122400 UTC JUN", utc(2026, 6, 13)),
        ("CANCEL THIS MSG 011800 UTC MAR", utc(2027, 3, 1, 18)),
        ("CANCEL THIS MESSAGE 121800 JUN", utc(2026, 6, 13, 6)),  # no zone: passed everywhere
        ("CANCEL THIS MESSAGE 12 JUN", utc(2026, 6, 13, 12)),
        ("SELF CANCELLING. CANCEL WZ 123", utc(2026, 6, 9, 8, 15)),
        ("CANCEL 12/26 AND THIS MSG", utc(2026, 6, 9, 8, 15)),
        ("CANCEL THIS MSG 12 JUN 26.//", utc(2026, 6, 13, 12)),
        ("CAN THIS MSG 121800 UTC JUN/26", utc(2026, 6, 12, 18)),
        ("CANCELTHIS BROADCAST 121800 UTC JUN 2026", utc(2026, 6, 12, 18)),
        ("CANCEL MSG ON 121800 UTC JUN", utc(2026, 6, 12, 18)),
        ("CANCEL THIS MSG 121800 UTC JUN\n***\nWRECK IN 50-10N 001-20W", None),
        ("CANCEL 12/26 AND THIS PARA", None),
        ("CANCEL THIS MSG 1*1800 UTC JUN", None),
        ("CANCEL THIS MSG 121800 UTC JU*", None),
        ("CANCEL THIS MSG 121800 UTC JUN 25", None),
        ("CANCEL THIS MESSAGE WHEN WORK ENDS", None),
        ("CANCEL THIS MSG.\nQWQIPP UTC JUN WY", None),
        ("CANCEL THIS MSG.JUN 12 1800 UTC", None),
        ("DO NOT CANCEL THIS MESSAGE.", None),
        ("1. WRECK IN 50-10N 002-00W.\n2. DIVING IN 50-20N 002-00W VALID UNTIL 121800 UTC JUN 26.", None),
        ("PERMIT VALID UNTIL 121800 UTC JUN 26. WRECK REMAINS UNTIL FURTHER NOTICE", None),
        ("WZ 913\nHULK ADRIFT\n091000 UTC JUN 26\nWZ 914\nCANCEL WZ 900 AND THIS MSG.", None),
        ("CANCEL THIS MSG 121800 UTC JUN\nOTHER\nCANCEL THIS MSG 151800 UTC JUN", None),
    ],
)
def test_expiry(words, expected):
    assert read(f"090815 UTC JUN 26\nBUOY UNLIT\n{words}").expires_utc == expected


def test_last_years_number_backdates_only_a_message_that_would_be_over_anyway():
    assert read("091140 UTC JUN\nNAV WARN 262/25\nDIVING").issued_utc == utc(2026, 6, 9, 11, 40)
    assert read("091140 UTC JAN\nNAV WARN 2/25\nCANCEL THIS MSG 301200 UTC JUN").expires_utc > NOW
    assert read("091140 UTC JAN\nNAV WARN 2/25\nCANCEL THIS MSG 301200 UTC JAN").issued_utc.year == 2025


@pytest.mark.parametrize(("position", "expected"), [("46-00N 005-30W", True), ("44-00N 005-30W", False)])
def test_an_unnamed_series_is_not_cancelled_from_another_sea(position, expected):
    target = read("NAV WARNING 123\nWRECK IN 55-10N 001-00W", at=NOW - timedelta(days=1))
    assert cancels(read(f"NAV WARNING 140\nBUOY IN {position}\nCANCEL NAV WARNING 123."), target) == expected


def test_each_warning_of_a_bulletin_has_its_own_meaning():
    first, second = "WZ 1\nBUOY 50-10N 001-20W\n", "WZ 2\nHULK 51-10N 001-20W\nCANCEL THIS MSG 121800 UTC JUN"
    bulletin = read(first + second)
    assert [(part.number, len(part.shapes), part.expires_utc) for part in bulletin.warnings] == [
        ("WZ 1", 1, None),
        ("WZ 2", 1, utc(2026, 6, 12, 18)),
    ]
    assert (len(bulletin.shapes), bulletin.expires_utc) == (2, None)
    assert read(f"{first}CANCEL THIS MSG 151800 UTC JUN\n{second}").expires_utc == utc(2026, 6, 15, 18)
    assert Meaning.from_json(bulletin.to_json()) == bulletin
    notice = read("CANCEL WZ 2 (EA01)", "EA02")
    assert [cancels(notice, each) for each in (*bulletin.warnings, bulletin)] == [False, True, False]


def test_a_message_that_breaks_off_does_not_cancel_itself_or_another():
    assert interpret("ZCZC EA01\nBUOY UNLIT\nCANCEL THIS MESSAGE", NOW).expires_utc is None
    assert interpret("ZCZC EA01\nBUOY LIT\nCANCEL WZ 12", NOW).cancels == ()


@pytest.mark.parametrize(
    "number", ["WZ 512", "NAVAREA I 044/26", "GERMAN NAV WARN 61/26", "AVURNAV BREST 210/26", "MSI 77/26"]
)
def test_own_number(number):
    assert read(f"090815 UTC JUN\n{number}\nBUOY UNLIT\nCANCEL WZ 100").number == number


@pytest.mark.parametrize(
    ("target", "header", "notice", "expected"),
    [
        ("WZ 140", "EA02", "WZ 150\nCANCEL WZ 140 (GA07)(EA01).", True),
        ("WZ 140", "GA09", "CANCEL WZ 140", True),
        ("W* 1*0", "GA09", "CANCEL WZ 140 (EA01)", True),
        ("WZ 141", "EA02", "CANCEL WZ 140 (EA01)", False),
        ("WZ 140", "EA02", "CANCEL WZ 140 (EA55)", False),
        ("WZ 140", "EA02", "CANCEL WZ 140*", False),
        ("WZ 140", "EA02", "CANCEL WZ 140 PARA 2", False),
        ("WZ 140", "EA02", "CANCEL WZ 140 AT 121200 UTC JUN", False),
        ("WZ 140", "EA02", "DO NOT\nCANCEL WZ 140", False),
        ("WZ 140", "EA02", "CANCEL WZ 140 141000 UTC JUN 26.", False),
        ("WZ 140", "EA02", "CANCEL WZ 140 061000 UTC JUN 26.", True),
        ("WZ 140", "EA02", "CANCEL WZ 140 ON COMPLETION OF WORKS", False),
        ("WZ 140", "EA02", "CANCEL WZ 140 EFFECTIVE 25 JUN", False),
        ("WZ 140", "EA02", "CANCEL WZ 140 (PARA 2 ONLY)", False),
        ("WZ 140", "EA02", "CANCEL WZ 140\nEXCEPT SECTION B", False),
        ("WZ 140", "EA02", "CANCEL WZ 139, WZ 140 REMAINS IN FORCE.", False),
        ("WZ 140", "EA02", "WZ 150\nPARA 2 OF WZ 140 CANCELLED.", False),
        ("WZ 140", "EA02", "WZ 150\nWZ 140 CANCELLED IN ERROR", False),
        ("WZ 140", "EA02", "DISREGARD CANCELLATION OF WZ 140", False),
        ("WZ 140", "EA02", "WZ 140 REFERS", False),
        ("WZ 040", "EA02", "CANCEL WZ 40", False),
        ("NAVAREA 1 140", "EA02", "CANCEL WZ 140", False),
        ("NAVAREA 1 140", "EA02", "CANCEL NAVAREA I 140/26", True),
        ("NAVAREA I 140/25", "EA02", "CANCEL NAVAREA I 140/26", False),
        ("NAVAREA II 140/26", "EA02", "CANCEL NAVAREA I 140/26", False),
        ("KAL NAV WARN 061/26", "JA02", "CANCEL KALININGRAD NAV WARN 061/26", True),
        ("DANISH NAV WARN 061/26", "EA02", "CANCEL GERMAN NAV WARN 061/26", False),
        ("COASTAL WARNING MURMANSK 61", "EA02", "COASTAL WARNING MURMANSK 70\n1. CANCEL 58/26 61/26", True),
        ("NAV. WARN. NO. 061", "EA02", "NAV. WARN. NO. 070\nNAV. WARN. NO. 061 CANCELLED.", True),
        ("NAV. WARN. NO. 061", "SA02", "NAV. WARN. NO. 070\nNAV. WARN. NO. 061 CANCELLED.", False),
        ("NAV. WARN. NO. 061", "EB02", "GALE WARNING NO. 061 CANCELLED", False),
        ("NORTH RADIO\nNAVWARN 61/26", "EA02", "SOUTH RADIO\nCANCEL NAVWARN 61/26", False),
        (
            "NAV WARNING 161",
            "EA02",
            "NAV WARNING 170\n2.CANCEL NAV.WARNINGS 158, 161\n3.CANCEL THIS WARNING",
            True,
        ),
        ("NAV WARNING 161", "EA02", "NAV WARNING 170\nWARNINGS IN FORCE: 158 160", False),
        ("FIRING", "EA02", "NO FIRING\nCANCEL EA01", True),
        ("FIRING", "GA02", "NO FIRING\nCANCEL EA01", False),
    ],
)
def test_what_cancels_what(target, header, notice, expected):
    target, notice = read(f"{target}\nBUOY UNLIT", at=NOW - timedelta(days=3)), read(notice, header)
    assert cancels(notice, target) == expected
    assert not expected or set(notice.cancels) & set(target.names)


def test_order_of_issue_decides_and_not_order_of_reception():
    notice = read("050000 UTC JUN\nCANCEL WZ 140", "EA09", at=NOW - timedelta(days=4))
    assert cancels(notice, read("040000 UTC JUN\nWZ 140\nBUOY UNLIT"))
    assert not cancels(notice, read("060000 UTC JUN\nWZ 140\nBUOY UNLIT"))
    assert not cancels(notice, read("040000 UTC JUN 25\nWZ 140\nLAST YEAR'S"))
    last_year = read("WZ 900\nCANCEL WZ 140", "EA09", at=NOW - timedelta(days=300))
    assert not cancels(last_year, read("WZ 140\nNEW WRECK"))
    assert not cancels(read("CANCEL EA01", "EA09", at=NOW - timedelta(hours=1)), read("A NEW EA01"))


@pytest.mark.parametrize(
    "typed",
    [
        "50 12.5N 001 30W",
        "50°12.5'N, 1°30'W",
        "50° 12' 30\" n 1° 30' 0\" w",
        "50-12,5 N 001-30,0 W",
        "N50 12.5 W1 30",
        "1 30 W 50 12.5 N",
        "5012.5N 00130.0W",
        "5012.500,N,00130.000,W",
        "501230N0013000W",
        "50.12.5N 1.30.0W",
        "50°12'.5N 1°30'.0W",
        "50.20833 North 1.5 West",
        "50.20833, -1.5",
        "50.20833,-1.5",
        "(+50.20833 −1.5)",
        "50,20833 -1,5",
        "50,20833; -1,5",
        "50,20833,-1,5",
        "Lat: 50.20833 Lon: -1.5",
        "lon=-1.5, lat=50.20833",
        "50°12.5' -1°30'",
    ],
)
def test_own_position_as_it_is_typed(typed):
    assert parse_position(typed) == pytest.approx((50.20833, -1.5), abs=1e-5)


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "Cowes",
        "50",
        "50,2",
        "50 12.5 1 30",
        "50 12N",
        "50N 1S",
        "91N 1W",
        "50 61N 1W",
        "-50N 1W",
        "nan, nan",
        "41.7; 70.5-",
        "41.7; (70.5)",
        "5012N 130W",
    ],
)
def test_an_unclear_position_is_refused_with_an_example(typed):
    with pytest.raises(UserError, match="Type it like"):
        parse_position(typed)


@pytest.mark.parametrize("between", ["\n", ", "])
def test_a_list_with_longitudes_first_invents_no_position(between):
    corners = ["001-20.0W 50-10.0N", "001-25.0W 50-15.0N", "001-30.0W 50-20.0N"]
    meaning = read("AREA BOUNDED BY\n" + between.join(corners))
    assert (meaning.positions, meaning.doubtful) == ((), True)


def test_distress_wording():
    for words in ("MAYDAY RELAY", "MA*DAY", "pan-pan", "PAN\nPAN", "DISTRESS RE*AY", "MAN OVERBOARD"):
        assert sounds_like_distress(f"ZCZC EA01\n{words}\n"), words
    for words in ("*" * 30, "JAPAN PANEL", "M**D*Y", "DISTRESS FREQUENCY 2182 KHZ OFF AIR", "MONDAY"):
        assert not sounds_like_distress(words), words


def test_subject_names():
    assert [subject_name(letter) for letter in ("d", "Q", None)] == [
        "Search and rescue", "Subject Q", "Unknown subject",
    ]  # fmt: skip


WORDS = (
    "ZCZC EA01|NNNN|CANCEL |THIS MSG |WZ |NAVAREA I |AREA BOUNDED BY |RADIUS | NM |LINE |BETWEEN |AND |"
    "WITHIN TEN |EITHER SIDE |WARNINGS IN FORCE: |A. |89-59N 179-59E |"
    "UTC| JUN |50-10N 001-20W |50-20N 001-25W |51|00|7|311200|2026-02-30 25:61|99|"
    "N|S|E|W|-|.|,|'|°|/|*| |\n|(|)|²|٣|分"
)
TEXTS = st.lists(st.sampled_from(WORDS.split("|")) | st.text(max_size=3), max_size=40).map("".join)


@settings(max_examples=400, derandomize=True, deadline=None)
@given(TEXTS)
def test_no_text_makes_a_parser_raise(text):
    meaning = interpret(text, NOW)
    assert Meaning.from_json(meaning.to_json()) == meaning
    assert all(abs(lat) <= 90 and abs(lon) <= 180 for lat, lon in meaning.positions)
    assert not cancels(meaning, meaning)
    nearest(meaning.shapes + meaning.uncertain, parse_position("0, 0"))
    sounds_like_distress(text)
    split_log(text)
    with suppress(UserError):
        parse_position(text)


@pytest.mark.parametrize(
    ("words", "years"),
    [("OF YEAR 2024", [2024]), ("(2024)", [2024]), ("OF LAST YEAR", []), ("OF THE YEAR 2*24", [])],
)
def test_the_year_of_a_cancelled_number_is_never_dropped(words, years):
    meaning = interpret(f"ZCZC EA01\nCANCEL NAV WARN 233 {words}\nNNNN", datetime(2026, 12, 21, tzinfo=UTC))
    assert [named.year for named in meaning.cancelled] == years


@pytest.mark.parametrize(
    "words",
    [
        "CANCEL THIS WARNING ON 05 JANUARY 2027",
        "CANCEL THIS MSG JAN 05 2027",
        "THIS MESSAGE WILL BE CANCELLED 061200 UTC JAN 27",
    ],
)
def test_a_date_of_expiry_cancels_no_other_message(words):
    meaning = interpret(f"ZCZC OA01\nWRECK.\n{words}\nNNNN", datetime(2026, 12, 21, tzinfo=UTC))
    assert (meaning.expires_utc, meaning.cancelled) == (datetime(2027, 1, 6, 12, tzinfo=UTC), ())


@pytest.mark.parametrize(
    ("typed", "middle"),
    [("JO22", (52.5, 5)), (" fn31 PR ", (41.729, -72.708)), ("QF56od55", (-33.852, 151.2125))],
)
def test_a_locator_is_the_middle_of_its_square(typed, middle):
    assert parse_position(typed) == pytest.approx(middle, abs=0.001)
