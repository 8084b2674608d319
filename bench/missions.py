"""Missions on an open floor, and the value of a plan, computed apart from every solver."""

import json
import math
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path

from bench.errors import BenchError

OBJECTIVES = ("sum", "max", "ave")

Point = tuple[float, float]
Routes = list[list[int]]  # for each robot, the indices of its targets in order


@dataclass(frozen=True)
class Mission:
    """Robots of speed 1 and targets with no dwell: what every solver can model."""

    name: str
    robots: list[Point]
    targets: list[Point]
    closed: bool = False  # each robot returns to its start

    def value(self, routes: Routes, objective: str) -> float:
        """Measures a plan, and refuses one that does not visit each target once."""
        if len(routes) != len(self.robots):
            raise BenchError(f"{self.name}: {len(routes)} routes for {len(self.robots)} robots")
        visits = Counter(target for route in routes for target in route)
        wanted = Counter(range(len(self.targets)))
        if visits != wanted:
            raise BenchError(
                f"{self.name}: the plan misses the targets {sorted(wanted - visits)} "
                f"and has too many visits to {sorted(visits - wanted)}"
            )
        costs, waited = [], 0.0
        for start, route in zip(self.robots, routes, strict=True):
            stops = [start, *(self.targets[target] for target in route)]
            legs = [math.dist(a, b) for a, b in pairwise(stops)]
            waited += sum(accumulate(legs))
            costs.append(sum(legs) + (math.dist(stops[-1], start) if self.closed else 0))
        return {"sum": sum(costs), "max": max(costs), "ave": waited / len(self.targets)}[objective]

    def scale(self) -> float:
        """The peers' units in a metre: 100,000 of them span the mission."""
        xs, ys = zip(*self.robots, *self.targets, strict=True)
        return 100_000 / (math.hypot(max(xs) - min(xs), max(ys) - min(ys)) or 1)

    def matrix(self) -> list[list[int]]:
        """Whole distances for the peers.

        The places are the robots, the targets, and last a free end for open routes.
        """
        places, scale = self.robots + self.targets, self.scale()
        rows = [[*(round(math.dist(a, b) * scale) for b in places), 0] for a in places]
        return [*rows, [0] * (len(places) + 1)]

    def save(self, path: Path) -> None:
        """Writes a mission file in which each name and id is a letter and the index."""
        robots = [{"name": f"r{i:03}", "x": x, "y": y} for i, (x, y) in enumerate(self.robots)]
        targets = [{"id": f"t{i:05}", "x": x, "y": y} for i, (x, y) in enumerate(self.targets)]
        content = {"return_to_start": self.closed, "robots": robots, "targets": targets}
        path.write_text(json.dumps(content))


def load(path: Path) -> Mission:
    """Reads a JSON mission file, and refuses one with a feature that Mission lacks."""
    try:
        content = json.loads(path.read_text())
        places = content["robots"] + content["targets"]
        extra = set(content) - {"robots", "targets", "return_to_start"}
        extra |= {key for place in places for key in place} - {"name", "id", "x", "y"}
        points = [(float(place["x"]), float(place["y"])) for place in places]
    except (ValueError, KeyError, TypeError) as error:
        raise BenchError(f"{path}: not a mission file: {error!r}") from error
    if extra:
        raise BenchError(f"{path}: the benchmark does not model {sorted(extra)}")
    robots = len(content["robots"])
    if not 0 < robots < len(points):
        raise BenchError(f"{path}: the benchmark needs a robot and a target")
    return Mission(
        path.stem, points[:robots], points[robots:], bool(content.get("return_to_start"))
    )
