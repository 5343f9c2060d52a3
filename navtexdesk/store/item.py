"""An item is what a skipper must know: one warning, one area's passage, or a text that cannot be cut."""

import json
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from hashlib import blake2b
from typing import Any, Literal, NamedTuple

from navtexdesk.errors import or_else
from navtexdesk.geo import Position, distance_nm
from navtexdesk.msi.forecast import Forecast, Wind
from navtexdesk.msi.places.shapes import WORLD, Shape, from_rows, surroundings
from navtexdesk.msi.weather.bulletin import Passage
from navtexdesk.msi.weather.names import squashed
from navtexdesk.msi.weather.outlines import Waters, waters_named
from navtexdesk.store import senders
from navtexdesk.store.entry import TRUSTED_ERROR_RATE, WEATHER_LIFE, Entry, Origin
from navtexdesk.store.parts import Part

Kind = Literal["rescue", "hazard", "warning", "forecast", "all clear", "cyclone", "note"]
"""A note is no danger: word that there is nothing to send, or an ice edge in a forecast."""
WEATHER: tuple[Kind, ...] = ("warning", "forecast", "all clear")
_FILED_RESCUE_LIFE = timedelta(days=7)
_ROUGH_NM = 10
_UNSTATED: dict[str, Any] = dict.fromkeys(("part", "passage", "issuer", "force"))
_UNSTATED |= {"area": "", "series": "", "periods": "", "settles": False}
_UNREAD = Forecast((), complete=False, issuer=None, force=None, gale_warning=True)


class Item(NamedTuple):
    """Times are seconds since 1970, since tens of thousands are read at once."""

    key: str
    """Made from its content, and so the same in every station's copy."""
    kind: Kind
    part: int | None
    """Which of the message's warnings it is; None for weather."""
    passage: int | None
    """Which of the bulletin's passages; None for text that was not cut."""
    area: str
    issuer: str | None
    series: str
    """Only later news of one series replaces it. That of a hazard is its number."""
    force: int | None
    issued_s: float | None
    dated_s: float
    """Its age counts from here: its issue if that can be believed, or else its arrival."""
    ends_s: float | None
    settles: bool
    """It is sound enough to replace earlier news."""
    lat: float
    lon: float
    reach_nm: float
    """Its shapes, and a cyclone's track, lie so near to that position, which is a sure one if it has any."""
    sure: str
    possible: str
    """Shapes, as JSON: where it surely is, and where else it may be. Both are empty if it names no place."""
    periods: str
    """When it is active, as JSON; empty for always."""

    # The rest is its message's, and changes without the text being read again.
    row: int
    origin: Origin
    trusted: bool
    station: str
    first_s: float
    heard_s: float
    damage: float
    cancelled: bool
    aside: bool
    masked: bool
    news: Literal["new", "waiting", "known", "unread"] | None
    """As the column; unread while it is arriving, or waits to be read."""
    entry_of: Callable[[int], Entry]

    @property
    def entry(self) -> Entry:
        return self.entry_of(self.row)

    @property
    def warning(self) -> Part:
        parts = self.entry.parts
        return parts[min(self.part or 0, len(parts) - 1)]

    @property
    def weather(self) -> Passage | None:
        passages = self.entry.weather.passages if self.passage is not None and self.entry.weather else ()
        return passages[self.passage or 0] if (self.passage or 0) < len(passages) else None

    @property
    def active_s(self) -> list[list[float]]:
        return list(json.loads(self.periods or "[]"))

    @property
    def shapes(self) -> tuple[Shape, ...]:
        return _shapes(self.sure)

    @property
    def region(self) -> tuple[Shape, ...]:
        return _shapes(self.sure) + _shapes(self.possible)


STORED = Item._fields[: Item._fields.index("row")]


def items_of(entry: Entry) -> list[Item]:
    """At least one, whatever the text."""
    unplaced = _item(entry, "rescue" if entry.rescue else "hazard", entry.text, part=0)
    return or_else([unplaced], lambda each: [*_warnings(each), *_weather(each)] or [unplaced], entry)


def _warnings(entry: Entry) -> Iterator[Item]:
    has_fields = entry.weather and entry.weather.ocean.fields
    for index, part in enumerate(entry.parts):
        kind: Kind = "rescue" if part.rescue else "hazard" if entry.is_hazard else "note"
        corners = " ".join(f"{lat:.3f},{lon:.3f}" for shape in part.shapes for lat, lon in shape.points)
        words = (corners and not part.meaning.doubtful and part.number) or part.words
        ends_utc = _earliest(part.expires_utc, _long_over(entry, _FILED_RESCUE_LIFE) if part.rescue else None)
        if kind != "note" or entry.subject == "Z" or (part.shapes and not has_fields):
            possible = _possible(entry, part) if kind != "note" else ()
            is_timed = kind == "hazard" and not entry.misdated  # dates that are in doubt postpone nothing
            periods = [[utc.timestamp() for utc in each] for each in part.meaning.periods if is_timed]
            fields = {
                "part": index,
                "series": part.number or "",
                "periods": json.dumps(periods) if periods else "",
            }
            yield _item(entry, kind, f"{words} {corners}", part.shapes, possible, ends_utc, **fields)


def _possible(entry: Entry, part: Part) -> tuple[Shape, ...]:
    """Each reading of a damaged position. One that is lost lies by the others, or in the sender's reach."""
    shapes = list(part.meaning.uncertain)
    for unread in part.meaning.unread:
        reach = senders.reach(entry.stations, times=2)
        others = [point for shape in part.shapes for point in shape.points]
        shapes += unread.readings(reach) or (
            [surroundings(others)] if others else senders.reach(entry.stations) or [WORLD]
        )
    return tuple(dict.fromkeys(shapes))


