"""The parsers, each with what runs on its result. A target makes a case, and then tries it.

Trying may raise UserError, and nothing else; its assertions say what must hold of any input.
"""

import io
import json
import re
from contextlib import suppress
from functools import cache
from xml.etree import ElementTree

import numpy as np

from benchmarks.endurance.file_targets import FILE_TARGETS, empty_store, saved
from benchmarks.endurance.live_targets import LIVE_TARGETS
from benchmarks.endurance.mutation import mutate, mutate_symbols
from benchmarks.endurance.plan import OWN
from navtexdesk.decoders.decoder import Decoder
from navtexdesk.decoders.dsc import compose
from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.dsc.fields import Area
from navtexdesk.decoders.dsc.symbols import Category, Nature, Telecommand
from navtexdesk.decoders.modem.transmit import fsk
from navtexdesk.decoders.modem.words import WORDS
from navtexdesk.decoders.sitor import code
from navtexdesk.decoders.sitor.characters import Character
from navtexdesk.decoders.sitor.framing import Framer, plain_message
from navtexdesk.decoders.sitor.scripts import in_script
from navtexdesk.devices.ports.signalk.deltas import Located, read_delta
from navtexdesk.devices.ports.signalk.server import Server, plain_faults
from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.devices.rig.link import RigConfig
from navtexdesk.devices.rig.radio import Radio, Target
from navtexdesk.devices.textfile import decode_text
from navtexdesk.errors import UserError
from navtexdesk.export.gpx import make_gpx
from navtexdesk.export.items import message_item
from navtexdesk.export.signalk import make_resources
from navtexdesk.files import importing
from navtexdesk.msi.meaning import Meaning, interpret
from navtexdesk.msi.places.position_entry import parse_position
from navtexdesk.msi.urgency import sounds_like_distress
from navtexdesk.nmea import alerts, control, gnss, nrx, sentence
from navtexdesk.nmea.calls import call_sentences, plots_truly
from navtexdesk.situation import assess as situations
from navtexdesk.situation.ship import Ship
from navtexdesk.stations import planner, schedule
from navtexdesk.stations.schedule_csv import read_csv, write_csv
from navtexdesk.store.entry import Entry, Source
from navtexdesk.store.item import items_of
from navtexdesk.watch import demo
from navtexdesk.watch.calls.rules import OwnShip, assess
from navtexdesk.watch.tuning.retunes import claim_for
from navtexdesk.wording import dsc_calls
from support.rig import LineServer
from support.signalk import StandIn
from support.simulation import START_UTC

