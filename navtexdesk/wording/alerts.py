"""The words of an alert about something that was received."""

from typing import NamedTuple

from navtexdesk.decoders.dsc.mmsi import NameOf
from navtexdesk.errors import or_else
from navtexdesk.geo import Position
from navtexdesk.settings.position import STALE_AFTER
from navtexdesk.situation.finding import Finding, Verdict
from navtexdesk.situation.ringing import worst_first
from navtexdesk.situation.situation import Situation
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.entry import Entry
from navtexdesk.store.incidents import Incident
from navtexdesk.store.item import WEATHER
from navtexdesk.store.parts import way_to
from navtexdesk.wording import dsc_calls, messages, phrases
from navtexdesk.wording.passage import activity, ahead, arrival
from navtexdesk.wording.stations import sender_of
from navtexdesk.wording.weather import closest_approach, cyclone_title, wind_title

_MOST_NAMED = 3


class AlertWords(NamedTuple):
    text: str
    brief: str
    """Only about 45 characters reach the bridge: it starts at a message's identity, and has no asides."""


def message_alert(entry: Entry, rescue: bool, own: Position | None) -> AlertWords:
    what = "Search and rescue message" if rescue else messages.subject(entry)

    def in_full(entry: Entry) -> AlertWords:
        heard, parts = _heard(entry, own), [part for part in entry.parts if part.rescue == entry.rescue]
        place = messages.whereabouts(way_to(parts, own), inside="you are inside it")
        gist = ", ".join(filter(None, (entry.headline, place)))
        return AlertWords(f"{what} {heard} {gist and gist + '.'}".strip(), heard if entry.id else "")

    return or_else(AlertWords(f"{what} on {khz_text(entry.khz)}.", ""), in_full, entry)


def danger_alert(found: list[Finding], situation: Situation) -> AlertWords:
    """Of gales, or of hazards."""
    found = sorted(found, key=worst_first)
    first, ship = found[0], situation.ship
    entry, aged = (
        first.item.entry,
        f" Own position is {phrases.age(ship.age)} old." * (ship.age > STALE_AFTER),
    )
    heard = _heard(entry, ship.roughly, "Heard")
    if first.item.kind not in WEATHER:
        named = [_hazard(each, situation) for each in found[:_MOST_NAMED]]
        more = f" And {phrases.counted(len(found) - len(named), 'other')} as near." * (
            len(found) > len(named)
        )
        lead = "New" if first.item.news != "known" else "Approaching"
        return AlertWords(f"{lead}: {' '.join(named)}{more} {heard}{aged}", named[0])
    if passage := first.item.weather:
        areas = ", ".join(each.item.area for each in found if each.item.passage == first.item.passage)
        forecast = " forecast" * (first.item.kind == "forecast")
        what = f"{areas or wind_title(passage)}: force {first.item.force}{forecast}."
        quote = "It may be here. " * (not first.sure) + " ".join(passage.text.split())
    else:
        what, quote = f"{messages.title(entry)}.", "It may be here: read it."
    for finding, cyclone, met in situation.cyclones:
        if finding.item.row == first.item.row:
            place = phrases.range_and_bearing(met.range_nm, met.bearing_deg)
            heard = f"{cyclone_title(cyclone)}, {place}. {closest_approach(met)}. {heard}"
    return AlertWords(f"{what} {heard} {quote}{aged}", f"{what} {entry.id or ''}".strip())


def corrected_alert(finding: Finding, situation: Situation) -> AlertWords:
    entry = finding.item.entry
    standing = "is over" if finding.verdict is Verdict.OVER else "is not here"
    what = f"{messages.title(entry)} {standing}, as a repeat has shown."
    return AlertWords(f"{what} {_heard(entry, situation.ship.roughly, 'Heard')}", what)


def _hazard(finding: Finding, situation: Situation) -> str:
    item, way = finding.item, finding.item.warning.way(situation.ship.roughly)
    places = [messages.whereabouts(way, inside="you are inside it")] if item.sure else []
    if not finding.sure:
        places.insert(
            0, "may be near" if item.sure and not item.possible else "may be near: its position is in doubt"
        )
    elif met := finding.approach:
        places.append(f"{phrases.miles(met.distance_nm)} off the route, {ahead(met.along_nm)}")
    places += filter(None, (activity(finding, situation), arrival(finding, situation)))
    return f"{', '.join(filter(None, (messages.title(item.entry, item.warning), *places)))}."


def _heard(entry: Entry, own: Position | None, without_id: str = "") -> str:
    station = sender_of(entry, own)
    return " ".join(
        filter(None, (entry.id or without_id, station and f"from {station}", f"on {khz_text(entry.khz)}."))
    )


def incident_alert(incident: Incident, own: Position | None, name_of: NameOf | None = None) -> AlertWords:
    best = incident.best
    heard = f"Heard on {khz_text(best.source.khz)}."
    since = {"acknowledged": " Another station has answered it.", "cancelled": " It has been cancelled."}
    heard += since.get(incident.standing or "", "")
    whole = dsc_calls.summary(best.call, own, name_of=name_of)
    brief = dsc_calls.summary(best.call, own, brief=True)
    return AlertWords(f"{whole}. {heard}", f"{brief}. {heard}")
