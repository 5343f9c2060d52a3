"""All the weather in a message: passages for named areas, and fields of wind given by coordinates."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import Any

from navtexdesk.msi.ocean.reading import may_be_ocean, read_ocean
from navtexdesk.msi.ocean.values import GALE, Field, Ocean
from navtexdesk.msi.weather.bulletin import Bulletin, Passage, read_bulletin
from navtexdesk.msi.weather.issue_time import issued_utc
from navtexdesk.msi.weather.outlines import Waters
from navtexdesk.msi.weather.points import read_points

_UNREAD = Bulletin((), complete=False, issuer=None, force=None, gale_warning=False)


@dataclass(frozen=True)
class Wind(Passage):
    """A field of wind, as a passage."""

    of: Field = field(kw_only=True)
    sure: bool = True
    """If not, its shapes are only a larger region that holds it, or none if that is not known."""

    def to_json(self) -> dict[str, object]:
        return super().to_json() | {"shapes": [shape.to_json() for shape in self.of.shapes if self.sure]}


@dataclass(frozen=True)
class Forecast(Bulletin):
    ocean: Ocean = field(default_factory=Ocean)
    series: str = ""
    """Names the product whose next issue replaces its fields: by its limits, or by its cyclone."""


@lru_cache(maxsize=1024)
def read_forecast(text: str, received_utc: datetime) -> Forecast | None:
    """None if the message is not about the weather."""
    if tables := read_points(text):
        points, is_all = tables
        # The wind of a row that has lost its place may be a thousand miles and five days away.
        return Forecast(points, complete=is_all, issuer="DWD", force=0, gale_warning=False)
    bulletin = read_bulletin(text)
    # Few texts are worth the search for a time of issue.
    ocean = read_ocean(text, issued_utc(text, received_utc)) if may_be_ocean(text) else Ocean()
    if not (bulletin or ocean.cyclones):
        return None
    bulletin = bulletin or _UNREAD
    corners = (f"{lat:.0f},{lon:.0f}" for shape in ocean.limits for lat, lon in shape.points[:4])
    series = " ".join(corners) or " ".join(sorted(cyclone.name for cyclone in ocean.cyclones))

    def is_unclaimed(wind: Field) -> bool:
        return not any(
            each.span[0] < wind.span[1] and wind.span[0] < each.span[1] for each in bulletin.passages
        )

    # Beside passages for named areas, a wind that has no coordinates is theirs, or is in the uncut text.
    doubts = [
        each for each in ocean.doubts if each.shapes or (each.force >= GALE - 1 and not bulletin.passages)
    ]
    winds = [
        _wind(each, series, sure)
        for found, sure in ((ocean.fields, True), (doubts if ocean.fields else (), False))
        for each in found
        if is_unclaimed(each)
    ]
    force = max((each.force or 0 for each in winds), default=0)
    has_every_gale = bool(ocean.cyclones) or force >= min(bulletin.force or 0, GALE)
    is_all = bool(winds) and not bulletin.passages and has_every_gale
    joined: dict[str, Any] = {
        "passages": (*bulletin.passages, *winds),
        "complete": bulletin.complete or is_all,
        "force": max(force, bulletin.force or 0) if winds else bulletin.force,
    }
    return Forecast(**vars(bulletin) | joined, ocean=ocean, series=series)


def _wind(found: Field, series: str, sure: bool) -> Wind:
    return Wind(
        areas=(),
        text=found.text,
        force=found.force,
        kind="warning" if found.force >= GALE else "forecast",
        waters=(Waters("", found.shapes),),
        series=series or "fields",
        span=found.span,
        of=found,
        sure=sure,
    )