MESSAGES = [
    *demo.texts(START_UTC),
    "ZCZC QA12\nNAVAREA XIV 17/26\nLINE JOINING 16-10S 179-50E, 16 12,5S 179 40,0W AND 1620S 17930W.\nNNNN",
    "ZCZC GA07\n1. AREA BETWEEN 54-10N 54-20N AND 007-10E 007-30E.\n2. CANCEL 12/25, 14/25 AND GA01.\nNNNN",
    "ZCZC MD00\nMAYDAY 29 FEB 2026 0600Z LAT 37 DEG 12 MIN 30 SEC N LONG 023.5125E 500 M RADIUS\nNNNN",
]
PERIODS = [
    f"ZCZC EA12\n201900 UTC DEC 26\nWZ 812/26\nGUNNERY {when}\nIN 50-05.0N 004-20.0W.\nNNNN"
    for when in (
        "FROM 312200Z TO 010200Z JAN, ALTERNATE 151200 TO 151500 UTC JAN 27",
        "2300Z TO 0830Z COMMENCING DAILY 21 DEC THRU 03 JAN",
        "ON 14, 16 AND 28 FEB 27 FROM 0800-1000 AND 13H00 TO 16H00 UTC",
        "MON TO FRI 0600 TO 1800 LT BETWEEN 14 AND 26 JAN. CANCEL THIS MSG 261900 UTC JAN 27",
    )
]
POSITIONS = [
    "IO80wq",
    "RR99xx99xx",
    "50 12.5N 004 30W",
    "50°12'30\"N, 4°30'W",
    "-33.86, 151.21",
    "N50 12,5 W4 30",
    "5012.5N 00430.0W",
]
SENTENCES = [
    "GPRMC,093000.00,A,5012.500,N,00430.000,W,5.1,270.0,211226,,,A",
    "GNGGA,235960.5,5012.500,S,17959.999,E,1,08,1.0,3.0,M,48.0,M,,",
    "GPGLL,5012.500,N,00430.000,W,093000,A,A",
    "GPZDA,093000.00,21,12,2026,00,00",
    "INACN,093000.00,,3122,1,A,C",
    "INNRM,2,1,00001E1F,00000023,C",
    "INFSI,005180,005180,o,0,C",
    "INCRQ,NRM",
    "CRNRX,002,001,00,EA01,2,093000,21,12,2026,20,1,A,BUOY^0D^0A\nCRNRX,002,002,00,,,,,,,,,,ADRIFT^2C^2A",
]
_COMMANDS = {"CRQ": control.queried, "NRM": control.parse_nrm, "FSI": control.parse_fsi}
_MOST_FILED = 20
"""Of the messages in one log: the cap on time is for one case, however many it holds."""
_CASUALTY = compose.Distress("232987650", Nature.SINKING, OWN, "09:41", finer=True)
_RIG_REPLIES = {
    "\\chk_vfo": "0\n",
    "\\dump_state": "1\n1\n0\n150000.0 30000000.0 0x1ff -1 -1 3 3\n0 0 0 0 0 0 0\nrigctld_version=4\ndone\n",
    "\\get_cache": "500\n",
    "f": "516300\n",
    "m": "USB\n2400\n",
    "t": "0\n",
}


def _check_positions(positions):
    assert all(abs(lat) <= 90 and abs(lon) <= 180 for lat, lon in positions)


def _check_sentences(lines):
    assert all(re.fullmatch(r"\$[ -~]{1,79}\r\n", line) for line in lines)


def framing(text):
    """Character by character as from the air (`~` is phasing), and whole as from another receiver."""
    framer, messages = Framer(), [plain_message(text)]
    for n, letter in enumerate(text.upper()):
        word = code.RQ if letter == "~" else (code.LETTERS | code.FIGURES | code.LAYOUT).get(letter)
        likelihoods = np.where(np.arange(WORDS) == word, 0.0, -20.0 if word else 0.0)
        latin = "*" if word is None else letter.strip("~\r")
        character = Character(
            latin, word or 0, letter in code.FIGURES, latin == "*", likelihoods, 0.14 * n, 9.0
        )
        messages += framer.add(character)
        if n in (25, 30, 60) or n % 1000 == 0:
            framer.draft()
    for message in [*messages, *framer.close()]:
        assert 0 <= message.error_rate <= 1
        assert message.id is None or message.id in message.latin.upper()
        in_script(message, 486)


def positions(text):
    meaning = interpret(text, START_UTC)
    _check_positions(meaning.positions)
    assert Meaning.from_json(meaning.to_json()) == meaning
    assert all(start < end for start, end in meaning.periods)
    sounds_like_distress(text)
    entry = Entry.unstored(plain_message(text), Source("live", 518), START_UTC)
    message_item(entry, OWN, START_UTC)
    layer = situations.assess(items_of(entry), Ship(OWN), START_UTC)
    ElementTree.parse(io.BytesIO(make_gpx(layer)))
    json.dumps(make_resources(layer), allow_nan=False)


def typed_position(text):
    _check_positions([parse_position(text)])


@cache
def _calls():
    coast, ship = "002320001", "232000010"
    return [
        compose.alert(_CASUALTY),
        compose.acknowledgement(coast, _CASUALTY),
        compose.relay(coast, Area(55, -10, 10, 20), _CASUALTY),
        compose.call(coast, None, Category.SAFETY, Telecommand.FEC, [8416.5]),
        compose.call(ship, coast, Category.ROUTINE, Telecommand.VOICE, [2182.0, 2187.5]),
        compose.position_reply(ship, coast, OWN, "09:41"),
    ]


