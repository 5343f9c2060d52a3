"""Own position and the time, from a GNSS receiver on any port."""

from collections import deque
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.nmea.gnss import EARLIEST, GnssReport
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import CLOCK_JUMPED, CLOCK_WRONG, POSITION_LOST
from navtexdesk.watch.clock import CorrectedClock
from navtexdesk.watch.notes import Notes
from navtexdesk.watch.position import OwnPosition

_FRESH_S = 10.0
_AWAITED_S = 60.0
_SAMPLE_LIFE_S = 60.0
_AGREEMENT_S = 0.9
# A computer with no clock battery may have been laid up for a year or two.
_MOST_AHEAD, _MOST_AHEAD_IF_GUESSED = timedelta(days=2 * 366), timedelta(days=30)
_WRONG_ZONE, _DRIFT, _DAY = timedelta(hours=15), timedelta(minutes=10), timedelta(days=1)
"""How far behind the computer's clock may plainly be, and how far one that runs on GNSS time."""


class _TimeSample(NamedTuple):
    heard_s: float
    utc: datetime

    @property
    def offset_s(self) -> float:
        """GNSS time less the steady clock, too small by however long the sentence was on its way."""
        return self.utc.timestamp() - self.heard_s


class GnssFollower:
    """Keeps to one receiver for as long as it has a fix, so that two cannot make the ship jump."""

    def __init__(self, clock: CorrectedClock, alerts: Alerts, notes: Notes, position: OwnPosition) -> None:
        self._clock, self._alerts, self._notes, self._position = clock, alerts, notes, position
        self._source = ("", "")
        """The port that last gave a position, and the sender on it."""
        self._fixed_s = float("-inf")
        self._awaited_until_s: float | None = self._clock.steady_s() + _AWAITED_S
        self._samples: deque[_TimeSample] = deque(maxlen=64)
        self._dated: _TimeSample | None = None
        self._unused_samples = self._rollover_told = self._trusted = False

    @property
    def has_fix(self) -> bool:
        return self._clock.steady_s() - self._fixed_s < _FRESH_S

    def hear(self, port: PortSpec, sender: str, fix: GnssReport, heard_s: float) -> None:
        if fix.position and not self.has_fix:
            self._source = port.name, sender
        if (port.name, sender) != self._source:
            return
        if fix.position:
            self._fixed_s, self._awaited_until_s, self._trusted = heard_s, None, port.trusted
            self._position.from_gnss(fix.position, trusted=port.trusted)
        # ZDA cannot say whether its time is good, so it counts only beside a fix.
        if fix.valid is False:
            self._samples.clear()
        elif self.has_fix:
            self._read_time(fix, heard_s)

    def tick(self, listening: bool) -> None:
        now_s = self._clock.steady_s()
        if self._unused_samples and (offset_s := self._agreed_offset_s(now_s)) is not None:
            self._follow(datetime.fromtimestamp(now_s + offset_s, UTC))
        self._unused_samples = False
        if self._awaited_until_s and now_s >= self._awaited_until_s:
            self._awaited_until_s = None
            if listening and (last := self._position.fix) and last.source == "gnss":
                text = f"No GNSS position has come since the start; that of {last.utc:%H:%M} UTC is in use."
                self._alerts.raise_(POSITION_LOST, text)

    def _read_time(self, fix: GnssReport, heard_s: float) -> None:
        dated = self._dated if self._dated and heard_s - self._dated.heard_s < _SAMPLE_LIFE_S else None
        utc = fix.utc(dated.utc if dated else self._clock.utc())
        if utc is None:
            return
        if fix.day:
            self._judge_date(utc, fix.rolled_over)
        if self._alerts.get(CLOCK_WRONG, "date"):
            self._samples.clear()
            return
        if fix.day:
            if not dated:
                self._samples.clear()  # they took their date from a clock that may be wrong
            self._dated = _TimeSample(heard_s, utc)
        # Of the sentences about one moment, the first was delayed least.
        if all(sample.utc != utc for sample in self._samples):
            self._samples.append(_TimeSample(heard_s, utc))
            self._unused_samples = True
        if fix.rolled_over and not self._rollover_told:
            self._rollover_told = True
            self._notes.add(
                "clock", f"The GNSS receiver's week count has rolled over; its date is read as {fix.day}."
            )

    def _follow(self, utc: datetime) -> None:
        """Nothing may expire by a jump from a port that is not trusted. At most its time of day is taken."""
        own_utc, system_utc = self._clock.utc(), self._clock.system.utc()
        most_ahead = _DRIFT if self._clock.on_gnss else _WRONG_ZONE
        if self._trusted or utc - max(own_utc, system_utc) <= most_ahead or own_utc.date() < EARLIEST:
            self._alerts.clear(CLOCK_JUMPED)
            self._clock.correct(utc)
            return
        if not self._alerts.get(CLOCK_JUMPED):
            text = (
                f"A port gives the time as {utc:%Y-%m-%d %H:%M} UTC, far ahead of the clock, and nothing "
                "expires by that. If it is right, set the computer's clock, or make the port trusted."
            )
            self._alerts.raise_(CLOCK_JUMPED, text)
        utc -= _DAY * round((utc - own_utc) / _DAY)
        if utc - own_utc <= most_ahead:
            self._clock.correct(utc)

    def _judge_date(self, utc: datetime, rolled_over: bool) -> None:
        """A date far ahead, as from an old log that is played back, would expire the warnings in force."""
        own_utc = self._clock.system.utc()
        most_ahead = _MOST_AHEAD_IF_GUESSED if rolled_over else _MOST_AHEAD
        if own_utc.date() >= EARLIEST and utc - own_utc > most_ahead:
            text = (
                f"The GNSS date, {utc:%Y-%m-%d}, is too far from the computer's to be believed, so its time "
                "is not used. If it is right, set the computer's clock."
            )
            self._alerts.raise_(CLOCK_WRONG, text, "date")
        else:
            self._alerts.clear(CLOCK_WRONG, "date")

    def _agreed_offset_s(self, now_s: float) -> float | None:
        """The least delayed reading that others bear out, which a wild time or a backlog is not."""
        recent = [(r.offset_s, r.heard_s) for r in self._samples if now_s - r.heard_s < _SAMPLE_LIFE_S]
        for best_s, _ in sorted(recent, reverse=True):
            agreeing = [heard_s for offset_s, heard_s in recent if 0 <= best_s - offset_s < _AGREEMENT_S]
            if len(agreeing) >= 3 and agreeing[-1] - agreeing[0] >= 1.5:
                return best_s
        return None
