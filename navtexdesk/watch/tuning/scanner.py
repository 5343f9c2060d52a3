"""One receiver on one to six DSC frequencies in turn, stopping only for the dot pattern."""

import numpy as np
from numpy.typing import NDArray

from navtexdesk.modem.dots import hears_dots

ROUND_S = 2.0
"""The length of the long dot pattern, within which every frequency must be visited."""
LISTEN_S = 0.2
CALL_S = 12.0
"""From the last dots to the end of the longest call and its decoding."""
MAX_STOP_S = 60.0
"""Five distress alerts in a row take 40 s; steady dots must not hold the scan for ever."""
_ROUNDS_MEASURED = 3


class Scanner:
    def __init__(self, khz: list[float]) -> None:
        self.channels = khz
        self.round_s: float | None = None
        """The measured time for a whole round without stops."""
        self.rounds = 0
        self._index = 0
        self._audio = np.zeros(0, np.float32)
        self._rate_hz = 1
        self._left_s: float | None = None
        self._hops_s: list[float] = []
        self._stopped_s: float | None = None
        self._dots_s = 0.0

    @property
    def khz(self) -> float:
        return self.channels[self._index]

    @property
    def stopped(self) -> bool:
        return self._stopped_s is not None

    def hear(self, samples: NDArray[np.float32], rate_hz: int) -> None:
        """Only audio from `khz`."""
        self._rate_hz = rate_hz
        self._audio = np.concatenate([self._audio, samples])[-round(LISTEN_S * rate_hz) :]

    def advance(self, now_s: float) -> None:
        listened = len(self._audio) > 0.95 * LISTEN_S * self._rate_hz  # two blocks may fall a sample short
        if listened:
            if hears_dots(self._audio, self._rate_hz):
                self._stopped_s, self._dots_s, self._left_s = self._stopped_s or now_s, now_s, None
            self._audio = self._audio[:0]
        if self._stopped_s is None:
            if listened:
                self.hop(now_s)
        elif now_s - self._dots_s >= CALL_S or now_s - self._stopped_s >= MAX_STOP_S:
            self.hop(now_s)

    def hop(self, now_s: float) -> None:
        if self._left_s is not None:
            self._hops_s.append(now_s - self._left_s)
        if len(self._hops_s) == _ROUNDS_MEASURED * len(self.channels):
            self.round_s, self._hops_s = sum(self._hops_s) / _ROUNDS_MEASURED, []
        self._index = (self._index + 1) % len(self.channels)
        self.rounds += self._index == 0
        self.pause()
        self._left_s = now_s

    def pause(self) -> None:
        """The radio is elsewhere, which must not count as a slow hop."""
        self._audio, self._left_s, self._stopped_s = self._audio[:0], None, None
