from datetime import timedelta

import pytest

from navtexdesk.chart.palettes import DUSK, rgb
from navtexdesk.geo import Position
from navtexdesk.msi.places.coast import mercator
from navtexdesk.settings.declared import SEA_AREAS
from support.simulation import START_UTC
from support.weather import ADVISORY, forecast

NOON = START_UTC + timedelta(hours=12)


def pixel_of(skipper, lat, lon):
    chart = skipper.window.panels["chart"].chart
    x, y = chart.view.pixels([chart.view.east + (lon - chart.view.east + 180) % 360 - 180], mercator([lat]))[
        0
    ]
    return chart.winfo_rootx() + round(x), chart.winfo_rooty() + round(y)


def test_a_warning_and_its_text_lead_to_each_other(skipper):
    skipper.receive(
        "EA11",
        "CABLE WORK IN AREA BOUNDED BY 50-10N 002-20W, 50-10N 001-40W, 49-50N 001-40W, 49-50N 002-20W.",
    )
    skipper.receive("EA12", "WRECK IN 49-55.0N 004-00.0W.")
    skipper.click("On chart")
    skipper.wait_for("2 warnings plotted")
    assert "WRECK IN" in skipper.sees()
    skipper.key("Escape", "Home")
    skipper.wait(lambda: "WRECK IN" not in skipper.sees())
    skipper.click_at(*pixel_of(skipper, 50.0, -2.0))
    skipper.wait_for("CABLE WORK")
    skipper.key("n")
    skipper.wait_for("WRECK IN")


def test_the_chart_works_across_180_degrees(open_skipper):
    skipper = open_skipper(own=Position(-17.2, 179.8))
    skipper.receive(
        "EA11", "SURVEY IN AREA BOUNDED BY 17-20S 179-40E, 17-20S 179-40W, 17-50S 179-40W, 17-50S 179-40E."
    )
    skipper.click("Chart")
    skipper.wait_for("| 180° |")
    picture = skipper.screenshot()
    assert picture.getpixel(pixel_of(skipper, -17.75, 178.1)) == rgb(DUSK.land), "Viti Levu"
    assert picture.getpixel(pixel_of(skipper, -17.6, -177.7)) == rgb(DUSK.sea), (
        "the area is not drawn the long way"
    )
    skipper.click_at(*pixel_of(skipper, -17.6, -179.9))
    skipper.wait_for("SURVEY IN AREA")


def test_dragging_and_the_wheel_keep_the_place_under_the_pointer(skipper):
    skipper.click("Chart")
    x, y = pixel_of(skipper, 50.6, -1.3)
    skipper.xdotool("mousemove", x, y, "mousedown", 1, "mousemove", x - 90, y + 40, "mouseup", 1)
    assert pixel_of(skipper, 50.6, -1.3) == (x - 90, y + 40)
    chart = skipper.window.panels["chart"].chart
    before = chart.view.pixel_deg
    skipper.xdotool("click", 4)
    assert chart.view.pixel_deg < before
    assert pixel_of(skipper, 50.6, -1.3) == pytest.approx((x - 90, y + 40), abs=1)
    skipper.key(*["minus"] * 14, *["Up"] * 9)
    assert chart.view.pixel_deg * chart.view.width <= 360 and chart.view.box()[3] <= 85.01


def marked(view):
    text = view.reader.text
    return " ".join(text.get("own.first", "own.last").split()) if text.tag_ranges("own") else ""


def test_sea_areas_are_shaded_by_force_and_a_click_gives_the_passage(open_skipper):
    skipper = open_skipper(utc=NOON)
    skipper.sim.receive(forecast("EE02", "0900", PORTLAND="SW 4. GOOD", PLYMOUTH="W 9. POOR"))
    skipper.wait(lambda: marked(skipper.window.messages.view) == "PORTLAND SW 4. GOOD")
    skipper.click("Chart")
    skipper.wait_for("PLYMOUTH F9")
    picture, (x, y) = skipper.screenshot(), pixel_of(skipper, 49.7, -5.6)
    assert picture.getpixel(pixel_of(skipper, 49.7, -2.9)) == rgb(DUSK.breeze)
    row = [picture.getpixel((x + step, y)) for step in range(20)]
    assert 10 < row.count(rgb(DUSK.gale)) < 20, "a gale is hatched too"
    skipper.click_at(x, y)
    skipper.wait(lambda: marked(skipper.window.panels["chart"]._view) == "PLYMOUTH W 9. POOR")
    assert ": range" not in skipper.sees()
    skipper.key("Escape", "minus", "minus")
    skipper.click("Ranges")
    skipper.wait_for("Niton: range")


def test_a_cyclone_is_on_now_where_there_is_room_and_the_chart_steps_through_its_times(open_skipper):
    skipper = open_skipper((1366, 768), own=Position(21, -44), page=None, utc=NOON)
    skipper.sim.receive(ADVISORY.format(hour="09", lat=20), complete=True)
    skipper.click("ZELDA, 21 Dec 09:00")
    skipper.wait_for("Highest wind forecast")
    skipper.key("Escape", "period")
    skipper.wait_for("About 21 Dec 09:00 UTC")
    skipper.click("Later ›")
    skipper.wait_for("ZELDA, 22 Dec 09:00")
    skipper.root.geometry("1024x600")
    skipper.click("Now")
    skipper.wait(lambda: "Closest 57 NM" in skipper.sees() and "Natural Earth" not in skipper.sees())


def test_sea_areas_are_chosen_on_the_chart_beside_those_that_were_typed(open_skipper):
    skipper = open_skipper(page=None)
    skipper.click("Sea areas…")
    skipper.fill("Chosen", "our bay, wight")
    skipper.click("Choose on the chart")
    skipper.wait_for("Chosen: OUR BAY, WIGHT")
    skipper.click("PLYMOUTH")
    skipper.click("WIGHT")
    skipper.click("Use these areas")
    assert skipper.store.settings.get(SEA_AREAS) == ("OUR BAY", "PLYMOUTH")


def test_the_reading_pane_leaves_no_word_alone(skipper):
    line = "SOUTHWESTERLY 5 TO 7, OCCASIONALLY GALE 8 LATER IN THE WEST. RAIN"
    skipper.receive("EA11", line)
    skipper.wait_for("ZCZC EA11")
    reader = skipper.window.messages.view.reader
    for width in range(50, 66):
        reader.show(line[-width:])
        assert all(len(each.split()) > 1 for each in skipper.reading.strip().splitlines())
        assert skipper.reading.split() == line[-width:].split()
