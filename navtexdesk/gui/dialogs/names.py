"""Giving an MMSI a name."""

import tkinter as tk
from pathlib import Path

from navtexdesk.files.mmsi_names import import_names
from navtexdesk.gui.session import Changed, Notice, Session
from navtexdesk.gui.widgets.controls import TextField
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.gui.widgets.files import FileDialog
from navtexdesk.store.names import parse_name


def ask_name(parent: tk.Misc, session: Session, number: str) -> None:
    names, dialog = session.store.names, Dialog(parent, "Name an MMSI")
    form = dialog.form
    name = form.field("Name", TextField(form, names.get(number), "Empty for none"), stretch=True)
    digits = form.field("MMSI", TextField(form, number, "Nine digits"), stretch=True)

    def save() -> None:
        names.update(dict([parse_name(digits.get(), name.get())]))
        session.tell(Changed())

    def chosen(path: Path) -> None:
        report = import_names(session.store, path)
        session.tell(Changed())
        session.tell(Notice(report))

    dialog.action("Save", save)
    suffixes = (".csv", ".tsv", ".txt")
    dialog.action("Import CSV…", lambda: FileDialog(parent, "Import names", suffixes, chosen), primary=False)
