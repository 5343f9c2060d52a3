"""Calls in plain language. `own` is own position and `khz` the channel that the call was heard on."""

from collections.abc import Iterator

from navtexdesk.decoders.dsc import channels, fields, mmsi, names
from navtexdesk.decoders.dsc.call import Call, Kind
from navtexdesk.decoders.dsc.mmsi import NameOf
from navtexdesk.decoders.dsc.symbols import NO_INFORMATION, Category, Eos, Format, Telecommand
from navtexdesk.geo import Position, bearing_deg, distance_nm
from navtexdesk.wording.phrases import degrees, miles

_Fact = tuple[str, str | None]

_CALL_AND_ANSWER = {
    Kind.TEST: ("test call", "test acknowledgement"),
    Kind.POSITION: ("position request", "position reply"),
    Kind.POLLING: ("polling call", "polling acknowledgement"),
    Kind.OTHER: ("call", "acknowledgement"),
}
_SPEED, _COURSE, _PERSONS = 102, 103, 106


def title(call: Call) -> str:
    """Such as `Distress relay`, `Routine call` or `Test acknowledgement`."""
    if call.kind not in _CALL_AND_ANSWER:
        return call.kind.value.capitalize()
    noun = _CALL_AND_ANSWER[call.kind][call.eos == Eos.ANSWER]
    if call.telecommand == Telecommand.UNABLE:
        noun = "refusal"
    if call.format == Format.AUTOMATIC:
        noun = f"automatic-service {noun}"
    if call.kind is Kind.OTHER or call.category in (Category.URGENCY, Category.DISTRESS):
        noun = f"{names.CATEGORIES.get(call.category, '')} {noun}"
    return noun.strip().capitalize()


def heading(call: Call, name_of: NameOf | None = None, brief: bool = False) -> str:
    return f"{title(call)} from {mmsi.name(call.sender, brief, name_of)}"


def addressee(call: Call, brief: bool = False, name_of: NameOf | None = None) -> str:
    if call.format in (Format.DISTRESS, Format.ALL_SHIPS):
        return "all ships"
    if call.format == Format.AREA:
        return f"ships in {call.area or 'an unreadable area'}"
    return mmsi.name(call.address, brief, name_of)


def condition(call: Call) -> str:
    """`valid`, `repaired` or `damaged`."""
    return "valid" if call.valid else "repaired" if call.repaired else "damaged"


def summary(
    call: Call, own: Position | None = None, *, brief: bool = False, name_of: NameOf | None = None
) -> str:
    """One line; a `brief` one gives stations by their numbers alone."""
    line = heading(call, name_of, brief)
    if call.kind not in (Kind.ALERT, Kind.CANCELLATION, Kind.ACKNOWLEDGEMENT):
        line += f" to {addressee(call, brief, name_of)}"
    facts: list[str | None] = []
    if call.field("nature"):
        facts += [None if call.casualty == call.sender else mmsi.name(call.casualty, brief, name_of)]
        facts += [names.NATURES.get(call.nature)]
    facts += [call.position_text, range_and_bearing(call, own), _refusal(call), _proposal(call)]
    if any(facts):
        line += ": " + ", ".join(filter(None, facts))
    return line if call.valid else f"{line} [{condition(call)}, unconfirmed]"


def details(
    call: Call, own: Position | None = None, khz: float | None = None, name_of: NameOf | None = None
) -> list[tuple[str, str]]:
    """Everything that the call says, as (label, value) rows."""
    rows = [("From", mmsi.name(call.sender, name_of=name_of)), *_rows(call, own, khz, name_of)]
    return [(label, value) for label, value in rows if value]


def text(
    call: Call, own: Position | None = None, khz: float | None = None, name_of: NameOf | None = None
) -> str:
    """The whole call, one fact a line."""
    rows = [("Warning", warning(call)), *_rows(call, own, khz, name_of)]
    return "\n".join([heading(call, name_of), *(f"{label}: {value}" for label, value in rows if value)])


