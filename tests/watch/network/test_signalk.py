import json
import socket
import subprocess
import sys
import zipfile
from uuid import uuid4

import pytest

from navtexdesk.cli.main import run
from navtexdesk.devices.ports import thread
from navtexdesk.devices.ports.signalk import server as http_side
from navtexdesk.devices.ports.signalk import stream
from navtexdesk.devices.ports.signalk.deltas import Located, read_delta
from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.watch import assembly
from navtexdesk.watch.alerts.catalogue import PRINTER_FAULT
from navtexdesk.watch.bug_report import write_report
from navtexdesk.watch.network.port_settings import add_port, remove_port
from support.sentences import until
from support.signalk import RESOURCES, RealServer, StandIn
from support.simulation import Simulation

RESCUE = "ZCZC TD05\nYACHT DISMASTED, ALL SHIPS ASSIST.\nNNNN"
WRECK = "ZCZC EA01\nWZ 101\nWRECK <B>AT</B> 50-00N 001-00W\nNNNN"
FIRING = "ZCZC EA02\nF*R*NG IN AREA BOUNDED BY 16-00S 179-50E, 16-00S 179-40W AND 16-20S 179-40W.\nNNNN"
CABLE = "ZCZC EA03\nCABLE WORK ALONG LINE JOINING 50-10N 002-00W AND 50-20N 002-30W.\n"
CABLE += "CANCEL THIS MSG 210600 UTC DEC 26\nNNNN"
THEIRS = {"name": "Our anchorage", "group": "navtex", "position": {"latitude": 50, "longitude": -2}}


@pytest.fixture(autouse=True)
def hurry(monkeypatch):
    monkeypatch.setattr(thread, "RETRY_S", 0.1)


@pytest.fixture(params=["stand-in", "real"])
def server(request, tmp_path):
    server = RealServer(tmp_path / "server") if request.param == "real" else StandIn()
    yield server
    server.stop()


@pytest.fixture
def stand_in():
    server = StandIn()
    yield server
    server.stop()


def join(boat, server, state="alarms are arriving", **options):
    spec = PortSpec("signalk", server.address, **options)
    add_port(boat.sim.store.settings, spec)
    reaches(boat, spec, state)
    return spec


def reaches(boat, spec, state):
    boat.until(lambda: (status := boat.status(spec)) and state in status.text)


def sounding(server):
    return [alarm for alarm in server.alarms() if "sound" in alarm["method"]]


def charted(boat, server, notes, regions):
    def names(kind):
        return [each["name"].split()[0] for each in server.resources(kind)]

    until(lambda: (names("notes"), names("regions")) == (notes, regions), lambda: boat.sim.run(2, 2))


def settle(boat, server):
    """Returns once all that the server said before has been dealt with."""
    lat = 50 + uuid4().int % 1000 / 1e5
    server.say("navigation.position", *[{"latitude": lat, "longitude": -2}] * 2)
    boat.until(lambda: boat.sim.watch.position.now == (lat, -2))
    boat.step()


def test_alarms_are_raised_acknowledged_and_ended(boat, server):
    server.say("notifications.navtex.other.one", {"state": "alert", "method": [], "message": "Not ours"})
    join(boat, server)
    boat.sim.receive(RESCUE)
    (alarm,) = boat.until(lambda: sounding(server))
    assert alarm["state"] == "emergency" and "TD05" in alarm["message"]
    server.acknowledge(alarm)
    settle(boat, server)
    assert [alert.state for alert in boat.sim.alerts("sar")] == ["V"], "the port is not trusted"
    boat.sim.watch.alerts.acknowledge(boat.sim.alerts("sar")[0].key)
    boat.until(lambda: [each["message"] for each in server.alarms()] == ["Not ours"])

    join(boat, server, trusted=True)
    for _ in range(2):  # the first acknowledgement must not answer the second fault
        boat.sim.watch.alerts.raise_(PRINTER_FAULT, "No paper.")
        (alarm,) = boat.until(lambda: sounding(server))
        settle(boat, server)
        assert [alert.state for alert in boat.sim.alerts("printer")] == ["V"]
        server.acknowledge(alarm)
        boat.until(lambda: boat.sim.alerts("printer")[0].state == "A")
        boat.sim.watch.alerts.clear(PRINTER_FAULT)
        boat.until(lambda: len(server.alarms()) == 1)


