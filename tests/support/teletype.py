"""Teletype to test with, and the paths of the independent benchmark."""

import numpy as np

from navtexdesk.decoders.decoder import Decoder
from navtexdesk.decoders.modem.transmit import fsk
from navtexdesk.decoders.rtty.code import SITOR_WORDS, TONES
from navtexdesk.decoders.sitor.encode import text_words
from navtexdesk.decoders.sitor.events import Text
from support.shared import bench

RATE_HZ = 8000
REQUIRED_DB = {"noise": -2.5, "points": -2, "narrow": -5, "static": -1, "untuned": -1, "gaps": -1}
REQUIRED_DB |= {"jumps": -0.5, "fading": 4}


def ita2(text):
    return [SITOR_WORDS.index(word) for word in text_words(text)]


def half_bits(words):
    return np.repeat(TONES[words], [2, 2, 2, 2, 2, 2, 3], axis=1).ravel()


def keyed(words, *, centre_hz=1500, shift_hz=450, baud=50, snr_db=10, seed=1):
    """ITA2 words with a second of noise at each end. A negative shift is the other sideband."""
    halves = half_bits(words)
    signal = np.pad(
        fsk(1 - halves, RATE_HZ, centre_hz, shift_hz=shift_hz, baud=2 * baud, amplitude=0.05), RATE_HZ
    )
    noise = 0.05 * np.sqrt(10 ** (-snr_db / 10) * RATE_HZ / 2000)
    return (signal + np.random.default_rng(seed).normal(0, noise, len(signal))).astype(np.float32)


def teletype(text, **how):
    return keyed(ita2(text), **how)


def events_of(audio, rate_hz=RATE_HZ, live=True):
    decoder = Decoder(rate_hz, live=live)
    return decoder.feed(audio) + decoder.flush()


def text_of(events):
    return "".join(event.latin for event in events if isinstance(event, Text))


def reception(path, snr_db, seed, characters=2000):
    """The audio and the truth that rttytest.py makes; `points` is its `noise` with DWD's tables."""
    test, air, rng = bench("rttytest"), bench(), np.random.default_rng(seed)
    pick, source = (test.dwd_messages, path) if path == "points" else (test.pick_messages, air.CORPUS)
    messages = pick(source, characters, rng)
    signal = test.PATHS.get(path, test.fsk)(test.half_bits(messages), rng)
    return air.receive(signal, snr_db, rng), "\n\n".join(messages)


def scores(truth, events):
    return bench().score(truth, bench("rttytest").without_idle(text_of(events)))
