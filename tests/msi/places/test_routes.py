import random
from itertools import pairwise

import pytest

from navtexdesk.geo import Position, bearing_deg, destination, distance_nm
from navtexdesk.msi.places.routes import closest_approach
from navtexdesk.msi.places.shapes import Shape, nearest


def positions(*pairs):
    return tuple(Position(*pair) for pair in pairs)


EAST = positions((0, 178), (0, -178), (3, -178))
BOX = Shape("area", positions((-1, 179.5), (1, 179.5), (1, -179.5), (-1, -179.5)))


@pytest.mark.parametrize(
    ("shape", "route", "expected"),
    [
        (Shape("point", positions((0.5, 180))), EAST, (30, 120)),
        (Shape("point", positions((0, 177))), EAST, (60, 0)),
        (Shape("point", positions((4, -178))), EAST, (60, 420)),
        (Shape("circle", positions((0.5, 180)), 10), EAST, (20, 120)),
        (Shape("circle", positions((0.5, 180)), 50), EAST, (0, 80)),
        (Shape("line", positions((-1, -179), (1, -179))), EAST, (0, 180)),
        (Shape("line", positions((-1, -179), (1, -179)), 15), EAST, (0, 165)),
        (Shape("line", positions((0, 177), (0, 177))), EAST, (60, 0)),
        (BOX, EAST, (0, 90)),
        (BOX, positions((0, 180), (0, 179.9)), (0, 0)),
        (BOX, positions((2, 180)), (60, 0)),
        (BOX, positions((2, 180), (2, 180)), (60, 0)),
        (Shape("point", positions((0.5, 179))), positions((0, 178), (0, 180), (0, 178)), (30, 60)),
        (Shape("point", positions((0, 0))), positions((0, 170), (0, 175)), (10200, 0)),
        (
            Shape("area", positions(*((85, lon) for lon in (0, 90, 180, -90)))),
            positions((80, 9), (89, 9)),
            (0, 300),
        ),
    ],
)
def test_closest_approach(shape, route, expected):
    assert closest_approach(shape, route) == pytest.approx(expected, abs=0.1)


def test_it_agrees_with_sailing_the_route():
    dice = random.Random(2)
    for _ in range(25):
        centre = Position(dice.uniform(-80, 80), dice.choice([180, dice.uniform(-180, 180)]))
        corners = tuple(
            destination(centre, 90 * n + dice.uniform(0, 60), dice.uniform(20, 90)) for n in range(4)
        )
        shape = dice.choice(
            [Shape("area", corners), Shape("line", corners[:2], 12), Shape("point", corners[:1])]
        )
        route = [destination(centre, dice.uniform(0, 360), dice.uniform(50, 300)) for _ in range(3)]
        sailed = [
            destination(start, bearing_deg(start, end), run_nm)
            for start, end in pairwise(route)
            for run_nm in range(0, int(distance_nm(start, end)) + 1, 5)
        ]
        least_nm = min(nearest([shape], own)[0] for own in (*sailed, route[-1]))
        assert least_nm - 2.5 <= closest_approach(shape, route).distance_nm <= least_nm + 0.05
        found = closest_approach(shape, route)
        assert closest_approach(shape, route, found.distance_nm) == found
        assert closest_approach(shape, route, 0).distance_nm <= found.distance_nm
