"""Cuts a text that holds several warnings, such as an HF broadcast, into one piece for each."""

import re
from itertools import pairwise

from rapidfuzz import fuzz

from navtexdesk.msi import references
from navtexdesk.msi.headline import headline
from navtexdesk.msi.languages import in_english
from navtexdesk.msi.references import Reference
from navtexdesk.msi.spelling import plain
from navtexdesk.msi.times import ANY_MONTH

_TIME_GROUP = r"(?:DATE:|DTG:? ?|FM [A-Z ]{3,24})?[\dO*]{6} ?(?:UTC|Z)[ /.]?[A-Z*]{3}[ /.]?[\d*]{0,4}\.?"
_TIME_LINE = re.compile(_TIME_GROUP)  # 241003Z/JUL25
_PREAMBLE = r"(?:SECURITE ?){1,3}|UNCLASSIFIED//|MSGID/.*|RMKS/|NUMBER:[\d/]+"
# What may stand above a warning's number, and belongs to it: also a rule, or a header such as XA 44.
_OPENING = re.compile(rf"{_TIME_GROUP}|{_PREAMBLE}|[-=*]{{3,}}|(?!WZ|NX)[A-Z]{{2}} ?\d\d")
_ISSUER = re.compile(r"(?:[A-Z.*]{2,16}[ -]{1,3}){0,3}")  # the NEW ZEALAND before COASTAL WARNING 5/25
_AFTER_NUMBER = re.compile(rf"(?:[\d\W]|GEN\b|DATE\b|UTC|Z\b|{ANY_MONTH})*")  # (21). (11 MAR 24)
_CANCELS_ITSELF = re.compile(r"CAN(?: ?CELL?)? ?THIS (?:MSG|MESSAGE|WARNING)(?P<when>.{1,6}\d\d)?")
# Words that make the number after them part of their sentence.
_VERBS = r"(?<!SELF )CAN ?CEL\w*(?: [A-Z.]+){0,3}|SEE|REF\w*|REPLACES|SUPERSEDES|FOLLOWING(?: [A-Z]+)?"
_LIST_GOES_ON = r"/\d{2,4}(?:\(\w+\))?,|FORCE.{0,30}:"  # 233/26, or IN FORCE AT 1200 UTC:
_LEADS_ON = re.compile(rf"(?:\b(?:{_VERBS}|MY|AND|OF|TO|IN|BY|WITH)[ :]*(?<!\.)|{_LIST_GOES_ON})$")
_SPOKEN_OF = re.compile(r"(?:IS |HAS BEEN )?(?:CANCELL?ED|DELETED|REFERS|REMAINS|STILL)\b")
_LATITUDE = re.compile(r"\d[- °]\d\d[\d.,'\" -]{0,9}[NS]\b")  # enough to show that a warning has begun
# Where a line end was lost: UNTIL FURTHER NOTICENAVAREA VII 218 OF 2025
_GLUED_TITLE = r"(?<=\S\S\S)(?=(?:NAVAREA [IVX]{1,5}|HYDRO[A-Z]{3,4})[ -]{1,3}\d)"
_GLUED = re.compile(rf"{_GLUED_TITLE}|(?<=\*)(?=\d{{6}} ?(?:UTC|Z) [A-Z]{{3}}(?: \d\d)?\s*$)")
# Where the end of a warning was lost: `2. CANCEL NAVAREA VIII 614/25`, and then the words of 614/25.
_NUMBER_ENDS_LINE = r"NAVAREA [IVX]{1,5}[ -]{1,3}\d{1,4}/\d\d\s{0,4}\n"
_BODY = rf"(?=[A-Z]{{3}})(?:(?!NAVAREA|HYDRO[LPA]|ZCZC|NNNN|CANCEL)[^*]){{1,300}}?{_LATITUDE.pattern}"
_DANGLING_VERB = re.compile(rf"\d(?<!\w\d)\. ?CANCEL (?={_NUMBER_ENDS_LINE}{_BODY})")
_DAMAGED_VERB = re.compile(r"[C*][A*][N*][C*][E*][L*]")
_DAMAGED_TITLE = rf"(?!{_DAMAGED_VERB.pattern})[A-Z*][A-Z* .]{{1,32}}[ *-]"  # HYD*OLANT
_DAMAGED_NUMBER = re.compile(rf"{_DAMAGED_TITLE}[\d*]{{1,4}}(?:/|.OF.|\*(?=\d\d\b))[\d*]{{2,4}}(?![\d.,-]\d)")
_UNKNOWN_HEADING = re.compile(r".{0,40}?\d(?:[/-]\d{2,4}\b(?![\d.,/-]| ?[NS]\b)|(?<=\d{3})$)")  # BNM 0233-26
_SENTENCE_START = re.compile(r"(?<=[^\d\s]\.\s)(?=[A-Z]{3})|(?<=\d[EW]\n)(?=[A-Z]{3})|(?<=\n)(?=\d\. ?[A-Z])")
_FIGURE = re.compile(r"[\d*]")
_VALID_UNTIL = re.compile(r"VALID\s(?:UNTIL|TILL)")
_LONGEST_HEADING = 80
_TITLE_LINES = 4
_LEAST_LIKENESS = 75
_UNREAD = Reference()


