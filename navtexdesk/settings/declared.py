"""Every setting there is. Stores and scripts hold their names, so a documented name keeps working."""

from dataclasses import asdict
from typing import Any

from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.devices.printer.paper import parse_paper
from navtexdesk.settings import mmsi, parsers
from navtexdesk.settings.masks import Mask, dump_masks, parse_masks
from navtexdesk.settings.names import parse_name
from navtexdesk.settings.page import parse_listen
from navtexdesk.settings.position import Fix, dump_fix, parse_fix
from navtexdesk.settings.receivers import ReceiverSetup, parse_setups
from navtexdesk.settings.route import Route, dump_route, parse_route
from navtexdesk.settings.setting import Setting, choice, flag, number, text
from navtexdesk.stations.schedule import Schedule

# Reception
RECEIVERS = Setting[tuple[ReceiverSetup, ...]](
    "receivers",
    (ReceiverSetup(),),
    "Each receiver's sound input, side and channel.",
    parse_setups,
    lambda setups: [asdict(setup) for setup in setups],
    command="receivers",
)
MASKS = Setting[dict[tuple[float, str], Mask]](
    "masks", {}, "Stations and subjects that are switched off.", parse_masks, dump_masks, command="masks"
)
SDR_GAIN_DB = number("sdr.gain_db", 25, "The gain of an SDR's tuner. Lower it if the SDR clips.", 0, 50)
SDR_PPM = number("sdr.ppm", 0, "The error of an SDR's crystal, in parts per million.", -200, 200)
SDR_DIRECT = flag("sdr.direct_sampling", True, "Sample directly, except on a V4. Off for a V4 Lite.")
KEEP_AWAKE = flag("power.keep_awake", True, "Keep the computer from sleeping while it receives.")

# This ship
POSITION = Setting[Fix | None]("position", None, "Own position.", parse_fix, dump_fix, command="position")
ROUTE = Setting[Route | None]("route", None, "The passage in hand.", parse_route, dump_route, command="route")
PASSAGE_KN = number(
    "route.speed_kn", 0, "The speed for times on the route; 0 for the speed made good.", 0, 60
)
SEA_AREAS = Setting[tuple[str, ...]](
    "weather.areas",
    (),
    "Own sea areas, as the bulletins name them and with commas between, besides those at own position.",
    parsers.sea_areas,
)
SHIP_NAME = Setting("ship.name", "", "The ship's name, for the watch log.", parse_name)
OWN_MMSI = Setting(
    "dsc.mmsi", "", "Own MMSI, which tells calls to this ship from others.", mmsi.parse_own, command="mmsi"
)
GROUPS = Setting[tuple[str, ...]](
    "dsc.groups",
    (),
    "The MMSIs of the groups that this ship belongs to, with commas between.",
    mmsi.parse_groups,
)
SHIP_NOISE = choice(
    "ship.noise",
    "rural",
    "How much electrical noise there is aboard, for predicting reception.",
    ("quiet", "rural", "residential", "city"),
)

# Alarms
ALARM_OUTPUT = text("alarm.output", "", "The sound output for alarms; empty for the system's default.")
ALARM_NAVIGATION = flag("alarm.navigation", False, "Raise an alert for each new navigational warning.")
ALARM_WEATHER = flag("alarm.weather", False, "Raise an alert for each new meteorological warning.")
ALARM_GALE = flag("alarm.gale", True, "Raise an alert for a gale in own sea areas.")
GALE_FORCE = number("alarm.gale_force", 8, "The least force, in Beaufort, that counts as a gale.", 5, 12)
ALARM_HAZARD = flag("alarm.hazard", True, "Raise an alert for a hazard near the ship or the route.")
NEAR_NM = number("alarm.near_nm", 5, "How near the ship or the route ahead a new hazard must be.", 0, 100)
APPROACH_NM = number("alarm.approach_nm", 2, "How near a ship under way must come to a known hazard.", 0, 50)
ALARM_CALLS = flag("alarm.calls", True, "Make a short sound for a safety or routine DSC call to this ship.")

