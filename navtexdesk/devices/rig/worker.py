"""A thread for the radio, so that a radio that hangs holds up nothing else."""

import logging
import queue
import threading

from navtexdesk.devices.rig.link import RigConfig
from navtexdesk.devices.rig.radio import Radio, Report, Target

CLOSE_S = 2.5


class RigWorker:
    """Makes one visit at a time: `start` it, then ask for its `report` until there is one."""

    def __init__(self, config: RigConfig, previous: "RigWorker | None" = None) -> None:
        """`previous` may have the same radio, and lets go of it first."""
        self.config = config
        self.busy = False
        """From `start` until the report is taken."""
        self._radio = Radio(config)
        self._jobs: queue.SimpleQueue[tuple[Target | None, bool] | None] = queue.SimpleQueue()
        self._report = Report()
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(previous,), name="rig", daemon=True)
        self._thread.start()

    def start(self, target: Target | None, quick: bool = False) -> None:
        self.busy = True
        self._done.clear()
        self._jobs.put((target, quick))

    def wait(self, timeout_s: float) -> None:
        """Until a report is ready."""
        if self.busy:
            self._done.wait(timeout_s)

    def report(self) -> Report | None:
        if not (self.busy and self._done.is_set()):
            return None
        self.busy = False
        return self._report

    def _run(self, previous: "RigWorker | None") -> None:
        if previous:
            previous.close()
        while job := self._jobs.get():
            try:
                self._report = self._radio.visit(*job)
            except Exception as error:
                logging.getLogger(__name__).exception("Rig control failed")
                self._report = Report(fault=f"Rig control failed: {error}.")
            self._done.set()
        self._radio.close()

    def retire(self) -> None:
        """Close in the background."""
        threading.Thread(target=self.close, name="rig closing").start()

    def close(self, timeout_s: float = CLOSE_S) -> None:
        """Put the radio back if that can be done in time, and let go of it in any case."""
        self._jobs.put(None)
        self._thread.join(timeout_s)
        self._radio.abort()
