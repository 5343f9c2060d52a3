"""The self-test of MSC.508(105) section 8. It touches neither the stored messages nor the radio's dial."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from uuid import uuid4

import numpy as np

from navtexdesk.decoders.dsc import compose
from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.dsc.symbols import Category, Telecommand
from navtexdesk.decoders.modem.transmit import fsk
from navtexdesk.decoders.sitor.encode import broadcast_tones
from navtexdesk.decoders.sitor.events import Message
from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.devices.audio.inputs import AudioBlock
from navtexdesk.devices.audio.outputs import DIVERTED
from navtexdesk.devices.audio.speaker import CardSpeaker
from navtexdesk.devices.audio.volume import VolumeWatch
from navtexdesk.devices.sdr.address import is_sdr
from navtexdesk.devices.sdr.band import centre_for
from navtexdesk.devices.sdr.stream import IqInput
from navtexdesk.devices.system import pulse
from navtexdesk.errors import UserError
from navtexdesk.settings.declared import ALARM_OUTPUT, CENTRE_HZ, RECEIVERS
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.entry import Source
from navtexdesk.store.file.folder import NOT_ANSWERING
from navtexdesk.store.journal import Note
from navtexdesk.store.store import Store
from navtexdesk.watch.audio import sound_check
from navtexdesk.watch.audio.diagnosis import LISTEN_S, diagnose
from navtexdesk.watch.audio.meter import OVERLOAD_ADVICE, SILENCE_ADVICE, LevelMeter
from navtexdesk.watch.audio.setups import pin_name, sdr_tuning
from navtexdesk.watch.audio.sides import Sides
from navtexdesk.watch.check import Check
from navtexdesk.watch.hardware import Devices

_TEXT = "ZCZC XZ99\nSELF-TEST. THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789.\nNNNN"
_RATE_HZ = 8000
_EARLIEST_UTC = datetime(2026, 1, 1, tzinfo=UTC)
_DEVICE_WAIT_S = 14.0
_ADVICE = {
    "no audio": f"No audio. {SILENCE_ADVICE}",
    "too quiet": "No band noise: turn the radio up, open its squelch, and check the cable and aerial.",
    "clipping": "The audio is clipping: turn it down.",
}

Test = Callable[[Store, Devices], Iterable[Check]]


def run_selftest(store: Store, devices: Devices | None = None, more: Iterable[Test] = ()) -> Iterator[Check]:
    """Takes some seconds and sounds the alarm briefly. It works beside a running receiver."""
    devices, checks = devices or Devices(), []
    for check in _run(store, devices, (decoder, memory, database, clock, inputs, alarm, *more, receptions)):
        checks.append(check)
        yield check
    passed = ", ".join(check.name for check in checks if check.ok)
    failed = "".join(f"FAILED: {check.name}. {check.detail} " for check in checks if check.ok is False)
    with suppress(UserError):  # the memory's own check reports that
        store.journal.note(Note(devices.clock.utc(), "selftest", f"{failed}Passed: {passed or 'none'}."))


def _run(store: Store, devices: Devices, tests: Iterable[Test]) -> Iterator[Check]:
    for test in tests:
        try:
            yield from test(store, devices)
        except Exception as error:  # one broken part must not hide the state of the others
            detail = str(error) if isinstance(error, UserError) else f"The test itself failed: {error!r}."
            yield Check(test.__name__.replace("_", " "), False, detail)


def decoder(store: Store, devices: Devices) -> Iterator[Check]:
    call = compose.call("009990001", "999000001", Category.SAFETY, Telecommand.TEST, [])
    tones = broadcast_tones([_TEXT], opening_s=3), compose.tones(call)
    audio = np.concatenate([np.pad(fsk(part, _RATE_HZ, 1700, amplitude=0.1), _RATE_HZ) for part in tones])
    decoding = devices.decoder(_RATE_HZ)
    events = [*decoding.feed(audio + np.random.default_rng(1).normal(0, 0.1, len(audio))), *decoding.flush()]
    heard = {
        "NAVTEX": any(isinstance(event, Message) and event.latin == _TEXT for event in events),
        "DSC": any(
            isinstance(event, Call) and event.valid and event.symbols == call.symbols for event in events
        ),
    }
    for name, ok in heard.items():
        yield Check(f"{name} decoder", ok, f"A test signal in noise was {'' if ok else 'not '}decoded.")


class _UndoError(Exception):
    pass


def memory(store: Store, devices: Devices) -> Iterator[Check]:
    token, text = uuid4().hex, None
    store.state.put("selftest", token)
    with Store(store.folder, verify=False) as other:
        on_disk = other.state.get("selftest") == token
    with suppress(_UndoError), store.db.transaction():
        text = store.memory.file(plain_message(_TEXT), Source("recording", 518), devices.clock.utc()).text
        raise _UndoError
    ok = on_disk and text == _TEXT
    yield Check("memory", ok, f"What was written {'was' if ok else 'could not be'} read back.")


def database(store: Store, devices: Devices) -> Iterator[Check]:
    store.db.verify(thorough=True)
    count = store.db.value("SELECT count(*) FROM messages")
    yield Check("database", not store.recovered, store.recovered or f"Sound, with {count} messages.")


def clock(store: Store, devices: Devices) -> Iterator[Check]:
    now_utc, error_s = devices.clock.utc(), (store.running.status() or {}).get("clock_error_s")
    latest_utc = max([_EARLIEST_UTC, *store.journal.last_heard().values()])
    reading = f"It reads {now_utc:%Y-%m-%d %H:%M:%S} UTC"
    if error_s is not None:
        yield Check("clock", abs(error_s) <= 1, f"{reading}, {error_s:+.1f} s from GNSS time.")
    elif now_utc < latest_utc - timedelta(minutes=1):
        yield Check("clock", False, f"{reading}, but it is at least {latest_utc:%Y-%m-%d %H:%M}; set it.")
    else:
        yield Check("clock", True, f"{reading}; without GNSS, compare it with a time signal.")


def inputs(store: Store, devices: Devices) -> Iterator[Check]:
    if status := store.running.status():
        if status["silent"]:
            raise UserError(NOT_ANSWERING)
        heard = [each["name"] for each in status["receivers"] if each["state"] != "no audio"]
        findings = _ask_receiver(store, heard) if sound_check.PART in status["parts"] else {}
        for each in status["receivers"]:
            found = findings.get(each["name"], [])
            if each.get("fault"):
                yield Check(f"input of {each['name']}", False, f"No audio. {each['fault']}")
                continue
            yield _input_check(each["name"], each["source"], each["state"], each["level_dbfs"], found)
    else:
        setups = store.settings.get(RECEIVERS)
        for name in dict.fromkeys(setup.input for setup in setups):
            yield from _listen(store, [setup for setup in setups if setup.input == name], devices)


def _ask_receiver(store: Store, names: list[str]) -> dict[str, list[str]]:
    """It has the sound cards, which may not be opened twice."""
    token, deadline_s = uuid4().hex, time.monotonic() + _DEVICE_WAIT_S
    findings: dict[str, list[str]] = {}
    with suppress(UserError):  # the memory's own check reports that
        store.running.request(sound_check.REQUEST, token=token)
        while set(names) - set(findings) and time.monotonic() < deadline_s:
            time.sleep(0.1)
            part = (store.running.status() or {}).get("parts", {}).get(sound_check.PART)
            findings = part["findings"] if part and part["token"] == token else {}
    return findings


def _source(store: Store, setup: ReceiverSetup) -> str:
    return store.state.get(pin_name(setup.input)) or ""


def _listen(store: Store, setups: list[ReceiverSetup], devices: Devices) -> Iterator[Check]:
    """To the receivers of one input together. An SDR takes longer, since its rate must be measured."""
    blocks: list[AudioBlock] = []
    first, deadline_s = setups[0], time.monotonic() + _DEVICE_WAIT_S
    with closing(devices.open_input(first.input, _source(store, first))) as line:
        if isinstance(line, IqInput):
            channels = first.channels_shared(setups)
            line.tune(sdr_tuning(store.settings, channels, centre_for(channels)))
        while time.monotonic() < deadline_s and not line.fault:
            time.sleep(0.05)
            blocks += line.read()
            if not first.on_sdr and sum(len(each.samples) / each.rate_hz for each in blocks) >= LISTEN_S:
                break
        source, fault = line.source or "", line.fault
    for setup in setups:
        sides, meter = Sides(setup.side), LevelMeter()
        audio = [sides.take(block, setup.khz) for block in blocks]
        sounded = sum(map(meter.feed, audio, blocks))
        if fault or meter.blockage:
            yield Check(f"input of {setup.name}", False, fault or meter.blockage)
            continue
        found = []
        if blocks and not setup.on_sdr:
            found = diagnose(np.concatenate(audio), blocks[-1].rate_hz, store.settings.get(CENTRE_HZ))
        yield _input_check(
            setup.name, source, meter.state if sounded else "no audio", meter.level_dbfs, found
        )


def _input_check(name: str, source: str, state: str, level_dbfs: float, findings: list[str]) -> Check:
    if pulse.unguarded(source):
        return Check(f"input of {name}", False, pulse.UNGUARDED_ADVICE)
    ok = state in ("listening", "receiving")
    detail = f"Band noise at {level_dbfs:.0f} dBFS." if ok else _ADVICE.get(state, _ADVICE["no audio"])
    if state == "clipping" and is_sdr(source):
        detail = OVERLOAD_ADVICE
    if ok and findings:
        return Check(f"input of {name}", False, " ".join(findings))
    # The meter has spoken of the level.
    return Check(
        f"input of {name}", ok, " ".join([detail, *(each for each in findings if "level" not in each)])
    )


def alarm(store: Store, devices: Devices) -> Iterator[Check]:
    radio_inputs = [_source(store, setup) or setup.input for setup in store.settings.get(RECEIVERS)]
    speaker = devices.speaker
    speaker.play("warning", store.settings.get(ALARM_OUTPUT), radio_inputs, repeat=False)
    while speaker.playing:
        time.sleep(0.05)
    fault, caution = speaker.fault, ""
    if isinstance(speaker, CardSpeaker) and not fault:
        with closing(VolumeWatch()) as volume:
            while not (seen := volume.follow(store.settings.get(ALARM_OUTPUT), radio_inputs)):
                time.sleep(0.05)
        fault, caution = seen.fault, speaker.caution
    diverted = bool(store.settings.get(ALARM_OUTPUT)) and DIVERTED in caution
    played = f"Two beeps were played; turn it up if you did not hear them. {caution}".strip()
    yield Check("alarm sound", not (fault or diverted), fault or played)


def receptions(store: Store, devices: Devices) -> Iterator[Check]:
    heard = store.journal.last_heard()
    for khz in sorted({*heard, *(setup.khz for setup in store.settings.get(RECEIVERS))}):
        when = f"{heard[khz]:%Y-%m-%d %H:%M} UTC." if khz in heard else "None yet."
        yield Check(f"last reception on {khz_text(khz)}", None, when)