def as_json(call: Call, own: Position | None = None, khz: float | None = None) -> dict[str, object]:
    """The object that `--json` prints."""
    return {
        "kind": "dsc",
        "khz": None if khz is None else float(khz),
        "symbols": list(call.symbols),
        "ecc": call.ecc,
        "valid": call.valid,
        "repaired": call.repaired,
        "format": names.FORMATS.get(call.format),
        "category": names.CATEGORIES.get(call.category),
        "from": call.sender,
        "to": call.address,
        "area": call.area._asdict() if call.area else None,
        "casualty": call.casualty,
        "nature": names.NATURES.get(call.nature),
        "position": [round(angle, 6) for angle in call.position] if call.position else None,
        "time": call.time,
        "frequencies_khz": list(call.frequencies_khz),
        "expansion": list(call.expansion),
        "snr_db": None if call.snr_db is None else round(call.snr_db, 1),
        "text": text(call, own, khz),
    }


def range_and_bearing(call: Call, own: Position | None) -> str | None:
    if not own or not (there := call.heard_position):
        return None
    return f"{miles(distance_nm(own, there))} bearing {degrees(bearing_deg(own, there))}T"


def _rows(call: Call, own: Position | None, khz: float | None, name_of: NameOf | None) -> Iterator[_Fact]:
    inside = f" (you are {'in' if call.area.contains(own) else 'out'}side it)" if call.area and own else ""
    yield "To", addressee(call, name_of=name_of) + inside
    if call.field("nature"):
        label = "Cancelled by" if call.kind is Kind.CANCELLATION else "In distress"
        yield label, None if call.kind is Kind.ALERT else mmsi.name(call.casualty, name_of=name_of)
        yield "Nature", names.word(names.NATURES, call.nature)
    if call.field("position"):
        yield from _whereabouts(call, own)
    yield "Answer", _refusal(call)
    yield "Next", _follow_on(call, khz) if call.field("mode") else _proposal(call)
    yield "Remark", names.REMARKS.get(call.telecommand2)
    yield "Number", call.number
    if call.telecommand == Telecommand.END_OF_CALL:
        duration = call.field("duration")
        lasted = "" if fields.is_blank(duration) else ":".join(fields.digits((pair,)) for pair in duration)
        yield "Connection", f"ended after {lasted}" if lasted else "ended"
    yield "Acknowledgement", "requested" if call.eos == Eos.REQUEST else None


def warning(call: Call) -> str | None:
    if call.valid:
        return None
    if call.repaired:
        return "repaired call. One lost symbol was worked out from the error check, so nothing confirms it."
    lost = " Lost digits are shown as ?." if None in call.symbols else ""
    return f"damaged call. It failed its error check, so any part of it may be wrong.{lost}"


def _whereabouts(call: Call, own: Position | None) -> Iterator[_Fact]:
    place = call.position_text
    if place and call.time:
        place += f" at {call.time} UTC"
    if place and not call.position:
        place += " (no such place)" if call.valid else " (unconfirmed)"
    yield "Position", place or "not given"
    yield "From you", range_and_bearing(call, own)
    for specifier, data in call.expansion_fields.items():
        if len(data) == 2 and (number := fields.digits(data)).isdigit():
            yield "Speed", f"{int(number) / 10} kn" if specifier == _SPEED else None
            yield "Course", f"{int(number) / 10:05.1f}°T" if specifier == _COURSE else None
            yield "Persons aboard", str(int(number)) if specifier == _PERSONS else None


def _refusal(call: Call) -> str | None:
    if call.telecommand != Telecommand.UNABLE:
        return None
    reason = names.REASONS.get(call.telecommand2)
    return f"unable to comply ({reason})" if reason else "unable to comply"


def _proposal(call: Call) -> str | None:
    """How and where the stations are to go on."""
    receive, transmit = (
        fields.frequency_text(field) if any(value is not None for value in field) else None
        for field in (call.field("receive"), call.field("transmit"))
    )
    where = receive or transmit
    if receive and transmit and receive != transmit:
        who = "the sender" if call.eos == Eos.ANSWER else "the called station"
        where = f"{receive} and {transmit} ({who} receives on the first)"
    mode = names.MODES.get(call.telecommand)
    if where:
        return f"{mode} on {where}" if mode else where
    return mode


def _follow_on(call: Call, khz: float | None) -> str | None:
    if call.kind is Kind.CANCELLATION or call.mode == NO_INFORMATION:
        return None
    mode = names.MODES.get(call.mode, "voice (assumed, as the mode was not readable)")
    follow_khz = channels.follow_on_khz(call, khz) if khz else None
    return f"{mode} on {follow_khz} kHz" if follow_khz else f"{mode} on the distress frequency of this band"
