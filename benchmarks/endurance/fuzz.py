"""Feeds each parser damaged input, in a process of its own with caps on time and memory."""

import logging
import multiprocessing
import random
import resource
import signal
import time
import traceback
from concurrent.futures import ProcessPoolExecutor

from benchmarks.endurance.targets import SLOW, TARGETS
from navtexdesk.errors import UserError
from navtexdesk.watch.check import Check

CPU_S, WALL_S = 3, 60
"""For one case."""
MEMORY_BYTES = 1 << 30


class TooSlowError(BaseException):
    """No parser's `except Exception` may swallow it."""


class _Reraise(logging.Handler):
    """A fault that the program logs and survives is a fault all the same."""

    def emit(self, record):
        if record.exc_info:
            raise record.exc_info[1]


def case(name, seed, n):
    """The input that a report names."""
    return TARGETS[name][0](random.Random(f"{name} {seed} {n}"))


def try_cases(name, seed, count):
    faults, refused, slowest_s = {}, 0, 0.0
    for n in range(count):
        given, started_s = case(name, seed, n), time.process_time()
        try:
            within_time(TARGETS[name][1], given)
        except UserError:
            refused += 1
        except (Exception, TooSlowError) as error:
            frames = traceback.extract_tb(error.__traceback__)
            ours = [frame for frame in frames if "navtexdesk" in frame.filename.split("/")[-4:-1]]
            frame = (ours or frames)[-1]
            kind = f"{type(error).__name__} at {frame.filename}:{frame.lineno}"
            faults.setdefault(kind, f"fuzz.case({name!r}, {seed}, {n}) == {given!r:.300}")
        slowest_s = max(slowest_s, time.process_time() - started_s)
    detail = f"{count} cases, {refused} refused, the slowest {slowest_s:.2f} s"
    return Check(name, not faults, detail + "".join(f"\n  {kind}: {how}" for kind, how in faults.items()))


def within_time(function, given):
    timers = {signal.ITIMER_PROF: CPU_S, signal.ITIMER_REAL: WALL_S}
    try:
        for timer, seconds in timers.items():
            signal.setitimer(timer, seconds)
        function(given)
    finally:
        for timer in timers:
            signal.setitimer(timer, 0)


def _prepare_worker():
    def interrupt(*_):
        raise TooSlowError

    signal.signal(signal.SIGPROF, interrupt)
    signal.signal(signal.SIGALRM, interrupt)
    logging.getLogger("navtexdesk").addHandler(_Reraise())
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))


def run(seed, cases):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _prepare_worker) as worker:
        for name in TARGETS:
            yield worker.submit(try_cases, name, seed, -(-cases // SLOW.get(name, 1))).result()
