"""Which channels an SDR can hear together, and where its centre goes for that."""

from collections.abc import Collection
from functools import lru_cache
from itertools import product

from navtexdesk.decoders.dsc.channels import PRESETS
from navtexdesk.errors import UserError
from navtexdesk.stations.channels import MSI_KHZ, Dial, khz_text, nearest

RATE_HZ = 250_000
DIAL = Dial(1900)
"""Of each channel's audio. Fax needs that centre, and the other modes take any."""
_NEAREST_KHZ, _FARTHEST_KHZ = 10, 95
"""From the centre: clear of its spike, and within the filter of an SDRplay."""
_KNOWN_KHZ = (*MSI_KHZ, *PRESETS)
_GHOSTS = (-3, -1, 3, 5)
"""Mismatch and overload copy a station to these multiples of its distance from the centre."""
_CLASH_KHZ, _SAME_AUDIO_KHZ = 3, 1


def holds(centre_khz: float, khz: float) -> bool:
    return _NEAREST_KHZ <= abs(khz - centre_khz) <= _FARTHEST_KHZ


@lru_cache(maxsize=64)
def centre_for(channels: tuple[float, ...]) -> int:
    """In kHz. It holds the known channels nearby too, so that going to one of those is no retune."""
    lowest, highest = min(channels), max(channels)

    def cost(centre: int) -> tuple[int, int, float]:
        offsets = [khz - centre for khz in {*channels, *_KNOWN_KHZ} if holds(centre, khz)]
        clashes = sum(abs(n * a - b) < _CLASH_KHZ for n, a, b in product(_GHOSTS, offsets, offsets))
        return -len(offsets), clashes, max(map(abs, offsets))

    centres = range(max(1, int(highest - _FARTHEST_KHZ)), int(lowest + _FARTHEST_KHZ) + 1)
    if fitting := [centre for centre in centres if all(holds(centre, khz) for khz in channels)]:
        return min(fitting, key=cost)
    raise UserError(
        f"One SDR cannot hear {', '.join(map(khz_text, sorted(channels)))} at once: its channels must all "
        f"lie {_NEAREST_KHZ} to {_FARTHEST_KHZ} kHz from one centre."
    )


def stop_at(khz: float, home: tuple[float, ...]) -> tuple[int, tuple[float, ...]]:
    """The centre and the channels of an SDR that is wanted on `khz`, and is otherwise on those of `home`."""
    if khz in home:
        return centre_for(home), home
    centre = centre_for(home) if holds(centre_for(home), khz) else centre_for((khz,))
    channels = [*(each for each in home if holds(centre, each)), khz]
    for known in _KNOWN_KHZ:
        if holds(centre, known) and not nearest(known, tuple(channels), _SAME_AUDIO_KHZ):
            channels.append(known)
    return centre, tuple(channels)


def together(khz: float, others: Collection[float], home: tuple[float, ...]) -> bool:
    """Whether the stop for `khz` hears one of the `others` too."""
    return any(nearest(other, stop_at(khz, home)[1], _SAME_AUDIO_KHZ) for other in others)
