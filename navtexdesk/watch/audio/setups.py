"""Saving the receivers, and the source to which each input's name is pinned."""

from collections.abc import Sequence

from navtexdesk.devices.audio import cards
from navtexdesk.devices.audio.inputs import PIPE
from navtexdesk.devices.sdr.address import is_sdr
from navtexdesk.devices.sdr.stream import Tuning
from navtexdesk.errors import UserError
from navtexdesk.settings import declared
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.store.settings import Settings
from navtexdesk.store.store import Store


def pin_name(input_name: str) -> str:
    """The state that holds the source to which an input's name first led."""
    return f"input.source:{input_name}"


def save_setups(store: Store, setups: tuple[ReceiverSetup, ...], chosen_anew: str | None = None) -> None:
    """An input that is chosen anew may lead to another source than it did before."""
    kept = {setup.input for setup in store.settings.get(declared.RECEIVERS)} - {chosen_anew}
    with store.db.transaction():
        store.settings.set(declared.RECEIVERS, setups)
        for name in {setup.input for setup in setups} - kept:
            store.state.put(pin_name(name), "")


def tuned_setup(settings: Settings) -> ReceiverSetup:
    """The receiver that hears the radio. With rig control, that is no SDR."""
    setups, name = settings.get(declared.RECEIVERS), settings.get(declared.RIG_RECEIVER).casefold()
    by_cable = bool(settings.get(declared.RIG_ADDRESS) or settings.get(declared.RIG_MODEL))
    return min(setups, key=lambda setup: (by_cable and setup.on_sdr, setup.name.casefold() != name))


def held_inputs(store: Store) -> list[str]:
    """The cards that the running receiver is recording."""
    running = (store.running.status() or {}).get("receivers", [])
    sources = [each["source"] for each in running if each["state"] != "no audio"]
    return [source for source in sources if source != PIPE and not is_sdr(source)]


def sdr_tuning(settings: Settings, channels: tuple[float, ...], centre_khz: float) -> Tuning:
    gain_db, ppm = settings.get(declared.SDR_GAIN_DB), settings.get(declared.SDR_PPM)
    return Tuning(channels, centre_khz, gain_db, ppm, settings.get(declared.SDR_DIRECT))


def full_input_name(typed: str, held: Sequence[str] = ()) -> str:
    """The name to remember for an input that is present now."""
    if is_sdr(typed):
        return typed
    available = cards.list_cards("input", held)
    try:
        return cards.choose(available, typed, "input", by_part=True).name
    except UserError as error:
        raise UserError(f"{str(error).rstrip('.')} (see `navtexdesk devices`).") from None
