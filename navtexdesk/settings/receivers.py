"""A receiver as the user sets it up."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from navtexdesk.devices.sdr import band
from navtexdesk.devices.sdr.address import is_sdr, server_of
from navtexdesk.errors import UserError
from navtexdesk.settings.setting import parse_number
from navtexdesk.stations.channels import HIGHEST_KHZ, INTERNATIONAL_KHZ, LOWEST_KHZ, khz_text

SIDES = ("both", "left", "right")
MOST_RECEIVERS = 8


def parse_khz(value: Any) -> float:
    return parse_number(
        "The frequency in kHz", str(value).lower().removesuffix("khz"), LOWEST_KHZ, HIGHEST_KHZ
    )


@dataclass(frozen=True)
class ReceiverSetup:
    name: str = "Receiver 1"
    """It also names the receiver's share of the memory."""
    input: str = ""
    """The sound input's name, empty for the system's default; or an SDR's."""
    side: str = "both"
    khz: float = INTERNATIONAL_KHZ

    @property
    def on_sdr(self) -> bool:
        return is_sdr(self.input)

    def channels_shared(self, setups: Iterable["ReceiverSetup"]) -> tuple[float, ...]:
        """Those of all the receivers on its input."""
        return tuple(each.khz for each in setups if each.input == self.input)


def parse_setups(rows: Any) -> tuple[ReceiverSetup, ...]:
    setups = tuple(
        ReceiverSetup(row["name"].strip(), row["input"], row["side"], parse_khz(row["khz"])) for row in rows
    )
    if not 1 <= len(setups) <= MOST_RECEIVERS:
        raise UserError(f"There must be from 1 to {MOST_RECEIVERS} receivers.")
    for n, setup in enumerate(setups):
        if setup.side not in SIDES or not 1 <= len(setup.name) <= 40:
            raise UserError(
                "A receiver needs a name of up to 40 characters, and a side: both, left or right."
            )
        if setup.on_sdr:
            server_of(setup.input)
            band.centre_for(setup.channels_shared(setups))
        for other in setups[:n]:
            if other.name.casefold() == setup.name.casefold():
                raise UserError(f"There is already a receiver called '{other.name}'.")
            if other.input != setup.input:
                continue
            if setup.on_sdr and other.khz == setup.khz:
                raise UserError(
                    f"'{other.name}' is on {khz_text(setup.khz)} of that SDR; choose another channel."
                )
            if not setup.on_sdr and {other.side, setup.side} != {"left", "right"}:
                raise UserError(
                    f"'{other.name}' and '{setup.name}' would hear the same audio; "
                    "give them different inputs, or the left and right sides of one."
                )
    return setups
