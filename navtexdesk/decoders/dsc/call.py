"""One received call and what its symbols say."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from navtexdesk.decoders.dsc import fields, layout
from navtexdesk.decoders.dsc.fields import Area
from navtexdesk.decoders.dsc.symbols import (
    FINER_POSITION,
    ODD_NUMBER,
    Category,
    Eos,
    Format,
    Symbols,
    Telecommand,
)
from navtexdesk.geo import Position


class Kind(StrEnum):
    """What a call is for. The first five tell of a casualty."""

    ALERT = "distress alert"
    ACKNOWLEDGEMENT = "distress acknowledgement"
    CANCELLATION = "distress cancellation"
    RELAY = "distress relay"
    RELAY_ACKNOWLEDGEMENT = "distress relay acknowledgement"
    TEST = "test"
    POSITION = "position"
    POLLING = "polling"
    OTHER = "other"


_SERVICES: dict[int | None, Kind] = {
    Telecommand.TEST: Kind.TEST,
    Telecommand.POSITION: Kind.POSITION,
    Telecommand.POLLING: Kind.POLLING,
}


@dataclass(frozen=True)
class Call:
    """A DSC call. A field that was lost, or that this type of call lacks, is None; a lost digit is `?`.

    Command fields hold the symbol as it was heard, and compare equal to the enums of `dsc.symbols`.
    Only a `valid` call may be acted on: in any other, every field is unconfirmed.
    """

    symbols: Symbols
    """From the format specifier, once, to the end of sequence."""
    ecc: int | None = None
    valid: bool = False
    """The error check confirms the call."""
    repaired: bool = False
    """One lost symbol was filled in from the error check, which is thereby used up."""
    expansion: tuple[int, ...] = ()
    """From its first specifier to its end of sequence; only one that passed its own check."""
    snr_db: float | None = None
    """In 500 Hz."""
    start_s: float = 0.0
    """Seconds of audio before the phasing symbols."""
    end_s: float = 0.0
    centre_hz: float | None = field(default=None, compare=False)

    @cached_property
    def _fields(self) -> dict[str, Symbols]:
        return layout.split(self.symbols)

    def field(self, name: str) -> Symbols:
        """The symbols of one field of `dsc.layout`; empty if this type of call lacks it."""
        return self._fields.get(name, ())

    def _command(self, name: str) -> int | None:
        return next(iter(self.field(name)), None)

    @property
    def format(self) -> int | None:
        return self._command("format")

    @property
    def category(self) -> int | None:
        """Distress for every call that tells of a casualty, even if the symbol itself was lost."""
        return Category.DISTRESS if self.field("nature") else self._command("category")

    @property
    def is_distress(self) -> bool:
        return self.category == Category.DISTRESS

    @property
    def kind(self) -> Kind:
        if self.format == Format.DISTRESS:
            return Kind.ALERT
        if not self.field("nature"):
            return _SERVICES.get(self.telecommand, Kind.OTHER)
        if self.telecommand == Telecommand.DISTRESS_ACKNOWLEDGEMENT:
            own = self.sender == self.casualty and (self.sender or "").isdigit()
            return Kind.CANCELLATION if own else Kind.ACKNOWLEDGEMENT
        return Kind.RELAY_ACKNOWLEDGEMENT if self.eos == Eos.ANSWER else Kind.RELAY

    @property
    def sender(self) -> str | None:
        return fields.read_mmsi(self.field("sender"))

    @property
    def address(self) -> str | None:
        """The MMSI of the station or group that is called."""
        return fields.read_mmsi(self.field("address"))

    @property
    def area(self) -> Area | None:
        return fields.read_area(self.field("area"))

    @property
    def casualty(self) -> str | None:
        """The MMSI in distress: the sender of an alert. None also when a relay does not know it."""
        return self.sender if self.format == Format.DISTRESS else fields.read_mmsi(self.field("casualty"))

    @property
    def nature(self) -> int | None:
        return self._command("nature")

    @property
    def position(self) -> Position | None:
        """The casualty's in a distress call, else the sender's. None unless the call is valid."""
        return self.heard_position if self.valid else None

    @property
    def heard_position(self) -> Position | None:
        """The same, confirmed or not: to be shown with a warning, never plotted."""
        return fields.read_position(self.field("position"), self._decimals)

    @property
    def position_text(self) -> str | None:
        return fields.position_text(self.field("position"), self._decimals)

    @property
    def _decimals(self) -> str:
        text = fields.digits(self.expansion_fields.get(FINER_POSITION, ()))
        return text if len(text) == 8 and text.isdigit() else ""

    @property
    def expansion_fields(self) -> dict[int, tuple[int, ...]]:
        """Each specifier of the expansion with its data symbols."""
        found: dict[int, tuple[int, ...]] = {}
        specifier = None
        for value in self.expansion[:-1]:
            if 100 <= value <= 106:
                specifier, found[value] = value, ()
            elif specifier:
                found[specifier] += (value,)
        return found

    @property
    def time(self) -> str | None:
        """When the position was valid, as `hh:mm` UTC."""
        return fields.read_time(self.field("time"))

    @property
    def mode(self) -> int | None:
        """How a casualty wants to go on: `Telecommand.VOICE` or `FEC`."""
        return self._command("mode")

    @property
    def telecommand(self) -> int | None:
        return self._command("telecommand")

    @property
    def telecommand2(self) -> int | None:
        return self._command("telecommand2")

    @property
    def frequencies_khz(self) -> tuple[float | None, float | None]:
        """Where the called station is to receive and transmit; in an answer, where its sender does."""
        return fields.read_khz(self.field("receive")), fields.read_khz(self.field("transmit"))

    @property
    def number(self) -> str | None:
        """The telephone number of an automatic-service call."""
        field = self.field("number")
        text = fields.digits(field[1:])
        return (text[1:] if field[:1] == (ODD_NUMBER,) else text) or None

    @property
    def eos(self) -> int | None:
        return self._command("eos")
