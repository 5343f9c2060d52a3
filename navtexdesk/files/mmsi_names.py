"""A list of MMSIs and their names, read from CSV the way that spreadsheets really save it."""

import re
from pathlib import Path
from typing import NamedTuple

from navtexdesk.devices.textfile import read_text
from navtexdesk.errors import UserError
from navtexdesk.spreadsheet import Row, RowError, first_rows, rows_under
from navtexdesk.store.names import parse_name
from navtexdesk.store.store import Store
from navtexdesk.wording.phrases import counted

_LIMIT_MB, _MOST_NAMES = 20, 200_000
_MMSI_HEADING = re.compile(r"(ship|vessel|station)?mmsi(no|nr|number|code)?")
_NAME_HEADINGS = "name shipname vesselname stationname station coaststation ship vessel"
_NUMBER = re.compile(
    r"""
    (?:'|=")?                # what keeps it as text in a spreadsheet
    (\d+? | \d{1,3}(?:[ ,.'\u202f]\d{3})+?)   # 232001234, or 232,001,234
    (?:[.,]00?)? "?          # shown with decimals
    """,
    re.VERBOSE,
)


class _Layout(NamedTuple):
    heading: Row
    mmsi_at: int
    name_at: int
    width: int


def import_names(store: Store, path: Path) -> str:
    """All or nothing. Returns a sentence on what was done."""
    names = read_names(read_text(path, _LIMIT_MB))
    store.names.update(names)
    return f"Imported {counted(len(names), 'name')}; all others were kept."


def read_names(text: str) -> dict[str, str]:
    lines = text.split("\n")
    layout = _layout(lines)
    names: dict[str, str] = {}
    for row in rows_under(layout.heading, lines):
        try:
            if named := _named(row, layout):
                names[named[0]] = named[1]
        except UserError as error:
            raise RowError(row.number, str(error), "no name was changed") from None
    if not 0 < len(names) <= _MOST_NAMES:
        raise UserError(f"The file has {len(names)} names, and must have from 1 to {_MOST_NAMES}.")
    return names


def _named(row: Row, layout: _Layout) -> tuple[str, str] | None:
    """None for a row that names nothing, such as a comment."""
    cells = row.cells
    number, name = (cells[at].strip() if at < len(cells) else "" for at in (layout.mmsi_at, layout.name_at))
    if not (number or name) or (not _digits(number) and "".join(cells).startswith("#")):
        return None
    row.check_width(layout.width)
    if re.fullmatch(r"\d[.,]\d*E\+?\d+", number, re.IGNORECASE):
        raise UserError(f"A spreadsheet has rounded the MMSI to {number}; format that column as text.")
    digits, name = parse_name(_digits(number) or number, re.sub(r"^'(?=[=+@#-])", "", name))
    return (digits, name) if name else None


def _digits(cell: str) -> str:
    """A spreadsheet drops the leading zeros of a coast station or a group. Empty if it is no MMSI."""
    found = _NUMBER.fullmatch(cell.strip())
    digits = re.sub(r"\D", "", found[1]) if found else ""
    return digits.zfill(9) if 7 <= len(digits) <= 9 else ""


def _layout(lines: list[str]) -> _Layout:
    """By the heading, below any title; or else by the first row that holds just an MMSI and a name."""
    rows = list(first_rows(lines))
    for row in rows:
        mmsi_at = [index for index, name in enumerate(row.names) if _MMSI_HEADING.fullmatch(name)]
        name_at = [row.names.index(heading) for heading in _NAME_HEADINGS.split() if heading in row.names]
        if mmsi_at and name_at:
            return _Layout(row, mmsi_at[0], name_at[0], len(row.cells))
        if mmsi_at and len(row.cells) > 1:
            raise UserError(f"The heading in row {row.number} has no column called name.")
    for number, separator, cells in rows:
        if len(cells) >= 2 and not "".join(cells[2:]).strip() and (_digits(cells[0]) or _digits(cells[1])):
            mmsi_first = bool(_digits(cells[0]))
            return _Layout(Row(number - 1, separator, []), int(not mmsi_first), int(mmsi_first), 2)
    raise UserError("The file needs a heading row with mmsi and name, or just those two columns.")
