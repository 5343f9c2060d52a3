"""The public Python interface. It is small so that it can last; see docs/command-line.md."""

import os
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from threadpoolctl import threadpool_limits

from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.fax.chart import Chart
from navtexdesk.decoders.sitor.events import Text
from navtexdesk.errors import UserError
from navtexdesk.export.pictures import Picture, next_in
from navtexdesk.files import decoding
from navtexdesk.stations.channels import INTERNATIONAL_KHZ
from navtexdesk.store.entry import Entry, Source
from navtexdesk.store.file.folder import default_data_dir
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.wording import dsc_calls

Record = dict[str, Any]
_Folder = str | os.PathLike[str] | None


def decode_file(
    path: str | os.PathLike[str], *, khz: float | None = None, iq: bool = False, pictures: _Folder = None
) -> Iterator[Record]:
    """The messages, calls and charts in a recording, as the objects of `navtexdesk decode --json`."""
    return _records(decoding.decode(Path(path).absolute(), iq=iq, refine=bool(pictures)), khz, pictures)


def decode_audio(
    blocks: Iterable[ArrayLike], rate_hz: int, *, khz: float | None = None, pictures: _Folder = None
) -> Iterator[Record]:
    """The same for one channel of audio in blocks of any size, each result as soon as it is finished."""
    low, high = decoding.AUDIO_RATES_HZ
    if not low <= rate_hz <= high:
        raise UserError(f"The sample rate must be from {low} to {high} Hz, not {rate_hz}.")
    return _records(
        decoding.decode_mono(map(_column, blocks), int(rate_hz), refine=bool(pictures)), khz, pictures
    )


def stored_messages(data_dir: _Folder = None) -> list[Record]:
    """Every stored message, newest first, as the objects of `navtexdesk list --all --json`."""
    selection = Selection(mask=None)
    with Store(Path(data_dir) if data_dir else default_data_dir()) as store:
        entries = store.messages.each(store.messages.rows(selection), selection.now_utc)
        return [entry.to_json(selection.now_utc) for entry in entries]


def _column(block: ArrayLike) -> Any:
    samples = np.asarray(block, np.float32)
    if samples.ndim == 0 or samples.size != len(samples):
        raise UserError("Each block must be a row of samples from one channel; pass one array as [samples].")
    return samples.reshape(-1, 1)


def _records(
    events: Iterable[decoding.Result | Text], khz: float | None, folder: _Folder
) -> Iterator[Record]:
    for event in _on_one_thread(each for each in events if not isinstance(each, Text)):
        if isinstance(event, Call):
            yield dsc_calls.as_json(event, None, khz)
        elif isinstance(event, Chart):
            picture = Picture.of(event, khz, "recording", datetime.now(UTC))
            yield (picture.saved(next_in(Path(folder)), event.picture) if folder else picture).to_json()
        else:
            now_utc = datetime.now(UTC)
            entry = Entry.unstored(event, Source("recording", khz or INTERNATIONAL_KHZ), now_utc)
            yield entry.to_json(now_utc)


def _on_one_thread(results: Iterator[decoding.Result]) -> Iterator[decoding.Result]:
    """The decoder's matrices are small, so further threads would only spin. The caller keeps its own."""
    while True:
        with threadpool_limits(1):
            result = next(results, None)
        if result is None:
            return
        yield result
