"""The dialogs that change the schedule, and the one that tunes by hand."""

import tkinter as tk
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from navtexdesk.gui.session import Changed, Notice, Session
from navtexdesk.gui.settings.receivers import channel_fields, save_receivers
from navtexdesk.gui.widgets.controls import Switch, TextField
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.gui.widgets.files import FileDialog
from navtexdesk.msi.places.position_entry import parse_position
from navtexdesk.settings.declared import RECEIVERS
from navtexdesk.stations import schedule
from navtexdesk.stations.schedule_cells import from_cells, to_cells
from navtexdesk.watch.audio.setups import tuned_setup
from navtexdesk.watch.events import Request
from navtexdesk.watch.tuning import planning, radio_settings

_CELLS = {
    "station": ("Station", ""),
    "letter": ("Letter", "For NAVTEX, such as E"),
    "khz": ("Frequencies", "In kHz, such as 6314 8416.5"),
    "start_utc": ("Starts, UTC", "Such as 0140 1630"),
    "minutes": ("Minutes", "The usual length"),
    "days": ("Days", "Daily, or such as Mon-Fri"),
    "season": ("Season", "All year, or such as Feb-Sep"),
    "mode": ("Mode", "sitor, rtty or fax"),
    "content": ("Content", ""),
}


def change(session: Session, edit: Callable[[schedule.Schedule], schedule.Schedule]) -> None:
    planning.edit(session.store, edit)
    session.tell(Changed())


def edit_entry(parent: tk.Misc, session: Session, entry: schedule.ScheduleEntry | None) -> None:
    dialog = Dialog(parent, "Edit the broadcast" if entry else "Add a broadcast")
    form, cells = dialog.form, to_cells(entry) if entry else {}
    fields = {
        name: form.field(caption, TextField(form, cells.get(name, ""), hint), stretch=True)
        for name, (caption, hint) in _CELLS.items()
    }
    place_before = str(entry.position) if entry and entry.position else ""
    place = form.field(
        "Position", TextField(form, place_before, "Without one, it is always planned"), stretch=True
    )

    def save() -> None:
        edited = from_cells(cells | {name: field.get() for name, field in fields.items()})
        if (typed := place.get().strip()) != place_before:
            edited = replace(edited, position=parse_position(typed) if typed else None)
        change(session, lambda old: old.with_entries([edited]))

    dialog.action("Save", save)
    if entry and entry.confidence == "own":
        verb = "Undo my edits" if entry.id in schedule.shipped() else "Remove"
        dialog.action(verb, lambda: change(session, lambda old: old.without_edits(entry.id)), primary=False)


def ask_import(parent: tk.Misc, session: Session) -> None:
    def chosen(path: Path) -> None:
        report = planning.import_csv(session.store, path, replace=whole.value)
        session.tell(Changed())
        session.tell(Notice(report))

    form = FileDialog(parent, "Import a schedule", (".csv", ".tsv", ".txt"), chosen).form
    whole = form.wide(Switch(form, "Drop every entry that is not in the file", False))


def ask_export(parent: tk.Misc, session: Session) -> None:
    def chosen(path: Path) -> None:
        planning.export_csv(session.store, path)
        session.tell(Notice(f"Saved {path}."))

    FileDialog(parent, "Export the schedule", (".csv",), chosen, save_as="schedule.csv")


def ask_tuning(parent: tk.Misc, session: Session) -> None:
    """Without rig control, this only tells the program which channel it is hearing."""
    control, setup = session.tuning.control, tuned_setup(session.store.settings)
    dialog = Dialog(parent, "Tune the radio")
    by_cable = "The schedule then waits until you resume it, or for the time that is set."
    by_hand = (
        "There is no CAT cable, so turn the dial yourself. Messages are filed under the channel chosen here."
    )
    dialog.form.note(by_cable if control else by_hand)
    read_khz = channel_fields(dialog.form, session.tuning.khz or setup.khz)

    def tune() -> None:
        khz = read_khz()
        if control:
            session.watch.post(Request("tune", {"khz": khz}))
            return
        setups = session.get(RECEIVERS)
        save_receivers(session, tuple(replace(each, khz=khz) if each == setup else each for each in setups))
        session.watch.post(Request("tuned", {"khz": khz}))
        session.tell(Notice(f"Tune {radio_settings.dial(session.store.settings).instruction(khz)}."))

    dialog.action("Tune", tune)
