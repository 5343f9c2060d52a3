"""`encode` and `encode-dsc`: a text or a call in, a WAV file out. Nothing here plays it."""

import re
import sys
from pathlib import Path
from typing import Any

import click

from navtexdesk.cli.common import all_of, parse_khz, tell
from navtexdesk.decoders.dsc import compose
from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.dsc.fields import Area
from navtexdesk.decoders.dsc.symbols import LONG_DOTS, NO_REASON, SHORT_DOTS, Category, Nature, Telecommand
from navtexdesk.decoders.modem.transmit import fsk
from navtexdesk.decoders.sitor.encode import broadcast_tones
from navtexdesk.devices.audio.audiofile import write_wav
from navtexdesk.devices.textfile import decode_text, read_text
from navtexdesk.errors import UserError
from navtexdesk.msi.places.position_entry import parse_position
from navtexdesk.wording import dsc_calls

# Nearly an hour on air; a NAVTEX slot is ten minutes.
_MOST_CHARACTERS = 20_000


def _wav_file(context: click.Context, parameter: click.Parameter, output: Path) -> Path:
    if output.suffix.lower() != ".wav":
        raise UserError(f"The output comes first and must end in .wav, not '{output.name[:40]}'.")
    return output


_wav = all_of(
    click.argument("output", type=Path, callback=_wav_file),
    click.option("--rate", "rate_hz", type=click.IntRange(8000, 192_000), default=11025, show_default=True),
    click.option("--centre", "centre_hz", type=click.FloatRange(400, 2600), default=1700, show_default=True),
)


@click.command()
@_wav
@click.argument("text", required=False)
@click.option("--file", type=Path, help="Take the text from this file.")
def encode(output: Path, text: str | None, file: Path | None, rate_hz: int, centre_hz: float) -> None:
    """Write TEXT (or a file, or standard input) as a NAVTEX signal in a WAV file, for tests."""
    if text is None and file is None:
        text = decode_text(sys.stdin.buffer.read(1_000_000), "Standard input")
    text = (read_text(file, 1) if file else text or "").strip()
    if not 0 < len(text) <= _MOST_CHARACTERS:
        raise UserError(f"The text must have from 1 to {_MOST_CHARACTERS} characters, not {len(text)}.")
    samples = fsk(broadcast_tones([text.expandtabs(1)]), rate_hz, centre_hz)
    write_wav(output, samples, rate_hz)
    tell(f"Wrote {len(samples) / rate_hz:.0f} s to {output}. Never play it into a transmitter.")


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
@_wav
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
def encode_dsc(output: Path, kind: str, repeats: int, rate_hz: int, centre_hz: float, **given: Any) -> None:
    """Write a DSC call into a WAV file, for tests.

    TYPE is distress, cancel, acknowledge, relay, call, automatic, test, polling or position.
    """
    sender, dots = given.pop("sender"), SHORT_DOTS if given.pop("short_dots") else LONG_DOTS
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
