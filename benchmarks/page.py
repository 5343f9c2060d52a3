"""How quickly the tablet's page comes, and what twenty clients cost the receiver.

    python benchmarks/page.py [SCRATCH_FOLDER]

Storing the 20,000 messages takes minutes; a named folder keeps them. All traffic stays on loopback.
"""

import multiprocessing
import os
import socket
import sys
import tempfile
import threading
import time
from dataclasses import replace
from datetime import UTC, datetime
from itertools import cycle
from pathlib import Path
from urllib.parse import urlsplit

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import psutil
from window import fill

from navtexdesk.decoders.decoder import Decoder
from navtexdesk.decoders.sitor.events import Draft
from navtexdesk.devices.audio.inputs import AudioBlock
from navtexdesk.geo import Position
from navtexdesk.settings.declared import PAGE_LISTEN, POSITION, RECEIVERS
from navtexdesk.settings.page import PAGE_KEY, new_key
from navtexdesk.settings.position import Fix
from navtexdesk.store.store import FILE_NAME, Store
from navtexdesk.watch.assembly import live_watch
from navtexdesk.watch.hardware import Devices
from navtexdesk.watch.runner import Runner
from support.browser import fetch
from support.sentences import free_port
from support.signals import broadcast
from support.simulation import RATE_HZ, RecordingSpeaker
from support.waiting import wait_for

VIEWS = ("", "messages", "messages?q=gale", "messages?q=iceberg", "message?row=9", "chart", "fax", "receiver")
ALARMS = 4


class Card:
    """Gives audio in real time. A real card's queue holds two minutes of it."""

    source, fault, ended = "card", None, False

    def __init__(self):
        self._read_s, self._rng = time.monotonic(), np.random.default_rng(1)
        self.coming, self.longest_wait_s, self.given = np.zeros(0), 0.0, 0

    def read(self):
        count = int((time.monotonic() - self._read_s) * RATE_HZ)
        self._read_s += count / RATE_HZ
        self.longest_wait_s, self.given = max(self.longest_wait_s, count / RATE_HZ), self.given + count
        samples, signal, self.coming = (
            self._rng.normal(0, 0.01, count),
            self.coming[:count],
            self.coming[count:],
        )
        samples[: len(signal)] += signal
        return [AudioBlock(samples.astype(np.float32)[:, None], RATE_HZ)] if count else []

    def close(self):
        pass


class CountingDecoder(Decoder):
    fed, header_s = 0, None

    def feed(self, samples):
        CountingDecoder.fed += len(samples)
        events = list(super().feed(samples))
        if any(isinstance(each, Draft) and "ZCZC ED00" in each.message.latin for each in events):
            CountingDecoder.header_s = CountingDecoder.header_s or time.monotonic()
        return events


class TimingSpeaker(RecordingSpeaker):
    def play(self, *arguments, **options):
        self.began_s = time.monotonic()
        super().play(*arguments, **options)


def crowd(url, served):
    """Ten ask as fast as they can, five never finish asking, and five never read their answers."""
    parts = urlsplit(url)
    whole = f"GET {parts.path}chart HTTP/1.1\r\nHost: boat\r\n\r\n".encode()

    def eager(number):
        for view in cycle(VIEWS[number:] + VIEWS[:number]):
            assert fetch(url + view).status == 200
            served.value += 1

    def slow(data):
        while True:
            with socket.create_connection((parts.hostname, parts.port)) as client:
                client.sendall(data)
                time.sleep(15)

    for number in range(10):
        threading.Thread(target=eager, args=(number,)).start()
        threading.Thread(target=slow, args=(whole * 20 if number % 2 else whole[:-2],)).start()


def speeds(url, store, server):
    def timed(view):
        began = np.array([time.perf_counter(), sum(server.cpu_times()[:2])])
        assert "met a fault" not in fetch(url + view).text
        return 1000 * ([time.perf_counter(), sum(server.cpu_times()[:2])] - began)

    for view in VIEWS:
        took_ms = []
        for turn in range(10):
            store.settings.set(POSITION, Fix(Position(50.4 + turn / 100, -3), datetime.now(UTC), "fixed"))
            time.sleep(2.5 * (turn % 2))
            took_ms.append(timed(view))
        medians = (*np.median(took_ms[1::2], axis=0), *np.median(took_ms[::2], axis=0))
        print(
            "/{}: {:.0f} ms ({:.0f} of CPU); at the moment of a change {:.0f} ms ({:.0f})".format(
                view, *medians
            )
        )


def alarms(title, watch, card, speaker):
    delays_s, card.longest_wait_s = [], 0.0
    for _ in range(ALARMS):
        for alert in watch.status.alerts:
            watch.acknowledge(alert)
        wait_for(lambda: speaker.ringing is None)
        card.coming, CountingDecoder.header_s = broadcast("ZCZC ED00\nYACHT TERN OVERDUE.\nNNNN"), None
        wait_for(lambda: speaker.ringing == "sar")
        delays_s.append(speaker.began_s - CountingDecoder.header_s)
        wait_for(lambda: not len(card.coming))
        time.sleep(8)
    delays = ", ".join(f"{each:.2f}" for each in delays_s)
    print(f"{title}: alarms {delays} s after the header was read", end="; ")
    print(f"audio waited {card.longest_wait_s:.2f} s at most")


def measure(folder):
    listen, key, card, speaker = f"127.0.0.1:{free_port()}", new_key(), Card(), TimingSpeaker()
    url, own = f"http://{listen}/{key}/", Store(folder, role="watch")
    own.settings.override(RECEIVERS, (replace(own.settings.get(RECEIVERS)[0], side="both"),))
    with Store(folder) as store:
        store.settings.set(PAGE_LISTEN, listen)
        store.settings.set(PAGE_KEY, key)
        watch = live_watch(own, Devices(open_input=lambda *_: card, speaker=speaker, decoder=CountingDecoder))
        runner, spawn = Runner(watch), multiprocessing.get_context("spawn")
        clients = spawn.Process(target=crowd, args=(url, served := spawn.Value("i")))
        runner.start()
        try:
            wait_for(lambda: (status := watch.status.parts.get("page")) and status.serving)
            (server,) = (each for each in psutil.Process().children() if listen in each.cmdline())
            speeds(url, store, server)
            alarms("no client", watch, card, speaker)
            clients.start()
            wait_for(lambda: served.value)
            alarms("twenty clients", watch, card, speaker)
            print(f"{served.value} pages were served meanwhile, in {server.memory_info().rss / 1e6:.0f} MB")
        finally:
            if clients.pid:
                clients.kill()
            runner.stop()
            runner.wait()
    print(f"{card.given:,} samples were given, and {CountingDecoder.fed:,} decoded")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(sys.argv[1] if sys.argv[1:] else name)
        if not (folder / "benchmark").exists():
            if (folder / FILE_NAME).exists():
                sys.exit(f"{folder} holds real messages; name a new folder.")
            fill(folder)
            (folder / "benchmark").touch()
        measure(folder)
