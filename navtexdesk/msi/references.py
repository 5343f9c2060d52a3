"""A warning's own number, and the other warnings that it cancels."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

from navtexdesk.msi.languages import LETTER, any_of
from navtexdesk.msi.languages import words as words_for
from navtexdesk.msi.times import ANY_MONTH, is_put_off

_SERIES = {spelling: names.split("|")[0] for names in words_for("series") for spelling in names.split("|")}
_PLACE = "|".join(sorted(_SERIES, key=len, reverse=True))
_PROVINCES = ("LN", "HB", "TJ", "SD", "JS", "SH", "ZJ", "FJ", "GD", "GX", "HN")  # of China: SH233/26
_ROMAN = "I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX XXI"
_NAVAREAS = {str(number): numeral for number, numeral in enumerate(_ROMAN.split(), 1)} | {"ONE": "I"}
_WARNING = r"(?:WARNINGS?|WARN|WRNG|WNG)"
_AREA_NUMBER = r"(?P<navarea>[IVX]{1,5}(?=[\s./-])|(?:ONE|\d\d?)(?=\s))"
# NAVAREA IX, NAV VII
_AREA_TITLE = rf"(?:NAV ?AE?REAS?|NAV(?=\s[IVX]))(?:\s|-(?=[IVX])){_AREA_NUMBER}(?:/|\s\((?=\d+/))?"
_SOME_AREA = r"(?P<some_navarea>NAVAREAS?)(?=[\s-]{1,3}(?:WARNINGS?\s)?\d{1,4}[/-]\d)"  # NAVAREA 0359/25
_NAVAREA = rf"(?:{_AREA_TITLE}|{_SOME_AREA})(?:\s(?:{_WARNING}|MSG|MESSAGES?))?"
_RESCUE_CENTRE = r"[JM]RCC\s[A-Z]{3,12}\s(?=SAR)"  # JRCC PIRAEUS
_ISSUER = rf"(?P<before>{_PLACE})\s(?:SEA\s|RADIO\s(?=GALE))?|{_RESCUE_CENTRE}"  # BALTIC SEA
_GALE_OR_RESCUE = rf"(?P<weather>GALE|STORM|SAR|LOCAL)[\s-]?(?:{_WARNING}|MESSAGE)"  # GALE WARNING
_NAVIGATIONAL = r"(?:COASTAL\s)?(?:(?:RADIO)?NA[VUW][A-Z]{0,9}[\s.]{0,2})?"  # COASTAL NAV.
_OTHER_KIND = r"(?:NAVTEX[\s-])?N[/.]?W|(?=NR-\d)|NAVTEX|MSI|NX|N\.?T\.?M|NOTICE\sTO\sMARINERS"
_KIND = (
    rf"{_GALE_OR_RESCUE}|{_NAVIGATIONAL}{_WARNING}(?:\s-\sADDITIONAL|\sMSI)?|{any_of('title')}|{_OTHER_KIND}"
)
_SHORT = rf"(?P<short>WZ|RNW|HYDRO(?:PAC|LANT|ARC)|(?:{'|'.join(_PROVINCES)})(?=\d{{1,4}}/))"
# Each district and sector of the US Coast Guard counts its own notices: SEC VA BNM, CGD-SE BNM
_BNM = r"(?:(?P<unit>SEC(?:TOR)?(?:[ -][A-Z]{2,12}){1,3}|C{0,2}G?D(?:\d\d?|[ -][A-Z]{1,10}))\s)?BNM"
_TITLE = (
    rf"(?:{_NAVAREA}|{_SHORT}|{_BNM}|(?:{_ISSUER})?(?:{_KIND})(?:\s(?P<after>{_PLACE}))?)"  # AVURNAV BREST
)
_SIGN = rf"(?! ?\.\n(?!N[OR]\b))[\s.:#-]{{0,3}}(?:{any_of('number')}[\s.:-]{{0,3}})?"  # . NR.
_YEAR_FIRST = r"(?:(?P<series_year>20\d\d)\sSERIES\W{1,3})?"  # 2022 SERIES: 728
_SERIAL = r"(?P<serial>\d{1,4}(?:BIS)?)(?![\d*])(?:\([TP]\))?"  # 82BIS, 097(T)
_SLASH = r"\s?/\s?(?:\d\d\.\d\d\.)?|-"  # /13, /01.12.2015, -2025
_NOT_A_DAY = rf"(?!\d\d(?:\s?{ANY_MONTH}|[./]\d))"
_DAY_OF_ISSUE = rf"(?:\d\d?\s?|\d{{6}}\s?(?:UTC|Z)\s)?{ANY_MONTH}\s"
_OF = rf"\s(?:OF|DATED)\s(?:(?:THE\s)?YEAR\s|{_DAY_OF_ISSUE}|')?{_NOT_A_DAY}"  # OF 24, OF 3 MAY 2024
_BRACKET = r"\s?\((?=20\d\d\))"  # (2024)
_YEAR_ENDS = r"(?![\d*]|\.[\d*]{2}[.*])(?:(?<=\(\d{4})\))?"
_YEAR = rf"(?:{_SLASH}|{_OF}|{_BRACKET})(?P<year>(?:19|20)?\d\d){_YEAR_ENDS}"
_DAMAGED_YEAR = r" ?/ ?[\d*]|[-.,/][\d*]|\sOF\s?(?:\d{0,4}\*|\d{0,3}$)|\([TP]\)/"  # /2*, OF 20*4
_YEAR_IN_WORDS = r"\sOF\s(?:THE\s)?(?:LAST|PREVIOUS|YEAR)"
_NO_YEAR = rf"(?!{_DAMAGED_YEAR}|{_YEAR_IN_WORDS}|[A-Z]|\sSERIES)"
_FIGURES = rf"{_YEAR_FIRST}{_SERIAL}(?:{_YEAR}|{_NO_YEAR})"
_TITLED_NUMBER = re.compile(rf"{_TITLE}{_SIGN}{_FIGURES}")  # GERMAN NAV WARN 170/23
NUMBER = re.compile(rf"(?<![A-Z*]){LETTER}{_TITLED_NUMBER.pattern}")
_BARE_NUMBER = re.compile(rf"{_SIGN}{_FIGURES}")
_YEAR_AND_SERIAL = re.compile(r"NO\. ?(?P<year>\d\d)-(?P<serial>\d{4})(?![\d*])")  # NO.25-0365
UNTITLED_NUMBERS = (
    re.compile(r"(?m)^(?:(?:N[OR]|MSG)\.? ?)?(?P<serial>\d{3,4})/(?P<year>(?:20)?\d\d)$"),  # 0460/25
    re.compile(rf"(?m)^{_YEAR_AND_SERIAL.pattern}(?= DATE|$)"),
)
_ID_TITLE = r"(?!THIS)(?:[A-Z-]{3,12}\s){0,2}(?:WARNING|MESSAGE|MSG)\s"  # NAVTEX MESSAGE
# OL97
_HEADER_ID = re.compile(rf"(?:{_ID_TITLE})?(?!WZ|N[ORWX]|(?:ON|AT|BY) )([A-X][A-Z]) ?(\d\d)(?![\w*/])")
# 9/24 OF NAVAREA II
_SERIES_AFTER = re.compile(rf" (?:OF |\()(?:NAVAREA\s(?P<navarea>[IVX]{{1,5}})\b|{_SHORT})")
_BRACKETED_ID = re.compile(r"\(([A-X][A-Z]\d\d)\)")  # (GA08)
_BRACKETS = re.compile(r"(?:\s?\([^()]{0,40}\)){0,6}")  # (GA08)(VA16)
# CANCELS AND SUPERSEDES
_VERB = r"CANCELLATION(?:/[^/]{1,80}){0,4}/|CAN ?CELL?(?:ING|ATION\sOF|S)?(?:\sAND\sSUPERSEDES)?|CNL"
_IDLE_WORDS = r"(?:THIS\s(?:MSG|MESSAGE)\sAND\s)?(?:(?:MY|THE)\s)?(?:(?:MSG|MESSAGE)\s(?=N[OR]\b|\d+/))?"
_CANCEL = re.compile(rf"(?<![A-Z*])(?:{_VERB})[\s:.]{{0,2}}{_IDLE_WORDS}")
# 191427 UTC MAR, or MAR 17
_OWN_DATE = r"\s\d{6,7}\s?U?TC\s[A-Z]{3}(?:\s\d\d)?|\s[A-Z]{3}\s\d\d(?:\s\([^()]{1,16}\))?"
_VERB_LAST = (
    r"(?:IS\s|HAS\sBEEN\s)?(?:HEREBY\s)?(?:CANCELL?ED|\((?:DELETED|CANCELL?ED)\))"  # HAS BEEN CANCELLED
)
_CANCELLED = re.compile(rf"(?:{_OWN_DATE})?\s{_VERB_LAST}(?!\s(?:AT|ON|FROM|IF|WHEN)\b)")
_PARTLY = r"(?:SUB)?PARA|SECTION|ONLY|EXCEPT|(?:STILL|REMAINS?|STAYS?|REFERS|CONTINUES)\b"  # 9/24 PARA 2
_AT_A_DATE = r"(?:AT|ON|FROM|AS\sOF|AS\sFROM|W\.?E\.?F\.?)\s\d"  # CANCEL 9/24 ON 3 MAY
_LATER = re.compile(
    rf"[\s,(]{{0,3}}(?:IF\b|WHEN|ONCE|AFTER|UPON|(?:WITH\s)?EFFECT|{_AT_A_DATE}|ON\sCOMPLETION)"
)
_SAME_LINE = (
    r"[ ,]{0,2}(?:[A-Z]{0,4}\*|POINT|ITEM|PART)| (?:AREA \w\b|(?:IS|WAS|ARE|IN FORCE)\b(?!.{0,16}CEL))"
)
_QUALIFIED = re.compile(rf"{_SAME_LINE}|[\s,(]{{0,3}}(?:IS\s)?(?:{_PARTLY})|{_LATER.pattern}")
_RETRACTED = re.compile(r"\s(?:IN\sERROR|BY\sMISTAKE)")
_PART_OF = re.compile(r"\b(?:OF|IN|PER|BY)\s$")  # PARA 2 OF WZ 10 CANCELLED
_NEXT_IN_LIST = re.compile(r"[,;\s]{1,3}(?:(?:AND|&)\s)?")
_YEAR_IN_DOUBT = re.compile(  # 233, 2025 or 233 (25) or 233 TO 236/25
    r"[ ,(-]{1,3}(?:(?:OF |ISSUED .{0,20}?)?20[0-4]\d(?:[.)\n]|$)|\d\d\)|(?:TO|THRU|THROUGH) \d)"
)
_NOTICE_TO_MARINERS = re.compile(r"N\.?T\.?M|NOTICE")
_LIST_GOES_ON = re.compile(r"[,.=)]| ?\n|$|\s(?:AND\b|\d{1,4}\b)")
_YEAR_TO_COME = re.compile(r"(?:(?:,\s?|,?\s(?:AND|&)\s)\d{1,4}){1,60}(?:/|\sOF\s)\d\d")  # , 165 AND 234/25
_DAMAGED_LIST = re.compile(r"(?:(?:,\s?|,?\sAND\s)\d{1,4}){0,60}(?:,\s?|,?\sAND\s)[\d/]{0,8}\*")  # , 234/2*
_OFFICE = re.compile(r"\b([A-Z]{4,20}?)(?:\sTURK)?\s?(?:RADIO|COAST ?GUARD)\b|NCC-(HAMBURG)|RCC-(HAIFA)")
_NOT_ITS_OWN = re.compile(r"CAN ?CEL(?!LATION/)|IN ?FORCE|\bSEE\s$|\bREF\w*\W+$")
LOOK_ALIKE = re.compile(r"(?:NW|NAVTEX|WARN(?:ING)?\W*) ?(?:\d\d?(?:-\d\d)?|490|518)")
"""`NW 10` is a wind and `NAVTEX 490` a frequency."""
HEAD_CHARS = 220


@dataclass(frozen=True)
class Reference:
    """A warning, named by its number, its header ids or both."""

    series: str = ""
    """Empty for a station's own unnamed series."""
    serial: str = ""
    year: int | None = None
    ids: tuple[str, ...] = ()
    written: str = ""

    @property
    def keys(self) -> tuple[str, ...]:
        number = [f"no:{self.serial.lstrip('0')}"] if self.serial else []
        return (*number, *(f"id:{header_id}" for header_id in self.ids))


