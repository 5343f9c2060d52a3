"""The timetable's stations as transmitters, and what each should give at own position."""

from collections.abc import Collection, Iterable
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache

from navtexdesk.coverage import prediction
from navtexdesk.coverage.prediction import Transmitter
from navtexdesk.geo import Position
from navtexdesk.stations.channels import INTERNATIONAL_KHZ
from navtexdesk.stations.schedule import ScheduleEntry
from navtexdesk.stations.table import HIGHEST_MF_KHZ, candidates


def transmitter(entry: ScheduleEntry) -> Transmitter | None:
    """None on HF, which is not predicted, and where the site is not known."""
    khz = entry.khz[0]
    if entry.position is None or khz > HIGHEST_MF_KHZ or not entry.is_msi:
        return None
    shipped = (each for each in candidates(khz, entry.letter) if each.name == entry.station)
    return Transmitter(entry.position, khz, next((each.published_range_nm for each in shipped), None))


def expected_snr_db(entry: ScheduleEntry, own: Position | None, at_utc: datetime, site: str) -> float | None:
    """`site` says how noisy the ship is."""
    sender = transmitter(entry)
    return prediction.snr_db(sender, own, at_utc, site) if sender and own else None


def of_station(
    entries: Iterable[ScheduleEntry], name: str, khz: Collection[float] = ()
) -> Transmitter | None:
    """A station may have several: that on one of these frequencies comes first, then that on 518 kHz."""
    senders = filter(None, (transmitter(entry) for entry in entries if entry.station == name))
    return min(senders, key=lambda each: (each.khz not in khz, each.khz != INTERNATIONAL_KHZ), default=None)


def by_hour(sender: Transmitter, own: Position, day_utc: datetime, site: str) -> list[float]:
    """The SNR at each UTC hour of that day."""
    return [prediction.snr_db(sender, own, day_utc.replace(hour=hour, minute=0), site) for hour in range(24)]


@lru_cache(maxsize=16)
def day_and_night(sender: Transmitter, day: date, site: str) -> tuple[list[Position], list[Position]]:
    """The outlines of good reception at the station's noon and midnight."""
    midnight_utc = datetime.combine(day, time(), UTC) - timedelta(hours=sender.position.lon / 15)
    noon_utc = midnight_utc + timedelta(hours=12)
    return prediction.outline(sender, noon_utc, site), prediction.outline(sender, midnight_utc, site)


def by_slot(entry: ScheduleEntry, own: Position | None, now_utc: datetime, site: str) -> dict[str, float]:
    """The SNR in each slot of the next 24 hours, by its time, such as `0040`. The next comes first."""
    if not (own and (sender := transmitter(entry))):
        return {}
    starts = entry.starts_between(now_utc, now_utc + timedelta(days=1))
    return {f"{start:%H%M}": prediction.snr_db(sender, own, start, site) for start in starts}
