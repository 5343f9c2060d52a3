"""The child process that records one sound input and writes it to standard output.

Each input has its own process because PortAudio's rescan ends every stream in a process,
and because closing a stalled stream can hang for ever.

It writes records: a kind byte, a 32-bit length, and that many bytes.
"""

import json
import os
import queue
import struct
import sys
import threading
from typing import Any

from navtexdesk.devices import child
from navtexdesk.devices.audio import alsa, cards
from navtexdesk.devices.system import pulse
from navtexdesk.devices.system.current import SYSTEM
from navtexdesk.errors import UserError

HEAD = struct.Struct("<cI")
OPENED, AUDIO, OVERFLOW, FAULT = b"O", b"A", b"X", b"F"
_BLOCK_S = 0.1
_QUEUED_S = 120
_SOURCE_CHECK_S = 2.0

Records = queue.Queue[tuple[bytes, bytes]]


def main() -> None:
    """Arguments: the input's name, and the server's source that it led to before, if any."""
    child.end_with_parent()
    records: Records = queue.Queue(round(_QUEUED_S / _BLOCK_S))
    try:
        with _open(sys.argv[1], sys.argv[2], records):
            while True:
                _write(*records.get())
    except UserError as error:
        _write(FAULT, str(error).encode())
    except Exception as error:  # PortAudio's, whose class may not be importable
        # Windows gives no more than an "unanticipated host error" for an input that it withholds.
        _write(
            FAULT, f"The sound input cannot be opened: {error}. {SYSTEM.microphone_advice}".strip().encode()
        )


def _write(kind: bytes, data: bytes) -> None:
    try:
        sys.stdout.buffer.write(HEAD.pack(kind, len(data)) + data)
        sys.stdout.buffer.flush()
    except OSError:
        os._exit(0)
    if kind == FAULT:
        os._exit(1)


def _open(name: str, pinned: str, records: Records) -> Any:
    available, pinned = cards.scan("input"), "" if pinned in pulse.GATEWAYS else pinned
    card = cards.choose(available, name, "input")
    if (
        any(other.on_server for other in available)
        and card.name in pulse.GATEWAYS
        and alsa.route(card.name, "capture").on_server
    ):
        # "Default" is whatever the server likes today: hold on to the source that it meant at first.
        source = os.environ.get("PULSE_SOURCE") or pinned or pulse.default("Source") or ""
        card = cards.choose(available, source, "input")
    elif not name and pinned:
        card = cards.choose(available, pinned, "input")
    if card.on_server:
        pulse.hold_to("Source", card.name)

    def queue_block(data: Any, frames: int, times: Any, status: Any) -> None:
        if records.qsize() < records.maxsize - 3:
            if status.input_overflow:
                records.put((OVERFLOW, b""))
            records.put((AUDIO, bytes(data)))
        elif records.qsize() < records.maxsize - 2:
            records.put((OVERFLOW, b""))

    stream = cards.portaudio().RawInputStream(
        samplerate=card.rate_hz,
        blocksize=round(card.rate_hz * _BLOCK_S),
        device=card.index,
        channels=card.channels,
        dtype="float32",
        latency=2 * _BLOCK_S,
        callback=queue_block,
    )
    opened = {"name": card.name, "rate_hz": card.rate_hz, "channels": card.channels}
    _write(OPENED, json.dumps(opened | {"caution": cards.twin_caution(card, available)}).encode())
    if sys.platform == "linux":
        threading.Thread(target=_guard_source, args=(card.name, records), daemon=True).start()
    return stream


def _guard_source(name: str, records: Records) -> None:
    """A sound server moves a stream to another source, without a word, when its own is unplugged."""
    served = pulse.sources().get(name, {}).get("number")
    first = served or pulse.source_in_use(os.getpid())
    for _ in pulse.changes(_SOURCE_CHECK_S) if first else ():
        now = pulse.source_in_use(os.getpid())
        if served and now is None and (sources := pulse.sources()) and name not in sources:
            records.put((FAULT, f"The sound input '{name}' is gone; plug it in, or choose another.".encode()))
            return
        if now not in (first, None):
            records.put((FAULT, f"The sound server moved the recording away from '{name}'.".encode()))
            return
