from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

import pytest

from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.settings.masks import excluding
from navtexdesk.store import memory, repeats
from navtexdesk.store.entry import Entry, Source
from navtexdesk.store.identity import together
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch.messages.news import decide
from support.signals import made_up
from support.simulation import START_UTC

LIVE = Source("live", 518.0, "one")


@pytest.fixture
def store(data_dir):
    with Store(data_dir) as store:
        yield store


def test_a_listing_recalls_what_reading_the_text_would_give(store):
    text = (
        "ZCZC EB01\nGALE WARNING\nISSUED AT 0700 ON SATURDAY 18 DECEMBER\nPORTLAND\nSOUTHWEST GALE 8.\nNNNN"
    )
    stored = store.messages.get(store.memory.file(plain_message(text), LIVE, START_UTC).row)
    fresh = replace(stored, stored_meaning=None)
    assert stored.to_json(START_UTC) == fresh.to_json(START_UTC)
    assert (stored.issued_utc, stored.middles) == (fresh.issued_utc, fresh.middles)
    assert stored.issued_utc and stored.middles and "weather" not in vars(stored)


class Filed(NamedTuple):
    entry: Entry
    announce: bool


def file(store, text, source=LIVE, hours=0):
    """As the watch does it."""
    message, utc = plain_message(text), START_UTC + timedelta(hours=hours)
    earlier, merged = repeats.mend(message, store.memory.candidates(message, source, utc), utc)
    decision = decide(Entry.unstored(merged, source, utc), together([each.told for each in earlier], utc))
    entry = store.memory.file(message, source, utc, news=decision.announce, told=decision.told)
    return Filed(entry, decision.announce)


def ids(store, **selection):
    return [entry.id for entry in store.messages.select(Selection(**{"now_utc": START_UTC, **selection}))]


def test_each_receiver_keeps_ten_thousand_and_overwrites_the_oldest(store):
    first = file(store, made_up("AA01")).entry
    columns = "origin, receiver, khz, complete, error_rate, receptions, first_utc, received_utc, latin, text"
    store.db.run(
        "WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < 10000) "
        f"INSERT INTO messages (sequence, {columns}) SELECT i, {columns} FROM n, messages"
    )
    file(store, made_up("AA02"), Source("live", 490.0, "two"))
    file(store, made_up("AA03"), Source("recording", 518.0))
    file(store, made_up("AA04"), Source("import", 518.0))
    assert store.messages.get(first.row)
    file(store, made_up("AA05"))
    assert store.messages.get(first.row) is None
    assert store.messages.count(Selection()) == memory.CAPACITY + 3 == 10_003


def test_tagged_messages_stay_until_untagged_and_fill_at_most_a_quarter(store):
    store.memory.capacity = 8
    rows = [file(store, made_up(f"AA{n:02d}")).entry.row for n in range(1, 4)]
    store.memory.tag(rows[0])
    store.memory.tag(rows[1])
    with pytest.raises(UserError, match="a quarter"):
        store.memory.tag(rows[2])
    for n in range(4, 30):
        file(store, made_up(f"AA{n:02d}"))
    assert ids(store)[-3:] == ["AA24", "AA02", "AA01"]
    store.memory.tag(rows[0], False)
    file(store, made_up("AA30"))
    assert ids(store)[-2:] == ["AA24", "AA02"]


def test_identity_is_remembered_for_60_to_72_hours_and_repeats_do_not_prolong_it(store):
    announced = [file(store, made_up("EA10"), hours=hours).announce for hours in (0, 4, 60, 72, 76)]
    assert announced == [True, False, False, True, False]
    assert ids(store) == ["EA10"]


def test_at_least_255_identities_are_remembered(store):
    texts = [made_up(f"{letter}A{n:02d}") for letter in "ABC" for n in range(1, 100)]
    with store.db.transaction():
        assert [file(store, text).announce for text in texts * 2] == [True] * 297 + [False] * 297


def test_identities_are_per_frequency(store):
    file(store, made_up("EA10"))
    assert file(store, made_up("EA10"), Source("live", 490.0, "one")).announce
    assert not file(store, made_up("EA10"), Source("live", 518.0, "two")).announce


@pytest.mark.parametrize("spoil", [lambda text: text[:-12], lambda text: text[:20] + "*" * 6 + text[26:]])
def test_only_complete_messages_under_four_percent_errors_are_remembered(store, spoil):
    text = made_up("EA10")
    assert file(store, spoil(text)).announce
    better = file(store, text, hours=4)
    assert (better.announce, better.entry.text, better.entry.repaired) == (True, text, True)
    assert not file(store, spoil(text), hours=8).announce
    assert [entry.text for entry in store.messages.select(Selection())] == [text]


