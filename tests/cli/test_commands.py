import csv
import os

import pytest

from navtexdesk import stored_messages
from navtexdesk.cli.main import COMMANDS
from navtexdesk.watch.clock import Clock
from support.commands import navtexdesk
from support.signals import made_up
from support.simulation import Simulation


@pytest.fixture
def sim(data_dir):
    """A receiver that is running on the data folder, and has heard three messages."""
    with Simulation(data_dir, utc=Clock().utc()) as sim:
        for name in ("EA01", "GE02", "GD03"):
            sim.receive(made_up(name))
        yield sim


def ids(*arguments):
    return [found["id"] for found in navtexdesk(*arguments, "--json").objects]


def test_help_names_every_command():
    listed = navtexdesk("--help").stdout
    assert [name for name in COMMANDS if f"\n  {name} " not in listed] == []


def test_commands_work_beside_a_running_receiver(sim, tmp_path):
    assert ids("list") == [found["id"] for found in stored_messages()] == ["GD03", "GE02", "EA01"]
    assert ids("alerts") == ["GD03"]
    navtexdesk("tag", "ea01")
    assert ids("list", "--tagged") == ["EA01"]
    navtexdesk("export", tmp_path / "all.txt")
    assert "ZCZC GD03" in (tmp_path / "all.txt").read_text()
    assert "already receiving" in navtexdesk("run", status=2).stderr
    navtexdesk("ack", "--all")
    sim.run(4)
    assert sim.alerts() == ids("alerts") == ids("list", "--new") == []
    assert navtexdesk("status", "--json").objects[0]["state"] == "listening"


def test_what_is_excluded_is_easy_to_see(sim):
    shown = navtexdesk("masks", "--for", "display", "--subjects-off", "e,f").stdout
    assert shown == "518 kHz  display  excludes subjects E F\n"
    assert "hide 1 more" in navtexdesk("list").stderr
    assert (ids("list"), len(ids("list", "--all"))) == (["GD03", "EA01"], 3)


def test_the_reception_log_is_exported(sim, tmp_path):
    navtexdesk("log", "--csv", tmp_path / "log.csv")
    rows = list(csv.DictReader((tmp_path / "log.csv").read_text().splitlines()))
    assert [(row["id"], row["khz"], row["errors_percent"]) for row in rows][-1] == ("EA01", "518", "0.0")


def test_received_text_cannot_steer_the_terminal(sim):
    sim.receive(made_up("EA04"), text="ZCZC EA04\n\x1b[2J\x9b\x07\nNNNN")
    assert not {"\x1b", "\x9b", "\x07"} & set(navtexdesk("list").stdout + navtexdesk("list", "--json").stdout)


def test_settings_reach_a_running_receiver(sim):
    navtexdesk("position", "50.5", "-4.25", "--fixed")
    navtexdesk("receivers", "1", "--side", "left")
    navtexdesk("receivers", "2", "--side", "right", "--khz", "4209,5")
    assert navtexdesk("config", "alarm.weather", "ON").stdout == "on\n"
    sim.run(0.1)
    sim.receive(made_up("EB04"))
    assert sim.watch.position.now == (50.5, -4.25)
    assert [each.khz for each in sim.watch.status.receivers] == [518, 4209.5]
    assert sim.alerts("weather")
    assert "alarm.weather = on" in navtexdesk("config").stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["lsit"], "No such command"),
        (["list", "--khz", "nan"], "must be a number"),
        (["list", "--sort", "distance"], "own position"),
        (["tag", "99"], "no stored message 99"),
        (["ack"], "--all"),
        (["masks", "--subjects-off", "D"], "cannot be switched off"),
        (["config", "alarm.wether", "on"], "did you mean alarm.weather"),
        (["config", "position", "1"], "navtexdesk position"),
        (["encode", "x.wav", "50%"], "%"),
        (["--data-dir", os.devnull, "list"], "data folder"),
    ],
)
def test_bad_input_gets_one_sentence_and_status_2(arguments, cause, tmp_path):
    (line,) = navtexdesk(*arguments, status=2, cwd=tmp_path).stderr.splitlines()
    assert cause in line


def test_without_a_screen_the_demonstration_prints_an_exercise_and_keeps_nothing(data_dir):
    done = navtexdesk("demo", env={name: value for name, value in os.environ.items() if name != "DISPLAY"})
    assert done.stdout.startswith("EXERCISE")
    assert done.stdout.count("EXERCISE ONLY") == done.stdout.count("NNNN") == 8
    assert "Distress alert" in done.stdout
    assert done.stdout.count("Fax chart") == 1 and "INCOMPLETE" not in done.stdout
    assert not data_dir.exists()
