"""Own position: typed in or from GNSS, and how long it may be trusted (MSC.512(105) D 1.2)."""

import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, Literal

from navtexdesk.dsc.channels import is_dsc_channel
from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.store.settings import Setting, Settings

if TYPE_CHECKING:
    from navtexdesk.watch.watch import Watch

STALE_AFTER = timedelta(hours=4)
DROPPED_AFTER = timedelta(hours=23.5)
_GNSS_LOST_S = 60.0
_GNSS_SAVED_S = 600.0
# A GNSS receiver on the network needs a moment to be heard after a start.
_GRACE_S = 20.0


@dataclass(frozen=True)
class Fix:
    position: Position
    utc: datetime
    source: Literal["typed", "gnss", "fixed"] = "typed"
    """`fixed` is a station ashore or at its moorings, whose position does not age."""

    def age(self, now_utc: datetime) -> timedelta:
        return timedelta() if self.source == "fixed" else now_utc - self.utc


def _parse(value: Any) -> Fix | None:
    return value and Fix(Position(*value["position"]), datetime.fromisoformat(value["utc"]), value["source"])


def _dump(fix: Fix | None) -> Any:
    return fix and {"position": fix.position, "utc": fix.utc.isoformat(), "source": fix.source}


POSITION: Setting[Fix | None] = Setting("position", None, "Own position.", _parse, _dump, command="position")


def parse_fix_time(typed: str, now_utc: datetime) -> datetime:
    """The last time that the UTC clock read `0930`, `9:30` or `0930Z`; nothing means now."""
    if not typed.strip():
        return now_utc
    found = re.fullmatch(r"([01]?\d|2[0-3])[:.h ]?([0-5]\d) ?(z|utc|gmt)?", typed.strip().lower())
    if not found:
        raise UserError(f"The time of a position is written as 0930 or 09:30, in UTC, not '{typed}'.")
    utc = now_utc.replace(hour=int(found[1]), minute=int(found[2]), second=0, microsecond=0)
    # A watch that is a few minutes ahead does not mean yesterday.
    utc -= timedelta(days=1) * (utc > now_utc + timedelta(minutes=10))
    if now_utc - utc >= DROPPED_AFTER:
        raise UserError(f"It is {now_utc:%H:%M} UTC, so {typed} is in the future or over 23.5 hours ago.")
    return min(utc, now_utc)


def stored_fix(settings: Settings, now_utc: datetime) -> Fix | None:
    fix = settings.get(POSITION)
    return fix if fix and fix.age(now_utc) < DROPPED_AFTER else None


class OwnPosition:
    def __init__(self, watch: "Watch") -> None:
        self._watch = watch
        self._gnss: Fix | None = None
        self._gnss_s = self._saved_s = float("-inf")
        self._started_s = watch.clock.steady_s()

    @property
    def fix(self) -> Fix | None:
        now_utc = self._watch.clock.utc()
        if self._gnss and self._watch.clock.steady_s() - self._gnss_s < _GNSS_LOST_S:
            return self._gnss
        return stored_fix(self._watch.settings, now_utc)

    @property
    def now(self) -> Position | None:
        return fix.position if (fix := self.fix) else None

    def from_gnss(self, position: Position) -> None:
        """Give each valid fix as it arrives."""
        self._gnss, self._gnss_s = (
            Fix(position, self._watch.clock.utc(), "gnss"),
            self._watch.clock.steady_s(),
        )
        if self._gnss_s - self._saved_s >= _GNSS_SAVED_S:
            self._save_gnss()

    def follow_clock_step(self, step_s: float) -> None:
        if fix := self._watch.settings.get(POSITION):
            self._save(replace(fix, utc=fix.utc + timedelta(seconds=step_s)))

    def tick(self) -> None:
        self._check_gnss()
        self._check_clock()
        fix = self.fix
        if fix is None and self._watch.settings.get(POSITION):
            self._watch.note("position", "Own position was over 23.5 hours old, and has been dropped.")
            self._save(None)
        dsc_watch = any(is_dsc_channel(receiver.khz) for receiver in self._watch.receivers)
        if fix and fix.age(self._watch.clock.utc()) <= STALE_AFTER:
            self._watch.alerts.clear("position")
        elif dsc_watch and self._watch.clock.steady_s() - self._started_s >= _GRACE_S:
            problem = "is over 4 hours old" if fix else "is not known"
            text = (
                f"Own position {problem}, and the DSC watch needs it; type it in, or connect a GNSS receiver."
            )
            self._watch.alerts.raise_("position", "position", "POSITION OLD" if fix else "NO POSITION", text)
        elif not dsc_watch and (alert := self._watch.alerts.get("position")) and not alert.acknowledged:
            # An acknowledged one stays: a radio that rests on DSC would raise it after every broadcast.
            self._watch.alerts.clear("position")

    def close(self) -> None:
        self._save_gnss()

    def _check_gnss(self) -> None:
        if self._gnss and self._watch.clock.steady_s() - self._gnss_s >= _GNSS_LOST_S:
            text = f"The GNSS position was lost at {self._gnss.utc:%H:%M} UTC; the last one is still in use."
            self._watch.alerts.raise_("gnss", "gnss", "POSITION LOST", text)
            self._save_gnss()
            self._gnss = None
        elif self._gnss or ((fix := self.fix) and fix.source != "gnss"):
            self._watch.alerts.clear("gnss")

    def _check_clock(self) -> None:
        error_s = self._watch.clock.system_error_s
        if error_s is None or abs(error_s) < 0.7:
            self._watch.alerts.clear("clock")
        elif abs(error_s) > 1 and not self._watch.alerts.get("clock"):
            way = "fast" if error_s > 0 else "slow"
            text = f"The computer's clock is {abs(error_s):.1f} s {way}; GNSS time is used instead."
            self._watch.alerts.raise_("clock", "clock", "CLOCK WRONG", text, priority="caution")

    def _save_gnss(self) -> None:
        if self._gnss:
            self._saved_s = self._gnss_s
            self._save(self._gnss)

    def _save(self, fix: Fix | None) -> None:
        # The override holds it until the disk takes it.
        self._watch.settings.override(POSITION, fix)
        self._watch.save(lambda: self._watch.settings.set(POSITION, fix), key="position")
