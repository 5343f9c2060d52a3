"""The reading pane (MSC.508(105) 5.1 and 5.3 to 5.7)."""

import re
import tkinter as tk
from tkinter import ttk

from navtexdesk.chart.palettes import mix
from navtexdesk.export.wrap import SPLIT_MARK, width, wrap
from navtexdesk.gui.look.theme import theme_of

LINES, COLUMNS = 16, 32
_SMALLEST_PX = 7
_LEAST_SHARE = 0.85
"""Of its size, to which the type shrinks if every line then fits."""
_MARKED = re.compile(rf"(\*+|{re.escape(SPLIT_MARK)}$)")


class Reader(ttk.Frame):
    """Shows text as it was sent. The type shrinks if `lines` of 32 characters would not fit."""

    def __init__(self, parent: tk.Misc, lines: int = LINES) -> None:
        super().__init__(parent, style="well.TFrame")
        self._theme, self._lines = theme_of(parent), lines
        self._font = self._theme.fonts["mono"].copy()
        self._bold = self._font.copy()
        self._font.delete_font = self._bold.delete_font = False  # not by the collector, on some other thread
        self._content, self._ending, self._follows = "", "", False
        self._notes = ""
        self._spans: list[tuple[int, int]] = []
        self._seeks = False
        self.capacity = (0, 0)
        """How many lines and columns are in view."""
        self.text = tk.Text(
            self, font=self._font, wrap="none", state="disabled", width=1, height=1, takefocus=True,
            borderwidth=0, highlightthickness=1, padx="12p", pady="6p", insertwidth=0,
        )  # fmt: skip
        scrollbar = ttk.Scrollbar(self, command=self.text.yview, style="Well.Vertical.TScrollbar")
        scrollbar.configure(takefocus=False)
        scrollbar.pack(side="right", fill="y")
        self.text.pack(fill="both", expand=True)
        self.text.configure(yscrollcommand=scrollbar.set)
        self.text.bind("<Configure>", lambda _: self._fit())
        self.text.bind("<Button-1>", lambda _: self.text.focus_set())
        self.text.bind("<Up>", lambda _: self._scroll(-1))
        self.text.bind("<Down>", lambda _: self._scroll(1))
        self._theme.follow(self, self._restyle)

    def show(self, content: str, ending: str = "", notes: str = "", *, same: bool = False) -> None:
        """`ending` is ruled off below the text, above the `notes`. `same` keeps the place being read."""
        if (content, ending, notes) != (self._content, self._ending, self._notes):
            self._content, self._ending, self._notes = content, ending, notes
            self._spans = []
            self._fit(resized=False)
        if not same:
            self.text.yview_moveto(0)

    def mark(self, spans: list[tuple[int, int]], *, seek: bool) -> None:
        """Make these stretches of the content stand out. `seek` brings the first into view."""
        if (spans, seek) != (self._spans, self._seeks):
            self._spans, self._seeks = spans, seek
            self._write(resized=True)

    def follow(self, content: str) -> None:
        """Show text that is growing, and keep to its end unless the user has scrolled back."""
        self._follows = True
        self.show(content, same=True)

    def destroy(self) -> None:
        super().destroy()
        self.tk.call("font", "delete", self._font.name, self._bold.name)

    def _write(self, *, resized: bool = False) -> None:
        text, columns = self.text, max(COLUMNS, self.capacity[1])
        top, at_end = text.index("@0,0"), resized or text.yview()[1] > 0.999
        pieces: list[str] = []
        lines = wrap(self._content, columns) if self._follows else _evenly(self._content, columns)
        for line in lines:
            for index, piece in enumerate(_MARKED.split(line)):
                pieces += [piece, "marked" if index % 2 else ""]
            pieces += ["\n", ""]
        if self._ending:
            pieces += [f" {self._ending} ".center(min(columns, 44), "─"), "ending"]
        for line in wrap(self._notes, columns) if self._notes else ():
            pieces += [f"\n{line}", "note"]
        text.configure(state="normal")
        text.delete("1.0", "end")
        text.insert("end", "", "", *pieces)
        text.configure(state="disabled")
        at = 0
        for number, line in enumerate(lines if self._spans else (), 1):
            at = max(at, self._content.find(line.removesuffix(SPLIT_MARK), at))
            for start, end in self._spans:
                if start < at + len(line) and end > at:
                    text.tag_add("own", f"{number}.{max(0, start - at)}", f"{number}.{end - at}")
            at += len(line.removesuffix(SPLIT_MARK))
        if self._follows and at_end:
            text.yview_moveto(1)
        elif self._seeks and resized and text.tag_ranges("own"):
            text.yview("own.first - 3 lines")
        else:
            text.yview(top)

    def _scroll(self, lines: int) -> str:
        self.text.yview_scroll(lines, "units")
        return "break"

    def _fit(self, *, resized: bool = True) -> None:
        across = self.text.winfo_width() - 2 * (self.winfo_pixels("12p") + 1)
        height = self.text.winfo_height() - 2 * (self.winfo_pixels("6p") + 1)
        longest = 0 if self._follows else max(width(line.rstrip()) for line in self._content.split("\n"))
        usual = -self._theme.fonts["mono"].cget("size")
        sizes = [(pixels, max(COLUMNS, longest)) for pixels in range(usual, int(usual * _LEAST_SHARE), -1)]
        sizes += [(pixels, COLUMNS) for pixels in range(usual, _SMALLEST_PX - 1, -1)]
        for pixels, columns in sizes if across > 0 and (resized or not self._follows) else ():
            if self._font.cget("size") != -pixels:
                self._font.configure(size=-pixels)
            self.capacity = (height // self._font.metrics("linespace"), across // self._font.measure("0"))
            if self.capacity[0] >= self._lines and self.capacity[1] >= columns:
                break
        self._bold.configure(size=self._font.cget("size"), weight="bold")
        self._write(resized=resized)

    def _restyle(self) -> None:
        colours = self._theme.palette
        self.text.configure(
            background=colours.well, foreground=colours.ink, highlightbackground=colours.well,
            highlightcolor=colours.accent, selectbackground=colours.accent,
            selectforeground=colours.on_colour, inactiveselectbackground=colours.accent,
        )  # fmt: skip
        self.text.tag_configure(
            "marked", foreground=colours.warn, background=mix(colours.well, colours.warn, 0.22)
        )
        self.text.tag_configure("own", font=self._bold, background=mix(colours.well, colours.accent, 0.2))
        self.text.tag_lower("own")
        self.text.tag_configure("note", foreground=colours.accent)
        self.text.tag_configure("ending", foreground=colours.dim, spacing1="6p")
        self._fit()


def _evenly(content: str, columns: int) -> list[str]:
    """A line that is a little too long breaks near its middle, and leaves no word alone."""
    lines = []
    for line in content.split("\n"):
        pieces = wrap(line, columns)
        if len(pieces) > 1 and width(pieces[-1]) < columns / 3:
            even = wrap(line, min(columns, width(line) // len(pieces) + 8))
            pieces = even if len(even) == len(pieces) and SPLIT_MARK not in "".join(even) else pieces
        lines += pieces
    return lines
