"""What the panels share: the store, the watch's status, and events delivered on Tk's thread."""

import logging
import queue
import threading
import tkinter as tk
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any, TypeVar

from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.settings.declared import RECEIVERS, RIG_ADDRESS
from navtexdesk.settings.setting import Setting
from navtexdesk.situation.ship import Ship
from navtexdesk.store.file.database import StoreError
from navtexdesk.store.store import Store
from navtexdesk.watch.status import STALLED_S, Status
from navtexdesk.watch.survey import own_ship
from navtexdesk.watch.tuning.status import PART, TuningStatus
from navtexdesk.watch.watch import Watch

T = TypeVar("T")
_PUMP_MS = 80
_EVENTS_PER_PUMP = 300
_STALLED_PUMPS = 1000 * STALLED_S // _PUMP_MS
_FROM_COMMAND_LINE: tuple[Setting[Any], ...] = RECEIVERS, RIG_ADDRESS
FIXED = "The command line has chosen this, until NavtexDesk is started again."
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Tick:
    """About ten a second."""


@dataclass(frozen=True)
class Second:
    """The clock shows another second."""


@dataclass(frozen=True)
class Minute:
    """The clock shows another minute, so ages and new marks may have changed."""


@dataclass(frozen=True)
class Changed:
    """Something in the store is different, whoever wrote it."""


@dataclass(frozen=True)
class Go:
    """Show a page, and a thing on it."""

    page: str
    key: Hashable = None


@dataclass(frozen=True)
class Notice:
    """A line for the user that needs no answer."""

    text: str
    leads_to: Go | None = None


@dataclass(frozen=True)
class _Finished:
    report: Callable[[], object]


class _Poll:
    """Time to look whether another connection has written to the store."""


class Session:
    def __init__(self, root: tk.Tk, store: Store, watch: Watch, *, exercise: bool = False) -> None:
        """`store` is the window's own connection."""
        self.store, self.watch, self.exercise = store, watch, exercise
        self.fixed: list[Setting[Any]] = [*filter(watch.settings.is_overridden, _FROM_COMMAND_LINE)]
        """The watch keeps these for the whole run, whatever is saved."""
        for setting in self.fixed:
            store.settings.override(setting, watch.settings.get(setting))
        self.status: Status = watch.status
        self.root, self.calls = root, store.calls
        self.name_of = store.names.get
        self._queue: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._handlers: dict[type, list[tuple[tk.Misc, Callable[[Any], object]]]] = defaultdict(list)
        self._idle_pumps = 0  # counted, not timed, since the computer may sleep
        self._failed: set[object] = set()
        self.on(_Finished, root, self._report)
        self.on(_Poll, root, self._poll)
        watch.listen(self.post)
        root.after(_PUMP_MS, self._pump)

    @property
    def now_utc(self) -> datetime:
        return self.status.utc

    @property
    def own(self) -> Position | None:
        return self.status.own

    @property
    def ship(self) -> Ship:
        return own_ship(self.store, self.now_utc, self.status.fix, self.status.rival)

    @property
    def tuning(self) -> TuningStatus:
        return self.status.parts.get(PART) or TuningStatus()

    @property
    def stalled(self) -> bool:
        """The watch has stopped reporting, so nothing on the screen is live."""
        return self._idle_pumps > _STALLED_PUMPS

    def get(self, setting: Setting[T]) -> T:
        return self.store.settings.get(setting)

    def set(self, setting: Setting[T], value: T) -> None:
        if setting in self.fixed:
            raise UserError(FIXED)
        self.store.settings.set(setting, value)
        self.tell(Changed())

    def prefer(self, setting: Setting[T], value: T) -> None:
        """Like `set`, but it takes effect even when the disk is full."""
        try:
            self.set(setting, value)
        except StoreError:
            self.store.settings.override(setting, value)
            self.tell(Changed())

    def on(self, kind: type[T], widget: tk.Misc, handler: Callable[[T], object]) -> None:
        """Hand events of that kind to the handler for as long as the widget lives."""
        self._handlers[kind].append((widget, handler))

    def while_in_view(self, kind: type, widget: tk.Misc, action: Callable[[], object]) -> None:
        def handle(_: object) -> None:
            if widget.winfo_viewable():
                action()

        self.on(kind, widget, handle)

    def post(self, event: object) -> None:
        """From any thread."""
        self._queue.put(event)

    def tell(self, event: object) -> None:
        """Deliver now. One panel's fault must not keep an alert from another."""
        handlers = self._handlers[type(event)]
        handlers[:] = [(widget, handler) for widget, handler in handlers if widget.winfo_exists()]
        for _, handler in tuple(handlers):
            try:
                handler(event)
            except Exception as error:
                self._note_fault(handler, error)

    def work(
        self, job: Callable[[], T], done: Callable[[T], object], failed: Callable[[str], object] | None = None
    ) -> None:
        """Run a slow job on a thread of its own."""

        def run() -> None:
            try:
                result = job()
            except Exception as error:
                reason = explain(error)
                self.post(_Finished(partial(failed, reason)) if failed else Notice(reason))
            else:
                self.post(_Finished(lambda: done(result)))

        threading.Thread(target=run, name="window job", daemon=True).start()

    def work_on_store(
        self,
        job: Callable[[Store], T],
        done: Callable[[T], object],
        failed: Callable[[str], object] | None = None,
    ) -> None:
        """Like `work`, with a connection of the job's own."""

        def run() -> T:
            with Store(self.store.folder, verify=False) as store:
                return job(store)

        self.work(run, done, failed)

    def _poll(self, _: _Poll) -> None:
        if self.store.refresh():
            self.tell(Changed())

    def _report(self, finished: _Finished) -> None:
        try:
            finished.report()
        except tk.TclError:
            _log.debug("A job outlived its dialog", exc_info=True)

    def _pump(self) -> None:
        self.root.after(_PUMP_MS, self._pump)
        before, self.status = self.status, self.watch.status
        self._idle_pumps = self._idle_pumps + 1 if self.status is before else 0
        for _ in range(min(self._queue.qsize(), _EVENTS_PER_PUMP)):
            self.tell(self._queue.get())
        self.tell(Tick())
        for event, span_s in ((Second(), 1), (Minute(), 60)):
            if self.status.utc.timestamp() // span_s != before.utc.timestamp() // span_s:
                self.tell(event)
        self.tell(_Poll())

    def _note_fault(self, handler: object, error: Exception) -> None:
        """Once for each handler, so that a lasting fault floods neither the log nor the user."""
        if handler not in self._failed:
            self._failed.add(handler)
            self.post(Notice(explain(error)))


def explain(error: BaseException) -> str:
    """A sentence for the user. A fault of the program's own is logged too."""
    if isinstance(error, UserError):
        return str(error)
    _log.error("The window failed", exc_info=error)
    return (
        f"The window met a fault ({type(error).__name__}). Reception goes on; the log file has the details."
    )
