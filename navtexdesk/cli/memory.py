"""`list`, `tag`, `applied`, `alerts` and `ack`. They work beside a running receiver."""

import click

from navtexdesk.cli.common import json_option, open_store, say, say_json, tell
from navtexdesk.cli.sections import show_messages_json, show_section, show_weather_json
from navtexdesk.cli.selection import on_the_route, tell_left_out, with_selection
from navtexdesk.cli.show import show_message
from navtexdesk.errors import UserError
from navtexdesk.store import applied
from navtexdesk.store.acknowledge import acknowledge
from navtexdesk.store.lists import holdings
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch.survey import ship_now
from navtexdesk.wording.now import passage_weather
from navtexdesk.wording.paper import applied_by

_STATES = {"V": "NEW", "S": "silenced", "A": "acknowledged", "O": "with the bridge", "U": "over"}


@click.command("list")
@json_option
@with_selection
def list_(store: Store, selection: Selection, along_nm: float | None, as_json: bool) -> None:
    """Show stored messages: live ones first, the newest first."""
    passage = None
    if along_nm is not None:
        selection, passage = on_the_route(store, selection, along_nm)
        show_weather_json(passage) if as_json else show_section(passage_weather(passage))
    entries = store.messages.select(selection)
    if passage and as_json:
        show_messages_json(passage, entries)
        return
    applied_rows = set(() if as_json else applied.rows_between(store.db))
    for entry in entries:
        if entry.row in applied_rows and (mark := applied.of(store.db, entry)):
            say(f"--- Applied: {applied_by(mark)}")
        show_message(entry, selection.own, as_json, () if as_json else holdings(store.db, entry))
    if not tell_left_out(store, selection, len(entries)) and not entries and not as_json:
        tell("No stored message fits.")


@click.command()
@click.argument("messages", nargs=-1, required=True)
@click.option("--remove", is_flag=True, help="Take the tag off.")
def tag(messages: tuple[str, ...], remove: bool) -> None:
    """Keep messages from being overwritten, by number or identity."""
    store = open_store()
    for row in [store.messages.named(name).row for name in messages]:
        store.memory.tag(row, not remove)
        tell(f"Message {row} is {'no longer ' if remove else ''}tagged.")


@click.command("applied")
@click.argument("messages", nargs=-1, required=True)
@click.option("--by", default="", metavar="NAME", help="Who has dealt with them.")
@click.option("--undo", is_flag=True, help="Take the mark off.")
def applied_(messages: tuple[str, ...], by: str, undo: bool) -> None:
    """Record for the watch log who dealt with warnings, by number or identity."""
    store = open_store()
    entries = [store.messages.named(name) for name in messages]
    if undo:
        applied.undo(store.db, entries)
    else:
        applied.mark(store.db, entries, by, ship_now(store)[1])
    for entry in entries:
        tell(f"Message {entry.row} is {'no longer ' * undo}marked as applied.")


@click.command()
@json_option
def alerts(as_json: bool) -> None:
    """Show the alerts; --json gives the unacknowledged ones."""
    store = open_store()
    active = store.unsaved_alerts() or store.alerts.active()
    for alert in active:
        if not as_json:
            state = "caution" if alert.priority == "caution" else _STATES[alert.state]
            say(f"{alert.instance:>4}  {alert.changed_utc:%d %b %H:%M} UTC  {state:<12}  {alert.text}")
        elif not alert.acknowledged:
            say_json(alert.to_json())
    if not active and not as_json:
        tell("There are no alerts.")


@click.command()
@click.argument("names", nargs=-1, metavar="[ALERT_NUMBER | IDENTITY]...")
@click.option("--all", "everything", is_flag=True, help="Every alert and every new message.")
def ack(names: tuple[str, ...], everything: bool) -> None:
    """Acknowledge alerts and new messages."""
    if not names and not everything:
        raise UserError("Name an alert by its number, or a message by its identity, or give --all.")
    alert_count, mark_count = acknowledge(open_store(), names, everything)
    tell(f"Acknowledged: alerts {alert_count}, new messages {mark_count}.")
