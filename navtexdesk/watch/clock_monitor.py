"""Notices sleep and steps of the clock, so that neither changes how long anything is remembered."""

from datetime import timedelta
from uuid import uuid4

from navtexdesk.store.entry import Entry
from navtexdesk.store.file.database import to_utc
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import CLOCK_WRONG
from navtexdesk.watch.audio.receivers import Receivers
from navtexdesk.watch.clock import CorrectedClock
from navtexdesk.watch.notes import Notes
from navtexdesk.watch.position import OwnPosition
from navtexdesk.watch.writer import Writer

_STEP_S = 2.0
_SLEEP_S = 15.0
_SAVED_S = 600.0
# Identities may last from 60 to 72 hours, and are given 66.
_HARMLESS_S = 6 * 3600
_FRESH = timedelta(hours=24)


class ClockMonitor:
    def __init__(
        self,
        clock: CorrectedClock,
        store: Store,
        writer: Writer,
        alerts: Alerts,
        notes: Notes,
        position: OwnPosition,
        receivers: Receivers,
    ) -> None:
        self._clock, self._store, self._writer, self._notes = clock, store, writer, notes
        self._alerts, self._position, self._receivers = alerts, position, receivers
        self._agreed_s = float("-inf")
        self._steady_s, self._utc_s = self._read()
        store.memory.clock_run = clock.boot() or uuid4().hex
        self._saved_s = float("-inf")
        self._before_boot: int | None = None
        """The last message from before a boot after which the clock may still be behind."""

    def resume(self) -> None:
        """Allow for what the clock did while no receiver was running."""
        last = self._store.state.get("clock")
        boot = self._clock.boot()
        if last and boot and last["boot"] == boot:
            self._before_boot = last["before_boot"]
            self._follow(self._utc_s - last["utc"] - (self._steady_s - last["steady_s"]))
        elif last:
            off_s = self._utc_s - last["utc"]
            if off_s < -_HARMLESS_S:
                # How long we were off cannot be known. Showing a message twice is the lesser fault.
                self._writer.save(self._store.memory.forget_identities)
            self._follow(min(0, off_s))
            # A computer with no clock battery starts at the time when it stopped, and catches up later.
            if boot and off_s < _HARMLESS_S:
                self._before_boot = self._store.memory.last_sequence()
        self.save()

    def tick(self) -> None:
        last_steady_s, last_utc_s = self._steady_s, self._utc_s
        self._steady_s, self._utc_s = self._read()
        elapsed_s = self._steady_s - last_steady_s
        self._follow(self._utc_s - last_utc_s - elapsed_s)
        if elapsed_s > _SLEEP_S:
            since = to_utc(self._utc_s - elapsed_s)
            span = timedelta(seconds=round(elapsed_s))
            self._notes.add("gap", f"The computer slept or stalled for {span} from {since:%d %b %H:%M} UTC.")
            self._receivers.wake()
        if self._steady_s - self._saved_s >= _SAVED_S:
            self.save()

    def compare(self, entry: Entry) -> None:
        """With no GNSS, the dates on the air are the only check. One fresh date outweighs the old."""
        if self._clock.on_gnss or (entry.issued_utc and abs(entry.first_utc - entry.issued_utc) < _FRESH):
            self._agreed_s = self._steady_s
            self._alerts.clear(CLOCK_WRONG, "radio")
        elif entry.misdated and self._steady_s - self._agreed_s > _FRESH.total_seconds():
            text = (
                f"By the computer's date, {entry.heard_utc:%d %b %Y}, what is being broadcast is long "
                "over. It is kept in force; check the clock."
            )
            self._alerts.raise_(CLOCK_WRONG, text, "radio")

    def save(self) -> None:
        self._saved_s = self._steady_s
        self._writer.put_state("clock", self._reading())

    def _reading(self) -> dict[str, object]:
        return {
            "utc": self._utc_s,
            "steady_s": self._steady_s,
            "boot": self._clock.boot(),
            "before_boot": self._before_boot,
        }

    def _read(self) -> tuple[float, float]:
        return self._clock.steady_s(), self._clock.utc().timestamp()

    def _follow(self, step_s: float) -> None:
        if abs(step_s) < _STEP_S:
            return
        self._alerts.clear(CLOCK_WRONG, "radio")
        catching_up = step_s > 0 and self._before_boot is not None
        after_sequence = (self._before_boot or 0) if catching_up else 0
        self._before_boot = None
        store, before_utc, reading = self._store, to_utc(self._utc_s - step_s), self._reading()

        def write() -> None:
            with store.db.transaction():
                store.memory.follow_clock_step(step_s, before_utc, after_sequence)
                store.state.put("clock", reading)

        self._writer.save(write)
        self._position.follow_clock_step(step_s, catching_up)
        way = "forward" if step_s > 0 else "back"
        self._notes.add("clock", f"The clock stepped {way} by {timedelta(seconds=round(abs(step_s)))}.")
