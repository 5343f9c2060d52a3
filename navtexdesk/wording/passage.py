"""A route, where and when the ship meets something on it, and when that is active."""

from datetime import datetime, timedelta

from navtexdesk.settings.route import Route
from navtexdesk.situation.finding import Finding
from navtexdesk.situation.situation import Situation
from navtexdesk.wording import phrases
from navtexdesk.wording.phrases import counted, miles

_MOST_PERIODS = 2


def ahead(miles_nm: float) -> str:
    return f"{phrases.miles(abs(miles_nm))} {'ahead' if miles_nm >= 0 else 'astern'}"


def arrival(
    finding: Finding, situation: Situation, verb: str = "you pass", on_paper: bool = False
) -> str | None:
    """`you pass about 1420, in 3.5 h`; nothing without a speed."""
    to_go = situation.ship.time_to(finding.approach.along_nm) if finding.approach else None
    if not to_go or to_go < timedelta(minutes=1):
        return None
    due_utc = situation.utc + to_go + timedelta(minutes=5)
    due_utc -= timedelta(minutes=due_utc.minute % 10)
    hours = to_go / timedelta(hours=1)
    wait = f"{hours:.1f} h" if 1 <= hours < 10 else phrases.age(to_go)
    return f"{verb} about {_time(due_utc, situation.utc)}{' UTC' if on_paper else f', in {wait}'}"


def activity(finding: Finding, situation: Situation) -> str | None:
    """`active 1300-1600 UTC`: the periods round the ship's arrival, or else the next."""
    to_go = situation.ship.time_to(finding.approach.along_nm) if finding.approach else None
    coming = [period for period in finding.item.warning.meaning.periods if period[1] > situation.utc]
    passed = sum(end_utc < situation.utc + (to_go or timedelta()) for _, end_utc in coming)
    shown = coming[max(0, min(passed, len(coming) - _MOST_PERIODS)) :][:_MOST_PERIODS]
    spans = (f"{_time(start, situation.utc)}-{_time(end, start)}" for start, end in shown)
    return f"active {', '.join(spans)} UTC{' and more' * (len(coming) > len(shown))}" if shown else None


def _time(utc: datetime, beside_utc: datetime) -> str:
    return f"{utc:%H%M}" if utc.date() == beside_utc.date() else f"{utc.day} {utc:%b %H%M}"


def route_summary(route: Route) -> str:
    ends = f"from {route.points[0]} to {route.points[-1]}"
    return f"Route {route.name}: {counted(len(route.points), 'point')}, {miles(route.length_nm)}, {ends}."


def route_chosen(route: Route, in_file: int) -> str:
    return route_summary(route) + (f" It is the first of {in_file} in the file." if in_file > 1 else "")
