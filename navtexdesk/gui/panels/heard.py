"""The reception record, as a view of the Schedule page."""

import time
import tkinter as tk
from collections import defaultdict
from pathlib import Path
from tkinter import ttk

from navtexdesk.chart.palettes import Tone
from navtexdesk.export.spreadsheet import write_records
from navtexdesk.gui.dialogs.names import ask_name
from navtexdesk.gui.panels.chart_reach import ChosenStation
from navtexdesk.gui.session import Go, Notice, Session
from navtexdesk.gui.widgets.controls import MARGIN, button, enable, footer, rule
from navtexdesk.gui.widgets.files import FileDialog
from navtexdesk.gui.widgets.forms import Scroller
from navtexdesk.gui.widgets.layout import halves, show_packed
from navtexdesk.gui.widgets.reception import STRIP_SPAN, SnrPlot, StripKey, StripList
from navtexdesk.gui.widgets.rowlist import Row
from navtexdesk.settings.declared import SHIP_NOISE
from navtexdesk.stations import reach
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.heard import RECENT, HeardStation, coast_stations_heard, stations_heard
from navtexdesk.store.slots import SlotLog, SlotResult
from navtexdesk.store.store import Store
from navtexdesk.watch.tuning import planning
from navtexdesk.wording import heard as words
from navtexdesk.wording import phrases
from navtexdesk.wording.paper import stamp

_SLOTS_SHOWN = 12
_REST_FACTOR = 8
_Record = tuple[bool, list[HeardStation], list[SlotResult]]


class HeardView(ttk.Frame):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent)
        self.session = session
        self._dsc = self._busy = self._stale = False
        self._began_s = 0.0
        self._stations: dict[str, HeardStation] = {}
        self._shown: object = None
        rule(self).pack(fill="x")
        foot = footer(self)
        self._chart = button(foot, "On chart", self._to_chart, "Its reach by day and by night")
        self._name = button(foot, "Name…", lambda: ask_name(self, session, self._list.current or ""))
        button(foot, "Export CSV…", self._ask_export).pack(side="right")
        left, right = halves(self, 1, 1)
        self._key = StripKey(left)
        self._list = StripList(left, self._describe)
        self._list.on_select = lambda _: self._show()
        self._list.frame.pack(fill="both", expand=True)
        self._scroller = Scroller(right)
        self._scroller.pack(fill="both", expand=True)

    def refresh(self, dsc: bool) -> None:
        """A year's record takes a moment to read, so that is done aside, with a rest after it."""
        self._stale = self._busy and dsc == self._dsc
        if self._stale:
            return
        self._dsc, self._busy, self._began_s = dsc, True, time.monotonic()
        now_utc, own = self.session.now_utc, self.session.own

        def read(store: Store) -> _Record:
            if dsc:
                return dsc, coast_stations_heard(store), []
            slots = SlotLog(store.db).between(now_utc - STRIP_SPAN, now_utc)
            return dsc, stations_heard(store, own or planning.last_position(store)), slots

        self.session.work_on_store(read, self._take, self._fail)

    def focus_list(self) -> None:
        self._list.focus_set()

    def _fail(self, reason: str) -> None:
        self._busy, self._list.empty = False, reason
        self._list.show([])

    def _take(self, record: _Record) -> None:
        dsc, stations, results = record
        if dsc != self._dsc:
            return
        self.after(round(1000 * _REST_FACTOR * (time.monotonic() - self._began_s)), self._rested)
        self._stations = {station.mmsi or station.name: station for station in stations}
        slots = defaultdict(list)
        for result in results:
            slots[result.station].append(result)
        self._list.slots, self._list.now_utc = dict(slots), self.session.now_utc
        self._list.empty = f"No {'coast ' if dsc else ''}station has been heard yet."
        keys = list(dict.fromkeys([*slots, *self._stations]))  # those that are planned come first
        self._list.offer(sorted(keys, key=lambda key: (key not in slots, key if key in slots else "")))
        show_packed(self._key, bool(slots), side="bottom", fill="x", before=self._list.frame)
        show_packed(self._name, dsc, side="left")
        show_packed(self._chart, not dsc, side="left")
        self._show()

    def _rested(self) -> None:
        self._busy = False
        if self._stale:
            self.refresh(self._dsc)

    def _describe(self, key: str) -> Row:
        if (station := self._stations.get(key)) is None:
            return Row(key, "Planned, and not yet heard", tone="dim")
        now_utc = self.session.now_utc
        marks: list[tuple[str, Tone]] = [("FIRST HEARD", "accent")] if station.is_new(now_utc) else []
        marks += [("RECORDING", "dim")] if station.recorded == len(station.hearings) else []
        place = words.country(station) if station.distance_nm is None else phrases.miles(station.distance_nm)
        detail = phrases.dotted(words.tally(station), words.strength(station))
        return Row(
            words.title(station), detail, phrases.age(now_utc - station.last_utc), place or "", (*marks,)
        )

    def _show(self) -> None:
        key = self._list.current or ""
        station, slots = self._stations.get(key), self._list.slots.get(key, [])
        predicted = self._predicted(key, station)
        enable(self._chart, bool(predicted))
        enable(self._name, station is not None)
        shown = key, station and (station.name, len(station.hearings)), slots[-1:], [*map(round, predicted)]
        if shown == self._shown:
            return
        self._shown = shown
        sheet = self._scroller.new_form(MARGIN, "8p")
        if key:
            sheet.heading(words.title(station) if station else key)
        measured = station.snr_db_by_hour(self.session.now_utc) if station else {}
        if measured or predicted:
            sheet.wide(SnrPlot(sheet, measured, predicted))
            band = "The band is the prediction, from a guessed power." if predicted else ""
            sheet.note(f"SNR by UTC hour. Dots were heard in the last {RECENT.days} days. {band}", "small")
        for caption, value in words.facts(station) if station else ():
            sheet.fact(caption, value)
        if slots:
            sheet.heading("Latest slots")
        for result in reversed(slots[-_SLOTS_SHOWN:]):
            sheet.fact(stamp(result.start_utc), f"{khz_text(result.khz)}, {words.outcome(result)}")

    def _predicted(self, name: str, station: HeardStation | None) -> list[float]:
        session = self.session
        own = session.own or planning.last_position(session.store)
        sender = reach.of_station(planning.entries(session.store), name, station.khz if station else ())
        return reach.by_hour(sender, own, session.now_utc, session.get(SHIP_NOISE)) if sender and own else []

    def _to_chart(self) -> None:
        self.session.tell(Go("chart", ChosenStation(self._list.current or "")))

    def _ask_export(self) -> None:
        def chosen(path: Path) -> None:
            records = [words.station_json(each, self.session.now_utc) for each in self._stations.values()]
            write_records(path, words.STATION_COLUMNS, records)
            self.session.tell(Notice(f"Saved {path}."))

        FileDialog(self, "Export the stations heard", (".csv",), chosen, save_as="heard.csv")
