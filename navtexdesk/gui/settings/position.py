"""Own position, typed in."""

from collections.abc import Callable

from navtexdesk.errors import UserError
from navtexdesk.gui.session import Session
from navtexdesk.gui.settings.page import Page
from navtexdesk.gui.widgets.controls import Switch, TextField, button, paragraph
from navtexdesk.gui.widgets.forms import Form
from navtexdesk.msi.places.position_entry import parse_position
from navtexdesk.settings.declared import POSITION, SHIP_NOISE
from navtexdesk.settings.position import Fix, parse_fix_time, typed_fix
from navtexdesk.wording.ship import SHORE_MODE

_NOISE = {
    "quiet": "Quiet: under sail, all switched off",
    "rural": "Usual",
    "residential": "Noisy: chargers, LED lamps",
    "city": "Very noisy: inverters, a marina",
}


def position_fields(form: Form, session: Session, offer_shore: bool = False) -> Callable[[], Fix | None]:
    """Returns what reads them: None if no position is typed."""
    fix = session.get(POSITION)
    place = form.field(
        "Position",
        TextField(form, str(fix.position) if fix else "", "Such as 50 12.5N 001 30.2W, or IO90", 36),
    )
    time = form.field("At, UTC", TextField(form, hint="Now, or such as 0930", width=36))
    fixed = Switch(form, "Ashore or moored, so it does not age", bool(fix and fix.source == "fixed"))
    form.field("", fixed).grid(pady="8p")
    shore = Switch(form, "Shore mode", bool(fix and fix.shore), lambda: fixed.set(fixed.value or shore.value))
    if offer_shore:
        form.field("", shore, SHORE_MODE)

    def read() -> Fix | None:
        if not place.get().strip():
            return None
        utc = parse_fix_time(time.get(), session.now_utc)
        return typed_fix(parse_position(place.get()), utc, fixed.value, offer_shore and shore.value)

    return read


class PositionPage(Page):
    def build(self) -> None:
        self.heading(
            "Own position",
            "It names the stations, plans the schedule and gives each warning its distance. "
            "A typed position is dropped after 23.5 hours. GNSS on a port takes its place.",
        )
        read = position_fields(self, self.session, offer_shore=True)

        def save() -> None:
            try:
                self.session.set(POSITION, fix := read())
            except UserError as error:
                remark.configure(text=f"Not saved. {error}", style="alarm.TLabel")
            else:
                remark.configure(text=f"Set to {fix.position}." if fix else "Cleared.", style="good.TLabel")

        self.field("", button(self, "Set position", save, primary=True))
        remark = self.field("", paragraph(self), stretch=True)
        for child in self.winfo_children():
            if isinstance(child, TextField):
                child.bind("<Return>", lambda _: save())
        self.choice("Noise aboard", SHIP_NOISE, _NOISE, "It decides which stations are expected to be good.")
