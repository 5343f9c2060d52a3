"""`devices`, `receivers`, `masks`, `position` and `config` (a running receiver follows); `bug-report`."""

import difflib
import json
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import click

from navtexdesk.cli.common import json_option, open_store, parse_khz, say, say_json, say_table, tell
from navtexdesk.cli.consent import ask_to_open
from navtexdesk.devices.audio.cards import Card, list_cards
from navtexdesk.errors import UserError
from navtexdesk.msi.places.position_entry import parse_position
from navtexdesk.settings.declared import BY_NAME, POSITION, RECEIVERS, RIG_PORT
from navtexdesk.settings.masks import USES, excluding
from navtexdesk.settings.position import parse_fix_time, typed_fix
from navtexdesk.settings.receivers import SIDES, ReceiverSetup
from navtexdesk.settings.setting import Setting
from navtexdesk.stations.channels import INTERNATIONAL_KHZ, khz_text
from navtexdesk.watch.audio.setups import full_input_name, held_inputs, save_setups
from navtexdesk.watch.position import stored_fix
from navtexdesk.wording.ship import SHORE_MODE


@click.command()
@json_option
def devices(as_json: bool) -> None:
    """List the sound inputs and outputs."""
    cards = list_cards("input", held_inputs(open_store("window"))) + list_cards("output")
    if not cards:
        tell("There is no sound device; plug one in, or start the sound server.")
    elif as_json:
        for card in cards:
            sound = {"channels": card.channels or None, "rate_hz": card.rate_hz or None}
            say_json({"kind": card.direction, "name": card.name, **sound})
    else:
        say_table(map(_card_row, cards))


def _card_row(card: Card) -> tuple[str, ...]:
    remark = "" if card.description == card.name else card.description
    if card.default:
        remark = "the system's default"
    if not card.channels:
        return card.direction, card.name, "", "", "in use by the receiver"
    return card.direction, card.name, f"{card.rate_hz} Hz", "stereo" if card.channels > 1 else "mono", remark


@click.command()
@click.argument("name", required=False)
@click.option(
    "--input",
    "input_name",
    metavar="NAME",
    help="One of `navtexdesk devices`, or an SDR: rtl_tcp or rtl_tcp:HOST:PORT.",
)
@click.option("--side", type=click.Choice(SIDES, case_sensitive=False), help="Which side of a stereo input.")
@click.option(
    "--khz", callback=parse_khz, metavar="F", help="Its channel: the assigned frequency, not the dial."
)
@click.option("--remove", is_flag=True, help="Remove it; its messages stay.")
def receivers(
    name: str | None, input_name: str | None, side: str | None, khz: float | None, remove: bool
) -> None:
    """Show the receivers, or change or add one by NAME or number."""
    store = open_store()
    setups = list(store.settings.get(RECEIVERS))
    input_name = input_name and full_input_name(input_name, held_inputs(store))
    given: dict[str, Any] = {"input": input_name, "side": side, "khz": khz}
    changes = {field: value for field, value in given.items() if value is not None}
    if changes or remove:
        name = f"Receiver {name}" if name and name.isdigit() else name or setups[0].name
        old = next((setup for setup in setups if setup.name.casefold() == name.casefold()), None)
        if remove and old is None:
            raise UserError(f"There is no receiver called '{name}'.")
        new = [] if remove else [replace(old or ReceiverSetup(name, setups[0].input), **changes)]
        place = setups.index(old) if old else len(setups)
        setups[place : place + 1] = new
        save_setups(store, tuple(setups))
    say_table(
        (s.name, khz_text(s.khz), s.input or "the system's default input", "" if s.on_sdr else s.side)
        for s in setups
    )


