"""The main window: it lays the parts out and gives them their keys."""

import sys
import tkinter as tk
from functools import partial
from pathlib import Path
from tkinter import ttk

from navtexdesk.chart.palettes import PALETTES
from navtexdesk.gui import waking
from navtexdesk.gui.banner import Banner
from navtexdesk.gui.look.theme import Root
from navtexdesk.gui.notices import Notices
from navtexdesk.gui.panels.chart import ChartPanel
from navtexdesk.gui.panels.dsc import DscPanel
from navtexdesk.gui.panels.live import LivePanel
from navtexdesk.gui.panels.messages import MessagesPanel
from navtexdesk.gui.panels.now import NowPanel
from navtexdesk.gui.panels.panel import Panel
from navtexdesk.gui.panels.pictures import PicturesPanel
from navtexdesk.gui.panels.schedule import SchedulePanel
from navtexdesk.gui.panels.settings import SettingsPanel
from navtexdesk.gui.rail import Rail
from navtexdesk.gui.reminder import ReminderBar
from navtexdesk.gui.session import Changed, Go, Notice, Session, explain
from navtexdesk.gui.status_bar import StatusBar
from navtexdesk.gui.widgets.controls import Action
from navtexdesk.gui.widgets.dialog import STAGE, Dialog, confirm
from navtexdesk.gui.widgets.forms import Scroller
from navtexdesk.settings.declared import PALETTE, TEXT_PERCENT
from navtexdesk.watch.demo import NOTICE

_PAGES: dict[str, tuple[str, type[Panel]]] = {
    "now": ("Now", NowPanel),
    "messages": ("Messages", MessagesPanel),
    "live": ("Live", LivePanel),
    "chart": ("Chart", ChartPanel),
    "schedule": ("Schedule", SchedulePanel),
    "dsc": ("DSC", DscPanel),
    "fax": ("Fax", PicturesPanel),
    "settings": ("Settings", SettingsPanel),
}
_QUIT = "End the watch?"
_SMALLEST, _USUAL = (1000, 540), (1280, 800)


