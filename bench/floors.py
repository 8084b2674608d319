"""Maps as arrays: generated ones, and those of map_server with a binary PGM image."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from bench.errors import BenchError
from bench.measure import data_file
from bench.missions import Point

FREE, UNKNOWN, OCCUPIED = 0, -1, 100


@dataclass(frozen=True)
class Floor:
    cells: Any  # as in an OccupancyGrid: int8, the bottom row first
    resolution: float
    origin: Point = (0.0, 0.0)

    def cell_at(self, x: float, y: float) -> tuple[int, int]:
        """Returns a row and a column."""
        left, bottom = self.origin
        return int((y - bottom) / self.resolution), int((x - left) / self.resolution)

    def places(self, count: int, clearance: float = 0.3) -> list[Point]:
        """Draws the centres of cells with free space all round them."""
        dice, reach = np.random.default_rng(1), round(clearance / self.resolution)
        places: list[Point] = []
        while len(places) < count:
            row, column = (int(dice.integers(reach, side - reach)) for side in self.cells.shape)
            if not self.cells[
                row - reach : row + reach + 1, column - reach : column + reach + 1
            ].any():
                x, y = (column + 0.5) * self.resolution, (row + 0.5) * self.resolution
                places.append((self.origin[0] + x, self.origin[1] + y))
        return places

    def save(self, header: Path) -> Path:
        """Writes the map's YAML, with its image beside it."""
        height, width = self.cells.shape
        greys = np.select([self.cells == FREE, self.cells == UNKNOWN], [254, 205], 0)
        image = header.with_suffix(".pgm")
        image.write_bytes(b"P5 %d %d 255\n" % (width, height) + greys[::-1].astype("u1").tobytes())
        header.write_text(
            f"image: {image.name}\nresolution: {self.resolution}\norigin: {[*self.origin, 0]}\n"
            "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"
        )
        return header

    def save_mission(self, file: Path, robots: int, targets: int) -> Path:
        """Writes a mission at random places, with this map beside it."""
        header = self.save(file.with_suffix(".yaml"))
        places = [{"x": x, "y": y} for x, y in self.places(robots + targets)]
        mission = {
            "map": header.name,
            "robot_radius": 0.22,
            "robots": [{"name": f"r{i}"} | at for i, at in enumerate(places[:robots])],
            "targets": [{"id": f"t{i}"} | at for i, at in enumerate(places[robots:])],
        }
        file.write_text(json.dumps(mission))
        return file


def load(file: Path, free_thresh: float | None = None) -> Floor:
    """Reads a trinary map whose YAML has one key on each line."""
    keys = dict(re.findall(r"(\w+): *(.*\S)", file.read_text()))
    image = (file.parent / keys["image"]).read_bytes()
    header = re.match(rb"P5(?:\s|#.*)+(\d+)\s+(\d+)\s+255\s", image)
    if not header:
        raise BenchError(f"{file}: the benchmark reads only binary PGM of 8 bits")
    greys = np.frombuffer(image, "u1", offset=header.end()).reshape(int(header[2]), int(header[1]))
    darkness = greys[::-1] / 255 if keys["negate"] == "1" else 1 - greys[::-1] / 255
    free = darkness < (free_thresh or float(keys["free_thresh"]))
    cells = np.select([free, darkness > float(keys["occupied_thresh"])], [FREE, OCCUPIED], UNKNOWN)
    x, y, _ = json.loads(keys["origin"])
    return Floor(cells.astype("i1"), float(keys["resolution"]), (x, y))


def shelves() -> Floor:
    """A hall of 30 by 50 m with rows of shelves, as many cells as Nav2's warehouse."""
    cells: Any = np.zeros((1674, 1006), "i1")
    for row in range(120, 1500, 300):
        for column in range(90, 900, 130):
            cells[row : row + 220, column : column + 40] = OCCUPIED
    return Floor(cells, 0.03)


def cluttered() -> Floor:
    """A square of 100 m, a tenth of which is covered by 1,000 blocks."""
    dice = np.random.default_rng(1)
    cells: Any = np.zeros((2000, 2000), "i1")
    for row, column in dice.integers(1980, size=(1000, 2)):
        cells[row : row + 20, column : column + 20] = OCCUPIED
    return Floor(cells, 0.05)


def scanned(floor: Floor, specks: int = 300) -> Floor:
    """Frays every wall by up to two cells and scatters specks, as a poor scan does."""
    dice, blocked = np.random.default_rng(1), floor.cells != FREE
    for _ in range(2):
        beside = [np.roll(blocked, step, axis) for step in (-1, 1) for axis in (0, 1)]
        blocked = blocked | np.any(beside, axis=0) & (dice.random(blocked.shape) < 0.3)
    blocked.flat[dice.integers(blocked.size, size=specks)] = True
    cells = np.where(blocked & (floor.cells == FREE), OCCUPIED, floor.cells)
    return Floor(cells.astype("i1"), floor.resolution, floor.origin)


def warehouse(folder: Path) -> tuple[Path, Floor]:
    """Returns 8 robots and 200 targets in a warehouse, and its map. It may write in folder."""
    file = data_file("missions/on-maps/warehouse-8x200.json")
    return with_map(file or shelves().save_mission(folder / "shelves-8x200.json", 8, 200))


def depot(folder: Path) -> tuple[Path, Floor]:
    """The same for 4 robots and 40 targets."""
    file = data_file("missions/on-maps/depot-4x40.json")
    return with_map(file or shelves().save_mission(folder / "shelves-4x40.json", 4, 40))


def with_map(file: Path) -> tuple[Path, Floor]:
    return file, load(file.parent / json.loads(file.read_text())["map"])
