"""The window, `run`, `demo`, `status` and `selftest`."""

import signal
import tempfile
from dataclasses import replace
from pathlib import Path

import click

from navtexdesk.cli.common import data_dir, json_option, open_store, parse_khz, say, say_json, say_table, tell
from navtexdesk.cli.console import Console
from navtexdesk.devices.audio.audiofile import RAW_KINDS, RawStream
from navtexdesk.devices.audio.inputs import Input, PipeInput
from navtexdesk.devices.sdr.stream import Band, IqPipe
from navtexdesk.errors import UserError
from navtexdesk.files.decoding import AUDIO_RATES_HZ, IQ_RATES_HZ
from navtexdesk.settings.declared import RECEIVERS, RIG_ADDRESS
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.file.database import StoreError
from navtexdesk.store.file.folder import NOT_ANSWERING
from navtexdesk.watch import demo as exercise
from navtexdesk.watch import waking
from navtexdesk.watch.alerts.alarm import TRIAL
from navtexdesk.watch.assembly import full_selftest, live_watch
from navtexdesk.watch.audio.setups import full_input_name, save_setups
from navtexdesk.watch.hardware import Devices
from navtexdesk.watch.runner import Runner
from navtexdesk.watch.tuning.status import PART
from navtexdesk.watch.watch import Watch
from navtexdesk.wording.waking import QUESTION, TITLES, VERDICTS, Answer, worst

_LOWEST_IQ_HZ = 4000


def open_window(demo: bool = False, watch: Watch | None = None) -> None:
    try:
        import tkinter  # noqa: F401
    except ImportError:
        raise UserError(
            "The window needs Tk; on Debian, install python3-tk, or use `navtexdesk run`."
        ) from None
    from navtexdesk.gui import app

    app.open_window(data_dir(), demo=demo, watch=watch)


@click.command()
@click.option(
    "--input",
    "input_name",
    metavar="NAME",
    help="A sound input, rtl_tcp or rtl_tcp:HOST:PORT, remembered; - is raw 16-bit audio, or I/Q.",
)
@click.option("--rate", "rate_hz", type=int, metavar="HZ", help="The sample rate of standard input.")
@click.option("--iq", type=click.Choice(list(RAW_KINDS)), help="Standard input is I/Q, of this type.")
@click.option("--centre-khz", callback=parse_khz, metavar="F", help="The centre of that I/Q.")
@click.option("--khz", callback=parse_khz, metavar="F", help="The first receiver's channel, for this run.")
@click.option("--rig", metavar="HOST:PORT", help="Tune the radio through this rigctld, for this run.")
@click.option("--window", is_flag=True, help="Open the window after all.")
@json_option
def run(
    input_name: str | None,
    rate_hz: int | None,
    iq: str | None,
    centre_khz: float | None,
    khz: float | None,
    rig: str | None,
    window: bool,
    as_json: bool,
) -> None:
    """Run the whole receiver without a window, until interrupted."""
    if (input_name == "-") != (rate_hz is not None):
        raise UserError("Raw audio on standard input needs both --input - and --rate, such as --rate 48000.")
    if (iq or centre_khz) and not (iq and centre_khz and input_name == "-"):
        raise UserError("I/Q on standard input needs all of --input -, --iq, --rate and --centre-khz.")
    lowest_hz, highest_hz = (_LOWEST_IQ_HZ, IQ_RATES_HZ[1]) if iq else AUDIO_RATES_HZ
    if rate_hz is not None and not lowest_hz <= rate_hz <= highest_hz:
        raise UserError(f"--rate must be from {lowest_hz} to {highest_hz} Hz.")
    store, devices = open_store("watch"), Devices()
    store.running.claim()
    setups = store.settings.get(RECEIVERS)
    if input_name not in (None, "-"):
        old, new = setups[0].input, full_input_name(input_name)
        setups = tuple(replace(setup, input=new) if setup.input == old else setup for setup in setups)
        try:
            save_setups(store, setups, chosen_anew=new)
        except StoreError as error:
            tell(f"{error} The input is used, but not remembered.")
            store.settings.override(RECEIVERS, setups)
    setups = (replace(setups[0], khz=khz or setups[0].khz), *setups[1:])
    if rate_hz:
        pipe: Input
        if iq and centre_khz:
            pipe = iq_pipe = IqPipe(RawStream(rate_hz, 2, iq), centre_khz, ends=not window)
            setups = _held_by(iq_pipe.band, setups)
        else:
            pipe, setups = PipeInput(RawStream(rate_hz), ends=not window), setups[:1]
        devices = Devices(open_input=lambda *_: pipe)
        store.settings.override(RECEIVERS, tuple(replace(each, input="-", side="both") for each in setups))
    elif khz:
        store.settings.override(RECEIVERS, RECEIVERS.parse(RECEIVERS.dump(setups)))
    if rig:
        store.settings.override(RIG_ADDRESS, RIG_ADDRESS.parse(rig))
    if window:
        open_window(watch=live_watch(store, devices))
    else:
        _run_until_interrupted(live_watch(store, devices), as_json)


