"""Will it wake me? One reading in the status bar, and the dialog behind it."""

import tkinter as tk
from functools import partial
from tkinter import ttk

from navtexdesk.chart.palettes import Tone
from navtexdesk.gui.session import Go, Session, Tick
from navtexdesk.gui.settings.sound import alarm_button
from navtexdesk.gui.widgets.controls import GAP, button, label, paragraph, show_in_grid
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.gui.widgets.readouts import Readout
from navtexdesk.watch.waking import PART, answers
from navtexdesk.wording.waking import QUESTION, TITLES, VERDICTS, Answer, worst

_TONES: dict[bool | None, Tone] = {True: "good", None: "warn", False: "alarm"}
_SETTINGS = {"input": "receivers", "alarm": "alarms", "awake": "display", "position": "position"}


def _answers(session: Session) -> tuple[Answer, ...]:
    if session.exercise and not session.stalled:
        return (Answer("alarm", False, "The demonstration makes no sound.", "Only an exercise"),)
    return answers(session.status, session.stalled)


def readout(session: Session) -> Readout:
    answer = worst(_answers(session))
    caption = f"{QUESTION} {VERDICTS[answer.ok]}" if answer.action else QUESTION
    tip = (
        "Click for the reasons, and to try the alarm."
        if answer.ok
        else f"{TITLES[answer.name]}: {answer.detail}"
    )
    tone = "dim" if session.exercise else _TONES[answer.ok]
    return Readout(caption, answer.action or VERDICTS[answer.ok], PART, tone, tip)


def explain(parent: tk.Misc, session: Session) -> None:
    if (dialog := Dialog.on_top(parent)) and dialog.title["text"] == QUESTION:
        return
    dialog = Dialog(parent, QUESTION, width=640, cancel="Close")
    for name in TITLES:
        dialog.form.wide(_Line(dialog.form, session, name))
    if not session.exercise:
        alarm_button(dialog.buttons, session).pack(side="left")


class _Line(ttk.Frame):
    def __init__(self, parent: tk.Misc, session: Session, name: str) -> None:
        super().__init__(parent)
        self._session, self._name = session, name
        self._shown: Answer | None = None
        self.columnconfigure(0, weight=1)
        self._title, self._detail = label(self, TITLES[name], "strong", "dim"), paragraph(self)
        self._title.grid(sticky="w")
        self._detail.grid(sticky="ew")
        self._mend = button(self, "Settings…", partial(session.tell, Go("settings", _SETTINGS[name])))
        self._mend.grid(row=0, column=1, rowspan=2, padx=GAP)
        self._mend.grid_remove()
        session.on(Tick, self, lambda _: self._follow())
        self._follow()

    def _follow(self) -> None:
        answer = next((each for each in _answers(self._session) if each.name == self._name), None)
        if answer and answer != self._shown:
            self._shown = answer
            text = f"{TITLES[answer.name]}: {VERDICTS[answer.ok].lower()}"
            self._title.configure(text=text, style=f"{_TONES[answer.ok]}.TLabel")
            self._detail.configure(text=answer.detail)
            show_in_grid(self._mend, not answer.ok)
