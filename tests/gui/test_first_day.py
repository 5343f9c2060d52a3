import shutil
import zipfile

import numpy as np
import pytest

from navtexdesk.devices.rig import binding
from navtexdesk.gui import first_run
from navtexdesk.gui.settings import cable
from navtexdesk.gui.widgets.controls import Choice
from navtexdesk.settings.declared import RIG_BAUD, RIG_DTR, RIG_MODEL, RIG_RTS
from navtexdesk.watch import assembly
from support.screen import User
from support.serial_radios import IcomReceiver


@pytest.mark.skipif(not shutil.which("rigctld"), reason="rigctld is not installed")
def test_a_radio_is_set_up_without_the_manual_and_opened_only_with_consent(skipper, monkeypatch):
    monkeypatch.setattr(binding, "child_command", lambda: None)
    with IcomReceiver(19200) as icom:
        monkeypatch.setattr(
            cable, "serial_devices", lambda: [("COM1", "Modem"), (icom.port, "CP2102 bridge")]
        )
        skipper.open_settings("Radio")
        skipper.click("Choose…")
        skipper.wait_for("tuned by hand")
        skipper.type("r75")
        skipper.wait_for("Icom IC-R75")
        skipper.key("Return")
        skipper.choose("Serial port", "CP2102")
        skipper.click("Connect…")
        skipper.wait_for("pulses its RTS and DTR")
        skipper.key("Escape")
        assert (icom.openings, skipper.store.settings.get(RIG_MODEL)) == (0, "")
        skipper.click("Connect…")
        skipper.click("Open the port")
        skipper.wait_for("The Icom IC-R75 answers at 19200 baud")
        skipper.wait(lambda: icom.dial_hz == 516_300)
        assert [skipper.store.settings.get(each) for each in (RIG_BAUD, RIG_RTS, RIG_DTR)] == [
            19200,
            False,
            False,
        ]
        assert icom.openings == 2


def test_the_assistant_says_what_is_wrong_with_the_sound_until_it_is_mended(open_skipper):
    skipper, rng = open_skipper(services=[assembly.sound_check]), np.random.default_rng(1)
    line = skipper.sim.line()
    line.audio = lambda count: rng.normal(0, 0.02, count) + 0.1 * np.sin(np.arange(count) * np.pi / 80)
    first_run.offer(skipper.root, skipper.window.session, print)
    skipper.wait(lambda: skipper.sim.run(1) or "50 Hz mains hum" in skipper.sees())
    line.audio = lambda count: rng.normal(0, 0.02, count)
    skipper.wait(lambda: skipper.sim.run(1) or "The level is good" in skipper.sees())


def test_a_bug_report_is_saved_from_the_window(skipper, tmp_path):
    skipper.open_settings("Self-test")
    skipper.click("Save a bug report…")
    skipper.click("Choose where…")
    skipper.fill("Name", f"{tmp_path}/report\n")
    skipper.wait_for("Nothing was sent")
    assert "settings.txt" in zipfile.ZipFile(tmp_path / "report.zip").namelist()


def test_the_assistant_sets_an_sdr_up_for_both_channels_and_says_why_it_is_silent(skipper):
    first_run.Assistant(skipper.root, skipper.window.session, print).show(0)
    skipper.sim.line("rtl_tcp:127.0.0.1:5000").fault = "The SDR is in use."
    skipper.wait(lambda: "line in" in skipper.field("The radio is on")["values"])
    skipper.choose("The radio is on", "on the network")
    skipper.type("127.0.0.1:5000\t")
    skipper.wait_for("The SDR is in use.")
    skipper.click("Next")
    skipper.wait_for("Receive 490 kHz too")
    skipper.click("Next")
    skipper.wait(lambda: [each.khz for each in skipper.sim.watch.receivers] == [518, 490])
    assert set(skipper.sim.lines) == {"", "rtl_tcp:127.0.0.1:5000"}


def test_a_list_that_changes_while_it_is_down_gives_what_is_picked(root_on):
    root = root_on()
    root.theme.use("day", 100)
    (choice := Choice(root, {"a": "Speaker", "c": "Radio"}, "a")).pack()
    root.deiconify()
    user = User(root)
    user.wait(choice.winfo_viewable)
    user.click_at(choice.winfo_rootx() + 5, choice.winfo_rooty() + 5)
    user.wait(user.list_is_down)
    choice.offer({"a": "Speaker", "b": "Just plugged in", "c": "Radio"}, "a")
    user.key("ctrl+End", "Return")
    user.wait(lambda: choice.value != "a")
    assert choice.value == "c"
