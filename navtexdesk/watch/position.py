"""Own position in a running watch: typed in or from GNSS, with its alerts."""

from dataclasses import replace
from datetime import datetime, timedelta

from navtexdesk.geo import Position, distance_nm
from navtexdesk.settings.declared import POSITION
from navtexdesk.settings.position import DROPPED_AFTER, STALE_AFTER, Fix
from navtexdesk.situation.shore import MOVED_NM
from navtexdesk.store.settings import Settings
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import (
    CLOCK_WRONG,
    NO_POSITION,
    POSITION_JUMPED,
    POSITION_LOST,
    POSITION_OLD,
)
from navtexdesk.watch.clock import CorrectedClock
from navtexdesk.watch.writer import Writer

_GNSS_LOST_S = 60.0
_GNSS_SAVED_S = 600.0
# A GNSS receiver on the network needs a moment to be heard after a start.
_GRACE_S = 20.0
_FASTEST_KN, _ROUGH_NM = 60, 25
_SPEED_OVER = timedelta(minutes=2)


def stored_fix(settings: Settings, now_utc: datetime) -> Fix | None:
    fix = settings.get(POSITION)
    return fix if fix and fix.age(now_utc) < DROPPED_AFTER else None


def _is_impossible(last: Fix, position: Position, now_utc: datetime) -> bool:
    hours = max(0, last.age(now_utc) / timedelta(hours=1))
    return distance_nm(last.position, position) > _ROUGH_NM + _FASTEST_KN * hours


