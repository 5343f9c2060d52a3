"""The self-test, the active alerts, and the logs."""

import tkinter as tk
from pathlib import Path
from string import ascii_uppercase, digits
from tkinter import ttk

from navtexdesk.chart.palettes import Tone
from navtexdesk.export.receptions import write_csv
from navtexdesk.gui.session import Changed, Notice, Second, Session
from navtexdesk.gui.widgets.controls import GAP, MARGIN, Switch, Tabs, button, enable, footer, label
from navtexdesk.gui.widgets.dialog import Dialog, tell
from navtexdesk.gui.widgets.files import FileDialog
from navtexdesk.gui.widgets.reader import COLUMNS, LINES, Reader
from navtexdesk.gui.widgets.rowlist import Row, RowList
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.alerts import Alert
from navtexdesk.store.journal import Reception
from navtexdesk.store.store import Store
from navtexdesk.watch.assembly import full_selftest
from navtexdesk.watch.bug_report import SUGGESTED_NAME, write_report
from navtexdesk.watch.check import Check
from navtexdesk.wording import phrases

_VERDICTS: dict[bool | None, tuple[tuple[str, Tone], ...]] = {
    True: (("PASS", "good"),),
    False: (("FAIL", "alarm"),),
    None: (),
}
_SIGNS = f"{ascii_uppercase}{digits}-?:().,'=/+"
_LOGS = {"alerts": "Alerts", "journal": "Journal", "receptions": "Receptions"}
_LINES_SHOWN = 500


class _Sheet(RowList[int]):
    """A list of ready rows. Return shows one whole."""

    def __init__(self, parent: tk.Misc, empty: str) -> None:
        super().__init__(parent, lambda index: self.rows[index], empty)
        self.rows: list[Row] = []
        self.on_open = lambda index: tell(self, self.rows[index].title, self.rows[index].detail)

    def fill(self, rows: list[Row]) -> None:
        if rows != self.rows:
            self.rows = rows
            self.show(range(len(rows)))


def _display_check(reader: Reader) -> Check:
    lines, columns = reader.capacity
    detail = f"The test pattern was read, in a pane of {lines} lines of {columns} characters."
    return Check("display", lines >= LINES and columns >= COLUMNS, detail)


class SelfTestPage(ttk.Frame):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self._checks: list[Check] = []
        self._sheet = _Sheet(
            self, "The self-test takes a few seconds, and sounds the alarm briefly.\nReception goes on."
        )
        foot = footer(self)
        self._sheet.frame.pack(fill="both", expand=True)
        self._start = button(foot, "Run the self-test", self._run, primary=True)
        self._start.pack(side="left")
        button(foot, "Test the display", self._test_display).pack(side="left", padx=GAP)
        button(foot, "Save a bug report…", self._report).pack(side="left")
        self._verdict = label(foot, face="strong")
        self._verdict.pack(side="right")
        session.on(Check, self, self._add)

    def _run(self) -> None:
        session = self._session

        def run(store: Store) -> None:
            for check in full_selftest(store, session.watch.devices if session.exercise else None):
                session.post(check)

        self._checks = []
        enable(self._start, False)
        self._verdict.configure(text="Testing…", style="dim.TLabel")
        session.work_on_store(run, self._finish, self._finish)

    def _add(self, check: Check) -> None:
        self._checks.append(check)
        failures_first = sorted(self._checks, key=lambda each: each.ok is not False)
        self._sheet.fill(
            [Row(phrases.sentence(c.name), c.detail, marks=_VERDICTS[c.ok]) for c in failures_first]
        )

    def _finish(self, fault: str | None) -> None:
        if fault:
            self._add(Check("self-test", False, fault))
        failed = sum(check.ok is False for check in self._checks)
        text = f"{phrases.counted(failed, 'check')} failed" if failed else "All passed"
        self._verdict.configure(text=text, style="alarm.TLabel" if failed else "good.TLabel")
        enable(self._start, True)

    def _report(self) -> None:
        session, dialog = self._session, Dialog(self, "Save a bug report")
        dialog.form.note(
            "One file with versions, devices, settings and logs, which you can read and pass on. "
            "Own position, route and MMSI are left out. Nothing is sent."
        )
        recording = dialog.form.wide(Switch(dialog.form, "Add the last recording, whatever is in it", False))

        def choose() -> None:
            wanted = recording.value

            def chosen(path: Path) -> None:
                session.work_on_store(
                    lambda store: write_report(store, path, wanted), lambda said: session.tell(Notice(said))
                )

            dialog.close()
            FileDialog(self, "Save the bug report", (".zip",), chosen, SUGGESTED_NAME)

        dialog.action("Choose where…", choose)

    def _test_display(self) -> None:
        """Only a person can tell whether the screen can be read, so one is asked."""
        dialog = Dialog(self, "Can you read 16 lines, with * marked in each?", width=560)
        reader = dialog.form.wide(Reader(dialog.form))
        reader.pack_propagate(False)
        reader.configure(height="290p")
        lines = [f"{n + 1:02d} * {(_SIGNS * 2)[3 * n :][: COLUMNS - 5]}" for n in range(LINES)]
        reader.show("\n".join(lines))
        dialog.action("Yes", lambda: self._add(_display_check(reader)))
        dialog.action(
            "No",
            lambda: self._add(Check("display", False, "The test pattern could not be read.")),
            primary=False,
        )


