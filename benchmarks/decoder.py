"""The decoder's figures in docs/figures.md. Needs ../shared, whose modulator is not ours.

decoder.py              the first five below
decoder.py sensitivity  errors at each path's target SNR, and at +15 dB
decoder.py radios       telex and DSC through real radios, and several stations at once
decoder.py rooms        a microphone by the loudspeaker, in twenty rooms
decoder.py cost         speed and memory; with --against, in turn with another checkout
decoder.py listening    the load of a receiver that hears only noise, likewise; needs PulseAudio
decoder.py crowds       a passband full of stations
decoder.py repeats      three receptions at -6 dB, merged in the store
decoder.py texts        code groups, digits and other languages
decoder.py quiet        text and calls invented from ten hours of noise and other signals
decoder.py curves       errors against SNR; writes docs/images/sensitivity.png
"""

# ruff: noqa: E402 (the paths and the thread count must be set first)
import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.dont_write_bytecode = True
sys.path += [str(SHARED / "bench"), str(ROOT / "tests")]

import airtest as air
import conditions
import numpy as np
import offair
import psutil
import soundfile

from navtexdesk.decoders.decoder import Decoder
from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.dsc.repeats import conflict
from navtexdesk.decoders.sitor import chinese
from navtexdesk.decoders.sitor.events import Message, Text
from support import interference, sdr
from support.pulse import pulse_server

NAVTEXDESK = [sys.executable, "-m", "navtexdesk"]  # That of the working folder.
TARGETS_DB = {
    "noise": -5, "sloppy": -4.5, "untuned": -4.5, "static": -4, "carrier": -4, "cochannel": -2,
    "jumps": -0.5, "fading": 1, "flutter": 0, "niton": -4, "mondolfo": -3,
}  # fmt: skip
RECORDINGS = {"niton": ("niton_518.flac", 1700), "mondolfo": ("mondolfo_518.wav", 1002)}
CURVES_DB = {"noise": -8, "static": -7, "cochannel": -6, "jumps": -5, "fading": -3, "flutter": -4}
"""Where each curve starts."""
FLDIGI_DB = 1.75
CROWDS = {
    "Four 500 Hz apart, one 3 dB weaker": conditions.Case(0, others=((3, -500), (3, 500), (3, 1000))),
    "Five 450 Hz apart": conditions.Case(-3, others=tuple((0, 450 * n) for n in (-1, 1, 2, 3))),
    "Five, up to 20 dB stronger": conditions.Case(0, others=((20, -450), (20, 450), (3, 900), (10, 1350))),
    "Five, and one 8 dB beneath": conditions.Case(3, others=tuple((8, 450 * n + 7) for n in range(-1, 4))),
    "Eight 300 Hz apart": conditions.Case(5, others=tuple((0, 300 * n) for n in range(-2, 6) if n)),
}
ALERT_IN_QUIET = (112, 23, *[None] * 4, 105, *[None] * 5, 9, 41, 109, 127)
"""The one kind of call that the interference holds."""

