import signal
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta

import numpy as np
import psutil
import pytest

from navtexdesk.decoders.dsc import compose
from navtexdesk.decoders.fax.chart import WIDTH
from navtexdesk.decoders.rtty.code import SITOR_WORDS, TONES
from navtexdesk.decoders.sitor.encode import text_words
from navtexdesk.devices.sdr import band
from navtexdesk.devices.sdr.stream import Band
from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.settings.declared import POSITION, RECEIVERS, REST_KHZ
from navtexdesk.settings.position import Fix
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch import assembly
from navtexdesk.watch.events import CallHeard, ChartHeard, MessageHeard, Noted
from navtexdesk.watch.tuning import planning
from support import fax, sdr
from support.commands import navtexdesk, start
from support.simulation import START_UTC, NoDecoder, Simulation
from support.tuning import announcement
from support.waiting import wait_for

ONE, TWO = "ZCZC EA01\nWRECK AT NAB\nNNNN", "ZCZC TB02\nGALE IN SOLE\nNNNN"
RATE_HZ = 16_000


def setups(name, *khz):
    return tuple(ReceiverSetup(f"Receiver {n}", name, khz=each) for n, each in enumerate(khz, 1))


def set_up(folder, *receivers):
    with Store(folder) as store:
        store.settings.set(RECEIVERS, setups(*receivers))


def stored(folder):
    with Store(folder) as store:
        return sorted((each.khz, each.text) for each in store.messages.select(Selection(mask=None)))


@contextmanager
def running(folder, **options):
    """Gives what it has written so far."""
    log = folder / "run.log"
    with start("run", "--json", log=log, **options) as process:
        try:
            yield process, log.read_text
        finally:
            process.send_signal(signal.SIGINT)


def play(folder, centre_khz, *stations):
    samples = sdr.band_of(*((tones, khz - centre_khz, snr_db) for tones, khz, snr_db in stations), tail_s=0)
    (folder / f"{centre_khz * 1000}.cu8").write_bytes(sdr.packed(samples))


def test_a_dongle_gives_two_stations_at_once_and_its_server_ends_with_us(tmp_path, data_dir):
    set_up(data_dir, "rtl_tcp", 518, 490)
    play(tmp_path, band.centre_for((518, 490)), (sdr.telex(ONE), 518, 0), (sdr.telex(TWO), 490, 40))
    with running(tmp_path, cwd=tmp_path, env=sdr.with_dongle(tmp_path)) as (process, said):
        wait_for(lambda: "EA01" in said() and "TB02" in said())
        (server,) = (each for each in psutil.Process(process.pid).children(True) if each.name() == "rtl_tcp")
        assert {each.laddr.ip for each in server.net_connections()} == {"127.0.0.1"}
    assert stored(data_dir) == [(490, TWO), (518, ONE)]
    wait_for(lambda: not server.is_running() or server.status() == "zombie")


def test_an_announcement_retunes_it_and_the_stop_watches_its_whole_band(tmp_path, data_dir):
    home, away = band.centre_for((2187.5,)), band.centre_for((8416.5,))
    play(tmp_path, home, (compose.tones(announcement(8416.5)), 2187.5, 10))
    call = compose.tones(announcement(8416.5, sender="002320002"))
    play(tmp_path, away, (sdr.telex(ONE), 8416.5, 5), (call, 8414.5, 5))
    with sdr.rtl_tcp(tmp_path) as server:
        set_up(data_dir, server.input, 2187.5)
        with running(tmp_path) as (_, said):
            wait_for(lambda: "EA01" in said() and "002320002" in said())
    assert stored(data_dir) == [(8416.5, ONE)]
    assert sorted(each["khz"] for each in navtexdesk("calls", "--json").objects) == [2187.5, 8414.5]


def test_the_schedule_takes_it_to_a_broadcast_and_home_again(data_dir):
    settings = {POSITION: Fix(Position(40, -60), START_UTC, "fixed")}
    options = {"services": [assembly.tuner], "settings": settings, "decoder": NoDecoder}
    with Simulation(data_dir, receivers=setups("rtl_tcp", 518, 490), **options) as sim:

        def tuning_at(utc):
            sim.restart((utc - sim.clock.utc()).total_seconds())
            sim.run(1, 0.5)
            return sim.watch.receivers.tuned.sound_input.tuning

        rows = planning.day_plan(sim.store, START_UTC)
        slot = next(row.slot for row in rows if row.slot.khz[0] > 4000 and not row.conflict)
        away = tuning_at(slot.start_utc + timedelta(seconds=5))
        assert slot.khz[0] in away.khz and band.holds(away.centre_khz, slot.khz[0])
        sim.store.running.request("tune", khz=518)
        sim.run(1, 0.25)
        assert sim.watch.receivers.tuned.sound_input.tuning.khz == (490, 518)