@click.command()
@click.option("--khz", callback=parse_khz, metavar="F", help="The channel.  [default: 518]")
@click.option(
    "--for", "uses", multiple=True, type=click.Choice(USES), help="Whose mask.  [default: all three]"
)
@click.option("--stations-off", metavar="LETTERS", help="The stations (B1) to exclude; '' for none.")
@click.option("--subjects-off", metavar="LETTERS", help="The subjects (B2) to exclude; '' for none.")
def masks(
    khz: float | None, uses: tuple[str, ...], stations_off: str | None, subjects_off: str | None
) -> None:
    """Show or set which stations and subjects are excluded."""
    store, khz = open_store(), khz or INTERNATIONAL_KHZ
    if stations_off is not None or subjects_off is not None:
        for use in uses or USES:
            old = store.masks.get(khz, use)
            stations = old.stations if stations_off is None else stations_off
            store.masks.set(
                khz, use, excluding(stations, old.subjects if subjects_off is None else subjects_off)
            )
    say_table((khz_text(khz), use, f"excludes {mask}") for (khz, use), mask in store.masks.all().items())
    if not store.masks.all():
        say("Nothing is excluded.")


@click.command(context_settings={"ignore_unknown_options": True})  # so that -4.5 is a longitude
@click.argument("words", nargs=-1, metavar="[POSITION]")
@click.option(
    "--time", "time_text", default="", metavar="HHMM", help="When it was taken, UTC.  [default: now]"
)
@click.option("--fixed", is_flag=True, help="Ashore or moored: the position never grows old.")
@click.option("--shore", is_flag=True, help=f"Fixed, and in shore mode. {SHORE_MODE}")
@click.option("--clear", is_flag=True, help="Forget the position.")
def position(words: tuple[str, ...], time_text: str, fixed: bool, shore: bool, clear: bool) -> None:
    """Show or set own position, such as 50 12.5N 004 30W or JO22."""
    store, now_utc = open_store(), datetime.now(UTC)
    if words:
        place, taken_utc = parse_position(" ".join(words)), parse_fix_time(time_text, now_utc)
        store.settings.set(POSITION, typed_fix(place, taken_utc, fixed or shore, shore))
    elif shore:
        raise UserError("Give the position with --shore, such as `navtexdesk position JO22 --shore`.")
    elif clear:
        store.settings.reset(POSITION)
    fix = stored_fix(store.settings, now_utc)
    say(
        f"{fix.position}  {fix.utc:%Y-%m-%d %H:%M} UTC  {fix.source}" if fix else "Own position is not known."
    )
    if fix and fix.shore:
        say(f"Shore mode is on. {SHORE_MODE}")


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("name", required=False)
@click.argument("value", required=False)
@click.option("--reset", is_flag=True, help="Go back to the default.")
def config(name: str | None, value: str | None, reset: bool) -> None:
    """List the settings, or show or set one."""
    settings = open_store().settings
    if name is None:
        for setting in sorted(BY_NAME.values(), key=lambda setting: setting.name):
            if not setting.command:
                say(f"{setting.name} = {_as_typed(setting, settings.get(setting))}\n    {setting.help}")
        return
    setting = _setting_called(name)
    if (reset or value is not None) and setting.command:
        raise UserError(f"Change {setting.name} with `navtexdesk {setting.command}`.")
    if reset:
        settings.reset(setting)
    elif value is not None:
        if setting is RIG_PORT and value:
            ask_to_open(value)
        settings.set(setting, setting.parse(value))
    say(_as_typed(setting, settings.get(setting)))


@click.command("bug-report")
@click.argument("path", type=Path, required=False, metavar="[FILE.zip]")
@click.option(
    "--recording", is_flag=True, help="Add the last recording, as it is: a DSC call in it may name you."
)
def bug_report(path: Path | None, recording: bool) -> None:
    """Save versions, devices, settings and logs in one file. Nothing is sent."""
    from navtexdesk.watch.bug_report import SUGGESTED_NAME, write_report

    # Like the window, it must work when the store does not.
    tell(write_report(open_store("window"), path or Path(SUGGESTED_NAME), recording))


def _setting_called(name: str) -> Setting[Any]:
    if name.lower() not in BY_NAME:
        near = difflib.get_close_matches(name.lower(), BY_NAME, 1)
        hint = f"did you mean {near[0]}?" if near else "`navtexdesk config` lists them."
        raise UserError(f"There is no setting called '{name}'; {hint}")
    return BY_NAME[name.lower()]


def _as_typed(setting: Setting[Any], value: Any) -> str:
    dumped = setting.dump(value)
    if isinstance(dumped, bool):
        return "on" if dumped else "off"
    if isinstance(dumped, float):
        return f"{dumped:.10g}"
    return dumped if isinstance(dumped, str) else json.dumps(dumped)