def office(text: str) -> str:
    """The name at the head of the message, which tells apart stations that share a letter."""
    match = _OFFICE.search(text[:100])
    return match[match.lastindex or 0] if match else ""


def own_number(text: str) -> Reference | None:
    if match := _heading(text):
        reference = read_number(match)
        return replace(reference, series="") if reference.series == "NAVAREA" else reference
    head = "\n".join(text[:HEAD_CHARS].split("\n")[:3])
    for form in UNTITLED_NUMBERS:
        if (match := form.search(head)) and not _NOT_ITS_OWN.search(head, 0, match.start()):
            return read_number(match)
    return None


@lru_cache(maxsize=4)
def _heading(text: str) -> re.Match[str] | None:
    for match in NUMBER.finditer(text, 0, HEAD_CHARS + 40):
        if match.start() > HEAD_CHARS or _NOT_ITS_OWN.search(text, 0, match.start()):
            return None
        if not LOOK_ALIKE.fullmatch(match[0]):
            return match
    return None


def cancelled(text: str, own: Reference | None, is_later: Callable[[int], bool]) -> list[Reference]:
    """`is_later` tells whether a time that has not yet come is written at a place in the text."""
    # An issuer that we do not know is still the message's own, if it is named as in the heading.
    heading = _heading(text)
    issuer = text[: heading.start()].rpartition("\n")[2] if heading else ""
    found: list[Reference] = []
    for cancel in _CANCEL.finditer(text):
        if is_put_off(text, cancel.start()):
            continue
        at = cancel.end() + (len(issuer) if text.startswith(issuer, cancel.end()) else 0)
        found += _with_shared_years(_listed(text, at, is_later))
    for match in NUMBER.finditer(text) if re.search("CANCELL?ED|DELETED", text) else ():
        verb = _CANCELLED.match(text, match.end())
        if verb and not (
            _PART_OF.search(text[max(0, match.start() - 4) : match.start()])
            or _RETRACTED.match(text, verb.end())
            or _QUALIFIED.match(text, verb.end())
            or is_later(verb.end() + 1)
        ):
            found.append(read_number(match))
    return list(dict.fromkeys(replace(each, series=_series_meant(each, own)) for each in found))


