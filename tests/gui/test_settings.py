import socket

import numpy as np
import segno
from PIL import Image, ImageTk

from navtexdesk.gui.panels.settings import PAGES
from navtexdesk.gui.session import Go
from navtexdesk.gui.settings.tablet import TabletPage
from navtexdesk.settings.declared import (
    BY_NAME,
    CENTRE_HZ,
    LANGUAGES,
    OWN_MMSI,
    PAGE_LISTEN,
    PORTS,
    RECEIVERS,
)
from navtexdesk.settings.page import PAGE_KEY
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.watch import assembly
from navtexdesk.watch.alerts.catalogue import TYPES
from support.browser import fetch
from support.sentences import free_port
from support.signalk import StandIn


def scroll_down(skipper):
    skipper.xdotool("mousemove", 240, 300, "click", "--repeat", 20, "--delay", 2, 5)


def test_each_link_opens_a_page_with_its_subject_in_view(skipper):
    subjects = {
        "receivers": "Add a receiver…",
        "radio": "CAT cable",
        "position": "Set position",
        "alarms": "Alarms sound on",
        "masks": "Stations in range",
        "printer": "Print a test page",
        "tablet": "Serve the page",
        "display": "Keep this computer from sleeping",
        "log": "Save receptions as CSV…",
        "about": "not type-approved",
    }
    assert {each.page.removeprefix("settings/") for each in TYPES if "settings" in each.page} <= set(subjects)
    for key, words in subjects.items():
        skipper.window.session.tell(Go("settings", key))
        skipper.wait_for(words)


def test_the_tablets_page_is_switched_on_and_shows_its_address_as_a_code(open_skipper):
    listen = f"127.0.0.1:{free_port()}"
    skipper = open_skipper(services=[assembly.page], settings={PAGE_LISTEN: listen})
    skipper.open_settings("Tablet")
    skipper.click("Serve the page")
    skipper.wait_for(f"http://{listen}/")
    url = f"http://{listen}/{skipper.store.settings.get(PAGE_KEY)}/"
    assert url in skipper.sees() and fetch(url).status == 200
    (form,) = (widget for widget in skipper.widgets() if isinstance(widget, TabletPage))
    wanted = np.array(list(segno.make_qr(url).matrix_iter()), bool)
    shown = np.array(ImageTk.getimage(form._picture).convert("L").resize(wanted.shape, Image.NEAREST))
    assert ((shown < shown.mean()) == wanted).all()
    skipper.click("Serve the page")
    assert not skipper.store.settings.get(PAGE_KEY) and url not in skipper.sees()


def test_languages_are_typed_on_the_radio_page(skipper):
    skipper.open_settings("Radio")
    scroll_down(skipper)
    skipper.fill("Languages", "english, Frnch\n")
    skipper.wait_for("Not saved. Languages takes one or more of")
    skipper.fill("Languages", "english, french\n")
    skipper.wait(lambda: skipper.store.settings.get(LANGUAGES) == ("English", "French"))


def test_every_setting_is_on_some_page(skipper, monkeypatch):
    skipper.store.settings.override(RECEIVERS, (ReceiverSetup(input="rtl_tcp"),))
    read, get = set(), skipper.store.settings.get
    monkeypatch.setattr(
        skipper.store.settings, "get", lambda setting: (read.add(setting.name), get(setting))[1]
    )
    for go in (Go("now"), Go("schedule"), Go("fax"), *(Go("settings", page) for page in PAGES)):
        skipper.window.session.tell(go)
    ours = {name for name in BY_NAME if not name.startswith("test")}
    assert ours <= read


