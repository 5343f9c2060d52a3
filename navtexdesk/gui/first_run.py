"""The first-run assistant. The receiver is already listening behind it, and every step can be skipped."""

import tkinter as tk
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from navtexdesk.devices.sdr.address import is_sdr
from navtexdesk.gui.session import Session, Tick
from navtexdesk.gui.settings.lookout import lookout_fields
from navtexdesk.gui.settings.page import Fields
from navtexdesk.gui.settings.position import position_fields
from navtexdesk.gui.settings.radio import link_fields
from navtexdesk.gui.settings.receivers import InputChoice, save_receivers, second_receiver
from navtexdesk.gui.settings.sound import level_meter, output_fields, sound_findings
from navtexdesk.gui.silence import excuse_silence
from navtexdesk.gui.widgets.controls import Action, Switch, Tabs, label, paragraph, show_in_grid
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.settings.declared import POSITION, RECEIVERS, RIG_ADDRESS, RIG_MODEL
from navtexdesk.stations.channels import INTERNATIONAL_KHZ, khz_text
from navtexdesk.store.file.database import StoreError
from navtexdesk.store.messages import Selection
from navtexdesk.watch.audio.meter import OVERLOAD_ADVICE
from navtexdesk.watch.audio.setups import tuned_setup
from navtexdesk.watch.tuning import planning, radio_settings
from navtexdesk.watch.tuning.status import next_text
from navtexdesk.wording import phrases

_SEEN = "window.first_run_seen"
_LEVEL_ADVICE = {
    "starting": "Opening the input…",
    "no audio": "No audio. Check the cable, and that the radio is on.",
    "too quiet": "Too quiet. Turn the radio up until its hiss lights half the meter.",
    "clipping": "Too loud. Turn the radio down.",
    "listening": "The level is good. It should fall when you turn the radio down.",
    "receiving": "A broadcast is coming in.",
}
_SDR_ADVICE = {
    "too quiet": "Too quiet. Check the aerial.",
    "clipping": OVERLOAD_ADVICE,
    "listening": "The SDR is working.",
}


def offer(root: tk.Misc, session: Session, start_demonstration: Action) -> None:
    """Only once, and not to someone who has been using the command line."""
    store = session.store
    if not (session.fixed or store.state.get(_SEEN) or store.messages.count(Selection(mask=None))):
        Assistant(root, session, start_demonstration).show(0)
        with suppress(StoreError):
            store.state.put(_SEEN, True)