def _damaged_call(rng):
    call = rng.choice(_calls())
    symbols = [rng.choice([call.symbols[0]] * 4 + [102, 112, 114, 116, 120, 123])]
    symbols += [*mutate_symbols(rng, call.symbols[1:-1]), call.symbols[-1]]
    expansion = tuple(each for each in mutate_symbols(rng, call.expansion) if each is not None)
    return Call(tuple(symbols), valid=None not in symbols, expansion=expansion if call.expansion else ())


def dsc(call):
    json.dumps(dsc_calls.as_json(call, OWN, 2187.5), allow_nan=False)
    assert call.valid or not call.position
    _check_positions(filter(None, [call.heard_position]))
    assess(call, Source("live", 2187.5), START_UTC, OwnShip("232000010", (), OWN), [])
    claim_for(call, 2187.5, OWN)
    plots_truly(call)
    _check_sentences(call_sentences(call))


def _call_on_air(rng):
    call = _damaged_call(rng)
    symbols = [rng.randrange(128) if symbol is None else symbol for symbol in call.symbols]
    return compose.from_symbols(symbols, call.expansion)


def dsc_audio(call):
    decoder = Decoder(8000)
    for heard in [*decoder.feed(fsk(compose.tones(call, dots=20), 8000)), *decoder.flush()]:
        if isinstance(heard, Call):
            dsc(heard)


def _sentences(rng):
    """Mostly with right checksums, so that the damage gets past them."""
    lines = (line.encode().decode("latin-1") for line in mutate(rng, SENTENCES, 50_000).split("\n"))
    text = "".join(f"${line}*{sentence.checksum(line)}\r\n" for line in lines)
    return mutate(rng, [text], 50_000) if rng.random() < 0.2 else text


def nmea(text):
    assembler = nrx.Assembler()
    for heard in sentence.LineReader().feed(text.encode("latin-1", "replace")):
        if heard.formatter in gnss.FORMATTERS:
            fix = gnss.parse_fix(heard)
            fix.utc(START_UTC)
            _check_positions(filter(None, [fix.position]))
        elif heard.formatter == "NRX":
            assembler.feed(heard)
        elif heard.formatter == "ACN" and alerts.parse_acn(heard):
            _check_sentences([alerts.arc(heard, START_UTC)])
        elif parse := _COMMANDS.get(heard.formatter):
            with suppress(control.Refusal):
                parse(heard)
            _check_sentences([control.nak(heard, control.Refusal(control.NakReason.DENIED, "No"))])
    for message in [*nrx.read_nrx(text), *(group.message() for group in assembler.flush())]:
        _check_sentences(nrx.nrx_sentences(message, 0))


@cache
def _schedules():
    entries = list(schedule.shipped().values())
    tables = [write_csv(entries[n : n + 2]) for n in (0, 40, len(entries) - 20, len(entries) - 2)]
    return [*tables, "Station;kHz;Start;Minutes;Days\nHome;4209,5;06:30 18:30;10;Mon-Fri\n"]


def schedule_csv(text):
    own = schedule.Schedule().with_entries(entries := read_csv(decode_text(text.encode(), "The file")))
    schedule.Schedule.from_json(json.loads(json.dumps(own.to_json(), allow_nan=False)))
    planner.plan(entries, OWN, START_UTC, 24, {})
    assert len(read_csv(decode_text(write_csv(entries).encode(), "The copy"))) == len(entries)


@cache
def _rig():
    return LineServer()


def _rig_replies(rng):
    """Each is given its line ends, so that a case does not wait for a time-out."""
    command = rng.choice([*_RIG_REPLIES, "F", "M"])
    reply = mutate(rng, [_RIG_REPLIES.get(command, "RPRT 0\n"), "RPRT -11\n"], 100_000)
    return {command: reply + ("\ndone\n" if "dump" in command else "\n\n")}


