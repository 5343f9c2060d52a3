import threading
from contextlib import contextmanager

import numpy as np
import pytest

from navtexdesk.export.pictures import Album, Picture
from navtexdesk.geo import Position
from navtexdesk.settings.declared import PAGE_LISTEN, POSITION
from navtexdesk.settings.page import PAGE_KEY, new_key
from navtexdesk.settings.position import Fix
from navtexdesk.watch import assembly
from support.sentences import free_port
from support.simulation import START_UTC, NoDecoder, Simulation
from support.waiting import wait_for

WRECK = "ZCZC EA01\nWZ 1\nDANGEROUS WRECK <script>document.title='run'</script> IN 50-10.0N 003-20.0W.\nNNNN"
GALE = "ZCZC EB02\nGALE WARNING\nPORTLAND\nSOUTHWESTERLY GALE FORCE 8 EXPECTED SOON\nNNNN"


class Boat:
    """A simulated watch that steps by itself, except while the test holds it."""

    def __init__(self, sim, url):
        self.sim, self.url, self._lock, self.ended = sim, url, threading.Lock(), threading.Event()

    def keep_watch(self):
        while not self.ended.wait(0.03):
            with self._lock:
                self.sim.run(0.1)

    @contextmanager
    def held(self):
        with self._lock:
            yield self.sim

    def rescue(self, serial):
        """Returns the number of its alert."""
        with self.held() as sim:
            sim.receive(f"ZCZC ED{serial}\nYACHT {serial} OVERDUE <img src=x> IN 50-00N 003-{serial}W\nNNNN")
            return sim.alerts("sar")[0].instance

    def unanswered(self):
        return [alert.instance for alert in self.sim.watch.status.alerts if not alert.acknowledged]


@pytest.fixture(scope="module")
def boat(tmp_path_factory):
    folder, listen, key = tmp_path_factory.mktemp("boat"), f"127.0.0.1:{free_port()}", new_key()
    settings = {POSITION: Fix(Position(50.4, -3), START_UTC, "fixed"), PAGE_LISTEN: listen, PAGE_KEY: key}
    services = (assembly.tuner, assembly.alarm, assembly.waking, assembly.page)
    with Simulation(folder, services=services, settings=settings, decoder=NoDecoder) as sim:
        sim.receive(WRECK)
        sim.receive(GALE)
        album, chart = Album(folder), Picture(None, 4610, "Analysis", 600, True, 9, 576, "live", START_UTC)
        album.keep(chart, album.new_path(START_UTC), np.full((600, 1810), 255, np.uint8), 200)
        boat = Boat(sim, f"http://{listen}/{key}/")
        thread = threading.Thread(target=boat.keep_watch)
        thread.start()
        try:
            wait_for(lambda: sim.watch.status.parts["page"].serving)
            yield boat
        finally:
            boat.ended.set()
            thread.join()