def test_a_silent_repeat_still_improves_the_text(store):
    text = made_up("EA10")
    file(store, text[:20] + "*" + text[21:])
    filing = file(store, text, hours=4)
    assert (filing.announce, filing.entry.text, filing.entry.receptions) == (False, text, 2)


def test_one_other_digit_makes_a_new_message(store):
    text = "ZCZC EA10\nLANBY BUOY IN 50-11.2N 003-4{}.0W IS UNLIT UNTIL FURTHER NOTICE.\nNNNN"
    assert file(store, text.format(1)).announce
    assert file(store, text.format(2)).announce
    doubtful = file(store, text.format("*"))
    assert (doubtful.entry.receptions, ids(store)) == (1, ["EA10"] * 3)


def test_serial_00_is_always_announced(store):
    assert [file(store, made_up("EA00")).announce for _ in range(3)] == [True] * 3


def test_recordings_never_suppress_or_cancel_live_messages(store):
    warning, notice = "ZCZC EA10\nWZ 77\nBUOY UNLIT.\nNNNN", "ZCZC EA11\nWZ 78\nCANCEL WZ 77 (EA10).\nNNNN"
    file(store, warning, Source("recording", 518.0))
    live = file(store, warning)
    file(store, notice, Source("import", 518.0))
    assert live.announce
    assert store.messages.get(live.entry.row).standing(START_UTC) == "in force"
    file(store, notice)
    assert store.messages.get(live.entry.row).standing(START_UTC) == "cancelled"


def test_a_warning_heard_after_its_cancellation_is_marked(store):
    file(store, "ZCZC EA11\nWZ 78\nCANCEL WZ 77.\nNNNN")
    assert file(store, "ZCZC EA10\nWZ 77\nBUOY UNLIT.\nNNNN").entry.standing(START_UTC) == "cancelled"


def test_a_notice_that_breaks_off_in_its_number_cancels_nothing(store):
    file(store, "ZCZC EA10\nWZ 7\nBUOY UNLIT.\nNNNN")
    file(store, "ZCZC EA11\nWZ 78\nLIGHT RESTORED. CANCEL WZ 7")
    assert ids(store, in_force=True) == ["EA11", "EA10"]


def test_masks_hide_but_never_drop_and_survive_a_restart(store, data_dir):
    names = ["EA01", "EE02", "GA03", "GD04", "GE00"]
    for name in names:
        file(store, made_up(name))
    store.masks.set(518.0, "display", excluding("g", "e, f"))
    with Store(data_dir) as restarted:
        everything = restarted.messages.select(Selection(order="oldest", mask=None))
        passing = [entry.id for entry in everything if restarted.masks.passes(entry, "display")]
        assert ids(restarted, order="oldest") == passing == ["EA01", "GD04", "GE00"]
        assert ids(restarted, order="oldest", mask="printer") == names
        assert not restarted.masks.get(490.0, "display")


@pytest.mark.parametrize("letter", "ABDl")
def test_mandatory_subjects_cannot_be_switched_off(letter):
    with pytest.raises(UserError, match="cannot be switched off"):
        excluding(subjects=letter)


def test_search_takes_words_as_text(store):
    file(store, "ZCZC EA01\nLAND'S END LIGHT UNLIT.\nNNNN")
    file(store, "ZCZC EA02\nLIZARD LIGHT UNLIT.\nNNNN")
    assert ids(store, search="unlit land's") == ["EA01"]
    assert ids(store, search="%") == ids(store, search="L_GHT") == ids(store, search="'; --") == []


def test_distance_is_to_the_nearest_part_of_a_warning(store):
    file(store, "ZCZC EA01\nBUOY IN 50-30.0N 003-00.0W UNLIT.\nNNNN")
    file(store, "ZCZC EA02\nFIRING IN AREA BOUNDED BY 48-00N 006-00W, 52-00N 006-00W, 50-00N 001-00W.\nNNNN")
    file(store, "ZCZC EA03\nWRECK IN 53-00.0N 003-00.0W.\nNNNN")
    file(store, "ZCZC EE04\nNO GALES.\nNNNN")
    own = Position(50, -3)
    assert ids(store, own=own, order="distance") == ["EA02", "EA01", "EA03", "EE04"]
    assert ids(store, own=own, order="distance", limit=1) == ["EA02"]
    assert ids(store, own=own, within_nm=31, order="oldest") == ["EA01", "EA02"]
    with pytest.raises(UserError, match="own position"):
        ids(store, order="distance")


def test_meanings_are_worked_out_again_for_a_new_parser(store, data_dir):
    file(store, "ZCZC EA01\nBUOY IN 50-30.0N 003-00.0W UNLIT.\nNNNN")
    store.db.run("UPDATE meanings SET version = -1, lat = NULL, meaning = '{}'")
    with Store(data_dir) as upgraded:
        assert ids(upgraded, own=Position(50, -3), within_nm=31) == ["EA01"]
