"""A real gpsd, and a Furuno NX-700 as its manual describes it."""

import contextlib
import os
import shutil
import subprocess
from datetime import UTC, datetime

import pytest

from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.files.importing import file_log, read_log
from navtexdesk.geo import Position
from navtexdesk.nmea.nrx import read_nrx
from navtexdesk.nmea.sentence import checksum
from navtexdesk.store.messages import Selection
from support.sentences import Pty, free_port

FURUNO = (
    "NXNRX,XD11,1,3,490,20,12,2026,140000,2.5,MAYDAY RELAY",
    "NXNRX,XD11,2,,,,,,,,YACHT TERN, 9 M, WHITE, 2 ABOARD, SINKING^0D^0A",
    "NXNRX,XD11,3,3,,,,,,,50-20.0N 002-10.0W",
)
TEXT = "ZCZC XD11\nMAYDAY RELAY\nYACHT TERN, 9 M, WHITE, 2 ABOARD, SINKING\n50-20.0N 002-10.0W\nNNNN"


def log(*bodies):
    return "".join(f"${body}*{checksum(body)}\r\n" for body in bodies)


def test_the_distress_message_of_a_furuno_set_rings(boat):
    boat.plug("serial").say(*FURUNO)
    boat.until(lambda: boat.sim.alerts("sar"))
    (entry,) = boat.sim.store.messages.select(Selection())
    assert (entry.text, entry.khz, entry.complete, boat.sim.alerts("port")) == (TEXT, 490, True, [])


def test_a_furuno_log_is_read_and_a_lost_line_is_marked():
    (whole,) = read_nrx(log(*FURUNO))
    assert (whole.latin, whole.error_rate) == (TEXT, 0.025)
    assert whole.received_utc == datetime(2026, 12, 20, 14, tzinfo=UTC)
    for lost in range(3):
        (part,) = read_nrx(log(*FURUNO[:lost], *FURUNO[lost + 1 :]))
        assert not part.complete and part.latin.count("\n") >= 2


@pytest.mark.parametrize(
    "line", [log("NXNRX,XD11,MAYDAY"), "$CRNRX,001,001,00,XD11,2,,,,,6,0,A,MAYDAY*00\r\n"]
)
def test_nrx_that_cannot_be_read_is_reported(boat, line, tmp_path):
    boat.plug("serial").wire.sendall(line.encode())
    (alert,) = boat.until(lambda: boat.sim.alerts("port"))
    assert (alert.state, "MAYDAY" in alert.text) == ("V", True)
    (tmp_path / "log").write_text(line + log(*FURUNO))
    summary = file_log(boat.sim.store, read_log(tmp_path / "log", 518, boat.sim.clock.utc()))
    assert summary == "Found 1 message: 1 new. 1 NRX sentence could not be read."


def test_own_position_comes_from_gpsd(boat):
    if not (gpsd := shutil.which("gpsd", path=os.defpath + ":/usr/sbin")):
        pytest.skip("gpsd is not installed")
    port, fix = free_port(), log("GPRMC,000001.00,A,5430.0,N,00415.0,W,5.0,10.0,211226,,,A").encode()
    with contextlib.closing(Pty()) as receiver:
        # Read-only, and opened before it gives up root's rights.
        with subprocess.Popen(
            [gpsd, "-Nnb", "-S", str(port), receiver.device], stderr=subprocess.DEVNULL
        ) as server:
            try:
                spec = boat.add(PortSpec("tcp-client", str(port)))
                boat.until(lambda: receiver.sendall(fix) or boat.sim.watch.position.now)
            finally:
                server.terminate()
        assert boat.sim.watch.position.now == Position(54.5, -4.25)
        assert "gpsd" in boat.status(spec).text
