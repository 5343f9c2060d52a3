"""`coverage`: the ranges of MSC.509(105), with the figures that lead to each."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

import click

from navtexdesk.cli.common import Command, all_of, json_option, open_store, say, say_json, say_table
from navtexdesk.cli.tuning import near_option
from navtexdesk.coverage import noise, ranges
from navtexdesk.coverage.ranges import Link
from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.settings.setting import parse_number
from navtexdesk.watch.tuning import planning
from navtexdesk.wording import coverage as words


def _number(flag: str, low: float, high: float, **options: Any) -> Callable[[Command], Command]:
    def parse(context: click.Context, parameter: click.Parameter, value: str | None) -> float | None:
        return None if value is None else parse_number(flag, value, low, high)

    return click.option(flag, callback=parse, type=str, **options)


def _one_of(flag: str, *values: float, help: str) -> Callable[[Command], Command]:
    names = [f"{value:g}" for value in values]
    return click.option(flag, type=click.Choice(names), default=names[0], show_default=True, help=help)


_noise_options = all_of(
    _number("--fa", 0, 200, metavar="DB", help="The noise exceeded 10% of the time, if you know it."),
    near_option,
    click.option("--month", type=click.IntRange(1, 12), metavar="N", help="[default: now]"),
    _number("--hour", 0, 24, metavar="N", help="In UTC.  [default: now]"),
    click.option("--noise", "site", type=click.Choice(list(noise.SITES)), default=noise.USUAL_SITE,
                 show_default=True, help="The man-made noise at the receiver."),
    json_option,
)  # fmt: skip
_watts_option = _number("--watts", 0.001, 1_000_000, required=True, metavar="W", help="The power radiated.")


@click.group()
def coverage() -> None:
    """Work out a coast station's range over sea, by MSC.509(105)."""


@coverage.command()
@_number("--height", 0, 9000, required=True, metavar="M", help="Of the coast's aerial above the sea.")
@json_option
def a1(height: float, as_json: bool) -> None:
    """Sea area A1: VHF, by line of sight."""
    figures = {"height_m": height, "ship_height_m": ranges.SHIP_AERIAL_M}
    _show("a1", figures | {"range_nm": ranges.a1_range_nm(height)}, as_json)


@coverage.command()
@_noise_options
def a2(**options: Any) -> None:
    """Sea area A2: a ship's voice on 2182 kHz, in the noise at the coast station."""
    _show_link("a2", ranges.A2, **options)


@coverage.command()
@_watts_option
@_one_of("--khz", 518, 490, 486, 424, 4209.5, help="The frequency.")
@_noise_options
def navtex(watts: float, khz: str, **options: Any) -> None:
    """NAVTEX, by ground wave."""
    _show_link("navtex", Link(float(khz), watts, ranges.NAVTEX_HZ, ranges.NAVTEX_SNR_DB), **options)


@coverage.command()
@_watts_option
@_one_of("--qam", *ranges.NAVDAT_SNR_DB, help="The modulation.")
@_one_of("--khz", 500, 4226, help="The frequency.")
@_one_of("--width", 10, 5, 3, 1, help="Of the channel, in kHz.")
@_noise_options
def navdat(watts: float, qam: str, khz: str, width: str, **options: Any) -> None:
    """NAVDAT, by ground wave. NavtexDesk does not receive it."""
    link = Link(float(khz), watts, 1000 * float(width), ranges.NAVDAT_SNR_DB[int(qam)])
    _show_link("navdat", link, **options)


def _show_link(
    service: str,
    link: Link,
    fa: float | None,
    near: Position | None,
    month: int | None,
    hour: float | None,
    site: str,
    as_json: bool,
) -> None:
    figures = {"khz": link.khz, "watts": link.watts}
    if fa is None:
        place, now_utc = near or planning.last_position(open_store()), datetime.now(UTC)
        if place is None:
            raise UserError("The noise depends on the place: give --near LAT LON, or the noise as --fa DB.")
        when = month or now_utc.month, now_utc.hour if hour is None else hour
        figures["atmospheric_db"] = sum(noise.atmospheric(link.khz, place, *when))
        figures["man_made_db"] = sum(noise.man_made(link.khz, site))
        fa = noise.fa_db(link.khz, place, *when, site)
    figures |= {
        "fa_db": fa,
        "bandwidth_hz": link.bandwidth_hz,
        "noise_dbuv": link.noise_dbuv(fa),
        "snr_db": link.snr_db,
        "margin_db": link.margin_db,
        "needed_dbuv": link.needed_dbuv(fa),
        "range_nm": link.range_nm(fa),
    }
    _show(service, figures, as_json)


def _show(service: str, figures: dict[str, float], as_json: bool) -> None:
    if as_json:
        rounded = {name: round(value, 3) for name, value in figures.items()}
        say_json({"kind": "coverage", "service": service, **rounded})
    else:
        say_table(words.figure(name, value) for name, value in figures.items())
        say(words.ESTIMATE)
