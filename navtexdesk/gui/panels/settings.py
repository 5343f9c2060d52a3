"""The list of settings pages, and the one that is open."""

import tkinter as tk
from collections.abc import Hashable
from tkinter import ttk

from navtexdesk.gui.panels.panel import Panel
from navtexdesk.gui.session import Session
from navtexdesk.gui.settings import health, masks, ports, position, radio, receivers, simple, sound, tablet
from navtexdesk.gui.settings.page import Page
from navtexdesk.gui.widgets.controls import rule
from navtexdesk.gui.widgets.forms import Scroller
from navtexdesk.gui.widgets.rowlist import Row, RowList

PAGES: dict[str, tuple[str, dict[str, type[Page]] | type[health.SelfTestPage | health.LogPage]]] = {
    "radio": ("Radio", {"receivers": receivers.ReceiversPage, "radio": radio.RadioPage}),
    "ship": ("Ship", {"position": position.PositionPage, "mmsi": simple.IdentityPage}),
    "alarms": ("Alarms", {"alarms": sound.AlarmsPage}),
    "masks": ("Exclusions", {"masks": masks.MasksPage}),
    "outputs": (
        "Outputs",
        {"ports": ports.PortsPage, "printer": simple.PrinterPage, "files": simple.FilesPage},
    ),
    "tablet": ("Tablet", {"tablet": tablet.TabletPage}),
    "display": ("Display", {"display": simple.DisplayPage}),
    "selftest": ("Self-test", health.SelfTestPage),
    "log": ("Alerts and logs", health.LogPage),
    "about": ("About", {"about": simple.AboutPage}),
}
"""A page is one sheet, or forms one below the other. A link may name a page or one of its forms."""
_PAGE_OF = {form: page for page, (_, forms) in PAGES.items() if isinstance(forms, dict) for form in forms}


class SettingsPanel(Panel):
    """A page is built anew each time, so that it never shows what another program has since changed."""

    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, session)
        self._list: RowList[str] = RowList(self, lambda name: Row(PAGES[name][0]), one_line=True)
        self._list.theme.follow(self, lambda: self._list.configure(width=self._list.theme.px(140)))
        self._list.frame.pack(side="left", fill="y", pady=("8p", 0))
        self._list.show(list(PAGES))
        self._list.on_select = self._open
        rule(self).pack(side="left", fill="y")
        self._page: tk.Widget = ttk.Frame(self)

    def enter(self, key: Hashable) -> None:
        name = str(key or self._list.current or next(iter(PAGES)))
        name = _PAGE_OF.get(name, name)
        self._list.select(name)
        self._open(name)
        self._list.focus_set()

    def _open(self, name: str) -> None:
        self._page.destroy()
        make = PAGES[name][1]
        if isinstance(make, dict):
            self._page = scroller = Scroller(self)
            for form in make.values():
                form(scroller.inside, self.session).pack(fill="x", padx="22p", pady=("16p", "4p"))
        else:
            self._page = make(self, self.session)
        self._page.pack(fill="both", expand=True)
