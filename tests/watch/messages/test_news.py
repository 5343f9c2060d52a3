"""The one decision, as a table."""

from dataclasses import replace
from datetime import timedelta

import pytest

from navtexdesk.store.identity import Told
from navtexdesk.watch.messages.news import decide
from support.entries import NOW, entry

SOON, PAST = NOW + timedelta(hours=1), NOW - timedelta(seconds=1)
RAFT = entry("GD17", "RAFT SIGHTED IN 55-10N 001-20W")
BUOY = entry("GA17", "BUOY ADRIFT IN 55-10N 001-20W")
HERE, NOWHERE = frozenset([RAFT.places]), frozenset([frozenset()])


@pytest.mark.parametrize(
    ("heard", "told", "wanted", "announce", "alarm", "chime"),
    [
        (RAFT, Told(), False, True, "rescue", False),
        (RAFT, Told(SOON, places=HERE), False, True, "rescue", False),  # known, but it never rang
        (RAFT, Told(SOON, "warning", SOON, HERE), False, True, "rescue", False),
        (RAFT, Told(SOON, "rescue", SOON, HERE), False, False, None, False),
        (RAFT, Told(PAST, "rescue", SOON, HERE), False, True, None, False),  # too damaged to remember
        (RAFT, Told(SOON, "rescue", PAST, HERE), False, True, "rescue", False),
        (RAFT, Told(SOON, "rescue", SOON, NOWHERE), False, True, None, True),
        (replace(RAFT, id="GD00"), Told(SOON, "rescue", SOON, HERE), False, True, "rescue", False),
        (replace(RAFT, arriving=True), Told(), False, False, "rescue", False),
        (replace(RAFT, arriving=True, latin="ZCZC GD"), Told(), False, False, None, False),
        (replace(RAFT, arriving=True), Told(SOON, "rescue", SOON), False, False, None, False),
        (BUOY, Told(), False, True, None, False),
        (BUOY, Told(), True, True, "warning", False),
        (BUOY, Told(places=HERE), True, True, "warning", False),
        (BUOY, Told(SOON, places=HERE), True, False, None, False),
        (BUOY, Told(PAST, "rescue", SOON, HERE), True, True, None, False),
        (BUOY, Told(SOON, places=NOWHERE), False, True, None, False),
        (replace(BUOY, arriving=True), Told(), True, False, None, False),
    ],
)
def test_what_a_reception_causes(heard, told, wanted, announce, alarm, chime):
    decision = decide(heard, told, wanted=wanted)
    assert (decision.announce, decision.alarm, decision.chime) == (announce, alarm, chime)


def test_what_was_decided_is_not_decided_again():
    again = decide(RAFT, decide(RAFT, Told()).told)
    assert (again.announce, again.alarm, again.chime) == (False, None, False)


@pytest.mark.parametrize(("mode", "again"), [("rtty", False), ("sitor", True)])
def test_teletype_has_no_identity_to_lose_so_its_clean_repeat_is_no_news(mode, again):
    heard = replace(BUOY, id=None, mode=mode)
    assert decide(heard, decide(heard, Told()).told).announce == again
