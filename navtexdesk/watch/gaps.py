"""Records what was watched, and each gap. After a crash or a sleep, an alert names what was missed."""

from collections import defaultdict
from datetime import datetime, timedelta
from functools import partial

from navtexdesk.settings.declared import RECEIVERS
from navtexdesk.stations.channels import khz_text
from navtexdesk.store import spells
from navtexdesk.store.file.database import to_utc
from navtexdesk.store.spells import SAVED_EVERY_S, Spell
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import WATCH_GAP
from navtexdesk.watch.audio.meter import QUIET_ADVICE, SILENCE_ADVICE
from navtexdesk.watch.audio.receivers import Receivers
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.notes import Notes
from navtexdesk.watch.service import Service
from navtexdesk.watch.tuning import planning, radio_settings
from navtexdesk.watch.writer import Writer

_STATE = "watch"
_ASLEEP_S = 15.0
_LOOKED_BACK = timedelta(hours=24)
_CAUSES = {None: "", QUIET_ADVICE: "No band noise: the radio may be off", SILENCE_ADVICE: "No audio"}


class Gaps(Service):
    name = "record of gaps"

    def __init__(
        self, clock: Clock, store: Store, writer: Writer, alerts: Alerts, notes: Notes, receivers: Receivers
    ) -> None:
        self._clock, self._store, self._writer = clock, store, writer
        self._alerts, self._notes, self._receivers = alerts, notes, receivers
        self._open: dict[tuple[str, float, str], Spell] = {}
        self._recorded_s, self._followed_s = clock.steady_s(), clock.utc().timestamp()
        self._ticked_s: float | None = None

    def tick(self) -> None:
        last_s, self._ticked_s = self._ticked_s, self._clock.steady_s()
        if last_s is None:
            self._resume()
        elif (gap_s := self._ticked_s - last_s) > _ASLEEP_S:  # the clock's monitor journals it
            self._tell(
                "The computer slept or stalled", self._clock.utc() - timedelta(seconds=gap_s), alert=True
            )
        self._follow()

    def _follow(self) -> None:
        """A spell lasts while it recurs within seconds, so that a scan makes one for each channel."""
        last_s, now_s = self._followed_s, self._clock.utc().timestamp()
        for key, spell in list(self._open.items()):
            if not 0 <= now_s - spell.end_s <= _ASLEEP_S:
                self._record(self._open.pop(key))
        self._followed_s, before = now_s, len(self._open)
        start_s = last_s if 0 <= now_s - last_s <= _ASLEEP_S else now_s
        for receiver in self._receivers:
            cause = _CAUSES.get(deafness := receiver.deafness, f"No audio. {deafness}")
            if receiver.started or cause:
                key = receiver.name, receiver.khz, cause
                spell = self._open.get(key) or Spell(*key, start_s, start_s)
                others = (each for each in self._open.values() if each.receiver == receiver.name)
                hopped = any(each.khz != spell.khz and each.end_s > spell.end_s for each in others)
                self._open[key] = spell._replace(end_s=now_s, scanned=spell.scanned or hopped)
        if len(self._open) > before or self._clock.steady_s() - self._recorded_s >= SAVED_EVERY_S:
            self._recorded_s = self._clock.steady_s()
            self._record(*self._open.values())

    def _record(self, *grown: Spell) -> None:
        for spell in grown:
            self._writer.save(partial(spells.save, self._store.db, spell), key=spell._replace(end_s=0))

    def close(self) -> None:
        self._record(*self._open.values())
        if self._ticked_s is not None:
            self._save(closed=True)

    def _resume(self) -> None:
        last = self._store.state.get(_STATE)
        self._save(closed=False)
        match last:
            case {"closed": True, "utc": float(utc_s)}:
                self._notes.add("gap", self._tell("NavtexDesk was closed", to_utc(utc_s), alert=False))
            case {"closed": False, "utc": float(utc_s)}:
                since_utc = max(to_utc(utc_s), self._store.running.last_alive_utc or to_utc(0))
                self._notes.add("gap", self._tell("NavtexDesk crashed or lost power", since_utc, alert=True))

    def _save(self, closed: bool) -> None:
        self._writer.put_state(_STATE, {"closed": closed, "utc": self._clock.utc().timestamp()})

    def _tell(self, cause: str, since_utc: datetime, alert: bool) -> str:
        now_utc = self._clock.utc()
        self._record(Spell("", 0, cause, min(since_utc, now_utc).timestamp(), now_utc.timestamp()))
        missed = self._missed(min(now_utc, max(since_utc, now_utc - _LOOKED_BACK)), now_utc)
        span = timedelta(seconds=max(0, round((now_utc - since_utc).total_seconds())))
        text = f"{cause}: nothing was heard for {span} from {since_utc:%d %b %H:%M} UTC."
        if missed:
            text += f" Missed{' in the last day' if span > _LOOKED_BACK else ''}: {missed}."
        if alert:  # one that names broadcasts is not replaced by the next
            self._alerts.raise_(WATCH_GAP, text, about=since_utc.isoformat() if missed else "")
        return text

    def _missed(self, since_utc: datetime, now_utc: datetime) -> str:
        """The planned broadcasts that a receiver would have been on, such as `Niton 518 kHz at 00:40`."""
        settings, times = self._store.settings, defaultdict(list)
        channels = {setup.khz for setup in settings.get(RECEIVERS)}
        for row in planning.day_plan(
            self._store, since_utc, hours=(now_utc - since_utc) / timedelta(hours=1)
        ):
            if radio_settings.is_tuned_for_us(settings) or channels & set(row.slot.khz):
                times[f"{row.slot.entry.station} {khz_text(row.slot.khz[0])}"].append(
                    f"{row.slot.start_utc:%H:%M}"
                )
        return "; ".join(f"{station} at {', '.join(starts)}" for station, starts in times.items())