def test_its_schedule_has_no_dial(data_dir):
    set_up(data_dir, "rtl_tcp", 518)
    assert {slot["dial"] for slot in navtexdesk("schedule", "--json", "--near", "IO80").objects} == {None}


@pytest.mark.parametrize(("rest_khz", "alerts"), [([8416.5], set()), ([2187.5, 8414.5], {"rig", "position"})])
def test_only_a_dsc_watch_that_was_asked_for_needs_a_position_and_it_is_never_a_scan(
    data_dir, rest_khz, alerts
):
    options = {"services": [assembly.tuner], "settings": {REST_KHZ: rest_khz}, "decoder": NoDecoder}
    with Simulation(data_dir, receivers=setups("rtl_tcp", 518), **options) as sim:
        sim.run(120, 2)
        assert sim.watch.receivers.tuned.khz == rest_khz[0] and len(list(sim.watch.receivers)) == 2
        assert {alert.kind for alert in sim.alerts()} == alerts


@pytest.mark.parametrize(
    ("khz", "reason"), [(2187.5, "518 kHz, 2187.5 kHz at once"), (518, "another channel")]
)
def test_channels_that_do_not_fit_are_refused(data_dir, khz, reason):
    with pytest.raises(UserError, match=reason):
        set_up(data_dir, "rtl_tcp", 518, khz)


@pytest.mark.parametrize(("kind", "noise"), [("u8", 0.006), ("f32", 1e-7)])
def test_a_pipe_feeds_each_receiver_whose_channel_it_holds(data_dir, kind, noise):
    """The weak station lies under the image of the strong one, and both begin alike."""
    set_up(data_dir, "rtl_tcp", 518, 490, 424)
    samples = sdr.band_of((sdr.telex(ONE), 14, 0), (sdr.telex(TWO), -14, 45), rate_hz=32_000, noise=noise)
    options = ["--input", "-", "--iq", kind, "--rate", 32_000, "--centre-khz", 504]
    done = navtexdesk("run", *options, input=sdr.packed(samples + 0.03 * samples.conj(), kind))
    assert "does not hold 424 kHz" in done.stderr
    assert stored(data_dir) == [(490, TWO), (518, ONE)]


