"""Shore mode."""

import pytest

from navtexdesk.cli.main import run
from navtexdesk.geo import Position
from navtexdesk.settings.declared import POSITION
from navtexdesk.settings.position import typed_fix
from navtexdesk.watch import assembly
from support.simulation import START_UTC, NoDecoder, Simulation

HOME = Position(52.5, 5)
FAR, NEAR = "MIGRANT BOAT IN DISTRESS IN 35-10.0N 012-30.0E.", "MAN OVERBOARD IN 53-10.0N 003-30.0E."


@pytest.fixture
def sim(data_dir):
    settings = {POSITION: typed_fix(HOME, START_UTC, fixed=True, shore=True)}
    services = (assembly.lookout, assembly.alarm, assembly.waking)
    with Simulation(data_dir, services=services, settings=settings, decoder=NoDecoder) as sim:
        yield sim


def message(words):
    return f"ZCZC VD07\nVESSELS KEEP A SHARP LOOKOUT AND REPORT TO THE COAST GUARD\n{words}\nNNNN"


@pytest.mark.parametrize(
    ("words", "rings"),
    [
        (FAR, False),
        (NEAR, True),
        (f"{FAR}\nAND IN 53-10.0N 003-30.0E.", True),
        ("YACHT TERN OVERDUE.", True),
        ("MAN OVERBOARD IN *3-10.0N 003-30.0E.", True),
        (f"{FAR} {'*' * 40} MAYDAY RELAY. YACHT SINKING OFF TEXEL.", True),
    ],
)
def test_only_a_message_that_is_surely_far_off_is_silent(sim, words, rings):
    text = message(words)
    for length in range(9, len(text), 3):
        sim.receive(text[:length], draft=True)
    sim.receive(text)
    sim.run(100)
    (alert,) = sim.alerts("sar")
    assert (sim.speaker.played, alert.state) == ((["sar"], "V") if rings else ([], "A"))
    assert sim.store.messages.get(alert.row, sim.clock.utc()).new


def test_a_near_position_rings_before_its_message_ends(sim):
    sim.receive(message(NEAR)[:40], draft=True)
    assert not sim.speaker.played
    sim.receive(message(NEAR).removesuffix("NNNN"), draft=True)
    assert sim.speaker.ringing == "sar"


def test_a_repeat_rings_once_the_mode_has_ended(sim):
    sim.receive(message(FAR))
    sim.run(600)
    sim.receive(message(FAR))
    assert len(sim.alerts("sar")) == 1 and not sim.speaker.played
    assert run(["position", "JO22"]) == 0
    sim.restart(off_s=4 * 3600)
    sim.receive(message(FAR))
    assert sim.speaker.ringing == "sar"


def test_the_silent_alert_goes_by_itself(sim):
    sim.receive(message(FAR))
    sim.clock.jump(66 * 3600)
    sim.run(1)
    assert not sim.alerts("sar")


@pytest.mark.parametrize(("trusted", "moved"), [(True, Position(52.53, 5)), (False, Position(40, 5))])
def test_a_position_that_moves_ends_the_mode_for_good(sim, trusted, moved):
    sim.watch.position.from_gnss(Position(52.501, 5))
    sim.restart()
    assert sim.watch.position.fix.shore == HOME
    sim.watch.position.from_gnss(moved, trusted=trusted)
    sim.watch.position.from_gnss(HOME)
    sim.restart(kill=True)
    sim.receive(message(FAR))
    assert sim.speaker.ringing == "sar"


def test_a_locator_serves_for_the_two_words_of_near(capsys):
    assert run(["stations", "--near", "JO22", "--json"]) == 0
    by_locator = capsys.readouterr().out
    assert run(["stations", "--near", "52.5", "5", "--json"]) == 0 and capsys.readouterr().out == by_locator


def test_it_is_chosen_with_a_position_and_status_says_so(sim, capsys):
    assert run(["position", "--shore"]) == 2
    for options in ("--fixed", "--shore"):
        assert run(["position", "jo22", options]) == 0
        sim.run(3)
        assert "52°30.0'N 005°00.0'E" in capsys.readouterr().out and run(["status"]) == 0
        assert ("Shore mode is on" in capsys.readouterr().out) == (options == "--shore")
