"""A message as the memory holds it."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property, partial
from statistics import fmean
from typing import Any, Literal, Protocol

from navtexdesk.decoders.sitor.events import LONG_FADE, Message, Mode
from navtexdesk.decoders.sitor.scripts import in_script
from navtexdesk.errors import UserError, or_else
from navtexdesk.geo import Position
from navtexdesk.msi.forecast import Forecast, read_forecast
from navtexdesk.msi.headline import headline
from navtexdesk.msi.meaning import Meaning, interpret
from navtexdesk.msi.places.shapes import Shape
from navtexdesk.msi.subjects import SUBJECTS, is_serial_00
from navtexdesk.msi.unframed import is_whole, titled_subject
from navtexdesk.msi.urgency import sounds_like_distress
from navtexdesk.msi.weather.issue_time import issued_utc
from navtexdesk.msi.weather.outlines import areas_mentioned, waters_named
from navtexdesk.msi.weather.points import without_points
from navtexdesk.nmea.nrx import NrxMessage
from navtexdesk.stations.channels import NAVTEX_KHZ, nearest
from navtexdesk.stations.table import HIGHEST_MF_KHZ, Station, candidates
from navtexdesk.store.identity import IDENTITY_LIFE
from navtexdesk.store.parts import Part, Standing, Way, way_to

Origin = Literal["live", "recording", "import"]
WEATHER_LIFE = timedelta(hours=48)
"""From when it was last heard. Gale warnings and forecasts are seldom cancelled: the next replace them."""
TRUSTED_ERROR_RATE = 0.1
"""Above this, errors that are not marked make what a message says of other warnings doubtful."""
_STILL_SENT, _STILL_RELAYED = timedelta(hours=8), timedelta(days=3)
"""So long a station may go on with a warning after its end, and with weather after its issue."""
_DIGESTED = ("headline", "is_hazard", "issued_utc", "passages", "middles")


def source_of(row: sqlite3.Row) -> "Source":
    return Source(row["origin"], row["khz"], trusted=bool(row["trusted"]))


def says_rescue(identity: str | None, subject: str | None, text: str) -> bool:
    header_is_sure = identity is not None and identity[1] in SUBJECTS
    is_d = subject == "D" or (identity is not None and identity[1] == "D")
    return is_d or sounds_like_distress(text, header_is_sure=header_is_sure)


def _is_unframed(khz: float, text: str) -> bool:
    """Of the HF channels, only NAVTEX's own has headers."""
    return khz > HIGHEST_MF_KHZ and not nearest(khz, NAVTEX_KHZ, 0.2) and "ZCZC" not in text.upper()


@dataclass(frozen=True)
class Source:
    """Where a message came from. Each receiver has its own memory; so have recordings, and imports."""

    origin: Origin
    khz: float
    receiver: str = ""
    trusted: bool = True
    """False if it came from a port that anyone can write to."""


class _Sourced(Protocol):
    @property
    def origin(self) -> Origin: ...
    @property
    def trusted(self) -> bool: ...


def may_end(new: _Sourced, old: _Sourced) -> bool:
    """Only what is live acts, and a port that is not trusted ends only what such a port brought."""
    if old.origin == "live":
        return new.origin == "live" and (new.trusted or not old.trusted)
    return new.origin in ("live", old.origin)