def _series_meant(named: Reference, own: Reference | None) -> str:
    """A series that is not named is the message's own, unless the words show it to be another."""
    series = own.series if own else ""
    if named.series == "NAVAREA":
        return series if series.startswith("NAVAREA") or not series else named.series
    if series.startswith(("NAVAREA", "HYDRO")) and re.search("COASTAL|NAVTEX", named.written):
        return named.series or "COASTAL"
    if own and _NOTICE_TO_MARINERS.search(named.written) and not _NOTICE_TO_MARINERS.search(own.written):
        return "NOTICES"
    return named.series or series


def _with_shared_years(listed: list[Reference]) -> list[Reference]:
    """In `128, 159 AND 234/25` the year is that of all three."""
    year = None
    for index in reversed(range(len(listed))):
        year = listed[index].year or year
        listed[index] = replace(listed[index], year=year if listed[index].serial else None)
    return listed


def is_an_update(text: str) -> bool:
    """It keeps the number of the notice that it cancels: BNM 0412-26 UPDATE-1."""
    heading = _heading(text)
    return bool(heading and text.startswith(" UPDATE", heading.end()) and "CANCELLATION/" not in text)


def is_only_a_cancellation(text: str) -> bool:
    body = re.sub(r"(?m)^(?:.{0,3}ZCZC.{0,6}|\d{6} ?UTC.{0,10}|NNNN?)$", "", text).strip()
    verb = _CANCEL.match(body)
    number = verb and _TITLED_NUMBER.match(body, verb.end())
    return bool(number and not body[number.end() :].strip(".="))


