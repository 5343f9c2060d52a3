"""Saves each fax as it grows, and again once it is refined. Both are done off the watch's thread."""

import math
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial
from pathlib import Path

from navtexdesk.decoders.fax.chart import Chart
from navtexdesk.decoders.fax.chart import Picture as Pixels
from navtexdesk.errors import UserError
from navtexdesk.export.pictures import Album, Picture
from navtexdesk.settings.declared import PICTURES_LIMIT_MB, SCHEDULE
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import NOT_RECORDING
from navtexdesk.watch.background import run_in_background
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import ChartHeard, EventQueue, PictureStored
from navtexdesk.watch.service import Service
from navtexdesk.watch.tuning.planning import last_position

_RETRY_S, _CLOSING_S = 10.0, 10.0
_MOST_UNSAVED, _MOST_UNREFINED = 10, 3


@dataclass(frozen=True, eq=False)
class _Version:
    path: Path
    picture: Picture
    pixels: Pixels
    ended: bool


class Pictures(Service):
    name = "fax album"

    def __init__(self, clock: Clock, store: Store, alerts: Alerts, events: EventQueue) -> None:
        self._clock, self._store, self._alerts, self._events = clock, store, alerts, events
        self._album = Album(store.folder)
        self._growing: dict[str, _Version] = {}
        self._unsaved: dict[Path, _Version] = {}
        self._unrefined: deque[tuple[_Version, Chart]] = deque(maxlen=_MOST_UNREFINED)
        self._saving: Future[_Version] | None = None
        self._refining: Future[_Version] | None = None
        self._failed_s = -math.inf
        for left_by_a_kill in self._album.folder.glob(".*.part"):
            with suppress(OSError):
                left_by_a_kill.unlink()

    def handle(self, event: object) -> None:
        if not isinstance(event, ChartHeard):
            return
        chart, earlier = event.chart, self._growing.pop(event.receiver, None)
        length = timedelta(seconds=chart.end_s - chart.start_s)
        utc = earlier.picture.received_utc if earlier else self._clock.utc() - length
        path = earlier.path if earlier else self._album.new_path(utc)
        schedule = self._store.settings.get(SCHEDULE)
        listed = schedule.chart_at(event.khz, utc + length / 2, last_position(self._store))
        picture = replace(Picture.of(chart, event.khz, "live", utc), title=listed.content if listed else None)
        version = _Version(path, picture, chart.picture, event.finished)
        if isinstance(chart, Chart):
            self._unrefined.append((version, chart))
        elif not event.finished:
            # A draft is written every few seconds, and sixteen greys take half the room.
            self._growing[event.receiver] = version = replace(version, pixels=chart.picture // 16 * 17)
        self._unsaved[path] = version
        if len(self._unsaved) > _MOST_UNSAVED:
            del self._unsaved[next(iter(self._unsaved))]

    def tick(self) -> None:
        if (saving := self._saving) and saving.done():
            self._saving = None
            self._take_saved(saving)
        if (refining := self._refining) and refining.done():
            self._refining, version = None, refining.result()
            self._unsaved[version.path] = replace(version, ended=version.path in self._unsaved)
        if self._unsaved and not self._saving and self._clock.steady_s() >= self._failed_s + _RETRY_S:
            oldest, limit_mb = next(iter(self._unsaved.values())), self._store.settings.get(PICTURES_LIMIT_MB)
            self._saving = run_in_background("fax album", partial(self._save, oldest, limit_mb))
        if self._unrefined and not self._refining:
            self._refining = run_in_background("fax refiner", partial(_refined, *self._unrefined.popleft()))

    def close(self) -> None:
        """A chart that takes too long to refine stays as it was first drawn."""
        self._failed_s = -math.inf
        self.tick()
        while (jobs := [job for job in (self._saving, self._refining) if job]) and wait(
            jobs, _CLOSING_S, FIRST_COMPLETED
        ).done:
            self.tick()

    def _save(self, version: _Version, limit_mb: float) -> _Version:
        self._album.keep(version.picture, version.path, version.pixels, limit_mb)
        return version

    def _take_saved(self, saving: Future[_Version]) -> None:
        try:
            version = saving.result()
        except UserError as error:
            self._failed_s = self._clock.steady_s()
            self._alerts.raise_(NOT_RECORDING, f"Fax charts are not being saved. {error}", about=self.name)
            return
        self._alerts.clear(NOT_RECORDING, self.name)
        newer = self._unsaved.pop(version.path, version)
        if newer is not version:
            self._unsaved[version.path] = replace(newer, ended=newer.ended and not version.ended)
        self._events.publish(PictureStored(replace(version.picture, path=version.path), version.ended))


def _refined(version: _Version, chart: Chart) -> _Version:
    return replace(version, pixels=chart.refine())
