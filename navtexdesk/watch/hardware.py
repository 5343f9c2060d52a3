"""What a watch is handed, so that a demonstration or a test can hand it something else."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Protocol

from numpy.typing import ArrayLike

from navtexdesk.decoders.decoder import Decoder
from navtexdesk.decoders.sitor.events import Signal
from navtexdesk.devices.audio.inputs import CardInput, Input
from navtexdesk.devices.audio.speaker import CardSpeaker, Speaker
from navtexdesk.devices.sdr.address import is_sdr
from navtexdesk.devices.sdr.rtl_tcp import RtlTcpInput
from navtexdesk.watch.clock import Clock


class Decoding(Protocol):
    @property
    def signals(self) -> list[Signal]: ...

    def feed(self, samples: ArrayLike) -> Iterable[object]: ...

    def flush(self) -> Iterable[object]: ...


def open_input(name: str, pinned: str) -> Input:
    return RtlTcpInput(name) if is_sdr(name) else CardInput(name, pinned)


@dataclass(frozen=True)
class Devices:
    clock: Clock = field(default_factory=Clock)
    open_input: Callable[[str, str], Input] = open_input
    speaker: Speaker = field(default_factory=CardSpeaker)
    decoder: Callable[[int], Decoding] = Decoder