def test_a_second_receiver_is_added_on_the_other_side(open_skipper):
    skipper = open_skipper(receivers=[ReceiverSetup(side="left")])
    skipper.open_settings("Radio")
    skipper.click("Add a receiver…")
    skipper.choose("Side", "Left")
    skipper.choose("Channel", "2187.5")
    skipper.click("Save")
    skipper.wait_for("would hear the same audio")
    skipper.choose("Side", "Right")
    skipper.click("Save")
    skipper.wait_for("2187.5 kHz | Listening")
    assert skipper.store.settings.get(RECEIVERS)[1] == ReceiverSetup("Receiver 2", "", "right", 2187.5)


def test_a_bad_value_is_explained_and_a_good_one_is_saved_on_leaving(skipper):
    skipper.open_settings("Radio")
    scroll_down(skipper)
    skipper.fill("Audio centre, Hz", "99\n")
    skipper.wait_for("Not saved. Audio centre, Hz must be a number from 500")
    skipper.fill("Audio centre, Hz", "1000,5")
    skipper.click("About")
    skipper.wait_for("not type-approved")
    assert skipper.store.settings.get(CENTRE_HZ) == 1000.5


def test_own_mmsi_changes_only_when_typed_twice(skipper):
    skipper.open_settings("Ship")
    skipper.click("Change the MMSI…")
    skipper.type("235001234\t235001243\n")
    skipper.wait_for("The two entries differ")
    skipper.fill("Again", "235 001 234\n")
    skipper.wait_for("United Kingdom")
    assert skipper.store.settings.get(OWN_MMSI) == "235001234"


def test_a_port_is_added_and_carries_a_message(open_skipper):
    skipper, port = open_skipper(services=[assembly.bridge]), free_port()
    skipper.open_settings("Outputs")
    skipper.click("Add a port…")
    skipper.fill("Address", f"{port}\n")
    skipper.wait(lambda: any(each.up for each in skipper.sim.watch.status.parts["network"].ports))
    with socket.create_connection(("127.0.0.1", port), timeout=30) as plotter:
        skipper.wait_for("1 client")
        skipper.receive("EA11", "LIGHT UNLIT")
        assert any("LIGHT UNLIT" in line for line in plotter.makefile())
    skipper.click("Change…")
    skipper.click("Remove")
    assert not skipper.store.settings.get(PORTS)


def test_a_signal_k_server_is_added(open_skipper):
    skipper, server = open_skipper(services=[assembly.bridge]), StandIn()
    skipper.open_settings("Outputs")
    skipper.click("Add a port…")
    skipper.click("IEC 61162-450 framing")
    skipper.choose("Kind", "Signal K")
    assert "61162" not in skipper.sees()
    skipper.fill("Address", f"{server.address}\n")
    skipper.wait_for("alarms are arriving")
    server.stop()
    skipper.wait_for("nothing listens")


def test_the_self_test_reports_its_checks(skipper):
    skipper.open_settings("Self-test")
    skipper.click("Run the self-test")
    skipper.wait(lambda: "failed" in skipper.sees(), 120)
    assert "Alarm sound" in skipper.sees() and "FAIL" in skipper.sees(), "there is no sound server here"


def test_the_display_test_asks_a_person_and_can_fail(skipper):
    skipper.open_settings("Self-test")
    skipper.click("Test the display")
    skipper.wait_for("16 * ")
    skipper.click("Yes")
    skipper.wait_for("PASS")
    skipper.click("Test the display")
    skipper.click("No")
    skipper.wait_for("FAIL")


def test_shore_mode_is_chosen_with_a_locator_and_is_always_in_view(skipper):
    skipper.open_settings("Ship")
    skipper.fill("Position", "JO22")
    skipper.click("Shore mode")
    skipper.click("Set position")
    skipper.wait_for("Set to 52°30.0'N 005°00.0'E")
    skipper.click("Now")
    skipper.wait_for("Shore mode, fixed")
    skipper.receive("VD07", "BOAT IN DISTRESS IN 35-10.0N 012-30.0E.")
    skipper.click("Acknowledge")
    skipper.wait(lambda: not skipper.sim.alerts("sar"))
    assert not skipper.sim.speaker.played
