"""Counts, times, distances and quality in a few words."""

import math
from datetime import timedelta

from navtexdesk.geo import Position, bearing_deg, distance_nm


def dotted(*parts: str | None) -> str:
    return "  ·  ".join(filter(None, parts))


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {plural or noun + 's'}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def age(span: timedelta) -> str:
    minutes = int(span.total_seconds() // 60)
    if minutes < 60:
        return f"{minutes} min" if minutes > 0 else "now"
    return f"{minutes // 60} h" if minutes < 48 * 60 else f"{minutes // 1440} days"


def ago(span: timedelta) -> str:
    if span > timedelta(days=730):
        return f"{span.days // 365} years ago"
    return f"{age(span)} ago" if span >= timedelta(minutes=1) else "just now"


def countdown(span: timedelta) -> str:
    minutes, seconds = divmod(max(0, int(span.total_seconds())), 60)
    if not minutes:
        return f"{seconds} s"
    return f"{minutes // 60} h {minutes % 60:02d} min" if minutes >= 60 else f"{minutes} min {seconds:02d} s"


def wait(span: timedelta) -> str:
    """A countdown for a list, which is redrawn only once a minute."""
    hours, minutes = divmod(math.ceil(span.total_seconds() / 60), 60)
    return f"in {hours} h {minutes:02d} min" if hours else f"in {minutes} min"


def miles(range_nm: float) -> str:
    return f"{range_nm:.{int(range_nm < 9.95)}f} NM"


def degrees(bearing_deg: float) -> str:
    return f"{round(bearing_deg) % 360:03d}°"


def range_and_bearing(range_nm: float, bearing_deg: float) -> str:
    return f"{miles(range_nm)} at {degrees(bearing_deg)}"


def way(own: Position | None, there: Position | None) -> str:
    """Empty unless both are known."""
    return range_and_bearing(distance_nm(own, there), bearing_deg(own, there)) if own and there else ""


def quality(error_rate: float, at_a_glance: bool = False) -> str:
    return "clear" if at_a_glance and error_rate < 0.0005 else f"{error_rate:.1%} errors"


def snr(snr_db: float | None) -> str:
    return "" if snr_db is None else f"SNR {round(snr_db)} dB"
