"""Choosing own sea areas, and the route."""

import tkinter as tk
from pathlib import Path

from navtexdesk.gui.session import Go, Notice, Session
from navtexdesk.gui.widgets.controls import Choice, TextField
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.gui.widgets.files import FileDialog
from navtexdesk.gui.widgets.forms import Form
from navtexdesk.settings.declared import PASSAGE_KN, ROUTE, SEA_AREAS
from navtexdesk.wording.passage import route_chosen, route_summary


def ask_areas(parent: tk.Misc, session: Session) -> None:
    dialog = Dialog(parent, "Own sea areas")
    form, here = dialog.form, session.ship.areas_here
    form.note(
        f"By own position: {', '.join(here)}. You may add others."
        if here
        else "No sea area is known for own position. Choose one, or type its name."
    )
    chosen = _area_fields(form, session)

    def save() -> None:
        session.set(SEA_AREAS, SEA_AREAS.parse(chosen.get()))

    def to_chart() -> None:
        save()
        session.tell(Go("chart", "choose areas"))

    dialog.action("Save", save)
    dialog.action("Choose on the chart", to_chart, primary=False)


def _area_fields(form: Form, session: Session) -> TextField:
    names = session.store.items.area_names()
    offered = {"": "Add an area…" if names else "No bulletin has named one yet"} | {
        name: name for name in names
    }

    def add() -> None:
        chosen.set(", ".join(filter(None, (chosen.get().strip(" ,"), received.value))))
        received.offer(offered, "")

    received: Choice[str] = form.field("Received", Choice(form, offered, "", add), stretch=True)
    chosen = TextField(form, ", ".join(session.get(SEA_AREAS)), "Names, with commas between")
    return form.field("Chosen", chosen, stretch=True)


def ask_route(parent: tk.Misc, session: Session) -> None:
    dialog, route = Dialog(parent, "Route", width=560, cancel="Close"), session.get(ROUTE)
    dialog.form.note(route_summary(route) if route else "There is no route.", tone="ink")
    dialog.form.note("With one, you are shown the weather and the hazards along it, and warned of new ones.")
    speeds = {0.0: "Made good, by GNSS"} | {
        float(knots): f"{knots} kn" for knots in (*range(3, 11), 12, 15, 20, 25)
    }
    speed: Choice[float] = Choice(
        dialog.form, speeds, session.get(PASSAGE_KN), lambda: session.set(PASSAGE_KN, speed.value)
    )
    dialog.form.field("Speed for times", speed, stretch=True)

    def load(path: Path) -> None:
        from navtexdesk.files.routes import read_route  # gpxpy is slow to import

        chosen, count = read_route(path)
        session.set(ROUTE, chosen)
        session.tell(Go("now", "passage"))
        session.tell(Notice(route_chosen(chosen, count)))

    def ask_file() -> None:
        FileDialog(dialog, "Load a route", (".gpx", ".rtz", ".rtzp", ".kml", ".kmz"), load)

    dialog.action("Load from a file…", ask_file, primary=False, closes=False)
    dialog.action("Draw on the chart", lambda: session.tell(Go("chart", "draw route")), primary=False)
    if route:
        dialog.action("Clear", lambda: session.set(ROUTE, None), primary=False)
