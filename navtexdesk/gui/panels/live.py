"""What each receiver hears at this moment."""

import tkinter as tk
from tkinter import ttk

import numpy as np
from numpy.typing import NDArray

from navtexdesk.chart.palettes import Tone
from navtexdesk.gui.look.theme import theme_of
from navtexdesk.gui.panels.file_opener import FileOpener
from navtexdesk.gui.panels.panel import Panel
from navtexdesk.gui.session import Session, Tick
from navtexdesk.gui.widgets.controls import GAP, MARGIN, label, paragraph, rule
from navtexdesk.gui.widgets.layout import show_packed
from navtexdesk.gui.widgets.meter import LevelBar
from navtexdesk.gui.widgets.reader import Reader
from navtexdesk.gui.widgets.waterfall import Waterfall
from navtexdesk.stations.channels import khz_text
from navtexdesk.watch.audio.receiver import ReceiverStatus, SignalStatus
from navtexdesk.watch.events import AudioHeard, CallHeard, TextHeard
from navtexdesk.wording import dsc_calls
from navtexdesk.wording.phrases import dotted, sentence, snr

STATE_TONES: dict[str, Tone] = {
    "receiving": "good",
    "listening": "ink",
    "starting": "dim",
    "no audio": "alarm",
}
"""Any other state is a warning."""
_BIN_HZ, _SPECTRA_PER_ROW = 12, 3
_CHARACTERS_KEPT = 6000
_ROOM_FOR_BOTH = 380
_LINGER_S = 120
"""The text of a further signal stays so long after it."""


