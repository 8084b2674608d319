"""Seeded missions in a square of 100 m."""

from random import Random

from bench.missions import Mission, Point

LAYOUTS = ("uniform", "dock", "clusters", "aisles")
SIDE = 100.0


def generate(
    layout: str, robots: int, targets: int, seed: int = 1, closed: bool = False
) -> Mission:
    """Draws a mission. Aisles are rows of targets: no shelf blocks the way between them."""
    dice = Random(f"{layout} {robots} {targets} {seed}")

    def anywhere(margin: float = 0) -> Point:
        return dice.uniform(margin, SIDE - margin), dice.uniform(margin, SIDE - margin)

    def near(centre: Point) -> Point:
        return centre[0] + dice.triangular(-8, 8), centre[1] + dice.triangular(-8, 8)

    starts = [anywhere() for _ in range(robots)]
    if layout == "uniform":
        places = [anywhere() for _ in range(targets)]
    elif layout == "dock":
        starts, places = [starts[0]] * robots, [anywhere() for _ in range(targets)]
    elif layout == "clusters":
        centres = [anywhere(margin=8) for _ in range(7)]
        places = [near(dice.choice(centres)) for _ in range(targets)]
    elif layout == "aisles":
        starts = [(x, 0.0) for x, _ in starts]
        places = [(5.0 + 10 * dice.randrange(10), dice.uniform(5, SIDE)) for _ in range(targets)]
    elif layout == "sprawl":  # dense in one corner, and ever thinner away from it
        places = [(x**3 / SIDE**2, y**3 / SIDE**2) for x, y in (anywhere() for _ in range(targets))]
    else:
        raise ValueError(f"the layout {layout!r} is none of {(*LAYOUTS, 'sprawl')}")
    return Mission(f"{layout}-{robots}x{targets}", starts, places, closed)
