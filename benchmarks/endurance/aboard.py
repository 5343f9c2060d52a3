"""The process under test in the soak: the live receiver, on a simulated clock and simulated inputs."""

import socket
import threading
from datetime import timedelta

import numpy as np

from benchmarks.endurance import voyage
from benchmarks.endurance.inputs import CRASH_CUE, LONGEST_STEP_S, Card, Sdr, soon
from benchmarks.endurance.plan import RADIO, SETTLE_S
from navtexdesk.decoders.decoder import Decoder
from navtexdesk.decoders.sitor.events import Message
from navtexdesk.devices.sdr.address import is_sdr
from navtexdesk.settings.declared import RIG_ADDRESS
from navtexdesk.store.store import Store
from navtexdesk.watch.assembly import live_watch
from navtexdesk.watch.events import AlertChanged, MessageAnnounced
from navtexdesk.watch.hardware import Devices
from navtexdesk.watch.network.bridge import Bridge
from navtexdesk.watch.tuning.tuner import Tuner
from support.simulation import START_UTC, RecordingSpeaker

_BUSY_STEP_S, _CAREFUL_STEP_S = 2.0, 5.0
_FIX_EVERY_S = 20


class InjectedError(Exception):
    pass


class Aboard:
    """Also the watch's clock. `now` is shared with the parent, and `tell` sends that a finding."""

    def __init__(self, folder, plan, now, tell):
        self.plan, self.now, self.tell = plan, now, tell
        self.noise = np.random.default_rng(1).standard_normal(1 << 21, np.float32)
        self._gnss, self._fixed_s = socket.socket(type=socket.SOCK_DGRAM), -_FIX_EVERY_S
        devices = Devices(self, self._open, _Speaker(tell), lambda hz: _Decoder(self, hz))
        self.watch = live_watch(Store(folder), devices)
        self.watch.store.db.run("PRAGMA synchronous = OFF")  # a kill loses nothing that the system holds
        self.watch.listen(self._listen)
        changes = [fault.start_s for fault in plan.faults] + [fault.end_s for fault in plan.faults]
        retunes = [sent.start_s - SETTLE_S + 10 for sent in plan.air if sent.receiver == RADIO]
        self._careful_from_s = np.array([now.value, plan.end_s - SETTLE_S, *changes, *retunes])

    def steady_s(self):
        return self.now.value

    def utc(self):
        steps = self.plan.during(["clock step"], self.now.value, self.now.value)
        return START_UTC + timedelta(seconds=self.now.value + sum(fault.step_s for fault in steps))

    def boot(self):
        return "soak"

    def run_until(self, end_s):
        while (now_s := self.now.value) < end_s:
            careful = np.any(np.abs(now_s - self._careful_from_s - SETTLE_S / 2) <= SETTLE_S / 2)
            busy = any(sent.start_s - LONGEST_STEP_S < now_s < sent.end_s for sent in self.plan.air)
            step_s = _BUSY_STEP_S if busy else _CAREFUL_STEP_S if careful else LONGEST_STEP_S
            self.now.value = min(end_s, now_s + step_s)
            self._give_fix(self.now.value)
            self.watch.step()
            self._wait_for_devices(careful)

    def dial_hz(self):
        """The real rigctld's; None while it is gone."""
        host, port = self.watch.settings.get(RIG_ADDRESS).split(":")
        try:
            with socket.create_connection((host, port), 30) as rig:
                rig.sendall(b"f\n")
                return int(rig.recv(100))
        except (OSError, ValueError):
            return None

    def _open(self, name, _):
        return (Sdr if is_sdr(name) else Card)(self, name)

    def _service(self, kind):
        return next(each.service for each in self.watch._supervisor._all if isinstance(each.service, kind))

    def _give_fix(self, now_s):
        if now_s >= self._fixed_s + _FIX_EVERY_S and not self.plan.during(["GNSS lost"], now_s, now_s):
            port = next(port for port, _ in self._service(Bridge)._ports.values() if port.spec.kind == "udp")
            soon(lambda: port.status.up)
            self._gnss.sendto(voyage.gnss_sentence(now_s), port.spec.endpoint)
            soon(lambda: port._inbox)
            self._fixed_s = now_s

    def _wait_for_devices(self, careful):
        """The simulated clock must not run away from a real device that has work in hand."""
        printer = self.watch.status.parts["printer"]
        busy = {"fax album", "fax refiner"}
        if careful or (printer.waiting and not printer.fault):
            busy.add("printer")
        for thread in threading.enumerate():
            if thread.name in busy:
                thread.join()
        if careful and (driver := self._service(Tuner).driver):
            driver.worker.wait(60)

    def _listen(self, event):
        if isinstance(event, MessageAnnounced):
            self.tell("announced", event.entry.latin)
        elif isinstance(event, AlertChanged) and event.alert.kind in ("weather", "navigation"):
            self.tell("warned", event.alert)


class _Speaker(RecordingSpeaker):
    def __init__(self, tell):
        super().__init__()
        self._tell = tell

    def play(self, *arguments, **options):
        super().play(*arguments, **options)
        self._tell("sound", self.played.pop())


class _Decoder(Decoder):
    """The real one, which crashes on cue."""

    def __init__(self, aboard, rate_hz):
        super().__init__(rate_hz)
        self._aboard, self._rate_hz = aboard, rate_hz

    def feed(self, samples):
        if samples[0] == CRASH_CUE:
            raise InjectedError
        events = super().feed(samples)
        for event in events:
            if isinstance(event, Message):
                self._aboard.tell("at sample", (round(event.start_s * self._rate_hz), event.latin))
        return events


def main(folder, plan, now, pipe):
    """Runs until each time that the parent sends, and closes on None."""
    aboard = Aboard(folder, plan, now, lambda kind, value: pipe.send((kind, now.value, value)))
    pipe.send(None)
    while (end_s := pipe.recv()) is not None:
        aboard.run_until(end_s)
        pipe.send(None)
    aboard.watch.close()