def rigctld(replies):
    server = _rig()
    server.heard.clear()
    server.answer = lambda line: (_RIG_REPLIES | replies).get(line.split()[0], "RPRT 0\n")
    radio = Radio(RigConfig(server.address))
    radio.visit(Target(516_300, "USB"))
    radio.close()
    assert all(re.fullmatch(r"[fmtFM]( [\w .+-]+)?|\\\w+( \d+)?", line) for line in server.heard), (
        server.heard
    )


_DELTAS = [
    json.dumps({"updates": [{"$source": "gps", "values": [{"path": path, "value": value}]}]})
    for path, value in (
        ("navigation.position", {"latitude": 50.2, "longitude": -4.5}),
        ("notifications.navtex.a", {"state": "alarm", "message": "GALE", "status": {"acknowledged": True}}),
    )
]
_TOKEN = "secret.token"
_SIGNALK_ANSWERS = [
    f"HTTP/1.0 {status} -\r\n\r\n"
    + json.dumps({"authenticationRequired": True, "status": "loggedIn"} | fields)
    for status, fields in (
        (202, {"state": "PENDING", "href": "/signalk/v1/requests/1"}),
        (200, {"state": "COMPLETED", "accessRequest": {"permission": "APPROVED", "token": _TOKEN}}),
        (200, {"userLevel": "readwrite", "1": {"name": _TOKEN}}),
    )
]


def signalk_deltas(text):
    _check_positions([each.position for each in read_delta(text) if isinstance(each, Located)])


@cache
def _signalk():
    return StandIn()


def signalk_answers(answers):
    """Whatever they are, the user is told in our own words."""
    server = Server(PortSpec("signalk", _signalk().address), saved(b"").parent)
    for answer in answers:
        _signalk().fault = answer.encode() or b" "
        for step in (server.gain_access, lambda: server.publish({"notes": {"a": {"name": "WRECK"}}})):
            try:
                with plain_faults():
                    step()
            except UserError as error:
                assert str(error).isprintable() and _TOKEN not in str(error)
        assert all(value.isascii() and value.isprintable() for value in server.headers.values())
    server.forget()


def _log(rng):
    stamps = ("2026-12-20 09:30:00 518 kHz\n", "[20.12.2026 09:30] ", "<2026-12-20T09:30Z>\n", "")
    text = mutate(rng, [stamp + text + "\n" for stamp in stamps for text in MESSAGES], 200_000)
    encoding = rng.choice(("utf-8", "utf-8", "utf-16", "cp1251"))
    return (text + _sentences(rng) * (rng.random() < 0.3)).encode(encoding, "replace")


def log_import(data):
    received = importing.read_log(saved(data), 518, START_UTC)
    importing.file_log(empty_store(), received[:_MOST_FILED])


def _telex(rng):
    return mutate(rng, [f"{'~' * 20}{text}\n~~~~" for text in MESSAGES], 20_000)


TARGETS = {
    "framing": (_telex, framing),
    "DSC symbols": (_damaged_call, dsc),
    "DSC audio": (_call_on_air, dsc_audio),
    "NMEA": (_sentences, nmea),
    "positions in messages": (lambda rng: mutate(rng, MESSAGES, 50_000), positions),
    "periods of activity": (lambda rng: mutate(rng, PERIODS, 50_000), positions),
    "typed positions and locators": (lambda rng: mutate(rng, POSITIONS, 50_000), typed_position),
    "schedule CSV": (lambda rng: mutate(rng, _schedules(), 200_000), schedule_csv),
    "rigctld replies": (_rig_replies, rigctld),
    "Signal K deltas": (lambda rng: mutate(rng, _DELTAS, 1_000_000), signalk_deltas),
    "Signal K answers": (
        lambda rng: [
            mutate(rng, [each], 100_000) if rng.random() < 0.6 else each for each in _SIGNALK_ANSWERS
        ],
        signalk_answers,
    ),
    "log import": (_log, log_import),
    **FILE_TARGETS,
    **LIVE_TARGETS,
}
SLOW = dict.fromkeys(("DSC audio", "KiwiSDR files", "rigctld replies", "Signal K answers", "rtl_tcp"), 10)
SLOW |= {"teletype audio": 25, "fax audio": 50, "high-seas forecasts": 2}
"""These get so many times fewer cases."""
