import json
import signal
from contextlib import contextmanager

import numpy as np
import psutil
import pytest

from navtexdesk.decoders.dsc import compose
from navtexdesk.devices.sdr import band
from support import sdr
from support.commands import navtexdesk, start
from support.signals import made_up
from support.tuning import announcement
from support.waiting import wait_for

ONE, TWO = made_up("EA01", words=5), made_up("TB02", words=5)


def stored():
    return sorted((each["khz"], each["text"]) for each in navtexdesk("list", "--all", "--json").objects)


def channels():
    return sorted(each["khz"] for each in navtexdesk("status", "--json").objects)


def set_up(name, *khz):
    for number, each in enumerate(khz, 1):
        navtexdesk("receivers", number, "--input", name, "--khz", each)


@contextmanager
def running(folder, **options):
    """Gives what it has written so far."""
    log = folder / "run.log"
    with start("run", "--json", log=log, **options) as process:
        try:
            yield process, log.read_text
        finally:
            process.send_signal(signal.SIGINT)


def play(folder, centre_khz, *stations, **options):
    samples = sdr.band_of(*((tones, khz - centre_khz, snr_db) for tones, khz, snr_db in stations), **options)
    (folder / f"{centre_khz * 1000}.cu8").write_bytes(sdr.packed(samples))


def test_a_dongle_gives_two_stations_at_once_and_its_server_ends_with_us(tmp_path):
    set_up("rtl_tcp", 518, 490)
    play(tmp_path, band.centre_for((518, 490)), (sdr.telex(ONE), 518, 0), (sdr.telex(TWO), 490, 40))
    with running(tmp_path, cwd=tmp_path, env=sdr.with_dongle(tmp_path)) as (process, said):
        wait_for(lambda: "EA01" in said() and "TB02" in said())
        (server,) = (each for each in psutil.Process(process.pid).children(True) if each.name() == "rtl_tcp")
        assert {each.laddr.ip for each in server.net_connections()} == {"127.0.0.1"}
    assert stored() == [(490, TWO), (518, ONE)]
    wait_for(lambda: not server.is_running() or server.status() == "zombie")


def test_an_announcement_retunes_it_and_the_stop_watches_its_whole_band(tmp_path):
    home, away = band.centre_for((2187.5,)), band.centre_for((8416.5,))
    play(tmp_path, home, (compose.tones(announcement(8416.5)), 2187.5, 10))
    call = compose.tones(announcement(8416.5, sender="002320002"))
    play(tmp_path, away, (sdr.telex(ONE), 8416.5, 5), (call, 8414.5, 5))
    with sdr.rtl_tcp(tmp_path, speed=4) as server:
        set_up(server.input, 2187.5)
        with running(tmp_path) as (_, said):
            wait_for(lambda: "EA01" in said())
            wait_for(lambda: channels() == [8414.5, 8416.5])
            navtexdesk("rig", "undo")
            wait_for(lambda: channels() == [2187.5])
    assert stored() == [(8416.5, ONE)]
    assert sorted(each["khz"] for each in navtexdesk("calls", "--json").objects) == [2187.5, 8414.5]


def test_channels_that_do_not_fit_are_refused():
    set_up("rtl_tcp:127.0.0.1:1234", 518)
    assert (
        "cannot hear 518 kHz, 2187.5 kHz at once"
        in navtexdesk("receivers", 2, "--khz", 2187.5, status=2).stderr
    )
    assert "another channel" in navtexdesk("receivers", 2, "--khz", 518, status=2).stderr
    options = ["--input", "-", "--iq", "u8", "--rate", 48_000, "--centre-khz"]
    assert "does not hold 518 kHz" in navtexdesk("run", *options, 4200, status=2).stderr


def piped(samples, centre_khz, kind="s16"):
    options = ["--iq", kind, "--rate", 48_000, "--centre-khz", centre_khz]
    return navtexdesk("run", "--json", "--input", "-", *options, input=sdr.packed(samples, kind))


@pytest.mark.parametrize(("kind", "noise"), [("u8", 0.012), ("f32", 1e-7)])
def test_a_pipe_feeds_each_receiver_whose_channel_it_holds(kind, noise):
    """The weak station lies under the image of the strong one, and both begin alike."""
    set_up("rtl_tcp", 518, 490, 424)
    samples = sdr.band_of((sdr.telex(ONE), 14, 0), (sdr.telex(TWO), -14, 45), rate_hz=48_000, noise=noise)
    assert "does not hold 424 kHz" in piped(samples + 0.03 * samples.conj(), 504, kind).stderr
    assert stored() == [(490, TWO), (518, ONE)]


@pytest.mark.parametrize("spur_db", [-25, -50])
def test_a_spur_is_no_message_and_no_call_on_another_channel(spur_db):
    set_up("rtl_tcp", 518, 490)
    tones = np.concatenate(
        [compose.tones(announcement()), sdr.telex(ONE, "NO HEADER, BUT LONG ENOUGH TO KEEP")]
    )
    piped(sdr.band_of((tones, 14, 45), (tones, -14, 45 + spur_db), rate_hz=48_000), 504)
    assert {khz for khz, _ in stored()} == {518} and (518, ONE) in stored()
    assert [each["khz"] for each in navtexdesk("calls", "--json").objects] == [518]


def test_channels_that_share_their_audio_each_keep_their_own_station():
    set_up("rtl_tcp", 4209.5, 4210)
    piped(sdr.band_of((sdr.telex(ONE), 14.5, 10), (sdr.telex(TWO), 15, 10), rate_hz=48_000), 4195)
    assert stored() == [(4209.5, ONE), (4210, TWO)]
    assert len(navtexdesk("log", "--json").objects) == 2


def test_clipping_is_told():
    noise = sdr.band_of(([0], 0, 0), rate_hz=48_000, noise=1.0)
    said = [
        json.dumps(each) for each in piped(noise, 504, "u8").objects + navtexdesk("journal", "--json").objects
    ]
    assert any("overloaded" in each for each in said)
