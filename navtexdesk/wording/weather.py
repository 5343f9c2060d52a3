"""Own weather, as lines to show. Its words are always the bulletin's own."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta

from navtexdesk.geo import Position, distance_nm
from navtexdesk.msi.forecast import Wind
from navtexdesk.msi.ocean.values import Approach, Cyclone
from navtexdesk.msi.weather.bulletin import Passage
from navtexdesk.msi.weather.names import covers
from navtexdesk.msi.weather.points import Point
from navtexdesk.situation.finding import CONCERNING, SHIP, Finding, Verdict
from navtexdesk.situation.situation import Report, Situation
from navtexdesk.store.entry import Entry
from navtexdesk.store.senders import match_sender
from navtexdesk.wording import left_out, messages, phrases
from navtexdesk.wording.passage import ahead, arrival
from navtexdesk.wording.sections import Line, Section, Weight, remark
from navtexdesk.wording.ship import position_doubts

_CYCLONE_CLOSE_NM = 300


def weather_section(title: str, situation: Situation, on_paper: bool = False) -> Section:
    """Paper is read hours or years later, so it gives times where the screen gives ages."""
    reports = list({_told_once(report): report for report in reversed(situation.weather)}.values())
    reports.sort(key=situation.weather.index)
    reports = _with_nearest_point(reports, situation)
    lines = [_line(report, situation, on_paper) for report in reports]
    current = [report.finding for report in reports if not report.finding.old]
    gales = [each for each in current if situation.is_gale(each)]
    whole = [each for each in gales if each.item.passage is None]
    if whole and current[len(gales) - len(whole)] is not whole[0]:
        below = f"Read below too: {phrases.counted(len(whole), 'gale warning')} that may apply"
        lines.insert(
            len(gales) - len(whole), Line(below, weight="caution", leads_to=("messages", whole[0].item.row))
        )
    omitted = situation.left_out(["warning"], situation.own_weather)
    hidden = situation.left_out(["forecast"], situation.own_weather)
    if not any(_forecasts(report.finding) for report in reports):
        is_hidden = hidden[Verdict.MASKED] or hidden[Verdict.ASIDE]
        lines.append(
            remark("No forecast is shown." if is_hidden else "No forecast for here has been received.")
        )
    elif not any(map(_forecasts, current)):
        first_old = len(lines) - len(reports) + len(current)
        lines.insert(first_old, Line("Only old forecasts: do not rely on them", weight="caution"))
    elif situation.is_all_clear:
        lines.insert(0, remark("No gale warning for these waters is held."))
    for start_nm, end_nm in situation.unforecast if situation.scope.weather_on_route else ():
        stretch = f"from {phrases.miles(start_nm)} to {ahead(end_nm)}"
        lines.append(Line(f"No forecast is known to cover the leg {stretch}", weight="caution"))
    del omitted[Verdict.ELSEWHERE]
    elsewhere = len({each.item.row for each in situation.of(["warning"], [Verdict.ELSEWHERE])})
    omitted.update({verdict: hidden[verdict] for verdict in (Verdict.MASKED, Verdict.ASIDE, *CONCERNING)})
    counts = [f"{phrases.counted(elsewhere, 'warning')} for elsewhere"] * bool(elsewhere) + left_out.briefly(
        omitted
    )
    return Section(
        title,
        (
            *position_doubts(situation, on_paper),
            *_cyclones(situation, on_paper),
            *lines,
            *_background(situation),
        ),
        tuple(counts),
    )


def _with_nearest_point(reports: list[Report], situation: Situation) -> list[Report]:
    """Of point forecasts, the nearest; and those with a gale, or along the route."""
    own = situation.ship.roughly
    ranks = {
        id(report): (report.finding.old, distance_nm(own, point.position))
        for report in reports
        if own and isinstance(point := report.finding.item.weather, Point)
        if report.finding.waters == (SHIP,) and not situation.is_gale(report.finding)
    }
    farther = sorted(ranks, key=ranks.__getitem__)[1:]
    return [report for report in reports if id(report) not in farther]


def _told_once(report: Report) -> object:
    """An advisory repeats its winds for each time. The first to reach the ship stands for all."""
    item = report.finding.item
    is_cyclones = isinstance(item.weather, Wind) and item.weather.of.system
    return (item.row, is_cyclones, item.force) if is_cyclones else id(report)


def _forecasts(finding: Finding) -> bool:
    """On the high seas, a gale is all the forecast that its waters get."""
    return finding.item.kind == "forecast" or isinstance(finding.item.weather, Wind)


def wind_title(passage: Passage) -> str:
    """A field of wind has no area, so it goes by its cyclone and its time."""
    if not isinstance(passage, Wind):
        return ""
    wind = passage.of
    time = (
        f"{wind.valid_utc:%d %b %H:%M} UTC"
        if wind.valid_utc
        else f"issue + {wind.hours} h".removesuffix(" + 0 h")
    )
    return f"{wind.system or 'High seas'}, {'by' if wind.between else 'at'} {time}"


def cyclone_title(cyclone: Cyclone) -> str:
    return f"{cyclone.strength} {cyclone.name}{f', {cyclone.wind_kt} kn' if cyclone.wind_kt else ''}"


def closest_approach(met: Approach) -> str:
    if met.closest_nm >= met.range_nm:
        return "Not forecast to come closer"
    time = (
        f"{met.closest_utc:%d %b %H}00 UTC" if met.closest_utc else f"{met.closest_hours:.0f} h after issue"
    )
    return f"Closest {phrases.miles(met.closest_nm)}, about {time}, if you stay here"


def _cyclones(situation: Situation, on_paper: bool) -> Iterator[Line]:
    for finding, cyclone, met in situation.cyclones:
        entry, figure = finding.item.entry, phrases.range_and_bearing(met.range_nm, met.bearing_deg)
        facts = phrases.dotted(_age(entry, situation.utc, on_paper), finding.item.issuer)
        weight: Weight = "danger" if met.closest_nm < _CYCLONE_CLOSE_NM else "caution"
        yield Line(
            cyclone_title(cyclone),
            figure,
            closest_approach(met),
            phrases.sentence(facts),
            weight,
            ("messages", entry.row),
        )


def _background(situation: Situation) -> Iterator[Line]:
    """The synopsis and the outlook of the bulletin that gives own forecast."""
    current = (each for each in situation.weather if not each.finding.old and each.finding.item.weather)
    own = next((each for each in current if each.finding.item.kind == "forecast"), None)
    if own and (bulletin := own.finding.item.entry.weather):
        outlooks = (
            each.text
            for each in bulletin.passages
            if each.kind == "outlook" and any(covers(area, ours) for area in each.areas for ours in own.areas)
        )
        for title, text in (
            ("Outlook", " ".join(outlooks) or bulletin.outlook),
            ("Synopsis", bulletin.synopsis),
        ):
            if text:
                yield Line(
                    title,
                    quote=re.sub(r"^\d ?: ?", "", " ".join(text.split())),
                    leads_to=("messages", own.finding.item.row),
                )


def _line(report: Report, situation: Situation, on_paper: bool) -> Line:
    finding, passage, own = report.finding, report.finding.item.weather, situation.ship.roughly
    item, entry, is_warning = finding.item, finding.item.entry, finding.item.kind == "warning"
    leg = finding.approach if situation.scope.weather_on_route else None
    facts = phrases.dotted(
        f"from {ahead(leg.along_nm)}" if leg and leg.along_nm else None,
        arrival(finding, situation, "you enter", on_paper) if leg else None,
        f"{'OLD: ' if finding.old else ''}{_age(entry, situation.utc, on_paper)}",
        item.issuer,
        *messages.source(entry, own, situation.utc),
        None if is_warning else _next_broadcast(entry, own, situation.utc),
    )
    if passage:
        kind = "Warning" if is_warning else "Forecast"
        kind = "May be here" if finding.verdict is Verdict.MAY_BE_HERE else kind
        title = f"{kind}: {', '.join(report.areas) or wind_title(passage)}"
        quote, figure = " ".join(passage.text.split()), f"Force {item.force}" if item.force else ""
        if isinstance(passage, Point):
            title, quote = f"Point forecast: {item.area}", passage.table
            facts = facts if leg else phrases.dotted(phrases.way(own, passage.position), facts)
    else:
        # Its highest wind may be another area's, so that is not given.
        title, quote, figure = f"Whole message: {messages.title(entry)}", messages.body(entry), ""
    weight: Weight = "plain"
    if not finding.old and (is_warning or situation.is_gale(finding)):
        weight = "danger" if is_warning and finding.sure and situation.is_gale(finding) else "caution"
    return Line(title, figure, quote, phrases.sentence(facts), weight, ("messages", entry.row))


def _age(entry: Entry, now_utc: datetime, on_paper: bool) -> str:
    def when(utc: datetime) -> str:
        return f"{utc:%Y-%m-%d %H:%M} UTC" if on_paper else phrases.ago(now_utc - utc)

    issued_utc = entry.issued_utc
    if issued_utc and issued_utc <= now_utc:
        return f"issued {when(issued_utc)}"
    came = f"{'first heard' if entry.origin == 'live' else 'filed'} {when(entry.first_utc)}"
    return f"dated {issued_utc:%d %b %H:%M} UTC, {came}" if issued_utc else f"undated, {came}"


def _next_broadcast(entry: Entry, own: Position | None, now_utc: datetime) -> str | None:
    """The station's next slot. Which of its slots carry a forecast is not published."""
    if not (match := match_sender(entry, own)) or not match.station.starts:
        return None
    minutes = min((start - 60 * now_utc.hour - now_utc.minute - 1) % 1440 for start in match.station.starts)
    return f"next due {now_utc + timedelta(minutes=minutes + 1):%H:%M} UTC"