def heard(folder, samples, *khz, flaw=""):
    """The events of a watch on the channels of I/Q around 4205 kHz."""
    with Simulation(folder, receivers=setups("rtl_tcp", *khz)) as sim:
        cutter, pairs = Band(RATE_HZ, 4205), samples.astype(np.complex64).view(np.float32).reshape(-1, 2)
        for piece in np.array_split(pairs, len(pairs) // RATE_HZ):
            sim.line("rtl_tcp").read = [[replace(cutter.block(piece, khz), flaw=flaw)]].pop
            sim.run(1, 1)
        for receiver in sim.watch.receivers:
            receiver.finish()
        sim.line("rtl_tcp").read = list
        sim.run(1, 1)
        return sim


def messages(sim):
    return sorted((each.source.khz, each.message.text) for each in sim.seen(MessageHeard) if each.finished)


@pytest.mark.parametrize("spur_db", [-5, 20])
def test_a_spur_is_no_message_and_no_call_on_another_channel(data_dir, spur_db):
    tones = np.concatenate(
        [compose.tones(announcement()), sdr.telex(ONE, "NO HEADER, BUT LONG ENOUGH TO KEEP")]
    )
    sim = heard(data_dir, sdr.band_of((tones, -3, 45), (tones, 5, spur_db), rate_hz=RATE_HZ), 4202, 4210)
    assert {khz for khz, _ in messages(sim)} == {4202} and (4202, ONE) in messages(sim)
    assert [each.khz for each in sim.seen(CallHeard)] == [4202]


def teletype(text):
    words = [SITOR_WORDS.index(word) for word in text_words(text)]
    return 1 - np.repeat(TONES[words], [2, 2, 2, 2, 2, 2, 3], axis=1).ravel()


SENT = {
    "sitor": ([sdr.telex(text) for text in (ONE, ONE.replace("EA01", "TA01"))], {}),
    "rtty": (
        [teletype(f"ZCZC 123\n{text * 4}\nNNNN\n") for text in ("FOG IN DOVER ", "WEST 8 LATER ")],
        {"shift_hz": 450},
    ),
    "fax": ([fax.drawn(50, seed).ravel() / 255 for seed in (1, 2)], {"shift_hz": 800, "baud": 2 * WIDTH}),
}


@pytest.mark.parametrize("is_spur", [True, False])
@pytest.mark.parametrize("mode", SENT)
def test_an_unwatched_stations_spur_is_left_out_but_a_station_much_like_it_is_not(data_dir, mode, is_spur):
    (strong, other), how = SENT[mode]
    samples = sdr.band_of((strong, -3, 45), (strong if is_spur else other, 5, 15), rate_hz=RATE_HZ, **how)
    assert bool(heard(data_dir, samples, 4210).seen(MessageHeard | ChartHeard)) != is_spur


def test_a_weak_station_that_differs_from_its_strong_neighbour_in_one_letter_is_kept(data_dir):
    twin = ONE.replace("EA01", "TA01")
    samples = sdr.band_of((sdr.telex(ONE), -3, 45), (sdr.telex(twin), 5, -3), rate_hz=RATE_HZ)
    assert messages(heard(data_dir, samples, 4202, 4210)) == [(4202, ONE), (4210, twin)]


@pytest.mark.parametrize(("order", "offset_khz"), [(2, 2.5), (-3, -5 / 3)])
def test_what_overload_makes_of_a_station_is_no_message(data_dir, order, offset_khz):
    clean = sdr.band_of(
        (sdr.telex(ONE.replace("NAB", "NAB TOWER, IN THE SOLENT")), offset_khz, 50), rate_hz=RATE_HZ
    )
    product = 0.03 * np.abs(clean) * np.exp(1j * order * np.angle(clean))
    assert not messages(heard(data_dir, clean + product, 4210))


@pytest.mark.parametrize(("order", "off_khz", "sent"), [(1, 0, "text"), (1, 0, "call"), (3, 0.1, "call")])
def test_what_is_read_from_beneath_a_spur_is_kept(data_dir, order, off_khz, sent):
    strong = sdr.telex(ONE.replace("NAB", "NAB TOWER, IN THE SOLENT"))
    weak = sdr.telex(TWO) if sent == "text" else compose.tones(announcement())
    samples, alone = sdr.band_of((strong, -3, 55), rate_hz=RATE_HZ), {"noise": sdr.NOISE / 1e6}
    samples += sdr.band_of((strong, 5 + off_khz, 120 + 15), rate_hz=RATE_HZ, shift_hz=170 * order, **alone)
    beneath = sdr.band_of((weak, 5, 120 + 6), rate_hz=RATE_HZ, lead_s=4, tail_s=0, **alone)
    samples[: len(beneath)] += beneath
    sim = heard(data_dir, samples, 4210)
    assert any("TB02" in text for _, text in messages(sim)) if sent == "text" else sim.seen(CallHeard)


@pytest.mark.parametrize("watched", [(4210,), (4202, 4210)])
def test_the_spur_of_a_distress_call_is_left_out_only_if_the_call_itself_was_heard(data_dir, watched):
    tones = compose.tones(compose.alert(compose.Distress("235012345")))
    sim = heard(data_dir, sdr.band_of((tones, -3, 45), (tones, 5, 10), rate_hz=RATE_HZ), *watched)
    assert [each.khz for each in sim.seen(CallHeard)] == [watched[0]]


def test_channels_that_share_their_audio_each_keep_their_own_station(data_dir):
    samples = sdr.band_of((sdr.telex(ONE), 4.5, 10), (sdr.telex(TWO), 5, 10), rate_hz=RATE_HZ)
    assert messages(heard(data_dir, samples, 4209.5, 4210)) == [(4209.5, ONE), (4210, TWO)]


@pytest.mark.parametrize(("snr_db", "rings"), [(-30, True), (10, False)])
def test_a_wrong_rate_rings_unless_a_station_proves_it_right(data_dir, snr_db, rings):
    samples = sdr.band_of((sdr.telex(ONE), 5, snr_db), rate_hz=RATE_HZ, tail_s=55)
    assert (
        any("Too fast." in str(each) for each in heard(data_dir, samples, 4210, flaw="Too fast.").events)
        == rings
    )


def test_clipping_is_told(data_dir):
    noise = sdr.band_of(([0], 0, 0), rate_hz=RATE_HZ, noise=1.0).view(np.float32).clip(-1, 1)
    assert any(
        "overloaded" in str(each) for each in heard(data_dir, noise.view(np.complex64), 4210).seen(Noted)
    )
