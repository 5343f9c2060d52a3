"""What is on the air during the soak, and what goes wrong. It all follows from the seed."""

import random
from dataclasses import dataclass, replace
from itertools import cycle

from benchmarks.endurance import voyage
from benchmarks.endurance.traffic import Author, identity
from navtexdesk.decoders.dsc import compose
from navtexdesk.decoders.dsc.symbols import Nature
from navtexdesk.decoders.fax.transmit import fax
from navtexdesk.decoders.modem.transmit import fsk
from navtexdesk.decoders.sitor.encode import broadcast_tones
from navtexdesk.geo import Position
from navtexdesk.stations.schedule import ScheduleEntry
from support.fax import drawn
from support.teletype import half_bits, ita2

HOUR_S, DAY_S = 3600, 86400
OWN = Position(50.0, -4.5)
FIXED, RADIO, SDR = "Fixed", "Radio", "SDR"
"""The receivers: only the radio is tuned."""
REST_KHZ, SDR_KHZ = 2187.5, 4209.5
WEAK = "W"
CHART = drawn(80)


def _entry(name, khz, first, every, letter="", mode="sitor"):
    return ScheduleEntry(
        name, name, (khz,), tuple(range(first, 1440, every)), 10, letter, use="pin", mode=mode
    )


TIMETABLE = [
    _entry("main", 518.0, 40, 120, "E"),
    _entry("weak", 518.0, 100, 240, WEAK),
    _entry("national", 490.0, 80, 480, "I"),
    _entry("ocean", 8416.5, 320, 480, "O"),
    _entry("tropics", SDR_KHZ, 30, 360, "T"),
    _entry("fax", 4610.0, 20, 720, mode="fax"),
    _entry("teletype", 4583.0, 60, 720, mode="rtty"),
]
SETTLE_S = 90
"""How long after each change the real rig and printer are waited for at every step."""
TAIL_S = 16
"""Noise follows each transmission, during which the decoder ends it."""
FAST_RATE_HZ = 192_000
_FAULTS_A_DAY = 22
_MINUTES = {
    "kill": (0.1, 3),
    "input lost": (1, 60),
    "input stalled": (1, 60),
    "rig gone": (2, 180),
    "printer paused": (5, 300),
    "client stalled": (60, 600),
    "clock step": (10, 120),
    "sleep": (1, 60),
    "decoder crash": (0.5, 0.5),
    "GNSS lost": (2, 120),
}


@dataclass(frozen=True)
class Transmission:
    start_s: float
    receiver: str
    khz: float
    snr_db: float
    centre_hz: float
    texts: tuple[str, ...] = ()
    distress: compose.Distress | None = None
    mode: str = "sitor"
    end_s: float = 0

    @property
    def tones(self):
        return compose.tones(compose.alert(self.distress)) if self.distress else broadcast_tones(self.texts)

    def audio(self, rate_hz):
        if self.mode == "fax":
            return fax(CHART, rate_hz)
        if self.mode == "rtty":
            text = "".join(f"{'RY' * 20}\n{text}\n" for text in self.texts) + "RY" * 10
            return fsk(1 - half_bits(ita2(text)), rate_hz, self.centre_hz, shift_hz=450, baud=100)
        return fsk(self.tones, rate_hz, self.centre_hz)


@dataclass(frozen=True)
class Fault:
    kind: str
    start_s: float
    end_s: float
    receiver: str
    step_s: float
    """For a clock step: how wrong the clock is until the end."""

    def overlaps(self, start_s, end_s):
        return self.start_s < end_s and start_s < self.end_s


