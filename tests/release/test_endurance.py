"""A few hours of the soak and a few cases of the fuzzer; and that their checks can fail."""

import random
import sys
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np
import pytest
import soundfile

if sys.platform != "linux":
    pytest.skip("the endurance runs need Linux", allow_module_level=True)


from benchmarks.endurance import fuzz, realtime, soak, targets, verdict
from benchmarks.endurance.plan import DAY_S, Plan
from benchmarks.endurance.traffic import Author


def failures(checks):
    return {check.name for check in checks if not check.ok}


def test_a_short_soak_passes_and_would_notice_each_loss(tmp_path):
    plan = Plan(26, days=0.1)
    plan.air = [sent for sent in plan.air if sent.khz != 490]  # fax and teletype tune the radio too
    outcome = soak.endure(tmp_path, plan)
    assert [check for check in verdict.judge(plan, outcome) if not check.ok] == []

    def with_only(kind, findings=()):
        return {"found": defaultdict(list, outcome.found | {kind: findings})}

    altered = [replace(entry, latin=entry.latin.replace("NR 1", "NR 7")) for entry in outcome.stored]
    inexact = {"audible messages stored exactly", "of those, through the SDR", "teletype stored exactly"}
    inexact.add("strong messages stored as clean but not sent so")
    mirrored = {chart: pixels[:, ::-1] for chart, pixels in outcome.charts.items()}
    warned = outcome.found["warned"]
    late = [(at_s + 300, alert) for at_s, alert in warned]
    again = [(at_s, replace(alert, instance=-alert.instance)) for at_s, alert in warned]
    for changes, failed in [
        ({"stored": altered}, inexact),
        ({"stored": outcome.stored * 2}, {"weak messages stored once, with under 4% wrong"}),
        ({"charts": mirrored}, {"fax charts whole and like the sent one"}),
        (
            with_only("warned", late),
            {"wrecks that rang as she came to them", "gales that rang as she came to them"},
        ),
        (with_only("warned", warned + again), {"warnings that rang twice"}),
        (with_only("page", [(0, ["the alert"])]), {"hourly looks at the page"}),
        ({"printed": Counter()}, {"audible messages printed"}),
        ({"passed_on": set()}, {"audible messages sent as NRX"}),
        ({"log": "Traceback (most recent call last):\nKeyError: 1\n"}, {"other crashes in the log file"}),
        (with_only("announced", outcome.found["announced"] * 2), {"strong messages announced twice"}),
        (with_only("alert"), {"SAR alerts", "distress alerts", "alerts for faults"}),
        (with_only("sound"), {"distress alarms sounded"}),
    ]:
        assert failures(verdict.judge(plan, outcome._replace(**changes))) == failed


def test_a_leak_would_be_noticed():
    plan = Plan(1, days=7)
    use = [(at_s, (80 + 2 * at_s / DAY_S, 70, 6, 12)) for at_s in range(3 * DAY_S, 7 * DAY_S, 3600)]
    found = {"use": use, "at sample": [(0, (2**32 - 1, plan.air[0].texts[0]))]}
    outcome = verdict.Outcome(found, [], {}, Counter(), set(), "", recordings_mb=1)
    assert failures(verdict.resources(plan, outcome)) == {
        "memory, MB, median by day",
        "a message read exactly past sample 2^32",
    }


def test_one_dropped_sample_would_be_noticed(tmp_path):
    sent = realtime.Broadcast(tmp_path / "sent.wav", Author(random.Random(1)), "E", 10)
    played, (start, end) = soundfile.read(sent.path, dtype="int16")[0], sent.on_air
    for heard, count in (played, end - start), (np.delete(played, start + 500_000), 500_000):
        soundfile.write(tmp_path / "heard.wav", heard[start - 100_000 :], realtime.RATE_HZ)
        assert sent.samples_recorded(tmp_path / "heard.wav") == count


def test_the_parsers_survive_a_few_cases():
    assert [check for check in fuzz.run(seed=2, cases=4) if not check.ok] == []


def test_the_fuzzer_reports_a_crash_with_its_input(monkeypatch):
    monkeypatch.setitem(targets.TARGETS, "frail", (lambda rng: "x", int))
    monkeypatch.setattr(fuzz, "within_time", lambda function, given: function(given))
    check = fuzz.try_cases("frail", 1, 3)
    assert not check.ok and "ValueError" in check.detail and "fuzz.case('frail', 1, 0) == 'x'" in check.detail
