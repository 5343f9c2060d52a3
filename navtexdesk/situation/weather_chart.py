"""Which weather a chart shades, at which times, and which passages of a bulletin are own."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from navtexdesk.geo import Position, destination, distance_nm
from navtexdesk.msi.forecast import Wind
from navtexdesk.msi.ocean.values import Cyclone, Low
from navtexdesk.msi.places.shapes import WORLD
from navtexdesk.situation.assess import assess
from navtexdesk.situation.finding import CONCERNING
from navtexdesk.situation.ship import Ship
from navtexdesk.situation.situation import Situation
from navtexdesk.store.entry import Entry
from navtexdesk.store.item import Item, items_of

_MOST_READ = 8
"""Bulletins whose times and lows are read. The winds of others are shaded at every time."""
_AREA_LIFE, _NEAREST_STEP = timedelta(hours=24), timedelta(hours=12)
_LOW_NM = 400
_COASTAL_NM, _OCEAN_NM = 100, 300


class Shade(NamedTuple):
    """One with no sure shapes is a gale or a warning that may be anywhere in its region."""

    item: Item
    wind: Wind | None


class Sky(NamedTuple):
    shades: list[Shade]
    """The weakest first."""
    lows: list[tuple[Item, Low]]
    cyclones: list[tuple[Item, Cyclone, int | None]]
    """Each with the point of its track that it is at."""
    times: list[datetime]
    """All that the forecasts give."""


class WeatherChart:
    def __init__(self, situation: Situation) -> None:
        current = (each for each in situation.of(["warning", "forecast", "cyclone"]) if not each.old)
        latest: dict[object, Item] = {}
        self.unplaced = 0
        """Gales and warnings that have no region to draw."""
        for each in sorted(current, key=lambda each: (each.item.origin == "live", each.item.dated_s)):
            item, warns = each.item, each.item.kind == "warning" or situation.is_gale(each)
            if item.kind == "cyclone":
                latest[item.area] = item
            elif item.sure or (warns and item.possible and WORLD not in item.region):
                # Fields of one place and force may be for different times.
                is_field = item.passage is not None and not item.area
                latest[is_field and item.key, item.kind, item.force, item.sure or item.possible] = item
            else:
                self.unplaced += warns
        self.items = sorted(latest.values(), key=lambda item: (item.origin != "live", -item.dated_s))

    def near(self, centre: Position, radius_nm: float, utc: datetime | None = None) -> Sky:
        """At one time; or else the winds of all times, with the lows and cyclones where they first are."""
        items = [
            item
            for item in self.items
            if distance_nm(centre, Position(item.lat, item.lon)) < radius_nm + item.reach_nm
        ]
        winds = [item for item in items if item.kind != "cyclone"]
        rows = list(dict.fromkeys(item.row for item in sorted(winds, key=lambda item: bool(item.area))))
        read = {item.row: item for item in winds if item.row in rows[:_MOST_READ]}
        shades = [
            Shade(item, wind if item.row in read and isinstance(wind := item.weather, Wind) else None)
            for item in sorted(
                winds, key=lambda item: (item.force or 0, item.kind == "warning", item.dated_s)
            )
        ]
        steps: dict[int, dict[int, datetime]] = {row: {} for row in read}
        for item, wind in shades:
            if wind and wind.sure:
                steps[item.row][wind.of.hours] = wind.of.valid_utc or _after(item, wind.of.hours)
        hours = {row: _step(times, utc) for row, times in steps.items()}
        cyclones = list(_cyclones([item for item in items if item.kind == "cyclone"][:_MOST_READ], utc))
        times = {time for each in steps.values() for time in each.values()}
        times |= {point.utc for _, cyclone, _ in cyclones for point in cyclone.track if point.utc}

        def blows(item: Item, wind: Wind | None, utc: datetime) -> bool:
            if wind and wind.sure:
                # One bulletin's lows are each forecast for times of their own, and none may vanish between.
                is_near = not wind.of.system and abs(steps[item.row][wind.of.hours] - utc) <= _NEAREST_STEP
                return (is_near or wind.of.hours == hours[item.row]) and not wind.of.between
            return not item.area or item.kind == "warning" or utc <= _after(item, 0) + _AREA_LIFE

        shown = [each for each in shades if not utc or blows(*each, utc)]
        return Sky(shown, list(_lows(list(read.values()), steps, utc)), cyclones, sorted(times))


def _after(item: Item, hours: int) -> datetime:
    return datetime.fromtimestamp(item.dated_s + 3600 * hours, UTC)


def _step(times: dict[int, datetime], utc: datetime | None) -> int | None:
    """Services forecast for different times, so each shows its nearest, if that is near enough."""
    gaps = {key: abs(time - (utc or min(times.values()))) for key, time in times.items()}
    return min((key for key in gaps if gaps[key] <= _NEAREST_STEP), key=gaps.__getitem__, default=None)


def _lows(
    bulletins: list[Item], steps: dict[int, dict[int, datetime]], utc: datetime | None
) -> Iterator[tuple[Item, Low]]:
    """One that is near by in a newer bulletin, or at a nearer time, is taken to be the same low."""
    given: list[Position] = []
    for item in bulletins:
        lows = weather.ocean.lows if (weather := item.entry.weather) else ()
        times = {0: _after(item, 0)} | {low.hours: _after(item, low.hours) for low in lows}
        times |= steps[item.row]
        then = utc or times[0]
        while (hours := _step(times, then)) is not None:
            others = (each for each in lows if all(distance_nm(each.position, at) > _LOW_NM for at in given))
            found = [low for low in others if low.hours == hours]
            yield from ((item, low) for low in found)
            given += [low.position for low in found]
            del times[hours]


def _cyclones(items: list[Item], utc: datetime | None) -> Iterator[tuple[Item, Cyclone, int | None]]:
    for item in items:
        for cyclone in weather.ocean.cyclones if (weather := item.entry.weather) else ():
            if cyclone.name == item.area:
                times = {at: each.utc or _after(item, each.hours) for at, each in enumerate(cyclone.track)}
                yield item, cyclone, _step(times, utc)


def own_waters(situation: Situation) -> list[Position]:
    """What a chart of here takes in: more where winds are given by coordinates, and any cyclone near."""
    if not (own := situation.ship.roughly):
        return [
            point for each in situation.own_weather for shape in each.item.shapes for point in shape.points
        ]
    is_ocean = any(each.item.sure and not each.item.area for each in situation.own_weather)
    around = [destination(own, way, _OCEAN_NM if is_ocean else _COASTAL_NM) for way in (0, 90, 180, 270)]
    near = (cyclone for _, cyclone, met in situation.cyclones if met.closest_nm < 2 * _OCEAN_NM)
    return around + [cyclone.track[0].position for cyclone in near]


def own_spans(entry: Entry, ship: Ship) -> list[tuple[int, int]]:
    """Where the passages that concern the ship stand in the text, however old it is."""
    if not (entry.weather and entry.weather.passages):
        return []
    findings = assess(items_of(entry), ship, entry.issued_utc or entry.first_utc).findings
    ours = (each for each in findings if each.verdict in CONCERNING or each.item.kind == "all clear")
    return [passage.span for each in ours if each.waters and (passage := each.item.weather)]