def test_the_chart_follows_the_warnings_through_restarts(boat, server):
    spec = join(boat, server)
    boat.until(lambda: server.call("PUT", f"{RESOURCES}/notes/{uuid4()}", THEIRS) is not None)
    for text in (WRECK, FIRING, CABLE, RESCUE):
        boat.sim.receive(text)
    charted(boat, server, ["EA01", "EA02", "EA03", "Our"], ["EA02", "EA03"])
    wreck, firing, *_ = server.resources("notes")
    assert wreck["position"] == {"latitude": 50, "longitude": -1}
    assert "&lt;B&gt;AT" in wreck["description"] and "<B>" not in wreck["description"]
    assert r"F\*R\*NG" in server.resources("regions")[0]["description"]
    assert -180 < firing["position"]["longitude"] < -179.6

    server.stop()
    boat.sim.receive("ZCZC EA04\nCANCEL WZ 101\nNNNN")
    reaches(boat, spec, "nothing listens")
    boat.sim.run(31)
    assert "Alarms are not arriving" in boat.sim.alerts("port")[0].text
    server.start()
    charted(boat, server, ["EA02", "EA03", "Our"], ["EA02", "EA03"])
    assert boat.until(lambda: sounding(server)) and not boat.sim.alerts("port")

    boat.sim.watch.close()
    until(lambda: any("is closed" in alarm["message"] for alarm in server.alarms()))
    boat.sim.store.alerts.acknowledge(
        *(each for each in boat.sim.store.alerts.active() if each.kind == "sar")
    )
    boat.sim.clock.advance(6 * 3600)
    boat.sim.start()
    charted(boat, server, ["EA02", "Our"], ["EA02"])
    boat.until(lambda: not server.alarms())

    boat.sim.receive(RESCUE.replace("05", "06").replace("YACHT", "TRAWLER"))
    boat.until(lambda: sounding(server))
    remove_port(boat.sim.store.settings, spec)
    charted(boat, server, ["Our"], [])
    assert not server.alarms()


def test_access_is_asked_for_and_the_token_stays_secret(boat, server, data_dir, tmp_path, capsys, caplog):
    caplog.set_level("DEBUG")
    server.secure()
    spec = join(boat, server, "approve NavtexDesk")
    server.stop()
    server.start()
    boat.until(server.requests)
    boat.until(lambda: "/requests/" in next(data_dir.glob("signalk-*")).read_text())
    boat.sim.restart()
    client = server.answer(permissions="readonly")
    reaches(boat, spec, "may only read")
    server.revoke(client)
    boat.until(server.requests)
    server.answer()
    boat.sim.receive(RESCUE)
    boat.sim.receive(WRECK)
    boat.until(lambda: sounding(server))
    charted(boat, server, ["EA01"], [])
    boat.sim.restart()
    reaches(boat, spec, "alarms are arriving")
    assert not server.requests()

    (file,) = data_dir.glob("signalk-*")
    token = json.loads(file.read_text())[1]
    assert len(token) > 20 and (sys.platform == "win32" or not file.stat().st_mode & 0o077)
    boat.sim.run(4)
    assert run(["ports", "--json"]) == run(["config"]) == 0
    write_report(boat.sim.store, tmp_path / "report.zip", with_recording=False)
    with zipfile.ZipFile(tmp_path / "report.zip") as report:
        shown = [report.read(name) for name in report.namelist()]
    shown += [
        each.read_bytes() for each in data_dir.iterdir() if each.suffix in (".json", ".log") and each != file
    ]
    shown += [text.encode() for text in (*capsys.readouterr(), caplog.text)]
    assert b"alarms are arriving" in b"".join(shown) and token.encode() not in b"".join(shown)

    remove_port(boat.sim.store.settings, spec)
    charted(boat, server, [], [])
    join(boat, server, "approve NavtexDesk")
    server.answer("denied")
    reaches(boat, spec, "denied")
    assert not server.requests()


def test_only_a_fresh_position_is_taken(boat, server):
    server.say("navigation.position", {"latitude": 10, "longitude": 10})
    join(boat, server, "connected", direction="in")
    boat.sim.receive(RESCUE)
    boat.until(
        lambda: (
            server.say("navigation.position", {"latitude": 50, "longitude": -2})
            or boat.sim.watch.position.now
        )
    )
    assert boat.sim.watch.position.now == (50, -2) and not boat.sim.alerts("gnss")
    server.say("navigation.position", {"latitude": 40, "longitude": -2})
    assert boat.until(lambda: boat.sim.alerts("gnss"))[0].title == "POSITION JUMPED"
    assert not server.notifications()


