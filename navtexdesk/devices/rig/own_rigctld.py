"""Where there is no binding, as on Windows and macOS: a rigctld that lives as long as the link."""

import contextlib
import os
import re
import subprocess
import sys
import threading
import time
from functools import cache
from pathlib import Path

from navtexdesk.devices import child, network
from navtexdesk.devices.rig import binding, rigctld_child
from navtexdesk.devices.rig.link import HAMLIB_S, Command, RigError, error_for, unopened
from navtexdesk.devices.rig.rigctld import RigctldLink
from navtexdesk.devices.system.current import SYSTEM

_HAS_SIGNALS = sys.platform != "win32"
_LEFT_REMOTE = (5, 6, 30)  # AOR, JRC and marine Icom: worth the second opening that closing when idle costs
_OPENING_S = 20.0
_FAILED_OPENING = re.compile(r"rig_open(: error|( reopened)? retcode=-)")
_UNANSWERED = ("timed out", "Protocol error", "bus error", "bus collision", "rejected", "not powered on")


def find_program() -> str | None:
    installed = Path(os.environ.get("PROGRAMFILES", "/nowhere")).glob("hamlib*/bin/rigctld.exe")
    return child.find("rigctld") or max(map(str, installed), default=None)


def _program() -> str:
    if program := find_program():
        return program
    raise RigError(no_hamlib())


def no_hamlib() -> str:
    return f"A CAT cable needs Hamlib, so get it while you have internet. {SYSTEM.hamlib_advice}"


@cache
def listing(*options: str) -> str:
    """What rigctld prints for options that open no port."""
    return binding.start([_program(), *options]).communicate()[0]


class OwnRigctld(RigctldLink):
    reopens = True

    def __init__(self, model_number: int, options: dict[str, str]) -> None:
        tcp_port = network.spare_port()
        super().__init__(f"127.0.0.1:{tcp_port}")
        others = dict(options)
        self._port, self._complaints = others.pop("rig_pathname", ""), ""
        command = [_program(), "-m", str(model_number), "-T", "127.0.0.1", "-t", str(tcp_port)]
        # When less talkative, Hamlib 4.7 holds back the news of a failed opening until it has opened again.
        command.append("-vvvv")
        if self._port:
            command += ["-r", self._port]  # -C would cut a long path short
        if others:
            command += ["-C", ",".join(f"{name}={value}" for name, value in others.items())]
        left_remote = not _HAS_SIGNALS and model_number // 1000 in _LEFT_REMOTE
        if left_remote and rigctld_child.CLOSE_WHEN_IDLE in listing("-h"):
            command.append(rigctld_child.CLOSE_WHEN_IDLE)
        self._process = binding.start(child.command(rigctld_child.__name__) + command)
        self._listener = threading.Thread(target=self._listen, name="rigctld", daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as lines:
            for line in lines:
                self._complaints = (self._complaints + line)[-4000:]
                if _FAILED_OPENING.search(line):
                    self.drop()  # or it would open the port five times more

    def open(self) -> None:
        deadline = time.monotonic() + _OPENING_S
        with contextlib.suppress(RigError):
            while not self._socket and self._process.poll() is None and time.monotonic() < deadline:
                time.sleep(0.1)
                with contextlib.suppress(RigError):
                    self._connect()
            # It answers only once it has greeted the radio.
            if self._probe("\\chk_vfo", r"\n", max(0.0, deadline - time.monotonic())):
                return self._get_acquainted()
        self.drop()
        self._listener.join(2)
        mute = time.monotonic() >= deadline or any(words in self._complaints for words in _UNANSWERED)
        raise error_for(-5) if mute and "Unable to open" not in self._complaints else unopened(self._port)

    def ask(self, command: Command, *arguments: object) -> list[str]:
        answer = super().ask(command, *arguments)
        self._timeout_s = HAMLIB_S  # the radio is there, so Hamlib's verdict is worth waiting for
        return answer

    def _trouble(self, what: str, kind: type[RigError] = RigError) -> RigError:
        """The user never started a rigctld, so none is mentioned."""
        return error_for(-5)

    def drop(self) -> None:
        """Before it can open the port again, which it does a second after a failure."""
        assert self._process.stdin
        with contextlib.suppress(OSError, ValueError):
            print(rigctld_child.AT_ONCE, file=self._process.stdin, flush=True)
        self.abort()

    def abort(self) -> None:
        super().abort()
        assert self._process.stdin
        with contextlib.suppress(OSError, subprocess.TimeoutExpired):
            self._process.stdin.close()
            self._process.wait(0.5)
