"""I/Q with stations in it, and Debian's real rtl_tcp with no dongle."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from navtexdesk.decoders.sitor.encode import broadcast_tones
from navtexdesk.devices.sdr.band import RATE_HZ
from support.waiting import wait_for

NOISE = 0.012
"""Of I and of Q: a bit and a half of a dongle."""


def telex(*texts):
    return broadcast_tones(texts, opening_s=3)


def band_of(*stations, rate_hz=RATE_HZ, lead_s=2.0, tail_s=4.0, noise=NOISE, seed=1, shift_hz=170, baud=100):
    """Each station is its tones, its offset from the centre in kHz, and its SNR in 500 Hz."""
    count = round((max(len(tones) for tones, *_ in stations) / baud + lead_s + tail_s) * rate_hz)
    band = np.random.default_rng(seed).standard_normal(2 * count, np.float32).view(np.complex64) * noise
    for tones, offset_khz, snr_db in stations:
        lengths = np.diff(np.arange(len(tones) + 1) * rate_hz // baud)
        hz = (1000 * offset_khz + shift_hz * (np.asarray(tones) - 0.5)).repeat(lengths)
        angles = (2 * np.pi * (np.cumsum(hz / rate_hz) % 1)).astype(np.float32)
        amplitude = noise * (1000 / rate_hz * 10 ** (snr_db / 10)) ** 0.5
        band[round(lead_s * rate_hz) :][: len(hz)] += amplitude * (np.cos(angles) + 1j * np.sin(angles))
    return band


def packed(band, kind="u8"):
    pairs = band.astype(np.complex64).view(np.float32)
    if kind == "u8":
        return (pairs * 127.5 + 128).clip(0, 255).astype("u1").tobytes()
    return (pairs if kind == "f32" else np.rint(pairs * 32767).astype("<i2")).tobytes()


def with_dongle(folder, speed=8, tuner=5):
    """The environment in which rtl_tcp, started in `folder`, plays the files there."""
    if not (shutil.which("rtl_tcp") and shutil.which("cc")):
        pytest.skip("needs rtl_tcp and a C compiler")
    library = folder / "dongle.so"
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_name("dongle.c")], check=True
    )
    return os.environ | {"LD_PRELOAD": str(library), "SPEED": str(speed), "TUNER": str(tuner)}


@contextmanager
def rtl_tcp(folder, port=0, **dongle):
    with socket.create_server(("127.0.0.1", port)) as spare:
        port = spare.getsockname()[1]
    log, command = folder / "rtl_tcp.log", ["stdbuf", "-oL", "rtl_tcp", "-a", "127.0.0.1", "-p", str(port)]
    environment = with_dongle(folder, **dongle)
    with (
        log.open("w") as file,
        subprocess.Popen(command, cwd=folder, env=environment, stdout=file, stderr=file) as process,
    ):
        try:
            wait_for(lambda: "listening" in log.read_text())
            yield SimpleNamespace(input=f"rtl_tcp:127.0.0.1:{port}", port=port, log=log, process=process)
        finally:
            process.kill()
