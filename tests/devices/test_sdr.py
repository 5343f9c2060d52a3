import socket
import struct
import threading
import time
from contextlib import closing, contextmanager, suppress
from types import SimpleNamespace

import numpy as np
import pytest

from navtexdesk.decoders.dsc.channels import PRESETS
from navtexdesk.decoders.fax.chart import WIDTH
from navtexdesk.decoders.modem import iq
from navtexdesk.devices.sdr import band, rtl_tcp
from navtexdesk.devices.sdr.address import server_of
from navtexdesk.devices.sdr.rtl_tcp import RtlTcpInput
from navtexdesk.devices.sdr.stream import Tuning
from navtexdesk.errors import UserError
from navtexdesk.stations.channels import MSI_KHZ
from support import fax, sdr
from support.waiting import wait_for

BURST = 262_144


def sliced(samples, rate_hz, centre_hz, pieces=1):
    blocks = np.array_split(samples.astype(np.complex64).view(np.float32).reshape(-1, 2), pieces)
    return np.concatenate([*iq.to_audio(rate_hz, blocks, [centre_hz])])[:, 0]


@pytest.mark.parametrize("rate_hz", [12_000, 48_000, 250_000])
def test_a_tone_comes_out_whole_and_a_far_stronger_one_beside_it_does_not(rate_hz):
    times_s = np.arange(3 * rate_hz) / rate_hz
    wanted, other = (np.exp(2j * np.pi * hz * times_s) for hz in (3_133.3, -5_211.1))
    audio = sliced(1e-3 * wanted + other, rate_hz, 3000, pieces=17)[3200:16000]
    tone = np.exp(2j * np.pi * 1633.3 * np.arange(len(audio)) / iq.AUDIO_RATE_HZ)
    fitted = (2 * (audio * tone.conj()).mean() * tone).real
    assert fitted.max() == pytest.approx(1e-3, rel=0.01)
    assert (audio - fitted).std() < 2e-5


def test_an_image_is_taken_out_and_the_station_beneath_it_is_not():
    tones = np.random.default_rng(1).integers(0, 2, (2, 600))
    clean = sdr.band_of((tones[0], 14, 50), (tones[1], -14, 5), rate_hz=48_000, lead_s=0, tail_s=0)
    mismatched = clean.real * 1.05 + 1j * (clean.imag + 0.04 * clean.real)
    expected, heard = (sliced(each, 48_000, -14_000)[6400:-2000] for each in (clean, mismatched))
    assert np.corrcoef(expected, heard)[0, 1] > 0.99


def test_a_wide_recording_gives_a_slice_to_fax_and_to_telex():
    chart = sdr.band_of((fax.drawn(24).ravel() / 255, 7, 15), rate_hz=24_000, shift_hz=800, baud=2 * WIDTH)
    tones = np.random.default_rng(1).integers(0, 2, 1200)
    others = sdr.band_of((tones, -5, 40), rate_hz=24_000, noise=0.003, seed=2)
    centres_hz = iq.slice_centres(24_000, [(chart + others).view(np.float32).reshape(-1, 2)])
    assert centres_hz == pytest.approx([-5000, 7000 - 400], abs=60)


@pytest.mark.parametrize("khz", [*MSI_KHZ, *PRESETS, 100.0, 7880.0, 30_000.0])
def test_no_channel_of_a_stop_lies_on_the_spike_or_on_anothers_image(khz):
    centre, channels = band.stop_at(khz, (518.0,))
    offsets = np.array(channels) - centre
    assert khz in channels and np.all((abs(offsets) >= 10) & (abs(offsets) < 100))
    assert np.abs(offsets + offsets[:, None]).min() >= 3


def test_a_stop_adds_the_known_channels_of_its_band_and_home_adds_none():
    assert band.stop_at(518, (518.0,))[1] == (518,)
    assert band.stop_at(8416.5, (518.0, 490.0))[1] == (8416.5, 8414.5)
    centre, channels = band.stop_at(490, (518.0,))
    assert centre == band.centre_for((518.0,)) and {490, 518} < set(channels)


@pytest.mark.parametrize(
    "name", ["rtl_tcp:", "rtl_tcp:1234", "rtl_tcp:pi:99999", "rtl_tcp:a..b:1", "rtl_tcp:[:1"]
)
def test_a_bad_address_is_refused(name):
    with pytest.raises(UserError, match="no SDR's address"):
        server_of(name)


@contextmanager
def opened(name, *khz, **settings):
    with closing(RtlTcpInput(name)) as line:
        line.tune(Tuning(khz, band.centre_for(khz), **settings))
        yield line


