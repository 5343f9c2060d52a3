"""What the soak must show."""

import re
from collections import Counter
from statistics import median
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from benchmarks.endurance import voyage
from benchmarks.endurance.aboard import InjectedError
from benchmarks.endurance.plan import CHART, DAY_S, HOUR_S, RADIO, SDR, SETTLE_S, WEAK
from benchmarks.endurance.traffic import all_of, identity, none_of, number
from navtexdesk.watch.check import Check
from support.fax import likeness

RECORDINGS_MB = 50
_OFF = ("kill", "sleep")
_NO_INPUT = ("input lost", "input stalled")
_DEAFENING = (*_NO_INPUT, "decoder crash")
_MISTUNING = ("rig gone", "clock step")
_ALERTS = {
    "input lost": "input:{}",
    "input stalled": "input:{}",
    "rig gone": "rig",
    "printer paused": "printer",
    "decoder crash": "crash:decoder",
    "GNSS lost": "gnss",
}
_ALSO = {"kill": ("gap", "gnss"), "sleep": ("gap", "gnss"), "clock step": ("clock",)}
"""The kinds of alert that these may cause."""
_ON_TIME_S = 180
_ALLOWED_GROWTH = {"memory, MB": 3, "the page's memory, MB": 10, "threads": 1, "file handles": 4}


class Outcome(NamedTuple):
    found: dict
    stored: list
    charts: dict
    printed: Counter
    passed_on: set
    log: str
    recordings_mb: float


def judge(plan, outcome):
    kinds = Counter(fault.kind for fault in plan.faults)
    yield Check("faults injected", bool(kinds), ", ".join(f"{count} {kind}" for kind, count in kinds.items()))
    audible = [sent for _, sent in outcome.found["audible"]]
    undisturbed = [sent for sent in plan.air if not _disturbed(plan, sent)]
    yield all_of("tuned to each undisturbed transmission", undisturbed, audible, _when)
    yield from _messages(plan, outcome, audible)
    yield from _other_modes(outcome, audible)
    yield from _voyage(plan, outcome)
    yield from _alerts(plan, outcome, audible)
    looks = outcome.found["page"]
    yield all_of("hourly looks at the page", looks, [each for each in looks if not each[1]])
    yield from resources(plan, outcome)


def _when(event):
    return f"{getattr(event, 'kind', None) or event.khz} at {event.start_s:.0f} s"


def _disturbed(plan, sent):
    span = sent.start_s - SETTLE_S, sent.end_s + 5
    mistuned = sent.receiver == RADIO and plan.during(_MISTUNING, *span)
    return mistuned or plan.during(_OFF, *span) or plan.during(_DEAFENING, *span, sent.receiver)


def _messages(plan, outcome, audible):
    sent = {text for each in plan.air for text in each.texts}
    heard = {text for each in audible if each.mode == "sitor" for text in each.texts}
    weak = {text for text in heard if _is_weak(text)}
    heard -= weak
    announced = Counter(text for _, text in outcome.found["announced"])
    stored = {entry.latin for entry in outcome.stored}
    yield all_of("audible messages stored exactly", heard, stored, identity)
    yield all_of("of those, through the SDR", _texts(audible, receiver=SDR), stored, identity)
    once = [text for text in weak if sum(_is_like(text, entry.latin) for entry in outcome.stored) == 1]
    yield all_of("weak messages stored once, with under 4% wrong", weak, once, identity)
    yield all_of("audible messages announced", heard, announced, identity)
    yield all_of("audible messages printed", set(map(number, heard)), outcome.printed)
    # A port's sentences wait in memory, so a kill in the same moment takes them along.
    cut = {
        text for at_s, text in outcome.found["announced"] if plan.during(["kill"], at_s, at_s + HOUR_S / 4)
    }
    yield all_of("audible messages sent as NRX", heard - cut, outcome.passed_on, identity)
    twice = [number(text) for text in sent if announced[text] > 1 and not _is_weak(text)]
    yield none_of("strong messages announced twice", twice)
    clean = (entry.latin for entry in outcome.stored if entry.complete and "*" not in entry.latin)
    invented = [text for text in clean if text not in sent and not _is_weak(text)]
    yield none_of("strong messages stored as clean but not sent so", invented)


def _is_weak(text):
    return identity(text).startswith(WEAK)


def _is_like(sent, stored):
    return Levenshtein.distance(sent, stored) < 0.04 * len(sent)


def _texts(audible, **wanted):
    return {text for each in audible if wanted.items() <= vars(each).items() for text in each.texts}


def _other_modes(outcome, audible):
    stored = {entry.latin for entry in outcome.stored}
    yield all_of("teletype stored exactly", _texts(audible, mode="rtty"), stored, number)
    sent = sum(each.mode == "fax" for each in audible)
    good = sum(each.complete and likeness(CHART, pixels) > 0.8 for each, pixels in outcome.charts.items())
    yield Check("fax charts whole and like the sent one", 0 < sent <= good, f"{good}, with {sent} audible")


