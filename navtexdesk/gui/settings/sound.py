"""Choosing sound cards, and the page of alarms."""

import time
import tkinter as tk
from collections import Counter
from collections.abc import Callable
from tkinter import ttk
from uuid import uuid4

from navtexdesk.devices.audio.cards import Card, Direction, list_cards
from navtexdesk.gui.session import Second, Session, Tick
from navtexdesk.gui.settings.lookout import lookout_fields
from navtexdesk.gui.settings.page import Page
from navtexdesk.gui.widgets.controls import Action, Choice, button
from navtexdesk.gui.widgets.forms import Form
from navtexdesk.gui.widgets.meter import LevelBar
from navtexdesk.settings.declared import ALARM_CALLS, ALARM_NAVIGATION, ALARM_OUTPUT, ALARM_WEATHER
from navtexdesk.watch.alerts.alarm import TRIAL, TRIAL_S
from navtexdesk.watch.audio import sound_check
from navtexdesk.watch.audio.setups import held_inputs
from navtexdesk.watch.events import Request

_DEFAULT = {"": "The system's default"}


class CardChoice(Choice[str]):
    """Looks for cards when it is made, and again whenever it gets the keyboard."""

    def __init__(
        self,
        parent: tk.Misc,
        session: Session,
        direction: Direction,
        name: str,
        changed: Action | None = None,
        others: dict[str, str] | None = None,
    ) -> None:
        self._others = others or {}
        super().__init__(parent, _DEFAULT | self._others, name, changed, width=34)
        self._session, self._direction = session, direction
        self._look()
        self.bind("<<TraverseIn>>", lambda _: self._look())
        self.bind("<Enter>", lambda _: self._look())

    def _look(self) -> None:
        held = held_inputs(self._session.store) if self._direction == "input" else []
        self._session.work(lambda: list_cards(self._direction, held), self._found)

    def _found(self, cards: list[Card]) -> None:
        alike = Counter(card.description for card in cards)
        names = {
            c.name: c.description if alike[c.description] == 1 else f"{c.description} ({c.name})"
            for c in cards
        }
        self.offer(_DEFAULT | names | self._others, self.value)


def level_meter(parent: tk.Misc, session: Session, name: str) -> LevelBar:
    """Follows the receiver of that name."""
    meter = LevelBar(parent)

    def follow(_: Tick) -> None:
        heard = (each for each in session.status.receivers if each.name == name and each.state != "no audio")
        meter.show(next((each.level_dbfs for each in heard), None))

    session.on(Tick, meter, follow)
    return meter


def sound_findings(session: Session, widget: tk.Misc, name: str) -> Callable[[], list[str]]:
    """Has that receiver's audio checked again and again while the widget lives. Gives the latest findings."""
    token = ""
    findings: list[str] = []

    def follow(_: Second) -> None:
        nonlocal token, findings
        if not (status := session.status.parts.get(sound_check.PART)):
            return
        if token and (status.token != token or name not in status.findings):
            return
        findings, token = status.findings[name] if token else [], uuid4().hex
        session.watch.post(Request(sound_check.REQUEST, {"token": token}))

    session.on(Second, widget, follow)
    return lambda: findings


def alarm_button(parent: tk.Misc, session: Session) -> ttk.Button:
    """It sounds the distress alarm just as a call would, and stops it when pressed again."""
    ends_s = 0.0

    def press() -> None:
        nonlocal ends_s
        stop = time.monotonic() < ends_s
        ends_s = 0 if stop else time.monotonic() + TRIAL_S
        session.watch.post(Request(TRIAL, {"stop": stop}))

    def follow(_: Tick) -> None:
        if widget["text"] != (text := "Stop the sound" if time.monotonic() < ends_s else "Sound the alarm"):
            widget["text"] = text

    widget = button(parent, "Sound the alarm", press, "The real distress alarm: it unmutes, and is loud")
    session.on(Tick, widget, follow)
    return widget


def output_fields(form: Form, session: Session, *, stretch: bool = False) -> None:
    output: CardChoice = CardChoice(
        form, session, "output", session.get(ALARM_OUTPUT), lambda: session.set(ALARM_OUTPUT, output.value)
    )
    form.field("Alarms sound on", output, stretch=stretch)
    form.field("", alarm_button(form, session))


class AlarmsPage(Page):
    def build(self) -> None:
        self.heading(
            "Loudspeaker", "Alarms never go to the radio's own audio interface, where they could key it."
        )
        output_fields(self, self.session)
        self.heading("What sounds", "Search and rescue, distress, urgency and faults always do.")
        lookout_fields(self)
        self.switch("Each new navigational warning", ALARM_NAVIGATION)
        self.switch("Each new weather warning", ALARM_WEATHER)
        self.switch("A short sound for a safety or routine DSC call to this ship", ALARM_CALLS)
