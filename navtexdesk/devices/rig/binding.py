"""Hamlib's Python binding, driven in a child process."""

import contextlib
import json
import math
import queue
import subprocess
import sys
import threading
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from navtexdesk.devices import child
from navtexdesk.devices.rig import binding_child
from navtexdesk.devices.rig.link import HAMLIB_S, Command, RigError, error_for, unopened

_SYSTEM_PYTHON = Path("/usr/bin/python3")
_TIMED_OUT = -5
_UNANSWERED = (_TIMED_OUT, -8, -9, -13, -14, -20)  # or garbled, rejected, a bus fault, switched off


def child_command() -> list[str] | None:
    """How to start a Python that can load the binding; None if it is not installed."""
    if PathFinder.find_spec("_Hamlib") or PathFinder.find_spec("_Hamlib", [binding_child.DEBIAN_PACKAGES]):
        return child.command(binding_child.__name__)
    # The binding is built for one version of Python, which may be the system's but not ours.
    script = Path(binding_child.__file__)
    installed = Path(binding_child.DEBIAN_PACKAGES, "Hamlib.py").exists()
    if installed and script.suffix == ".py" and script.exists():
        return [str(_SYSTEM_PYTHON), "-I", str(script)]
    return None


def start(command: list[str]) -> "subprocess.Popen[str]":
    try:
        return subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            encoding="utf-8",
            errors="replace",
            env=None if command[0] == sys.executable else child.system_environment(),
            **child.detached(),  # Ctrl-C must not end it before the radio is put back
        )
    except OSError as error:
        raise RigError(f"Hamlib cannot be started: {error.strerror}.") from error


class Child:
    def __init__(self, command: list[str]) -> None:
        self._process = start(command)
        self._replies: queue.SimpleQueue[str] = queue.SimpleQueue()
        threading.Thread(target=self._read, name="Hamlib replies", daemon=True).start()

    def _read(self) -> None:
        assert self._process.stdout
        with self._process.stdout as lines:
            for line in lines:
                self._replies.put(line)
        self._replies.put("")

    def call(self, *request: object) -> tuple[int, Any]:
        assert self._process.stdin
        try:
            print(json.dumps(request), file=self._process.stdin, flush=True)
            status, result = json.loads(self._replies.get(timeout=HAMLIB_S))
        except queue.Empty:
            self.kill()
            raise RigError(str(error_for(_TIMED_OUT))) from None
        except (OSError, ValueError) as error:
            raise RigError("Hamlib stopped unexpectedly; check the radio's model and port.") from error
        return status, result

    def close(self) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError, subprocess.TimeoutExpired):
            self._process.stdin.close()
            self._process.wait(2)
        self.kill()

    def kill(self) -> None:
        self._process.kill()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(0.5)


class BindingLink:
    reopens = False

    def __init__(self, command: list[str], model_number: int, options: dict[str, str]) -> None:
        self.model_number = model_number
        self.ranges_hz: list[tuple[float, float]] = []
        self._options = options | {"cache_timeout": "0"}
        self._child = Child(command)

    def open(self) -> None:
        status, lowest_hz = self._child.call("open", self.model_number, self._options)
        if status in _UNANSWERED:
            raise error_for(_TIMED_OUT)
        if status:
            raise unopened(self._options.get("rig_pathname", ""))
        self.ranges_hz = [(lowest_hz, math.inf)]

    def ask(self, command: Command, *arguments: object) -> list[str]:
        status, result = self._child.call(command, *arguments)
        if status:
            raise error_for(status)
        return [str(value) for value in result]

    def close(self) -> None:
        self._child.close()

    drop = close

    def abort(self) -> None:
        self._child.kill()