def _voyage(plan, outcome):
    """Each leg has one wreck and at most one gale, whichever message names it."""
    rung = {alert.instance: (at_s, alert) for at_s, alert in reversed(outcome.found["warned"])}.values()
    ours = [(at_s, alert.id) for at_s, alert in rung if (alert.id or "").startswith(voyage.STATION)]
    due = {
        name
        for at_s, sent in outcome.found["audible"]
        for name in map(identity, sent.texts)
        if name[0] == voyage.STATION and at_s < (due_s := voyage.due_s(name)) < plan.end_s - _ON_TIME_S
        if not plan.during([*_OFF, "GNSS lost"], due_s - _ON_TIME_S, due_s + _ON_TIME_S)
    }
    on_time = [
        name
        for name in due
        if any(rang[1] == name[1] and abs(at_s - voyage.due_s(name)) < _ON_TIME_S for at_s, rang in ours)
    ]
    for what, subject in ("wrecks", "A"), ("gales", "B"):
        yield all_of(
            f"{what} that rang as she came to them", {each for each in due if each[1] == subject}, on_time
        )
    # Without GNSS a new warning may be near, and rings once more when it surely is.
    counts = Counter(
        (name[1], voyage.leg(at_s)) for at_s, name in ours if not plan.during(["GNSS lost"], at_s, at_s)
    )
    others = Counter(alert.row for _, alert in rung if not (alert.id or "").startswith(voyage.STATION))
    yield none_of(
        "warnings that rang twice", [each for each, count in (counts + others).items() if count > 1]
    )


def _alerts(plan, outcome, audible):
    shown = outcome.found["alert"]
    rescues = {identity(text) for sent in audible for text in sent.texts if identity(text)[1] == "D"}
    rescues = {each for each in rescues if each[0] != WEAK}
    yield all_of("SAR alerts", rescues, {alert.id for _, alert in shown if alert.kind == "sar"})
    calls = [sent for sent in audible if sent.distress]
    words = " ".join(alert.text for _, alert in shown if alert.kind == "distress")
    yield all_of("distress alerts", {sent.distress.mmsi for sent in calls}, words)
    sirens = [at_s for at_s, sound in outcome.found["sound"] if sound == "distress"]
    sounded = [sent for sent in calls if any(sent.start_s <= at_s <= sent.end_s for at_s in sirens)]
    yield all_of("distress alarms sounded", calls, sounded, _when)
    faults = [fault for fault in plan.faults if fault.kind in _ALERTS and not _had_no_effect(plan, fault)]
    yield all_of("alerts for faults", faults, [fault for fault in faults if _was_shown(fault, shown)], _when)
    false = {
        f"{alert.key} at {at_s:.0f} s"
        for at_s, alert in shown
        if alert.kind not in ("sar", "distress", "weather", "navigation")
        and not any(_explains(f, at_s, alert) for f in plan.faults)
    }
    yield none_of("alerts without a fault", false)
    logged = re.findall(r"(?m)^(?![\d ]|Traceback|$)(.*)", outcome.log)
    yield none_of(
        "other crashes in the log file", [line for line in logged if InjectedError.__name__ not in line]
    )


def _had_no_effect(plan, fault):
    """The receiver was off; or it had no audio, which carries the decoder's cue to crash."""
    deaf = plan.during(_NO_INPUT, fault.start_s, fault.end_s, fault.receiver)
    uncued = fault.kind == "decoder crash" and any(
        each.start_s < fault.start_s + 10 and fault.end_s - 20 < each.end_s for each in deaf
    )
    return uncued or plan.during(_OFF, fault.start_s, fault.start_s + SETTLE_S)


def _was_shown(fault, shown):
    return any(_explains(fault, at_s, alert) for at_s, alert in shown)


def _explains(fault, at_s, alert):
    """An alert stays in the list until the round after the one at which it was acknowledged."""
    key = _ALERTS.get(fault.kind, "").format(fault.receiver)
    fits = alert.key == key or alert.kind in _ALSO.get(fault.kind, ())
    return fits and fault.start_s < at_s < fault.end_s + 2 * HOUR_S + SETTLE_S


def resources(plan, outcome):
    limit_mb = 1.5 * RECORDINGS_MB  # the one being written comes on top
    yield Check("recordings", 0 < outcome.recordings_mb <= limit_mb, f"{outcome.recordings_mb:.0f} MB")
    if not plan.fast_s:
        return  # too short a run for what follows
    sent = {text for each in plan.air for text in each.texts}
    furthest = max(sample for _, (sample, text) in outcome.found["at sample"] if text in sent)
    yield Check("a message read exactly past sample 2^32", furthest > 2**32, f"at sample {furthest:,}")
    readings = [(at_s, use) for at_s, use in outcome.found["use"] if at_s > plan.fast_s[1]]
    days = [
        [use for at_s, use in readings if at_s // DAY_S == day] for day in range(int(plan.end_s // DAY_S))
    ]
    for n, (name, allowed) in enumerate(_ALLOWED_GROWTH.items()):
        daily = [median(use[n] for use in day) for day in days if day]
        flat = len(daily) > 1 and daily[-1] - daily[0] <= allowed
        yield Check(f"{name}, median by day", flat, ", ".join(f"{value:.4g}" for value in daily))
