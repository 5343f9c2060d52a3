"""More targets for the fuzzer: teletype, fax, an SDR's server and the tablet's page."""

import io
import json
import socket
import struct
import threading
from contextlib import suppress
from functools import cache
from unittest.mock import patch
from urllib.parse import quote
from wsgiref.util import setup_testing_defaults

import numpy as np

from benchmarks.endurance.file_targets import POINTS, ROUTES, WEATHER, saved, scratch_store
from benchmarks.endurance.mutation import mutate, mutate_audio, mutate_bytes
from benchmarks.endurance.plan import OWN
from navtexdesk.decoders.decoder import Decoder
from navtexdesk.decoders.fax.chart import WIDTH, Chart
from navtexdesk.decoders.fax.transmit import fax
from navtexdesk.decoders.modem.words import WORDS
from navtexdesk.decoders.rtty.framing import BulletinFramer
from navtexdesk.decoders.sitor.characters import Character
from navtexdesk.decoders.sitor.events import Message
from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.devices.sdr.address import server_of
from navtexdesk.devices.sdr.rtl_tcp import RtlTcpInput
from navtexdesk.devices.sdr.stream import Tuning
from navtexdesk.errors import UserError
from navtexdesk.export.pictures import Picture
from navtexdesk.files.routes import read_route
from navtexdesk.page import server
from navtexdesk.settings.declared import ROUTE
from navtexdesk.settings.page import PAGE_KEY, parse_listen
from navtexdesk.settings.position import Fix
from navtexdesk.store.entry import Source
from navtexdesk.watch.status import Status
from support.fax import drawn
from support.simulation import RATE_HZ, START_UTC
from support.teletype import teletype

_BULLETINS = [
    f"{'RY' * 30}\nCQ CQ CQ DE DDK2 DDH7 DDK9\n{text}\n{'RY' * 10}\n"
    for text in (*POINTS, "ZCZC 014\nSMVX41 EDZW 210000\nBBXX\nDBBH 21001 99543 10079 41/98=\nNNNN")
]
_ADDRESSES = ["192.168.1.20:8518", "[::1]:1234", "sdr.local", "8518"]
_KEY = "0123456789abcdef" * 2
_REQUESTS = [
    f"{method}\n/@/{path}\n{query}\ncolours=night; size=390x600\n{form}"
    for method, path, query, form in (
        ("GET", "", "colours=day", ""),
        ("GET", "route", "", ""),
        ("GET", "messages", "q=GALE+8&view=in+force&from=0&excluded=1", ""),
        ("GET", "message", "row=2", ""),
        ("GET", "chart", "row=1&size=390x600&at=-4.5,55.2,0.01", ""),
        ("GET", "fax", "picture=a.png", ""),
        ("GET", "pictures/a.png", "1", ""),
        ("POST", "receiver", "view=new", "acknowledge=1&read=1,2"),
    )
]


def teletype_framing(text):
    framer, messages = BulletinFramer(), []
    for n, letter in enumerate(text.upper()):
        messages += framer.add(Character(letter, 0, False, letter == "*", np.zeros(WORDS), 0.15 * n, 9.0))
        if n in (25, 120, 160) or n % 1000 == 0:
            framer.draft()
    assert all(0 <= message.error_rate <= 1 for message in [*messages, *framer.close()])


@cache
def _signal(mode):
    return fax(drawn(40), RATE_HZ) if mode == "fax" else teletype(POINTS[0][:140])


def audio(samples):
    decoder = Decoder(RATE_HZ)
    for event in [*decoder.feed(samples), *decoder.flush()]:
        if isinstance(event, Chart):
            json.dumps(Picture.of(event, 4610, "live", START_UTC).to_json(), allow_nan=False)
            assert event.lines and event.refine().shape[1] == event.picture.shape[1] == WIDTH
        elif isinstance(event, Message):
            assert 0 <= event.error_rate <= 1


def addresses(text):
    with suppress(UserError):
        assert parse_listen(parse_listen(text)) == parse_listen(text)
    assert 0 < server_of(f"rtl_tcp:{text}")[1] < 65536


def _sdr_stream(rng):
    greeting = struct.pack(">4sII", b"RTL0", 5, 29)
    pieces = (rng.choice((rng.randbytes(9999), b"\0", b"\x80", b"\xff", b"\x7f\x80\0")) for _ in range(4))
    stream = b"".join(piece * (rng.randrange(500_000) // len(piece)) for piece in pieces)
    return mutate_bytes(rng, greeting) if rng.random() < 0.3 else greeting + stream


def rtl_tcp(data):
    def serve():
        with suppress(OSError), listener.accept()[0] as link:
            link.sendall(data)
            link.shutdown(socket.SHUT_WR)
            heard.extend(link.makefile("rb").read())

    with socket.create_server(("127.0.0.1", 0)) as listener:
        client, heard = RtlTcpInput(f"rtl_tcp:127.0.0.1:{listener.getsockname()[1]}"), bytearray()
        (thread := threading.Thread(target=serve, daemon=True)).start()
        client.tuning = Tuning((490, 518), 504)
        client._receive()
        thread.join()
    assert client.fault.isprintable() and not {10, 14} & set(heard[::5]), "never the bias tee"
    assert all(np.isfinite(block.samples).all() for block in client.read())


@cache
def _site():
    store = scratch_store("page")
    store.settings.set(PAGE_KEY, _KEY)
    store.settings.set(ROUTE, read_route(saved(ROUTES[0].encode()))[0])
    for text in WEATHER:
        store.memory.file(plain_message(text), Source("live", 518), START_UTC)
    return server.Site(store)


def _watch_answers(fault=None, **_):
    assert not fault, fault
    return Status(START_UTC, fix=Fix(OWN, START_UTC, "fixed")), False


def page_request(text):
    """The HTTP itself is the server library's to parse: this is what that passes on."""
    method, path, query, cookie, form = (text.encode().decode("latin-1") + "\n" * 4).split("\n")[:5]
    query, cookie = (quote(each[:32_768], "=&+%;, \"'<>", "latin-1") for each in (query, cookie))
    body, answers = form.encode("latin-1")[:4096], []
    environ = {"REQUEST_METHOD": method, "PATH_INFO": path, "QUERY_STRING": query, "HTTP_COOKIE": cookie}
    setup_testing_defaults(environ := environ | {"CONTENT_LENGTH": len(body), "wsgi.input": io.BytesIO(body)})
    with patch.object(server, "ask_watch", _watch_answers):
        page = b"".join(_site()(environ, lambda *answer: answers.append(answer)))
    status, headers, *_ = answers[0]
    assert int(status[:3]) < 500 and all(value.isprintable() for _, value in headers), answers
    assert page.count(b"<script") <= 1 and (_KEY in path or status.startswith("404"))


LIVE_TARGETS = {
    "teletype framing": (lambda rng: mutate(rng, _BULLETINS, 20_000), teletype_framing),
    "teletype audio": (lambda rng: mutate_audio(rng, _signal("teletype")), audio),
    "fax audio": (lambda rng: mutate_audio(rng, _signal("fax")), audio),
    "network addresses": (lambda rng: mutate(rng, _ADDRESSES, 50_000), addresses),
    "rtl_tcp": (_sdr_stream, rtl_tcp),
    "the page's requests": (lambda rng: mutate(rng, _REQUESTS, 30_000).replace("@", _KEY, 1), page_request),
}