@pytest.mark.parametrize(
    ("tuner", "khz", "direct", "mode"),
    [(5, 518, True, 2), (6, 518, True, 0), (5, 26100.5, True, 0), (5, 518, False, 0)],
)
def test_each_dongle_gets_its_commands_and_never_those_of_the_bias_tee(tmp_path, tuner, khz, direct, mode):
    with sdr.rtl_tcp(tmp_path, tuner=tuner, speed=10) as server:
        at_start = len(server.log.read_text())
        with opened(server.input, khz, gain_db=20, ppm=-30, direct_sampling=direct) as line:
            wait_for(line.read)
        said = server.log.read_text()[at_start:]
    for command in (f"set_direct_sampling {mode}", "set_freq_correction -30", "set_tuner_gain 200"):
        assert command in said
    assert "bias" not in said and "offset" not in said


def test_a_server_that_is_in_use_or_gone_is_told(tmp_path, monkeypatch):
    monkeypatch.setattr(rtl_tcp, "_ANSWER_S", 0.5)
    with sdr.rtl_tcp(tmp_path) as server, opened(server.input, 518) as first:
        wait_for(first.read)
        with opened(server.input, 490) as second:
            assert "in use" in wait_for(lambda: second.fault)
        server.process.kill()
        assert "is gone" in wait_for(lambda: first.fault)
    with opened(server.input, 518) as third:
        assert "cannot be reached" in wait_for(lambda: third.fault)


@pytest.mark.parametrize(
    ("rate_hz", "told"), [(250_030, ""), (256_000, "256,000"), (192_000, "192,000"), (2_048_000, "2,048,000")]
)
def test_a_server_that_delivers_another_rate_is_told(monkeypatch, rate_hz, told):
    now_s = 0
    monkeypatch.setattr(rtl_tcp, "time", SimpleNamespace(monotonic=lambda: now_s))
    count = rtl_tcp._Count()
    while now_s < 13:
        now_s += BURST / 2 / rate_hz
        count.lost(BURST)
    assert told in count.flaw and bool(told) == bool(count.flaw)


def test_a_missing_dongle_is_told_in_the_words_of_rtl_tcp(tmp_path, monkeypatch):
    (tmp_path / "rtl_tcp").write_text("#!/bin/sh\necho No supported devices found. >&2\nexit 1\n")
    (tmp_path / "rtl_tcp").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with opened("rtl_tcp", 518) as line:
        fault = wait_for(lambda: line.fault)
    assert "plug it in" in fault and "No supported devices" in fault


@contextmanager
def faulty_server(bursts):
    """It sends what `bursts(state)` yields, and notes the centre that it was last given."""
    state = SimpleNamespace(centre_hz=0, connections=0)

    def obey(link):
        with suppress(OSError, struct.error):
            while True:
                code, value = struct.unpack(">BI", link.recv(5, socket.MSG_WAITALL))
                state.centre_hz = value if code == 1 else state.centre_hz

    def serve():
        with suppress(OSError):
            while True:
                with listener.accept()[0] as link, suppress(OSError):
                    state.connections += 1
                    link.sendall(struct.pack(">4sII", b"RTL0", 5, 29))
                    threading.Thread(target=obey, args=(link,), daemon=True).start()
                    for burst in bursts(state):
                        link.sendall(burst)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield f"rtl_tcp:127.0.0.1:{listener.getsockname()[1]}", state
        listener.shutdown(socket.SHUT_RDWR)


def test_lost_bursts_are_told_and_nothing_old_passes_for_the_new_channel(monkeypatch):
    """The old centre is at full scale. After a stall, the server still holds four seconds of it."""
    monkeypatch.setattr(rtl_tcp, "_COUNTED_S", 0.3)
    loud, faint = (
        np.random.default_rng(1).choice(pair, BURST).astype("u1").tobytes() for pair in ([0, 255], [126, 129])
    )

    def bursts(state):
        if state.connections == 1:
            yield loud * 3
            time.sleep(1.5)
            while state.centre_hz < 1e6:
                yield loud[:999]
                time.sleep(0.5)
                yield loud[999:]
            yield loud * 8
        while True:
            time.sleep(0.05)
            yield faint

    with faulty_server(bursts) as (name, _), opened(name, 518) as line:
        wait_for(lambda: any(block.after_loss and block.clipped > 0.9 for block in line.read()))
        line.tune(Tuning((8416.5,), band.centre_for((8416.5,))))
        new = wait_for(lambda: [block for block in line.read() if block.khz == (8416.5,)])
    assert new[0].clipped == 0
