"""Days of the whole headless receiver. This process is its world: rig, printer, clients and crew."""

import multiprocessing
import os
import random
import socket
import threading
import time
from collections import defaultdict
from contextlib import ExitStack, suppress
from functools import partial
from unittest.mock import patch
from urllib.request import ProxyHandler, build_opener

import numpy as np
import psutil

from benchmarks.endurance import aboard, verdict
from benchmarks.endurance.plan import FIXED, HOUR_S, RADIO, REST_KHZ, SDR, SDR_KHZ, TIMETABLE, Plan
from benchmarks.endurance.traffic import printed_numbers
from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.export.pictures import Album
from navtexdesk.nmea.nrx import read_nrx
from navtexdesk.settings.declared import (
    LAYER_FILE,
    PAGE_LISTEN,
    PORTS,
    PRINT_AS_RECEIVED,
    RECEIVERS,
    RECORD,
    RECORD_LIMIT_MB,
    RIG_ADDRESS,
    RIG_RECEIVER,
    SCHEDULE,
)
from navtexdesk.settings.page import PAGE_KEY, new_key
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.stations import schedule
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch.assembly import LOG_FILE
from navtexdesk.watch.outputs import recorder
from support.cups import cups_server
from support.rig import Rigctld
from support.sentences import free_port
from support.waiting import wait_for

_PATIENCE_S = 300
_VIEWS = ("", "messages", "chart", "fax", "receiver")


class Plotter:
    """Clients of the TCP port: one that reads everything, and some that read nothing."""

    def __init__(self):
        self.port, self.received, self._stalled = free_port(), [], []

    def connect(self):
        heard, connection = bytearray(), wait_for(self._open)
        self.received.append(heard)

        def read():
            with connection, suppress(OSError):
                while data := connection.recv(65536):
                    heard.extend(data)

        threading.Thread(target=read, daemon=True).start()

    def stall(self):
        self._stalled += filter(None, (self._open(buffer_bytes=1024) for _ in range(3)))

    def release(self):
        while self._stalled:
            self._stalled.pop().close()

    def _open(self, buffer_bytes=1 << 20):
        connection = socket.socket()
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, buffer_bytes)
        if connection.connect_ex(("127.0.0.1", self.port)):
            connection.close()
            return None
        return connection