# A child's peak memory starts at its parent's, so a small process of its own starts the decoder.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
"""


@cache
def recording(name):
    file, centre_hz = RECORDINGS[name]
    path = SHARED / "recordings" / file
    return offair.load(path, centre_hz), path.with_suffix(".txt").read_text("utf-8")


def reception(path, snr_db, seed, characters=3000):
    """The audio and the text, exactly as airtest.py and offair.py make them."""
    rng = np.random.default_rng(seed)
    if path in RECORDINGS:
        signal, text = recording(path)
    else:
        messages = air.pick_messages(air.CORPUS, characters, rng)
        signal, text = air.PATHS[path](air.sitor_bits(messages), rng), "\n\n".join(messages)
    return air.receive(signal, snr_db, rng), text


def navtexdesk(*arguments):
    done = subprocess.run(
        [*NAVTEXDESK, *arguments], cwd=ROOT, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode > 1:
        raise SystemExit(done.stderr)
    return done.stdout


def written(audio, scratch, rate_hz=air.RATE):
    soundfile.write(scratch / "audio.wav", audio, rate_hz)
    return scratch / "audio.wav"


def scored(audio, text, scratch, path=""):
    """In percent: errors, unmarked errors and wrong digits."""
    printed = navtexdesk("decode", "--raw", written(audio, scratch))
    rates = air.score(text, air.without_other_station(text, printed) if path == "cochannel" else printed)
    return 100 * np.array([rates["errors"], rates["unmarked"], rates["wrong_digits"]])


def row(*cells):
    print(
        "|",
        " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells),
        "|",
        flush=True,
    )


def sensitivity(options, scratch):
    row("Path", "SNR, dB", "Errors, %", "Worst seed", "Unmarked, %", "Wrong digits, %", "Errors at +15 dB, %")
    for path, snr_db in TARGETS_DB.items():
        weak = np.array([scored(*reception(path, snr_db, seed), scratch, path) for seed in options.seeds])
        strong = scored(*reception(path, 15, options.seeds[0]), scratch, path)
        errors, unmarked, digits = weak.mean(0)
        row(path, f"{snr_db:+g}", errors, weak[:, 0].max(), unmarked, digits, strong[0])


def through(case, seed, scratch, characters=1500):
    """As conditions.py scores telex: errors and wrong digits; and the reported error rate. In percent."""
    rng = np.random.default_rng(seed)
    signal, texts = conditions.stations(case, air.CORPUS, characters, rng)
    found = decoded(conditions.heard(signal, case, case.snr_db, rng), "message", scratch)
    rates, lengths = conditions.worst_station(texts, found), [len(each["text"]) for each in found]
    reported = np.average([each["error_rate"] for each in found], weights=lengths) if found else 1
    return 100 * np.array([rates["errors"], rates["wrong_digits"], reported])


def calls_through(name, snr_db, seed, scratch):
    """As conditions.py scores DSC: calls missed, and false calls. In percent."""
    rng = np.random.default_rng(seed)
    sent = [air.random_call(rng) for _ in range(40)]
    signal = np.concatenate([np.pad(air.fsk(air.dsc_bits(call), rng), air.RATE // 2) for call in sent])
    found = decoded(conditions.heard(signal, conditions.CASES[name], snr_db, rng), "dsc", scratch)
    valid = [each["symbols"] for each in found if each["valid"]]
    counts = [sum(call not in valid for call in sent), sum(call not in sent for call in valid)]
    return 100 * np.array(counts) / len(sent)


def decoded(audio, kind, scratch):
    found = map(json.loads, navtexdesk("decode", "--json", written(audio, scratch)).splitlines())
    return [each for each in found if each["kind"] == kind]


def radios(options, scratch):
    row("Case", "SNR, dB", "Errors, %", "Wrong digits, %")
    for name, case in conditions.CASES.items():
        if name != "room":
            rates = [through(case, seed, scratch) for seed in options.seeds]
            row(name, f"{case.snr_db:+g}", *np.mean(rates, 0)[:2])
    row("DSC", "SNR, dB", "Missed, %", "False, %")
    for name in ("narrow", "agc", "birdie"):
        for snr_db in (1, 15):
            rates = [calls_through(name, snr_db, seed, scratch) for seed in options.seeds]
            row(name, f"{snr_db:+g}", *np.mean(rates, 0))


def crowds(options, scratch):
    row("Stations", "SNR of the weakest, dB", "Errors of the worst, %", "Wrong digits, %")
    for name, case in CROWDS.items():
        rates = [through(case, seed, scratch, characters=600) for seed in options.seeds]
        row(name, f"{case.snr_db:+g}", *np.mean(rates, 0)[:2])


def rooms(_options, scratch):
    room = conditions.CASES["room"]
    errors, digits, reported = np.transpose([through(room, seed, scratch) for seed in range(1, 21)])
    row("Rooms of 20 within 4%", "Most errors, %", "Most wrong digits, %", "Over 8%, yet reported within 4%")
    row(sum(errors <= 4), errors.max(), digits.max(), sum((errors > 8) & (reported <= 4)))


def checkouts(options, scratch):
    """Each with an environment in which it keeps its compiled code, as an installed program does."""
    cache = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(scratch / "compiled")}
    return [(tree, cache | {"PYTHONPATH": str(tree)}) for tree in (ROOT, options.against) if tree]


def cost(options, scratch):
    def measured(flags, path):
        """`[tree, figure]`: processor seconds and peak MB."""
        command = [sys.executable, "-c", MEASURE, *NAVTEXDESK, "decode", *flags.split(), path]
        runs = [
            subprocess.check_output(command, cwd=tree, env=os.environ | more, stderr=subprocess.DEVNULL)
            for tree, more in checkouts(options, scratch)
        ]
        return np.array([run.split() for run in runs], float)

    rng, ten_minutes = np.random.default_rng(1), 600 * air.RATE
    weak, strong = (reception("noise", snr_db, 1)[0][:ten_minutes] for snr_db in (-5, 15))
    stations = [
        (np.resize(air.sitor_bits(air.pick_messages(air.CORPUS, 1000, rng)), 18_000), khz, 10)
        for khz in (-14, 14)
    ]
    iq = sdr.band_of(*stations, rate_hz=192_000).view(np.float32).reshape(-1, 2)
    measured("--json", ROOT / "samples" / "warning.wav")
    row("Audio", "Peak memory, MB", "Processor time, s", *["Times as fast"] * bool(options.against))
    for name, audio, rate_hz, flags, count in (
        ("10 min at -5 dB", weak, air.RATE, "--raw", 7),
        ("10 min at +15 dB", strong, air.RATE, "--raw", 7),
        ("The same with --json", strong, air.RATE, "--json", 7),
        ("The same at 44.1 kHz", strong.repeat(4), 4 * air.RATE, "--raw", 7),
        ("10 min of noise", rng.normal(0, 0.1, ten_minutes), air.RATE, "--raw", 7),
        ("100 min at -5 dB", np.tile(weak, 10), air.RATE, "--raw", 1),
        ("3 min of I/Q at 192 kHz, two stations", iq, 192_000, "--iq --raw", 5),
    ):
        path = written(audio, scratch, rate_hz)
        used_s, peak_mb = np.transpose([measured(flags, path) for _ in range(count)])
        row(name, round(peak_mb[0].max()), np.median(used_s[0]), *np.median(used_s[1:] / used_s[0], 1))


def listening(options, scratch):
    def used_s(process):
        parent = psutil.Process(process.pid)
        recorders = [child for child in parent.children() if "--child" in child.cmdline()]
        return sum(sum(each.cpu_times()[:4]) for each in (parent, *recorders))

    start_s, length_s = 20, 90
    noise = np.random.default_rng(1).normal(0, 0.05, 48_000 * (start_s + length_s + 5))
    with pulse_server("speaker", "radio") as pulse, ExitStack() as stack:
        receivers = []
        for number, (tree, more) in enumerate(checkouts(options, scratch)):
            command = [
                *NAVTEXDESK,
                "--data-dir",
                scratch / f"data{number}",
                "run",
                "--input",
                "radio.monitor",
            ]
            receivers.append(stack.enter_context(subprocess.Popen(command, cwd=tree, env=pulse.env | more)))
            stack.callback(receivers[-1].terminate)
        pulse.play(written(noise, scratch, 48_000))
        time.sleep(start_s)
        before_s = np.array([used_s(receiver) for receiver in receivers])
        time.sleep(length_s)
        percent = 100 * ([used_s(receiver) for receiver in receivers] - before_s) / length_s
    row("One receiver listening, % of one core", *percent)


def repeats(options, scratch):
    row("Seed", "Messages sent", "Entries", "Errors of one reception, %", "Errors after three, %")
    for seed in options.seeds:
        rng = np.random.default_rng(seed)
        messages = air.pick_messages(air.CORPUS, 3000, rng)
        store, errors = ["--data-dir", scratch / f"store{seed}"], []
        for _ in range(3):
            audio = air.receive(air.fsk(air.sitor_bits(messages), rng), -6, rng)
            navtexdesk(*store, "decode", "--store", written(audio, scratch))
            texts = [json.loads(line)["text"] for line in navtexdesk(*store, "list", "--json").splitlines()]
            best = [min(air.score(sent, text)["errors"] for text in texts) for sent in messages]
            errors.append(100 * np.average(best, weights=list(map(len, messages))))
        row(seed, len(messages), len(texts), errors[0], errors[-1])


def texts(options, scratch):
    rng = np.random.default_rng(options.seeds[0])
    standard = (SHARED / "standards" / "MSC.512-105.zh.txt").read_text("utf-8")
    bodies = {
        "random digits": "".join(rng.choice(list("0123456789"), 3000)),
        "random letters": "".join(rng.choice(list(air.ALPHABET), 3000)),
        "Chinese triples": "".join(
            chinese.to_triple(each) or "" for each in standard if chinese.is_hanzi(each)
        ),
        "Italian": " ".join(recording("mondolfo")[1].split()[2:] * 4),
    }
    row("Text at -4 dB", "Errors, %", "Unmarked, %", "Wrong digits, %")
    for name, body in bodies.items():
        lines = [body[start : start + 60] for start in range(0, 3000, 60)]
        message = "\n".join(["ZCZC AA01", *lines, "NNNN"])
        row(name, *scored(air.receive(air.fsk(air.sitor_bits([message]), rng), -4, rng), message, scratch))


def quiet(options, _scratch):
    rng = np.random.default_rng(options.seeds[0])
    decoder, events, used_s = Decoder(interference.RATE_HZ), [], 0.0
    for _ in range(round(options.hours * 60)):
        audio = interference.mixture(60, rng)
        used_s -= time.process_time()
        events += decoder.feed(audio)
        used_s += time.process_time()
    events += decoder.flush()
    text = "".join(event.latin for event in events if isinstance(event, Text))
    row("Hours", "Messages", "Characters", "Calls that were not sent", "Times real time")
    messages = sum(isinstance(event, Message) for event in events)
    calls = sum(isinstance(event, Call) and conflict(event.symbols, ALERT_IN_QUIET) for event in events)
    row(f"{options.hours:g}", messages, len(text), calls, round(options.hours * 3600 / used_s))


def curves(options, scratch):
    from matplotlib.figure import Figure

    figure = Figure((7, 4), layout="constrained")
    axes = figure.subplots()
    row("Path", "SNR for 4% errors, dB")
    for path, lowest_db in CURVES_DB.items():
        snrs_db = lowest_db + 1.5 * np.arange(4)
        errors = [scored(*reception(path, snr_db, options.seeds[0]), scratch, path)[0] for snr_db in snrs_db]
        axes.semilogy(snrs_db, errors, "o-", label=path)
        row(path, f"{np.interp(-np.log(4), -np.log(errors), snrs_db, np.nan, np.nan):+.1f}")
    axes.axhline(4, color="grey", linestyle=":")
    axes.plot(FLDIGI_DB, 4, "kx", label="fldigi, noise")
    axes.set(xlabel="SNR in 500 Hz, dB", ylabel="Character errors, %")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend(ncols=2, loc="upper right")
    figure.savefig(ROOT / "docs" / "images" / "sensitivity.png", dpi=110)


def main():
    parts = {
        part.__name__: part
        for part in (sensitivity, radios, rooms, cost, listening, crowds, repeats, texts, quiet, curves)
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", nargs="?", choices=parts)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--hours", type=float, default=10, help="of quiet")
    parser.add_argument("--against", type=lambda name: Path(name).resolve(), metavar="CHECKOUT")
    options = parser.parse_args()
    for name in [options.part] if options.part else list(parts)[:5]:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](options, Path(scratch))
        print()


if __name__ == "__main__":
    main()
