"""Queries, which any port may ask, and commands, which only a trusted port may give."""

from collections.abc import Sequence
from string import ascii_uppercase

from navtexdesk.devices.ports.port import Port
from navtexdesk.errors import UserError
from navtexdesk.msi.subjects import MANDATORY
from navtexdesk.nmea import control
from navtexdesk.nmea.alerts import AlertCommand, arc, parse_acn
from navtexdesk.nmea.control import MaskFunction, NakReason, Nrm, Refusal
from navtexdesk.nmea.nrx import INDEX_BY_KHZ
from navtexdesk.nmea.sentence import Sentence
from navtexdesk.settings.masks import excluding
from navtexdesk.settings.receivers import parse_khz
from navtexdesk.store.file.database import StoreError
from navtexdesk.store.store import Store
from navtexdesk.watch.audio.receivers import Receivers
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import EventQueue, Request
from navtexdesk.watch.network.alerts import AlertInterface, Taker
from navtexdesk.watch.network.messages import MessageInterface
from navtexdesk.watch.network.rate_limit import RateLimit
from navtexdesk.watch.notes import Notes

FORMATTERS = frozenset({"ACK", "ACN", "CRQ", "FSI", "HBT", "NRM"})
COMMAND_BURST, COMMANDS_PER_S = 40, 2

# Everything is always stored, so the storage mask chooses what is shown.
_MASK_USES = {MaskFunction.STORAGE: "display", MaskFunction.PRINTER: "printer", MaskFunction.PORT: "port"}
_LETTERS = frozenset(ascii_uppercase)
_TUNING_S = 10.0


class Commands:
    """Those of one port."""

    def __init__(
        self,
        clock: Clock,
        store: Store,
        notes: Notes,
        events: EventQueue,
        receivers: Receivers,
        alerts: AlertInterface,
        messages: MessageInterface,
        port: Port,
    ) -> None:
        self._clock, self._store, self._notes, self._events = clock, store, notes, events
        self._receivers = receivers
        self._port, self._alerts, self._messages = port, alerts, messages
        self.outlets: Sequence[Port] = ()
        """Where the answers go."""
        self._limit = RateLimit(COMMAND_BURST, COMMANDS_PER_S, self._clock.steady_s)
        self._note_limit = RateLimit(1, 1 / 3600, self._clock.steady_s)
        self._greeted = 0
        self._tuning: tuple[Sentence, float, float] | None = None

    def hear(self, sentence: Sentence) -> None:
        taker = self._port.spec.name, sentence.talker
        try:
            match sentence.formatter:
                case "HBT" if self._port.spec.trusted:
                    self._alerts.hear_heartbeat(taker, sentence.number(1), sentence.field(2) == "A")
                case "ACN" if command := parse_acn(sentence):
                    self._command_alert(sentence, command, taker)
                case "ACK" if self._trusted(sentence):
                    self._alerts.acknowledge_legacy(sentence.number(1))
                case "CRQ" if wanted := control.queried(sentence):
                    self._spend()
                    self._answer(*self._report(wanted))
                case "NRM" | "FSI" if control.is_command(sentence):
                    if not self._trusted(sentence):
                        raise Refusal(NakReason.DENIED, "This port is not trusted")
                    self._spend()
                    (self._command_mask if sentence.formatter == "NRM" else self._command_frequency)(sentence)
        except Refusal as refusal:
            self._answer([control.nak(sentence, refusal)])

    def tick(self) -> None:
        """A new listener hears at once of the active alerts; a frequency is reported once it is tuned."""
        if self._port.joins != self._greeted and self._port.spec.sends:
            self._greeted = self._port.joins
            self._answer(*(group for each in ("HBT", "ALC", "ALR", "ALF") for group in self._report(each)))
        if self._tuning:
            sentence, khz, deadline_s = self._tuning
            if any(abs(receiver.khz - khz) < 0.1 for receiver in self._receivers):
                self._answer([control.fsi_report(khz)])
            elif self._clock.steady_s() >= deadline_s:
                self._answer([control.nak(sentence, Refusal(NakReason.CANNOT, "The radio was not tuned"))])
            else:
                return
            self._tuning = None

    def _answer(self, *groups: list[str]) -> None:
        for port in self.outlets:
            for group in groups:
                port.answer(group)

    def _trusted(self, sentence: Sentence) -> bool:
        spec = self._port.spec
        if not spec.trusted and self._note_limit.spend():
            self._notes.add("port", f"{sentence.formatter} was ignored, as {spec.name} is not trusted.")
        return spec.trusted

    def _spend(self) -> None:
        if not self._limit.spend():
            raise Refusal(NakReason.BUSY, "Too many commands")

    def _report(self, formatter: str) -> list[list[str]]:
        match formatter:
            case "NRM":
                return [[self._mask_report(function, khz) for function in _MASK_USES for khz in INDEX_BY_KHZ]]
            case "FSI":
                return [[control.fsi_report(self._receivers.tuned.khz)]]
            case "ALF":
                return self._alerts.details()
            case "ALC":
                return [self._alerts.listing()]
            case "ALR":
                return [self._alerts.legacy()]
            case "HBT":
                return [self._alerts.heartbeat()]
        raise Refusal(NakReason.UNSUPPORTED, "No such query")

    def _command_alert(self, sentence: Sentence, command: AlertCommand, taker: Taker) -> None:
        if command.letter == "Q":
            self._spend()
            groups = self._alerts.repeat(command)
            self._answer(*groups or ())
            done = groups is not None
        else:
            done = self._trusted(sentence) and self._alerts.obey(command, taker)
        if not done:
            self._answer([arc(sentence, self._clock.utc())])

    def _command_mask(self, sentence: Sentence) -> None:
        nrm = control.parse_nrm(sentence)
        if nrm.function is MaskFunction.REPLAY:
            self._messages.replay(nrm, self.outlets)
            return
        masks, use = self._store.masks, _MASK_USES[nrm.function]
        mask = excluding(_LETTERS - set(nrm.stations), _LETTERS - set(nrm.subjects) - MANDATORY)
        if mask != masks.get(nrm.khz, use):
            try:
                masks.set(nrm.khz, use, mask)
            except StoreError as error:
                raise Refusal(NakReason.CANNOT, "The mask cannot be saved") from error
            self._notes.add("port", f"The {use} mask of {nrm.khz:g} kHz now hides {mask}, by NRM.")
        self._answer([self._mask_report(nrm.function, nrm.khz)])

    def _mask_report(self, function: MaskFunction, khz: float) -> str:
        mask = self._store.masks.get(khz, _MASK_USES[function])
        stations, subjects = ("".join(_LETTERS - set(hidden)) for hidden in (mask.stations, mask.subjects))
        return control.nrm_report(Nrm(function, khz, stations, subjects))

    def _command_frequency(self, sentence: Sentence) -> None:
        try:
            khz = parse_khz(control.parse_fsi(sentence))
        except UserError as error:
            raise Refusal(NakReason.BAD_FIELD, "Frequency out of range") from error
        self._events.publish(Request("tune", {"khz": khz}))
        self._tuning = (sentence, khz, self._clock.steady_s() + _TUNING_S)