class Plan:
    """Kills come in the first three sevenths. One process lasts the rest, so that a leak would show."""

    def __init__(self, seed, days):
        self._rng = random.Random(seed)
        self.end_s = days * DAY_S
        self.kills_until_s = self.end_s * 3 / 7
        self.air = [*self._broadcasts(), *self._warnings(), *self._calls()]
        self.air.sort(key=lambda sent: sent.start_s)
        self.fast_s = self._fast_stretch()
        """From and until when the fixed receiver gets unbroken audio at FAST_RATE_HZ; or None."""
        self.faults = []
        for kind, _ in zip(cycle(_MINUTES), range(round(days * _FAULTS_A_DAY)), strict=False):
            self._add_fault(kind)

    def _broadcasts(self):
        """Each has a new message, and repeats the one before."""
        author = Author(self._rng)
        for entry in TIMETABLE:
            texts, receiver = (), {518: FIXED, SDR_KHZ: SDR}.get(entry.khz[0], RADIO)
            starts = (
                day + 60 * minute for day in range(0, round(self.end_s), DAY_S) for minute in entry.starts
            )
            for start_s in (start_s for start_s in starts if start_s < self.end_s - 600):
                if entry.mode != "fax":
                    texts = (author.write(entry.letter) if entry.letter else author.bulletin(), *texts[:1])
                yield self._transmission(start_s, receiver, entry.khz[0], texts=texts, mode=entry.mode)

    def _warnings(self):
        """Each leg's are sent eleven miles before she reaches them, and again once she has."""
        for start_s in range(600, round(self.end_s) - 600, 2 * HOUR_S):
            if start_s % (8 * HOUR_S) < 4 * HOUR_S:
                yield self._transmission(start_s, FIXED, 518.0, texts=voyage.warnings(voyage.leg(start_s)))

    def _calls(self):
        for n, start_s in enumerate(range(130 * 60, round(self.end_s) - 600, 4 * HOUR_S)):
            where = Position(OWN.lat + self._rng.uniform(-2, 2), OWN.lon + self._rng.uniform(-2, 2))
            distress = compose.Distress(f"232{self._rng.randrange(1000):03d}{n:03d}", Nature.SINKING, where)
            yield self._transmission(start_s, RADIO, REST_KHZ, distress=distress)

    def _transmission(self, start_s, receiver, khz, **what):
        uniform = self._rng.uniform
        sent = Transmission(
            start_s + uniform(0, 30), receiver, khz, uniform(5, 20), uniform(1640, 1760), **what
        )
        if sent.mode == "fax":
            sent = replace(sent, snr_db=uniform(15, 25))
        elif sent.texts and identity(sent.texts[0])[0] == WEAK:
            sent = replace(sent, snr_db=uniform(-5, -3))
        return replace(sent, end_s=sent.start_s + len(sent.audio(100)) / 100 + TAIL_S)

    def _fast_stretch(self):
        """It ends with a broadcast that begins just after sample 2^32."""
        length_s = 2**32 / FAST_RATE_HZ + 60
        for sent in self.air:
            if sent.receiver == FIXED and sent.start_s - length_s > self.kills_until_s + HOUR_S:
                return sent.start_s - length_s, sent.end_s
        return None

    def _add_fault(self, kind):
        """Half of them strike during a transmission. They overlap freely, but for those of a kind."""
        rng = self._rng
        for _ in range(100):
            target = rng.choice(self.air)
            aimed = kind == "decoder crash" or rng.random() < 0.5
            start_s = rng.uniform(target.start_s, target.end_s) if aimed else rng.uniform(60, self.end_s)
            end_s = start_s + 60 * rng.uniform(*_MINUTES[kind])
            step_s = rng.choice((-1, 1)) * rng.choice((90, HOUR_S, 3 * DAY_S, 400 * DAY_S))
            fault = Fault(kind, start_s, end_s, target.receiver, step_s)
            if self._fits(fault):
                self.faults.append(fault)
                return

    def _fits(self, fault):
        def group(each):
            return "off" if each.kind in ("kill", "sleep") else each.kind.split()[0]

        breaks_audio = group(fault) == "off" or (
            group(fault) in ("input", "decoder") and fault.receiver == FIXED
        )
        near = (fault.start_s - 300, fault.end_s + 300)
        return (
            fault.end_s < (self.kills_until_s if fault.kind == "kill" else self.end_s - 600)
            and not (breaks_audio and self.fast_s and near[0] < self.fast_s[1] and self.fast_s[0] < near[1])
            and not any(group(other) == group(fault) and other.overlaps(*near) for other in self.faults)
        )

    def during(self, kinds, start_s, end_s, receiver=None):
        return [
            fault
            for fault in self.faults
            if fault.kind in kinds and fault.overlaps(start_s, end_s) and receiver in (None, fault.receiver)
        ]