def test_removing_the_port_with_no_receiver_clears_the_chart(stand_in, data_dir, capsys):
    assert run(["ports", "add", "signalk", f"http://{stand_in.address}/"]) == 0
    with Simulation(data_dir, services=[assembly.bridge]) as sim:
        sim.receive(WRECK)
        until(lambda: stand_in.resources("notes"), lambda: sim.run(2, 2))
    assert run(["ports", "remove", "1"]) == 0
    assert not stand_in.resources("notes") and not stand_in.alarms() and not list(data_dir.glob("signalk-*"))
    stand_in.fault = b"SSH-2.0\r\n"
    assert run(["ports", "add", "signalk", stand_in.address]) == run(["ports", "remove", "1"]) == 0
    assert "stay on its chart" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("fault", "state"),
    [
        ("deaf", "does not confirm"),
        ("hung", "does not answer"),
        (b"HTTP/1.0 302 -\r\nLocation: https://127.0.0.1/\r\n\r\n", "SSL off"),
        (b"\x1b[2J\r\n", "as a Signal K server would"),
    ],
)
def test_a_server_that_fails_is_reported_and_holds_nothing_up(boat, stand_in, monkeypatch, fault, state):
    plotter, spec = boat.plug(), join(boat, stand_in)
    for module in (stream, http_side):
        monkeypatch.setattr(module, "TIMEOUT_S", 0.3)
    stand_in.fault = fault
    boat.sim.receive(RESCUE)
    assert boat.sim.alerts("sar") and plotter.expect("ALF")
    reaches(boat, spec, state)
    boat.sim.run(31)
    assert "Alarms are not arriving" in boat.sim.alerts("port")[0].text
    stand_in.fault = ""
    boat.until(lambda: sounding(stand_in) and not boat.sim.alerts("port"))


def test_deafness_is_noticed_before_there_is_an_alarm(boat, stand_in, monkeypatch):
    monkeypatch.setattr(stream, "PROBE_S", 0.1)
    spec = join(boat, stand_in)
    monkeypatch.setattr(stream, "TIMEOUT_S", 0.3)
    stand_in.fault = "deaf"
    reaches(boat, spec, "does not confirm")
    connections = len(stand_in.streams)
    while len(stand_in.streams) < connections + 2:  # the server's memory of our words is no proof
        boat.step()
        assert not boat.status(spec).up


def test_an_endless_message_is_refused(boat, stand_in):
    spec = join(boat, stand_in)
    stand_in.update("navigation.position", {"padding": "x" * 1_100_000})
    reaches(boat, spec, "over 1 MB")


def test_a_chart_that_is_refused_gives_a_caution(boat, stand_in):
    del stand_in.kept["regions"]
    boat.sim.receive(FIRING)
    join(boat, stand_in)
    assert "Resources Provider" in boat.until(lambda: boat.sim.alerts("layer"))[0].text
    stand_in.kept["regions"] = {}
    charted(boat, stand_in, ["EA02"], ["EA02"])
    boat.until(lambda: not boat.sim.alerts("layer"))


def test_no_proxy_is_used(boat, stand_in, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as proxy:
        for name in ("http_proxy", "HTTP_PROXY", "all_proxy"):
            monkeypatch.setenv(name, f"http://127.0.0.1:{proxy.getsockname()[1]}")
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.setenv(name, "nothing.test")
        join(boat, stand_in)
        proxy.setblocking(False)
        with pytest.raises(BlockingIOError):
            proxy.accept()


@pytest.mark.parametrize(
    ("lat", "lon"), [(0, 0), (91, 0), (1, "2"), (None, None), (True, 1), (float("nan"), 1)]
)
def test_what_is_no_position_is_passed_over(lat, lon):
    values = [
        {"path": "navigation.position", "value": {"latitude": a, "longitude": b}}
        for a, b in ((lat, lon), (1, 2))
    ]
    text = json.dumps({"updates": [None, {"$source": "gps", "values": values}]})
    assert list(read_delta(text)) == [Located("gps", Position(1, 2))]


def test_its_options():
    assert PortSpec("signalk", "boat.local").address == "boat.local:3000"
    with pytest.raises(UserError, match="NMEA"):
        PortSpec("signalk", "", iec450=True)


def test_its_library_is_loaded_only_for_such_a_port():
    code = "import sys, navtexdesk.cli.ports, navtexdesk.watch.assembly; sys.exit('websocket' in sys.modules)"
    assert subprocess.call([sys.executable, "-c", code]) == 0
