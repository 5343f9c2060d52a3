"""The radio: its CAT cable, its dial, and what it is tuned to."""

import tkinter as tk
from collections.abc import Callable
from tkinter import ttk

from navtexdesk.devices.ports.serial_link import serial_devices
from navtexdesk.devices.ports.spec import BAUDS
from navtexdesk.devices.rig import models
from navtexdesk.errors import UserError
from navtexdesk.gui.session import Session
from navtexdesk.gui.settings.page import Fields, Page
from navtexdesk.gui.widgets.controls import Entry, button, paragraph
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.gui.widgets.rowlist import Row, RowList
from navtexdesk.watch.setups import RECEIVERS
from navtexdesk.watch.tuning import settings
from navtexdesk.watch.tuning.checks import check_link

_NO_MODEL = "None: tuned by hand"


def serial_hint() -> str:
    found = ", ".join(device for device, _ in serial_devices())
    return f"Found: {found}" if found else "Such as COM3 or /dev/ttyUSB0"


def link_fields(form: Fields) -> None:
    """Everything about the cable, with a button that tests it."""
    session = form.session

    def chosen(name: str) -> None:
        session.set(settings.MODEL, name)
        model.configure(text=name or "Choose…")

    def test() -> None:
        if session.exercise:
            raise UserError("The demonstration never touches a radio.")
        for field in typed:
            field.event_generate("<FocusOut>")  # so that it saves itself
        say("Testing…", "dim")
        session.work_on_store(
            check_link,
            lambda check: say(check.detail, "alarm" if check.ok is False else "ink"),
            lambda reason: say(reason, "alarm"),
        )

    def say(text: str, tone: str) -> None:
        verdict.configure(text=text, style=f"{tone}.TLabel")

    name = session.get(settings.MODEL) or "Choose…"
    model = form.field("Model", button(form, name, lambda: _pick_model(form, session, chosen)))
    port = form.entry("Serial port", settings.PORT, serial_hint())
    form.choice("Speed", settings.BAUD, {0.0: "The model's usual"} | {baud: f"{baud} baud" for baud in BAUDS})
    typed = port, form.entry("Or rigctld at", settings.ADDRESS, "HOST:PORT, also for SDR programs")
    form.field(
        "",
        form.toggle(
            "Tune a marine Icom, though that moves its transmit frequency", settings.MAY_MOVE_TRANSMITTER
        ),
    )
    line = form.field("", ttk.Frame(form), stretch=True)
    button(line, "Test the link", test).pack(side="left")
    verdict = paragraph(line, face="small")
    verdict.pack(side="left", fill="x", expand=True, padx="10p")


def _pick_model(parent: tk.Misc, session: Session, chosen: Callable[[str], object]) -> None:
    dialog = Dialog(parent, "Which radio is it?", width=440)
    search = dialog.form.wide(Entry(dialog.form, hint="Maker or model, such as IC-R75"))
    names: RowList[str] = RowList(
        dialog.form, lambda name: Row(name or _NO_MODEL), "Asking Hamlib…", one_line=True
    )
    names.configure(height=8 * names.row_px)
    dialog.form.wide(names.frame)

    def show() -> None:
        found = [model.name for model in models.search(search.get())]
        names.show(list(dict.fromkeys(found if search.get() else ["", *found])), from_top=True)
        names.select(names.items[0] if names.items else None)
        names.empty = "No such model."

    def accept() -> None:
        if names.current is None:
            raise UserError("Choose a model from the list.")
        chosen(names.current)

    def loaded(_: object) -> None:
        search.on_edit(show)
        show()

    session.work(models.models, loaded, dialog.complain)
    choose = dialog.action("Choose", accept)
    names.on_open = lambda _: choose.invoke()


class RadioPage(Page):
    def build(self) -> None:
        self.heading("CAT cable", "The radio is only ever tuned. Nothing here can make it transmit.")
        link_fields(self)
        names = {setup.name: setup.name for setup in self.session.get(RECEIVERS)}
        self.choice("Heard by", settings.RECEIVER, {"": "The first receiver"} | names)
        self.heading("Dial")
        self.choice("Sideband", settings.SIDEBAND, {"USB": "USB", "LSB": "LSB"})
        self.entry("Audio centre, Hz", settings.CENTRE_HZ)
        self.entry("Calibration, Hz", settings.OFFSET_HZ)


class TuningPage(Page):
    def build(self) -> None:
        self.heading("Automatic tuning", "Without a CAT cable, these become reminders.")
        self.switch("Tune to scheduled broadcasts", settings.FOLLOW_SCHEDULE)
        self.switch("Tune to a broadcast that a DSC call announces", settings.FOLLOW_ANNOUNCEMENTS)
        self.switch("Follow a distress call to its working frequency", settings.FOLLOW_DISTRESS)
        self.heading("In between")
        note = "Two to six DSC frequencies, such as 2187.5 8414.5 12577, are scanned."
        self.entry("Rest on, kHz", settings.REST, "The receiver's own channel", note)
        note = "How long the radio stays yours after you turn its dial or transmit."
        self.entry("Stand back, minutes", settings.STAND_BACK_MINUTES, note=note)
