"""The one decision for each reception: is it news, and does it alarm? (MSC.508(105) 6.2 and 7)"""

from dataclasses import dataclass, replace

from navtexdesk.msi.subjects import is_serial_00
from navtexdesk.store.entry import Entry
from navtexdesk.store.identity import IDENTITY_LIFE, AlarmKind, Told

SATISFACTORY_ERROR_RATE = 0.04
_HEADER_CHARACTERS = len("ZCZC AD01")


@dataclass(frozen=True)
class Decision:
    told: Told
    """What the user will have been told once this is carried out."""
    announce: bool = False
    """Show it as new, print it and send it."""
    alarm: AlarmKind | None = None
    chime: bool = False


def decide(entry: Entry, told: Told, *, wanted: bool = False, spared: bool = False) -> Decision:
    """`entry` is this reception merged with all its earlier copies, and `told` is what those have caused.

    `wanted`: the user has asked for an alert about warnings such as this.
    `spared`: shore mode makes it a mere warning, so a copy that shows it near can still alarm.
    """
    now_utc = entry.heard_utc
    if is_serial_00(entry.id):
        told = Told()
    rung, known = told.alarm_at(now_utc), told.known_until > now_utc
    alarm: AlarmKind | None = "rescue" if entry.rescue and rung != "rescue" and not spared else None
    if entry.arriving:
        # The rest of the header is a moment away, and may show a repeat.
        if alarm and len(entry.latin.strip()) >= _HEADER_CHARACTERS:
            return Decision(_alarmed(told, alarm, entry), alarm=alarm)
        return Decision(told)

    moved = bool(told.places) and entry.places not in told.places
    announce = bool(alarm) or moved or not known
    if announce and (wanted or spared) and not alarm and not rung:
        alarm = "warning"
    if alarm:
        told = _alarmed(told, alarm, entry)
    identified = entry.id or entry.mode == "rtty"  # whose bulletins are known by their text alone
    if not known and identified and entry.complete and entry.error_rate < SATISFACTORY_ERROR_RATE:
        told = replace(told, known_until=now_utc + IDENTITY_LIFE)
    told = replace(told, places=told.places | {entry.places})
    return Decision(told, announce, alarm, chime=moved and bool(rung) and not alarm and not spared)


def _alarmed(told: Told, alarm: AlarmKind, entry: Entry) -> Told:
    return replace(told, alarm=alarm, alarmed_until=entry.heard_utc + IDENTITY_LIFE)
