"""Compares whole missions on maps with SciPy's Dijkstra on the grid from each place."""

import argparse
import json
import math
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from bench.errors import BenchError
from bench.measure import data_file, solve, table, write

SAMPLE = 5  # sources that SciPy is timed on


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__


def run(options: argparse.Namespace) -> None:
    from bench import floors

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        file, floor = floors.warehouse(folder)
        files = [file]
        if not options.quick:
            files.append(floors.scanned(floor).save_mission(folder / "noisy-8x200.json", 8, 200))
        if scan := data_file("maps/tb3_house/turtlebot3_house.yaml"):
            house = floors.load(scan, free_thresh=0.196)  # its own makes unknown space free
            files.append(house.save_mission(folder / "tb3_house-8x200.json", 8, 200))
        rows = [compare(file, 1 if options.quick else SAMPLE) for file in files]
    write(
        options.out / "maps.md",
        "# Maps",
        "`auction solve --improve 0 --threads 1` from start to exit, the median of three runs. "
        "SciPy searches the 8-connected grid of cells where the robot fits; its time is the median "
        f"of up to {SAMPLE} sources times the number of places, without reading the map or "
        "building the graph. The noisy map is the first with frayed walls and 300 specks.",
        table(
            "Mission | Cells | Ours | Peak memory | SciPy | Times faster | In CPU time",
            rows,
        ),
    )


def compare(file: Path, sources: int) -> str:
    from scipy.ndimage import distance_transform_edt
    from scipy.sparse.csgraph import dijkstra

    from bench import floors

    ours, mission = solve(file, "--improve=0", runs=3), json.loads(file.read_text())
    floor = floors.load(file.parent / mission["map"])
    clearance = distance_transform_edt(floor.cells == floors.FREE) * floor.resolution
    graph, vertices = grid_graph(clearance > mission["robot_radius"])
    robots = {r["name"]: vertices[floor.cell_at(r["x"], r["y"])] for r in mission["robots"]}
    targets = {t["id"]: vertices[floor.cell_at(t["x"], t["y"])] for t in mission["targets"]}

    walls, cpus = [], []
    for route in [route for route in ours.plan["routes"] if route["targets"]][:sources]:
        wall, cpu = time.perf_counter(), time.process_time()
        steps = dijkstra(graph, indices=robots[route["robot"]])
        walls.append(time.perf_counter() - wall)
        cpus.append(time.process_time() - cpu)
        # Both must solve one problem: eight directions make a path up to 8.3% longer.
        theirs, leg = steps[targets[route["targets"][0]]] * floor.resolution, route["arrivals"][0]
        if not math.isclose(theirs, leg, rel_tol=0.1, abs_tol=4 * floor.resolution):
            raise BenchError(f"{file.stem}: a leg of {leg} m is {theirs} m long for SciPy")

    wall, cpu = (median(times) * (len(robots) + len(targets)) for times in (walls, cpus))
    height, width = floor.cells.shape
    return (
        f"{file.stem} | {width} x {height} | {ours.wall:.3f} s | {ours.megabytes:.0f} MB | "
        f"{wall:.1f} s | {wall / ours.wall:.0f} | {cpu / ours.cpu:.0f}"
    )


def grid_graph(fits: Any) -> tuple[Any, Any]:  # noqa: ANN401
    """Returns the graph of the cells that are true, and each cell's vertex or -1."""
    import numpy as np
    from scipy.sparse import csr_array

    count = int(fits.sum())
    vertices = np.full(fits.shape, -1, "i4")
    vertices[fits] = np.arange(count)
    padded, edges = np.pad(vertices, 1, constant_values=-1), []
    for up, right in (0, 1), (1, 0), (1, 1), (1, -1):
        beside = np.roll(padded, (-up, -right), (0, 1))
        joined = (padded >= 0) & (beside >= 0)
        lengths = np.full(joined.sum(), math.hypot(up, right))
        edges.append((lengths, padded[joined], beside[joined]))
    lengths, starts, ends = map(np.concatenate, zip(*edges, strict=True))
    one_way = csr_array((lengths, (starts, ends)), shape=(count, count))
    return one_way + one_way.T, vertices