def _weather(entry: Entry) -> Iterator[Item]:
    bulletin = entry.weather or (_UNREAD if entry.subject in ("B", "E") and not entry.is_hazard else None)
    if not bulletin or (entry.is_hazard and not bulletin.passages and bulletin.force is None):
        return
    own_ends = [part.expires_utc for part in entry.parts]
    ends_utc = _earliest(
        max(filter(None, own_ends)) if all(own_ends) else None,
        entry.heard_utc + WEATHER_LIFE,
        _long_over(entry, WEATHER_LIFE),
    )
    served = senders.waters_served(entry)
    legible = not entry.faded and entry.error_rate < TRUSTED_ERROR_RATE
    # Fields of wind are replaced only by all of the next issue of their product.
    has_last_word = bool(legible and entry.complete and bulletin.series and bulletin.ocean.complete)

    def item(kind: Kind, waters: Waters, text: str, is_sure: bool = True, **fields: Any) -> Item:
        sure = waters.shapes if is_sure else ()
        possible = (waters.shapes or served) if not sure else ()
        if waters.rough:
            possible += tuple(
                Shape("line", each.points + each.points[:1], _ROUGH_NM) for each in waters.shapes
            )
        words = f"{bulletin.issuer} {entry.issued_utc} {waters.name} {squashed(text)}"
        return _item(
            entry, kind, words, sure, possible, ends_utc, area=waters.name, issuer=bulletin.issuer, **fields
        )

    for index, passage in enumerate(bulletin.passages):
        if passage.kind == "outlook":
            continue
        kind: Kind = "forecast" if passage.kind == "forecast" else "all clear" if passage.ended else "warning"
        # The last words of an unfinished message may be GALE NOW CEASED, where BUT was to follow.
        settles = legible and (entry.complete or passage is not bulletin.passages[-1])
        series = "icing" if passage.kind == "icing" else passage.series
        is_sure = not isinstance(passage, Wind) or passage.sure
        settles &= has_last_word or not isinstance(passage, Wind)
        fields = {"passage": index, "force": passage.force, "series": series, "settles": settles}
        yield from (item(kind, waters, passage.text, is_sure, **fields) for waters in passage.waters)
    if has_last_word:
        yield item("all clear", Waters(""), "", series=bulletin.series, settles=True)
    for cyclone in bulletin.ocean.cyclones:
        centre = Shape("point", (cyclone.track[0].position,))
        track = Shape("line", tuple(point.position for point in cyclone.track))
        yield item("cyclone", Waters(cyclone.name, (centre,)), "")._replace(reach_nm=bounds((track,))[1])
    for area in bulletin.all_clear if legible and entry.complete else ():
        yield item("all clear", waters_named(area, bulletin.issuer), "", settles=True)
    if not (bulletin.complete and entry.complete and not entry.faded):
        # What was lost in a fade, or after the end, may have named any area.
        rest = bulletin.rest if entry.complete and not entry.faded else None
        kind = "warning" if bulletin.gale_warning and entry.subject != "E" else "forecast"
        fields = {"force": bulletin.force, "settles": legible and entry.subject == "E"}
        yield from (item(kind, waters, entry.text[9:], False, **fields) for waters in rest or [Waters("")])


def _long_over(entry: Entry, life: timedelta) -> datetime | None:
    """A recording or a log may be of any age, whenever it was read in."""
    return None if entry.origin == "live" else (entry.issued_utc or entry.first_utc) + life


def _earliest(*times: datetime | None) -> datetime | None:
    return min(filter(None, times), default=None)


def _item(
    entry: Entry,
    kind: Kind,
    words: str,
    sure: Sequence[Shape] = (),
    possible: Sequence[Shape] = (),
    ends_utc: datetime | None = None,
    **fields: Any,
) -> Item:
    issued_utc, (centre, reach_nm) = entry.issued_utc, bounds((*sure, *possible))
    return Item(
        **_UNSTATED | fields,
        key=blake2b(f"{kind} {words}".encode(errors="replace"), digest_size=8).hexdigest(),
        kind=kind,
        issued_s=issued_utc.timestamp() if issued_utc else None,
        dated_s=min(filter(None, (None if entry.misdated else issued_utc, entry.first_utc))).timestamp(),
        ends_s=ends_utc.timestamp() if ends_utc else None,
        lat=centre.lat,
        lon=centre.lon,
        reach_nm=reach_nm,
        sure=_json(tuple(sure)),
        possible=_json(tuple(possible)),
        row=entry.row,
        origin=entry.origin,
        trusted=entry.trusted,
        station=f"{float(entry.khz)} {entry.id[0]}" if entry.id else "",
        first_s=entry.first_utc.timestamp(),
        heard_s=entry.heard_utc.timestamp(),
        damage=entry.error_rate + (not entry.complete),
        cancelled=False,
        aside=False,
        masked=False,
        news="unread" if entry.arriving else "new",
        entry_of=lambda _: entry,
    )


@lru_cache(maxsize=512)
def bounds(shapes: tuple[Shape, ...]) -> tuple[Position, float]:
    """The first point, and how far from it the shapes reach."""
    centre = shapes[0].points[0] if shapes else Position(0, 0)
    # The margin allows for edges that follow a parallel and so bulge beyond their corners.
    reaches = (
        1.5 * distance_nm(centre, point) + (each.radius_nm or 0) for each in shapes for point in each.points
    )
    return centre, max(reaches, default=0.0)


@lru_cache(maxsize=512)
def _json(shapes: tuple[Shape, ...]) -> str:
    return json.dumps(shapes, separators=(",", ":")) if shapes else ""


@lru_cache(maxsize=4096)
def _shapes(stored: str) -> tuple[Shape, ...]:
    return from_rows(json.loads(stored or "[]"))
