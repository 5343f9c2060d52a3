"""Hamlib's radios by name, and the link that reaches the chosen one."""

import contextlib
import os
import re
from functools import cache
from typing import NamedTuple

from navtexdesk.devices.rig import binding, own_rigctld
from navtexdesk.devices.rig.link import Mute, RigConfig, RigError, RigLink, check_consent, unopened
from navtexdesk.devices.rig.rigctld import RigctldLink

CIV_MODELS = range(3000, 4000)
_HASTE = {"retry": "1", "timeout": "500"}
_WITHOUT_PORT = (1, 6)  # the dummies
# As Hamlib 4.5 called them, for settings that hold no number.
_FORMER_NAMES = {
    "Yaesu MARK-V FT-1000MP": 1004,
    "Yaesu MARK-V Field FT-1000MP": 1025,
    "FlexRadio/ANAN PowerSDR/Thetis": 2048,
    "Ten-Tec TT-565 Orion": 16008,
}


class Model(NamedTuple):
    number: int
    name: str


class SerialLine(NamedTuple):
    lowest_baud: int = 0
    highest_baud: int = 0
    needs_rts: bool = False


def missing() -> str:
    """What to install; empty if Hamlib is there."""
    return "" if binding.child_command() or own_rigctld.find_program() else own_rigctld.no_hamlib()


@cache
def models() -> tuple[Model, ...]:
    """By name. The first call starts a process."""
    if command := binding.child_command():
        with contextlib.closing(binding.Child(command)) as hamlib:
            found = hamlib.call("models")[1]
    else:
        found = re.findall(r"(?m)^ *(\d+) +(.*?) +\d{8}\S* +\w+ +RIG_MODEL", own_rigctld.listing("-l"))
    named = (Model(int(number), " ".join(name.split())) for number, name in found)
    return tuple(sorted(named, key=lambda model: model.name.lower()))


def search(text: str) -> list[Model]:
    """The models whose name holds `text`, whatever its case and punctuation."""
    return [model for model in models() if _bare(text) in _bare(model.name)]


def find(name: str) -> Model:
    """The one model meant by a name, a part of it or Hamlib's number."""
    found = [model for model in models() if str(model.number) == name.strip()] or search(name)
    whole = [model for model in found if _bare(model.name) == _bare(name)]
    found = whole[:1] or [model for model in found if _bare(model.name).endswith(_bare(name))] or found
    if not found:
        raise RigError(f"Hamlib knows no radio named {name!r}; `rig models` lists them.")
    if len(found) > 1:
        raise RigError(f"{name!r} fits {len(found)} radios, such as {found[0].name} and {found[1].name}.")
    return found[0]


def chosen(config: RigConfig) -> Model:
    """By its number if that is known, since new versions of Hamlib rename models."""
    number = config.model_number or _FORMER_NAMES.get(config.model)
    return next((model for model in models() if model.number == number), None) or find(config.model)


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


@cache
def serial_line(model_number: int) -> SerialLine:
    if command := binding.child_command():
        with contextlib.closing(binding.Child(command)) as hamlib:
            return SerialLine(*hamlib.call("line", model_number)[1])
    report = own_rigctld.listing("-m", str(model_number), "-u")
    found = re.search(r"Serial speed:\s*(\d+)\.\.(\d+)(.*)", report)  # 4800..38400 bauds, 8N2 CTS/RTS
    return SerialLine(int(found[1]), int(found[2]), "CTS/RTS" in found[3]) if found else SerialLine()


def explain(error: RigError, config: RigConfig) -> str:
    """The fault, with the radio and port that it is about, and what else could keep this model mute."""
    if config.address or not config.port:
        return str(error)
    where = "" if config.port in str(error) else f" on {config.port}"
    text = f"{config.model}{where}: {error}"
    with contextlib.suppress(RigError):
        number = chosen(config).number
        if isinstance(error, Mute) and serial_line(number).needs_rts and not config.rts:
            text += " This model may need RTS held high: choose that, unless RTS keys your transmitter."
        if isinstance(error, Mute) and number in CIV_MODELS:
            text += " Check its CI-V address too."
    return text


def usable(config: RigConfig) -> Model:
    """The chosen model; raises if it lacks its port or the user's consent."""
    model = chosen(config)
    check_consent(model.number, config)  # before the port is opened, which puts some into remote mode
    if not config.port and model.number not in _WITHOUT_PORT:
        raise RigError(f"The {model.name} needs a port, such as /dev/ttyUSB0 or COM3.")
    return model


def make_link(config: RigConfig, hasty: bool = False) -> RigLink:
    """Not yet opened. A `hasty` one does not ask a silent radio again and again."""
    if config.address:
        return RigctldLink(config.address)
    model = usable(config)
    if config.port.startswith("/") and not os.access(config.port, os.R_OK | os.W_OK):
        raise unopened(config.port)  # which takes Hamlib seconds to find out
    options = port_options(config) | (_HASTE if hasty else {})
    if config.civ_address and model.number in CIV_MODELS:
        options["civaddr"] = str(int(config.civ_address, 16))
    if command := binding.child_command():
        return binding.BindingLink(command, model.number, options)
    return own_rigctld.OwnRigctld(model.number, options)


def port_options(config: RigConfig) -> dict[str, str]:
    options = {"rig_pathname": config.port} if config.port else {}
    if config.baud:
        options["serial_speed"] = str(config.baud)
    # DTR and RTS may key a transmitter. Hamlib fails to open a virtual port if asked to set them.
    is_virtual = re.match(r"/dev/(pts/|ttys\d)", os.path.realpath(config.port))
    if config.port and not is_virtual and not re.fullmatch(r"[\w.-]+:\d+", config.port):
        dtr, rts = ("ON" if high else "OFF" for high in (config.dtr, config.rts))
        options |= {"serial_handshake": "None", "dtr_state": dtr, "rts_state": rts}
    return options
