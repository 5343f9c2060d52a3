"""Messages as NRX: new ones and replays out, and those of a hardware NAVTEX set in."""

import re
from collections import OrderedDict, deque
from collections.abc import Collection, Hashable
from dataclasses import replace
from itertools import count
from uuid import uuid4

from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.devices.ports.port import HeardSentence, Port
from navtexdesk.nmea.control import Nrm
from navtexdesk.nmea.nrx import Assembler, Group, NrxMessage, nrx_groups, standard_nrx
from navtexdesk.nmea.sentence import find_sentences
from navtexdesk.stations.channels import INTERNATIONAL_KHZ
from navtexdesk.store.entry import Entry, Source
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import NETWORK_FLOOD, NRX_UNREADABLE
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import EventQueue, MessageHeard
from navtexdesk.watch.network.rate_limit import RateLimit

RECEIVER_NAME = "Network"
MAX_CHARACTERS = 50_000
MESSAGE_BURST, MESSAGES_PER_S = 600, 0.1  # a set's whole memory, then more than three channels carry

_REPLAY_BACKLOG = 50  # a new message waits behind this many sentences at most
_REPLAYED_PER_TICK = 10
_GROUP_TIMEOUT_S = 10.0
_SAME_TEXT_S = 600.0


class _Sent:
    """When each of the latest things was sent."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._times_s: OrderedDict[int, float] = OrderedDict()

    def add(self, thing: Hashable, now_s: float) -> None:
        self._times_s[hash(thing)] = now_s
        self._times_s.move_to_end(hash(thing))
        if len(self._times_s) > self._size:
            self._times_s.popitem(last=False)

    def when_s(self, thing: Hashable) -> float | None:
        return self._times_s.get(hash(thing))


class MessageInterface:
    def __init__(self, clock: Clock, store: Store, alerts: Alerts, events: EventQueue) -> None:
        self._clock, self._store, self._alerts, self._events = clock, store, alerts, events
        self._count = count()
        self._replays: dict[tuple[Port, float], deque[int]] = {}
        self._assemblers = {trusted: Assembler() for trusted in (True, False)}
        self._heard_s = 0.0
        self._sent_sentences, self._sent_texts = _Sent(20_000), _Sent(2000)
        self._limit = RateLimit(MESSAGE_BURST, MESSAGES_PER_S, self._clock.steady_s)

    def announce(self, entry: Entry, ports: Collection[Port]) -> None:
        if ports and self._store.masks.passes(entry, "port"):
            self._send(entry, ports)

    def replay(self, nrm: Nrm, ports: Collection[Port]) -> None:
        """Only what was received live, oldest first. It replaces an unfinished replay of that channel."""
        # Asking for every letter also asks for the messages whose header was lost.
        stations, subjects = (
            "" if len(letters) == 26 else letters for letters in (nrm.stations, nrm.subjects)
        )
        selection = Selection((nrm.khz,), stations, subjects, origin="live", mask=None, order="oldest")
        rows = self._store.messages.rows(selection) if nrm.stations and nrm.subjects else []
        for port in ports:
            self._replays[port, nrm.khz] = deque(rows)

    def hear(self, port: Port, heard: HeardSentence) -> bool:
        """True if a message was filed, which takes time."""
        self._heard_s = self._clock.steady_s()
        if not standard_nrx(heard.sentence) and not self._alerts.get(NRX_UNREADABLE):
            shown = re.sub(r"[^ -~]", "*", ",".join(heard.sentence.fields)[:100])
            text = f"NAVTEX text from {port.spec.name} cannot be read; read it on the set itself: {shown}"
            self._alerts.raise_(NRX_UNREADABLE, text)
        groups = self._assemblers[port.spec.trusted].feed(heard.sentence, f"{port.spec.name} {heard.sender}")
        return sum(self._file(group, port.spec.trusted) for group in groups) > 0

    def tick(self, ports: Collection[Port]) -> None:
        if self._clock.steady_s() - self._heard_s >= _GROUP_TIMEOUT_S:
            self.flush()
        self._replays = {key: rows for key, rows in self._replays.items() if rows and key[0] in ports}
        for (port, _), rows in self._replays.items():
            for _ in range(min(len(rows), _REPLAYED_PER_TICK)):
                if port.backlog >= _REPLAY_BACKLOG:
                    break
                if (entry := self._store.messages.get(rows.popleft())) and not entry.arriving:
                    self._send(entry, [port])

    def flush(self) -> None:
        """File the messages whose last sentences never came."""
        for trusted, assembler in self._assemblers.items():
            for group in assembler.flush():
                self._file(group, trusted)

    def _send(self, entry: Entry, ports: Collection[Port]) -> None:
        now_s = self._clock.steady_s()
        self._sent_texts.add(entry.latin.strip(), now_s)
        for group in nrx_groups(entry.nrx, next(self._count)):
            for sentence in find_sentences("".join(group)):
                self._sent_sentences.add(sentence.fields, now_s)
            for port in ports:
                port.send(group)

    def _is_echo(self, group: Group, message: NrxMessage) -> bool:
        """Our own sentences, as a multiplexer repeats them; or our text, as another receiver passes it on."""
        if all(self._sent_sentences.when_s(one.fields) is not None for one in group.sentences.values()):
            return True
        sent_s = self._sent_texts.when_s(message.latin.strip())
        return sent_s is not None and self._clock.steady_s() - sent_s < _SAME_TEXT_S

    def _file(self, group: Group, trusted: bool) -> bool:
        heard = group.message()
        if not heard.latin.strip() or self._is_echo(group, heard):
            return False
        if not self._limit.spend():
            text = "More messages came from the network than any receiver could hear; some were not kept."
            self._alerts.raise_(NETWORK_FLOOD, text)
            return False
        message = plain_message(heard.latin[:MAX_CHARACTERS])
        message = replace(
            message,
            complete=heard.complete and len(heard.latin) <= MAX_CHARACTERS,
            error_rate=max(message.error_rate, heard.error_rate),
        )
        source = Source("live", heard.khz or INTERNATIONAL_KHZ, RECEIVER_NAME, trusted)
        self._events.publish(MessageHeard(message, source, uuid4().hex))
        return True