def series_named(words: str) -> str:
    """The last series that `words` name, if any."""
    found = (_series(match.groupdict()) for match in re.finditer(rf"\b{_TITLE}", f"{words} "))
    return ["", *filter(None, found)][-1]


def _series(fields: dict[str, str | None]) -> str:
    if navarea := fields.get("navarea"):
        return f"NAVAREA {_NAVAREAS.get(navarea, navarea)}"
    if unit := fields.get("unit"):
        return re.sub(r"SECTOR", "SEC", re.sub(r"^C*G?D[ -]?0?", "CGD ", unit)).replace("-", " ")
    if fields.get("some_navarea"):
        return "NAVAREA"
    series = fields.get("short") or _SERIES.get(fields.get("before") or fields.get("after") or "", "")
    # Gale, rescue and local messages are counted apart from navigational warnings.
    return f"{series}/{fields['weather']}" if fields.get("weather") else series


def read_number(match: re.Match[str]) -> Reference:
    fields = match.groupdict()
    written_year = match["year"] or fields.get("series_year")
    year = int(written_year) if written_year else None
    if year is not None and year < 100:
        year += 2000 if year < 80 else 1900
    return Reference(_series(fields), match["serial"], year, written=" ".join(match[0].split()))


def _listed(text: str, at: int, is_later: Callable[[int], bool]) -> list[Reference]:
    """The warnings named from `at` on, as far as the list is beyond doubt."""
    found: list[Reference] = []
    title: Reference | None = None
    while True:
        if match := _TITLED_NUMBER.match(text, at):
            title = reference = read_number(match)
        elif match := _YEAR_AND_SERIAL.match(text, at):
            reference = read_number(match)
        elif match := _HEADER_ID.match(text, at):
            reference = Reference(ids=(match[1] + match[2],))
        elif (match := _BARE_NUMBER.match(text, at)) and _belongs_in_list(match, title):
            reference = replace(read_number(match), series=title.series if title else "")
            if match["series_year"]:
                title = replace(reference, written=f"WARNINGS {reference.written}")
            elif title and "SERIES" in title.written:
                reference = replace(reference, year=reference.year or title.year)
        else:
            return found
        brackets = _BRACKETS.match(text, match.end())
        at = brackets.end() if brackets else match.end()
        if _LATER.match(text, at) or is_later(at + 1 + text.startswith(", ", at)):
            return []  # that may hold for the whole list
        # The text's very end may have cut a number short.
        if at == len(text) or _QUALIFIED.match(text, at) or _QUALIFIED.match(text, match.end()):
            return found
        no_year = reference.serial and not reference.year
        if no_year and (_DAMAGED_LIST.match(text, at) or _YEAR_IN_DOUBT.match(text, match.end())):
            return found  # the year that the list shares may be what was lost
        if series := _SERIES_AFTER.match(text, match.end()):
            reference = replace(reference, series=reference.series or _series(series.groupdict()))
        remark = text[match.end() : at]
        if reference.ids and (number := NUMBER.search(remark)):
            reference = replace(read_number(number), ids=reference.ids)
        found.append(replace(reference, ids=reference.ids + tuple(_BRACKETED_ID.findall(remark))))
        if not (joint := _NEXT_IN_LIST.match(text, at)):
            return found
        at = joint.end()
        # A title on a new line starts something else, such as the next warning.
        if "\n" in joint[0] and not re.search(",|AND", joint[0]) and not text[at : at + 1].isdigit():
            return found


def _belongs_in_list(match: re.Match[str], title: Reference | None) -> bool:
    """A bare number needs its year, or a title in the plural, to be told from a date or a paragraph."""
    if match["year"]:
        return "/" in match[0] or "OF" in match[0]
    if _YEAR_TO_COME.match(match.string, match.end()):
        return True
    plural = title is not None and "WARNINGS" in title.written
    paragraph = re.match(r"\. ?[A-Z]", match.string[match.end() : match.end() + 3])
    return plural and not paragraph and bool(_LIST_GOES_ON.match(match.string, match.end()))
