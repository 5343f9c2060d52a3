"""Follows one signal, and gives out each of its characters once.

At each step the audio is read afresh from a little before the cursor, and only the characters that have
enough audio on both sides are given out. Where the lock stops fitting, a rival is sought.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from navtexdesk.decoders.modem.baseband import SHIFT_HZ
from navtexdesk.decoders.modem.finder import tone_pairs
from navtexdesk.decoders.modem.lock import Lock
from navtexdesk.decoders.modem.stretch import Stretch
from navtexdesk.decoders.sitor import code, rooms
from navtexdesk.decoders.sitor.acquire import SEARCH_S, Seeker
from navtexdesk.decoders.sitor.characters import CORRUPT, Character, lost_character, snr_db
from navtexdesk.decoders.sitor.reading import Cursor, Reading

AHEAD_S = 2.6
BEHIND_S = 2.0
HOLD_S = 15.0
"""A signal that has been gone for this long is lost."""
SAME_CHANNEL_HZ = 260
"""Signals that are closer than this overlap."""
_RIVAL_MARGIN, _LEAST_RIVAL_S = 15.0, 1.0
_BENEFIT_OF_DOUBT = 1.1
"""The closing signal fits a wrong lock as well as the right one; this keeps it with the old lock."""
_RECENT_CHARACTERS, _ALPHAS_AT_END = 14, 7
_LAST_REPEATS_S = 0.3
"""A transmission runs on this long after the start of its last character."""
_SURE_AFTER_END = 0.01
"""After the closing signal, a character with more doubt than this is noise."""
_LEAST_TO_BEGIN, _PROOF_TO_BEGIN = 3, 55.0
"""Other modes can pass for a signal for a moment. A real one goes on to prove itself, and is read back."""
_EAGER_READINGS = 8
_COVERING, _FOLLOWING = 2.0, 0.25
_SAME_STATION_HZ, _WANDER_HZ = 12.0, 40.0

Heard = Character | None
"""None is a break: what follows is from another transmission."""


class Rival(NamedTuple):
    """A reading that is better than the follower's own from `change_s` on."""

    reading: Reading
    change_s: float