class World:
    def __init__(self, folder, plan, rig, cups):
        self.plan, self.rig, self.cups, self.plotter = plan, rig, cups, Plotter()
        self.store = Store(folder)
        self.found = defaultdict(list)
        """By kind, each finding with its time."""
        self._spawn = multiprocessing.get_context("spawn")
        self._now = self._spawn.RawValue("d", 0)
        self._process = self._pipe = None
        self._running = False
        listen, key = f"127.0.0.1:{free_port()}", new_key()
        self._page = f"http://{listen}/{key}/"
        for setting, value in {
            RECEIVERS: (
                ReceiverSetup(FIXED, FIXED),
                ReceiverSetup(RADIO, RADIO, khz=REST_KHZ),
                ReceiverSetup(SDR, f"rtl_tcp:127.0.0.1:{free_port()}", khz=SDR_KHZ),
            ),
            PORTS: (
                PortSpec("tcp-server", str(self.plotter.port)),
                PortSpec("udp", str(free_port(socket.SOCK_DGRAM)), "in"),
            ),
            PAGE_LISTEN: listen,
            PAGE_KEY: key,
            RIG_ADDRESS: rig.address,
            RIG_RECEIVER: RADIO,
            SCHEDULE: schedule.only(TIMETABLE),
            PRINT_AS_RECEIVED: True,
            RECORD: True,
            RECORD_LIMIT_MB: verdict.RECORDINGS_MB,
            LAYER_FILE: str(folder / "layer.gpx"),
        }.items():
            self.store.settings.set(setting, value)

    def live(self):
        actions = {
            "kill": (self._kill, self._start),
            "sleep": (self._suspend, self._wake),
            "rig gone": (self.rig.kill, self.rig.start),
            "printer paused": tuple(
                lambda c=c: self.cups.run(c, "paper") for c in ("cupsdisable", "cupsenable")
            ),
            "client stalled": (self.plotter.stall, self.plotter.release),
        }
        agenda = [(at_s, self._round) for at_s in range(HOUR_S, round(self.plan.end_s), HOUR_S)]
        for fault in self.plan.faults:
            agenda += zip((fault.start_s, fault.end_s), actions.get(fault.kind, ()), strict=False)
        self._start()
        for at_s, action in sorted([*agenda, (self.plan.end_s, self._round)], key=lambda item: item[0]):
            if self._running:
                self._pipe.send(at_s)
                self._listen()
            self._now.value = max(at_s, self._now.value)
            action()
        self._pipe.send(None)
        self._process.join(_PATIENCE_S)

    def close(self):
        if self._process:
            self._process.kill()
        self.plotter.release()
        self.store.close()

    def _start(self):
        self._pipe, theirs = self._spawn.Pipe()
        self._process = self._spawn.Process(
            target=aboard.main, args=(self.store.folder, self.plan, self._now, theirs)
        )
        self._process.start()
        theirs.close()
        self._running = True
        self._listen()
        self.plotter.connect()

    def _listen(self):
        while True:
            assert self._pipe.poll(_PATIENCE_S), f"the receiver hangs at {self._now.value:.0f} s"
            if (finding := self._pipe.recv()) is None:
                return
            self.found[finding[0]].append(finding[1:])

    def _kill(self):
        """SIGKILL, at whatever it is doing some milliseconds into its next steps."""
        self._pipe.send(self._now.value + 5)
        time.sleep(random.uniform(0, 0.02))
        self._process.kill()
        self._process.join()
        with suppress(EOFError, OSError):
            self._listen()
        self._running = False

    def _suspend(self):
        self._running = False

    def _wake(self):
        self._running = True

    def _round(self):
        """Once an hour the crew looks at the tablet, and acknowledges the alerts in the database."""
        now_s, alerts = self._now.value, self.store.alerts.active()
        if self._running:
            self.found["page"].append((now_s, self._look_at_tablet(alerts)))
        for alert in alerts:
            self.found["alert"].append((now_s, alert))
            self.store.alerts.acknowledge(alert)
        if now_s > self.plan.kills_until_s:
            process = psutil.Process(self._process.pid)
            page_mb = max(each.memory_info().rss for each in process.children()) / 1e6
            use = process.memory_info().rss / 1e6, page_mb, process.num_threads(), process.num_fds()
            self.found["use"].append((now_s, use))

    def _look_at_tablet(self, alerts):
        """What it lacks: a view, the newest message, or a button for the alerts that wait."""
        shown = {view: wait_for(partial(self._fetch, view)) for view in _VIEWS}
        lacks = [f"the view /{view}" for view, html in shown.items() if "met a fault" in html]
        newest = self.store.messages.rows(Selection())[:1]
        lacks += [f"message {row}" for row in newest if f'row={row}"' not in shown["messages"]]
        buttons = [f'"acknowledge" value="{each.instance}"' for each in alerts if not each.acknowledged]
        if buttons and not any(each in shown[""] for each in buttons):
            lacks.append("the alert")
        return lacks

    def _fetch(self, view):
        with suppress(OSError), build_opener(ProxyHandler({})).open(self._page + view, timeout=60) as answer:
            return answer.read().decode()

    def outcome(self):
        self.store.db.verify()
        folder = self.store.folder
        sentences = (bytes(heard).decode() for heard in self.plotter.received)
        return verdict.Outcome(
            self.found,
            stored=self.store.messages.select(Selection(mask=None)),
            charts={each: np.array(each.image()) for each in Album(folder).all().values()},
            printed=printed_numbers(self.cups),
            passed_on={message.latin for text in sentences for message in read_nrx(text)},
            log="".join(path.read_text("utf-8") for path in folder.glob(f"{LOG_FILE}*")),
            recordings_mb=sum(path.stat().st_size for path in (folder / recorder.FOLDER).glob("*")) / 1e6,
        )


def endure(folder, plan):
    with ExitStack() as stack:
        cups = stack.enter_context(cups_server())
        stack.enter_context(patch.dict(os.environ, cups.env))
        world = World(folder, plan, stack.enter_context(Rigctld()), cups)
        stack.callback(world.close)
        world.live()
        return world.outcome()


def run(folder, seed, days):
    plan = Plan(seed, days)
    return verdict.judge(plan, endure(folder, plan))
