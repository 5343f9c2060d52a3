"""The real command in real time, with two receivers on a real sound server."""

import os
import random
import subprocess
import time
from contextlib import ExitStack, contextmanager, suppress

import numpy as np
import psutil
import soundfile

from benchmarks.endurance.plan import OWN
from benchmarks.endurance.traffic import Author, all_of, identity, none_of, number, printed_numbers
from navtexdesk.decoders.modem.transmit import fsk
from navtexdesk.decoders.sitor.encode import broadcast_tones
from navtexdesk.settings.declared import POSITION, PRINT_AS_RECEIVED, RECEIVERS, RECORD, RECORD_LIMIT_MB
from navtexdesk.settings.position import Fix
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch.assembly import LOG_FILE
from navtexdesk.watch.check import Check
from navtexdesk.watch.outputs import recorder
from support.commands import start
from support.cups import cups_server
from support.pulse import pulse_server
from support.screen import display
from support.simulation import START_UTC
from support.waiting import wait_for

RATE_HZ = 48_000
_CHANNELS = {"one": (518, "E"), "two": (490, "I")}
_AMPLITUDE, _SNR_DB = 0.05, 10
_LEAD_IN_S = 20
_LOAD_S, _MOST_LOAD = 120, 0.10
_PAGES = 8


class Broadcast:
    """Noise, and then one unbroken transmission of at least `length_s`, in a file."""

    def __init__(self, path, author, station, length_s):
        self.path, self.texts = path, []
        while len(tones := broadcast_tones(self.texts)) < 100 * length_s:
            self.texts.append(author.write(station))
        self.on_air = _LEAD_IN_S * RATE_HZ, _LEAD_IN_S * RATE_HZ + len(tones) * RATE_HZ // 100
        audio = np.pad(fsk(tones, RATE_HZ, amplitude=_AMPLITUDE), (self.on_air[0], 90 * RATE_HZ))
        noise = np.random.default_rng(ord(station)).standard_normal(len(audio), np.float32)
        audio += noise * np.float32(_AMPLITUDE * np.sqrt(10 ** (-_SNR_DB / 10) * RATE_HZ / 2000))
        soundfile.write(path, audio, RATE_HZ, "PCM_16")

    def samples_recorded(self, path):
        """How many of the transmission's samples a recording holds in an unbroken run from its start."""
        played = soundfile.read(self.path, dtype="int16")[0][slice(*self.on_air)]
        heard = soundfile.read(path, dtype="int16")[0]
        size = 60 * RATE_HZ
        spectra = np.fft.rfft(heard, size) * np.fft.rfft(played[: 5 * RATE_HZ], size).conj()
        heard = heard[np.fft.irfft(spectra).argmax() :][: len(played)]
        # The recorder rounds to 16 bits in its own way.
        wrong = np.flatnonzero(np.abs(heard - played[: len(heard)]) > 1)
        return int(wrong[0]) if len(wrong) else len(heard)


@contextmanager
def _receiving(folder, seed, length_s, command, settings, environment):
    """Gives the store, the program's process and the broadcasts, which have just begun to play."""
    author = Author(random.Random(seed))
    sent = {
        sink: Broadcast(folder / f"{sink}.wav", author, station, length_s)
        for sink, (_, station) in _CHANNELS.items()
    }
    with ExitStack() as stack:
        pulse = stack.enter_context(pulse_server("speaker", *_CHANNELS))
        store = stack.enter_context(Store(folder / "data"))
        setups = tuple(
            ReceiverSetup(sink, f"{sink}.monitor", khz=khz) for sink, (khz, _) in _CHANNELS.items()
        )
        for setting, value in {RECEIVERS: setups, POSITION: Fix(OWN, START_UTC, "fixed"), **settings}.items():
            store.settings.set(setting, value)
        program = stack.enter_context(
            start("--data-dir", store.folder, *command, log=folder / "out.txt", env=pulse.env | environment)
        )
        wait_for(lambda: pulse.recordings() == len(_CHANNELS))
        for sink, broadcast in sent.items():
            pulse.play(broadcast.path, sink)
        yield store, psutil.Process(program.pid), sent


