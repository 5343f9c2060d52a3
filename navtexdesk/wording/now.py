"""The Now page and the passage, as the window and the terminal both show them."""

import math
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from navtexdesk.decoders.dsc.mmsi import NameOf
from navtexdesk.geo import Position
from navtexdesk.msi.weather.outlines import areas_along
from navtexdesk.situation.finding import CLOSE_NM, Finding, Verdict
from navtexdesk.situation.now import Now
from navtexdesk.situation.situation import HAZARDS, Situation
from navtexdesk.store.entry import Entry
from navtexdesk.store.incidents import Incident
from navtexdesk.wording import dsc_calls, left_out, messages, phrases
from navtexdesk.wording.incidents import incident_summary
from navtexdesk.wording.passage import activity, ahead, arrival
from navtexdesk.wording.sections import Line, Section, Weight, remark
from navtexdesk.wording.ship import position_doubts
from navtexdesk.wording.weather import weather_section

CHOOSE_AREAS = ("now", "areas")
_VERY_CLOSE_NM = 5
_SILENT = timedelta(hours=5)
"""Every station in range has had its turn by then."""
_QUOTED_CHARACTERS, _MOST_UNPLACED = 220, 200


class NowSections(NamedTuple):
    distress: Section
    weather: Section
    hazards: Section
    news: Section


def now_sections(now: Now, how_to_choose: str) -> NowSections:
    situation, ship = now.situation, now.situation.ship
    weather = weather_section(f"Weather: {', '.join(ship.areas)}" if ship.areas else "Weather", situation)
    is_lost = not (ship.roughly or ship.chosen_areas)
    if is_lost or not ship.gale_alerts:
        why = (
            f"give own position, or a sea area. {how_to_choose}" if is_lost else "see the setting alarm.gale."
        )
        off = remark(f"Gale alerts are off: {why}", CHOOSE_AREAS if is_lost else ("settings", "alarms"))
        weather = replace(weather, lines=(off, *weather.lines))
    distress = [_call(incident, ship.position, situation.utc, now.name_of) for incident in now.calls]
    distress += [_rescue(each, situation) for each in situation.rescues]
    if len(distress) > 2:
        distress[0] = replace(distress[0], title=f"{distress[0].title}   (1 of {len(distress)})")
    older = situation.left_out(["rescue"], situation.rescues).total()
    omitted = situation.left_out(HAZARDS, situation.nearest + situation.rescues)
    return NowSections(
        Section(
            "Distress, search and rescue",
            tuple(distress),
            (f"{older} more, earlier and not cancelled",) if older else (),
        ),
        weather,
        Section("Nearest hazards", _hazards(situation), tuple(left_out.briefly(omitted))),
        Section("New", _news(now), (f"{now.more_news} more",) if now.more_news else ()),
    )


def on_the_route(passage: Situation) -> tuple[Section, Section, Section]:
    return passage_weather(passage), passage_hazards(passage), passage_unplaced(passage)


def passage_weather(passage: Situation, *, on_paper: bool = False) -> Section:
    ship = passage.ship
    route = ship.route_ahead if passage.scope.route and not passage.scope.astern else passage.scope.route
    names = ", ".join(dict.fromkeys((*areas_along(route), *ship.chosen_areas)) if route else ship.areas)
    return weather_section(
        f"Weather{' on the route' * bool(route)}{': ' * bool(names)}{names}", passage, on_paper
    )


def passage_hazards(passage: Situation) -> Section:
    lines = [hazard_line(each, passage) for each in passage.met]
    if lines and passage.scope.route and not passage.ship.passage_kn:
        lines.append(remark("There are no times without a speed and a position on the route."))
    return Section(
        f"Hazards {extent(passage)}",
        tuple(lines) or (remark("None with a position there is held."),),
        tuple(left_out.briefly(passage.beyond(passage.met + passage.unplaced))),
    )


def passage_unplaced(passage: Situation) -> Section:
    lines = [hazard_line(each, passage) for each in passage.unplaced[:_MOST_UNPLACED]]
    more = len(passage.unplaced[_MOST_UNPLACED:])
    return Section(
        "With no position: may be anywhere",
        tuple(lines) or (remark("None."),),
        (f"{more} more",) if more else (),
    )


def extent(passage: Situation) -> str:
    scope = passage.scope
    if scope.route:
        return f"within {scope.width_nm:g} NM of the route"
    return "at any distance" if scope.range_nm == math.inf else f"within {scope.range_nm:g} NM of the ship"


