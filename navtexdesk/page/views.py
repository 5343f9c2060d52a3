"""What each view of the page shows, as the values of its template."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import chain, pairwise
from textwrap import shorten
from typing import Any, TypeVar, cast
from urllib.parse import urlencode

from navtexdesk.chart.palettes import PALETTES
from navtexdesk.export.pictures import Album, version
from navtexdesk.geo import distance_nm
from navtexdesk.page.chart import ChartPicture, chart_picture
from navtexdesk.settings.setting import parse_number
from navtexdesk.situation.now import Now
from navtexdesk.situation.ship import Ship
from navtexdesk.situation.weather_chart import own_spans
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.entry import Entry
from navtexdesk.store.lists import holdings
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch import waking
from navtexdesk.watch.alerts.catalogue import headline, needs_answer, type_of
from navtexdesk.watch.status import Status
from navtexdesk.watch.survey import own_ship, read_now, survey_route
from navtexdesk.watch.tuning import status as tuning
from navtexdesk.wording import left_out, messages, now, phrases
from navtexdesk.wording.sections import Line, Section, Weight, remark
from navtexdesk.wording.ship import SHORE_MODE, position_caption
from navtexdesk.wording.waking import QUESTION, TABLET_IS_SILENT, TITLES, VERDICTS, worst

T = TypeVar("T")
Asked = dict[str, str]
Shown = dict[str, Any]
_HOW_TO_CHOOSE = "Choose one at the receiver."
_LISTS = {"all": "All", "new": "Unread", "in force": "In force"}
_AT_ONCE, _MOST_ROWS = 30, 2**53
_FRESH, _MOVED_NM, _MOST_KEPT = timedelta(minutes=1), 0.05, 40
_WEIGHTS: dict[bool | None, Weight] = {True: "plain", None: "caution", False: "danger"}


class Views:
    def __init__(self, store: Store) -> None:
        self._store = store
        self.status, self.stalled = Status(datetime.now(UTC)), False
        """As the watch last gave them."""
        self.all: dict[str, Callable[[Asked], Shown]] = {
            "": self._now,
            "route": self._route,
            "messages": self._messages,
            "message": self._message,
            "chart": self._chart,
            "fax": self._fax,
            "receiver": self._receiver,
        }
        self._seen: tuple[object, Status] = None, self.status
        self._kept: dict[object, Any] = {}

    @property
    def _ship(self) -> Ship:
        return own_ship(self._store, self.status.utc, self.status.fix, self.status.rival)

    def _once(self, name: object, make: Callable[[], T]) -> T:
        """Many tablets share one reading, until the store changes, the ship has moved or it is old."""
        stamp, (before, then), status = self._store.db.stamp(), self._seen, self.status
        run_nm = distance_nm(status.own, then.own) if status.own and then.own else 0
        moved = run_nm > _MOVED_NM or (bool(status.own), status.rival) != (bool(then.own), then.rival)
        if stamp != before or moved or abs(status.utc - then.utc) > _FRESH or len(self._kept) > _MOST_KEPT:
            self._seen, self._kept = (stamp, status), {}
        if name not in self._kept:
            self._kept[name] = make()
        return cast(T, self._kept[name])

    def frame(self, colours: str) -> Shown:
        """What stands round every view."""
        status, stalled = self.status, self.stalled
        wake = worst(waking.answers(status, stalled))
        return {
            "utc": status.utc,
            "alerts": [
                (each, headline(each), type_of(each).page == "messages" and each.row, each is waking.STALLED)
                for each in waking.for_banner(status, stalled)
            ],
            "wake": (f"{QUESTION} {VERDICTS[wake.ok]}", _WEIGHTS[wake.ok]),
            "shore": status.fix and status.fix.shore and SHORE_MODE,
            "colours": colours,
            "inks": {name: ink for name, ink in vars(PALETTES[colours]).items() if isinstance(ink, str)},
            "palettes": PALETTES,
            "silent": TABLET_IS_SILENT,
            "address": address,
            "needs_answer": needs_answer,
        }

    def mark_read(self, rows: str) -> None:
        """Only those that the tablet showed, so that none that has come meanwhile goes unseen."""
        with self._store.db.transaction():
            for row in re.findall("[1-9][0-9]{0,15}", rows):
                self._store.memory.acknowledge(int(row))

    def _read_now(self) -> Now:
        return self._once("now", lambda: read_now(self._store, self._ship, self.status.utc))

    def _sections(self) -> now.NowSections:
        return self._once("sections", lambda: now.now_sections(self._read_now(), _HOW_TO_CHOOSE))

    def _now(self, _: Asked) -> Shown:
        sections, unread = self._sections(), [each.row for each in self._read_now().news]
        return self._board(sections) | {"news": sections.news, "unread": unread}

    def _route(self, _: Asked) -> Shown:
        passage = self._once(
            "route", lambda: now.on_the_route(survey_route(self._store, self._ship, self.status.utc))
        )
        return self._board((self._sections().distress, *passage))

    def _board(self, sections: tuple[Section, ...]) -> Shown:
        tabs = {"./": "Here", "route": "On the route"} if self._ship.route else {}
        shown = [each for each in sections if each.lines or each.left_out]
        return {"sections": shown, "distress": sections[0], "tabs": tabs}

    def _messages(self, asked: Asked) -> Shown:
        stored, (own, now_utc) = self._store.messages, (self.status.own, self.status.utc)
        view, start = asked.get("view"), int(parse_number("from", asked.get("from", 0), 0, _MOST_ROWS))
        selection = Selection(
            search=asked.get("q", ""), new=view == "new", in_force=view == "in force", now_utc=now_utc,
            mask=None if "excluded" in asked else "display",
        )  # fmt: skip

        def read() -> tuple[list[int], list[str]]:
            rows = stored.rows(selection)
            return rows, left_out.briefly(stored.left_out(selection, len(rows)))

        def line(entry: Entry) -> Line:
            told, gist = now.message_line(entry, own, now_utc), messages.gist(entry)
            facts = phrases.dotted("NEW" * entry.new, told.facts, shorten(gist, 80, placeholder="…"))
            return replace(told, facts=facts)

        rows, omitted = self._once((selection.search, view, selection.mask), read)
        entries = list(stored.each(rows[start : start + _AT_ONCE], now_utc))
        lines = tuple(map(line, entries)) or (remark("No message matches."),)
        return {
            "sections": [Section(phrases.counted(len(rows), "message"), lines, tuple(omitted))],
            "lists": _LISTS,
            "older": start + _AT_ONCE if rows[start + _AT_ONCE :] else None,
            "unread": [each.row for each in entries if each.new],
        }

    def _message(self, asked: Asked) -> Shown:
        row, now_utc = int(parse_number("row", asked.get("row"), 1, _MOST_ROWS)), self.status.utc
        entry = self._store.messages.existing(row, now_utc)
        spans = own_spans(entry, self._ship)
        return {
            "entry": entry,
            "title": phrases.dotted(entry.id, messages.subject(entry)),
            "said": messages.in_full(
                entry, holdings(self._store.db, entry), self.status.own, now_utc, bool(spans)
            ),
            "pieces": list(_pieces(entry.text, spans)),
            "unread": [row] * entry.new,
        }

    def _chart(self, asked: Asked) -> Shown:
        def draw() -> ChartPicture:
            situation, calls = self._read_now().situation, self._store.calls
            chosen = self._message(asked)["entry"] if "row" in asked else None
            return chart_picture(situation, calls.open_incidents("live", situation.utc), chosen, *wanted)

        wanted = asked.get("size", ""), asked.get("at", "")
        return {"chart": self._once(("chart", asked.get("row"), wanted), draw)}

    def _fax(self, asked: Asked) -> Shown:
        pictures = Album(self._store.folder).all()
        lines = [Line(each.caption, leads_to=("fax", path.name)) for path, each in pictures.items()]
        path = next(
            (path for path in pictures if path.name == asked.get("picture")), next(iter(pictures), None)
        )
        return {
            "sections": [Section("Fax charts", tuple(lines) or (remark("No charts yet."),))],
            "picture": path and (pictures[path], version(path)[0]),
        }

    def _receiver(self, _: Asked) -> Shown:
        status = self.status
        lines = [
            Line(khz_text(each.khz), each.state.capitalize(), facts=f"{each.name}: {each.text}")
            for each in status.receivers
        ]
        if status.fix:
            lines.append(Line(str(status.fix.position), facts=position_caption(status.fix, status.utc)))
        if tuned := status.parts.get(tuning.PART):
            facts = phrases.dotted(tuned.text, tuned.fault, tuned.reminder)
            lines.append(Line(f"Next broadcast: {tuned.next or 'unknown'}", facts=facts))
        answers = (
            Line(TITLES[each.name], VERDICTS[each.ok], facts=each.detail, weight=_WEIGHTS[each.ok])
            for each in waking.answers(status, self.stalled)
        )
        return {"sections": [Section("Receiver", tuple(lines)), Section(QUESTION, tuple(answers))]}


def address(view: str, asked: Asked, /, **changes: object) -> str:
    """Relative, so that no page holds the key."""
    query = urlencode({name: value for name, value in (asked | changes).items() if value is not None})
    return f"./{view}{'?' * bool(query)}{query}"


def _pieces(text: str, spans: list[tuple[int, int]]) -> Iterator[tuple[str, bool]]:
    """The text, cut where own weather begins and ends."""
    for start, end in pairwise(sorted({0, len(text), *chain(*spans)})):
        yield text[start:end], any(first <= start < last for first, last in spans)
