"""Alarm sounds. They are played by a child process, and never into a radio, which they could key."""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from navtexdesk.devices import child
from navtexdesk.devices.audio import cards, volume
from navtexdesk.devices.audio.outputs import choose_output
from navtexdesk.devices.system import pulse
from navtexdesk.errors import UserError

# Pitch in Hz (0 is a pause) and seconds. Distress and urgency are those of ITU-R M.493.
PATTERNS: dict[str, tuple[tuple[float, float], ...]] = {
    "distress": ((2200, 0.25), (1300, 0.25)),
    "urgency": ((2200, 0.25), (0, 0.25)),
    "sar": ((1000, 0.2), (0, 0.1), (1000, 0.2), (0, 0.1), (1000, 0.2), (0, 1.2)),
    "warning": ((880, 0.15), (0, 0.12), (880, 0.15), (0, 0.3)),
    "short": ((660, 0.2), (0, 0.3)),
}
_LIVES_AT_RISK = ("distress", "sar")
"""These unmute the output, and turn it up."""
_SWELL_S = 6.0
# Silence around a single sound: an output that slept loses the start, and a sound server drops what it
# still holds when the stream ends.
_WAKING_S, _DRAINING_S = 0.3, 1.2
_PATIENCE_S = 10.0
_CAUTION = "Caution: "


class Speaker(Protocol):
    """No method blocks or raises."""

    @property
    def playing(self) -> bool: ...

    @property
    def fault(self) -> str | None:
        """Why the last sound failed."""

    def play(self, sound: str, output: str, radio_inputs: Sequence[str], *, repeat: bool) -> None: ...

    def stop(self) -> None: ...


class CardSpeaker:
    def __init__(self) -> None:
        self.fault: str | None = None
        self.caution = ""
        """What was amiss with the output when it last sounded."""
        self._process: subprocess.Popen[bytes] | None = None
        self._due_s = 0.0

    @property
    def playing(self) -> bool:
        if self._process and time.monotonic() > self._due_s:
            self.stop()
            self.fault = "The sound output does not answer."
        return self._process is not None

    def play(self, sound: str, output: str, radio_inputs: Sequence[str], *, repeat: bool) -> None:
        self.stop()
        try:
            self._process = child.start(__name__, json.dumps([sound, output, list(radio_inputs), repeat]))
        except OSError as error:
            self.fault = f"The sound process cannot be started: {error.strerror}."
            return
        self._due_s = time.monotonic() + _PATIENCE_S
        threading.Thread(target=self._follow, args=(self._process,), name="speaker", daemon=True).start()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()

    def _follow(self, process: subprocess.Popen[bytes]) -> None:
        """The child writes a caution, maybe empty, when sound has gone out, or else the reason why not."""
        fault: str | None = "The sound output stopped."
        with process:
            for line in process.stdout or ():
                said = line.decode("utf-8", "replace").rstrip("\r\n")
                fault = None if said.startswith(_CAUTION) else said
                if process is self._process:
                    self.caution = "" if fault else said.removeprefix(_CAUTION)
                    self.fault, self._due_s = fault, time.monotonic() + _PATIENCE_S
        if process is self._process:
            self.fault = fault or ("The sound output stopped." if process.returncode else None)
            self._process = None


def waveform(sound: str, rate_hz: int) -> NDArray[np.float32]:
    parts = []
    for pitch_hz, seconds in PATTERNS[sound]:
        t = np.arange(round(seconds * rate_hz)) / rate_hz
        edges = np.clip(np.minimum(t, seconds - t) / 0.005, 0, 1)
        parts.append(0.7 * edges * np.sin(2 * np.pi * pitch_hz * t))
    return np.concatenate(parts).astype(np.float32)


def _play(sound: str, output: str, radio_inputs: list[str], repeat: bool) -> None:
    card, caution = choose_output(output, radio_inputs)
    sink = pulse.sinks().get(card.name, {}).get("number") if card.on_server else None
    if card.on_server:
        pulse.hold_to("Sink", card.name)
    wave = np.repeat(waveform(sound, card.rate_hz)[:, None], card.channels, 1)
    if not repeat:
        wave = np.pad(wave, ((round(_WAKING_S * card.rate_hz), round(_DRAINING_S * card.rate_hz)), (0, 0)))
    played_s = 0.0
    with cards.portaudio().OutputStream(
        card.rate_hz, device=card.index, channels=card.channels, dtype="float32", latency=0.25
    ) as stream:
        while repeat or not played_s:
            if sink and pulse.sink_in_use(os.getpid()) not in (sink, None):
                stream.abort()
                raise UserError(f"The sound server moved the alarm away from '{card.name}'.")
            if sound in _LIVES_AT_RISK and not played_s:  # the sound must not wait for a mixer that hangs
                threading.Thread(target=volume.make_audible, args=(card,), daemon=True).start()
            stream.write(wave * np.float32(min(1, 0.3 + played_s / _SWELL_S) if repeat else 1))
            played_s += len(wave) / card.rate_hz
            print(_CAUTION + caution, flush=True)


def main() -> None:
    child.end_with_parent()
    try:
        _play(*json.loads(sys.argv[1]))
    except UserError as error:
        print(error, flush=True)
    except Exception as error:  # PortAudio's, whose class may not be importable
        print(f"The sound output failed: {error}.", flush=True)