def split_bulletin(text: str) -> list[str]:
    """The warnings in `text`, as they were written; joined, they give `text` again.

    Most messages are one piece. A header and a title stay with the first warning.
    """
    edges = [0, *(verb.end() for verb in _DANGLING_VERB.finditer(text)), len(text)]
    pieces = [piece for start, end in pairwise(edges) for piece in _split(text[start:end])]
    return pieces if pieces[1:] else _by_subject(text)


def _by_subject(text: str) -> list[str]:
    """With no number to make one warning of them, a validity speaks only for its own subject."""
    if not _VALID_UNTIL.search(text) or re.search("CANCEL|FORECAST|GALE", text):
        return [text]
    if references.own_number(plain(text)):
        return [text]
    pieces, subject, placed = [""], None, False
    for sentence in _SENTENCE_START.split(text):
        has_position = bool(_LATITUDE.search(sentence))
        named = headline(sentence) if has_position or _VALID_UNTIL.search(sentence) else None
        if named and placed and named != (subject or headline(pieces[-1][:400])):
            pieces.append("")
            placed = False
        pieces[-1] += sentence
        subject, placed = named or subject, placed or has_position
    return pieces


def _split(text: str) -> list[str]:
    written = text.splitlines(keepends=True)
    if re.search(r"\*|NAVAREA|HYDRO", text):
        written = [piece for line in written for piece in _GLUED.split(line)]
    filled = [number for number, line in enumerate(written) if line.strip()]
    lines = [plain(written[number]) for number in filled]
    starts = _starts(lines if in_english(plain(text)) == plain(text) else list(map(in_english, lines)))
    edges = [0, *(filled[at] for at in starts), len(written)]
    return ["".join(written[start:end]) for start, end in pairwise(edges)]


def _starts(lines: list[str]) -> list[int]:
    """The first line of each warning but the first."""
    starts: list[int] = []
    in_hand: Reference | None = None
    model = ""  # the last heading that was read
    length, begun, top = 0, False, 0
    for at, line in enumerate(lines):
        if at and not _OPENING.fullmatch(lines[at - 1]):
            top = at
        number = _heading(lines, at, top, model)
        if begun and not number:
            is_unknown = _follows_the_end(lines, at) or (not model and _is_like_the_first(lines, at))
            number = _UNREAD if is_unknown else None
        if number and not (in_hand and _is_repeated(number, in_hand)):
            if begun and top > max(starts[-1:], default=0):
                starts.append(top)
                begun, length = False, 0
            elif starts and top == at - 1 and in_hand and in_hand.serial and _TIME_LINE.fullmatch(lines[top]):
                starts[-1] = top  # the number in hand headed nothing
            in_hand = number
            if number.serial:
                model = line
        length += len(line)
        has_words = in_hand is not None and not number and not _OPENING.fullmatch(line)
        begun = begun or has_words or bool(_LATITUDE.search(line)) or length > references.HEAD_CHARS
    return starts


