"""Writes to the store, now or as soon as the disk has room."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from navtexdesk.store.database import DamagedError, StoreError
from navtexdesk.store.store import UNREPORTED_RECOVERY

if TYPE_CHECKING:
    from navtexdesk.watch.watch import Watch

_RETRY_S = 5.0
# Months of traffic. Past it the oldest write is given up, so that memory stays bounded.
_MOST_WAITING = 50_000


class Writer:
    def __init__(self, watch: "Watch") -> None:
        self._watch = watch
        self._waiting: dict[object, Callable[[], object]] = {}
        self._retry_s = 0.0
        self._fault = ""

    def save(self, write: Callable[[], object], key: object = None) -> bool:
        """True if it is written. Otherwise it waits its turn, in place of any earlier one with its key."""
        if not self._waiting and self._attempt(write):
            return True
        self._waiting[key or object()] = write
        if len(self._waiting) > _MOST_WAITING:
            del self._waiting[next(iter(self._waiting))]
        self._report()
        return False

    def tick(self) -> None:
        if self._watch.store.replaced:
            self.report_recovery()
        if self._waiting and self._watch.clock.steady_s() >= self._retry_s:
            self.flush()

    def flush(self) -> None:
        while self._waiting:
            key, write = next(iter(self._waiting.items()))
            if not self._attempt(write):
                return
            if self._waiting.get(key) is write:
                del self._waiting[key]
        self._watch.alerts.clear("storage")

    @property
    def backlog(self) -> int:
        return len(self._waiting)

    def report_recovery(self) -> None:
        """Whichever process recovered the file, or if somebody deleted it."""
        store, alerts = self._watch.store, self._watch.alerts
        text = store.state.get(UNREPORTED_RECOVERY)
        if text or store.replaced:
            store.replaced = False
            alerts.save_again()
            text = text or "The database file was deleted or replaced while the receiver was running."
            alerts.raise_("recovered", "storage", "MEMORY DAMAGED", text, event=True)
            self.save(lambda: store.state.put(UNREPORTED_RECOVERY, None))

    def _attempt(self, write: Callable[[], object]) -> bool:
        try:
            try:
                write()
            except DamagedError:
                self._watch.store.recover()
                write()
        except StoreError as error:
            self._fault = str(error)
            self._retry_s = self._watch.clock.steady_s() + _RETRY_S
            return False
        except Exception as error:  # it would fail again, and hold up all that waits behind it
            self._watch.report_crash("memory", error)
        return True

    def _report(self) -> None:
        text = f"{self._fault} Reception goes on, and messages will be written when that is possible."
        self._watch.alerts.raise_("storage", "storage", "CANNOT SAVE", text)
