"""The Fax page: the charts received, the newest first."""

import sys
import tkinter as tk
from collections.abc import Hashable
from functools import partial
from pathlib import Path

from navtexdesk.devices.printer.paper import Paper
from navtexdesk.devices.printer.spooler import resolve
from navtexdesk.devices.printer.system import system_spooler
from navtexdesk.errors import UserError
from navtexdesk.export.files import write_whole
from navtexdesk.export.pictures import Album, Picture, is_tagged, tag, version
from navtexdesk.gui.dialogs.printing import PrintDialog
from navtexdesk.gui.panels.panel import Panel
from navtexdesk.gui.session import Notice, Session
from navtexdesk.gui.widgets.controls import GAP, MARGIN, Choice, button, enable, footer, icon_button, label
from navtexdesk.gui.widgets.dialog import tell
from navtexdesk.gui.widgets.layout import halves, side_by_side
from navtexdesk.gui.widgets.picture import ZOOM_STEP, PictureView
from navtexdesk.gui.widgets.rowlist import Row, RowList
from navtexdesk.settings.declared import PICTURES_LIMIT_MB
from navtexdesk.stations.channels import khz_text
from navtexdesk.watch.events import PictureStored
from navtexdesk.wording.phrases import age, counted, dotted

_NONE_YET = (
    "Tune the radio to a fax station: USB, 1.9 kHz below its frequency.\nCharts appear here by themselves."
)


class PicturesPanel(Panel):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, session)
        self._album = Album(session.store.folder)
        self._pictures: dict[Path, Picture] = {}
        self._shown: tuple[Path | None, object] = None, None
        left, right = halves(self, 1, 3)
        self._limit = Choice[float](
            footer(left), {}, 0, lambda: session.set(PICTURES_LIMIT_MB, self._limit.value)
        )
        self._limit.pack(fill="x")
        self._list = RowList(left, self._describe, "No charts yet")
        self._list.on_select = lambda _: self._show()
        self._list.frame.pack(fill="both", expand=True)
        foot = footer(right)
        self._caption = label(right, face="small", tone="dim")
        self._caption.pack(fill="x", padx=MARGIN, pady="4p")
        view = self.view = PictureView(right)
        view.pack(fill="both", expand=True)
        self._tag = button(foot, "Tag", self._toggle_tag, "A tagged chart is never deleted")
        self._tools = (
            icon_button(foot, "plus", partial(view.zoom, ZOOM_STEP), "Zoom in"),
            icon_button(foot, "minus", partial(view.zoom, 1 / ZOOM_STEP), "Zoom out"),
            button(foot, "Whole", view.fit),
            button(foot, "Turn", view.turn),
            self._tag,
            button(foot, "Print…", self.print, "Print it, or save it as a PDF (Ctrl+P)"),
        )
        side_by_side(*self._tools, gap=GAP)
        session.while_in_view(PictureStored, self, self.refresh)

    def refresh(self) -> None:
        """A new chart comes into view, unless the user is studying an older one or has zoomed in."""
        limit_mb = self.session.get(PICTURES_LIMIT_MB)
        self._limit.offer({mb: f"Keep {mb:,.0f} MB" for mb in sorted({50, 200, 1000, limit_mb})}, limit_mb)
        following = self._list.current == next(iter(self._pictures), None) and not self.view.zoomed
        self._pictures = self._album.all()
        self._list.offer(list(self._pictures), anew=following)
        self._show()

    def enter(self, key: Hashable) -> None:
        self._list.focus_set()

    def print(self) -> None:
        from navtexdesk.export.picture_page import picture_page  # reportlab is slow to import

        if not self._list.current:
            return
        session, page = (
            self.session,
            partial(picture_page, self._pictures[self._list.current], self.view.turns),
        )

        def send(printer: str, paper: Paper) -> None:
            if sys.platform == "win32":
                raise UserError("On Windows, save the chart as a file, and print that from a PDF reader.")

            def job() -> Notice:
                name = resolve(spooler := system_spooler(), printer)
                trouble = spooler.condition(name).trouble
                spooler.submit(name, page(paper))
                return Notice(
                    f"Sent to the printer {name}" + (f", which reports: {trouble}." if trouble else ".")
                )

            session.work(job, session.tell, partial(tell, self, "Nothing was printed"))

        def save(path: Path, paper: Paper) -> None:
            done, failed = Notice(f"Saved {path}."), partial(tell, self, "Nothing was saved")
            session.work(lambda: write_whole(path, page(paper).pdf), lambda _: session.tell(done), failed)

        PrintDialog(self, "Print the chart").offer(session, send, save, "fax", (".pdf",))

    def _describe(self, path: Path) -> Row:
        picture = self._pictures[path]
        live, channel = picture.origin == "live", khz_text(picture.khz) if picture.khz else ""
        return Row(
            picture.title or (f"{picture.received_utc:%d %b %H:%M}" if live else "Recording"),
            dotted(
                f"{picture.received_utc:%H:%M}" if picture.title else "",
                channel,
                counted(picture.lines, "line"),
            ),
            age(self.session.now_utc - picture.received_utc) if live else "",
            "Tagged" * is_tagged(path),
        )

    def _show(self) -> None:
        path, view = self._list.current, self.view
        for tool in self._tools:
            enable(tool, path is not None)
        self._tag["text"] = "Untag" if path and is_tagged(path) else "Tag"
        self._caption["text"] = self._pictures[path].caption if path else ""
        before, self._shown = self._shown, (path, version(path) if path else ())
        if before[0] != path:
            view.turns = 0
            view.fit()
        if before != self._shown:
            try:
                view.empty = _NONE_YET
                view.show(self._pictures[path].image() if path else None)
            except UserError as error:
                view.empty = str(error)
                view.show(None)

    def _toggle_tag(self) -> None:
        if path := self._list.current:
            tag(path, not is_tagged(path))
            self.refresh()
