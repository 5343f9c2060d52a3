"""Whether the alarm's output would be heard. A child process keeps looking, without making a sound."""

import json
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from navtexdesk.devices import child
from navtexdesk.devices.audio import cards
from navtexdesk.devices.audio.outputs import choose_output
from navtexdesk.devices.system.base import Mixer
from navtexdesk.devices.system.current import SYSTEM
from navtexdesk.errors import UserError

_TOO_LOW, _AUDIBLE = 0.25, 0.7
_LOOK_S, _PATIENCE_S, _RETRY_S = 4.0, 30.0, 20.0
# PortAudio looks for devices once per process, and not every change shows in the mixers.
_LOOKS_PER_PROCESS = 150


class Loudspeaker(NamedTuple):
    name: str = ""
    level: float | None = None
    """None if it cannot be read."""
    fault: str = ""
    caution: str = ""


def look(card: cards.Card, caution: str, mixers: Sequence[Mixer]) -> Loudspeaker:
    if not (mixer := _mixer_of(card, mixers)):
        return Loudspeaker(card.description, caution=caution)
    fault = ""
    if mixer.muted:
        fault = f"The output '{card.description}' is muted; unmute it."
    elif mixer.level < _TOO_LOW:
        fault = f"The volume of '{card.description}' is only {mixer.level:.0%}; turn it up."
    return Loudspeaker(card.description, mixer.level, fault, caution)


def readable_mixers() -> list[Mixer]:
    with suppress(Exception):  # each system has its own, and none may keep an alarm from sounding
        return SYSTEM.mixers()
    return []


def make_audible(card: cards.Card) -> None:
    if mixer := _mixer_of(card, readable_mixers()):
        SYSTEM.unmute(mixer, max(mixer.level, _AUDIBLE))


def _mixer_of(card: cards.Card, mixers: Sequence[Mixer]) -> Mixer | None:
    named = [mixer for mixer in mixers if cards.is_named(card, mixer.name)]
    return next(iter(named or [mixer for mixer in mixers if mixer.default and card.default]), None)


class VolumeWatch:
    """No method blocks or raises."""

    def __init__(self) -> None:
        self._seen: Loudspeaker | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._question, self._due_s, self._answered = "", 0.0, False

    def follow(self, output: str, radio_inputs: Sequence[str]) -> Loudspeaker | None:
        """What was last seen of that output; None at first."""
        question = json.dumps([output, list(radio_inputs)])
        if question != self._question:
            self._question, self._seen = question, None
            self._start()
        elif time.monotonic() > self._due_s:
            if not self._answered:
                self._seen = Loudspeaker(fault="The sound output does not answer.")
            self._start()
        return self._seen

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()

    def _start(self) -> None:
        self.close()
        self._due_s, self._answered = time.monotonic() + _PATIENCE_S, False
        with suppress(OSError):  # it then does not answer
            self._process = child.start(__name__, self._question)
            threading.Thread(target=self._read, args=(self._process,), name="volume", daemon=True).start()

    def _read(self, process: subprocess.Popen[bytes]) -> None:
        with process:
            for line in process.stdout or ():
                if process is self._process and line.startswith(b"["):
                    self._seen, self._answered = Loudspeaker(*json.loads(line)), True
                    self._due_s = time.monotonic() + _PATIENCE_S
        if process is self._process and self._answered:
            self._due_s = time.monotonic() + (0 if self._seen and self._seen.name else _RETRY_S)


def main() -> None:
    """It ends when outputs come or go, since the alarm may then take another."""
    child.end_with_parent()
    first = mixers = readable_mixers()
    try:
        card, caution = choose_output(*json.loads(sys.argv[1]))
    except UserError as error:
        print(json.dumps(Loudspeaker(fault=str(error))), flush=True)
        return
    for _ in range(_LOOKS_PER_PROCESS):
        print(json.dumps(look(card, caution, mixers)), flush=True)
        time.sleep(_LOOK_S)
        mixers = readable_mixers()
        if [(each.name, each.default) for each in mixers] != [(each.name, each.default) for each in first]:
            return
