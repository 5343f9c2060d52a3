"""The running receiver. One thread calls `step`; other threads read `status`, and `post` events."""

import queue
import threading
from collections.abc import Callable
from functools import partial

from navtexdesk.store.alerts import Alert
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import AlertType
from navtexdesk.watch.audio.receiver import Receiver
from navtexdesk.watch.audio.receivers import Receivers
from navtexdesk.watch.audio.sound_input import SoundInput
from navtexdesk.watch.clock import CorrectedClock
from navtexdesk.watch.clock_monitor import ClockMonitor
from navtexdesk.watch.events import (
    AudioHeard,
    EventQueue,
    MessageAnnounced,
    MessageHeard,
    Request,
    StoreChanged,
)
from navtexdesk.watch.guard import Guard
from navtexdesk.watch.hardware import Devices
from navtexdesk.watch.messages.intake import MessageIntake
from navtexdesk.watch.notes import Notes
from navtexdesk.watch.position import OwnPosition
from navtexdesk.watch.service import Service
from navtexdesk.watch.status import Status
from navtexdesk.watch.store_monitor import StoreMonitor
from navtexdesk.watch.supervisor import Supervisor
from navtexdesk.watch.writer import Writer

_STATUS_FILE_STEPS, _CALM_STEPS = 15, 30


class Watch:
    """Makes the parts that every receiver has, and steps them. None of them knows the watch."""

    def __init__(self, store: Store, devices: Devices) -> None:
        """Takes the store over, and closes it in the end."""
        store.running.claim()
        self.store, self.settings, self.devices = store, store.settings, devices
        self.clock = clock = CorrectedClock(devices.clock)
        self.events = events = EventQueue()
        self.writer = writer = Writer(clock, store)
        self.notes = notes = Notes(clock, store.journal, writer, events)
        self.alerts = alerts = Alerts(clock, store, writer, events)
        self.position = position = OwnPosition(clock, store.settings, writer, alerts)
        self._guard = guard = Guard(clock, writer, alerts)
        self.receivers = Receivers(
            store.settings,
            notes,
            partial(SoundInput, clock, store, writer, alerts, devices.open_input),
            partial(Receiver, clock, alerts, notes, events, guard, devices.decoder),
        )
        self._intake = MessageIntake(clock, store, writer, alerts, events, position)
        self._clock_monitor = ClockMonitor(clock, store, writer, alerts, notes, position, self.receivers)
        self._store_monitor = StoreMonitor(store, writer, alerts, guard, events)
        self._supervisor = Supervisor(clock, guard)
        self._listeners: list[Callable[[object], None]] = []
        self._calls: queue.SimpleQueue[Callable[[], object]] = queue.SimpleQueue()
        self._steps = self._last_event_step = 0
        self.called = threading.Event()
        """Another thread wants something done."""
        self.receivers.follow_settings()
        guard.run("memory", store.running.take_requests)  # those left for an earlier receiver are stale
        alerts.restore()
        self._store_monitor.report_recovery()
        guard.run("clock", self._clock_monitor.resume)
        self.status = self._snapshot()

    def add(self, make: Callable[["Watch"], Service]) -> Service | None:
        """`make` is called now, and again whenever the service has crashed."""
        return self._supervisor.add(partial(make, self))

    def listen(self, listener: Callable[[object], None]) -> None:
        """The listener gets every event on the watch's thread, and must not wait."""
        self._listeners.append(listener)

    def post(self, event: object) -> None:
        """From any thread."""
        self._call(partial(self.events.publish, event))

    def acknowledge(self, alert: Alert) -> None:
        """From any thread."""
        self._call(partial(self.alerts.acknowledge, alert.key))

    def raise_alert(self, alert_type: AlertType, text: str) -> None:
        """From any thread."""
        self._call(partial(self.alerts.raise_, alert_type, text))

    def excuse(self, alert_type: AlertType, for_s: float) -> None:
        """From any thread."""
        self._call(partial(self.alerts.excuse, alert_type, for_s))

    def _call(self, job: Callable[[], object]) -> None:
        self._calls.put(job)
        self.called.set()

    @property
    def calm(self) -> bool:
        """It has only been listening for a while, and so may be stepped less often."""
        return self._steps - self._last_event_step > _CALM_STEPS and not self._supervisor.hurried

    def step(self) -> None:
        self._steps += 1
        if self._steps == 1:
            self._guard.run("message intake", self._intake.resume)
        for name, job in (
            ("clock", self._clock_monitor.tick),
            ("memory", self._take_in),
            ("memory", self.writer.tick),
            ("receiver", self.receivers.tick),
            ("position", lambda: self.position.tick(self.receivers.watch_dsc)),
            ("alert list", self.alerts.tick),
        ):
            self._guard.run(name, job)
        self._run_calls()
        self._deliver()
        self._supervisor.tick()
        self._deliver()
        self._guard.run("memory", self._store_monitor.tick)
        self._deliver()
        self._guard.run("status", self._update_status)

    def close(self) -> None:
        self._run_calls()
        self._guard.run("receiver", self.receivers.close)
        self._deliver()
        self._supervisor.close()
        self._deliver()
        last_jobs = (self.position.close, self._clock_monitor.save, self.writer.close)
        for job in (*last_jobs, self._store_monitor.tick):
            self._guard.run("memory", job)
        self._deliver()
        self.store.close()

    def _run_calls(self) -> None:
        while not self._calls.empty():
            self._guard.run("command", self._calls.get())

    def _take_in(self) -> None:
        if self.store.refresh():
            self.alerts.take_acknowledgements()
            self.receivers.follow_choices()
            self.events.publish(StoreChanged())
            for name, arguments in self.store.running.take_requests():
                self.events.publish(Request(name, arguments))

    def _deliver(self) -> None:
        for event in self.events.take():
            if not isinstance(event, AudioHeard):
                self._last_event_step = self._steps
            if isinstance(event, MessageHeard):
                self._guard.run("message intake", self._intake.take, event)
            elif isinstance(event, MessageAnnounced):
                self._guard.run("clock", self._clock_monitor.compare, event.entry)
            self._supervisor.handle(event)
            for listener in self._listeners:
                self._guard.run("display", listener, event)

    def _snapshot(self) -> Status:
        return Status(
            self.clock.utc(),
            tuple(receiver.status(self.position.now) for receiver in self.receivers),
            tuple(self.alerts.active()),
            self.position.fix,
            self.clock.system_error_s,
            dict(self._supervisor.parts),
            self.position.rival,
        )

    def _update_status(self) -> None:
        self.status = self._snapshot()
        if self._steps % _STATUS_FILE_STEPS == 1:
            self.store.running.publish(self.status)
