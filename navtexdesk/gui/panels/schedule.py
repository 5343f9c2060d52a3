"""The next 24 hours of broadcasts, and why the radio is where it is."""

import tkinter as tk
from collections.abc import Hashable
from datetime import datetime
from tkinter import ttk

from navtexdesk.chart.palettes import Tone
from navtexdesk.gui.panels import schedule_editor
from navtexdesk.gui.panels.chart_reach import ChosenStation
from navtexdesk.gui.panels.heard import HeardView
from navtexdesk.gui.panels.panel import Panel
from navtexdesk.gui.session import Go, Session
from navtexdesk.gui.widgets.controls import (
    GAP,
    MARGIN,
    Tabs,
    TextField,
    button,
    enable,
    footer,
    paragraph,
    show_in_grid,
)
from navtexdesk.gui.widgets.layout import show_packed, side_by_side
from navtexdesk.gui.widgets.rowlist import Row, RowList
from navtexdesk.gui.widgets.timeline import Span, Timeline
from navtexdesk.settings.declared import SHIP_NOISE
from navtexdesk.stations import planner, reach, schedule
from navtexdesk.stations.channels import INTERNATIONAL_KHZ, khz_number, khz_text
from navtexdesk.watch.audio.setups import tuned_setup
from navtexdesk.watch.events import Request
from navtexdesk.watch.tuning import planning, radio_settings
from navtexdesk.wording import coverage, phrases

_Key = tuple[str, datetime | None]
"""An entry's id and, in the plan, the start of one of its broadcasts."""
_PROSPECT_TONES: dict[str, Tone] = {"good": "good", "marginal": "warn"}
_LANES = ("518 kHz", "National", "HF", "Weather")
_VIEWS = {"plan": "Next 24 hours", "all": "All stations", "heard": "Heard", "coast": "Heard on DSC"}


