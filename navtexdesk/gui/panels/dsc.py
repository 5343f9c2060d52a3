"""DSC incidents and the log of calls."""

import tkinter as tk
from collections.abc import Hashable
from pathlib import Path

from navtexdesk.chart.palettes import Tone
from navtexdesk.decoders.dsc import mmsi
from navtexdesk.decoders.dsc.channels import is_dsc_channel
from navtexdesk.export.calls import write_calls
from navtexdesk.gui.dialogs.names import ask_name
from navtexdesk.gui.dialogs.printing import print_calls
from navtexdesk.gui.panels.panel import Panel
from navtexdesk.gui.session import Changed, Go, Notice, Session
from navtexdesk.gui.widgets.controls import MARGIN, Tabs, button, enable, footer, label
from navtexdesk.gui.widgets.files import FileDialog
from navtexdesk.gui.widgets.forms import Form, Scroller
from navtexdesk.gui.widgets.layout import halves
from navtexdesk.gui.widgets.rowlist import Row, RowList
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.calls import View
from navtexdesk.store.incidents import Incident
from navtexdesk.wording import dsc_calls, phrases
from navtexdesk.wording.paper import stamp

_VIEWS: dict[View, str] = {
    "ours": "For this ship",
    "others": "To others",
    "tests": "Their tests",
    "all": "All",
}
_HISTORY_SHOWN = 30
_STANDING_TONES: dict[str, Tone] = {"unanswered": "alarm", "acknowledged": "good", "cancelled": "dim"}


class DscPanel(Panel):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, session)
        self._incidents: dict[str, Incident] = {}
        self._name_of = session.name_of
        left, right = halves(self, 10, 11)
        self._tabs: Tabs[View] = Tabs(left, _VIEWS, lambda _: self.refresh())
        self._tabs.pack(fill="x", padx=MARGIN, pady="10p")
        self._list: RowList[str] = RowList(left, self._describe)
        self._list.on_select = lambda _: self._read(self._list.selection)
        foot = footer(left)
        button(foot, "Mark all read", lambda: self._read(list(self._incidents))).pack(side="right")
        self._watching = label(foot, face="small", tone="dim")
        self._watching.pack(side="left")
        self._list.frame.pack(fill="both", expand=True)
        foot, self._scroller = footer(right), Scroller(right)
        self._scroller.pack(fill="both", expand=True)
        self._chart = button(foot, "On chart", self._to_chart)
        self._chart.pack(side="left")
        button(foot, "Name…", self._ask_name, "Give the sender a name").pack(side="left", padx="6p")
        button(foot, "Print…", self.print).pack(side="right")
        button(foot, "CSV…", self._ask_export, "Export the calls in this list").pack(side="right", padx="6p")
        enable(self._chart, False)
        self._shown: Incident | None = None
        self._facts: list[tuple[str, str]] = []

    def refresh(self) -> None:
        incidents = self.session.calls.incidents(self._tabs.value)
        self._incidents = {incident.key: incident for incident in incidents}
        self._list.offer(list(self._incidents))
        self.tick()
        self._show()

    def tick(self) -> None:
        heard = [khz_text(each.khz) for each in self.session.status.receivers if is_dsc_channel(each.khz)]
        text = f"Watching {', '.join(heard)}" if heard else "DSC is not being watched"
        self._watching.configure(text=text, style="dim.TLabel" if heard else "warn.TLabel")
        advice = "" if heard else "\nTo keep a DSC watch, give a receiver a DSC channel in Settings."
        self._list.empty = "No calls." + advice

    def enter(self, key: Hashable) -> None:
        if isinstance(key, int) and (incident := self.session.calls.incident_of(key)):
            self._tabs.choose("ours" if any(entry.ours for entry in incident.history) else "all")
            self._list.select(incident.key)
            self._read([incident.key])
        self._list.focus_set()

    def print(self) -> None:
        chosen = [self._incidents[key] for key in self._list.selection]
        print_calls(self, self.session, list(self._incidents.values()), chosen)

    def _describe(self, key: str) -> Row:
        incident = self._incidents[key]
        call, standing = incident.best.call, incident.standing
        marks: list[tuple[str, Tone]] = [] if incident.read else [("NEW", "accent")]
        marks += [(standing.upper(), _STANDING_TONES[standing])] if standing else []
        marks += [] if call.valid else [(dsc_calls.condition(call).upper(), "warn")]
        marks += [] if incident.last.source.origin == "live" else [("RECORDING", "dim")]
        calls = phrases.counted(len(incident.history), "call") if incident.history[1:] else None
        return Row(
            title=dsc_calls.title(call),
            detail=phrases.dotted(
                mmsi.name(call.sender, name_of=self._name_of),
                dsc_calls.range_and_bearing(call, self.session.own),
            ),
            corner=phrases.age(self.session.now_utc - incident.last.received_utc),
            aside=calls or khz_text(incident.last.source.khz),
            marks=tuple(marks),
            strong=not incident.read,
            tone="alarm" if call.is_distress and standing != "cancelled" else "ink",
        )

    def _show(self) -> None:
        incident = self._incidents.get(self._list.current or "")
        facts = (
            dsc_calls.details(incident.best.call, self.session.own, incident.best.source.khz, self._name_of)
            if incident
            else []
        )
        if (incident, facts) == (self._shown, self._facts):
            return
        self._shown, self._facts = incident, facts
        sheet = self._scroller.new_form("20p", "16p")
        if incident:
            _lay_out(sheet, incident, facts, self._name_of)
        enable(self._chart, bool(incident and incident.best.call.position))

    def _read(self, keys: list[str]) -> None:
        self._show()
        self.session.calls.mark_read(self._incidents[key] for key in keys)
        self.session.tell(Changed())

    def _ask_name(self) -> None:
        ask_name(self, self.session, (self._shown and self._shown.best.call.sender) or "")

    def _ask_export(self) -> None:
        def chosen(path: Path) -> None:
            count = write_calls(path, self._incidents.values(), self._name_of)
            self.session.tell(Notice(f"Saved {phrases.counted(count, 'call')} in {path}."))

        FileDialog(self, "Export the calls", (".csv",), chosen, save_as="calls.csv")

    def _to_chart(self) -> None:
        if self._shown:
            self.session.tell(Go("chart", self._shown.best.call.position))


def _lay_out(sheet: Form, incident: Incident, facts: list[tuple[str, str]], name_of: mmsi.NameOf) -> None:
    sheet.heading(dsc_calls.title(incident.best.call))
    if standing := incident.standing:
        sheet.field("Standing", label(sheet, standing.capitalize(), "strong", _STANDING_TONES[standing]))
    if warning := dsc_calls.warning(incident.best.call):
        sheet.fact("Warning", phrases.sentence(warning), "warn")
    for caption, value in facts:
        sheet.fact(caption, phrases.sentence(value))
    cut = len(incident.history) > _HISTORY_SHOWN
    sheet.heading("History", f"The last {_HISTORY_SHOWN} of {len(incident.history)} calls" if cut else "")
    for entry in incident.history[-_HISTORY_SHOWN:]:
        call, channel = entry.call, khz_text(entry.source.khz)
        flaw = None if call.valid else dsc_calls.condition(call)
        sheet.fact(stamp(entry.received_utc), phrases.dotted(dsc_calls.heading(call, name_of), channel, flaw))
