"""The switch of the page for tablets and phones, and its address as a QR code."""

import numpy as np
from PIL import Image, ImageOps, ImageTk

from navtexdesk.chart.palettes import rgb
from navtexdesk.gui.look.theme import theme_of
from navtexdesk.gui.session import Second
from navtexdesk.gui.settings.page import Page
from navtexdesk.gui.widgets.controls import Switch, label
from navtexdesk.settings.declared import PAGE_LISTEN
from navtexdesk.settings.page import PAGE_KEY, addresses, new_key
from navtexdesk.watch.outputs.page import PART, PageStatus
from navtexdesk.wording.waking import TABLET_IS_SILENT


class TabletPage(Page):
    def build(self) -> None:
        session = self.session
        self.heading(
            "A page for tablets and phones",
            "Point the camera of one on the boat's network at the code. Anyone who has the address can "
            f"acknowledge alarms, until you switch it off. {TABLET_IS_SILENT}",
        )
        if session.exercise:
            self.note("The demonstration serves no page.")
            return
        self._switch = self.wide(Switch(self, "Serve the page", False, self._switched))
        self.entry("Listen on", PAGE_LISTEN, note="0.0.0.0 is every network that this computer is on.")
        self._code, self._words = self.wide(label(self)), self.note(tone="ink")
        self._shown: object = None
        session.on(Second, self._switch, lambda _: self._follow())
        theme_of(self).follow(self._switch, self._follow)

    def _switched(self) -> None:
        self.session.set(PAGE_KEY, new_key() if self._switch.value else "")
        self._follow()

    def _follow(self) -> None:
        key, theme = self.session.get(PAGE_KEY), theme_of(self)
        served = self.session.status.parts.get(PART) or PageStatus()
        urls = addresses(served.listen, key) if key and served.serving else []
        self._switch.set(bool(key))
        self._words.configure(text="\n".join(urls) or served.fault or "Starting…" * bool(key))
        if (shown := (urls, theme.palette)) == self._shown:
            return
        self._shown = shown
        self._code.configure(image="")
        if urls:
            import segno  # only for a page that is on

            modules = np.array(list(segno.make_qr(urls[0]).matrix_iter()), bool)
            # A camera wants dark on light, but at night the light is only as bright as the text.
            dark, light = sorted((rgb(theme.palette.ink), rgb(theme.palette.well)))
            colours = Image.fromarray(np.where(modules[..., None], dark, light).astype(np.uint8))
            large = ImageOps.scale(colours, theme.px(5), Image.Resampling.NEAREST)
            self._picture = ImageTk.PhotoImage(large, master=self)
            self._code.configure(image=self._picture)
