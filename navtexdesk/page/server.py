"""The page's process: its server, who may ask, and what is answered."""

import json
import os
import pickle
import re
import secrets
import sys
import threading
import time
import traceback
from base64 import b64encode
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import parse_qsl

from bottle import Bottle, HTTPError, HTTPResponse, SimpleTemplate, request, response, static_file
from waitress.server import create_server

from navtexdesk.chart.palettes import PALETTES
from navtexdesk.errors import UserError
from navtexdesk.export.pictures import Album
from navtexdesk.page.views import Views, address
from navtexdesk.settings.declared import PALETTE
from navtexdesk.settings.page import PAGE_KEY, listener
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.catalogue import needs_answer
from navtexdesk.watch.status import Status

# All in one answer, so that a weak link can never give a page without its colours or its watch on its age.
_HTML, _STYLE, _SCRIPT = (
    (Path(__file__).parent / "web" / f"page.{kind}").read_text("utf-8") for kind in ("html", "css", "js")
)
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; "
    f"script-src 'sha256-{b64encode(sha256(_SCRIPT.encode()).digest()).decode()}'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_YEAR_S = 365 * 86400
# The cookies of every other server on this computer come too, and the standard parser gives up on some.
_OUR_COOKIES = re.compile(r"(?:^|; ?)(colours|size)=([^;]*)")
_asking = threading.Lock()


def ask_watch(**said: object) -> tuple[Status, bool]:
    """Its status, and whether it has stalled. This process ends with the watch's."""
    try:
        with _asking:
            print(json.dumps(said), flush=True)
            answer: tuple[Status, bool] = pickle.load(sys.stdin.buffer)
    except (EOFError, OSError, pickle.UnpicklingError):
        os._exit(0)
    return answer


class Site:
    """The key is the first part of every path. No cookie holds it, so no other site can borrow it."""

    def __init__(self, store: Store) -> None:
        self._store, self._views = store, Views(store)
        self._template = SimpleTemplate(_HTML)
        self._last_fault = ""
        self._turn = threading.Lock()
        self._app = app = Bottle()
        app.default_error_handler = self._error
        app.add_hook("before_request", self._admit)
        app.add_hook("after_request", lambda: response.headers.update(_HEADERS | dict(response.headers)))
        app.get("/<key>")(lambda key: HTTPResponse(status=303, Location=f"./{key}/"))
        app.get("/<:re:[^/]+>/pictures/<name>")(self._picture)
        for name, view in self._views.all.items():
            app.get(f"/<:re:[^/]+>/{name}")(partial(self._show, name, view))
            app.post(f"/<:re:[^/]+>/{name}")(partial(self._show, name, self._act))

    def __call__(self, environ: Any, start_response: Any) -> Any:
        with self._turn:
            return self._app(environ, start_response)

    def read_ahead(self) -> None:
        """So that a tablet seldom has to wait for the situation."""
        with self._turn:
            self._views.status, self._views.stalled = ask_watch()
            with suppress(Exception):  # whoever asks for it is told
                self._store.refresh()
                self._views.all[""]({})

    def _admit(self) -> None:
        with suppress(UserError):  # alerts do not depend on the store
            self._store.refresh()
        key, given = self._store.settings.get(PAGE_KEY), request.environ["bottle.raw_path"].split("/")[1:2]
        if not key or not secrets.compare_digest(key.encode(), "".join(given).encode()):
            raise HTTPResponse("There is nothing at this address.", 404)
        # Our own forms give `null`, since they may give no referrer.
        if request.get_header("Origin", "null") not in ("null", f"http://{request.get_header('Host')}"):
            raise HTTPResponse("Another site may not use this page.", 403)

    def _show(self, name: str, view: Callable[[dict[str, str]], dict[str, Any]]) -> str:
        """Whatever becomes of the view, the alerts above it are shown."""
        self._views.status, self._views.stalled = ask_watch()
        asked = dict(_OUR_COOKIES.findall(request.get_header("Cookie", ""))) | _query()
        colours = asked.get("colours", "")
        if colours in PALETTES and "colours" in request.query:
            response.set_cookie("colours", colours, max_age=_YEAR_S, path="/", samesite="lax")
            _look_again()
        colours = colours if colours in PALETTES else self._store.settings.get(PALETTE)
        try:
            shown = view(asked)
        except HTTPResponse:
            raise
        except UserError as error:
            shown = {"trouble": str(error)}
        except Exception as error:
            self._log(traceback.format_exc())
            shown = {
                "trouble": f"The page met a fault ({type(error).__name__}); the log file has the details."
            }
        frame = self._views.frame(colours) | {"style": _STYLE, "script": _SCRIPT}
        return str(self._template.render(frame | shown, name=name, query=_query()))

    def _act(self, _: dict[str, str]) -> NoReturn:
        """All that the page can change."""
        alert, rows = request.forms.get("acknowledge", type=int), request.forms.get("read", "")
        if rows:
            self._views.mark_read(rows)
        for _turn in range(20 if alert else 0):  # so that it is gone from the page that follows
            status, _stalled = ask_watch(acknowledge=alert)
            if not any(each.instance == alert and needs_answer(each) for each in status.alerts):
                break
            time.sleep(0.05)
        _look_again()

    def _picture(self, name: str) -> HTTPResponse:
        album = Album(self._store.folder)
        if album.folder / name not in album.all():
            return HTTPResponse("There is no such picture.", 404)
        return static_file(name, album.folder, headers={"Cache-Control": "private, no-cache"})

    def _error(self, error: HTTPError) -> str:
        if error.traceback:
            self._log(error.traceback)
        return str(error.status_line)

    def _log(self, fault: str) -> None:
        """Once, however often a tablet asks."""
        if fault != self._last_fault:
            self._last_fault = fault
            ask_watch(fault=fault.replace(self._store.settings.get(PAGE_KEY), "KEY"))


def _query() -> dict[str, str]:
    return dict(parse_qsl(request.query_string))


def _look_again() -> NoReturn:
    answer = response.copy(cls=HTTPResponse)
    answer.status = 303
    answer["Location"] = address(request.path.rpartition("/")[2], _query(), colours=None)
    raise answer


def main() -> None:
    try:
        sockets = [listener(sys.argv[2])]
        site = Site(Store(Path(sys.argv[1]), verify=False, role="window"))
    except UserError as error:
        print(json.dumps({"refusal": str(error)}))
        return
    # A slow client never holds the one thread, since the server's buffers take all answers.
    server = create_server(
        site, sockets=sockets, threads=1, ident="", outbuf_high_watermark=2**30, connection_limit=200,
        channel_timeout=20, cleanup_interval=5, max_request_header_size=32_768, max_request_body_size=4096,
    )  # fmt: skip
    threading.Thread(target=server.run, daemon=True).start()
    while True:
        site.read_ahead()
        time.sleep(1)