def _cpu_s(process):
    """With its child processes, living and ended."""
    total_s = sum(process.cpu_times()[:4])
    for child in process.children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            total_s += sum(child.cpu_times()[:4])
    return total_s


def _stored(store):
    return {entry.latin for entry in store.messages.select(Selection(mask=None))}


def load(folder, seed):
    with _receiving(folder, seed, _LOAD_S, ["run"], {}, {}) as (store, process, sent):
        shares = {}
        for name, length_s in (("listening", _LEAD_IN_S), ("receiving", _LOAD_S)):
            cpu_s, wall_s = _cpu_s(process), time.monotonic()
            _acknowledge_for(length_s, store)
            shares[name] = (_cpu_s(process) - cpu_s) / (time.monotonic() - wall_s)
        _acknowledge_for(30, store)
        texts = [text for broadcast in sent.values() for text in broadcast.texts]
        yield all_of("messages stored exactly", texts, _stored(store), identity)
    for name, share in shares.items():
        yield Check(f"two receivers {name}, headless", share < _MOST_LOAD, f"{share:.1%} of one core")


def _acknowledge_for(length_s, store):
    end_s = time.monotonic() + length_s
    while time.monotonic() < end_s:
        time.sleep(1)
        for alert in store.alerts.active():
            store.alerts.acknowledge(alert)


def with_window(folder, seed, minutes):
    screen = {"DISPLAY": display(1280, 800)}
    settings = {PRINT_AS_RECEIVED: True, RECORD: True, RECORD_LIMIT_MB: 100_000}
    with (
        cups_server() as cups,
        _receiving(folder, seed, 60 * minutes, [], settings, screen | cups.env) as (store, process, sent),
    ):
        texts = [text for broadcast in sent.values() for text in broadcast.texts]
        cpu_s, wall_s = _cpu_s(process), time.monotonic()
        memory_mb = _use_window(process, screen, max(each.on_air[1] for each in sent.values()) / RATE_HZ + 30)
        share = (_cpu_s(process) - cpu_s) / (time.monotonic() - wall_s)
        yield all_of("messages stored exactly", texts, _stored(store), identity)
        yield all_of("messages printed", set(map(number, texts)), printed_numbers(cups))
        yield none_of("dropouts noted", [note.text for note in store.journal.notes(kind="dropout")])
        yield none_of("alerts left unanswered", [a.text for a in store.alerts.active() if not a.acknowledged])
    for sink, broadcast in sent.items():
        files = (store.folder / recorder.FOLDER).glob(f"*-{sink}.wav")
        count = broadcast.samples_recorded(max(files, key=lambda path: path.stat().st_size))
        wanted = broadcast.on_air[1] - broadcast.on_air[0]
        yield Check(f"samples that reached receiver {sink}", count == wanted, f"{count:,} of {wanted:,}")
    log = store.folder / LOG_FILE
    yield none_of("lines in the log file", log.read_text("utf-8").splitlines() if log.exists() else [])
    print(f"        {share:.1%} of one core; memory in MB: {', '.join(f'{mb:.0f}' for mb in memory_mb)}")


def _use_window(process, screen, length_s):
    """Every ten seconds, acknowledges an alert and turns the page. Returns the memory every 5 minutes."""

    def xdotool(*arguments):
        subprocess.run(["xdotool", *arguments], env=os.environ | screen, check=True, timeout=60)

    xdotool("search", "--sync", "--onlyvisible", "--name", "^NavtexDesk$", "windowfocus")
    memory_mb, end_s = [], time.monotonic() + length_s
    for turn in range(round(length_s)):
        time.sleep(10)
        xdotool("key", "Escape", "F12", f"ctrl+{turn % _PAGES + 1}")
        if turn % 30 == _PAGES:
            memory_mb.append(process.memory_info().rss / 1e6)
        if time.monotonic() > end_s:
            break
    return memory_mb
