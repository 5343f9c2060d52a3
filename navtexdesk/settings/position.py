"""Own position as it is kept, and how long it may be trusted (MSC.512(105) D 1.2)."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from navtexdesk.errors import UserError
from navtexdesk.geo import Position

STALE_AFTER = timedelta(hours=4)
DROPPED_AFTER = timedelta(hours=23.5)


@dataclass(frozen=True)
class Fix:
    position: Position
    utc: datetime
    source: Literal["typed", "gnss", "fixed"] = "typed"
    """`fixed` is a station ashore or at its moorings, whose position does not age."""
    speed_kn: float | None = None
    shore: Position | None = None
    """Where shore mode was chosen. It is part of the position, so that the next one typed ends it."""

    def age(self, now_utc: datetime) -> timedelta:
        return timedelta() if self.source == "fixed" else now_utc - self.utc


def parse_fix(value: Any) -> Fix | None:
    if not value:
        return None
    utc = datetime.fromisoformat(value["utc"])
    shore = Position(*value["shore"]) if value.get("shore") else None
    return Fix(Position(*value["position"]), utc, value["source"], value.get("speed_kn"), shore)


def typed_fix(position: Position, utc: datetime, fixed: bool, shore: bool) -> Fix:
    if shore and not fixed:
        raise UserError("Shore mode is only for a position that is fixed.")
    return Fix(position, utc, "fixed" if fixed else "typed", shore=position if shore else None)


def dump_fix(fix: Fix | None) -> Any:
    return fix and vars(fix) | {"utc": fix.utc.isoformat()}


def parse_fix_time(typed: str, now_utc: datetime) -> datetime:
    """The last time that the UTC clock read `0930`, `9:30` or `0930Z`; nothing means now."""
    if not typed.strip():
        return now_utc
    found = re.fullmatch(r"([01]?\d|2[0-3])[:.h ]?([0-5]\d) ?(z|utc|gmt)?", typed.strip().lower())
    if not found:
        raise UserError(f"The time of a position is written as 0930 or 09:30, in UTC, not '{typed}'.")
    utc = now_utc.replace(hour=int(found[1]), minute=int(found[2]), second=0, microsecond=0)
    # A watch that is a few minutes ahead does not mean yesterday.
    if utc > now_utc + timedelta(minutes=10):
        utc -= timedelta(days=1)
    if now_utc - utc >= DROPPED_AFTER:
        raise UserError(f"It is {now_utc:%H:%M} UTC, so {typed} is in the future or over 23.5 hours ago.")
    return min(utc, now_utc)
