"""The passage briefing: the weather, a chart with a table of headlines, and then the texts."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any

from navtexdesk.export.chart import paper_chart
from navtexdesk.export.document import Document
from navtexdesk.export.items import Item, message_item
from navtexdesk.situation.finding import Finding, Verdict
from navtexdesk.situation.situation import Situation
from navtexdesk.wording import left_out, now, phrases
from navtexdesk.wording.coverage import passage_reception
from navtexdesk.wording.messages import range_at_a_glance, title
from navtexdesk.wording.passage import activity, ahead, arrival, route_summary
from navtexdesk.wording.sections import Line

_FEW = 8
"""So few warnings of no known place are given in full; more are listed by headline."""


def briefing(passage: Situation, stale: int = 0, limit: int | None = None) -> Document:
    """Along the scope's route, or round the ship. `stale` messages from files were not assessed."""
    own, route, now_utc = passage.ship.roughly, passage.scope.route, passage.utc
    everything, met = passage.scope.range_nm == math.inf, passage.met[:limit]

    def in_full(found: list[Finding]) -> bool:
        return everything or (len(found) <= _FEW and not route)

    unplaced = [
        each for each in passage.unplaced if not (in_full(passage.unplaced) or each.item.kind == "rescue")
    ]
    numbered = list(enumerate(met + [each for each in passage.unplaced if each not in unplaced], 1))
    rows = [f"{number:>3}. {_row(each, passage)}" for number, each in numbered]
    section = now.passage_weather(passage, on_paper=True)
    items = [
        Item(section.title, text="\n\n".join(map(_paragraph, section.lines))),
        Item(f"Warnings {now.extent(passage)}", text="\n".join(rows) or "None is held."),
    ]
    for number, each in numbered:
        item = message_item(each.item.entry, own, now_utc, each.item.warning)
        items.append(replace(item, heading=f"{number}. {item.heading}"))

    # Without a range nothing is far away, so other waters' weather is given too.
    given = {each.item.row for each in passage.own_weather if each.item.passage is None or not everything}
    others = passage.of(
        ["warning", "forecast"] if everything else ["warning"], [Verdict.ELSEWHERE, Verdict.NO_POSITION]
    )
    others = list(
        {each.item.row: each for each in others if not each.old and each.item.row not in given}.values()
    )
    whole = others if in_full(others) else []
    items += [message_item(each.item.entry, own, now_utc) for each in whole]
    items += _by_headline("With no position, so they may be anywhere", unplaced)
    items += _by_headline("Weather warnings for elsewhere", others[len(whole) :])

    marks = tuple((str(number), each.item.shapes) for number, each in numbered if each.item.sure)
    given |= {each.item.row for each in passage.own_weather + whole}
    omitted: Counter[Any] = passage.beyond(met + passage.unplaced)
    omitted["masked"] += len(passage.of(["warning", "forecast"], [Verdict.MASKED]))
    omitted["other forecasts"] = len(
        {each.item.row for each in passage.of(["forecast"]) if not each.old} - given
    )
    omitted["stale"] = stale
    preface = _preface(passage, len(numbered) + len(unplaced), len(marks), left_out.on_paper(omitted))
    chart = paper_chart(passage, marks)
    count = len(given | {each.item.row for _, each in numbered})
    return Document("Passage briefing", now_utc, tuple(items), preface, chart, 1, count)


def _preface(passage: Situation, count: int, plotted: int, omitted: list[str]) -> str:
    ship, route = passage.ship, passage.ship.route if passage.scope.route else None
    order = (
        "in the order in which they are met" if route else f"{'nearest' if ship.roughly else 'newest'} first"
    )
    sentences = (
        f"{'Own' if ship.position else 'Last known'} position: {ship.roughly}"
        if ship.roughly
        else "Own position is not known.",
        route and route_summary(route),
        route and "\n".join(line.title for line in passage_reception(passage).lines),
        f"Warnings in force: {count} besides the weather, {order}.",
        count > plotted and f"Not on the chart, for want of a sure position: {count - plotted}.",
        *omitted,
    )
    return "\n".join(sentence for sentence in sentences if sentence)


def _by_headline(heading: str, found: list[Finding]) -> list[Item]:
    """Run together, as there may be hundreds."""
    names: dict[str, list[str]] = {}
    for each in found:
        names.setdefault(title(each.item.entry, each.item.warning), []).append(_name(each))
    text = "; ".join(f"{headline} ({' '.join(each)})" for headline, each in sorted(names.items()))
    return [Item(f"{heading}: {len(found)}", text=text)] if found else []


def _paragraph(line: Line) -> str:
    heading = ", ".join(filter(None, (line.title, line.figure)))
    return "\n".join(
        filter(None, (heading, line.facts and f"({line.facts.replace('  ·  ', ', ')})", line.quote))
    )


def _row(finding: Finding, passage: Situation) -> str:
    item, doubt = finding.item, "" if finding.sure else "?"
    if met := finding.approach:
        place = f"{ahead(met.along_nm)}, {phrases.miles(met.distance_nm)} off{doubt}".ljust(25)
    else:
        way = range_at_a_glance(item.warning.way(passage.ship.roughly))
        place = (way if item.sure else "in doubt" if item.possible else "no position").ljust(11)
    times = "".join(
        f"; {each}" for each in (activity(finding, passage), arrival(finding, passage, on_paper=True)) if each
    )
    return f"{place} {title(item.entry, item.warning)} ({_name(finding)}){times}"


def _name(finding: Finding) -> str:
    entry = finding.item.entry
    return (len(entry.parts) == 1 and entry.id) or finding.item.warning.number or f"No.{entry.row}"
