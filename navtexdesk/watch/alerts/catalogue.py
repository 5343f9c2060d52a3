"""Every alert there is: what it is called, how it sounds, how the bridge knows it, and where it leads."""

from dataclasses import dataclass, replace

from navtexdesk.store.alerts import Alert, Priority, Sound

_OTHER_WARNING, _OTHER_CAUTION, _OTHER_ALR = 3008, 3009, 6


@dataclass(frozen=True)
class AlertType:
    cause: str
    """One alert is active for each cause, or for each thing that the cause can be about."""
    kind: str
    """The `cause` of `alerts --json`."""
    title: str
    """At most 16 characters, for the bridge."""
    priority: Priority = "warning"
    sound: Sound = "warning"
    event: bool = False
    """Something that happened, not a condition: it lasts until a person acknowledges it."""
    bam_id: int = _OTHER_WARNING
    """For ALF and ALC. Those of NAVTEX are not published, so these follow other GMDSS equipment."""
    alr_number: int = _OTHER_ALR
    unhealthy: bool = False
    """While it lasts, the heartbeat tells the bridge that the receiver is faulty."""
    headline: str = ""
    """For the window, where the title is too terse."""
    page: str = "settings/log"
    """Where the window leads to."""

    def key(self, about: str = "") -> str:
        return f"{self.cause}:{about}" if about else self.cause


def _caution(cause: str, kind: str, title: str, page: str = AlertType.page) -> AlertType:
    """It is silent, and needs no answer."""
    return AlertType(cause, kind, title, "caution", bam_id=_OTHER_CAUTION, page=page)


# What was received
DISTRESS = AlertType(
    "dsc", "distress", "DISTRESS: RX", sound="distress", event=True,
    bam_id=3122, alr_number=101, headline="DSC DISTRESS", page="dsc",
)  # fmt: skip
URGENCY = AlertType(
    "dsc", "urgency", "URGENCY: RX", sound="urgency", event=True,
    bam_id=3122, alr_number=102, headline="DSC URGENCY", page="dsc",
)  # fmt: skip
SEARCH_AND_RESCUE = AlertType(
    "sar", "sar", "SAR: RX", sound="sar", event=True,
    bam_id=3122, alr_number=3, headline="SEARCH AND RESCUE", page="messages",
)  # fmt: skip
FAR_RESCUE = AlertType(
    "warning", "sar", "SAR: FAR OFF", "caution", event=True, bam_id=_OTHER_CAUTION, page="messages"
)
NAVIGATIONAL_WARNING = AlertType(
    "warning", "navigation", "NAV WARNING: RX", event=True,
    bam_id=3123, alr_number=1, headline="NAVIGATIONAL WARNING", page="messages",
)  # fmt: skip
WEATHER_WARNING = AlertType(
    "warning", "weather", "MET WARNING: RX", event=True,
    bam_id=3123, alr_number=2, headline="WEATHER WARNING", page="messages",
)  # fmt: skip
GALE_WARNING = replace(WEATHER_WARNING, cause="gale", title="GALE: OWN AREA", headline="GALE")
HAZARD_NEAR = replace(NAVIGATIONAL_WARNING, cause="hazard", title="HAZARD NEAR", headline="")

# Sound in and out
NO_AUDIO = AlertType(
    "input", "input", "NO AUDIO", bam_id=3115, alr_number=4, unhealthy=True, page="settings/receivers"
)
INPUT_UNGUARDED = _caution("pactl", "sound", "INPUT UNGUARDED")
NO_ALARM_SOUND = _caution("speaker", "speaker", "NO ALARM SOUND", "settings/alarms")
ALARM_DIVERTED = _caution("speaker:output", "speaker", "ALARM OUTPUT", "settings/alarms")
TWIN_INPUTS = _caution("twins", "sound", "TWIN INPUTS", "settings/receivers")

# Position and time
NO_POSITION = AlertType("position", "position", "NO POSITION", bam_id=3016, page="settings/position")
POSITION_OLD = AlertType("position", "position", "POSITION OLD", bam_id=3016, page="settings/position")
POSITION_LOST = AlertType("gnss", "gnss", "POSITION LOST", bam_id=3016)
POSITION_JUMPED = AlertType("jump", "gnss", "POSITION JUMPED", bam_id=3016, page="settings/position")
CLOCK_JUMPED = AlertType("clock:jump", "clock", "TIME JUMPED")
CLOCK_WRONG = _caution("clock", "clock", "CLOCK WRONG")

# The radio
RADIO_CONTROL = AlertType("rig", "rig", "RADIO CONTROL", page="settings/radio")
RADIO_NOT_TUNED = AlertType("rig:range", "rig", "RADIO NOT TUNED", page="settings/radio")
SCAN_TOO_SLOW = _caution("rig:scan", "rig", "SCAN TOO SLOW", "settings/radio")
TUNING_PAUSED = _caution("tuning:held", "tuning", "TUNING PAUSED", "schedule")
RADIO_RETUNED = _caution("tuning:held", "tuning", "RADIO RETUNED", "schedule")
NOTHING_HEARD = _caution("silence", "reception", "NOTHING HEARD", "schedule/heard")

# What goes out
PRINTER_FAULT = AlertType("printer", "printer", "PRINTER FAULT", page="settings/printer")
PORT_DOWN = _caution("port", "port", "PORT DOWN")
NETWORK_FLOOD = AlertType("flood", "port", "NETWORK FLOOD", event=True)
NRX_UNREADABLE = AlertType("nrx", "port", "NRX UNREADABLE", event=True)
LAYER_NOT_SAVED = _caution("layer", "layer", "LAYER NOT SAVED")
NOT_RECORDING = _caution("recorder", "recorder", "NOT RECORDING")
PAGE_DOWN = _caution("page", "page", "PAGE DOWN", "settings/tablet")
OUTPUT_CLOSED = _caution("output", "output", "OUTPUT CLOSED")

# The program itself
CANNOT_SAVE = AlertType("storage", "storage", "CANNOT SAVE", unhealthy=True)
MEMORY_DAMAGED = AlertType("recovered", "storage", "MEMORY DAMAGED", event=True, unhealthy=True)
INTERNAL_FAULT = AlertType("crash", "crash", "INTERNAL FAULT", event=True)
WATCH_GAP = AlertType("gap", "gap", "GAP IN THE WATCH", event=True)
RECEIVER_STOPPED = AlertType("stalled", "stalled", "RECEIVER STOPPED")

TYPES = [each for each in list(globals().values()) if isinstance(each, AlertType)]


def needs_answer(alert: Alert) -> bool:
    """A caution is born acknowledged, but one about an event is still for a person to end."""
    return alert.event or not alert.acknowledged


def headline(alert: Alert) -> str:
    return (type_of(alert).headline or alert.title) + ("" if alert.present else " (now over)")


def type_of(alert: Alert) -> AlertType:
    """By its kind and the cause that its key begins with. One from a damaged store may fit none.

    Types that share both are one alert in other words, so either will do.
    """
    fitting = (t for t in TYPES if t.kind == alert.kind and f"{alert.key}:".startswith(f"{t.cause}:"))
    return max(fitting, key=lambda each: len(each.cause), default=INTERNAL_FAULT)
