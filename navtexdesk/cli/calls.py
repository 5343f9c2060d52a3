"""`calls` and `mmsi`."""

import sys
from datetime import UTC, datetime
from pathlib import Path

import click

from navtexdesk.cli.common import json_option, open_store, say, say_json, tell
from navtexdesk.decoders.dsc.mmsi import name
from navtexdesk.errors import UserError
from navtexdesk.settings.declared import GROUPS, OWN_MMSI
from navtexdesk.store.calls import View
from navtexdesk.store.file.database import StoreError
from navtexdesk.watch.calls.own_mmsi import change_own_mmsi
from navtexdesk.watch.position import stored_fix
from navtexdesk.wording.incidents import call_json, incident_summary, incident_text
from navtexdesk.wording.phrases import counted


@click.command()
@click.option("--monitor", is_flag=True, help="Show the calls to others instead, except test calls.")
@click.option("--all", "everything", is_flag=True, help="Show every call, test calls included.")
@click.option("--unread", is_flag=True, help="Leave out what has been read.")
@click.option("--csv", "path", type=Path, help="Write them to this file.")
@json_option
def calls(monitor: bool, everything: bool, unread: bool, path: Path | None, as_json: bool) -> None:
    """Show DSC distress incidents and calls to this ship, newest first.

    What is shown is marked as read, except with --json and --csv, which give one line for each call.
    """
    store = open_store()
    log, fix = store.calls, stored_fix(store.settings, datetime.now(UTC))
    own = fix.position if fix else None
    view: View = "all" if everything else "others" if monitor else "ours"
    incidents = [incident for incident in log.incidents(view) if not (unread and incident.read)]
    name_of = store.names.get
    if path:
        from navtexdesk.export.calls import write_calls

        tell(f"Wrote {counted(write_calls(path, incidents, name_of), 'call')} to {path}.")
        if view != "all" and len(incidents) < log.count("all"):
            tell("Other calls were left out; --all includes them.")
        return
    if as_json:
        for incident in incidents:
            for entry in reversed(incident.history):
                say_json(call_json(entry, own, name_of) | {"standing": incident.standing})
        return
    for incident in incidents:
        mark = "" if incident.read else "NEW "
        if incident.last.ours:
            say(f"{mark}{incident_text(incident, own, name_of)}\n")
        else:
            heard = f"{incident.last.received_utc:%Y-%m-%d %H:%M} {incident.last.source.khz} kHz"
            say(f"{heard}  {mark}{incident_summary(incident, own, name_of)}")
    if not incidents:
        tell("No unread calls." if unread else "No calls.")
    if view == "ours" and (others := log.count("others")):
        tell(f"Calls to others: {others}; --monitor shows them.")
    if view != "all" and (tests := log.count("tests")):
        tell(f"Test calls between others: {tests}; --all shows them.")
    try:
        log.mark_read(incidents)
    except StoreError as error:
        tell(f"The calls were not marked as read. {error}")


@click.command()
@click.argument("number", nargs=-1)
@click.option("--confirm", metavar="NUMBER", help="The number once more, instead of being asked for it.")
def mmsi(number: tuple[str, ...], confirm: str | None) -> None:
    """Show or set own MMSI; `none` removes it. Groups are set with `config dsc.groups`."""
    settings = open_store().settings
    if number:
        typed = " ".join(number)
        OWN_MMSI.parse(typed)  # A wrong number is refused before anything is asked.
        if confirm is None and not sys.stdin.isatty():
            raise UserError("Changing own MMSI needs confirmation: give the number again with --confirm.")
        change_own_mmsi(settings, typed, confirm or click.prompt("Type it again to confirm", err=True))
    own = settings.get(OWN_MMSI)
    say(f"Own MMSI: {name(own)}" if own else "Own MMSI is not set.")
    for group in settings.get(GROUPS):
        say(f"Group: {name(group)}")
