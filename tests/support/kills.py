"""Kills a writing watch again and again: python -m support.kills FOLDER COUNT.

Prints each message as it is announced. Forking spares a hundred starts of Python.
"""

import json
import os
import random
import signal
import sys
import time
from itertools import count
from pathlib import Path

from navtexdesk.watch.events import MessageAnnounced
from support.signals import made_up
from support.simulation import Simulation


def write_for_ever(folder, run, ready):
    def tell(event):
        if isinstance(event, MessageAnnounced):
            os.write(1, json.dumps(event.entry.text).encode() + b"\n")

    simulation = Simulation(folder)
    simulation.watch.listen(tell)
    for n in count(1):
        text = made_up(f"{'ABCDEFGH'[run % 8]}A{n % 99 + 1:02d}", seed=1000 * run + n)
        simulation.receive(text[:60], draft=True)
        simulation.receive(text)
        os.write(ready, b".")


if __name__ == "__main__":
    random.seed(1)
    for run in range(int(sys.argv[2])):
        waiting, ready = os.pipe()
        if not (pid := os.fork()):
            write_for_ever(Path(sys.argv[1]), run, ready)
        os.close(ready)
        assert os.read(waiting, 1), "the writer failed"
        time.sleep(random.uniform(0, 0.04))
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)
        os.close(waiting)