class Follower:
    def __init__(self, first: Reading, cursor: Cursor) -> None:
        self.reading = first
        """The latest."""
        self.lock = first.refined_lock()
        self.cursor = cursor
        self._usual_strength = first.strength
        self.audible = self.lost = False
        self._seeker = Seeker()
        self._readings = self.steps_as_ghost = 0
        self._recent: deque[Character] = deque(maxlen=_RECENT_CHARACTERS)
        self._heard: list[Heard] = []

    @property
    def young(self) -> bool:
        return len(self._recent) < _RECENT_CHARACTERS

    @property
    def snr_db(self) -> float:
        return snr_db(self._recent)

    def overlaps(self, centre_hz: float) -> bool:
        return abs(centre_hz - self.lock.centre_hz) < SAME_CHANNEL_HZ

    def read(self, audio: Stretch, least_strength: float) -> None:
        # A young lock rests on little audio, so look again when there is more.
        if self.young and not self.lock.equaliser and audio.end > self.reading.window.end:
            found = self._search(audio, audio.end_s - SEARCH_S)
            if found and _same_station(found, self.lock):
                self.lock = found
        self._readings += 1
        # A weak signal behind a narrow filter is under the same suspicion, and should not pay at every step.
        on_suspicion = self._readings <= _EAGER_READINGS or self._readings % _EAGER_READINGS == 0
        self.reading = rooms.clearest(
            self._read_with(self.lock, audio, least_strength), on_suspicion=on_suspicion
        )

    def _read_with(self, lock: Lock, audio: Stretch, least_strength: float = 0.0) -> Reading:
        return Reading(audio.window(self.cursor.time_s - BEHIND_S), lock, self.cursor, least_strength)

    def rival(self, audio: Stretch, until_s: float) -> Rival | None:
        """One that takes over before `until_s`."""
        reading = self.reading
        # Before its first character a signal is not missing.
        began_s = 0.0 if self._recent or not reading.present.any() else reading.times_s[reading.present][0]
        trouble_s = reading.trouble_s(began_s)
        if trouble_s >= min(until_s, audio.end_s - _LEAST_RIVAL_S) or len(reading.times_s) < 3:
            return None
        latest_s = audio.end_s - SEARCH_S
        # Just after the trouble, unless an earlier step has looked there; then in the newest audio.
        starts_s = [trouble_s] if trouble_s > latest_s - AHEAD_S else []
        for start_s in [*starts_s, latest_s]:
            if lock := self._search(audio, start_s):
                rival = self._read_with(lock, audio)
                merit = np.interp(reading.times_s, rival.times_s, rival.merit)
                from_here_on = np.cumsum((merit - _BENEFIT_OF_DOUBT * reading.merit)[::-1])[::-1]
                change_s = float(reading.times_s[from_here_on.argmax()])
                if from_here_on.max() > _RIVAL_MARGIN and change_s < until_s:
                    return Rival(rival, change_s)
        return None

    def may_go_on_beneath(self, rival: Rival) -> bool:
        return not (self.young or self._signed_off()) and self._is_covered_by(rival.reading)

    def _is_covered_by(self, reading: Reading) -> bool:
        return reading.strength > _COVERING * self._usual_strength and reading.crowded

    def change_to(self, rival: Rival) -> None:
        self._give_out(rival.change_s)
        lock = rival.reading.refined_lock()
        if self._signed_off() or not _same_station(lock, self.lock, self.reading.wanders):
            self._break()
        self.lock, self._usual_strength = lock, rival.reading.strength

    def advance(self, until_s: float) -> list[Heard]:
        """End the step: give out the characters of the latest reading that start before `until_s`."""
        reading = self.reading
        self._give_out(until_s)
        # A sudden rise may be another station, which must not pull the lock away from this one.
        if not self._is_covered_by(reading):
            self.lock = reading.refined_lock()
        if reading.strength:
            self._usual_strength += _FOLLOWING * (reading.strength - self._usual_strength)
        if not reading.present[reading.times_s >= self.cursor.time_s].any():
            self.audible = False
            if self._signed_off() or reading.window.end_s - self.cursor.time_s > HOLD_S:
                return self.let_go()
        heard, self._heard = self._heard, []
        return heard

    def let_go(self) -> list[Heard]:
        self._break()
        self.lost = True
        return self._heard

    def _search(self, audio: Stretch, start_s: float) -> Lock | None:
        window = audio.window(start_s, SEARCH_S)
        pairs = (pair for pair in tone_pairs(window.spectra) if self.overlaps(pair.centre_hz))
        found = self._seeker.find(window, pairs, equaliser=self.lock.equaliser)
        return found.refined_lock() if found else None

    def _give_out(self, until_s: float) -> None:
        reading = self.reading
        characters, cursor = reading.characters(until_s)
        if cursor is None:
            return
        gap = int(reading.present.argmax())
        opening = reading.opening() if gap or not self._recent else None
        if self._recent and opening:
            self._break()
        if not self._recent:  # Nothing is missing before the start of a transmission.
            characters = characters[max(gap, opening or 0) :]
            sure = sum(character.latin != CORRUPT for character in characters)
            if sure < _LEAST_TO_BEGIN or reading.proof() < _PROOF_TO_BEGIN:
                return
        elif _samples_lost(self._recent[-1], characters[0], reading):
            characters.insert(0, lost_character(characters[0].time_s, characters[0].snr))
        self.cursor, self.audible = cursor, True
        for character in characters:
            if character.doubt < _SURE_AFTER_END or not self._signed_off():
                self._recent.append(character)
                self._heard.append(character)

    def _signed_off(self) -> bool:
        return [character.word for character in self._recent].count(code.ALPHA) >= _ALPHAS_AT_END

    def _break(self) -> None:
        self.cursor = Cursor(self.cursor.time_s + _LAST_REPEATS_S * self._signed_off())
        self.audible = False
        self._recent.clear()
        self._heard.append(None)


def _same_station(one: Lock, other: Lock, wandering: bool = False) -> bool:
    """One tone and the noise beside it can be read too, as if on the other sideband: that is the same."""
    expected_hz = 0 if one.inverted == other.inverted else SHIFT_HZ
    apart_hz = abs(abs(one.centre_hz - other.centre_hz) - expected_hz)
    return apart_hz < (_WANDER_HZ if wandering else _SAME_STATION_HZ)


def _samples_lost(last: Character, following: Character, reading: Reading) -> bool:
    """Whether the timing jumps inside text. There is no telling how many characters went with it."""
    jump_s = (following.time_s - last.time_s) / reading.window.pace - 2 * reading.lock.word_s
    return abs(jump_s) > 0.6 * reading.lock.bit_s and not (last.idle and following.idle)
