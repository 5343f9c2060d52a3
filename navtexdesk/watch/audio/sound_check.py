"""Listens to the running receivers when asked, and has their audio diagnosed on another thread."""

from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from navtexdesk.settings.declared import CENTRE_HZ
from navtexdesk.store.settings import Settings
from navtexdesk.watch.audio.diagnosis import LISTEN_S, diagnose
from navtexdesk.watch.background import run_in_background
from navtexdesk.watch.events import AudioHeard, Request
from navtexdesk.watch.service import Service

PART = REQUEST = "sound check"


@dataclass(frozen=True)
class SoundCheckStatus:
    token: str
    """Of the last request."""
    findings: dict[str, list[str]]
    """By receiver, for those that have been heard long enough since."""


class SoundCheck(Service):
    name = part = PART

    def __init__(self, settings: Settings) -> None:
        self._settings, self._token = settings, ""
        self._heard: dict[tuple[str, int], list[NDArray[np.float32]]] = {}
        self._jobs: dict[str, Future[list[str]]] = {}

    def handle(self, event: object) -> None:
        if isinstance(event, Request) and event.name == REQUEST:
            self._token, self._heard, self._jobs = event.arguments["token"], {}, {}
        elif isinstance(event, AudioHeard) and self._token and event.receiver not in self._jobs:
            key = event.receiver, event.rate_hz
            self._heard.setdefault(key, []).append(event.samples)
            if sum(map(len, self._heard[key])) >= LISTEN_S * event.rate_hz:
                # An SDR has no cable, knob or filter to find fault with.
                audio = np.concatenate(self._heard.pop(key)) * (not event.from_sdr)
                work = partial(diagnose, audio, event.rate_hz, self._settings.get(CENTRE_HZ))
                self._jobs[event.receiver] = run_in_background(PART, work)

    def tick(self) -> None:
        self.status = SoundCheckStatus(
            self._token, {name: job.result() for name, job in self._jobs.items() if job.done()}
        )