# The radio and its tuning
MAX_BAUD = 1_000_000
RIG_ADDRESS = Setting(
    "rig.address",
    "",
    "HOST:PORT of a rigctld or an SDR program; it overrides rig.model.",
    parsers.rig_address,
)
RIG_MODEL = text("rig.model", "", "The radio on rig.port, by name; `rig models` lists them.")
RIG_MODEL_NUMBER = Setting[dict[str, int]](
    "rig.model_number", {}, "Hamlib's number for the name that was last chosen.", dict, command="rig use"
)
RIG_PORT = text("rig.port", "", "The radio's serial port, such as /dev/ttyUSB0 or COM3.")
RIG_BAUD = number("rig.baud", 0, "The speed of that port; 0 for the model's default.", 0, MAX_BAUD)
MAY_MOVE_TRANSMITTER = flag(
    "rig.may_move_transmitter",
    False,
    "Tune a marine Icom, Barrett or Codan, although that also moves its transmit frequency.",
)
RIG_RTS = flag("rig.rts", False, "Hold RTS high, as some radios need. It keys some interfaces.")
RIG_DTR = flag("rig.dtr", False, "Hold DTR high, to power an interface. It keys some others.")
RIG_CIV_ADDRESS = Setting(
    "rig.civ_address",
    "",
    "An Icom's CI-V address, such as 94h; empty for the model's own.",
    parsers.civ_address,
)
RIG_RECEIVER = text(
    "rig.receiver", "", "The name of the receiver whose audio comes from this radio, if not the first."
)
SIDEBAND = choice("rig.sideband", "USB", "The sideband to receive on.", ("USB", "LSB"))
CENTRE_HZ = number("rig.centre_hz", 1700, "Where the two tones should lie in the audio.", 500, 2600)
OFFSET_HZ = number("rig.offset_hz", 0, "Calibration: added to every dial setting.", -5000, 5000)

REST_KHZ: Setting[list[float]] = Setting(
    "tuning.rest",
    [],
    "Where the radio waits between broadcasts, in kHz, if not on its receiver's own channel. "
    "Two to six DSC frequencies are scanned.",
    parsers.rest_khz,
)
FOLLOW_SCHEDULE = flag(
    "tuning.schedule", True, "Tune to scheduled broadcasts, or without rig control remind."
)
LANGUAGES = Setting[tuple[str, ...]](
    "tuning.languages",
    ("English",),
    "The languages that you read, with commas between. Broadcasts in others are planned only if pinned.",
    parsers.languages,
)
REMINDER_SOUNDS = flag("tuning.reminder_sounds", False, "In the window, sound a reminder to tune by hand.")
FOLLOW_ANNOUNCEMENTS = flag("tuning.announcements", True, "Tune to a broadcast that a DSC call announces.")
FOLLOW_DISTRESS = flag("tuning.distress", False, "Follow a distress call to its working frequency.")
STAND_BACK_MINUTES = number(
    "tuning.stand_back_minutes", 15, "How long the radio stays the operator's after being used.", 1, 1440
)
SCHEDULE = Setting(
    "schedule", Schedule(), "Your edits of the schedule.", Schedule.from_json, Schedule.to_json, "schedule"
)

# What goes out
PORTS = Setting[tuple[PortSpec, ...]](
    "ports",
    (),
    "The serial and network ports, for NMEA and Signal K.",
    parsers.ports,
    lambda specs: [asdict(spec) for spec in specs],
    command="ports",
)
PRINT_AS_RECEIVED = flag(
    "printer.auto", False, "Print messages, and DSC calls for this ship, as they are received."
)
PRINTER = text("printer.name", "", "The printer's name; empty for the system's default.")
PAPER = Setting(
    "printer.paper",
    parse_paper("A4"),
    "A4, Letter, or a roll with its columns: roll32 (58 mm), roll48 (80 mm), up to roll132.",
    lambda value: parse_paper(str(value)),
    lambda paper: paper.name,
)
LAYER_FILE = Setting(
    "layer.file", "", "A .gpx file that is kept filled with the warnings in force.", parsers.gpx_file
)
PAGE_LISTEN = Setting(
    "page.listen", parse_listen(""), "HOST:PORT of the tablet's page; 0.0.0.0 is every network.", parse_listen
)
RECORD = flag("record.enabled", False, "Record each broadcast into the data folder's `recordings`.")
RECORD_LIMIT_MB = number("record.limit_mb", 500, "The oldest recordings go past this size.", 10, 1_000_000)
PICTURES_LIMIT_MB = number("pictures.limit_mb", 200, "The oldest fax charts go past this size.", 10, 100_000)

# The window
PALETTE = choice("display.palette", "dusk", "The window's colours.", ("day", "dusk", "night"))
TEXT_PERCENT = number("display.text_percent", 100, "The size of the window's text.", 80, 200)

BY_NAME: dict[str, Setting[Any]] = {
    each.name: each for each in list(globals().values()) if isinstance(each, Setting)
}