def hazard_line(finding: Finding, situation: Situation) -> Line:
    own, met, off_nm = situation.ship.roughly, finding.approach, finding.range_nm
    entry, part = finding.item.entry, finding.item.warning
    way = part.way(own)
    figure = messages.range_at_a_glance(way)
    place = f"Bearing {phrases.degrees(way.bearing_deg)}" if way and way.range_nm else None
    doubt = "may be near" if finding.verdict is Verdict.MAY_BE_HERE else None
    if finding.item.possible and own and off_nm < (way.range_nm if way else math.inf):
        doubt = (
            f"may be as near as {phrases.miles(off_nm)}" if off_nm >= 0.05 else "you may be inside or on it"
        )
        figure = figure or f"{phrases.miles(off_nm)}?"
    if met and situation.scope.weather_on_route:
        figure, off_nm = f"{ahead(met.along_nm)}{'' if finding.sure else '?'}", met.distance_nm
        place = f"{phrases.miles(off_nm)} off the route" if off_nm >= 0.05 else "On the route"
        doubt = None if finding.sure else "may be there"
    facts = phrases.dotted(place, doubt, part.number, *messages.source(entry, own, situation.utc, part))
    is_pressing = off_nm <= _VERY_CLOSE_NM and finding.verdict is not Verdict.NOT_YET
    weight: Weight = "danger" if part.rescue else "caution" if is_pressing else "plain"
    times = "; ".join(filter(None, (activity(finding, situation), arrival(finding, situation))))
    return Line(
        messages.title(entry, part),
        figure,
        phrases.sentence(times),
        phrases.sentence(facts),
        weight,
        ("messages", entry.row),
    )


def just_received(entry: Entry, own: Position | None, now_utc: datetime) -> Line:
    facts = phrases.dotted(*messages.source(entry, own, now_utc))
    title, target = f"Just in: {messages.title(entry)}", ("messages", entry.row or None)
    return Line(title, quote=messages.body(entry), facts=facts, leads_to=target)


def _call(incident: Incident, own: Position | None, now_utc: datetime, name_of: NameOf) -> Line:
    best, heard = incident.best, f"Heard {phrases.ago(now_utc - incident.last.received_utc)}"
    figure = phrases.way(own, best.call.heard_position)
    facts = phrases.dotted(incident_summary(incident, name_of=name_of), heard)
    return Line(f"DSC: {dsc_calls.title(best.call)}", figure, "", facts, "danger", ("dsc", best.row))


def _rescue(finding: Finding, situation: Situation) -> Line:
    entry, part = finding.item.entry, finding.item.warning
    own, now_utc = situation.ship.roughly, situation.utc
    quote = " ".join(messages.body(part).split())
    quote = quote if len(quote) <= _QUOTED_CHARACTERS else f"{quote[:_QUOTED_CHARACTERS]}…"
    heard = f"heard {phrases.ago(now_utc - entry.heard_utc)}" if entry.origin == "live" else None
    return Line(
        messages.title(entry, part),
        messages.whereabouts(part.way(own), inside="You are inside it"),
        facts=phrases.dotted(messages.subject(entry), *messages.source(entry, own, now_utc), heard, quote),
        weight="danger",
        leads_to=("messages", entry.row),
    )


def _hazards(situation: Situation) -> tuple[Line, ...]:
    if not situation.ship.roughly:
        return (remark("Own position is not known, so no range can be given.", ("settings", "position")),)
    lines = [hazard_line(each, situation) for each in situation.nearest]
    if situation.ship.position and not any(each.range_nm <= CLOSE_NM for each in situation.nearest):
        other = "other " * any(each.range_nm <= CLOSE_NM for each in situation.of(HAZARDS, list(Verdict)))
        lines.insert(0, remark(f"No {other}warning that is held has a position within {CLOSE_NM} NM."))
    lines[:0] = position_doubts(situation)
    return tuple(lines)


def _news(now: Now) -> tuple[Line, ...]:
    lines, own, now_utc = [], now.situation.ship.roughly, now.situation.utc
    if now.last_heard_utc is None:
        lines.append(remark("Nothing has been received by radio yet.", ("schedule", None)))
    elif (silence := now_utc - now.last_heard_utc) > _SILENT:
        title = f"Only old news: nothing received for {phrases.age(silence)}"
        lines.append(Line(title, weight="caution", leads_to=("schedule", None)))
    elif not now.news:
        nothing = "Nothing new for here" if now.more_news else "Nothing new"
        lines.append(remark(f"{nothing}. The last message was heard {phrases.ago(silence)}."))
    return (*lines, *(message_line(entry, own, now_utc) for entry in now.news))


def message_line(entry: Entry, own: Position | None, now_utc: datetime) -> Line:
    figure = messages.range_at_a_glance(entry.way(own, now_utc) if entry.is_hazard else None)
    source = messages.source(entry, own, now_utc)
    facts = phrases.dotted(messages.subject(entry), *source, phrases.ago(now_utc - entry.received_utc))
    weight: Weight = "danger" if entry.rescue else "plain"
    return Line(messages.title(entry), figure, "", facts, weight, ("messages", entry.row))
