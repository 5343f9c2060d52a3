from datetime import UTC, datetime

import numpy as np
import pytest
import soundfile

from navtexdesk.decoders.decoder import Decoder
from navtexdesk.decoders.rtty.code import SITOR_WORDS
from navtexdesk.decoders.sitor import code
from navtexdesk.decoders.sitor.events import Draft, Message
from navtexdesk.decoders.sitor.repeats import Likeness, compare, merge
from navtexdesk.store.entry import Source
from navtexdesk.store.store import Store
from support.shared import bench, shared
from support.signals import broadcast, made_up, together
from support.teletype import RATE_HZ, REQUIRED_DB, events_of, keyed, reception, scores, teletype, text_of

NOW = datetime(2026, 11, 11, 6, 10, tzinfo=UTC)
IDLE = "CQ CQ CQ DE DDK2 DDH7 DDK9\nFREQUENCIES   4583 KHZ   7646 KHZ   10100.8 KHZ\n" + "RY" * 32 + "\n"
BODY = (
    "GERMAN BIGHT:\nNORTHWEST 7 TO 8, LATER DECREASING 5.\nWESTERN BALTIC:\nWEST 6, SEA 2,5 METRES.\n=\nNNNN"
)
BULLETIN = f"ZCZC 159\nWODL45 EDZW 110600\n{BODY}"
SYNOP = "ZCZC 160\nSMDL01 EDZW 111800\nAAXX 11184\n06193 07482 72211 10062 20033 30017 40029 58010=\nNNNN"


def messages_in(events):
    return [event for event in events if isinstance(event, Message)]


def test_the_code_is_that_of_the_independent_benchmark():
    theirs = bench("rttytest")
    ours = code.LETTERS | code.LAYOUT
    assert {name: SITOR_WORDS.index(word) for name, word in ours.items()} == theirs.LETTERS | theirs.COMMON


@pytest.mark.parametrize(("centre_hz", "shift_hz"), [(700, 450), (2300, -445), (1000, 85), (1900, -85)])
def test_a_bulletin_is_found_at_any_tuning_and_has_no_identity(centre_hz, shift_hz):
    events = events_of(teletype(f"RYRYRY\n{BULLETIN}\n", centre_hz=centre_hz, shift_hz=shift_hz))
    (message,) = messages_in(events)
    assert (message.text, message.mode, message.complete) == (BULLETIN, "rtty", True)
    assert (message.id, message.subject, message.may_be_d) == (None, None, False)
    assert message.snr_db == pytest.approx(10, abs=2)
    assert message.centre_hz == pytest.approx(centre_hz, abs=2)
    drafts = [event.message.text for event in events if isinstance(event, Draft)]
    assert drafts
    assert all(map(BULLETIN.startswith, drafts))


@pytest.mark.parametrize(("shift_hz", "carrier_hz"), [(450, 1700), (450, 1415), (85, 1557), (85, 1612)])
def test_a_stronger_carrier_beside_a_tone_costs_nothing(shift_hz, carrier_hz):
    audio = teletype(f"RYRYRY\n{BULLETIN}\n", shift_hz=shift_hz)
    audio += 0.16 * np.sin(2 * np.pi * carrier_hz / RATE_HZ * np.arange(len(audio)))
    assert [each.text for each in messages_in(events_of(audio))] == [BULLETIN]


@pytest.mark.parametrize("baud", [49, 51])
def test_the_clock_may_be_two_percent_off(baud):
    assert [each.text for each in messages_in(events_of(teletype(f"RYRYRY\n{BULLETIN}\n", baud=baud)))] == [
        BULLETIN
    ]


def test_idle_loops_and_coded_observations_are_live_text_only():
    misread = "ZCZC 161\nSMVX41 EDZW 111800\nDBXX\nDBLK NIL=\nDBBH NIL=\nNNNN"
    sent = f"{IDLE}{SYNOP}\n{misread}\n{IDLE}"
    events = events_of(teletype(sent))
    assert sent[3:].strip() in text_of(events)
    assert not [event for event in events if isinstance(event, Message | Draft)]


@pytest.mark.parametrize("live", [True, False])
def test_a_warning_is_kept_if_a_fade_has_joined_it_to_coded_observations(live):
    sent = f"RYRY\n{SYNOP.removesuffix('NNNN')}{BODY}\n"
    (message,) = messages_in(events_of(teletype(sent), live=live))
    assert message.text.endswith(BODY)


