"""Each warning of a bulletin has its own number, shapes and standing, in every view."""

from datetime import UTC, datetime, timedelta
from xml.etree import ElementTree

import pytest

from navtexdesk.chart.warnings import plot
from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.export.briefing import briefing
from navtexdesk.export.gpx import layer_of, make_gpx
from navtexdesk.geo import Position
from navtexdesk.situation.ship import Ship
from navtexdesk.store.entry import Source
from navtexdesk.store.meanings import outdated
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.wording.now import passage_hazards
from navtexdesk.wording.paper import in_a_line
from support.entries import passage

NOW = datetime(2026, 12, 14, 14, tzinfo=UTC)
LATER = NOW + timedelta(days=2)
OWN = Position(-11.7, -77.8)
BULLETIN = """ZCZC XA11
NAVAREA XVI 201/26
HARBOUR LIGHT DARK 09-05.00S 078-37.00W

NAVAREA XVI 207/26
FIRING WITHIN 9 MILES OF 11-40.00S 077-50.00W
CANCEL THIS MESSAGE 150900 UTC DEC 26

NAVAREA XVI 208/26
LOGS ADRIFT NEAR 12-10.00S 077-20.00W
NNNN"""


@pytest.fixture
def store(data_dir):
    with Store(data_dir) as store:
        yield store


def file(store, text, origin="live"):
    return store.memory.file(plain_message(text), Source(origin, 518), NOW).row


def cancel(store, serial, origin="live"):
    return file(store, f"ZCZC XA{serial - 150}\nCANCEL NAVAREA XVI {serial}/26\nNNNN", origin)


def standings(store, row, now_utc):
    """The parts' and then the whole's, with which the index must agree."""
    entry = store.messages.get(row)
    indexed = store.messages.rows(Selection(in_force=True, rows=(row,), now_utc=now_utc))
    assert bool(indexed) == (entry.standing(now_utc) == "in force")
    return [each.standing(now_utc) for each in (*entry.parts, entry)]


@pytest.mark.parametrize("notice_first", [False, True])
def test_the_whole_is_in_force_while_any_part_is(store, notice_first):
    if notice_first:
        cancel(store, 201)
    row = file(store, BULLETIN)
    if not notice_first:
        cancel(store, 201)
    cancel(store, 208, "import")
    assert standings(store, row, LATER) == ["cancelled", "expired", "in force", "in force"]
    cancel(store, 208)
    assert standings(store, row, NOW) == ["cancelled", "in force", "cancelled", "in force"]
    assert standings(store, row, LATER) == ["cancelled", "expired", "cancelled", "expired"]
    cancel(store, 207)
    assert standings(store, row, NOW) == ["cancelled"] * 4
    assert store.messages.get(row).text == BULLETIN


def test_one_part_may_cancel_another(store):
    row = file(store, BULLETIN.replace("\nNNNN", "\nCANCEL NAVAREA XVI 201/26.\nNNNN"))
    assert standings(store, row, NOW) == ["cancelled", "in force", "in force", "in force"]


def test_a_part_stays_cancelled_when_its_notice_is_overwritten(store):
    row, notice = file(store, BULLETIN), cancel(store, 208)
    store.memory.tag(row)
    store.memory.capacity = 2
    file(store, "ZCZC XA70\nBUOY UNLIT.\nNNNN")
    assert store.messages.get(notice) is None and file(store, BULLETIN) == row
    assert standings(store, row, NOW) == ["in force", "in force", "cancelled", "in force"]


def test_a_part_that_is_over_leaves_every_view(store):
    entry = store.messages.get(file(store, BULLETIN))
    assert (entry.way(OWN, NOW).range_nm, round(entry.way(OWN, LATER).range_nm)) == (0, 39)
    near = [store.messages.rows(Selection(own=OWN, within_nm=20, now_utc=utc)) for utc in (NOW, LATER)]
    assert near == [[entry.row], []]
    assert [shape["kind"] for shape in entry.to_json(LATER)["shapes"]] == ["point", "point"]
    marks = ElementTree.fromstring(make_gpx(layer_of(store, Selection(own=OWN, now_utc=LATER))[0]))
    assert [mark[0].text[:23] for mark in marks] == ["XA11 NAVAREA XVI 201/26", "XA11 NAVAREA XVI 208/26"]
    assert "LOGS" in marks[1][1].text and "HARBOUR" not in marks[1][1].text
    document = briefing(passage(store, Ship(OWN), LATER))
    assert [item.text for item in document.items[2:]] == [entry.parts[2].text, entry.parts[0].text]
    marks = {each.label: each.points for each in document.chart.features if each.label.isdigit()}
    assert marks == {"1": entry.parts[2].shapes[0].points, "2": entry.parts[0].shapes[0].points}


def test_one_call_for_help_does_not_make_rescues_of_the_other_warnings(store):
    entry = store.messages.get(file(store, BULLETIN.replace("LOGS", "MAYDAY RELAY. YACHT")))
    gpx = make_gpx(layer_of(store, Selection(now_utc=NOW))[0])
    situation = passage(store, Ship(OWN), NOW)
    counts = (
        gpx.count(b"<sym>mob<"),
        sum("SAR" in each.label for each in plot(entry, entry.parts, NOW)),
        sum("SAR" in in_a_line(entry, part) for part in entry.parts),
        sum(line.weight == "danger" for line in passage_hazards(situation).lines),
        sum("rescue" in item.heading for item in briefing(situation).items),
    )
    assert counts == (1, 1, 1, 1, 1)


def test_an_unfinished_area_is_near_a_ship_that_may_be_inside(store):
    row = file(store, "ZCZC XA12\nFIRING IN AREA BOUNDED BY\n50-30N 004-00W\n50-30N 003-00W\n50-00N 003-00W")
    inside, far = Position(50.05, -3.95), Position(47, -3.5)
    near = [store.messages.rows(Selection(own=own, within_nm=5, now_utc=NOW)) for own in (inside, far)]
    assert near == [[row], []]
    assert store.messages.get(row).to_json(NOW, inside)["distance_uncertain"]
    item = briefing(passage(store, Ship(inside), NOW)).items[-1]
    assert item.heading.endswith("uncertain: you may be inside")


def test_a_receiver_does_not_wait_for_stored_messages_to_be_read_again(store, data_dir):
    row = file(store, BULLETIN)
    cancel(store, 201)
    store.db.run("UPDATE meanings SET version = 1")
    store.db.run("DELETE FROM parts")
    with Store(data_dir, role="watch") as watching:
        assert len(outdated(watching.db)) == 2
        assert file(watching, "ZCZC XA70\nBUOY UNLIT.\nNNNN")
        while watching.memory.may_be_outdated:
            watching.memory.update_some_meanings(0)
        assert standings(watching, row, NOW) == ["cancelled", "in force", "in force", "in force"]