def _held_by(band: Band, setups: tuple[ReceiverSetup, ...]) -> tuple[ReceiverSetup, ...]:
    """One receiver for each channel."""
    held = {each.khz: each for each in reversed(setups) if band.holds(each.khz)}
    outside = ", ".join(khz_text(each.khz) for each in setups if each.khz not in held)
    if not held:
        raise UserError(f"This I/Q does not hold {outside}: change its centre, or give a channel with --khz.")
    if outside:
        tell(f"This I/Q does not hold {outside}, which goes unwatched.")
    return tuple(each for each in setups if each in held.values())


@click.command()
@click.option("--terminal", is_flag=True, help="Print to the terminal even when there is a screen.")
@json_option
def demo(terminal: bool, as_json: bool) -> None:
    """Receive a built-in exercise broadcast. Nothing is kept."""
    if not terminal and not as_json:
        try:
            open_window(demo=True)
            return
        except UserError:
            tell("No window can be opened here, so the demonstration runs in the terminal.")
    (tell if as_json else say)(exercise.NOTICE + "\n")
    with tempfile.TemporaryDirectory(prefix="navtexdesk-demo-") as folder:
        _run_until_interrupted(exercise.demo_watch(Path(folder), paced=False), as_json)


def _run_until_interrupted(watch: Watch, as_json: bool) -> None:
    """The watch has its own thread, so a terminal that stops reading cannot hold it up."""
    runner, console = Runner(watch), Console(watch, as_json)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):  # nohup
            signal.signal(number, lambda *_: runner.stop())
    runner.start()
    try:
        while not runner.wait(0.5 if watch.calm else 0.1):
            console.show()
        console.show()
    finally:
        runner.stop()
        runner.wait()
    if watch.writer.backlog:
        raise UserError("What was received since the disk could not be written has not been saved.")


@click.command()
@click.option(
    "--sound-alarm", is_flag=True, help="Sound the distress alarm for a few seconds, as it really would."
)
@json_option
def status(sound_alarm: bool, as_json: bool) -> int:
    """Show what the running receiver is doing, and whether it will wake you."""
    running = open_store().running
    published = running.status()
    if published is None or published["silent"]:
        tell(NOT_ANSWERING if published else "No receiver is running.")
        return 1
    if sound_alarm:
        running.request(TRIAL)
    answers = [Answer(**each) for each in published["parts"].get(waking.PART, {}).get("answers", ())]
    will_wake = worst(answers).ok if answers else None
    if as_json:
        wake = {"ok": will_wake} | {each.name: {"ok": each.ok, "detail": each.detail} for each in answers}
        for receiver in published["receivers"]:
            facts = {key: receiver[key] for key in ("name", "khz", "source", "state", "text")}
            say_json({"kind": "receiver", **facts, "wake": wake})
        return 0
    say_table(
        (each["name"], khz_text(each["khz"]), each["source"], f"{each['level_dbfs']:.0f} dBFS", each["text"])
        for each in published["receivers"]
    )
    if tuning := published["parts"].get(PART):
        say(" ".join(filter(None, (tuning["text"], tuning["fault"], f"Next broadcast: {tuning['next']}."))))
    say(f"\n{QUESTION} {VERDICTS[will_wake]}.")
    say_table((TITLES[each.name], VERDICTS[each.ok].lower(), each.detail) for each in answers)
    return 0


@click.command()
@json_option
def selftest(as_json: bool) -> int:
    """Test the decoder, memory, clock, inputs, alarm sound, rig, ports and printer."""
    failed = False
    for check in full_selftest(open_store()):
        failed |= check.ok is False
        if as_json:
            say_json({"kind": "check", **check._asdict()})
        else:
            say(f"{ {True: 'ok', False: 'FAILED', None: ''}[check.ok]:<6}  {check.name}: {check.detail}")
    return int(failed)
