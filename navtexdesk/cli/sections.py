"""The sections of Now and of a passage on the terminal."""

import textwrap
from collections.abc import Iterable

from navtexdesk.cli.common import say, say_json
from navtexdesk.situation.finding import CONCERNING, Finding
from navtexdesk.situation.situation import Situation
from navtexdesk.store.entry import Entry
from navtexdesk.wording import phrases
from navtexdesk.wording.sections import Section


def show_section(section: Section) -> None:
    if not (section.lines or section.left_out):
        return
    say(f"=== {section.title}")
    for line in section.lines:
        number = line.leads_to and line.leads_to[0] == "messages" and f"No. {line.leads_to[1]}"
        say("  ".join(filter(None, (line.title, line.figure))))
        for text in filter(None, (line.quote, phrases.dotted(line.facts, number or None))):
            say(textwrap.indent(text, "    "))
    if section.left_out:
        say(f"Not shown: {'; '.join(section.left_out)}.")
    say()


def show_weather_json(situation: Situation) -> None:
    for report in situation.weather:
        finding, entry = report.finding, report.finding.item.entry
        passage = finding.item.weather
        is_warning = finding.item.kind == "warning" or (not passage and situation.is_gale(finding))
        more = {"section": "weather", "warning": is_warning, "old": finding.old, **verdict_json(finding)}
        if passage:
            issued = entry.issued_utc and entry.issued_utc.isoformat(timespec="seconds")
            source = {"id": entry.id, "number": entry.row, "origin": entry.origin, "issued_utc": issued}
            say_json({"kind": "weather", **passage.to_json(), **source, **more})
        else:
            say_json(entry.to_json(situation.utc, situation.ship.position) | more)
    for finding, cyclone, met in situation.cyclones:
        closest_utc = met.closest_utc and met.closest_utc.isoformat(timespec="minutes")
        figures = {
            name: round(getattr(met, name))
            for name in ("range_nm", "bearing_deg", "closest_nm", "closest_hours")
        }
        about = {
            "name": cyclone.name,
            "strength": cyclone.strength,
            "wind_kt": cyclone.wind_kt,
            "number": finding.item.row,
        }
        say_json({"kind": "cyclone", "section": "cyclones", **about, **figures, "closest_utc": closest_utc})


def verdict_json(finding: Finding | None) -> dict[str, object]:
    verdict = {"verdict": finding.verdict} if finding and finding.verdict in CONCERNING else {}
    ahead = {"ahead_nm": round(finding.approach.along_nm, 1)} if finding and finding.approach else {}
    return {**verdict, **ahead}


def show_messages_json(situation: Situation, entries: Iterable[Entry], **more: str) -> None:
    for entry in {entry.row: entry for entry in entries}.values():
        fields = entry.to_json(situation.utc, situation.ship.position)
        say_json(fields | more | verdict_json(situation.of_message(entry.row)))
