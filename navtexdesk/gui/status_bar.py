"""What is always in view: time, whether it will wake you, place, the receivers, what is next and unread."""

import tkinter as tk
from collections.abc import Sequence
from dataclasses import replace

from navtexdesk.chart.palettes import Tone
from navtexdesk.gui import waking
from navtexdesk.gui.panels.live import STATE_TONES
from navtexdesk.gui.session import Changed, Go, Minute, Second, Session, Tick
from navtexdesk.gui.settings.masks import exclusions
from navtexdesk.gui.widgets.readouts import Readout, Readouts
from navtexdesk.settings.position import STALE_AFTER
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.messages import Selection
from navtexdesk.watch.audio.receiver import ReceiverStatus
from navtexdesk.watch.tuning.status import REMINDER
from navtexdesk.watch.waking import PART as WAKING
from navtexdesk.wording import phrases
from navtexdesk.wording.ship import SHORE_MODE, position_caption

_ALWAYS_APART = 2


class StatusBar(Readouts):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, self._go)
        self._session = session
        self._stored: list[Readout] = []
        session.on(Changed, self, lambda _: self._read_store())
        session.on(Minute, self, lambda _: self._read_store())
        session.on(Second, self, lambda _: self._tick())
        session.on(Tick, self, lambda _: self._tick() if session.stalled else None)  # no seconds pass then
        self.bind("<Configure>", lambda _: self._tick(), add=True)
        self._read_store()

    def _go(self, page: str) -> None:
        if page == WAKING:
            waking.explain(self, self._session)
        else:
            self._session.tell(Go(*page.split("/")))

    def _tick(self) -> None:
        now_utc = self._session.now_utc
        clock = Readout(
            f"UTC  {now_utc:%d %b}", f"{now_utc:%H:%M:%S}", "schedule", large=True, least="00:00:00"
        )
        left, right = [clock, waking.readout(self._session), self._position()], [self._next(), *self._stored]
        statuses = self._session.status.receivers
        receivers = list(map(_receiver, statuses))
        if len(receivers) > _ALWAYS_APART and not self.fit([*left, *receivers, *right]):
            receivers = [_together(statuses)]
        self.show([*left, *receivers, *right])

    def _read_store(self) -> None:
        self._stored = [self._unread(), *self._excluded()]
        self._tick()

    def _position(self) -> Readout:
        page = "settings/position"
        if (fix := self._session.status.fix) is None:
            return Readout("Position", "Not set", page, "warn", "Click to give your position.")
        now_utc = self._session.now_utc
        tone: Tone = "warn" if fix.shore or fix.age(now_utc) > STALE_AFTER else "ink"
        return Readout(
            position_caption(fix, now_utc), str(fix.position), page, tone, SHORE_MODE * bool(fix.shore)
        )

    def _next(self) -> Readout:
        tuning, least = self._session.tuning, "00 min 00 s"
        tip = " ".join(filter(None, (tuning.reminder, f"Next broadcast: {tuning.next or 'unknown'}.")))
        if tuning.next_utc is None:
            return Readout(
                "Next broadcast", "None" if self._session.own else "Unknown", "schedule", "dim", tip, least
            )
        wait = tuning.next_utc - self._session.now_utc
        if tuning.next_far_nm:
            tip += f" It is {phrases.miles(tuning.next_far_nm)} away, beyond its range."
            return Readout(
                f"Out of range: {tuning.next_station}", phrases.countdown(wait), "schedule", "dim", tip, least
            )
        due = tuning.reminder and wait <= REMINDER
        caption = f"Next: {tuning.next_station}"
        return Readout(caption, phrases.countdown(wait), "schedule", "warn" if due else "ink", tip, least)

    def _unread(self) -> Readout:
        store = self._session.store
        messages = store.messages.count(Selection(new=True, now_utc=self._session.now_utc))
        calls = self._session.calls.count("ours", unread=True)
        value = f"{messages} + {calls} DSC" if calls else str(messages)
        page = "dsc" if calls and not messages else "messages"
        return Readout("Unread", value, page, "accent" if messages or calls else "ink")

    def _excluded(self) -> list[Readout]:
        lines = exclusions(self._session)
        return [Readout("Excluded", "Some", "settings/masks", "warn", "\n".join(lines))] if lines else []


def _receiver(status: ReceiverStatus) -> Readout:
    caption = khz_text(status.khz)
    if status.signal and status.state == "receiving":
        caption += f", {round(status.signal.snr_db)} dB"
    tone = STATE_TONES.get(status.state, "warn")
    return Readout(
        caption, status.state.capitalize(), "live", tone, f"{status.name}: {status.text}", "Receiving  "
    )


def _together(statuses: Sequence[ReceiverStatus]) -> Readout:
    """The state that most needs to be known: a fault, or else that something is coming in."""
    order = ("alarm", "warn", "good", "dim", "ink")
    worst = min(statuses, key=lambda status: order.index(STATE_TONES.get(status.state, "warn")))
    alike = sum(status.state == worst.state for status in statuses)
    caption = f"All {alike} receivers" if alike == len(statuses) else f"{alike} of {len(statuses)} receivers"
    tip = "\n".join(f"{khz_text(status.khz)}: {status.text}" for status in statuses)
    return replace(_receiver(worst), caption=caption, tip=tip)
