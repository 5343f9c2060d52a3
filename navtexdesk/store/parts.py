"""One warning of a stored message. Most messages hold one; a bulletin holds many."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal, NamedTuple

from navtexdesk.errors import or_else
from navtexdesk.geo import Position
from navtexdesk.msi.headline import headline
from navtexdesk.msi.meaning import Meaning
from navtexdesk.msi.places.shapes import Shape, nearest
from navtexdesk.msi.weather.names import squashed

Standing = Literal["in force", "cancelled", "expired"]


class Way(NamedTuple):
    """From own ship to the nearest part of what is plotted."""

    range_nm: float
    bearing_deg: float
    least_nm: float
    """What decides whether it is near: less than the range, if an area could not be drawn whole."""

    @property
    def uncertain(self) -> bool:
        return self.least_nm < self.range_nm


@dataclass(frozen=True)
class Part:
    text: str
    meaning: Meaning
    cancelled: bool
    omitted: bool
    """A newer list of its series' warnings in force leaves it out. It stays in force."""
    expires_utc: datetime | None
    message_headline: str | None
    aside: bool = False
    rescue: bool = False

    @cached_property
    def headline(self) -> str | None:
        return or_else(None, headline, self.text) if self.meaning.span else self.message_headline

    @property
    def words(self) -> str:
        """Its letters and figures, without the header that each station gives it."""
        return squashed(self.text[9 * self.text.startswith("ZCZC") :].upper()) or self.text

    @property
    def number(self) -> str | None:
        """As written: `NAVAREA I 183/25`."""
        return self.meaning.number

    @property
    def shapes(self) -> tuple[Shape, ...]:
        return self.meaning.shapes

    def standing(self, now_utc: datetime) -> Standing:
        if self.cancelled:
            return "cancelled"
        return "expired" if self.expires_utc and self.expires_utc <= now_utc else "in force"

    def way(self, own: Position | None) -> Way | None:
        return way_to([self], own)


def way_to(parts: Sequence[Part], own: Position | None) -> Way | None:
    plotted = nearest((shape for part in parts for shape in part.shapes), own) if own else None
    if not own or not plotted:
        return None
    possible = nearest((shape for part in parts for shape in part.meaning.uncertain), own) or plotted
    return Way(*plotted, least_nm=min(plotted[0], possible[0]))