class _Lane(ttk.Frame):
    """The live text of one signal."""

    def __init__(self, parent: tk.Misc) -> None:
        super().__init__(parent)
        self.quiet_s = 0.0
        self._text = self._title = ""
        self._caption, self._reader = label(self, face="small", tone="dim"), Reader(self, lines=1)
        self._reader.pack(side="bottom", fill="both", expand=True)

    def write(self, text: str) -> None:
        self._text += text
        self.quiet_s = 0.0
        if len(self._text) > _CHARACTERS_KEPT:
            self._text = self._text[-_CHARACTERS_KEPT // 2 :]

    def show(self, title: str) -> None:
        self._reader.follow(self._text)
        if title != self._title:
            self._title = title
            self._caption.configure(text=title)
            show_packed(self._caption, bool(title), side="top", fill="x", padx=MARGIN, before=self._reader)


def _title(lane: int, status: SignalStatus | None) -> str:
    if status is None:
        return dotted(str(lane + 1), "ended")
    return dotted(str(lane + 1), khz_text(status.khz), status.station, snr(status.signal.snr_db))


class ReceiverView(ttk.Frame):
    def __init__(self, parent: tk.Misc) -> None:
        super().__init__(parent)
        self._audio: NDArray[np.float32] = np.zeros(0, np.float32)
        self._lanes: dict[int, _Lane] = {}
        self._heading: tuple[object, ...] = ()
        self.grid_propagate(False)
        self.columnconfigure(0, weight=1)
        self.rowconfigure(1, weight=2, uniform="panes")
        head = ttk.Frame(self, padding=(MARGIN, "10p", MARGIN, GAP))
        head.grid(sticky="ew")
        head.columnconfigure(1, weight=1)
        self._channel, self._state = label(head, face="title"), paragraph(head, tone="ink")
        self._name, self._meter = label(head, face="small", tone="dim"), LevelBar(head)
        self._channel.grid(row=0, column=0, sticky="w")
        self.bind("<Configure>", lambda event: self._lay_out(event.width))
        self._waterfall = Waterfall(self)
        self._waterfall.grid(sticky="nsew")
        self._lane(0)

    def _lay_out(self, width: int) -> None:
        """The meter goes under the frequency where there is no room beside it."""
        if width < theme_of(self).px(_ROOM_FOR_BOTH):
            self._name.grid_remove()
            self._meter.grid(row=2, column=0, columnspan=3, sticky="ew")
            self._state.grid(row=1, column=0, columnspan=3, sticky="ew")
        else:
            self._name.grid(row=1, column=2, sticky="ne")
            self._meter.grid(row=0, column=1, columnspan=2, sticky="e")
            self._state.grid(row=1, column=0, columnspan=2, sticky="ew")

    def hear(self, samples: NDArray[np.float32], rate_hz: int) -> None:
        for lane in self._lanes.values():
            lane.quiet_s += len(samples) / rate_hz
        self._audio = np.concatenate([self._audio, samples])
        size = rate_hz // _BIN_HZ
        while len(self._audio) >= size * _SPECTRA_PER_ROW:
            row, self._audio = np.split(self._audio, [size * _SPECTRA_PER_ROW])
            spectra = np.abs(np.fft.rfft(row.reshape(-1, size) * np.hanning(size))) ** 2
            self._waterfall.add(spectra.mean(axis=0), rate_hz / size)

    def write(self, text: str, lane: int = 0) -> None:
        self._lane(lane).write(text)

    def _lane(self, number: int) -> _Lane:
        if number not in self._lanes:
            self._lanes[number] = _Lane(self)
            self._lanes[number].grid(row=2 + number, column=0, sticky="nsew")
            self.rowconfigure(2 + number, weight=3, uniform="panes")
        return self._lanes[number]

    def _show_lanes(self, signals: dict[int, SignalStatus]) -> None:
        for number in signals:
            self._lane(number).quiet_s = 0.0
        for number in [number for number, lane in self._lanes.items() if number and lane.quiet_s > _LINGER_S]:
            self._lanes.pop(number).destroy()
            self.rowconfigure(2 + number, weight=0, uniform="")
        for number, lane in self._lanes.items():
            lane.show(_title(number, signals.get(number)) if len(self._lanes) > 1 else "")

    def show(self, status: ReceiverStatus) -> None:
        self._waterfall.signals = tuple(each.signal for each in status.signals)
        self._meter.show(status.level_dbfs)
        self._show_lanes({each.signal.lane: each for each in status.signals})
        if (heading := (status.khz, status.text)) != self._heading:
            self._heading = heading
            self._channel.configure(text=khz_text(status.khz))
            self._name.configure(text=status.name[:18])
            style = f"{STATE_TONES.get(status.state, 'warn')}.TLabel"
            self._state.configure(text=sentence(status.text), style=style)


class LivePanel(Panel):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, session)
        self._views: dict[str, ReceiverView] = {}
        self._order: list[str] = []
        self._grid = ttk.Frame(self, style="line.TFrame")
        self.opener = FileOpener(self, session)
        self.opener.pack(side="bottom", fill="x")
        rule(self).pack(side="bottom", fill="x")
        self._grid.pack(fill="both", expand=True)
        session.on(
            AudioHeard, self, lambda event: self._view(event.receiver).hear(event.samples, event.rate_hz)
        )
        session.on(TextHeard, self, lambda event: self._view(event.receiver).write(event.latin, event.lane))
        session.on(CallHeard, self, self._write_call)
        session.while_in_view(Tick, self, self.refresh)

    def refresh(self) -> None:
        receivers = self.session.status.receivers
        if (order := [receiver.name for receiver in receivers]) != self._order:
            self._arrange(order)
        for receiver in receivers:
            self._views[receiver.name].show(receiver)

    def _view(self, name: str) -> ReceiverView:
        if name not in self._views:
            self._views[name] = ReceiverView(self._grid)
        return self._views[name]

    def _write_call(self, event: CallHeard) -> None:
        summary = dsc_calls.summary(event.call, self.session.own, name_of=self.session.name_of)
        self._view(event.receiver).write(f"\nDSC: {summary}\n")

    def _arrange(self, order: list[str]) -> None:
        for name in self._views.keys() - order:
            self._views.pop(name).destroy()
        self._order, columns = order, min(len(order), max(2, (len(order) + 1) // 2))
        self._grid.columnconfigure([0, 1, 2, 3], weight=0, uniform="")
        self._grid.rowconfigure(1, weight=0)
        for place, name in enumerate(order):
            row, column = divmod(place, columns)
            span = columns - column if name == order[-1] else 1
            view = self._view(name)
            view.grid(row=row, column=column, columnspan=span, sticky="nsew", padx=(min(column, 1), 0))
            self._grid.columnconfigure(column, weight=1, uniform="receivers")
            self._grid.rowconfigure(row, weight=1)
