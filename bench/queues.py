"""Times teams of 5, 10 and 20 robots that fetch all their loads from one place."""

import argparse
import json
import random
from pathlib import Path

import numpy as np

from bench.floors import FREE, OCCUPIED, Floor
from bench.measure import data_file, table, write
from bench.traffic import finish_time

SIZES = 5, 10, 20
CELL = 0.05  # metres
ROOM, WALL, PASSAGE, HALL = 4.5, 0.2, 1.0, 7.0
COLUMNS = 3

Box = tuple[float, float, float, float]  # left, bottom, right and top


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__


def ward() -> tuple[Floor, list[Box], Box]:
    """Returns a hall with a narrow corridor, the rooms on its two sides, and the corridor."""
    south, north = WALL + ROOM + WALL, WALL + ROOM + WALL + PASSAGE
    east = HALL + 1 + COLUMNS * (ROOM + WALL)
    corridor = HALL, south, east, north
    rooms, doors = [], []
    for column in range(COLUMNS):
        left = HALL + 1 + column * (ROOM + WALL)
        rooms += [(left, y, left + ROOM, y + ROOM) for y in (WALL, north + WALL)]
        doors.append((left + 1, south - WALL, left + 1 + PASSAGE, north + WALL))
    height = north + ROOM + 2 * WALL
    cells = np.full((round(height / CELL), round((east + WALL) / CELL)), OCCUPIED)
    for box in [(WALL, 2, HALL, height - 2), corridor, *rooms, *doors]:
        x0, y0, x1, y1 = (round(side / CELL) for side in box)
        cells[y0:y1, x0:x1] = FREE
    return Floor(cells, CELL), rooms, corridor


def generate(folder: Path, in_dead_end: bool, robots: int) -> Path:
    """Writes 30 deliveries from the corridor's end, or from the last room, to random rooms."""
    floor, rooms, corridor = ward()
    dice = random.Random(1)
    x, y = corridor[2] - 0.5, corridor[1] + PASSAGE / 2
    pickup = {"x": x, "y": y} if in_dead_end else {"x": x - 1, "y": rooms[-1][3] - 1}
    deliveries = []
    for n in range(30):
        left, bottom, right, top = dice.choice(rooms)
        x, y = dice.uniform(left + 0.5, right - 0.5), dice.uniform(bottom + 0.5, top - 0.5)
        stops = {"pickup": pickup | {"dwell": 5}, "dropoff": {"x": x, "y": y, "dwell": 5}}
        deliveries.append({"id": f"d{n}", **stops})
    homes = [{"x": 1 + n % 5, "y": 3.5 + n // 5} for n in range(robots)]
    mission = {
        "map": floor.save(folder / "ward.yaml").name,
        "robots": [{"name": f"r{n:02}", "speed": 0.5, "home": h, **h} for n, h in enumerate(homes)],
        "deliveries": deliveries,
    }
    file = folder / f"ward-{'dead-end' if in_dead_end else 'room'}-{robots}.json"
    file.write_text(json.dumps(mission))
    return file


def run(options: argparse.Namespace) -> None:
    folder, sizes = options.out / "queues", SIZES[: 2 if options.quick else None]
    folder.mkdir(exist_ok=True)
    kinds = [[generate(folder, dead_end, n) for n in sizes] for dead_end in (True, False)]
    if not options.quick and (crowded := data_file("missions/crowded")):
        kinds += [[crowded / f"station-{k}-{n}.json" for n in sizes] for k in ("dead-end", "room")]
    rows = []
    for missions in kinds:
        few, *more = (finish_time(mission) for mission in missions)
        ratios = " | ".join(f"{seconds / few:.2f}" for seconds in more)
        rows.append(f"{missions[0].stem.removesuffix('-5')} | {few:.0f} s | {ratios}")
    header = "Mission | 5 robots | " + " | ".join(f"Times as long with {n}" for n in sizes[1:])
    write(options.out / "queues.md", "# Queues", table(header, rows))
