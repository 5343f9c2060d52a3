"""The ship tacks between Portland and Plymouth at six knots. Her warnings lie where she crosses over."""

import math
from datetime import timedelta

from navtexdesk.geo import Position
from support.sentences import line
from support.simulation import START_UTC

STATION = "K"
MOST_DAYS = 7
"""She then leaves those two areas."""
_FIRST_S, _LEG_S, _LEG_DEG = 2 * 3600, 8 * 3600, 1.23
_RINGS_BEFORE_S = {"A": 20 * 60, "B": 0}


def position(at_s):
    """Each leg passes four miles from the last one's hazard, which must not ring."""
    legs = (at_s - _FIRST_S) / _LEG_S
    return Position(49.9 - legs / 15, -3.5 - _LEG_DEG * math.asin(math.sin(math.pi * legs)) / math.pi)


def leg(at_s):
    return round((at_s - _FIRST_S) / _LEG_S)


def warnings(n):
    """Those of a leg: a wreck in her track, and a gale each time that she makes for Plymouth."""
    where = "{}-{:04.1f}N 00{}-{:04.1f}W".format(*_minutes(position(_FIRST_S + n * _LEG_S)))
    wreck = f"ZCZC {STATION}A{n + 1:02d}\nNR {20000 + n}\nDANGEROUS WRECK IN {where}.\nNNNN"
    gale = f"MET OFFICE GALE WARNING NR {30000 + n}\nPLYMOUTH\nSOUTHWESTERLY GALE FORCE 8 IMMINENT"
    return (wreck,) if n % 2 else (wreck, f"ZCZC {STATION}B{n + 1:02d}\n{gale}\nNNNN")


def due_s(identity):
    """When that warning must ring."""
    return _FIRST_S + (int(identity[2:]) - 1) * _LEG_S - _RINGS_BEFORE_S[identity[1]]


def gnss_sentence(at_s):
    """It has the time only on every other day, since that hides a step of the computer's clock."""
    where = "{}{:06.3f},N,00{}{:06.3f},W".format(*_minutes(position(at_s)))
    utc = START_UTC + timedelta(seconds=at_s)
    timed = f"GPRMC,{utc:%H%M%S.%f},A,{where},6.0,,{utc:%d%m%y},,,A"
    return line(timed if at_s // 86400 % 2 else f"GPGLL,{where},,A,A").encode()


def _minutes(where):
    return [part for each in where for part in (int(abs(each)), min(abs(each) % 1 * 60, 59.9))]
