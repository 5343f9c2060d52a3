"""Keeps the computer from sleeping while it receives, by choice, and tells whether it will stay up."""

import threading
from concurrent.futures import Future
from functools import partial

from navtexdesk.devices.system.awake import draining_percent, stay_awake
from navtexdesk.devices.system.current import SYSTEM
from navtexdesk.settings.declared import KEEP_AWAKE
from navtexdesk.store.settings import Settings
from navtexdesk.watch.background import run_in_background
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.notes import Notes
from navtexdesk.watch.service import Service
from navtexdesk.wording.waking import Answer

# A receiver that starts at login may ask before the desktop is there to answer.
_RETRY_S = 60.0
_BATTERY_S, _LOW_PERCENT = 30.0, 30
_REFUSED = "This computer could not be asked to stay awake; see that its power settings do not let it sleep."


class KeepAwake(Service):
    name, part = "sleep guard", "awake"

    def __init__(self, clock: Clock, settings: Settings, notes: Notes) -> None:
        self._clock, self._settings, self._notes = clock, settings, notes
        self._granted, self._release = threading.Event(), threading.Event()
        self._request: Future[None] | None = None
        self._battery: Future[float | None] | None = None
        self._draining_percent: float | None = None
        self._retry_s = self._battery_s = float("-inf")
        self._refusals, self._can_sleep = 0, SYSTEM.can_sleep()

    def tick(self) -> None:
        now_s = self._clock.steady_s()
        if not self._settings.get(KEEP_AWAKE):
            self.close()
        elif self._request is None and now_s >= self._retry_s:
            self._granted, self._release = threading.Event(), threading.Event()
            self._request = run_in_background("awake", partial(stay_awake, self._granted, self._release))
        elif self._request and self._request.done():
            request, self._request, self._retry_s = self._request, None, now_s + _RETRY_S
            request.result()
            self._refusals += 1
            if self._refusals == 2:
                self._notes.add("power", _REFUSED)
        if self._battery and self._battery.done():
            self._draining_percent = None if self._battery.exception() else self._battery.result()
            self._battery = None
        elif not self._battery and now_s >= self._battery_s:
            self._battery, self._battery_s = (
                run_in_background("battery", draining_percent),
                now_s + _BATTERY_S,
            )
        self.status = self._answer()

    def close(self) -> None:
        self._release.set()
        self._request, self._retry_s, self._refusals = None, float("-inf"), 0

    def _answer(self) -> Answer:
        answer, left = partial(Answer, self.part), self._draining_percent
        battery = "" if left is None else f" It is on its battery, which has {left:.0f}% left."
        if left is not None and left < _LOW_PERCENT:
            return answer(False, f"{battery.strip()} Plug it in.", "Plug it in")
        if not self._can_sleep:
            return answer(True, f"It never sleeps.{battery}")
        if not self._settings.get(KEEP_AWAKE):
            return answer(
                False, f"It may sleep; switch {KEEP_AWAKE.name} on, under Display.", "Keep it awake"
            )
        if self._granted.is_set():
            return answer(True, f"It is kept awake, as long as its lid is open.{battery}")
        return (
            answer(None, _REFUSED, "Turn sleep off") if self._refusals else answer(None, "It is being asked.")
        )
