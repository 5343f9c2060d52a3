import time
from types import SimpleNamespace
from typing import get_args

import numpy as np
import pytest

from navtexdesk.chart.palettes import NIGHT, PALETTES, Tone, rgb
from navtexdesk.gui.panels.settings import PAGES
from navtexdesk.gui.session import Go
from navtexdesk.settings.declared import PALETTE, TEXT_PERCENT

EVERY_PAGE = [
    *map(Go, ("messages", "live", "chart", "schedule", "dsc")),
    *(Go("settings", page) for page in PAGES),
]
BRIGHT = 125
"""Of 255 in grey: about a fifth of the light of white."""


def contrast(a, b):
    """As WCAG 2 defines it."""
    light = [
        np.dot(((np.array(rgb(c)) / 255 + 0.055) / 1.055) ** 2.4, (0.2126, 0.7152, 0.0722)) for c in (a, b)
    ]
    return (max(light) + 0.05) / (min(light) + 0.05)


@pytest.mark.parametrize("palette", PALETTES.values(), ids=PALETTES)
def test_text_stands_out_in_every_palette(palette):
    least = 2.6 if palette is NIGHT else 4.5
    for tone in get_args(Tone):
        for surface in (palette.page, palette.well, palette.chosen):
            assert contrast(palette.tone(tone), surface) >= least, tone
    assert contrast(palette.coast, palette.sea) >= 3 and contrast(palette.coast, palette.land) >= 2.5
    for fill in (palette.accent, palette.warn, palette.alarm):
        assert contrast(palette.on_colour, fill) >= least


def test_night_has_no_bright_pixel(skipper):
    def brightest():
        return np.array(skipper.screenshot().convert("L")).max()

    skipper.receive("ED11", "RAFT SIGHTED 50-10.0N 003-20.0W. *")
    skipper.choose("All", "All")  # a list that was first opened in other colours
    assert brightest() > BRIGHT
    skipper.key("F9")
    assert skipper.store.settings.get(PALETTE) == "night"
    for go in EVERY_PAGE:
        skipper.window.session.tell(go)
        assert brightest() < BRIGHT, go
    skipper.click("Messages")
    skipper.click("All")
    skipper.wait(skipper.list_is_down)
    assert brightest() < BRIGHT, "a drop-down list"
    skipper.key("Escape")
    skipper.wait(lambda: not skipper.list_is_down())
    skipper.xdotool("mousemove", 1000, 30)
    skipper.wait_for("Unread: ")
    assert brightest() < BRIGHT, "a tooltip"
    for keys in ("ctrl+o", "ctrl+p", "ctrl+q"):
        skipper.key(keys)
        skipper.wait_for("Cancel")
        assert brightest() < BRIGHT, keys
        skipper.key("Escape")
    skipper.key("F9")
    assert skipper.store.settings.get(PALETTE) == "dusk", "never straight from night to day"


@pytest.mark.parametrize("screen", [(1024, 600, 96), (2048, 1200, 96), (2048, 1200, 192)])
def test_no_control_is_cut_off_at_the_largest_text_size(open_skipper, screen):
    skipper = open_skipper(screen, settings={TEXT_PERCENT: 200})
    skipper.root.geometry("{}x{}".format(*skipper.root.minsize()))
    skipper.receive("ED11", "RAFT SIGHTED 50-10.0N 003-20.0W.")
    for go in EVERY_PAGE:
        skipper.window.session.tell(go)
        skipper.settle()
        for widget in skipper.widgets():
            if widget.winfo_class() in ("TButton", "TRadiobutton", "TCheckbutton"):
                name = go, widget["text"]
                assert widget.winfo_width() >= widget.winfo_reqwidth(), name
                assert widget.winfo_height() >= widget.winfo_reqheight(), name
                assert widget.winfo_rootx() + widget.winfo_width() <= screen[0], name


def test_tab_reaches_every_control_and_stays_inside_a_dialog(skipper):
    def visited(presses):
        seen = set()
        for _ in range(presses):
            skipper.key("Tab")
            seen.add(skipper.root.focus_get())
        return seen

    def controls():
        kinds = ("TButton", "TRadiobutton", "TCheckbutton", "TEntry", "TCombobox")
        return {w for w in skipper.widgets() if w.winfo_class() in kinds and w.instate(["!disabled"])}

    skipper.receive("EA11", "BUOY ADRIFT 50-10.0N 003-20.0W.")
    behind = controls()
    assert behind <= visited(len(behind) + 3)
    skipper.click("Filter…")
    assert visited(10) == controls() - behind


def test_a_tooltip_comes_although_tcl_and_python_disagree_about_the_time(skipper, monkeypatch):
    slow = SimpleNamespace(perf_counter=lambda: 0.9 * time.perf_counter())
    monkeypatch.setattr("tktooltip.tooltip.time", slow)
    skipper.xdotool("mousemove", 500, 300, "mousemove", 1000, 30)
    skipper.wait_for("Unread: ", 10)
