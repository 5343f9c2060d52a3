"""A private PulseAudio server whose null sinks stand in for radios and loudspeakers."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from support.waiting import wait_for


class Pulse:
    """Record from `<sink>.monitor`. Give `env` to every process that should use the server."""

    def __init__(self, folder, sinks):
        self.folder, self.sinks, self.players = folder, sinks, []
        self.variables = {
            "HOME": str(folder),
            "PULSE_RUNTIME_PATH": str(folder / "run"),
            "PULSE_SERVER": f"unix:{folder}/socket",
        }
        self.start()

    @property
    def env(self):
        return {**os.environ, **self.variables}

    def start(self):
        command = [
            "pulseaudio",
            "-n",
            "--daemonize=no",
            "--exit-idle-time=-1",
            "--use-pid-file=no",
            "--disable-shm",
        ]
        command += ["-L", f"module-native-protocol-unix socket={self.folder}/socket auth-anonymous=1"]
        self.server = subprocess.Popen(
            command, env=self.env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        wait_for(lambda: self.pactl("info"))
        self.modules = {}
        for name in self.sinks:
            self.plug(name)

    def pactl(self, *arguments):
        return subprocess.run(["pactl", *arguments], env=self.env, capture_output=True, text=True).stdout

    def plug(self, name):
        options = [f"sink_name={name}", "rate=48000", "channels=2", "norewinds=1"]
        self.modules[name] = self.pactl("load-module", "module-null-sink", *options).strip()

    def unplug(self, name):
        self.pactl("unload-module", self.modules.pop(name))

    def recordings(self):
        return len(self.pactl("list", "short", "source-outputs").splitlines())

    def play(self, path, sink="radio"):
        self.players.append(subprocess.Popen(["paplay", "-d", sink, str(path)], env=self.env))
        return self.players[-1]

    def stop(self):
        for process in (*self.players, self.server):
            process.kill()
            process.wait()


@contextmanager
def pulse_server(*sinks):
    if not shutil.which("pulseaudio"):
        pytest.skip("pulseaudio is not installed")
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        server = Pulse(Path(folder), sinks or ("radio",))
        try:
            yield server
        finally:
            server.stop()
