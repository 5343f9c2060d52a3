"""Keeps a GPX file of the live warnings in force up to date."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from navtexdesk.export.files import write_whole
from navtexdesk.export.gpx import make_gpx
from navtexdesk.settings.declared import LAYER_FILE
from navtexdesk.situation.situation import Situation
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.layer import Layer
from navtexdesk.watch.position import OwnPosition
from navtexdesk.watch.service import Service


class GpxLayer(Service):
    name = "GPX layer"

    def __init__(self, clock: Clock, store: Store, alerts: Alerts, position: OwnPosition) -> None:
        self._settings, self._position = store.settings, position
        self._layer = Layer(clock, store.folder, alerts)

    def handle(self, event: object) -> None:
        self._layer.handle(event)

    def tick(self) -> None:
        if file := self._settings.get(LAYER_FILE):
            self._layer.tick(lambda: self._position.now, partial(_rewrite, Path(file)))
        else:
            self._layer.rest()


def _rewrite(file: Path, layer: Situation, remark: str) -> None:
    gpx = make_gpx(layer, remark)
    with suppress(OSError):
        if gpx == file.read_bytes():
            return
    write_whole(file, gpx)
