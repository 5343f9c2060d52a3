"""From audio to events."""

import numpy as np
import pytest
import soundfile

from navtexdesk.decoders.decoder import Decoder
from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.sitor.events import Draft, Text
from support import interference
from support.radio import LONG, RATE_HZ, SHORT, errors, messages, noisy, raw, receive, send
from support.shared import shared


def test_niton_is_read_exactly():
    found = messages(receive(*soundfile.read(shared("recordings/niton_518.flac"), dtype="float32")))
    transcript = shared("recordings/niton_518.txt").read_text("utf-8").strip()
    assert "\n\n".join(message.text for message in found) == transcript
    assert [message.id for message in found] == [message.text[5:9] for message in found]
    assert all(message.complete for message in found)


def test_mondolfo_stops_in_mid_word_and_is_incomplete():
    (found,) = messages(receive(*soundfile.read(shared("recordings/mondolfo_518.wav"), dtype="float32")))
    assert (found.id, found.complete) == ("EE39", False)
    assert found.text.startswith(shared("recordings/mondolfo_518.txt").read_text("utf-8").strip())


@pytest.mark.parametrize(
    "how",
    [
        {"centre_hz": 400},
        {"centre_hz": 2600, "inverted": True},
        {"baud": 102, "shift_hz": 173.4},
        {"baud": 98, "shift_hz": 166.6, "inverted": True},
        {"shift_hz": 155},
        {"opening_s": 0.5},
    ],
    ids=str,
)
def test_it_needs_no_tuning(how):
    assert raw(receive(noisy(send(SHORT, **how), 2))) == SHORT


@pytest.mark.parametrize(("rate_hz", "level"), [(11025, 1e-7), (22254, 32767), (96000, 0.5)])
def test_any_rate_and_level_without_noise(rate_hz, level):
    assert raw(receive(level * send(SHORT, rate_hz=rate_hz), rate_hz)) == SHORT


def test_samples_that_are_not_numbers_do_no_harm():
    audio = noisy(send(SHORT), 10)
    audio[[30_000, 40_000, 50_000]] = np.nan, np.inf, -3e38
    assert raw(receive(audio)) == SHORT


@pytest.mark.parametrize("live", [True, False])
def test_the_events_do_not_depend_on_how_the_audio_is_cut(live):
    audio, decoder = noisy(send(LONG), -4), Decoder(RATE_HZ, live=live)
    pieces = np.split(audio, np.sort(np.random.default_rng(0).integers(0, len(audio), 500)))
    events = [event for piece in pieces for event in decoder.feed(piece)] + decoder.flush()
    assert events == receive(audio, live=live)


@pytest.mark.parametrize("samples", [0, 1, 5000, 100_000])
def test_silence_of_any_length_gives_nothing(samples):
    assert receive(np.zeros(samples, np.float32)) == []


@pytest.mark.parametrize("kind", interference.KINDS, ids=lambda kind: kind.__name__)
def test_other_signals_give_no_text(kind):
    rng = np.random.default_rng(1)
    events = receive(np.concatenate([interference.mixture(10, rng, [kind]) for _ in range(3)]))
    assert [event for event in events if not isinstance(event, Call)] == []


@pytest.mark.parametrize(("kind", "seed"), [(interference.hum, 289), (interference.carriers, 34)])
def test_interference_that_repeats_a_chance_agreement_gives_no_text(kind, seed):
    assert receive(interference.mixture(24, np.random.default_rng(seed), [kind, interference.clicks])) == []


def test_a_transmission_is_joined_in_mid_message():
    (found,) = messages(receive(noisy(send(LONG), 3)[int(20.37 * RATE_HZ) :]))
    assert (found.id, found.complete) == (None, False)
    assert LONG.endswith(found.text[2:])
    assert len(found.text) > 160


@pytest.mark.parametrize("seconds", [3, 8])
def test_a_fade_costs_only_the_characters_inside_it(seconds):
    signal = send(LONG)
    signal[10 * RATE_HZ : (10 + seconds) * RATE_HZ] = 0
    (found,) = messages(receive(noisy(signal, 10)))
    assert found.complete
    assert errors(LONG, found.text) <= seconds / 0.14 + 1
    assert errors(LONG, found.text) <= found.text.count("*") + 1


@pytest.mark.parametrize("lost_s", [0.01, 0.046, 0.07, 0.28, 1.0])
def test_dropped_samples_cost_only_the_characters_around_them_and_leave_a_mark(lost_s):
    audio = np.delete(noisy(send(LONG), 10), np.arange(int(lost_s * RATE_HZ)) + 15 * RATE_HZ)
    (found,) = messages(receive(audio))
    assert found.complete
    assert errors(LONG, found.text) <= lost_s / 0.14 + 4
    assert found.text == LONG or "*" in found.text


@pytest.mark.parametrize("left_s", [1.0, 1.8])
def test_samples_dropped_just_before_the_end_invent_nothing(left_s):
    audio = np.delete(noisy(send(LONG), 22), np.arange(1040) + 12 * RATE_HZ)
    text = raw(receive(audio[: int((12 + left_s) * RATE_HZ)]))
    assert all(piece in LONG for piece in text.split("*"))


@pytest.mark.parametrize("gap_s", [0.013, 2.03])
@pytest.mark.parametrize(("level", "centre_hz"), [(1, 1700), (30, 1712), (30, 900), (1 / 30, 1660)])
def test_the_header_of_the_next_station_is_not_lost(gap_s, level, centre_hz):
    other = SHORT.replace("GA42", "HD07")
    signal = np.concatenate(
        [send(SHORT), np.zeros(int(gap_s * RATE_HZ)), level * send(other, centre_hz=centre_hz)]
    )
    events = receive(noisy(signal / min(level, 1), 3))
    assert [found.text for found in messages(events)] == [SHORT, other]
    assert errors(f"{SHORT} {other}", raw(events)) == 0


def test_text_and_drafts_keep_up_with_the_audio():
    reader, text, drafts, ended = Decoder(RATE_HZ), "", [], []
    audio, tenth = noisy(send(LONG), 5), RATE_HZ // 10
    for end in range(tenth, len(audio), tenth):
        events = reader.feed(audio[end - tenth : end])
        text += "".join(event.latin for event in events if isinstance(event, Text))
        drafts += [event.message for event in events if isinstance(event, Draft)]
        ended += messages(events)
        if end // tenth == int(10 * (3.6 + 9 * 0.14 + 6)):  # Six seconds after the header.
            assert "ZCZC MB17" in text
            assert drafts[0].subject == "B"
            assert reader.signals[0].centre_hz == pytest.approx(1700, abs=2)
    (message,) = ended + messages(reader.flush())
    assert len(drafts) > 6
    assert all(LONG.startswith(draft.text) and draft.start_s == message.start_s for draft in drafts)
    assert message.start_s == pytest.approx(3.5, abs=0.1)
    assert reader.signals == []


@pytest.mark.parametrize("snr_db", [-5, 5, 20])
def test_the_snr_is_measured(snr_db):
    (found,) = messages(receive(noisy(send(LONG), snr_db)))
    assert found.snr_db == pytest.approx(snr_db, abs=1.2)
