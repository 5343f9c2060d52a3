"""What must be said of own position before anything that goes by it."""

from datetime import datetime, timedelta

from navtexdesk.settings.position import STALE_AFTER, Fix
from navtexdesk.situation.shore import FAR_NM
from navtexdesk.situation.situation import Situation
from navtexdesk.wording import phrases
from navtexdesk.wording.sections import Line

SHORE_MODE = f"Search-and-rescue messages from over {FAR_NM} NM away make no sound."


def position_caption(fix: Fix, now_utc: datetime) -> str:
    age, source = fix.age(now_utc), "GNSS" if fix.source == "gnss" else fix.source
    lead = "Shore mode" if fix.shore else "Position"
    return f"{lead}, {source}" + (f", {phrases.age(age)} old" if age > timedelta(minutes=2) else "")


def position_doubts(situation: Situation, on_paper: bool = False) -> list[Line]:
    ship = situation.ship
    age = f"of {situation.utc - ship.age:%Y-%m-%d %H:%M} UTC" if on_paper else f"{phrases.age(ship.age)} old"
    doubts = (
        ship.age > STALE_AFTER and f"By the last known position, {age}",
        ship.rival and f"A port gives another position, {ship.rival}: both count",
    )
    return [Line(doubt, weight="caution", leads_to=("settings", "position")) for doubt in doubts if doubt]