class OwnPosition:
    def __init__(self, clock: CorrectedClock, settings: Settings, writer: Writer, alerts: Alerts) -> None:
        self._clock, self._settings, self._writer, self._alerts = clock, settings, writer, alerts
        self._gnss: Fix | None = None
        self._gnss_s = self._saved_s = float("-inf")
        self._started_s = self._clock.steady_s()
        self._rival: Fix | None = None
        self._disputed: Fix | None = None
        self._passed: Fix | None = None
        """The fix from which the speed is next worked out."""

    @property
    def fix(self) -> Fix | None:
        now_utc = self._clock.utc()
        if self._gnss and self._clock.steady_s() - self._gnss_s < _GNSS_LOST_S:
            return self._gnss
        return stored_fix(self._settings, now_utc)

    @property
    def now(self) -> Position | None:
        return fix.position if (fix := self.fix) else None

    @property
    def rival(self) -> Position | None:
        """Where a port says that the ship is, although it cannot have got there. Alarms go by both."""
        return self._rival.position if self._rival else None

    def from_gnss(self, position: Position, *, trusted: bool = True) -> None:
        """Give each valid fix as it arrives."""
        shore = self._stay_ashore(position)
        last, now_utc = self.fix, self._clock.utc()
        # Small steps add up, so it goes by a fix of a minute or two ago.
        if last and not trusted and _is_impossible((self._gnss and self._passed) or last, position, now_utc):
            self._dispute(last, Fix(position, now_utc, "gnss"))
            return
        speed_kn, passed = self._gnss.speed_kn if self._gnss else None, self._passed
        if not (passed and self._gnss) or now_utc - passed.utc >= _SPEED_OVER:
            self._passed = Fix(position, now_utc)
            if passed and self._gnss:
                run_nm = distance_nm(passed.position, position)
                knots = run_nm / ((now_utc - passed.utc) / timedelta(hours=1))
                speed_kn = knots if knots <= _FASTEST_KN else speed_kn
        self._gnss, self._gnss_s = Fix(position, now_utc, "gnss", speed_kn, shore), self._clock.steady_s()
        if self._gnss_s - self._saved_s >= _GNSS_SAVED_S:
            self._save_gnss()

    def _stay_ashore(self, position: Position) -> Position | None:
        """Any port's word that the position has moved ends shore mode for good."""
        stored = self._settings.get(POSITION)
        if stored and stored.shore and distance_nm(stored.shore, position) > MOVED_NM:
            self._save(stored := replace(stored, shore=None))
            self._gnss = self._gnss and replace(self._gnss, shore=None)
        return stored.shore if stored else None

    def _dispute(self, last: Fix, rival: Fix) -> None:
        if not self._rival:
            jump_nm = distance_nm(last.position, rival.position)
            text = (
                f"A port gives own position as {rival.position}, {jump_nm:.0f} NM from {last.position}. "
                "Alarms go by both until you type in the right one."
            )
            self._alerts.raise_(POSITION_JUMPED, text)
        self._rival, self._disputed = rival, last

    def _check_rival(self) -> None:
        """It is settled by a typed position, by fixes that have come back, or by time enough to get there."""
        fix, rival, now_utc = self.fix, self._rival, self._clock.utc()
        if rival and fix and _is_impossible((self._gnss and self._passed) or fix, rival.position, now_utc):
            has_come_back = (fix.utc - rival.utc).total_seconds() > _GNSS_LOST_S
            if fix == self._disputed or (fix.source == "gnss" and not has_come_back):
                return
        self._rival = None
        self._alerts.clear(POSITION_JUMPED)

    def follow_clock_step(self, step_s: float, catching_up: bool) -> None:
        """A clock that is `catching_up` after a boot shows how old the stored position really is."""
        step, self._passed = timedelta(seconds=step_s), None
        self._gnss = self._gnss and replace(self._gnss, utc=self._gnss.utc + step)
        if not catching_up and (fix := self._settings.get(POSITION)):
            self._save(replace(fix, utc=fix.utc + step))
            self._disputed = self.fix

    def tick(self, dsc_watch: bool) -> None:
        self._check_gnss()
        self._check_clock()
        self._check_rival()
        fix, last = self.fix, self._settings.get(POSITION)
        started = self._clock.steady_s() - self._started_s >= _GRACE_S
        if fix and fix.age(self._clock.utc()) <= STALE_AFTER:
            self._alerts.clear(NO_POSITION)
        elif last and not fix and started:
            text = (
                f"Own position is from {last.utc:%d %b %H:%M} UTC, too old to rely on, and warnings go by it "
                "only roughly; type it in, or connect a GNSS receiver."
            )
            self._alerts.raise_(NO_POSITION, text)
        elif dsc_watch and started:
            problem = "is over 4 hours old" if fix else "is not known"
            text = (
                f"Own position {problem}, and the DSC watch needs it; type it in, or connect a GNSS receiver."
            )
            self._alerts.raise_(POSITION_OLD if fix else NO_POSITION, text)
        elif not dsc_watch and (alert := self._alerts.get(NO_POSITION)) and not alert.acknowledged:
            # An acknowledged one stays: a radio that rests on DSC would raise it after every broadcast.
            self._alerts.clear(NO_POSITION)

    def close(self) -> None:
        self._save_gnss()

    def _check_gnss(self) -> None:
        if self._gnss and self._clock.steady_s() - self._gnss_s >= _GNSS_LOST_S:
            text = f"The GNSS position was lost at {self._gnss.utc:%H:%M} UTC; the last one is still in use."
            self._alerts.raise_(POSITION_LOST, text)
            self._save_gnss()
            self._gnss = None
        elif self._gnss or ((fix := self.fix) and fix.source != "gnss"):
            self._alerts.clear(POSITION_LOST)

    def _check_clock(self) -> None:
        error_s = self._clock.system_error_s
        if error_s is None or abs(error_s) < 0.7:
            self._alerts.clear(CLOCK_WRONG)
        elif abs(error_s) > 1 and not self._alerts.get(CLOCK_WRONG):
            way = "fast" if error_s > 0 else "slow"
            text = f"The computer's clock is {abs(error_s):.1f} s {way}; GNSS time is used instead."
            self._alerts.raise_(CLOCK_WRONG, text)

    def _save_gnss(self) -> None:
        if self._gnss:
            self._saved_s = self._gnss_s
            self._save(self._gnss)

    def _save(self, fix: Fix | None) -> None:
        # The override holds it until the disk takes it.
        self._settings.override(POSITION, fix)
        self._writer.save(lambda: self._settings.set(POSITION, fix), key="position")
