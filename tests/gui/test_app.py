"""The whole program, on a real sound server."""

import os
import subprocess

import numpy as np
import pytest

from navtexdesk.decoders.modem.transmit import fsk
from navtexdesk.decoders.sitor.encode import broadcast_tones
from navtexdesk.devices.audio.audiofile import write_wav
from navtexdesk.devices.audio.inputs import QueuedInput
from navtexdesk.errors import UserError
from navtexdesk.gui import app, first_run
from navtexdesk.gui.session import Go
from navtexdesk.gui.widgets.meter import LevelBar
from navtexdesk.settings.declared import ALARM_OUTPUT, RECEIVERS
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.store.store import Store
from navtexdesk.watch.assembly import live_watch
from navtexdesk.watch.demo import demo_watch
from navtexdesk.watch.hardware import Devices
from support.commands import start
from support.pulse import pulse_server
from support.screen import User, display
from support.waiting import wait_for


def test_from_the_first_run_to_the_first_message(root_on, data_dir, tmp_path, monkeypatch):
    audio = fsk(broadcast_tones(["ZCZC EA11\nLIGHT UNLIT\nNNNN"], opening_s=4), 8000, 1700, amplitude=0.1)
    hiss = np.random.default_rng(1).normal(0, 0.02, 8000 * 200)
    write_wav(tmp_path / "hiss.wav", hiss, 8000)
    write_wav(tmp_path / "broadcast.wav", audio, 8000)
    root = root_on()
    with pulse_server("speaker", "radio") as pulse:
        for name, value in pulse.variables.items():
            monkeypatch.setenv(name, value)
        pulse.play(tmp_path / "hiss.wav")
        with app.running(root, live_watch(Store(data_dir))) as window:
            first_run.offer(root, window.session, print)
            user = User(root)
            user.wait(pulse.recordings)  # the default input is already being listened to
            user.choose("The radio is on", "radio.monitor")
            user.wait_for("The level is good")
            assert -45 < next(w for w in user.widgets() if isinstance(w, LevelBar)).level_db < -25
            pulse.play(tmp_path / "broadcast.wav")
            user.choose("Alarms sound on", "speaker")
            user.click("Next")
            user.wait_for("Is there a CAT cable?")
            user.click("Next")
            user.fill("Position", "95 N 3 W\n")
            user.wait_for("latitude ends at 90")
            user.fill("Position", "50 24.0n 003 00.0w\n")
            user.wait_for("A gale in own sea areas")
            user.click("Next")
            user.wait_for("516.3 kHz USB")
            user.wait_for(" UTC on ")
            user.click("Finish")
            user.wait_for("Just in: LIGHT UNLIT", 90)
            user.click("Just in")
            user.wait_for("ZCZC EA11\nLIGHT UNLIT\nNNNN")
            assert "Niton" in user.sees() and "50°24.0'N 003°00.0'W" in user.sees()
            settings = window.session.store.settings
            assert (settings.get(RECEIVERS)[0].input, settings.get(ALARM_OUTPUT)) == (
                "radio.monitor",
                "speaker",
            )


def test_the_assistant_is_skipped_with_one_key_and_comes_only_once(skipper):
    started = []
    first_run.offer(skipper.root, skipper.window.session, lambda: started.append(True))
    skipper.click("Try the demonstration")
    assert started
    skipper.key("Escape")
    first_run.offer(skipper.root, skipper.window.session, print)
    skipper.wait_for("No messages yet")


def test_a_message_that_arrives_behind_the_assistant_is_offered(skipper):
    first_run.offer(skipper.root, skipper.window.session, print)
    skipper.receive("EA11", "LIGHT UNLIT")
    skipper.click("Show")
    skipper.wait_for("end of message")


def test_what_the_command_line_has_fixed_is_shown_and_not_offered_for_change(root_on, data_dir):
    root, store = root_on(), Store(data_dir)
    store.settings.override(RECEIVERS, (ReceiverSetup(input="-", khz=490),))
    with app.running(root, live_watch(store, Devices(open_input=lambda *_: QueuedInput(1)))) as window:
        first_run.offer(root, window.session, print)
        window.session.tell(Go("settings", "receivers"))
        user = User(root)
        user.wait_for("490 kHz | Standard input")
        assert "Change…" not in user.sees() and "Welcome" not in user.sees()


def test_the_demonstration_is_marked_as_an_exercise(root_on, tmp_path):
    root = root_on()
    with app.running(root, demo_watch(tmp_path / "demo"), exercise=True):
        user = User(root)
        user.wait_for("Just in", 90)
        assert "EXERCISE: a made-up broadcast" in user.sees()


def test_the_command_opens_the_window_and_ends_cleanly(data_dir, tmp_path):
    environment = os.environ | {"DISPLAY": display(), "PULSE_SERVER": f"unix:{tmp_path}/no-sound"}
    search = ["xdotool", "search", "--onlyvisible", "--name", "^NavtexDesk$"]
    with start(log=tmp_path / "out.txt", env=environment) as program:
        wait_for(lambda: subprocess.run(search, env=environment, capture_output=True).stdout)
        with Store(data_dir) as store:
            wait_for(store.running.status)
    assert program.returncode == 0
    assert (tmp_path / "out.err").read_text() == ""


def test_without_a_screen_it_says_so(data_dir, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    with pytest.raises(UserError, match="no screen"):
        app.open_window(data_dir)
