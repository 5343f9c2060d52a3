"""The short pages: DSC identity, printer, files, display and About."""

from functools import partial

from navtexdesk import __version__
from navtexdesk.chart.palettes import PALETTES
from navtexdesk.decoders.dsc import mmsi
from navtexdesk.gui.dialogs.printing import PrinterChoice, paper_choice, print_test_page
from navtexdesk.gui.session import Changed, Second
from navtexdesk.gui.settings.page import Page
from navtexdesk.gui.widgets.controls import Choice, Tabs, TextField, button, label
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.gui.widgets.files import FileDialog
from navtexdesk.settings import declared
from navtexdesk.settings.declared import OWN_MMSI, PALETTE, PAPER, PRINTER, TEXT_PERCENT
from navtexdesk.watch.calls import own_mmsi
from navtexdesk.watch.outputs import printing, recorder
from navtexdesk.wording.phrases import counted

KEYS = {
    "Ctrl+1, 2, …": "Go to a page",
    "F12": "Acknowledge the alert",
    "F8": "Will it wake me?",
    "F9": "Day, dusk or night colours",
    "F11": "Full screen, which also hides a bright title bar",
    "Ctrl+Plus, Minus": "Text size",
    "Ctrl+F, O, P": "Search, open a recording or log, print",
    "Tab, Space, Esc": "Move between controls, press one, close a dialog",
    "Ctrl+Q": "Quit",
}


class IdentityPage(Page):
    def build(self) -> None:
        self.heading("This ship", "The MMSI tells calls to this ship from calls to others. It is never sent.")
        own = self.session.get(OWN_MMSI)
        self.entry("Ship's name", declared.SHIP_NAME, "For the watch log")
        self.field("Own MMSI", label(self, mmsi.name(own) if own else "Not set"))
        self.field("", button(self, "Change the MMSI…", self._change)).grid(pady=("4p", "14p"))
        self.entry("Group MMSIs", declared.GROUPS, "With commas between")

    def _change(self) -> None:
        dialog = Dialog(self, "Change own MMSI", width=440)
        form = dialog.form
        form.note("Type it twice, from the radio licence. To remove it, type “none” twice.")
        first, again = (form.field(caption, TextField(form), stretch=True) for caption in ("MMSI", "Again"))

        def save() -> None:
            own_mmsi.change_own_mmsi(self.session.store.settings, first.get(), again.get())
            dialog.close()
            self.rebuild()

        dialog.action("Change", save)


class PrinterPage(Page):
    def build(self) -> None:
        session = self.session
        self.heading("Printer", "While it is jammed or missing, messages wait, and print when it is back.")
        printer = self.field("Printer", PrinterChoice(self, session))
        printer.bind("<<ComboboxSelected>>", lambda _: session.set(PRINTER, printer.value))
        paper = self.field("Paper", paper_choice(self, session))
        paper.bind("<<ComboboxSelected>>", lambda _: session.set(PAPER, PAPER.parse(paper.value)))
        self.field("", button(self, "Print a test page", lambda: print_test_page(session)))
        self.switch("Print each new message and distress call", declared.PRINT_AS_RECEIVED)
        queue = self.note(face="small", tone="warn")

        def follow(_: Second) -> None:
            status = session.status.parts.get("printer") or printing.PrinterStatus(0, "")
            waiting = f"{counted(status.waiting, 'message')} waiting. " if status.waiting else ""
            queue.configure(text=waiting + status.fault)

        session.on(Second, queue, follow)


class FilesPage(Page):
    def build(self) -> None:
        self.heading(
            "Layer for a chart plotter", "A GPX file that is kept filled with the warnings in force."
        )
        path = self.entry("GPX file", declared.LAYER_FILE, "None")

        def chosen(file: object) -> None:
            self.session.set(declared.LAYER_FILE, declared.LAYER_FILE.parse(file))
            path.set(str(file))

        ask = partial(FileDialog, self, "Keep the layer in", (".gpx",), chosen, "navtex.gpx")
        self.field("", button(self, "Choose…", ask))
        self.heading(
            "Recordings",
            f"For decoding again, or a bug report. In {self.session.store.folder / recorder.FOLDER}",
        )
        self.switch("Record each broadcast", declared.RECORD)
        self.entry("Keep at most, MB", declared.RECORD_LIMIT_MB)


class DisplayPage(Page):
    def build(self) -> None:
        session = self.session
        self.heading("Display")
        names = {name: name.capitalize() for name in PALETTES}
        palette = self.field("Colours", Tabs(self, names, lambda name: session.prefer(PALETTE, name)))
        sizes = {percent: f"{percent}%" for percent in range(80, 201, 10)}
        size: Choice[int] = Choice(self, sizes, 100, lambda: session.prefer(TEXT_PERCENT, size.value))
        self.field("Text size", size, "Text grows as far as the screen has room for 16 lines of a message.")
        self.heading("Power")
        self.switch("Keep this computer from sleeping while it receives", declared.KEEP_AWAKE)

        def follow(_: object) -> None:
            palette.variable.set(session.get(PALETTE))
            size.offer(sizes, round(session.get(TEXT_PERCENT)))

        session.on(Changed, size, follow)
        follow(None)


class AboutPage(Page):
    def build(self) -> None:
        self.heading(f"NavtexDesk {__version__}")
        self.note(
            "An aid to navigation. It is not type-approved GMDSS equipment, and it never transmits.",
            tone="ink",
        )
        credits = "Free software under the MIT licence. The coastlines are made with Natural Earth."
        self.note(f"{credits}\nMessages and settings are in {self.session.store.folder}", "small")
        self.heading("Keys")
        for keys, use in KEYS.items():
            self.field(keys, label(self, use))