class Window:
    def __init__(self, root: Root, session: Session) -> None:
        self.root, self.session = root, session
        self._follow_preferences()
        self._dress()
        stage = ttk.Frame(root, name=STAGE)
        self._sheet = ttk.Frame(stage)
        self._sheet.pack(fill="both", expand=True)
        self.messages, self.live = MessagesPanel(self._sheet, session), LivePanel(self._sheet, session)
        self.panels: dict[str, Panel] = {"messages": self.messages, "live": self.live}
        """The others are made when they are first wanted."""
        self._page, self._darker = "messages", True
        titles = {name: title for name, (title, _) in _PAGES.items()}
        self._rail = Rail(root, titles, lambda name: session.tell(Go(name)), self._next_palette)
        self.banner = Banner(root, session)
        root.columnconfigure(1, weight=1)
        root.rowconfigure(3, weight=1)
        StatusBar(root, session).grid(row=0, columnspan=2, sticky="ew")
        if session.exercise:
            ttk.Label(root, text=NOTICE, style="Exercise.TLabel").grid(row=1, column=1, sticky="ew")
        self.banner.grid(row=2, column=1, sticky="ew")
        self.banner.grid_remove()
        self._rail.grid(row=1, column=0, rowspan=4, sticky="ns")
        stage.grid(row=3, column=1, sticky="nsew")
        reminder = ReminderBar(root, session)
        reminder.grid(row=4, column=1, sticky="ew")
        reminder.grid_remove()
        Notices(stage, session)
        self._bind_keys()
        session.on(Go, root, self._go)
        session.on(Changed, root, lambda _: self._follow_preferences())
        root.bind("<Map>", self._mapped)
        self._go(Go("now"))
        root.deiconify()

    def _mapped(self, event: "tk.Event[tk.Misc]") -> None:
        """Pages are not refreshed while the window is minimised."""
        if event.widget is self.root:
            self.session.tell(Changed())

    def _dress(self) -> None:
        root = self.root
        root.title("NavtexDesk")
        self._icon = tk.PhotoImage(master=root, file=Path(__file__).with_name("icon.png")).subsample(2)
        root.iconphoto(True, self._icon)
        self._size_up()
        root.protocol("WM_DELETE_WINDOW", self._ask_to_quit)
        root.tk.createcommand("::tk::mac::Quit", self._ask_to_quit)
        if sys.platform == "win32":
            root.protocol("WM_SAVE_YOURSELF", root.quit)  # Windows is shutting down
        # Tk's own report of a fault is a bright dialog that stops everything.
        root.report_callback_exception = lambda _, error, __: self.session.tell(Notice(explain(error)))
        root.tk.createcommand("bgerror", lambda text: explain(tk.TclError(text)))
        Dialog.serve(root)
        Scroller.serve(root)

    def _size_up(self) -> None:
        root, theme = self.root, self.root.theme

        def on_screen(size: tuple[int, int], scale: float) -> tuple[int, int]:
            width, height = (round(side * scale) for side in size)
            return min(width, root.winfo_screenwidth()), min(height, root.winfo_screenheight())

        theme.follow(root, lambda: root.minsize(*on_screen(_SMALLEST, theme.layout_scale)))
        width, height = on_screen(_USUAL, theme.layout_scale)
        root.geometry(f"{width}x{height}")
        # Where the title bar would push the foot of the window off the screen, let the system fit it.
        if height > 0.9 * root.winfo_screenheight():
            x11 = root.tk.call("tk", "windowingsystem") == "x11"
            if x11:
                root.attributes("-zoomed", True)
            else:
                root.after_idle(root.state, "zoomed")

    def _bind_keys(self) -> None:
        root = self.root
        always: dict[str, Action] = {
            "<F9>": self._next_palette,
            "<F11>": lambda: root.attributes("-fullscreen", not root.attributes("-fullscreen")),
            "<F12>": self.banner.acknowledge,
            "<Control-plus>": partial(self._resize_text, 10),
            "<Control-equal>": partial(self._resize_text, 10),
            "<Control-minus>": partial(self._resize_text, -10),
        }
        without_dialog: dict[str, Action] = {
            **{
                f"<Control-Key-{n}>": partial(self.session.tell, Go(name)) for n, name in enumerate(_PAGES, 1)
            },
            "<F1>": partial(self.session.tell, Go("settings", "about")),
            "<F8>": partial(waking.explain, root, self.session),
            "<Control-f>": self._search,
            "<Control-o>": self.live.opener.ask,
            "<Control-p>": lambda: self.panels[self._page].print(),
            "<Control-q>": self._ask_to_quit,
        }
        modifier = "Command" if sys.platform == "darwin" else "Control"
        for sequence, action in (always | without_dialog).items():
            for spelling in {sequence, sequence.replace("Control", modifier)}:
                root.bind(spelling, partial(self._pressed, action, sequence in always))

    def _pressed(self, action: Action, always: bool, _event: object) -> None:
        if always or not Dialog.on_top(self.root):
            action()

    def _go(self, go: Go) -> None:
        while dialog := Dialog.on_top(self.root):
            dialog.close()
        if go.page not in self.panels:
            self.panels[go.page] = _PAGES[go.page][1](self._sheet, self.session)
        if go.page != self._page:
            self.panels[self._page].place_forget()
        self._page, panel = go.page, self.panels[go.page]
        self._rail.page.set(go.page)
        panel.place(relwidth=1, relheight=1)
        panel.lower()
        panel.refresh()
        self.root.update_idletasks()  # only a page that is in view can take the keyboard
        panel.focus_set()
        panel.enter(go.key)

    def _search(self) -> None:
        self.session.tell(Go("messages"))
        self.messages.search.focus_set()

    def _follow_preferences(self) -> None:
        get = self.session.get
        self.root.theme.use(get(PALETTE), round(get(TEXT_PERCENT)))

    def _next_palette(self) -> None:
        """Night leads back to Dusk, never straight to Day, which would dazzle."""
        now = self.root.theme.palette_name
        self._darker = {"day": True, "night": False}.get(now, self._darker)
        names = list(PALETTES)
        self.session.prefer(PALETTE, names[names.index(now) + (1 if self._darker else -1)])

    def _resize_text(self, step: int) -> None:
        percent = min(max(self.root.theme.text_percent + step, 80), 200)
        self.session.prefer(TEXT_PERCENT, percent)
        self.session.tell(Notice(f"Text size {percent}%"))

    def _ask_to_quit(self) -> None:
        if self.session.exercise or ((dialog := Dialog.on_top(self.root)) and dialog.title["text"] == _QUIT):
            self.root.quit()
        else:
            reason = "Nothing is received, and no alarm sounds, while NavtexDesk is closed."
            confirm(self.root, _QUIT, reason, "Quit", self.root.quit)
