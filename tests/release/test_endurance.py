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
    plan = Plan(20, days=0.15)
    outcome = soak.endure(tmp_path, plan)
    assert [check for check in verdict.judge(plan, outcome) if not check.ok] == []

    def without(kind):
        return {"found": defaultdict(list, outcome.found | {kind: []})}

    altered = [replace(entry, latin=entry.latin.replace("50-", "51-")) for entry in outcome.stored]
    twice = outcome.found | {"announced": outcome.found["announced"] * 2}
    for changes, failed in [
        (
            {"stored": altered},
            {"audible messages stored exactly", "messages stored as clean but not sent so"},
        ),
        ({"printed": Counter()}, {"audible messages printed"}),
        ({"passed_on": set()}, {"audible messages sent as NRX"}),
        ({"log": "Traceback (most recent call last):\nKeyError: 1\n"}, {"other crashes in the log file"}),
        ({"found": twice}, {"messages announced twice"}),
        (without("alert"), {"SAR alerts", "distress alerts", "alerts for faults"}),
        (without("sound"), {"distress alarms sounded"}),
    ]:
        assert failures(verdict.judge(plan, outcome._replace(**changes))) == failed


def test_a_leak_would_be_noticed():
    plan = Plan(1, days=7)
    use = [(at_s, (80 + 2 * at_s / DAY_S, 6, 12)) for at_s in range(3 * DAY_S, 7 * DAY_S, 3600)]
    found = {"use": use, "at sample": [(0, (2**32 - 1, plan.air[0].texts[0]))]}
    outcome = verdict.Outcome(found, [], Counter(), set(), "", recordings_mb=1)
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
    assert [check for check in fuzz.run(seed=2, cases=30) if not check.ok] == []


def test_the_fuzzer_reports_a_crash_with_its_input(monkeypatch):
    monkeypatch.setitem(targets.TARGETS, "frail", (lambda rng: "x", int))
    monkeypatch.setattr(fuzz, "within_time", lambda function, given: function(given))
    check = fuzz.try_cases("frail", 1, 3)
    assert not check.ok and "ValueError" in check.detail and "fuzz.case('frail', 1, 0) == 'x'" in check.detail
