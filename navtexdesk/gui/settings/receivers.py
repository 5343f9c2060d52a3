"""The receivers: each one's sound input and channel."""

import tkinter as tk
from collections.abc import Callable
from functools import partial
from itertools import count
from tkinter import ttk

from navtexdesk.decoders.dsc.channels import PRESETS
from navtexdesk.devices.sdr.address import DONGLE, is_sdr
from navtexdesk.gui.session import FIXED, Changed, Session
from navtexdesk.gui.settings.page import Page
from navtexdesk.gui.settings.sound import CardChoice, level_meter
from navtexdesk.gui.widgets.controls import (
    GAP,
    Action,
    Choice,
    TextField,
    button,
    enable,
    label,
    rule,
    show_in_grid,
)
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.gui.widgets.forms import Form
from navtexdesk.settings.declared import RECEIVERS, SDR_DIRECT, SDR_GAIN_DB, SDR_PPM
from navtexdesk.settings.receivers import ReceiverSetup, parse_khz
from navtexdesk.stations.channels import HF_MSI_KHZ, NAVTEX_KHZ, khz_number, khz_text
from navtexdesk.watch.audio.setups import save_setups
from navtexdesk.wording.phrases import dotted

SIDES = {"both": "Both sides, or mono", "left": "Left", "right": "Right"}
_NETWORK = f"{DONGLE}:"
_INPUTS = {"": "The system's default input", "-": "Standard input"}
_CHANNELS = dict.fromkeys(NAVTEX_KHZ, "NAVTEX") | dict.fromkeys(HF_MSI_KHZ, "HF safety information") | PRESETS


def channel_fields(form: Form, khz: float) -> Callable[[], float]:
    """A list of presets over a field for any other frequency. Returns what reads the choice."""
    names = {each: dotted(khz_text(each), use) for each, use in _CHANNELS.items()} | {0.0: "Another"}
    typed = TextField(form, khz_number(khz))
    presets = Choice(form, names, khz if khz in names else 0.0, width=34)
    presets.bind(
        "<<ComboboxSelected>>", lambda _: typed.set(khz_number(presets.value) if presets.value else "")
    )
    by_text = {khz_number(each): each for each in _CHANNELS}
    typed.on_edit(lambda: presets.offer(names, by_text.get(typed.get().strip(), 0.0)))
    form.field("Channel", presets, stretch=True)
    form.field("kHz", typed, "The assigned frequency, not the dial's.", stretch=True)
    typed.lift()
    return lambda: parse_khz(typed.get())


class InputChoice:
    """A sound card or an SDR, over a field for the address of one on the network."""

    def __init__(self, form: Form, session: Session, caption: str, name: str, changed: Action) -> None:
        def chosen() -> None:
            show_in_grid(self._address, on_network := self._list.value == _NETWORK)
            if on_network:
                self._address.focus_set()
            finished()

        def finished(*_: object) -> None:
            if self.value != _NETWORK:
                changed()

        address = name.removeprefix(_NETWORK) if name.startswith(_NETWORK) else ""
        sdrs = {DONGLE: "An RTL-SDR dongle on this computer", _NETWORK: "An SDR on the network (rtl_tcp)"}
        self._list = CardChoice(form, session, "input", _NETWORK if address else name, chosen, sdrs)
        form.field(caption, self._list, stretch=True)
        typed = TextField(form, address, "Its address, such as 192.168.1.20:1234")
        self._address = form.field("", typed, stretch=True)
        typed.bind("<FocusOut>", finished)
        show_in_grid(self._address, bool(address))

    @property
    def value(self) -> str:
        return self._list.value + (self._address.get().strip() if self._list.value == _NETWORK else "")


def second_receiver(setups: tuple[ReceiverSetup, ...]) -> ReceiverSetup:
    """The likeliest one to add."""
    name = next(free for n in count(1) if (free := f"Receiver {n}") not in [each.name for each in setups])
    return ReceiverSetup(name, setups[0].input, "both" if setups[0].on_sdr else "right", 490.0)


def save_receivers(
    session: Session, setups: tuple[ReceiverSetup, ...], chosen_anew: str | None = None
) -> None:
    save_setups(session.store, setups, chosen_anew)
    session.tell(Changed())


class ReceiversPage(Page):
    def build(self) -> None:
        self.heading("Receivers", "Each needs its own sound input or side of one. Several can share an SDR.")
        for setup in self.session.get(RECEIVERS):
            self.wide(self._line(setup))
            self.wide(rule(self))
        if RECEIVERS in self.session.fixed:
            self.note(FIXED)
        else:
            self.wide(button(self, "Add a receiver…", partial(self._edit, None))).grid(sticky="w", pady=GAP)
        if any(setup.on_sdr for setup in self.session.get(RECEIVERS)):
            self.heading("SDR")
            self.entry("Gain, dB", SDR_GAIN_DB, "Lower it if a receiver is clipping")
            self.entry("Crystal error, ppm", SDR_PPM)
            self.switch("Direct sampling: off only for an RTL-SDR V4 Lite", SDR_DIRECT)

    def _line(self, setup: ReceiverSetup) -> ttk.Frame:
        line = ttk.Frame(self)
        if RECEIVERS not in self.session.fixed:
            button(line, "Change…", partial(self._edit, setup)).pack(side="right")
        level_meter(line, self.session, setup.name).pack(side="right", padx="16p")
        label(line, dotted(setup.name, khz_text(setup.khz))).pack(anchor="w")
        source = dotted(_INPUTS.get(setup.input, setup.input), setup.side if setup.side != "both" else None)
        label(line, source, "small", "dim").pack(anchor="w")
        return line

    def _edit(self, old: ReceiverSetup | None) -> None:
        _edit_receiver(self, self.session, old, self.rebuild)


def _edit_receiver(
    parent: tk.Misc, session: Session, old: ReceiverSetup | None, done: Callable[[], object]
) -> None:
    setups = session.get(RECEIVERS)
    start = old or second_receiver(setups)
    dialog = Dialog(parent, "Change the receiver" if old else "Add a receiver")
    form = dialog.form
    name = form.field("Name", TextField(form, start.name), stretch=True)
    card = InputChoice(form, session, "Input", start.input, lambda: enable(side, not is_sdr(card.value)))
    side = form.field("Side", Choice(form, SIDES, start.side), stretch=True)
    enable(side, not start.on_sdr)
    read_khz = channel_fields(form, start.khz)

    def save() -> None:
        new = ReceiverSetup(
            name.get().strip(), card.value, "both" if is_sdr(card.value) else side.value, read_khz()
        )
        store(tuple(new if each == old else each for each in setups) + (() if old else (new,)))

    def store(changed: tuple[ReceiverSetup, ...]) -> None:
        save_receivers(session, changed, card.value)
        dialog.close()
        done()

    dialog.action("Save", save)
    if old and len(setups) > 1:
        dialog.action("Remove", lambda: store(tuple(each for each in setups if each != old)), primary=False)