class LogPage(ttk.Frame):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        tools = ttk.Frame(self, padding=(MARGIN, "10p"))
        tools.pack(fill="x")
        self._tabs = Tabs(tools, _LOGS, lambda _: self._refresh())
        self._tabs.pack(side="left")
        button(tools, "Save receptions as CSV…", self._export).pack(side="right")
        self._sheet = _Sheet(self, "Nothing to show.")
        self._sheet.frame.pack(fill="both", expand=True)
        session.while_in_view(Changed, self, self._refresh)
        session.while_in_view(Second, self, self._follow_alerts)
        self._tabs.choose("alerts" if session.status.alerts else "journal")

    def _follow_alerts(self) -> None:
        if self._tabs.value == "alerts":
            self._refresh()

    def _refresh(self) -> None:
        journal = self._session.store.journal
        if self._tabs.value == "alerts":
            rows = [_alert_row(alert) for alert in self._session.status.alerts]
        elif self._tabs.value == "journal":
            rows = [
                Row(phrases.sentence(n.kind), n.text, f"{n.utc:%d %b %H:%M:%S}")
                for n in journal.notes(_LINES_SHOWN)
            ]
        else:
            rows = [_reception_row(reception) for reception in journal.receptions(_LINES_SHOWN)]
        self._sheet.fill(rows)

    def _export(self) -> None:
        def chosen(path: Path) -> None:
            self._session.work_on_store(
                lambda store: write_csv(path, store.journal.receptions()),
                lambda _: self._session.tell(Notice(f"Saved {path}.")),
            )

        FileDialog(self, "Save the reception log", (".csv",), chosen, "receptions.csv")


def _reception_row(heard: Reception) -> Row:
    detail = phrases.dotted(
        khz_text(heard.khz),
        None if heard.distance_nm is None else phrases.miles(heard.distance_nm),
        phrases.snr(heard.snr_db),
        phrases.quality(heard.error_rate, at_a_glance=True),
        None if heard.complete else "incomplete",
    )
    return Row(phrases.dotted(heard.id or "No header", heard.station), detail, f"{heard.utc:%d %b %H:%M}")


def _alert_row(alert: Alert) -> Row:
    when = f"{alert.changed_utc:%d %b %H:%M}"
    return Row(alert.title, alert.text, when, marks=() if alert.acknowledged else (("NEW", "warn"),))