class SchedulePanel(Panel):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, session)
        self._entries: dict[str, schedule.ScheduleEntry] = {}
        self._plan: dict[_Key, planning.PlanRow] = {}
        self._build_head()
        tools = ttk.Frame(self, padding=(MARGIN, 0, MARGIN, GAP))
        tools.pack(fill="x")
        self._tabs = Tabs(tools, _VIEWS, lambda _: self.refresh(from_top=True))
        self._tabs.pack(side="left")
        self._search = TextField(tools, hint="Find a station")
        self._search.pack(side="right")
        self._search.on_edit(lambda: self._tabs.choose("all"))
        self._timetable, self._heard = ttk.Frame(self), HeardView(self, session)
        self._timeline = Timeline(self._timetable)
        self._timeline.pack(fill="x")
        self._timeline.on_pick = self._picked
        self._list: RowList[_Key] = RowList(self._timetable, self._describe)
        self._list.on_select = lambda _: self._follow_selection()
        self._list.on_open = lambda _: self._edit()
        self._build_foot()
        self._list.frame.pack(fill="both", expand=True)

    def _build_head(self) -> None:
        head = ttk.Frame(self, padding=(MARGIN, "10p"))
        head.pack(fill="x")
        head.columnconfigure(0, weight=1)
        post = self.session.watch.post
        self._undo = button(head, "Undo retune", lambda: post(Request("undo", {})), primary=True)
        self._resume = button(head, "Resume schedule", lambda: post(Request("resume", {})), primary=True)
        tune = button(head, "Tune…", lambda: schedule_editor.ask_tuning(self, self.session))
        for column, control in enumerate((self._undo, self._resume, tune), 1):
            control.grid(row=0, column=column, rowspan=2, padx=(GAP, 0))
        self._why, self._advice = paragraph(head, face="strong", tone="ink"), paragraph(head, face="small")
        self._why.grid(row=0, column=0, sticky="ew")
        self._advice.grid(row=1, column=0, sticky="ew")

    def _build_foot(self) -> None:
        foot, session = footer(self._timetable), self.session
        self._change = button(foot, "Edit…", self._edit)
        self._pin = button(foot, "Pin", lambda: self._toggle("pin"), "Always listen to it, however far")
        self._drop = button(foot, "Drop", lambda: self._toggle("drop"), "Never tune to it")
        add = button(foot, "Add…", lambda: schedule_editor.edit_entry(self, session, None))
        self._chart = button(foot, "On chart", self._to_chart, "Its reach by day and by night")
        side_by_side(self._change, self._pin, self._drop, add, self._chart)
        importing = button(foot, "Import CSV…", lambda: schedule_editor.ask_import(self, session))
        button(foot, "Export CSV…", lambda: schedule_editor.ask_export(self, session)).pack(side="right")
        importing.pack(side="right", padx="6p")

    def refresh(self, *, from_top: bool = False) -> None:
        record = self._tabs.value in ("heard", "coast")
        show_packed(self._heard, record, fill="both", expand=True)
        show_packed(self._timetable, not record, fill="both", expand=True)
        if record:
            self._heard.refresh(dsc=self._tabs.value == "coast")
        else:
            self._read_timetable(from_top)
        self.tick()

    def _read_timetable(self, from_top: bool) -> None:
        session = self.session
        self._entries = {entry.id: entry for entry in planning.entries(session.store)}
        rows = planning.day_plan(session.store, session.now_utc, session.own)
        self._plan = {(row.slot.entry.id, row.slot.start_utc): row for row in rows}
        spans = [
            Span(key, _lane(row.slot.entry), row.slot.start_utc, row.slot.end_utc, bool(row.conflict))
            for key, row in self._plan.items()
        ]
        lanes = [lane for lane in _LANES if any(span.lane == lane for span in spans)]
        self._timeline.show(lanes, spans, session.now_utc)
        planned = self._tabs.value == "plan"
        keys = list(self._plan) if planned else self._nearest_first()
        nothing = "Give your position in Settings, or pin a station, and its broadcasts appear here."
        self._list.empty = nothing if planned else "No station matches."
        self._list.offer(keys, from_top=from_top)
        self._follow_selection()

    def tick(self) -> None:
        tuning = self.session.tuning
        khz = tuning.khz or tuned_setup(self.session.store.settings).khz
        dial = (
            f"For {khz_text(khz)}, tune {radio_settings.dial(self.session.store.settings).instruction(khz)}."
        )
        unwatched = f"Not being watched: {' and '.join(tuning.unwatched)}." if tuning.unwatched else ""
        self._why.configure(text=tuning.reminder or tuning.text or "The radio is tuned by hand.")
        self._why.configure(style="warn.TLabel" if tuning.fault or tuning.reminder else "ink.TLabel")
        remarks = (
            tuning.fault if tuning.reminder else "",
            "" if tuning.control or tuning.reminder else dial,
            "" if tuning.reads_back else "This radio cannot be read back, so its tuning is unchecked.",
            f"One scan takes {tuning.scan_round_s:.1f} s." if tuning.scan_round_s else "",
            unwatched,
        )
        self._advice.configure(text=" ".join(filter(None, remarks)))
        show_in_grid(self._undo, tuning.can_undo)
        show_in_grid(self._resume, tuning.can_resume)

    def enter(self, key: Hashable) -> None:
        if key == "heard":
            self._tabs.choose("heard")
        if self._heard.winfo_manager():
            self._heard.focus_list()
        else:
            self._list.focus_set()

    def _nearest_first(self) -> list[_Key]:
        wanted = self._search.get().strip().casefold()
        found = (e for e in self._entries.values() if wanted in f"{e.station} {e.id} {e.content}".casefold())
        return [(s.entry.id, None) for s in planner.survey(found, self.session.own, self.session.now_utc)]

    def _describe(self, key: _Key) -> Row:
        entry, own, row = self._entries[key[0]], self.session.own, self._plan.get(key)
        name = f"{entry.station} ({entry.letter})" if entry.letter else entry.station
        by_slot = {} if row else reach.by_slot(entry, own, self.session.now_utc, self.session.get(SHIP_NOISE))
        word = coverage.expected(row.slot.expected_snr_db if row else None)
        possible: list[tuple[bool, str, Tone]] = [
            (bool(row and row.conflict), "CONFLICT", "warn"),
            (entry.use == "pin", "PINNED", "accent"),
            (entry.use == "drop", "DROPPED", "dim"),
            (entry.confidence == "own", "YOURS", "good"),
            (bool(word), word.upper(), _PROSPECT_TONES.get(word, "dim")),
        ]
        marks = tuple((text, tone) for holds, text, tone in possible if holds)
        way = phrases.way(own, entry.position)
        aside = phrases.dotted(way, "times unsure" if entry.confidence in ("weak", "unconfirmed") else None)
        if row is None:
            times = coverage.slots(by_slot) or " ".join(map(schedule.hhmm, entry.starts)) or "times unknown"
            detail = phrases.dotted(" ".join(map(khz_number, entry.khz)) + " kHz", times, entry.content)
            return Row(name, detail, "", aside, marks, tone="dim" if entry.use == "drop" else "ink")
        slot, wait = row.slot, row.slot.start_utc - self.session.now_utc
        detail = phrases.dotted(
            khz_text(slot.khz[0]), row.dial and f"dial {row.dial}", row.conflict or entry.content
        )
        on_air = wait.total_seconds() <= 0
        corner = "on the air" if on_air else phrases.wait(wait)
        return Row(f"{slot.start_utc:%H:%M}   {name}", detail, corner, aside, marks, strong=on_air)

    def _to_chart(self) -> None:
        if entry := self._current():
            self.session.tell(Go("chart", ChosenStation(entry.station)))

    def _current(self) -> schedule.ScheduleEntry | None:
        return self._entries.get(self._list.current[0]) if self._list.current else None

    def _follow_selection(self) -> None:
        entry = self._current()
        self._timeline.chosen = self._list.current
        self._timeline.repaint()
        self._pin.configure(text="Unpin" if entry and entry.use == "pin" else "Pin")
        self._drop.configure(text="Restore" if entry and entry.use == "drop" else "Drop")
        for control in (self._change, self._pin, self._drop):
            enable(control, entry is not None)
        enable(self._chart, bool(entry and reach.transmitter(entry)))

    def _picked(self, key: Hashable) -> None:
        self._tabs.choose("plan")
        self._list.select(next(each for each in self._plan if each == key))
        self._follow_selection()

    def _edit(self) -> None:
        schedule_editor.edit_entry(self, self.session, self._current())

    def _toggle(self, use: schedule.Use) -> None:
        if entry := self._current():
            schedule_editor.change(
                self.session, lambda old: old.with_use(entry.id, "auto" if entry.use == use else use)
            )


def _lane(entry: schedule.ScheduleEntry) -> str:
    if not entry.is_msi:
        return "Weather"
    return "518 kHz" if INTERNATIONAL_KHZ in entry.khz else "HF" if entry.khz[0] > 1000 else "National"
