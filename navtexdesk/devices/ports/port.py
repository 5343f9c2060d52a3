"""One NMEA port: a thread that keeps a link open, with a bounded queue each way."""

import contextlib
import math
import threading
import time
from collections import deque
from collections.abc import Callable, Container, Iterator
from typing import NamedTuple

from navtexdesk.devices.ports.link import PortLink
from navtexdesk.devices.ports.serial_link import SerialLink
from navtexdesk.devices.ports.socket_links import TcpClient, TcpServer, Udp
from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.devices.ports.thread import DRAIN_S, RETRY_S, PortStatus, PortThread
from navtexdesk.nmea.sentence import SOURCE, LineReader, Sentence, Tagger

_SOUND_AFTER_S, _LONGEST_RETRY_S = 10.0, 300.0
MAX_READ_BYTES_PER_S = 100_000
MAX_INBOX = 500
MAX_BACKLOG = 10_000
"""Sentences that may wait to go out, in each of the two queues. Past it, the oldest are dropped."""

_MAX_ANSWERS = 100
_MAX_SENDERS = 64
_LINKS: dict[str, Callable[[PortSpec], PortLink]] = {
    "serial": SerialLink,
    "tcp-server": TcpServer,
    "tcp-client": TcpClient,
    "udp": Udp,
}


class HeardSentence(NamedTuple):
    sentence: Sentence
    sender: str
    steady_s: float
    """When it arrived, which may be well before it is taken."""


class _Queue:
    """Groups of sentences. A group goes out whole, with nothing in between, or is dropped whole."""

    def __init__(self) -> None:
        self._groups: deque[list[str]] = deque()
        self._lock = threading.Lock()
        self.size = 0
        self.dropped = 0

    def put(self, group: list[str]) -> None:
        with self._lock:
            self._groups.append(group)
            self.size += len(group)
        while self.size > MAX_BACKLOG:
            self.dropped += len(self.take())

    def take(self) -> list[str]:
        with self._lock:
            group = self._groups.popleft() if self._groups else []
            self.size -= len(group)
            return group


class Port(PortThread):
    """Only sentences with one of the `wanted` formatters are kept."""

    def __init__(self, spec: PortSpec, wanted: Container[str], steady_s: Callable[[], float]) -> None:
        self.joins = 0
        """Grows whenever a listener may be new, and so needs to hear the present state."""
        self._wanted, self._steady_s = wanted, steady_s
        self._inbox: deque[HeardSentence] = deque()
        self._urgent, self._bulk = _Queue(), _Queue()
        self._readers: dict[str, LineReader] = {}
        self._tagger = Tagger()
        self._bytes_in = self._sentences_in = self._sentences_out = 0
        self._opened_s, self._retry_s = -math.inf, RETRY_S
        super().__init__(spec)

    @property
    def status(self) -> PortStatus:
        counts = (self._bytes_in, self._sentences_in, self._sentences_out)
        return PortStatus(self.spec, *self._state, *counts, self._urgent.dropped + self._bulk.dropped)

    @property
    def backlog(self) -> int:
        """How many sentences that are not urgent are waiting."""
        return self._bulk.size

    def send(self, group: list[str], urgent: bool = False) -> None:
        """An urgent group goes first but is soon stale; any other waits for a broken link to come back."""
        if group and self.spec.sends and not (urgent and self._state[0] is False):
            (self._urgent if urgent else self._bulk).put(group)

    def answer(self, group: list[str]) -> None:
        """Urgent, but left out when answers pile up, so that no flood of queries holds back an alert."""
        if self._urgent.size < _MAX_ANSWERS:
            self.send(group, urgent=True)

    def take(self, limit: int) -> Iterator[HeardSentence]:
        """What the caller does not draw from the iterator stays in the inbox."""
        for _ in range(min(limit, len(self._inbox))):
            yield self._inbox.popleft()

    def _serve(self) -> None:
        self._opened_s = -math.inf
        with contextlib.closing(_LINKS[self.spec.kind](self.spec)) as link:
            self._opened_s = time.monotonic()
            self._use(link)

    def _after_fault(self) -> float:
        self._readers.clear()
        while self._urgent.take():
            pass
        # Each opening of a serial port pulses RTS and DTR, so one that fails at once is left alone.
        pulsed = self.spec.kind == "serial" and time.monotonic() - self._opened_s < _SOUND_AFTER_S
        wait_s = self._retry_s if pulsed else RETRY_S
        self._retry_s = min(2 * wait_s, _LONGEST_RETRY_S) if pulsed else RETRY_S
        return wait_s

    def _use(self, link: PortLink) -> None:
        joins_before = self.joins
        while not self._closing.is_set():
            # A full inbox pushes back on the sender instead of growing.
            received = link.exchange(read=len(self._inbox) < MAX_INBOX)
            self._state, self.joins = (True, link.detail), joins_before + link.joins
            for sender, data in received:
                self._hear(sender, data)
            self._fill(link)
            # Pacing leaves the processor to the decoder during a flood; a tiny packet counts as a line.
            if received:
                time.sleep(sum(max(len(data), 80) for _, data in received) / MAX_READ_BYTES_PER_S)
        self._drain(link)

    def _drain(self, link: PortLink) -> None:
        deadline_s = time.monotonic() + DRAIN_S
        while (self._urgent.size or self._bulk.size or not link.ready) and time.monotonic() < deadline_s:
            self._fill(link)
            link.exchange(read=False)

    def _fill(self, link: PortLink) -> None:
        if not link.ready:
            return
        # One message follows each round of urgent groups, so that neither kind can starve the other.
        groups = [*(self._urgent.take() for _ in range(20)), self._bulk.take()]
        for group in filter(None, groups):
            header = Tagger.DATAGRAM_HEADER if self.spec.iec450 and self.spec.kind == "udp" else b""
            lines = self._tagger.tag(group) if self.spec.iec450 else group
            link.send([header + line.encode("ascii") for line in lines])
            self._sentences_out += len(group)

    def _hear(self, sender: str, data: bytes) -> None:
        if not self.spec.receives:
            return
        now_s = self._steady_s()
        reader = self._readers.pop(sender, LineReader())
        self._readers[sender] = reader  # the sender heard longest ago comes first
        if len(self._readers) > _MAX_SENDERS:
            del self._readers[next(iter(self._readers))]
        sentences = reader.feed(data)
        self._sentences_in += len(sentences)
        self._bytes_in += len(data)
        for sentence in (*sentences, *reader.garbled):
            if sentence.formatter in self._wanted and SOURCE in (sentence.destinations or (SOURCE,)):
                self._inbox.append(HeardSentence(sentence, sender, now_s))
