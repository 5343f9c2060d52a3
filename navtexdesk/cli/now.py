"""`now`, `route` and `aside`."""

from datetime import UTC, datetime
from pathlib import Path

import click

from navtexdesk.cli.common import group, json_option, open_store, say, say_json, tell
from navtexdesk.cli.sections import show_messages_json, show_section, show_weather_json
from navtexdesk.settings.declared import ROUTE
from navtexdesk.watch.survey import read_now, ship_now, survey_route
from navtexdesk.wording.coverage import passage_reception
from navtexdesk.wording.incidents import call_json
from navtexdesk.wording.left_out import sentences
from navtexdesk.wording.now import now_sections, on_the_route
from navtexdesk.wording.passage import route_chosen, route_summary

_HOW_TO_CHOOSE = "Choose one with `navtexdesk config weather.areas NAME`."


@click.command()
@json_option
def now(as_json: bool) -> None:
    """Show distress, the weather here, the nearest hazards and what is new."""
    store = open_store()
    found = read_now(store, *ship_now(store))
    sections, situation = now_sections(found, _HOW_TO_CHOOSE), found.situation
    own = situation.ship.position
    if not as_json:
        for section in sections:
            show_section(section)
        return
    for incident in found.calls:
        say_json(call_json(incident.best, own, found.name_of) | {"section": "distress"})
    show_messages_json(situation, (each.item.entry for each in situation.rescues), section="distress")
    show_weather_json(situation)
    show_messages_json(situation, (each.item.entry for each in situation.nearest), section="hazards")
    show_messages_json(situation, found.news, section="new")
    for section in sections:
        for line in section.lines:
            if not (line.facts or line.quote):
                tell(line.title)
        if section.left_out:
            tell(f"{section.title}. Not shown: {'; '.join(section.left_out)}.")


@group
@json_option
def route(as_json: bool) -> None:
    """Show the passage in hand, with its weather and hazards."""
    store = open_store()
    ship, now_utc = ship_now(store)
    if not ship.route:
        (tell if as_json else say)("There is no route; give one with `navtexdesk route set FILE.gpx`.")
        return
    passage = survey_route(store, ship, now_utc, aside=True)
    if as_json:
        show_weather_json(passage)
        show_messages_json(passage, (each.item.entry for each in passage.met), section="hazards")
        show_messages_json(passage, (each.item.entry for each in passage.unplaced), section="unplaced")
        for sentence in sentences(passage.beyond(passage.met + passage.unplaced)):
            tell(sentence)
        return
    say(f"{route_summary(ship.route)}\n")
    for section in (*on_the_route(passage), passage_reception(passage)):
        show_section(section)


@route.command("set")
@click.argument("path", type=Path, metavar="FILE")
def set_(path: Path) -> None:
    """Take the route from a GPX, RTZ, RTZP or KML file."""
    from navtexdesk.files.routes import read_route

    chosen, count = read_route(path)
    open_store().settings.set(ROUTE, chosen)
    say(route_chosen(chosen, count))


@route.command()
def clear() -> None:
    """Forget the route."""
    open_store().settings.reset(ROUTE)
    say("There is no route now.")


@click.command()
@click.argument("messages", nargs=-1, required=True)
@click.option("--undo", is_flag=True, help="Bring them back.")
@click.option("--warning", metavar="NUMBER", help="Only this warning of a bulletin, such as 183/25.")
def aside(messages: tuple[str, ...], undo: bool, warning: str | None) -> None:
    """Take warnings that are dealt with off Now and the chart, by number or identity."""
    store = open_store()
    for entry in [store.messages.named(name) for name in messages]:
        store.aside.put(
            entry.row, not undo, datetime.now(UTC), entry.part_named(warning) if warning else None
        )
        what = f"Warning {warning} of message" if warning else "Message"
        tell(f"{what} {entry.row} is {'back' if undo else 'put aside'}.")
