"""Puts other logs into the usual form: those of SDRangel, YaND and NASA Marine sets."""

import re
from contextlib import suppress
from datetime import datetime

from navtexdesk.decoders.sitor.code import LINE_END
from navtexdesk.spreadsheet import Row, first_rows, rows_under

_COLUMNS = ("date", "time", "sid", "tid", "mid", "message")
_DATES = ("%a %b %d %Y", "%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y")  # its own, then spreadsheets'
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]{0,20}[A-Za-z]")
# its time and channel
_YAND_HEADING = re.compile(r"(?m)^(?:-{3,}\n)?(20\d{6} \d{4}) +(\d{3,5}(?:\.\d)?) +\$.*")
# time and quality
_YAND_LINE = re.compile(r"(?m)^([\d./-]{8,10} )?(\d\d:\d\d:\d\d) +\d{1,3}%?> ?(?=(.{0,3}ZCZC)?)")
# >EA34, or a faulty header
_NASA_START = re.compile(r"(?m)^[ \t]{0,4}>[ \t]{0,4}(?=[A-Za-z*~_]{2}[\d*~_]{2}|\S{0,5}[ \t]*$)")
_NASA_CHANNELS = {"a": "518 KHZ", "b": "490 KHZ"}
# The channel and the number of corrections, a bracket, or both: a12 <
_NASA_END = re.compile(r"(?m)^(?P<channel>[abAB])\d{1,3}(?P<bracket>[ \n]{0,2}<)?[ \t]*$|^<.{0,4}$|<[ \t]*$")


def in_usual_form(log: str) -> str:
    """Any other log only loses a terminal's colours, and has its line ends made alike."""
    log = LINE_END.sub("\n", _COLOUR_CODE.sub("", log))
    lines = log.split("\n")
    for heading in first_rows(lines):
        if {"sid", "tid", "message"} <= set(heading.names):
            return "\n".join(lines[: heading.number - 1]) + _from_sdrangel(heading, lines)
    log = _YAND_HEADING.sub("-" * 20 + r"\n\1 \2 KHZ", log)
    log = _YAND_LINE.sub(lambda line: f"{line[1]}{line[2]}\n" if line[1] and line[3] else "", log)
    if len(re.findall(r"(?m)^[ \t]{0,4}>[ \t]{0,4}[A-Za-z]{2}\d\d", log)) > log.upper().count("ZCZC"):
        before, *messages = _NASA_START.split(log)
        return before + "".join(map(_from_nasa, messages))
    return log


def _from_sdrangel(heading: Row, lines: list[str]) -> str:
    messages, names = [], heading.names
    for row in rows_under(heading, lines):
        cells = dict(zip(names, row.cells, strict=False))
        date, time, station, subject, serial, text = (cells.get(name, "").strip() for name in _COLUMNS)
        if not text:
            continue
        if station and subject and serial:  # otherwise the text is as it came, with what it has of a frame
            text = f"ZCZC {station}{subject}{serial.removesuffix('.0').zfill(2)}\n{text}\nNNNN"
        elif "ZCZC" not in text.upper() and not text.upper().endswith("NNNN"):
            text += "\nNNNN"
        messages.append(f"\n{date} {time} {_local_offset(date, time)}\n{text}\n")
    return "".join(messages)


def _local_offset(date: str, time: str) -> str:
    """SDRangel stamps its log in local time, which is taken to be this computer's: such as `+0100`."""
    hour = time.partition(":")[0]
    for form in _DATES:
        with suppress(ValueError, OSError, OverflowError):
            return datetime.strptime(f"{date} {hour}", f"{form} %H").astimezone().strftime("%z")
    return datetime.now().astimezone().strftime("%z")


def _from_nasa(message: str) -> str:
    """`message` runs from after its `>` up to the next one."""
    all_lower, length = message.islower(), len(message.rstrip(" \n<"))
    for end in _NASA_END.finditer(message):
        channel = end["channel"] or ""
        like_the_text = channel and not end["bracket"] and (channel.isupper() or all_lower)
        if like_the_text and end.end() < length:
            continue  # a line such as sea area A1
        note = _NASA_CHANNELS.get(channel.lower(), "")
        return f"{note}\nZCZC {message[: end.start()].rstrip()}\nNNNN{message[end.end() :]}"
    return f"ZCZC {message}"
