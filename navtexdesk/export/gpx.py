"""The warnings in force as a GPX 1.1 layer for OpenCPN and other chart plotters."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from navtexdesk.export.items import message_item
from navtexdesk.export.text import NO_WRAP, lines, printable
from navtexdesk.geo import Position
from navtexdesk.msi.places.shapes import Shape, outline
from navtexdesk.situation.assess import assess
from navtexdesk.situation.finding import Scope
from navtexdesk.situation.ship import Ship
from navtexdesk.situation.situation import Situation
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.wording.left_out import sentences

_NAMESPACE = "http://www.topografix.com/GPX/1/1"
_MOST_COPIES = 10
"""Of one warning's text, which would otherwise grow with the square of its length."""


def layer_of(store: Store, selection: Selection) -> tuple[Situation, list[str]]:
    """The selected warnings in force, and sentences on those that a layer of them leaves out."""
    wanted = replace(selection, in_force=True, keep_unplaced=True)
    rows = set(store.messages.rows(wanted))
    items = [
        item for item in store.items.read(Selection(mask=None, now_utc=wanted.now_utc)) if item.row in rows
    ]
    layer = assess(items, Ship(selection.own), selection.now_utc, Scope(aside=True))
    omitted: Counter[Any] = store.messages.left_out(wanted, len(rows))
    omitted.update(layer.unplotted, stale=store.items.count_stale(wanted))
    return layer, sentences(omitted)


class ChartMark(NamedTuple):
    """One shape of a warning."""

    key: str
    name: str
    description: str
    shape: Shape
    rescue: bool


def chart_marks(layer: Situation) -> Iterator[ChartMark]:
    own, now_utc = layer.ship.position, layer.utc
    for item, *_ in sorted(layer.plotted, key=lambda each: (each.item.origin != "live", -each.item.row)):
        entry, part = item.entry, item.warning
        name = printable(" ".join(filter(None, (entry.id, part.number, part.headline))) or "NAVTEX")
        # A range from own ship would be stale within minutes, so the heading is left out.
        item_lines = lines(message_item(entry, own, now_utc, part), NO_WRAP)
        description = "\n".join(line.text for line in item_lines if line.style != "heading")
        for number, shape in enumerate(part.shapes):
            if number == _MOST_COPIES:
                description = f"The text is at the first {_MOST_COPIES} marks of {name}."
            yield ChartMark(f"{item.key} {number}", name, description, shape, part.rescue)


def make_gpx(layer: Situation, remark: str = "") -> bytes:
    """GPX has no circle or polygon, so those are closed tracks."""
    waypoints, tracks = [], []
    for _, name, description, shape, rescue in chart_marks(layer):
        if len(shape.points) == 1:
            waypoint = _named(Element("wpt", _place(shape.points[0])), name, description)
            SubElement(waypoint, "sym").text = "mob" if rescue else "triangle"
            waypoints.append(waypoint)
        if shape.kind != "point":
            track = _named(Element("trk"), name, description)
            SubElement(track, "trkseg").extend(Element("trkpt", _place(point)) for point in outline(shape))
            tracks.append(track)
    root = Element("gpx", version="1.1", creator="NavtexDesk", xmlns=_NAMESPACE)
    if remark:
        SubElement(SubElement(root, "metadata"), "desc").text = remark
    root.extend(waypoints + tracks)  # the order that the schema demands
    indent(root)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode").encode() + b"\n"


def _place(position: Position) -> dict[str, str]:
    return {"lat": f"{position.lat:.6f}", "lon": f"{(round(position.lon, 6) + 180) % 360 - 180:.6f}"}


def _named(element: Element, name: str, description: str) -> Element:
    SubElement(element, "name").text = name
    SubElement(element, "desc").text = description
    return element
