"""`calls`, `mmsi` and `encode-dsc`."""

import re
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import click

from navtexdesk.cli.common import json_option, open_store, parse_khz, say, say_json, tell
from navtexdesk.decoders.dsc import compose
from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.dsc.fields import Area
from navtexdesk.decoders.dsc.mmsi import name
from navtexdesk.decoders.dsc.symbols import LONG_DOTS, NO_REASON, SHORT_DOTS, Category, Nature, Telecommand
from navtexdesk.decoders.modem.transmit import fsk
from navtexdesk.devices.audio.audiofile import write_wav
from navtexdesk.errors import UserError
from navtexdesk.msi.places.position_entry import parse_position
from navtexdesk.settings.declared import GROUPS, OWN_MMSI
from navtexdesk.store.calls import CallLog, View
from navtexdesk.store.file.database import StoreError
from navtexdesk.store.names import Names
from navtexdesk.watch.calls.own_mmsi import change_own_mmsi
from navtexdesk.watch.position import stored_fix
from navtexdesk.wording import dsc_calls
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
    log, fix = CallLog(store.db), stored_fix(store.settings, datetime.now(UTC))
    own = fix.position if fix else None
    view: View = "all" if everything else "others" if monitor else "ours"
    incidents = [incident for incident in log.incidents(view) if not (unread and incident.read)]
    name_of = Names(store.db).get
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


_DISTRESS_OPTIONS = {"nature", "position", "time", "mode", "finer"}
_CALL_OPTIONS = {"to", "category", "mode", "khz", "position", "answer", "refuse"}
_OPTIONS_OF = {
    "distress": _DISTRESS_OPTIONS,
    "cancel": _DISTRESS_OPTIONS,
    "acknowledge": {*_DISTRESS_OPTIONS, "casualty"},
    "relay": {*_DISTRESS_OPTIONS, "casualty", "to", "area", "answer"},
    "call": {*_CALL_OPTIONS, "area"},
    "automatic": {*_CALL_OPTIONS, "number"},
    "test": {"to", "answer"},
    "polling": {"to", "answer"},
    "position": {"to", "answer", "position", "time", "finer"},
}
_NEEDED = {
    "acknowledge": ["casualty"],
    "automatic": ["to", "number"],
    **{kind: ["to"] for kind in ("test", "polling", "position")},
}


def _names(*members: Category | Nature | Telecommand) -> click.Choice[str]:
    return click.Choice([member.name.lower() for member in members], case_sensitive=False)


@click.command()
@click.argument("output", type=Path)
@click.argument("kind", type=click.Choice(list(_OPTIONS_OF), case_sensitive=False), metavar="TYPE")
@click.option("--from", "sender", required=True, metavar="MMSI")
@click.option("--to", metavar="MMSI", help="A station or a group.  [default: all ships]")
@click.option("--area", metavar="N,W,H,W", help="North and west edges, height and width: 50,-10,5,8.")
@click.option("--category", type=_names(*Category), help="[default: routine to one MMSI, else safety]")
@click.option("--mode", type=_names(Telecommand.VOICE, Telecommand.FEC, Telecommand.ARQ, Telecommand.DATA))
@click.option("--khz", multiple=True, callback=parse_khz, metavar="F", help="Once, or twice for a pair.")
@click.option("--casualty", metavar="MMSI", help="The ship in distress.")
@click.option("--nature", type=_names(*Nature))
@click.option("--position", metavar="TEXT", help="Such as '50 12.5N 004 30W'.")
@click.option("--time", metavar="HH:MM", help="When the position was taken, UTC.")
@click.option("--finer", is_flag=True, help="Add the decimals of the position's minutes.")
@click.option("--number", metavar="DIGITS", help="The telephone number of an automatic call.")
@click.option("--answer", is_flag=True, help="Make it the acknowledgement of such a call.")
@click.option("--refuse", is_flag=True, help="Make it the answer 'unable to comply'.")
@click.option("--short-dots", is_flag=True, help="Open with 20 dots, not 200.")
@click.option("--repeats", type=click.IntRange(1, 20), default=1, help="Send it this often, back to back.")
@click.option("--rate", "rate_hz", type=click.IntRange(8000, 192_000), default=11025, show_default=True)
@click.option("--centre", "centre_hz", type=click.FloatRange(400, 2600), default=1700, show_default=True)
def encode_dsc(output: Path, kind: str, repeats: int, rate_hz: int, centre_hz: float, **given: Any) -> None:
    """Write a DSC call into a WAV file, for tests.

    TYPE is distress, cancel, acknowledge, relay, call, automatic, test, polling or position.
    """
    sender, dots = given.pop("sender"), SHORT_DOTS if given.pop("short_dots") else LONG_DOTS
    if output.suffix.lower() != ".wav":
        raise UserError(f"The output comes first and must end in .wav, not '{output.name[:40]}'.")
    for option, value in given.items():
        if value and option not in _OPTIONS_OF[kind]:
            raise UserError(f"--{option} does not go with the type '{kind}'.")
        if not value and option in _NEEDED.get(kind, ()):
            raise UserError(f"The type '{kind}' needs --{option}.")
    if given["to"] and given["area"]:
        raise UserError("Choose either --to or --area.")
    if given["finer"] and not given["position"]:
        raise UserError("--finer needs --position.")
    given["position"] = parse_position(given["position"]) if given["position"] else None
    given["mode"] = Telecommand[(given["mode"] or "voice").upper()]
    to = _area(given["area"]) if given["area"] else given["to"]
    call = (_distress if "nature" in _OPTIONS_OF[kind] else _ordinary)(kind, sender, to, given)
    write_wav(output, fsk(compose.tones(call, dots, repeats), rate_hz, centre_hz), rate_hz)
    tell(f"{dsc_calls.summary(call)}.\nWrote it to {output}. Never play it into a transmitter.")


def _area(text: str) -> Area:
    if not re.fullmatch(r"\s*([-+]?\d{1,3}[\s,;]+){3}\d{1,3}\s*", text):
        raise UserError("An area is four whole numbers, south and west negative, such as 50,-10,5,8.")
    return Area(*map(int, re.findall(r"-?\d+", text)))


def _distress(kind: str, sender: str, to: compose.Addressee, given: dict[str, Any]) -> Call:
    casualty = given["casualty"] if "casualty" in _OPTIONS_OF[kind] else sender
    nature = Nature[(given["nature"] or "undesignated").upper()]
    distress = compose.Distress(
        casualty, nature, given["position"], given["time"], given["mode"], given["finer"]
    )
    if kind == "distress":
        return compose.alert(distress)
    if kind == "relay":
        return compose.relay(sender, to, distress, answer=given["answer"])
    return compose.acknowledgement(sender, distress)


def _ordinary(kind: str, sender: str, to: compose.Addressee, given: dict[str, Any]) -> Call:
    answer = given["answer"] or given["refuse"]
    if kind == "position" and (answer or given["position"]):
        return compose.position_reply(
            sender, given["to"], given["position"], given["time"], finer=given["finer"]
        )
    usual = "routine" if given["to"] and kind not in ("test", "position") else "safety"
    command = (
        Telecommand.UNABLE if given["refuse"] else Telecommand.__members__.get(kind.upper(), given["mode"])
    )
    return compose.call(
        sender,
        to,
        Category[(given["category"] or usual).upper()],
        command,
        given["khz"],
        telecommand2=NO_REASON if given["refuse"] else Telecommand.NONE,
        position=given["position"],
        number=given["number"],
        answer=answer,
    )
