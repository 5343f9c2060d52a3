from datetime import timedelta

import pytest

from navtexdesk.decoders.dsc import compose
from navtexdesk.decoders.dsc.symbols import Nature
from navtexdesk.geo import Position, destination
from navtexdesk.settings.declared import POSITION
from navtexdesk.settings.position import Fix
from navtexdesk.watch import assembly
from navtexdesk.watch.events import Noted
from support.lookout import rings

HERE = Position(54.5, -4.25)


def rmc(utc, status="A", lat="5430.0"):
    return f"GPRMC,{utc:%H%M%S.%f},{status},{lat},N,00415.0,W,5.0,10.0,{utc:%d%m%y},,,A"


def gga(utc):
    return f"GNGGA,{utc:%H%M%S.%f},5430.0,N,00415.0,W,1,09,0.9,12.0,M,47.0,M,,"


def zda(utc):
    return f"GPZDA,{utc:%H%M%S},{utc:%d,%m,%Y},00,00"


def feed(boat, far, errors_s, *makers):
    """One round of sentences a second; each tells a time that far ahead of the computer's clock."""
    for error_s in errors_s:
        boat.sim.run(1, step_s=1)
        far.say(*(make(boat.sim.clock.utc() + timedelta(seconds=error_s)) for make in makers or [rmc]))
        boat.settle(far)


def test_losing_the_position_raises_an_alert(boat):
    far = boat.plug("serial")
    feed(boat, far, [0])
    assert boat.sim.watch.position.now == HERE
    for _ in range(7):
        feed(boat, far, [0], lambda utc: rmc(utc, "V", "1000.0"), zda)
        boat.sim.run(9)
    far.expect("ALF", alertid="3016", alertstate="V")
    assert boat.sim.watch.position.now == HERE and not boat.sim.watch.clock.on_gnss
    feed(boat, far, [0])
    far.expect("ALF", alertid="3016", alertstate="U")


def test_a_receiver_that_is_silent_after_a_restart_is_missed(boat):
    feed(boat, boat.plug(), [0])
    boat.sim.restart(off_s=600)
    boat.sim.run(61)
    assert [alert.title for alert in boat.sim.alerts()] == ["POSITION LOST"]


def test_a_second_receiver_takes_over_only_when_the_first_falls_silent(boat):
    first, second = boat.plug(), boat.plug()
    feed(boat, first, [0])
    for lat, wait_s in ((54.5, 10), (54.75, 0)):
        feed(boat, second, [0], lambda utc: rmc(utc, lat="5445.0"))
        assert boat.sim.watch.position.now.lat == lat
        boat.sim.run(wait_s)


@pytest.mark.parametrize(
    ("error_s", "makers"), [(3, [gga]), (-1.5, [rmc]), (400 * 86400, [gga, rmc]), (-86400 * 9, [gga, zda])]
)
def test_the_watch_runs_on_gnss_time_and_tells_of_a_wrong_clock(boat, error_s, makers):
    feed(boat, boat.plug(trusted=error_s > 86400), [error_s] * 5, *makers)
    boat.sim.run(0.1)
    assert boat.sim.watch.clock.system_error_s == pytest.approx(-error_s, abs=0.2)
    assert [alert.title for alert in boat.sim.alerts()] == ["CLOCK WRONG"]


def test_late_sentences_a_backlog_and_one_wild_time_move_nothing(boat):
    far = boat.plug()
    far.say(*(rmc(boat.sim.clock.utc() - timedelta(seconds=age)) for age in range(90, 60, -1)))
    boat.settle(far)
    feed(boat, far, [-0.1, -0.6, -0.1, -1.7, 86400, -0.2, -2.5, -0.1])
    assert boat.sim.watch.clock.system_error_s == pytest.approx(0.1, abs=0.05)
    assert not boat.sim.alerts() and not boat.sim.seen(Noted)


def test_week_rollover_is_told_once_and_does_no_harm(boat):
    feed(boat, boat.plug(), [-1024 * 7 * 86400] * 5)
    assert abs(boat.sim.watch.clock.system_error_s) < 0.1
    assert ["rolled over" in noted.note.text for noted in boat.sim.seen(Noted)] == [True]


@pytest.mark.parametrize("years", [-12, 7], ids=["an old log", "a wild date"])
def test_a_date_far_from_the_computers_expires_nothing(boat, years):
    boat.sim.receive("ZCZC EA01\nWRECK IN 50-20N 003-05W.\nCANCEL THIS MSG 281200 UTC DEC 26\nNNNN")
    far = boat.plug()
    feed(boat, far, [years * 365 * 86400] * 5, gga, rmc)
    assert boat.sim.store.messages.named("EA01").standing(boat.sim.watch.clock.utc()) == "in force"
    assert ["too far from the computer's" in alert.text for alert in boat.sim.alerts()] == [True]
    assert boat.sim.watch.position.now == HERE
    feed(boat, far, [0] * 5)
    assert boat.sim.watch.clock.on_gnss and not boat.sim.alerts()


@pytest.mark.parametrize("before", [[], [0] * 5], ids=["at once", "after true times"])
def test_an_open_port_cannot_move_the_clock_a_year(boat, before):
    boat.sim.receive("ZCZC EA01\nWRECK IN 50-20N 003-05W.\nCANCEL THIS MSG 281200 UTC DEC 26\nNNNN")
    far = boat.plug()
    feed(boat, far, before + [365 * 86400] * 6)
    assert boat.sim.store.messages.named("EA01").standing(boat.sim.watch.clock.utc()) == "in force"
    assert [(alert.title, alert.state) for alert in boat.sim.alerts()] == [("TIME JUMPED", "V")]
    boat.sim.run(55)
    feed(boat, far, [0] * 9)
    assert [alert.state for alert in boat.sim.alerts()] == ["U"]


@pytest.mark.parametrize("typed", [HERE, Position(21, -4.25)])
def test_after_an_impossible_jump_alarms_go_by_both_positions_until_one_is_typed(boat, typed):
    sim, far = boat.sim, boat.plug()
    sim.watch.add(assembly.lookout)
    feed(boat, far, [0])
    far.say("GPGLL,2100.0,N,00415.0,W,000002,A,A")
    boat.settle(far)
    assert [alert.title for alert in sim.alerts()] == ["POSITION JUMPED"] and sim.watch.position.now == HERE
    for number, lat in enumerate(("54-31", "21-01")):
        assert rings(sim, f"ZCZC EA0{number + 1}\nWRECK IN {lat}.0N 004-15.0W\nNNNN") == [1]
    sim.inject(compose.alert(compose.Distress("232987650", Nature.SINKING, Position(21.1, -4.25), "00:00")))
    assert sim.alerts("distress")
    sim.run(70)
    sim.store.settings.set(POSITION, Fix(typed, sim.clock.utc()))
    sim.run(1)
    assert (sim.watch.position.now, sim.watch.position.rival) == (typed, None)


def test_small_steps_do_not_add_up_to_a_jump(boat):
    for step in range(5):
        boat.sim.watch.position.from_gnss(destination(HERE, 0, 20 * step), trusted=False)
        boat.sim.run(1)
    assert [(alert.title, alert.state) for alert in boat.sim.alerts()] == [("POSITION JUMPED", "V")]


def test_the_speed_is_worked_out_from_the_fixes(boat):
    for step in range(30):
        boat.sim.watch.position.from_gnss(destination(HERE, 90, step * 9 / 360))
        boat.sim.run(10)
    assert boat.sim.watch.position.fix.speed_kn == pytest.approx(9, abs=0.1)
