"""The settings of the radio, read together."""

from navtexdesk.devices.rig.link import RigConfig
from navtexdesk.settings import declared
from navtexdesk.stations.channels import Dial
from navtexdesk.store.settings import Settings
from navtexdesk.store.store import Store
from navtexdesk.watch.audio.setups import tuned_setup


def rig_config(settings: Settings) -> RigConfig | None:
    """None without rig control."""
    config = saved_config(settings)
    return config if config.address or config.model else None


def saved_config(settings: Settings) -> RigConfig:
    return RigConfig(
        settings.get(declared.RIG_ADDRESS),
        settings.get(declared.RIG_MODEL),
        settings.get(declared.RIG_PORT),
        round(settings.get(declared.RIG_BAUD)),
        settings.get(declared.MAY_MOVE_TRANSMITTER),
        settings.get(declared.RIG_RTS),
        settings.get(declared.RIG_DTR),
        settings.get(declared.RIG_CIV_ADDRESS),
        settings.get(declared.RIG_MODEL_NUMBER).get(settings.get(declared.RIG_MODEL), 0),
    )


def save_rig_config(store: Store, config: RigConfig) -> None:
    """An empty config ends rig control."""
    with store.db.transaction():
        store.settings.set(declared.RIG_ADDRESS, config.address)
        store.settings.set(declared.RIG_MODEL, config.model)
        store.settings.set(declared.RIG_MODEL_NUMBER, {config.model: config.model_number})
        store.settings.set(declared.RIG_PORT, config.port)
        store.settings.set(declared.RIG_BAUD, config.baud)
        store.settings.set(declared.MAY_MOVE_TRANSMITTER, config.may_move_transmitter)
        store.settings.set(declared.RIG_RTS, config.rts)
        store.settings.set(declared.RIG_DTR, config.dtr)
        store.settings.set(declared.RIG_CIV_ADDRESS, config.civ_address)


def dial(settings: Settings, voice: bool = False) -> Dial:
    if voice:
        return Dial(0, "USB", settings.get(declared.OFFSET_HZ))
    get = settings.get
    return Dial(
        get(declared.CENTRE_HZ), get(declared.SIDEBAND), get(declared.OFFSET_HZ), get(declared.SCHEDULE).modes
    )


def is_tuned_for_us(settings: Settings) -> bool:
    """By rig control, or as an SDR."""
    return tuned_setup(settings).on_sdr or rig_config(settings) is not None
