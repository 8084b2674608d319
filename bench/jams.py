"""Times crowds on grids beside LaCAM3, whose built checkout the variable LACAM3 names."""

import argparse
import json
import os
import random
import re
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bench.floors import FREE, OCCUPIED, Floor
from bench.measure import table, write

Square = tuple[int, int]

SPEED = 0.5  # metres per second, so that a move from square to square takes 2 s
CELLS_PER_METRE = 10

# The maps that come with LaCAM3, and how many robots each gets. The small ones are puzzles
# of single-file passages. The others are Moving AI's.
MAPS = {
    "tree": 3,
    "tunnel": 4,
    "corners": 4,
    "connector": 6,
    "empty-8-8": 20,
    "random-32-32-10": 40,
    "random-32-32-20": 40,
    "room-32-32-4": 40,
    "room-64-64-8": 30,
    "maze-32-32-2": 40,
    "maze-32-32-4": 20,
    "maze-128-128-1": 8,
    "den312d": 30,
    "warehouse-10-20-10-2-1": 30,
}


@dataclass(frozen=True)
class Instance:
    name: str
    rows: list[str]  # a dot is free
    starts: list[Square]
    goals: list[Square]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__
    parser.add_argument("--seed", type=int, default=1, help="draws the starts and goals")


def reversal(robots: int) -> Instance:
    """Robots in one arm of a T must reverse their order."""
    stem = "@" * (robots + 1) + "." + "@" * (robots + 1)
    starts = [(x, 0) for x in range(robots)]
    rows = ["." * len(stem)] + [stem] * (robots + 1)
    return Instance(f"reversal-{robots}", rows, starts, starts[::-1])


def drawn(file: Path, robots: int, seed: int) -> Instance:
    """Draws starts and goals from the part of a map that can be reached from its middle."""
    rows = file.read_text().split("map\n")[1].split()
    free = [(x, y) for y, row in enumerate(rows) for x, c in enumerate(row) if c == "."]
    unseen, reached = set(free), [free[len(free) // 2]]
    unseen.remove(reached[0])
    for x, y in reached:
        beside = sorted(unseen & {(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)})
        unseen.difference_update(beside)
        reached += beside
    dice = random.Random(seed)
    return Instance(file.stem, rows, dice.sample(reached, robots), dice.sample(reached, robots))


def lacam_seconds(instance: Instance, checkout: Path, folder: Path) -> float | None:
    """Returns the last arrival of LaCAM3's plan after 3 s on one thread, if it has one."""
    grid, scenario, result = (folder / f"{instance.name}.{e}" for e in ("map", "scen", "txt"))
    height, width = len(instance.rows), len(instance.rows[0])
    grid.write_text(
        f"type octile\nheight {height}\nwidth {width}\nmap\n" + "\n".join(instance.rows)
    )
    lines = [
        "\t".join(map(str, [0, "a.map", width, height, *start, *goal, 0]))
        for start, goal in zip(instance.starts, instance.goals, strict=True)
    ]
    scenario.write_text("\n".join(["version 1", *lines, ""]))
    files = ["-m", str(grid), "-i", str(scenario), "-o", str(result)]
    command = [str(checkout / "build/main"), *files, "-N", str(len(lines)), "-t", "3"]
    subprocess.run([*command, "--no-multi-thread"], capture_output=True, check=True)
    found = dict(re.findall(r"^(solved|makespan)=(\d+)", result.read_text(), re.M))
    return int(found["makespan"]) / SPEED if found["solved"] == "1" else None


def save_mission(instance: Instance, folder: Path) -> Path:
    squares = np.array([[FREE if c == "." else OCCUPIED for c in row] for row in instance.rows])
    walled = np.pad(squares, 1, constant_values=OCCUPIED)
    cells = walled.repeat(CELLS_PER_METRE, 0).repeat(CELLS_PER_METRE, 1)
    header = Floor(cells, 1 / CELLS_PER_METRE, (-1, -1)).save(folder / f"{instance.name}.yaml")
    mission = {
        "map": header.name,
        "robots": [
            {"name": f"r{i:02}", "x": x + 0.5, "y": y + 0.5, "speed": SPEED}
            for i, (x, y) in enumerate(instance.starts)
        ],
        "targets": [
            {"id": f"t{i:02}", "x": x + 0.5, "y": y + 0.5, "robot": f"r{i:02}"}
            for i, (x, y) in enumerate(instance.goals)
        ],
    }
    file = header.with_suffix(".json")
    file.write_text(json.dumps(mission))
    return file


def our_seconds(instance: Instance, folder: Path) -> float:
    """Returns the last arrival, which is infinite if a robot has not got to its goal."""
    mission = save_mission(instance, folder)
    tracks = ["--tracks", str(mission.with_suffix(".csv"))]
    command = ["auction", "simulate", str(mission), "--json", *tracks]
    visits = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)["visits"]
    return max(v["time"] for v in visits) if len(visits) == len(instance.goals) else float("inf")


def run(options: argparse.Namespace) -> None:
    if "LACAM3" not in os.environ:
        write(options.out / "jams.md", "# Jams", "Skipped: LACAM3 is not set.")
        return
    checkout, folder = Path(os.environ["LACAM3"]), options.out / "jams"
    folder.mkdir(exist_ok=True)
    instances = [reversal(4), reversal(8)]
    for name, robots in list(MAPS.items())[: 2 if options.quick else None]:
        instances.append(drawn(checkout / f"scripts/map/{name}.map", robots, options.seed))
    rows, ratios = [], []
    for instance in instances:
        theirs, ours = lacam_seconds(instance, checkout, folder), our_seconds(instance, folder)
        cells = f"none | {ours:.0f} s | "
        if theirs:
            ratios.append(ours / theirs)
            cells = f"{theirs:.0f} s | {ours:.0f} s | {ratios[-1]:.2f}"
        rows.append(f"{instance.name} | {len(instance.starts)} | {cells}")
    summary = f"The median is {statistics.median(ratios):.2f}, and the worst {max(ratios):.2f}."
    header = "Instance | Robots | LaCAM3's last arrival | Ours | Ratio"
    write(options.out / "jams.md", "# Jams", table(header, rows), summary)