def test_a_bulletin_without_its_start_or_its_end_is_kept_as_incomplete():
    cut = BULLETIN.removesuffix("\nNNNN")
    first, second = messages_in(events_of(teletype(f"{BODY}\n{IDLE}{cut}\n{IDLE}")))
    assert first.text.endswith(BODY[3:])
    assert (first.complete, second.complete, second.text) == (False, False, cut)


def test_a_bulletin_goes_on_after_a_fade_which_is_marked():
    audio = teletype(f"{IDLE}{BULLETIN[:-5]}\n{BODY}\n")
    audio[35 * RATE_HZ : 43 * RATE_HZ] = np.random.default_rng(1).normal(0, 0.03, 8 * RATE_HZ)
    (message,) = messages_in(events_of(audio))
    assert message.complete
    assert "*" in message.text


def test_repeats_mend_each_other_although_their_serials_differ():
    one, other = (
        messages_in(
            events_of(teletype(f"{'RY' * 20}\n{BULLETIN.replace('159', serial)}\n", snr_db=-2, seed=seed))
        )[0]
        for serial, seed in (("159", 1), ("208", 2))
    )
    assert BULLETIN[8:] not in (one.text[8:], other.text[8:])
    assert compare(one, other) is Likeness.SAME
    mended = merge(one, other)
    assert (mended.text[8:], mended.mode, mended.complete, mended.id) == (BULLETIN[8:], "rtty", True, None)


def test_bulletins_of_different_hours_are_different():
    one, other = messages_in(events_of(teletype(f"RYRY\n{BULLETIN}\n{BULLETIN.replace('0600', '0900')}\n")))
    assert compare(one, other) is Likeness.DIFFERENT


@pytest.mark.parametrize(
    ("baud", "shift_hz"), [(45.45, 450), (75, 450), (100, 450), (100, 85), (50, 170), (50, 850), (50, 400)]
)
@pytest.mark.parametrize("snr_db", [3, 30])
def test_other_speeds_and_shifts_give_no_text(baud, shift_hz, snr_db):
    assert events_of(teletype("RY" * 40 + BODY, baud=baud, shift_hz=shift_hz, snr_db=snr_db)) == []


def test_enciphered_traffic_gives_no_text():
    rng = np.random.default_rng(1)
    groups = " ".join("".join(rng.choice(list(code.LETTERS), 5)) for _ in range(50))
    assert events_of(keyed(rng.integers(0, 32, 300))) == events_of(teletype(groups)) == []


def test_teletype_and_sitor_are_read_side_by_side():
    navtex = made_up("EA12")
    audio = together(
        teletype(f"RYRYRY\n{BULLETIN}\n", centre_hz=900), broadcast(navtex, centre_hz=2000), apart_s=8
    )
    found = messages_in(events_of(audio))
    assert {(each.text, each.mode) for each in found} == {(BULLETIN, "rtty"), (navtex, "sitor")}
    assert {each.lane for each in found} == {0, 1}


def test_a_file_may_go_from_sitor_to_teletype_on_the_same_tuning():
    navtex = made_up("EA12", words=60)
    audio = np.concatenate([broadcast(navtex, centre_hz=1500), teletype(f"RYRYRY\n{BULLETIN}\n", snr_db=15)])
    assert [each.text for each in messages_in(events_of(audio, live=False))] == [navtex, BULLETIN]


def test_the_mode_is_stored_and_a_repeat_is_one_message(tmp_path):
    events = events_of(teletype(f"RYRY\n{BULLETIN}\n{BULLETIN.replace('159', '208')}\n"))
    with Store(tmp_path) as store:
        for message in messages_in(events):
            entry = store.memory.file(message, Source("live", 4583), NOW)
    assert (entry.receptions, entry.id, entry.to_json(NOW)["mode"]) == (2, None, "rtty")


def test_the_result_does_not_depend_on_how_the_audio_is_cut():
    audio, decoder = teletype(f"{BULLETIN}\n", snr_db=0), Decoder(RATE_HZ)
    events = [event for piece in np.array_split(audio, 37) for event in decoder.feed(piece)]
    assert events + decoder.flush() == events_of(audio)


def test_the_real_recording_reads_whole_across_its_rests():
    events = events_of(*soundfile.read(shared("recordings/dwd_rtty.flac")))
    assert shared("recordings/dwd_rtty.txt").read_text().strip() in text_of(events)
    assert not messages_in(events)


@pytest.mark.parametrize("path", ["noise", "narrow", "gaps", "fading"])
def test_weak_signals(path):
    audio, truth = reception(path, REQUIRED_DB[path] + 1, 1, characters=300)
    assert scores(truth, events_of(audio, bench().RATE, live=False))["errors"] < 0.04
