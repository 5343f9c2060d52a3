"""Linux, with PulseAudio or PipeWire."""

import ctypes
import os
import re
from contextlib import suppress
from pathlib import Path

from navtexdesk.devices.system import pulse
from navtexdesk.devices.system.base import Mixer, System

SLEEP_STATES = Path("/sys/power/state")
_M_ARENA_MAX = -8


class Linux(System):
    hamlib_advice = "On Debian or Ubuntu, install libhamlib-utils; elsewhere, the package that has rigctld."

    def mixers(self) -> list[Mixer]:
        sinks = pulse.sinks()
        default = pulse.default("Sink") if len(sinks) > 1 else next(iter(sinks), None)
        return [
            Mixer(name, name == default, max(map(int, percents)) / 100, sink.get("Mute") == "yes")
            for name, sink in sinks.items()
            if (percents := re.findall(r"(\d+)%", sink.get("Volume", "")))
        ]

    def unmute(self, mixer: Mixer, level: float) -> None:
        own = [("sink-input", stream["number"], 1.0) for stream in pulse.streams("sink-inputs", os.getpid())]
        for kind, name, share in (("sink", mixer.name, level), *own):
            pulse.ask(f"set-{kind}-volume", name, f"{share:.0%}")
            pulse.ask(f"set-{kind}-mute", name, "0")

    def pool_memory(self) -> None:
        """glibc has up to eight heaps for each core, and each that has refined a fax would keep 46 MB."""
        with suppress(AttributeError):  # another C library
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)

    def can_sleep(self) -> bool:
        """A Raspberry Pi, for one, cannot."""
        with suppress(OSError):
            return bool(SLEEP_STATES.read_bytes().strip())
        return True