@dataclass(frozen=True)
class Entry:
    row: int
    """Its number in the memory; 0 while it is not on disk."""
    origin: Origin
    receiver: str
    khz: float
    id: str | None
    subject: str | None
    text: str
    """In the message's own script."""
    latin: str
    complete: bool
    error_rate: float
    snr_db: float | None
    first_utc: datetime
    received_utc: datetime
    """When it was last announced."""
    heard_utc: datetime
    """Its latest reception, announced or not."""
    rescue: bool = False
    """It is, or may well be, about search and rescue."""
    receptions: int = 1
    repaired: bool = False
    """A repeat has mended the text."""
    new: bool = False
    tagged: bool = False
    aside_parts: frozenset[int] = frozenset()
    """Those of its warnings that the user has dealt with."""
    trusted: bool = True
    arriving: bool = False
    cancelled_by: int | None = None
    """The row of the notice that cancelled it, or the last of its warnings."""
    cancelled_parts: frozenset[int] = frozenset()
    omitted_parts: frozenset[int] = frozenset()
    mode: Mode | None = None
    stored_meaning: str | None = field(default=None, repr=False)

    @classmethod
    def unstored(cls, message: Message, source: Source, utc: datetime) -> "Entry":
        text = in_script(message, source.khz)
        return cls(
            row=0,
            origin=source.origin,
            receiver=source.receiver,
            trusted=source.trusted,
            khz=source.khz,
            id=message.id,
            subject=message.subject,
            text=text,
            latin=message.latin,
            complete=message.complete or (_is_unframed(source.khz, text) and is_whole(text)),
            error_rate=message.error_rate,
            snr_db=message.snr_db,
            mode=message.mode,
            first_utc=utc,
            received_utc=utc,
            heard_utc=utc,
            rescue=message.may_be_d or says_rescue(message.id, message.subject, text),
        )

    @property
    def digest(self) -> str:
        """Stored with its meaning, so that a listing need not read ten thousand texts again."""
        return json.dumps([getattr(self, name) for name in _DIGESTED], default=str, separators=(",", ":"))

    def recall(self, digest: str) -> None:
        known = dict(zip(_DIGESTED, json.loads(digest), strict=True))
        known["issued_utc"] = known["issued_utc"] and datetime.fromisoformat(known["issued_utc"])
        known["middles"] = list(map(Position._make, known["middles"]))
        vars(self).update(known)

    @cached_property
    def meaning(self) -> Meaning:
        return or_else(Meaning(), Entry._read, self)

    def _read(self) -> Meaning:
        if self.stored_meaning:
            return Meaning.from_json(self.stored_meaning)
        # A number at the end of an unfinished message may have been cut short.
        cut = not self.complete and self.text.rstrip()[-1:].isdigit()
        senders = [Shape("circle", (each.position,), each.range_nm) for each in self.stations]
        text = without_points(self.text.rstrip() + "*" if cut else self.text)
        return interpret(text, self.first_utc, senders)

    @property
    def stations(self) -> Sequence[Station]:
        """Those that use its letter; none if that is lost."""
        return candidates(self.khz, self.id[0]) if self.id else ()

    @cached_property
    def titled_subject(self) -> str | None:
        """For an HF text, whose title stands in place of a header. It names the text, and masks nothing."""
        if self.mode == "rtty" and self.weather and not self.is_hazard:
            return "B" if self.weather.kind == "warning" else "E"
        return titled_subject(self.text) if _is_unframed(self.khz, self.text) else None

    @cached_property
    def headline(self) -> str | None:
        return or_else(None, headline, self.text)

    @cached_property
    def issued_utc(self) -> datetime | None:
        """Weather has its service's time, which may be hours before the station's."""
        if self.is_hazard or not self.weather:
            return self.meaning.issued_utc
        return or_else(None, lambda text: issued_utc(text, self.first_utc), self.text)

    @property
    def misdated(self) -> bool:
        """It is on the air although its dates are long past, so either they or our clock are wrong."""
        if self.origin == "live" and not self.is_hazard and self.issued_utc:
            return self.first_utc - self.issued_utc > _STILL_RELAYED
        return any(map(self._is_sent_too_late, self.meaning.warnings))

    def _is_sent_too_late(self, warning: Meaning) -> bool:
        end_utc = None if warning.is_self_cancelling or self.origin != "live" else warning.expires_utc
        return end_utc is not None and self.heard_utc - end_utc > _STILL_SENT

    def _ends_utc(self, warning: Meaning) -> datetime | None:
        """What is on the air is in force: for the span that it gives, and for as long as it is sent."""
        end_utc = warning.expires_utc
        if end_utc and self._is_sent_too_late(warning):
            span = end_utc - (warning.issued_utc or end_utc)
            end_utc = max(
                self.first_utc + span, self.heard_utc + (2 * _STILL_SENT if span else IDENTITY_LIFE)
            )
        weather_ends_utc = None if self.is_hazard or self.subject == "Z" else self.heard_utc + WEATHER_LIFE
        return min(filter(None, (end_utc, weather_ends_utc)), default=None)

    @cached_property
    def faded(self) -> bool:
        """Its text may be the start of one message and the end of another."""
        return LONG_FADE.search(self.latin) is not None

    @property
    def maskable(self) -> bool:
        """Only a message whose header surely says what all of it is about can be switched off."""
        return self.id is not None and not (self.rescue or is_serial_00(self.id) or self.faded)

    @cached_property
    def weather(self) -> Forecast | None:
        bulletin = or_else(None, partial(read_forecast, self.text), self.first_utc)
        if not bulletin or bulletin.passages or self.faded:
            return bulletin
        # AFTER SEVERE GALE, BUOY OFF STATION IN ...
        is_mentioned = self.rescue or (self.subject not in ("B", "E", None) and self._names_a_place)
        return None if is_mentioned else bulletin

    @cached_property
    def passages(self) -> list[dict[str, object]]:
        """As in `--json`."""
        return [each.to_json() for each in self.weather.passages] if self.weather else []

    @cached_property
    def middles(self) -> list[Position]:
        """Of the sea areas that its weather is for."""
        passages, rest = (self.weather.passages, self.weather.rest) if self.weather else ((), None)
        named = [*(each for passage in passages for each in passage.waters if each.name), *(rest or ())]
        if not named and (self.weather or not self.is_hazard):
            named = [waters_named(area, None) for area in areas_mentioned(self.text)]
        shapes = dict.fromkeys(shape for each in named for shape in each.shapes)
        return [Position(*map(fmean, zip(*shape.points, strict=True))) for shape in shapes]

    @property
    def _names_a_place(self) -> bool:
        return bool(self.meaning.shapes or self.meaning.unread)

    @cached_property
    def is_hazard(self) -> bool:
        """Anything but weather alone, or word that there is nothing to send. A header may be wrong."""
        if self.rescue or self.subject not in ("B", "E", "Z", None):
            return True
        names_wind = bool(self.weather and (self.weather.passages or self.weather.force is not None))
        if self.faded:
            return self._names_a_place or not names_wind
        if self._names_a_place and (self.subject != "E" or self.meaning.reference):
            # LOST IN GALE, ADRIFT IN ...
            in_passing = self.subject is None and len(self.meaning.shapes + self.meaning.unread) == 1
            in_passing &= not (self.weather and self.weather.passages)
            return not names_wind or in_passing or "ZCZC" in self.text[5:]
        return self.subject is None and not names_wind

    def is_open_rescue(self, now_utc: datetime) -> bool:
        """Stations go on sending it for as long as it is open, and seldom say when it is not."""
        sent_utc = self.heard_utc if self.origin == "live" else self.meaning.issued_utc or self.heard_utc
        return self.rescue and self.standing(now_utc) == "in force" and now_utc - sent_utc < IDENTITY_LIFE

    @property
    def places(self) -> frozenset[Position]:
        corners = (point for shape in self.meaning.shapes for point in shape.points)
        return frozenset((*self.meaning.positions, *corners))

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """Its warnings, in order: one, unless it is a bulletin."""
        texts = [
            self.text[slice(*each.span)].strip() if each.span else self.text for each in self.meaning.warnings
        ]
        # Under another subject, one call for help does not make a bulletin's other warnings such calls.
        calls = [self.rescue and self.subject != "D" and sounds_like_distress(text) for text in texts]
        return tuple(
            Part(
                text=texts[index],
                rescue=calls[index] if any(calls) else self.rescue,
                meaning=meaning,
                cancelled=self.cancelled_by is not None or index in self.cancelled_parts,
                omitted=index in self.omitted_parts,
                expires_utc=self._ends_utc(meaning),
                message_headline=self.headline,
                aside=index in self.aside_parts,
            )
            for index, meaning in enumerate(self.meaning.warnings)
        )

    def part_named(self, number: str) -> int:
        """By the end of its number; or by its place in the message, if it has none."""
        names = [part.number or str(place) for place, part in enumerate(self.parts, 1)]
        fitting = [at for at, name in enumerate(names) if f" {name}".endswith(f" {number.upper().strip()}")]
        if len(fitting) != 1:
            raise UserError(f"Name one of the warnings of message {self.row}: {', '.join(names)}.")
        return fitting[0]

    def parts_in_force(self, now_utc: datetime) -> list[Part]:
        return [part for part in self.parts if part.standing(now_utc) == "in force"]

    def parts_shown(self, now_utc: datetime) -> list[Part]:
        """Those in force; or all of them, for someone who looks at a message that is over."""
        return self.parts_in_force(now_utc) or list(self.parts)

    def shapes(self, now_utc: datetime) -> list[Shape]:
        return [shape for part in self.parts_shown(now_utc) for shape in part.shapes]

    @property
    def aside(self) -> bool:
        """The user has dealt with it, or with some of its warnings."""
        return bool(self.aside_parts)

    def standing(self, now_utc: datetime) -> Standing:
        if self.cancelled_by is not None:
            return "cancelled"
        return "in force" if self.parts_in_force(now_utc) else "expired"

    def way(self, own: Position | None, now_utc: datetime) -> Way | None:
        return way_to(self.parts_shown(now_utc), own)

    @property
    def nrx(self) -> NrxMessage:
        return NrxMessage(self.latin, self.id, self.khz, self.received_utc, self.complete, self.error_rate)

    def to_json(self, now_utc: datetime, own: Position | None = None) -> dict[str, Any]:
        """The object of `--json`."""
        fields: dict[str, Any] = {
            "kind": "message",
            "id": self.id,
            "khz": float(self.khz),
            "text": self.text,
            "error_rate": round(self.error_rate, 4),
            "complete": self.complete,
            "positions": [[round(lat, 5), round(lon, 5)] for lat, lon in self.meaning.positions],
            "shapes": [shape.to_json() for shape in self.shapes(now_utc)],
            "doubtful_positions": self.meaning.doubtful,
            "periods": [[f"{utc:%Y-%m-%dT%H:%M:%SZ}" for utc in period] for period in self.meaning.periods],
            "snr_db": None if self.snr_db is None else round(self.snr_db, 1),
            "origin": self.origin,
            "mode": self.mode,
            "headline": self.headline,
            "weather": self.passages,
        }
        if self.latin != self.text:
            fields["latin"] = self.latin
        if way := self.way(own, now_utc):
            fields |= {"distance_nm": round(way.range_nm, 1), "bearing_deg": round(way.bearing_deg) % 360}
            if way.uncertain:
                fields["distance_uncertain"] = True
        if self.row:
            fields |= {
                "number": self.row,
                "received_utc": self.received_utc.isoformat(timespec="seconds"),
                "last_heard_utc": self.heard_utc.isoformat(timespec="seconds"),
                "receptions": self.receptions,
                "repaired": self.repaired,
                "standing": self.standing(now_utc),
                "new": self.new,
                "tagged": self.tagged,
                "aside": self.aside,
            }
        return fields
