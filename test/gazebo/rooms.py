"""Where the tests drive: Nav2's sandbox, and rooms that are made of boxes."""

import itertools
import math
import re

import yaml
from ament_index_python.packages import get_package_share_path

CELL = 0.05  # metres
WALL = 0.2
WIDTH = 0.9  # of the way between the rooms


def hall(length, width):
    """Returns four walls round the origin, as boxes: left, bottom, right and top."""
    far, half = length / 2, width / 2
    return [
        (-far - WALL, -half - WALL, far + WALL, -half),
        (-far - WALL, half, far + WALL, half + WALL),
        (-far - WALL, -half, -far, half),
        (far, -half, far + WALL, half),
    ]


def build(folder, length, side=3.0):
    """Writes square rooms with a way of the given length. Returns the world and the map."""
    half, near = side / 2, length / 2
    between = [(-near, -half, near, -WIDTH / 2), (-near, WIDTH / 2, near, half)]
    return draw(folder, hall(length + 2 * side, side) + between)


def draw(folder, walls, **unmapped):
    """Writes a hall's world and its map, and returns both. Unmapped boxes are models, by name."""
    return _world(folder, walls, unmapped), _map(folder, walls)


def link(name, box, solid=True):
    left, bottom, right, top = box
    shape = f"<geometry><box><size>{right - left} {top - bottom} 1</size></box></geometry>"
    collision = f"<collision name='c'>{shape}</collision>" if solid else "<gravity>false</gravity>"
    return (
        f"<link name='{name}'><pose>{(left + right) / 2} {(bottom + top) / 2} 0.5 0 0 0</pose>"
        f"{collision}<visual name='v'>{shape}</visual></link>"
    )


def _world(folder, walls, unmapped):
    links = "".join(link(f"wall{i}", box) for i, box in enumerate(walls))
    sandbox = get_package_share_path("nav2_minimal_tb3_sim") / "worlds/tb3_sandbox.sdf.xacro"
    text, found = re.subn(r"<include>.*?</include>", links, sandbox.read_text(), flags=re.DOTALL)
    assert found == 1, f"{sandbox} no longer has its walls as one included model"
    for name, box in unmapped.items():
        model = f"<model name='{name}'><static>true</static>{link('body', box)}</model>"
        text = text.replace("</world>", f"{model}</world>")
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
