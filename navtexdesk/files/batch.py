"""Recordings, folders and logs, read into the store in order."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime, timedelta
from pathlib import Path

from navtexdesk.decoders.fax.chart import Chart
from navtexdesk.decoders.sitor.events import Message, Text
from navtexdesk.devices.audio.audiofile import recordings_in
from navtexdesk.errors import UserError
from navtexdesk.files.filing import file_chart, file_recorded
from navtexdesk.files.importing import file_log, read_log
from navtexdesk.files.workers import Workers
from navtexdesk.store.store import Store
from navtexdesk.wording.phrases import counted

LOG_SUFFIXES = (".txt", ".log", ".nmea", ".nrx")


class _StoppedError(Exception):
    pass


class FileBatch:
    """Files that are worked through on another thread. A bad one does not stop the rest."""

    def __init__(self, paths: Sequence[Path], khz: float, iq: bool, now_utc: datetime) -> None:
        self._paths, self._khz, self._iq, self._now_utc = paths, khz, iq, now_utc
        self.stop = threading.Event()
        self.progress = ""
        self.messages = self.calls = self.charts = self.decoded = 0
        self.imports: list[str] = []
        self.faults: list[str] = []

    def run(self, store: Store) -> None:
        paths: list[Path] = []
        for path in self._paths:
            with self._noting_faults():
                paths += recordings_in(path)
        recordings = [path for path in paths if path.suffix.lower() not in LOG_SUFFIXES]
        with closing(Workers(recordings, self._iq, refine=True)) as workers, suppress(_StoppedError):
            for path in paths:
                if self.stop.is_set():
                    return
                with self._noting_faults():
                    if path.suffix.lower() in LOG_SUFFIXES:
                        self._import(store, path)
                    else:
                        self._decode(store, path, workers)

    @contextmanager
    def _noting_faults(self) -> Iterator[None]:
        try:
            yield
        except UserError as error:
            self.faults.append(str(error))

    def _import(self, store: Store, path: Path) -> None:
        self.progress = f"Importing {path.name}"
        self.imports.append(file_log(store, read_log(path, self._khz, self._now_utc)))

    def _decode(self, store: Store, path: Path, workers: Workers) -> None:
        def advance(share: float) -> None:
            self.progress = f"Decoding {path.name}: {share:.0%}"
            if self.stop.is_set():
                raise _StoppedError

        for result in workers.decode(path, advance):
            if isinstance(result, Chart):
                self.charts += 1
                in_order_utc = self._now_utc + timedelta(microseconds=self.charts)
                file_chart(store, result, self._khz, in_order_utc)
            elif not isinstance(result, Text):
                file_recorded(store, result, self._khz, self._now_utc)
                if isinstance(result, Message):
                    self.messages += 1
                else:
                    self.calls += 1
        self.decoded += 1

    def summary(self) -> str:
        sentences = ["Stopped."] if self.stop.is_set() else []
        if self.messages or self.calls:
            sentences.append(
                f"Decoded {counted(self.messages, 'message')} and {counted(self.calls, 'DSC call')}."
            )
        elif self.decoded and not self.charts:
            sentences.append("No NAVTEX or DSC signal was found.")
        if self.charts:
            sentences.append(f"Put {counted(self.charts, 'chart')} on the Fax page.")
        return " ".join([*sentences, *self.imports[-3:]])
