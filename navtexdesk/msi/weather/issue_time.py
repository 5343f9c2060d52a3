"""When the weather service issued a bulletin, which may be hours before a station sent it."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

from navtexdesk.msi import times
from navtexdesk.msi.spelling import plain
from navtexdesk.msi.weather.services import pattern, service_of

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_WEEKDAY = r"(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]{0,6},? |[A-Z]{3,6}(?:DAY|DI|ES|CHE|DO|GO),? )?"
_DAY = r"(?P<day>\d\d?)(?:ST|ND|RD|TH|\.)?"
_DATE = rf"{_WEEKDAY}{_DAY}[ -]{times.MONTH}(?:[ -](?P<year>20\d\d)(?! ?(?:UTC|GMT)))?"
_FIGURES = r"(?P<day>\d\d?)[./](?P<month>\d\d?)[./](?P<year>20\d\d)"
_CLOCK = r"(?P<hour>\d\d)[:.H]?(?P<minute>\d\d)?(?![\d*])(?:[ /]?(?:UTC|GMT))?"
_ISSUED = r"(?:ISSUED|UPDATED|SHIPPING FORECAST)\b[A-Z ,.-]{0,90}?"
_ZONE_HOURS = {"A": -4, "E": -5, "C": -6, "M": -7, "P": -8, "AK": -9, "H": -10}
_FORMS = tuple(
    re.compile(form)
    for form in (
        rf"{_ISSUED} AT {_CLOCK},? (?:ON )?{_DATE}",  # ISSUED AT 0700 ON SATURDAY 18 DECEMBER
        rf"{_ISSUED} AT {_CLOCK} OF {_FIGURES}",  # ISSUED BY ROME AT 18/UTC OF 14/02/2023
        rf"{_ISSUED} {_FIGURES} AT {_CLOCK}",  # ISSUED BY THE INSTITUTE 31.12.2021 AT 22 UTC
        rf"ISSUED AT {_CLOCK} (?P<day>\d\d)(?P<month>\d\d)(?P<year>\d\d)\b",  # ISSUED AT 00:37 UTC 090313
        # GALE WARNING SUNDAY 20 OCTOBER 0920 UTC; WARNING NR 59, MONDAY 3 FEBRUARY 2014 AT 2045 UTC
        rf"(?:ISSUED|WARNING(?: NR \d+,?(?: -)?)?) {_DATE}(?: AT |[ /]){_CLOCK}(?<=UTC|GMT)",
        # WARNING NO. 55 242235UTC MAR
        rf"(?:{_ISSUED} AT(?: DTG)?|WARNING(?: NO\. \d+)?) "
        rf"(?P<day>\d\d)(?P<hour>\d\d)(?P<minute>\d\d) ?UTC(?: {times.MONTH})?",
        rf"\b{_FIGURES},? {_CLOCK}(?<=UTC)(?=:? (?:GENERAL|WETTERLAGE))",  # 02.10.2026, 1700 UTC
        r"\b(?P<year>20\d\d)-(?P<month>\d\d)-(?P<day>\d\d), (?P<hour>\d\d?):(?P<minute>\d\d) ?UTC",
        # TUE 24 NOV 2015 AT 2215 UTC; LUNDI 21 DECEMBRE 2026 A 10H00 UTC
        rf"(?<!TIL )(?<!TO )\b(?={_WEEKDAY[:-1]}){_DATE}(?<=20\d\d) AT? {_CLOCK}(?<=UTC)",
        # 0430 UTC WED DEC 10 2025; 430 AM EST MON DEC 21 2026
        rf"\b(?P<hour>\d\d?)(?P<minute>\d\d)(?: UTC|Z| (?P<half>[AP])M (?P<zone>{'|'.join(_ZONE_HOURS)})"
        rf"(?P<summer>[SD])T) [A-Z]{{3}} {times.MONTH} {_DAY} (?P<year>20\d\d)",
    )
)
# A day and time with no zone: alone at the head, or in WMO's heading, FQPS01 NFFN 021800.
_BARE_TIME = re.compile(r"\A(?:ZCZC.*\n)?(?:\w{4}\d\d [A-Z]{4} )?(\d{6})(?: (?!UTC)[A-Z]{3}\n|\n| NAVTEX)")
_HEAD_CHARACTERS = 600


@lru_cache(maxsize=4)
def issued_utc(text: str, received_utc: datetime) -> datetime | None:
    """None if the time is not given, or is damaged. `received_utc` settles the month and year."""
    text = plain(text[:_HEAD_CHARACTERS])
    flat = text.replace("\n", " ")
    if match := next(filter(None, (form.search(flat) for form in _FORMS)), None):
        fields = match.groupdict()
        month = times.month_number(fields["month"]) if fields["month"] else None
        if month is not None and not 1 <= month <= 12:
            return None
        hour = int(fields["hour"])
        hour = hour % 12 + 12 * (fields["half"] == "P") if fields.get("half") else hour
        zone = timedelta(hours=_ZONE_HOURS.get(fields.get("zone") or "", 0) + (fields.get("summer") == "D"))
        group = f"{int(fields['day']):02d}{hour:02d}{fields['minute'] or '00'} UTC"
        date = f" {_MONTHS[month - 1]} {fields.get('year') or ''}" if month else ""
        local = times.issued(f"{group}{date}".strip(), received_utc, None)
        return local and local - zone
    if pattern(service_of(flat).repeated).search(flat):
        return None
    bare = _BARE_TIME.match(text)
    return times.issued(f"{bare[1]} UTC" if bare else text, received_utc, None)
