"""Where the tests drive: Nav2's sandbox, and two rooms with a narrow way between them."""

import itertools
import math
import re

import yaml
from ament_index_python.packages import get_package_share_path

CELL = 0.05  # metres
WALL = 0.2
WIDTH = 0.9  # of the way between the rooms


def walls(length, side):
    """Returns boxes, as left, bottom, right and top. The way is centred on the origin."""
    far, half, near = length / 2 + side, side / 2, length / 2
    return [
        (-far - WALL, -half - WALL, far + WALL, -half),
        (-far - WALL, half, far + WALL, half + WALL),
        (-far - WALL, -half, -far, half),
        (far, -half, far + WALL, half),
        (-near, -half, near, -WIDTH / 2),
        (-near, WIDTH / 2, near, half),
    ]


def build(folder, length, side=3.0):
    """Writes square rooms with a way of the given length. Returns the world and the map."""
    boxes = walls(length, side)
    return _world(folder, boxes), _map(folder, boxes)


def _world(folder, boxes):
    links = ""
    for i, (left, bottom, right, top) in enumerate(boxes):
        shape = f"<geometry><box><size>{right - left} {top - bottom} 1</size></box></geometry>"
        links += (
            f'<link name="wall{i}"><pose>{(left + right) / 2} {(bottom + top) / 2} 0.5 0 0 0</pose>'
            f'<collision name="c">{shape}</collision><visual name="v">{shape}</visual></link>'
        )
    sandbox = get_package_share_path("nav2_minimal_tb3_sim") / "worlds/tb3_sandbox.sdf.xacro"
    text, found = re.subn(r"<include>.*?</include>", links, sandbox.read_text(), flags=re.DOTALL)
    assert found == 1, f"{sandbox} no longer has its walls as one included model"
    (folder / "rooms.sdf.xacro").write_text(text)
    return folder / "rooms.sdf.xacro"


def _map(folder, boxes):
    # Half a cell off, so that the faces of the walls run through the middle of occupied cells.
    left, bottom = boxes[0][0] - CELL / 2, boxes[0][1] - CELL / 2
    columns, rows = round(-2 * left / CELL), round(-2 * bottom / CELL)

    def shade(column, row):
        x, y, e = left + (column + 0.5) * CELL, bottom + (row + 0.5) * CELL, 1e-6
        solid = any(a - e <= x <= c + e and b - e <= y <= d + e for a, b, c, d in boxes)
        return 0 if solid else 254

    pixels = bytes(shade(column, row) for row in reversed(range(rows)) for column in range(columns))
    (folder / "rooms.pgm").write_bytes(f"P5 {columns} {rows} 255\n".encode() + pixels)
    header = {"image": "rooms.pgm", "resolution": CELL, "origin": [left, bottom, 0.0], "negate": 0}
    header |= {"occupied_thresh": 0.65, "free_thresh": 0.196}
    (folder / "rooms.yaml").write_text(yaml.safe_dump(header))
    return folder / "rooms.yaml"


def sandbox_place(rng):
    """Returns a random point of tb3_sandbox, clear of its walls and its nine pillars."""
    pillars = list(itertools.product((-1.1, 0, 1.1), repeat=2))
    while True:
        at = round(rng.uniform(-2, 2), 2), round(rng.uniform(-2, 2), 2)
        if math.hypot(*at) < 1.95 and all(math.dist(at, pillar) > 0.5 for pillar in pillars):
            return at
