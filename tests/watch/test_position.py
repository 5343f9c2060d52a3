from datetime import timedelta

import pytest

from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.settings.declared import POSITION
from navtexdesk.settings.position import Fix, parse_fix_time
from navtexdesk.settings.receivers import ReceiverSetup
from support.simulation import START_UTC, Simulation

HERE = Position(50, -4)
DSC = [ReceiverSetup(khz=2187.5)]


def test_a_dsc_watch_wants_a_position_under_four_hours_old(data_dir):
    with Simulation(data_dir, receivers=DSC) as sim:
        sim.run(30)
        assert sim.alerts("position")[0].title == "NO POSITION"
        sim.store.settings.set(POSITION, Fix(HERE, sim.clock.utc() - timedelta(hours=3, minutes=58)))
        sim.run(60)
        assert sim.alerts("position")[0].state == "U"
        sim.run(120)
        assert [(alert.title, alert.state) for alert in sim.alerts("position")] == [("POSITION OLD", "V")]


@pytest.mark.parametrize(("source", "left"), [("typed", None), ("gnss", None), ("fixed", HERE)])
def test_a_position_is_dropped_after_23_and_a_half_hours(data_dir, source, left):
    with Simulation(data_dir, settings={POSITION: Fix(HERE, START_UTC, source)}) as sim:
        sim.restart(off_s=23.4 * 3600)
        assert sim.watch.position.now == HERE
        sim.run(600)
        assert sim.watch.position.now == left
        assert [alert.title for alert in sim.alerts()] == ([] if left else ["NO POSITION"])


def test_gnss_gives_position_and_time_and_its_loss_alerts(data_dir):
    with Simulation(data_dir) as sim:
        sim.watch.position.from_gnss(HERE)
        sim.watch.clock.correct(sim.clock.utc() + timedelta(seconds=90))
        sim.run(10)
        assert sim.watch.status.utc == sim.clock.utc() + timedelta(seconds=90)
        assert "90.0 s slow" in sim.alerts("clock")[0].text
        sim.run(60)
        assert (sim.alerts("gnss")[0].state, sim.watch.position.now) == ("V", HERE)
        sim.watch.position.from_gnss(HERE)
        sim.run(1)
        assert sim.alerts("gnss")[0].state == "U"


@pytest.mark.parametrize(("typed", "hours_ago"), [("", 0), ("0930", 2.5), ("9:30 UTC", 2.5), ("2300z", 13)])
def test_the_time_of_a_position_is_the_last_such_time(typed, hours_ago):
    noon = START_UTC + timedelta(hours=12)
    assert parse_fix_time(typed, noon) == noon - timedelta(hours=hours_ago)


@pytest.mark.parametrize("typed", ["2460", "noon", "0020"])
def test_an_impossible_time_is_refused(typed):
    with pytest.raises(UserError):
        parse_fix_time(typed, START_UTC)


@pytest.mark.parametrize("rebooted", [False, True])
def test_a_step_of_the_clock_does_not_age_a_live_fix(data_dir, rebooted):
    with Simulation(data_dir, receivers=DSC) as sim:
        if rebooted:
            sim.clock.boot_name = "second boot"
            sim.restart()
        sim.watch.position.from_gnss(HERE)
        sim.run(30)
        sim.clock.jump(5 * 3600)
        sim.run(1)
        assert not sim.alerts("position")
