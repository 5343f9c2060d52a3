"""Follows one transmission after another, and gives out each character once.

At each step the last seven seconds are read afresh, and only the characters that have enough
audio on both sides are given out. Where the lock stops fitting, a rival is sought and takes over.
"""

from collections import deque
from dataclasses import replace

import numpy as np

from navtexdesk.modem.baseband import SHIFT_HZ
from navtexdesk.modem.frontend import Block
from navtexdesk.modem.history import History
from navtexdesk.modem.lock import Lock
from navtexdesk.sitor import code
from navtexdesk.sitor.acquire import Seeker
from navtexdesk.sitor.characters import Character, lost_character, snr_db
from navtexdesk.sitor.events import Signal
from navtexdesk.sitor.reading import Cursor, Reading

_STEP_BLOCKS = 10
_AHEAD_S = 2.6
_BEHIND_S = 2.0
_SEARCH_S = 3.84
_HOLD_S = 15.0
"""A signal that has been gone for this long is lost."""
_READ_BACK_S = 12.0
_RIVAL_MARGIN = 15.0
_BENEFIT_OF_DOUBT = 1.1
"""The closing signal fits a wrong lock as well as the right one; this keeps it with the old lock."""
_RECENT_CHARACTERS, _ALPHAS_AT_END = 14, 7
_LAST_REPEATS_S = 0.3
"""A transmission runs on this long after the start of its last character."""
_SURE_AFTER_END = 0.01
"""After the closing signal, a character with more doubt than this is noise."""
_SAME_STATION_HZ = 12.0
_MOST_CHANGES_A_STEP = 3

Heard = Character | None
"""None is a break: what follows is from another transmission."""


class Follower:
    def __init__(self) -> None:
        self._history = History(_HOLD_S + _BEHIND_S + _SEARCH_S)
        self._seeker = Seeker()
        self._lock: Lock | None = None
        self._cursor = Cursor()
        self._recent: deque[Character] = deque(maxlen=_RECENT_CHARACTERS)
        self.signal: Signal | None = None

    def feed(self, block: Block) -> list[Heard]:
        self._history.add(block)
        if self._history.count % _STEP_BLOCKS:
            return []
        return self._step(self._history.now_s - _AHEAD_S)

    def flush(self) -> list[Heard]:
        heard = self._step(self._history.now_s) if self._history.count else []
        return heard + self._let_go()

    def _step(self, until_s: float) -> list[Heard]:
        """Give out the characters that start before `until_s`."""
        now_s = self._history.now_s
        if self._lock is None:
            self._cursor = Cursor(max(self._cursor.time_s, now_s - _READ_BACK_S))
        if len(self._recent) < _RECENT_CHARACTERS:  # A young lock rests on little audio, so look again.
            found = self._search(now_s - _SEARCH_S)
            if found and (self._lock is None or _same_station(found, self._lock)):
                self._lock = found
        if self._lock is None:
            return []
        heard: list[Heard] = []
        reading = self._read(self._lock)
        for _ in range(_MOST_CHANGES_A_STEP):
            if not (change := self._rival(reading, until_s)):
                break
            rival, change_s = change
            heard += self._give_out(reading, change_s)
            if self._signed_off() or not _same_station(rival, reading.lock):
                heard += self._let_go()
            reading = self._read(rival)
        heard += self._give_out(reading, until_s)
        self._lock = reading.refined_lock()
        if not reading.present[reading.times_s >= self._cursor.time_s].any():
            self.signal = None
            if self._signed_off() or now_s - self._cursor.time_s > _HOLD_S:
                heard += self._let_go()
        return heard

    def _read(self, lock: Lock) -> Reading:
        return Reading(self._history.window(self._cursor.time_s - _BEHIND_S), lock, self._cursor)

    def _search(self, start_s: float) -> Lock | None:
        return self._seeker.find(self._history.window(start_s, _SEARCH_S))

    def _rival(self, reading: Reading, until_s: float) -> tuple[Lock, float] | None:
        """A lock that reads better than this one from some time before `until_s`, and that time."""
        trouble_s = reading.trouble_s()
        if trouble_s >= until_s or len(reading.times_s) < 3:
            return None
        latest_s = self._history.now_s - _SEARCH_S
        # Just after the trouble, unless an earlier step has looked there; then in the newest audio.
        starts_s = [trouble_s] if trouble_s > latest_s - _AHEAD_S else []
        for start_s in [*starts_s, latest_s]:
            if lock := self._search(start_s):
                rival = self._read(lock)
                merit = np.interp(reading.times_s, rival.times_s, rival.merit)
                from_here_on = np.cumsum((merit - _BENEFIT_OF_DOUBT * reading.merit)[::-1])[::-1]
                change_s = float(reading.times_s[from_here_on.argmax()])
                if from_here_on.max() > _RIVAL_MARGIN and change_s < until_s:
                    return rival.refined_lock(), change_s
        return None

    def _give_out(self, reading: Reading, until_s: float) -> list[Heard]:
        characters, cursor = reading.characters(until_s)
        if cursor is None:
            return []
        gap = int(reading.present.argmax())
        opening = reading.opening() if gap or not self._recent else None
        heard = self._let_go() if self._recent and opening else []
        if not self._recent:  # Nothing is missing before the start of a transmission.
            characters = characters[max(gap, opening or 0) :]
            if not characters:
                return heard
        elif _samples_lost(self._recent[-1], characters[0], reading.lock):
            characters.insert(0, lost_character(characters[0].time_s, characters[0].snr))
        self._cursor = cursor
        for character in characters:
            if character.doubt < _SURE_AFTER_END or not self._signed_off():
                self._recent.append(character)
                heard.append(replace(character, time_s=self._history.audio_s(character.time_s)))
        self.signal = Signal(reading.lock.centre_hz, reading.lock.shift_hz, snr_db(self._recent))
        return heard

    def _signed_off(self) -> bool:
        return sum(character.word == code.ALPHA for character in self._recent) >= _ALPHAS_AT_END

    def _let_go(self) -> list[Heard]:
        self._lock = self.signal = None
        self._cursor = Cursor(self._cursor.time_s + _LAST_REPEATS_S * self._signed_off())
        self._recent.clear()
        return [None]


def _same_station(one: Lock, other: Lock) -> bool:
    """One tone and the noise beside it can be read too, as if on the other sideband: that is the same."""
    expected_hz = 0 if one.inverted == other.inverted else SHIFT_HZ
    return abs(abs(one.centre_hz - other.centre_hz) - expected_hz) < _SAME_STATION_HZ


def _samples_lost(last: Character, following: Character, lock: Lock) -> bool:
    """Whether the timing jumps inside text. There is no telling how many characters went with it."""
    jump_s = following.time_s - last.time_s - 2 * lock.word_s
    return abs(jump_s) > 0.6 * lock.bit_s and not (last.idle and following.idle)
