"""Records each broadcast, by choice, for decoding again or for a bug report."""

import re
from collections import deque
from dataclasses import dataclass, field

from navtexdesk.devices.audio.archive import Archive
from navtexdesk.settings.declared import RECORD, RECORD_LIMIT_MB
from navtexdesk.stations.channels import khz_number
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import NOT_RECORDING
from navtexdesk.watch.audio.receivers import Receivers
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import AudioHeard, CallHeard
from navtexdesk.watch.service import Service

FOLDER = "recordings"
# A signal is found some seconds after it starts, and a DSC call only when it is over.
_LEAD_IN_S, _TAIL_S = 15.0, 5.0
# Several files fit within the limit, so that the newest broadcast never has to go whole.
_SHARE_PER_FILE = 0.5


@dataclass
class _Track:
    khz: float
    rate_hz: int
    lead_in: deque[AudioHeard] = field(default_factory=deque)
    lead_in_s: float = 0.0
    wanted_s: float = 0.0
    name: str = ""
    size_bytes: int = 0


class Recorder(Service):
    name = "recorder"

    def __init__(self, clock: Clock, store: Store, alerts: Alerts, receivers: Receivers) -> None:
        self._clock, self._store, self._alerts, self._receivers = clock, store, alerts, receivers
        self._archive = Archive(self._store.folder / FOLDER)
        self._tracks: dict[str, _Track] = {}

    def handle(self, event: object) -> None:
        if isinstance(event, AudioHeard) and self._store.settings.get(RECORD):
            self._hear(event)
        elif isinstance(event, CallHeard) and event.receiver in self._tracks:
            self._tracks[event.receiver].wanted_s = _TAIL_S

    def tick(self) -> None:
        enabled = self._store.settings.get(RECORD)
        for name in self._tracks.keys() - {receiver.name for receiver in self._receivers if enabled}:
            self._end(self._tracks.pop(name))
        if enabled and (fault := self._archive.fault):
            self._alerts.raise_(NOT_RECORDING, f"Broadcasts are not being recorded. {fault}")
        else:
            self._alerts.clear(NOT_RECORDING)

    def close(self) -> None:
        for track in self._tracks.values():
            self._end(track)
        self._archive.close()

    def _hear(self, audio: AudioHeard) -> None:
        receiver, seconds = self._receivers.get(audio.receiver), len(audio.samples) / audio.rate_hz
        track = self._tracks.setdefault(audio.receiver, _Track(receiver.khz, audio.rate_hz))
        if (track.khz, track.rate_hz) != (receiver.khz, audio.rate_hz):
            self._end(track)
            track = self._tracks[audio.receiver] = _Track(receiver.khz, audio.rate_hz)
        track.wanted_s = _TAIL_S if receiver.receiving else track.wanted_s - seconds
        track.lead_in.append(audio)
        track.lead_in_s += seconds
        if track.wanted_s <= 0:
            self._end(track)
        while track.lead_in and (track.wanted_s > 0 or track.lead_in_s > _LEAD_IN_S):
            oldest = track.lead_in.popleft()
            track.lead_in_s -= len(oldest.samples) / oldest.rate_hz
            if track.wanted_s > 0:
                self._write(track, oldest)

    def _write(self, track: _Track, audio: AudioHeard) -> None:
        self._archive.limit_bytes = round(self._store.settings.get(RECORD_LIMIT_MB) * 1e6)
        if not track.name:
            receiver = re.sub(r"\W+", "-", audio.receiver)
            track.name = f"{self._clock.utc():%Y%m%dT%H%M%SZ}-{khz_number(track.khz)}kHz-{receiver}"
        self._archive.write(track.name, audio.samples, audio.rate_hz)
        track.size_bytes += 2 * len(audio.samples)
        if track.size_bytes > min(self._archive.limit_bytes * _SHARE_PER_FILE, 1e9):
            self._end(track)

    def _end(self, track: _Track) -> None:
        if track.name:
            self._archive.end(track.name)
        track.name, track.size_bytes = "", 0