class Assistant:
    def __init__(self, root: tk.Misc, session: Session, start_demonstration: Action) -> None:
        self._root, self._session, self._start_demonstration = root, session, start_demonstration
        self._steps: list[tuple[str, Callable[[Dialog], Action | None]]] = [
            ("Welcome to NavtexDesk", self._sound),
            ("Is there a CAT cable?", self._cable),
            ("Where are you?", self._position),
            ("What should wake you?", self._alerts),
            ("You are ready", self._ready),
        ]

    def show(self, step: int) -> None:
        title, build = self._steps[step]
        if build == self._cable and tuned_setup(self._session.store.settings).on_sdr:
            title, build = "Which channels?", self._channels
        last = step == len(self._steps) - 1
        dialog = Dialog(self._root, title, width=600, cancel="Finish" if last else "Skip setup")
        dialog.count_off(step + 1, len(self._steps))
        keep = build(dialog)
        excuse_silence(dialog, self._session)

        def move(by: int) -> None:
            if keep and by > 0:
                keep()
            dialog.close()
            self.show(step + by)

        if step:
            dialog.action("Back", lambda: move(-1), primary=False)
        if step == 0 or last:
            dialog.action("Try the demonstration", self._start_demonstration, primary=False, closes=False)
        if last:
            dialog.cancel.configure(style="Primary.TButton")
        else:
            dialog.action("Next", lambda: move(1))

    def _sound(self, dialog: Dialog) -> Action:
        form, session = dialog.form, self._session
        first = session.get(RECEIVERS)[0]
        form.note(
            "Connect the radio's audio output to this computer, and choose that input. Or plug in an SDR."
        )

        def keep() -> None:
            old, *others = session.get(RECEIVERS)
            if card.value != old.input:
                # Those that shared its SDR can follow it to another, but not to a sound card.
                shared = [each for each in others if each.on_sdr and each.input == old.input]
                moved = [replace(each, input=card.value) for each in (old, *shared * is_sdr(card.value))]
                save_receivers(
                    session, (*moved, *(each for each in others if each not in shared)), card.value
                )

        card = InputChoice(form, session, "The radio is on", first.input, keep)
        form.field("Level", level_meter(form, session, first.name), stretch=True).grid(pady=("8p", 0))
        advice = form.field("", paragraph(form, face="small"), stretch=True)
        advice.grid(pady=(0, "12p"))
        findings = sound_findings(session, advice, first.name)

        def advise(_: Tick) -> None:
            heard = next((each for each in session.status.receivers if each.name == first.name), None)
            state, usual = heard.state if heard else "starting", _LEVEL_ADVICE
            found = " ".join(findings()) if state in ("listening", "receiving") else ""
            if heard and session.get(RECEIVERS)[0].on_sdr:
                found, usual = heard.fault, usual | _SDR_ADVICE
            advice.configure(text=found or usual[state], style="warn.TLabel" if found else "dim.TLabel")

        session.on(Tick, advice, advise)
        output_fields(form, session, stretch=True)
        return keep

    def _channels(self, dialog: Dialog) -> Action:
        form, session = dialog.form, self._session
        setups = session.get(RECEIVERS)
        form.note(
            "An SDR hears both at once. 518 kHz is in English, and 490 kHz often in the local language."
        )
        second = second_receiver(setups)
        others = tuple(each for each in setups[1:] if (each.input, each.khz) != (second.input, second.khz))
        wanted = form.wide(Switch(form, "Receive 490 kHz too", setups[0].khz == INTERNATIONAL_KHZ))
        return lambda: save_receivers(session, (setups[0], *others, *[second] * wanted.value))

    def _cable(self, dialog: Dialog) -> Action:
        form, session = dialog.form, self._session
        form.note("With one, the radio is tuned for you. Without, you are told when and what to tune.")
        answers = {"no": "No, I tune by hand", "yes": "Yes, or an SDR program"}
        answer = form.wide(Tabs(form, answers, lambda key: show_in_grid(link, key == "yes")))
        link = form.wide(Fields(form, session))
        cable = link_fields(link)
        answer.choose("yes" if radio_settings.rig_config(session.store.settings) else "no")

        def keep() -> None:
            if answer.value == "no":
                session.set(RIG_MODEL, "")
                session.set(RIG_ADDRESS, "")
            elif cable:
                cable.require_connected()

        return keep

    def _position(self, dialog: Dialog) -> Action:
        dialog.form.note("A rough position is enough to name the stations and plan the broadcasts.")
        read = position_fields(dialog.form, self._session)
        return lambda: self._session.set(POSITION, read())

    def _alerts(self, dialog: Dialog) -> None:
        dialog.form.note("Distress always does. These ring once, with a milder sound.")
        lookout_fields(dialog.form.wide(Fields(dialog.form, self._session)))

    def _ready(self, dialog: Dialog) -> None:
        form, session = dialog.form, self._session
        khz, on_sdr = (setup := tuned_setup(session.store.settings)).khz, setup.on_sdr
        by_cable = radio_settings.is_tuned_for_us(session.store.settings)
        form.wide(label(form, "The radio is tuned for you" if by_cable else "Tune the radio to", tone="dim"))
        dial = khz_text(khz) if on_sdr else radio_settings.dial(session.store.settings).instruction(khz)
        form.wide(label(form, dial, "figure", "accent"))
        advice = "Leave" if on_sdr else f"That receives {khz_text(khz)}. Open the squelch, and leave"
        form.note(f"{advice} the window open.", "small")
        form.wide(label(form, "The next broadcast", tone="dim")).grid(pady=("16p", "4p"))
        wait = form.wide(label(form, "Within four hours", "figure", "accent"))
        slots = (row.slot for row in planning.day_plan(session.store, session.now_utc))
        slot = next((slot for slot in slots if by_cable or khz in slot.khz), None)
        if slot is None:
            form.note("If a station is in range. With a position, you are told just when.", "small")
            return
        form.note(f"{next_text(slot, has_position=True)}.", "small")

        def follow(_: Tick) -> None:
            left = slot.start_utc - session.now_utc
            wait.configure(
                text=f"In {phrases.countdown(left)}" if left.total_seconds() > 0 else "On the air now"
            )

        session.on(Tick, wait, follow)
