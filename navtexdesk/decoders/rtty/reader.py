"""Blocks of audio in, the text and bulletins of one teletype station out."""

from collections import Counter, deque
from collections.abc import Sequence
from math import log10

import numpy as np

from navtexdesk.decoders.modem.arrays import Floats, moving_median
from navtexdesk.decoders.modem.blocks import BIN_HZ, STEP_BLOCKS, STEP_S
from navtexdesk.decoders.modem.finder import tone_pairs
from navtexdesk.decoders.modem.stretch import Stretch
from navtexdesk.decoders.rtty.code import CHARACTER_S, SHIFTS_HZ
from navtexdesk.decoders.rtty.framing import BulletinFramer
from navtexdesk.decoders.rtty.odds import PairCounts
from navtexdesk.decoders.rtty.reading import Reading, acquire, despite_carriers, read
from navtexdesk.decoders.sitor import language
from navtexdesk.decoders.sitor.characters import Character, decide, lost_character
from navtexdesk.decoders.sitor.events import Signal
from navtexdesk.decoders.sitor.page import Page, TelexEvent

_STRIDE_BLOCKS, _WINDOW_BLOCKS = 2 * STEP_BLOCKS, 5 * STEP_BLOCKS
_AHEAD_S, _HOLD_S = STEP_S, 20.0
_MOST_TRIES = 2
_BESIDE_SITOR_HZ, _SAME_HZ = 160, 50
_FLANK_HZ, _HUMP_BINS, _ABOVE_FLANKS = 140, np.arange(-8, 9), 1.25


class RttyReader:
    """Every two steps it reads the last five afresh. `lanes` are those in use, by SITOR too."""

    def __init__(self, live: bool, lanes: set[int]) -> None:
        self._live, self._lanes = live, lanes
        self._pieces: deque[Stretch] = deque()
        self._station: _Station | None = None
        self._failures: Counter[tuple[float, int]] = Counter()
        self.signals: list[Signal] = []

    def feed(self, blocks: Stretch, sitor: Sequence[Signal]) -> list[TelexEvent]:
        self._pieces.append(blocks)
        while self._pieces[0].end <= blocks.end - _WINDOW_BLOCKS:
            self._pieces.popleft()
        return [] if blocks.end % _STRIDE_BLOCKS else self._read(blocks.end_s - _AHEAD_S, sitor)

    def flush(self) -> list[TelexEvent]:
        self._failures.clear()
        return [*self._read(np.inf, []), *self._let_go()] if self._pieces else []

    def _audio(self) -> Stretch:
        return Stretch.followed_by(*self._pieces)

    def _read(self, until_s: float, sitor: Sequence[Signal]) -> list[TelexEvent]:
        station = self._station
        reading = (station and despite_carriers(read, self._audio(), station.tones_hz)) or self._search(sitor)
        self.signals = []
        if reading is None:
            return self._let_go() if station and until_s - station.done_s > _HOLD_S else []
        moved = station and np.abs(reading.tones_hz - station.tones_hz).max() > _SAME_HZ
        events = self._let_go() if moved else []
        if self._station is None:
            self._station = _Station(Page(self._lanes, BulletinFramer(), self._live), reading)
            self._station.done_s = station.done_s if station else -np.inf
        page, centre_hz = self._station.page, float(reading.tones_hz.mean())
        snr_db = round(10 * log10(reading.snr), 1)
        self.signals = [Signal(centre_hz, float(np.ptp(reading.tones_hz)), snr_db, page.lane, "rtty")]
        return events + page.write(self._station.take(reading, until_s, self._pieces[-1]), centre_hz)

    def _search(self, sitor: Sequence[Signal]) -> Reading | None:
        """What has failed twice is tried only every other time, which still leaves no audio unread."""
        spectrum = np.concatenate([piece.spectra for piece in self._pieces]).sum(0)
        pairs = [
            (pair.level, pair.centre_hz, shift_hz)
            for shift_hz in SHIFTS_HZ
            for pair in tone_pairs(spectrum[None], shift_hz=shift_hz)
            if _stands_clear(spectrum, pair.centre_hz, shift_hz, sitor)
        ]
        earlier, self._failures = self._failures, Counter()
        for _, centre_hz, shift_hz in sorted(pairs, reverse=True)[:_MOST_TRIES]:
            key = shift_hz, round(centre_hz / _SAME_HZ)
            self._failures[key] = earlier[key] + 1
            due = earlier[key] < 3 or earlier[key] % 2
            tones_hz = centre_hz + np.array([0.5, -0.5]) * shift_hz
            if due and (reading := despite_carriers(acquire, self._audio(), tones_hz)):
                return reading
        return None

    def _let_go(self) -> list[TelexEvent]:
        station, self._station, self.signals = self._station, None, []
        if station is None:
            return []
        self._lanes.remove(station.page.lane)
        return station.page.write([None], float(station.tones_hz.mean()))


def _stands_clear(spectrum: Floats, centre_hz: float, shift_hz: float, sitor: Sequence[Signal]) -> bool:
    """Whether each tone is a hump of its own, and no part of another signal. Close tones make one hump."""
    humps_hz = [centre_hz + side * shift_hz for side in ((-0.5, 0.5) if shift_hz > _FLANK_HZ else (0,))]
    if any(abs(hump_hz - each.centre_hz) <= _BESIDE_SITOR_HZ for hump_hz in humps_hz for each in sitor):
        return False
    bins = np.rint((humps_hz + np.array([[0], [-_FLANK_HZ], [_FLANK_HZ]])) / BIN_HZ).astype(int)
    # The median removes carriers.
    levels = moving_median(spectrum, 11).take(bins[..., None] + _HUMP_BINS, mode="clip").sum(2)
    return bool((levels[0] > _ABOVE_FLANKS * levels[1:]).all())


class _Station:
    def __init__(self, page: Page, reading: Reading) -> None:
        self.page, self.tones_hz = page, reading.tones_hz
        self.done_s = -np.inf
        """When the last character that was given out began."""
        self._state = language.UNKNOWN_STATE
        self._pairs = PairCounts()
        self._begun = False

    def take(self, reading: Reading, until_s: float, clock: Stretch) -> list[Character]:
        """The new characters that begin before `until_s`."""
        self.tones_hz = reading.tones_hz
        first, end = np.searchsorted(reading.starts_s, [self.done_s + CHARACTER_S / 2, until_s])
        if first >= end:
            return []
        # Characters may have gone unheard if the window has nothing that joins on to the last.
        broken = self._begun and bool(first == 0 and reading.starts_s[0] > self.done_s + 1.5 * CHARACTER_S)
        state = language.UNKNOWN_STATE if broken else self._state
        probabilities, states = language.smooth(reading.likelihoods[first:], state, self._pairs.transitions())
        times_s = clock.audio_s(reading.starts_s[first:end])
        snrs = np.full(len(times_s), reading.snr)
        characters = decide(probabilities[: end - first], reading.likelihoods[first:end], times_s, snrs)
        self._pairs.learn(characters)
        self._state, self.done_s, self._begun = states[end - first - 1], reading.starts_s[end - 1], True
        return [lost_character(times_s[0], reading.snr)] * broken + characters
