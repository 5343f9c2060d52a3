"""Prints messages as they are received, and keeps them waiting while the printer is in trouble.

The system is given one job at a time, so that what waits stays ours to order and outlasts a restart.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Future
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

from navtexdesk.devices.printer.paper import Paper
from navtexdesk.devices.printer.spooler import Spooler, resolve
from navtexdesk.devices.printer.system import system_spooler
from navtexdesk.errors import UserError
from navtexdesk.export.document import Document
from navtexdesk.export.items import Item, call_item, message_item
from navtexdesk.export.printout import Receipt, print_document
from navtexdesk.settings.declared import PAPER, PRINT_AS_RECEIVED, PRINTER
from navtexdesk.stations.channels import INTERNATIONAL_KHZ
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import PRINTER_FAULT
from navtexdesk.watch.background import run_in_background
from navtexdesk.watch.check import Check
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import CallAnnounced, MessageAnnounced
from navtexdesk.watch.hardware import Devices
from navtexdesk.watch.notes import Notes
from navtexdesk.watch.position import OwnPosition
from navtexdesk.watch.service import Service
from navtexdesk.watch.writer import Writer

_STATE = "printer.queue"
_MOST_WAITING, _MOST_IN_A_JOB = 2000, 20
_POLL_S, _RETRY_S, _IDLE_CHECK_S = 2.0, 15.0, 60.0
_STUCK_S = 180.0
_MOST_DOUBLINGS = 6


@dataclass(frozen=True)
class PrinterStatus:
    waiting: int
    fault: str


@dataclass(frozen=True)
class _Waiting:
    """It holds the text itself, since a full disk may have kept that out of the memory."""

    key: str
    khz: float
    item: Item
    in_job: bool = False


@dataclass(frozen=True)
class _Outcome:
    receipt: Receipt | None = None
    """Of the job that the system now has."""
    printed: bool = False
    failed: bool = False
    fault: str = ""


class Printing(Service):
    name = part = "printer"

    def __init__(
        self,
        clock: Clock,
        store: Store,
        writer: Writer,
        alerts: Alerts,
        notes: Notes,
        position: OwnPosition,
        spooler: Spooler,
    ) -> None:
        self._clock, self._store, self._writer, self._alerts = clock, store, writer, alerts
        self._notes, self._position, self._spooler = notes, position, spooler
        self._waiting, self._receipt = _load(self._store.state.get(_STATE))
        self._job: Future[_Outcome] | None = None
        self._due_s = self._submitted_s = self._clock.steady_s()
        self._fault = ""
        self._failures = 0

    def handle(self, event: object) -> None:
        if not self._store.settings.get(PRINT_AS_RECEIVED):
            return
        match event:
            case CallAnnounced(heard, incident, expanded=False) if heard.ours:
                call, khz, own = heard.call, heard.source.khz, self._position.now
                # A distress alert is sent five times over; one copy of each step of an incident is enough.
                if sum(each.call.symbols == call.symbols for each in incident.history) == 1:
                    item = call_item(call, khz, heard.received_utc, own, self._store.names.get)
                    self._add(_Waiting(f"call:{heard.incident}:{call.symbols}", khz, item))
            case MessageAnnounced(entry) if self._store.masks.passes(entry, "printer"):
                item = message_item(entry, self._position.now, self._clock.utc())
                self._add(_Waiting(f"message:{entry.row or entry.latin}", entry.khz, item))

    def tick(self) -> None:
        if self._job and self._job.done():
            job, self._job = self._job, None
            self._take(job.result())
        if not self._store.settings.get(PRINT_AS_RECEIVED):
            self._stand_down()
        elif not self._job and self._clock.steady_s() >= self._due_s:
            self._job = run_in_background("printer", partial(_attempt, self._next_step(), self._receipt))
        self.status = PrinterStatus(len(self._waiting), self._fault)

    def _add(self, new: _Waiting) -> None:
        """A better copy takes the place of one that still waits."""
        self._waiting = [each for each in self._waiting if each.in_job or each.key != new.key] + [new]
        if len(self._waiting) > _MOST_WAITING:
            dropped = min(self._waiting, key=lambda each: (each.in_job, each.khz == INTERNATIONAL_KHZ))
            self._waiting.remove(dropped)
            self._notes.add("printer", f"Too much is waiting; print {dropped.item.heading} from the memory.")
        if not self._fault:
            self._due_s = self._clock.steady_s()
        self._save()

    def _next_step(self) -> Callable[[], _Outcome]:
        name = self._store.settings.get(PRINTER)
        if self._receipt:
            overdue = self._clock.steady_s() - self._submitted_s > _STUCK_S
            return partial(_follow, self._spooler, name, self._receipt, overdue)
        self._waiting.sort(key=lambda each: each.khz != INTERNATIONAL_KHZ)
        self._waiting = [replace(each, in_job=n < _MOST_IN_A_JOB) for n, each in enumerate(self._waiting)]
        items = tuple(each.item for each in self._waiting if each.in_job)
        document = Document("Messages", self._clock.utc(), items)
        self._submitted_s = self._clock.steady_s()
        return partial(_submit, self._spooler, name, document, self._store.settings.get(PAPER))

    def _take(self, outcome: _Outcome) -> None:
        changed = outcome.receipt != self._receipt
        self._receipt = outcome.receipt
        if not outcome.receipt:
            left = (each for each in self._waiting if not (each.in_job and outcome.printed))
            self._waiting = [replace(each, in_job=False) for each in left]
        if changed:
            self._save()
            for problem in outcome.receipt.problems if outcome.receipt else ():
                self._notes.add("printer", problem)
        # A queued job proves nothing yet: a printer that fails every job must not alert anew each time.
        if outcome.fault or not outcome.receipt:
            self._show(outcome.fault)
        pause_s = _POLL_S if outcome.receipt else 0 if self._waiting else _IDLE_CHECK_S
        self._failures = 0 if outcome.printed else self._failures + outcome.failed
        if outcome.fault:
            # A job that fails may have used paper first, so each further try waits longer.
            pause_s = _RETRY_S * 2 ** min(self._failures, _MOST_DOUBLINGS) if outcome.failed else _RETRY_S
        self._due_s = self._clock.steady_s() + pause_s

    def _stand_down(self) -> None:
        """Switching printing off forgets what waits; the messages are still in the memory."""
        if self._waiting or self._fault:
            self._waiting, self._receipt = [], None
            self._show("")
            self._save()

    def _show(self, fault: str) -> None:
        self._fault = fault
        if fault:
            text = f"{fault} Nothing is lost: messages wait, and print when it is back."
            self._alerts.raise_(PRINTER_FAULT, text)
        else:
            self._alerts.clear(PRINTER_FAULT)

    def _save(self) -> None:
        def write() -> None:
            self._store.state.put(_STATE, [[asdict(each) for each in self._waiting], self._receipt])

        self._writer.save(write, key=_STATE)


def _load(stored: Any) -> tuple[list[_Waiting], Receipt | None]:
    try:
        rows, receipt = stored
        waiting = [_Waiting(row["key"], row["khz"], Item(**row["item"]), row["in_job"]) for row in rows]
        return waiting, Receipt(*receipt) if receipt else None
    except (TypeError, ValueError, KeyError):
        return [], None


def _attempt(step: Callable[[], _Outcome], receipt: Receipt | None) -> _Outcome:
    try:
        return step()
    except UserError as error:
        return _Outcome(receipt, fault=str(error))


def _submit(spooler: Spooler, name: str, document: Document, paper: Paper) -> _Outcome:
    printer = resolve(spooler, name)
    if (condition := spooler.condition(printer)).stopped:
        return _Outcome(fault=_report(printer, condition.trouble))
    return _Outcome(print_document(spooler, printer, document, paper) if document.items else None)


def _follow(spooler: Spooler, name: str, receipt: Receipt, overdue: bool) -> _Outcome:
    printer = resolve(spooler, name)
    if printer != receipt.printer:  # another has taken the place of a jammed or removed one
        spooler.withdraw(receipt.printer, receipt.ticket)
        return _Outcome()
    state = spooler.state(printer, receipt.ticket)
    if state == "done":
        return _Outcome(printed=True)
    if state == "failed":
        spooler.withdraw(printer, receipt.ticket)
        return _Outcome(failed=True, fault=_report(printer, "the job failed"))
    trouble = spooler.condition(printer).trouble or ("the job does not finish" if overdue else "")
    return _Outcome(receipt, fault=trouble and _report(printer, trouble))


def _report(printer: str, trouble: str) -> str:
    return f"The printer {printer} reports: {trouble}."


def printer(store: Store, devices: Devices) -> Iterator[Check]:
    """The self-test asks after the printer, and uses no paper."""
    name = store.settings.get(PRINTER)
    if not name and not store.settings.get(PRINT_AS_RECEIVED):
        yield Check("printer", None, "None is set up.")
        return
    spooler = system_spooler()
    name = resolve(spooler, name)
    trouble = spooler.condition(name).trouble
    ready = f"{name} is ready; `navtexdesk print --test` prints a test page."
    yield Check("printer", not trouble, _report(name, trouble) if trouble else ready)
