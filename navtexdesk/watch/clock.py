"""The watch's time: the computer's clock, or GNSS time once there is one."""

import sys
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path


class Clock:
    """The computer's own."""

    def utc(self) -> datetime:
        """May jump either way."""
        return datetime.now(UTC)

    def steady_s(self) -> float:
        """Never jumps, and goes on counting while the computer sleeps."""
        if sys.platform == "linux":
            return time.clock_gettime(time.CLOCK_BOOTTIME)
        if sys.platform == "darwin":
            return time.clock_gettime(time.CLOCK_MONOTONIC)
        return time.monotonic()

    def boot(self) -> str:
        """Names the run of `steady_s`, where the system can; otherwise empty."""
        try:
            return Path("/proc/sys/kernel/random/boot_id").read_text("ascii").strip()
        except OSError:
            return ""


class CorrectedClock(Clock):
    """GNSS time runs on by the steady clock between fixes, for as long as that stays within a second."""

    _HOLD_S = 6 * 3600
    # Sentences arrive with a varying delay, which must not make the time jitter.
    _JITTER_S = 0.3

    def __init__(self, system: Clock) -> None:
        self.system = system
        self._gnss: tuple[datetime, float] | None = None

    def utc(self) -> datetime:
        if self._gnss and self.on_gnss:
            return self._gnss[0] + timedelta(seconds=self.steady_s() - self._gnss[1])
        return self.system.utc()

    def steady_s(self) -> float:
        return self.system.steady_s()

    def boot(self) -> str:
        return self.system.boot()

    @property
    def on_gnss(self) -> bool:
        return self._gnss is not None and self.steady_s() - self._gnss[1] < self._HOLD_S

    @property
    def system_error_s(self) -> float | None:
        """How far the computer's clock is ahead of GNSS time; None without GNSS."""
        return (self.system.utc() - self.utc()).total_seconds() if self.on_gnss else None

    def correct(self, gnss_utc: datetime) -> None:
        """Give the time of a valid fix, as it arrives."""
        running_utc = self.utc()
        late = self.on_gnss and 0 < (running_utc - gnss_utc).total_seconds() < self._JITTER_S
        self._gnss = (running_utc if late else gnss_utc, self.steady_s())
