"""Files the messages in other decoders' logs. They sound no alarm and never touch a live message."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from navtexdesk.decoders.sitor.events import Message
from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.devices.textfile import read_text
from navtexdesk.files.logs import split_log
from navtexdesk.nmea.nrx import count_unreadable, read_nrx
from navtexdesk.store.entry import Source
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.wording.phrases import counted

_LIMIT_MB = 20
_MOST_CHARACTERS = 50_000
_NRX_LINE = re.compile(r"(?im)^.{0,200}?\$[A-Z]{2}NRX,.*$")

Received = tuple[Message, Source, datetime]


class _Log(list[Received]):
    unreadable = 0
    """NRX sentences with a wrong checksum or an unknown layout."""


def read_log(path: Path, khz: float, now_utc: datetime) -> list[Received]:
    """`khz` and `now_utc` stand in where the log gives no channel or time."""
    text = read_text(path, _LIMIT_MB)
    received = [
        (message, Source("import", logged_khz or khz), min(logged_utc or now_utc, now_utc))
        for message, logged_khz, logged_utc in _messages(text)
    ]
    # Some logs put the newest first, and a header's latest holder is the one that was filed last.
    log = _Log(sorted(received, key=lambda each: each[2]))
    log.unreadable = count_unreadable(text)
    return log


def file_log(store: Store, received: list[Received]) -> str:
    """Returns what was done, in words."""
    imports = Selection(origin="import", mask=None)
    before = store.messages.count(imports)
    entries = store.memory.file_all(received)
    after, added = store.messages.count(imports), sum(entry.receptions == 1 for entry in entries)
    text = f"Found {counted(len(entries), 'message')}: {added} new"
    if known := len(entries) - added:
        text += f", {known} already known"
    if incomplete := sum(not entry.complete for entry in entries):
        text += f", {incomplete} incomplete"
    if after >= store.memory.capacity and (overwritten := before + added - after) > 0:
        text += f". The memory for imports is full, so the oldest {overwritten} were overwritten"
    if not entries:
        text = "No messages were found: each must start with ZCZC, end with NNNN or be in NRX sentences"
    if isinstance(received, _Log) and received.unreadable:
        text += f". {counted(received.unreadable, 'NRX sentence')} could not be read"
    return text + "."


def _messages(text: str) -> Iterator[tuple[Message, float | None, datetime | None]]:
    for nrx in read_nrx(text):
        message = plain_message(nrx.latin.upper())
        yield replace(message, complete=nrx.complete, error_rate=nrx.error_rate), nrx.khz, nrx.received_utc
    for entry in split_log(_NRX_LINE.sub("", text)):
        for start in range(0, len(entry.text), _MOST_CHARACTERS):
            piece = entry.text[start : start + _MOST_CHARACTERS]
            lost = sum(map(piece.count, "*_~\ufffd"))  # each decoder has its own mark
            yield replace(plain_message(piece), error_rate=lost / len(piece)), entry.khz, entry.received_utc
