"""The ship, warnings, distress and the weather, as features of the chart."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from navtexdesk.chart.view import Edge, Feature, Ink
from navtexdesk.geo import Position
from navtexdesk.msi.places.routes import track
from navtexdesk.msi.places.shapes import Shape, outline
from navtexdesk.msi.weather.outlines import all_waters
from navtexdesk.situation.ship import Ship
from navtexdesk.situation.weather_chart import Shade, Sky
from navtexdesk.store.incidents import Incident
from navtexdesk.store.item import Item
from navtexdesk.wording.phrases import dotted
from navtexdesk.wording.weather import cyclone_title, wind_title

KEY = "F8: the highest force. Hatched: gale. Crossed: storm. Dashed: not sure. Unshaded: no forecast."


@dataclass(frozen=True)
class ChosenWeather:
    row: int
    passage: int | None


def of_ship(ship: Ship, route: Sequence[Position]) -> list[Feature]:
    found = (
        [Feature("route", tuple(Position(*at) for at in track(tuple(route))[0]), "accent")] if route else []
    )
    if ship.roughly:
        found.append(Feature("ship", (ship.roughly,), "accent", "" if ship.position else "Last known"))
    return found


def of_shapes(shapes: Sequence[Shape], tone: Ink, label: str, key: Hashable) -> Iterator[Feature]:
    for shape in shapes:
        kind = "area" if shape.kind == "circle" or shape.encloses else shape.kind
        yield Feature(kind, outline(shape), tone, label, key)


def of_distress(incidents: Iterable[Incident]) -> Iterator[Feature]:
    for incident in incidents:
        best, over = incident.best, incident.standing == "cancelled"
        if best.call.is_distress and best.call.position:
            name = "Distress, cancelled" if over else "Distress"
            yield Feature(
                "distress", (best.call.position,), "dim" if over else "alarm", name, ("dsc", best.row)
            )


def of_sea_areas(chosen: Collection[str]) -> list[Feature]:
    """Every one that has an outline, the smallest on top. A click gives its name."""
    found = []
    for issuer, (name, shapes, rough) in all_waters():
        tone: Ink = "accent" if name in chosen else "dim"
        edge: Edge = "rough" if rough else "firm"
        found.append(Feature("waters", outline(shapes[0]), tone, name, name, edge=edge, hint=issuer))
    return sorted(found, key=lambda each: -np.ptp(each.points, axis=0).prod())


def of_weather(sky: Sky) -> list[Feature]:
    found = [feature for shade in sky.shades for feature in _shaded(shade)]
    for item, low in sky.lows:
        label = _marked(f"Low {low.hpa or ''}".strip(), item)
        found.append(Feature("low", (low.position,), "ink", label, ChosenWeather(item.row, None)))
    for item, cyclone, at in sky.cyclones:
        key = ChosenWeather(item.row, None)
        found.append(Feature("track", tuple(point.position for point in cyclone.track), "ink", key=key))
        for index, (hours, utc, position, wind_kt) in reversed(list(enumerate(cyclone.track))):
            time = f"{utc:%d %b %H:%M}" if utc else f"+{hours} h"
            if index == at:
                # Its strength is known for the first position only.
                hint = cyclone_title(cyclone._replace(strength="", wind_kt=wind_kt) if index else cyclone)
                label = _marked(f"{cyclone.name}, {time}", item)
                found.append(Feature("cyclone", (position,), "alarm", label, key, hint=hint.strip()))
            else:
                found.append(Feature("track", (position,), "ink", time, key))
    return found


def _shaded(shade: Shade) -> Iterator[Feature]:
    item, key = shade.item, ChosenWeather(shade.item.row, shade.item.passage)
    force = f"F{item.force}" if item.force else "warning" if item.kind == "warning" else ""
    label = f"{item.area} {force}".strip()
    hint = dotted(item.kind.capitalize(), wind_title(shade.wind) if shade.wind else None, item.issuer)
    edge: Edge | None = None if not item.area else "rough" if item.possible else "firm"
    for shape in item.shapes:
        yield Feature("wind", outline(shape), "ink", _marked(label, item), key, item.force, edge, hint)
    for shape in () if item.sure else item.region:
        yield Feature(
            "doubt", outline(shape), "alarm", _marked(f"{label} may be in these waters", item), key, hint=hint
        )


def _marked(label: str, item: Item) -> str:
    return label if item.origin == "live" else f"{label} ({item.origin})"
