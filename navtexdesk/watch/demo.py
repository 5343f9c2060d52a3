"""A made-up broadcast with noise, sent through the real receiver. It touches no sound card, rig or port."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from navtexdesk.decoders.dsc import compose
from navtexdesk.decoders.dsc.symbols import Category, Nature, Telecommand
from navtexdesk.decoders.fax.chart import WIDTH
from navtexdesk.decoders.fax.transmit import fax
from navtexdesk.decoders.modem.transmit import fsk
from navtexdesk.decoders.sitor.encode import broadcast_tones
from navtexdesk.devices.audio.inputs import AudioBlock
from navtexdesk.geo import Position
from navtexdesk.settings.declared import POSITION, RECEIVERS, ROUTE
from navtexdesk.settings.position import Fix
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.settings.route import Route
from navtexdesk.store.store import Store
from navtexdesk.watch import assembly
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.hardware import Devices
from navtexdesk.watch.watch import Watch

NOTICE = "EXERCISE: a made-up broadcast. Nothing here is a real warning or a real call."
_RATE_HZ = 8000
_OWN = Position(50.05, -2.9)
_ROUTE = Route(
    "Solent to Plymouth",
    (Position(50.5, -1.7), Position(50.12, -2.1), _OWN, Position(50.1, -3.9), Position(50.3, -4.15)),
)
_NOISE = 0.06
# The first seconds are hurried so that there is soon something to read.
_HURRIED_S, _HURRIED_SPEED, _SPEED = 24.0, 12.0, 3.0
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")


def texts(now_utc: datetime) -> list[str]:
    def group(utc: datetime) -> str:
        return f"{utc:%d%H%M} UTC {_MONTHS[utc.month - 1]} {utc:%y}"

    bodies = {
        "EA01": "WZ 901\nLYME BAY. YELLOW BUOY ADRIFT IN 50-24.0N 003-02.0W.",
        "EB02": f"GALE WARNING {group(now_utc)}\nPORTLAND PLYMOUTH\n"
        "SOUTHWESTERLY GALE FORCE 8 EXPECTED SOON,\nINCREASING SEVERE GALE FORCE 9 LATER.",
        "EA03": "WZ 902\nENGLISH CHANNEL. CABLE WORK IN AREA BOUNDED BY\n"
        "50-14.0N 002-20.0W, 50-18.0N 001-45.0W,\n50-04.0N 001-40.0W, 50-00.0N 002-15.0W.\n"
        f"CANCEL THIS MSG {group(now_utc + timedelta(days=3))}.",
        "EL04": "WZ 903\nGUNNERY WITHIN 8 NM RADIUS OF 49-55.0N 004-10.0W.\nWIDE BERTH REQUESTED.",
        "ED05": "YACHT ADRIFT IN 49-48.0N 003-20.0W, DISMASTED, 2 PERSONS.\n"
        "VESSELS NEARBY KEEP A SHARP LOOKOUT AND REPORT.",
        "EE06": f"FORECAST ISSUED AT {group(now_utc)}\nWIGHT\nSOUTHWEST 5 TO 7. RAIN LATER. GOOD.\n"
        "PORTLAND PLYMOUTH\nSOUTHWEST 6 TO GALE 8, SEVERE GALE 9 LATER. ROUGH. RAIN. MODERATE OR POOR.",
        "EA07": "WZ 904\nCANCEL WZ 901 (EA01).",
        "EA08": "WZ 905\nCONTAINERS ADRIFT IN 50-03.4N 002-53.3W.",
    }
    return [f"ZCZC {name}\nEXERCISE ONLY\n{body}\nNNNN" for name, body in bodies.items()]


def _chart() -> NDArray[np.float32]:
    """The isobars of a low, as a fax."""
    page = Image.new("L", (WIDTH, 300), 255)
    pen = ImageDraw.Draw(page)
    for ring in range(1, 8):
        pen.ellipse((1150 - 140 * ring, 150 - 70 * ring, 1150 + 85 * ring, 150 + 60 * ring), None, 0, 3)
        pen.text((1158 - 140 * ring, 150), str(980 + 4 * ring), 0, font_size=26)
    pen.text((1150, 145), "L", 0, anchor="mm", font_size=70)
    pen.rectangle((45, 0, WIDTH - 46, 299), None, 0, 3)
    pen.rectangle((45, 0, 640, 70), 255, 0, 3)
    pen.text((65, 15), "EXERCISE: A MADE-UP CHART", 0, font_size=36)
    sent = fax(np.array(page), _RATE_HZ)
    return np.asarray(0.2 * sent / sent.max(), np.float32).reshape(-1, 1)


def audio(now_utc: datetime) -> NDArray[np.float32]:
    """NAVTEX on the left and a distress exercise on the right, without noise."""
    left = fsk(broadcast_tones(texts(now_utc), opening_s=3, between_s=2), _RATE_HZ, 1700, amplitude=0.1)
    coast = "009990001"  # no country has 999
    distress = compose.Distress("999000001", Nature.ADRIFT, Position(49.8, -3 - 20 / 60), f"{now_utc:%H:%M}")
    calls = {
        30: compose.call(coast, None, Category.SAFETY, Telecommand.VOICE, [2182.0]),
        105: compose.alert(distress),
        125: compose.acknowledgement(coast, distress),
    }
    right = np.zeros_like(left)
    for start_s, call in calls.items():
        burst = fsk(compose.tones(call), _RATE_HZ, 1700, amplitude=0.1)
        right[start_s * _RATE_HZ :][: len(burst)] = burst
    return np.pad(np.column_stack([left, right]), ((0, 10 * _RATE_HZ), (0, 0)))


class DemoInput:
    """With `paced`, it plays a little faster than real time and then goes on with noise."""

    def __init__(self, sound: NDArray[np.float32], paced: bool) -> None:
        self.source: str | None = "demonstration"
        self.fault: str | None = None
        self.ended = False
        self._paced, self._clock = paced, Clock()
        self._audio = sound
        self._rng = np.random.default_rng(518)
        self._read_s, self._position = self._clock.steady_s(), 0

    def read(self) -> list[AudioBlock]:
        last_s, self._read_s = self._read_s, self._clock.steady_s()
        speed = _HURRIED_SPEED if self._position < _HURRIED_S * _RATE_HZ else _SPEED
        speed = speed if self._position < len(self._audio) else 1
        seconds = min(self._read_s - last_s, 1) * speed if self._paced else 5
        blocks = [self._next_block() for _ in range(max(1, round(seconds * 10)))]
        self.ended = not self._paced and self._position >= len(self._audio)
        return blocks

    def close(self) -> None:
        """There is nothing to release."""

    def _next_block(self) -> AudioBlock:
        samples = self._rng.normal(0, _NOISE, (_RATE_HZ // 10, self._audio.shape[1])).astype(np.float32)
        signal = self._audio[self._position : self._position + len(samples)]
        samples[: len(signal)] += signal
        self._position += len(samples)
        return AudioBlock(samples, _RATE_HZ)


class _NoSpeaker:
    """An exercise must not be mistaken for a real alarm, nor sound into an unknown radio."""

    playing = False
    fault = None

    def play(self, sound: str, output: str, radio_inputs: Sequence[str], *, repeat: bool) -> None: ...

    def stop(self) -> None: ...


def demo_watch(folder: Path, *, paced: bool = True) -> Watch:
    """`folder` is a throw-away data folder."""
    store, broadcast, chart = Store(folder, role="watch"), audio(datetime.now(UTC)), _chart()
    # The watch ends with the first input that does.
    chart = np.pad(chart, ((0, len(broadcast) - len(chart)), (0, 0)))
    lines = {"demonstration": DemoInput(broadcast, paced), "demonstration fax": DemoInput(chart, paced)}
    store.settings.set(POSITION, Fix(_OWN, datetime.now(UTC), "fixed"))
    store.settings.set(ROUTE, _ROUTE)
    receivers = (
        ReceiverSetup("NAVTEX", "demonstration", "left"),
        ReceiverSetup("DSC", "demonstration", "right", 2187.5),
        ReceiverSetup("Fax", "demonstration fax", khz=7880),
    )
    store.settings.set(RECEIVERS, receivers)
    watch = Watch(store, Devices(open_input=lambda name, pinned: lines[name], speaker=_NoSpeaker()))
    watch.add(assembly.dsc_watch)
    watch.add(assembly.lookout)
    watch.add(assembly.tuner)  # with no rig in the throw-away settings, it only tells what is next
    watch.add(assembly.slot_record)
    watch.add(assembly.pictures)
    return watch
