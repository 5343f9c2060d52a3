"""Runs the tablet's page in a child process, so that no client can take the interpreter from the decoder."""

import json
import logging
import math
import pickle
import subprocess
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from navtexdesk.devices import child
from navtexdesk.settings.declared import PAGE_LISTEN
from navtexdesk.settings.page import PAGE_KEY
from navtexdesk.store.alerts import Alert
from navtexdesk.store.store import Store
from navtexdesk.watch import waking
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import PAGE_DOWN
from navtexdesk.watch.background import run_in_background
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.service import Service
from navtexdesk.watch.status import STALLED_S, Status
from navtexdesk.watch.tuning import status as tuning

PART = "page"
_RETRY_S = 10.0


@dataclass(frozen=True)
class PageStatus:
    listen: str = ""
    """Empty while it is off."""
    serving: bool = False
    fault: str = ""


class PageServer(Service):
    """The child says a line, and is given the watch's status in return. It ends when there is no answer."""

    name, part = "tablet's page", PART
    status: PageStatus = PageStatus()

    def __init__(
        self,
        clock: Clock,
        store: Store,
        alerts: Alerts,
        watch_status: Callable[[], Status],
        acknowledge: Callable[[Alert], None],
    ) -> None:
        self._clock, self._store, self._alerts = clock, store, alerts
        self._watch_status, self._acknowledge = watch_status, acknowledge
        self._child: subprocess.Popen[bytes] | None = None
        self._job: Future[str] | None = None
        self._has_asked = False
        self._due_s = self._ticked_s = -math.inf

    def tick(self) -> None:
        get, self._ticked_s = self._store.settings.get, self._clock.steady_s()
        listen = get(PAGE_LISTEN) if get(PAGE_KEY) else ""
        if listen != self.status.listen:
            self.close()
            self.status, self._due_s = PageStatus(listen), -math.inf
        if self._job and self._job.done():
            job, self._job, self._due_s = self._job, None, self._ticked_s + _RETRY_S
            if self._child:  # it ended by itself
                self.status = PageStatus(listen, False, job.result())
        elif self._job and self._child and self._has_asked:
            self.status = PageStatus(listen, True)
        if listen and not self._job and (self._ticked_s >= self._due_s or not self._child):
            self._has_asked = False
            self._child = child.start("navtexdesk.page.server", str(self._store.folder), listen)
            self._job = run_in_background(self.name, partial(self._attend, self._child))
        if self.status.fault:
            self._alerts.raise_(PAGE_DOWN, self.status.fault)
        else:
            self._alerts.clear(PAGE_DOWN)

    def close(self) -> None:
        if self._child:
            self._child.kill()
            self._child = None

    def _attend(self, process: subprocess.Popen[bytes]) -> str:
        """On a thread of its own, until the child ends. Returns why it did."""
        assert process.stdin and process.stdout
        with suppress(OSError, ValueError), process:
            for line in process.stdout:
                said, status = json.loads(line), self._watch_status()
                if "refusal" in said:
                    return str(said["refusal"])
                if "fault" in said:
                    logging.getLogger(__name__).error("The %s failed\n%s", self.name, said["fault"])
                for alert in status.alerts:
                    if alert.instance == said.get("acknowledge"):
                        self._acknowledge(alert)
                self._has_asked = True
                parts = {
                    name: part for name, part in status.parts.items() if name in (waking.PART, tuning.PART)
                }
                stalled = self._clock.steady_s() - self._ticked_s > STALLED_S
                pickle.dump((replace(status, parts=parts), stalled), process.stdin)
                process.stdin.flush()
        return "The tablet's page has stopped, and is being started again."
