"""The figures of SDR input in docs/figures.md. Needs ../shared; `load` needs rtl_tcp and PulseAudio too.

sdr.py sensitivity  8-bit I/Q beside a station 40 dB stronger, against the same noise as audio
sdr.py survey       how weak a station `decode --iq` finds in a wide recording
sdr.py load         three channels of an SDR, beside three sound-card receivers
"""

# ruff: noqa: E402 (the paths and the thread count must be set first)
import os
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path += [str(ROOT.parent / "shared" / "bench"), str(ROOT / "tests")]

import airtest as air
import numpy as np
import psutil
import soundfile
from scipy.signal import resample_poly

from navtexdesk import decode_audio, decode_file
from navtexdesk.devices.audio.audiofile import unpacked
from navtexdesk.devices.sdr.band import RATE_HZ, centre_for
from navtexdesk.devices.sdr.stream import Band
from support import sdr
from support.commands import navtexdesk, start
from support.pulse import pulse_server


def errors(sent, found):
    return air.score("\n\n".join(sent), "\n\n".join(each["text"] for each in found))["errors"]


def sensitivity(_scratch):
    centre_khz = centre_for((518, 490))
    print("| SNR, dB | Errors as audio, % | Errors through the SDR, % |")
    for snr_db in (-6.5, -6, -5.5):
        rates = []
        for seed in range(1, 5):
            rng = np.random.default_rng(seed)
            sent, other = (air.pick_messages(air.CORPUS, 500, rng) for _ in range(2))
            tones = air.sitor_bits(sent)
            alone = sdr.band_of((tones, 518 - centre_khz, snr_db), seed=seed)
            strong = np.resize(air.sitor_bits(other), len(tones))
            beside = (
                alone
                + sdr.band_of((strong, 490 - centre_khz, snr_db + 40), seed=seed)
                - sdr.band_of((strong, 0, -200), seed=seed)
            )
            band, samples = Band(RATE_HZ, centre_khz), unpacked(sdr.packed(beside), "u8", 2)
            blocks = [band.block(part, (518,)) for part in (*np.array_split(samples, 200), None)]
            through = list(decode_audio([block.samples[:, 0] for block in blocks if block], 6400))
            mixed = alone * np.resize(
                np.exp(-2j * np.pi * (518 - centre_khz) * np.arange(250) / 250), len(alone)
            )
            narrow = resample_poly(resample_poly(mixed, 1, 100), 4, 1)
            audio = (narrow * np.exp(2j * np.pi * 0.17 * np.arange(len(narrow)))).real
            rates.append((errors(sent, list(decode_audio([audio], 10_000))), errors(sent, through)))
        print("| {:+g} | {:.2f} | {:.2f} |".format(snr_db, *100 * np.mean(rates, 0)), flush=True)


def survey(scratch):
    print("| SNR, dB | Found, of 5 | Errors, % |")
    for snr_db in (-8, -7, -6):
        rates = []
        for seed in range(1, 6):
            rng = np.random.default_rng(seed)
            sent, offset_khz = air.pick_messages(air.CORPUS, 100, rng)[:1], rng.uniform(10, 22)
            band = sdr.band_of((air.sitor_bits(sent), offset_khz, snr_db), rate_hz=48_000, seed=seed)
            soundfile.write(scratch / "iq.wav", band.view(np.float32).reshape(-1, 2), 48_000)
            rates.append(errors(sent, list(decode_file(scratch / "iq.wav", iq=True))))
        print(
            f"| {snr_db:+g} | {sum(rate < 0.9 for rate in rates)} | {100 * np.mean(rates):.1f} |", flush=True
        )


def load(scratch):
    def used_s(process):
        parent = psutil.Process(process.pid)
        return sum(sum(each.cpu_times()[:4]) for each in (parent, *parent.children()))

    start_s, length_s = 20, 60
    noise = np.random.default_rng(1).normal(0, 0.05, 48_000 * (start_s + length_s + 15))
    soundfile.write(scratch / "noise.wav", noise, 48_000)
    with (
        pulse_server("speaker", "radio") as pulse,
        sdr.rtl_tcp(scratch, speed=1) as server,
        ExitStack() as stack,
    ):
        for name in ("one", "two"):
            pulse.pactl("load-module", "module-remap-source", "master=radio.monitor", f"source_name={name}")
        receivers = []
        for folder, inputs in (("sdr", [server.input] * 3), ("cards", ["radio.monitor", "one", "two"])):
            store = ["--data-dir", scratch / folder]
            for number, (name, khz) in enumerate(zip(inputs, (518, 490, 486), strict=True), 1):
                navtexdesk(*store, "receivers", number, "--input", name, "--khz", khz, env=pulse.env)
            receivers.append(
                stack.enter_context(start(*store, "run", log=scratch / f"{folder}.log", env=pulse.env))
            )
        pulse.play(scratch / "noise.wav")
        time.sleep(start_s)
        before_s = np.array([used_s(receiver) for receiver in receivers])
        time.sleep(length_s)
        percent = 100 * ([used_s(receiver) for receiver in receivers] - before_s) / length_s
        for folder in ("sdr", "cards"):
            status = navtexdesk("--data-dir", scratch / folder, "status", "--json").objects
            assert [each["state"] for each in status] == ["listening"] * 3, status
    print("Of one core: three channels of an SDR {:.1f}%, three sound cards {:.1f}%".format(*percent))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (sensitivity, survey, load)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder))
