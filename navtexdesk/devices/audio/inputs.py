"""Live audio: a sound card, or a pipe from an SDR program."""

import json
import queue
import subprocess
import threading
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from navtexdesk.devices import child
from navtexdesk.devices.audio import capture
from navtexdesk.devices.audio.audiofile import RawStream

PIPE = "standard input"
QUEUED_BLOCKS, PIPE_BLOCKS = 1200, 50


@dataclass(frozen=True)
class AudioBlock:
    samples: NDArray[np.float32]
    """One column per channel; full scale is 1."""
    rate_hz: int
    after_loss: bool = False
    """Audio was dropped just before this block."""
    khz: tuple[float, ...] = ()
    """From an SDR: the channel of each column."""
    strongest: NDArray[np.complexfloating[Any, Any]] | None = None
    """From an SDR: the strongest stations of its band, by which their spurs are known."""
    clipped: float | None = None
    """From an SDR: the share of its own samples that were at the limit."""
    flaw: str = ""
    """Why it can hold no signal, however it sounds, as a sentence."""

    def side(self, side: str) -> NDArray[np.float32]:
        """`left` or `right`; the only one, of mono."""
        return np.ascontiguousarray(self.samples[:, 0 if side == "left" else -1])


class Input(Protocol):
    """Opens in the background. No method blocks or raises."""

    source: str | None
    """What the name led to, once it is open."""
    fault: str | None
    """Why it stopped for good, as a sentence."""
    ended: bool
    """Its audio came to a proper end, and all of it has been read."""

    def read(self) -> list[AudioBlock]: ...

    def close(self) -> None: ...


class QueuedInput:
    def __init__(self, queued_blocks: int) -> None:
        self.source: str | None = None
        self.fault: str | None = None
        self.ended = False
        self._blocks: queue.Queue[AudioBlock | None] = queue.Queue(queued_blocks)

    def read(self) -> list[AudioBlock]:
        waiting = [self._blocks.get() for _ in range(self._blocks.qsize())]
        self.ended |= any(block is None for block in waiting)
        return [block for block in waiting if block]

    def close(self) -> None:
        """A pipe cannot be opened again, so it stays open."""


class CardInput(QueuedInput):
    def __init__(self, name: str, pinned: str = "") -> None:
        """`pinned` is the source that a default input led to before, and must lead to again."""
        super().__init__(QUEUED_BLOCKS)
        self.caution = ""
        self._process: subprocess.Popen[bytes] | None = None
        try:
            self._process = child.start(capture.__name__, name, pinned)
        except OSError as error:
            self.fault = f"The recording process cannot be started: {error.strerror}."
        else:
            threading.Thread(target=self._receive, args=(self._process,), name="capture", daemon=True).start()

    def close(self) -> None:
        if self._process:
            self._process.kill()
        self.read()  # frees a reader that waits for room

    def _receive(self, process: subprocess.Popen[bytes]) -> None:
        rate_hz, channels, lost, fault = 0, 1, False, "The recording process ended."
        with process:
            assert process.stdout
            while len(head := process.stdout.read(capture.HEAD.size)) == capture.HEAD.size:
                kind, length = capture.HEAD.unpack(head)
                if len(data := process.stdout.read(length)) < length:
                    break
                if kind == capture.AUDIO:
                    self._blocks.put(
                        AudioBlock(np.frombuffer(data, np.float32).reshape(-1, channels), rate_hz, lost)
                    )
                elif kind == capture.OPENED:
                    opened = json.loads(data)
                    self.source, rate_hz, channels = opened["name"], opened["rate_hz"], opened["channels"]
                    self.caution = opened["caution"]
                elif kind == capture.FAULT:
                    fault = data.decode()
                lost = kind == capture.OVERFLOW
        self.fault = fault


class PipeInput(QueuedInput):
    """Raw mono 16-bit audio. A writer that is faster than the decoder is made to wait."""

    def __init__(self, stream: RawStream, ends: bool = True) -> None:
        """Unless it `ends`, a closed pipe is an input that has stopped."""
        super().__init__(PIPE_BLOCKS)
        self.source = PIPE
        threading.Thread(target=self._receive, args=(stream, ends), name="pipe", daemon=True).start()

    def _receive(self, stream: RawStream, ends: bool) -> None:
        try:
            for samples in stream.blocks():
                self._blocks.put(AudioBlock(samples, stream.rate_hz))
        finally:
            if ends:
                self._blocks.put(None)
