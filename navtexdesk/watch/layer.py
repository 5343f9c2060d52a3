"""Keeps a chart layer of the live warnings in force up to date, wherever it goes."""

from collections.abc import Callable
from concurrent.futures import Future
from datetime import datetime
from functools import partial
from pathlib import Path

from navtexdesk.errors import UserError
from navtexdesk.export.gpx import layer_of
from navtexdesk.geo import Position
from navtexdesk.situation.situation import Situation
from navtexdesk.store.file.database import to_utc
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import LAYER_NOT_SAVED
from navtexdesk.watch.background import run_in_background
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import MessageStored, StoreChanged

Deliver = Callable[[Situation, str], None]
"""Takes the layer and a remark on what it leaves out, off the watch's thread. It may raise UserError."""

_PAUSE_S = 10.0


class Layer:
    def __init__(self, clock: Clock, folder: Path, alerts: Alerts, about: str = "") -> None:
        self._clock, self._folder, self._alerts, self._about = clock, folder, alerts, about
        self._job: Future[datetime | None] | None = None
        self._stale = True
        self._next_expiry_utc: datetime | None = None
        self._due_s, self._ticked_utc = clock.steady_s(), clock.utc()

    def handle(self, event: object) -> None:
        if isinstance(event, StoreChanged) or (isinstance(event, MessageStored) and not event.entry.arriving):
            self._stale = True

    def rest(self) -> None:
        """In place of `tick`, while it has nowhere to go."""
        self._stale = True
        self._alerts.clear(LAYER_NOT_SAVED, self._about)

    def tick(self, own: Callable[[], Position | None], deliver: Deliver) -> None:
        if self._job and self._job.done():
            job, self._job = self._job, None
            self._take(job)
        now_utc = self._clock.utc()
        expired = self._next_expiry_utc is not None and now_utc >= self._next_expiry_utc
        # What had expired by a wrong clock is in force again when that is put back.
        self._stale |= now_utc < self._ticked_utc
        self._ticked_utc = now_utc
        if (self._stale or expired) and not self._job and self._clock.steady_s() >= self._due_s:
            self._stale = False
            selection = Selection(origin="live", own=own(), now_utc=now_utc)
            self._job = run_in_background("chart layer", partial(self._make, selection, deliver))

    def _take(self, job: Future[datetime | None]) -> None:
        self._due_s = self._clock.steady_s() + _PAUSE_S
        try:
            self._next_expiry_utc = job.result()
        except UserError as error:
            self._stale = True
            self._alerts.raise_(LAYER_NOT_SAVED, f"{error} The chart layer is out of date.", self._about)
        else:
            self._alerts.clear(LAYER_NOT_SAVED, self._about)

    def _make(self, selection: Selection, deliver: Deliver) -> datetime | None:
        """Returns when the first of its warnings expires."""
        with Store(self._folder, verify=False) as store:
            layer, lacking = layer_of(store, selection)
            deliver(layer, " ".join(lacking))
        return min((to_utc(each.item.ends_s) for each in layer.plotted if each.item.ends_s), default=None)