def _heading(lines: list[str], at: int, top: int, model: str) -> Reference | None:
    """The number, if this line heads a warning. `top` is the first of the lines that open it."""
    line, after = lines[at], "".join(lines[at + 1 : at + 2])
    if not _FIGURE.search(line):
        return None
    before = lines[top - 1][-_LONGEST_HEADING:] if top else ""
    set_apart = top < at or bool(_CANCELS_ITSELF.search(before))
    match = references.NUMBER.search(line, 0, _LONGEST_HEADING)
    for untitled in references.UNTITLED_NUMBERS:
        if at < 2 or set_apart or before.endswith(".") or untitled.match(model):
            match = match or untitled.match(line)
    if not (match or "*" in line) or (not set_apart and _LEADS_ON.search(before)):
        return None
    if not match or references.LOOK_ALIKE.fullmatch(match[0]):
        return _UNREAD if _is_damaged_heading(line, model) else None
    issuer, rest = line[: match.start()], line[match.end() :]
    if not _ISSUER.fullmatch(issuer):
        return _UNREAD if _TIME_LINE.fullmatch(issuer.removesuffix("*")) else None
    if _LEADS_ON.search(issuer) or _DAMAGED_VERB.search(issuer) or _SPOKEN_OF.search(rest[:32]):
        return None
    if _AFTER_NUMBER.fullmatch(rest.partition("*")[0]):
        in_a_list = any(
            _is_another_number(each, match["serial"]) for each in (before if top == at else "", after)
        )
        has_body = re.search("[A-Z]{3}", after.replace("NNN", "")) or _LATITUDE.search(after)
        heads = has_body and not in_a_list and not _SPOKEN_OF.match(after)
    else:  # words follow on the same line
        heads = set_apart or at < 2 or _figureless(model).startswith(_figureless(line[: match.end()]))
    return references.read_number(match) if heads else None


def _is_another_number(line: str, serial: str) -> bool:
    match = references.NUMBER.fullmatch(line.rstrip(".,"))
    return match is not None and match["serial"].lstrip("0") != serial.lstrip("0")


def _is_repeated(number: Reference, first: Reference) -> bool:
    """Some issuers give the number again below the time of issue."""
    same_year = number.year == first.year or None in (number.year, first.year)
    same_series = number.series == first.series or "" in (number.series, first.series)
    return bool(number.serial) and number.keys == first.keys and same_year and same_series


def _is_damaged_heading(line: str, model: str) -> bool:
    line = line[:_LONGEST_HEADING]
    if "*" not in line or "CEL" in line:
        return False
    alike = fuzz.ratio(_figureless(line), _figureless(model)) >= _LEAST_LIKENESS
    return alike or bool(_DAMAGED_NUMBER.match(line))


def _figureless(line: str) -> str:
    return re.sub(r"\d+", "0", line[:_LONGEST_HEADING])


def _is_like_the_first(lines: list[str], at: int) -> bool:
    """A heading that we do not know shows itself by coming again, with another number."""
    again = _UNKNOWN_HEADING.match(lines[at])
    if not again or _LEADS_ON.search(lines[at - 1][-_LONGEST_HEADING:]):
        return False
    headings = map(_UNKNOWN_HEADING.match, lines[: min(at, _TITLE_LINES)])
    first = next((heading[0] for heading in headings if heading), "")
    return first != again[0] and _figureless(first) == _figureless(again[0])


def _follows_the_end(lines: list[str], at: int) -> bool:
    """Whether a warning with no readable number starts here: at ZCZC, or at a time after an expiry."""
    if "ZCZC" in lines[at]:
        return True
    expiry = _CANCELS_ITSELF.search(lines[at - 1])
    has_body = at + 1 < len(lines) and not lines[at + 1].startswith("NNN")
    return bool(has_body and expiry and expiry["when"] and _TIME_LINE.fullmatch(lines[at]))
