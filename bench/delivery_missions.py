"""Missions of deliveries with time windows, on an open floor."""

import csv
import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from bench.errors import BenchError

PICKUP, DROPOFF = "pickup", "dropoff"
SCALE = 1000  # the peers' units in a metre, and in a second


@dataclass(frozen=True)
class Robot:
    """It starts at time 0, has speed 1 and returns to its start."""

    name: str
    x: float
    y: float
    capacity: int
    home_by: float


@dataclass(frozen=True)
class Place:
    """A visit begins within earliest..latest, and lasts for the dwell."""

    x: float
    y: float
    earliest: float
    latest: float
    dwell: float

    def scaled(self) -> tuple[int, int, int]:
        """Earliest, latest and dwell for the peers, rounded to the safe side."""
        return up(self.earliest), down(self.latest), up(self.dwell)


@dataclass(frozen=True)
class Delivery:
    id: str
    load: int
    pickup: Place
    dropoff: Place


class Stop(NamedTuple):
    id: str  # of its delivery
    kind: str
    arrival: float | None = None  # when the visit begins, if the solver says so


Plan = list[tuple[str, list[Stop]]]  # robots by name, each with its stops in order


@dataclass(frozen=True)
class DeliveryMission:
    name: str
    robots: list[Robot]
    deliveries: list[Delivery]
    best_known: float  # metres

    def points(self) -> list[tuple[float, float]]:
        """The peers' places: the robots, then each delivery's pickup and dropoff."""
        places = [place for d in self.deliveries for place in (d.pickup, d.dropoff)]
        return [(r.x, r.y) for r in self.robots] + [(p.x, p.y) for p in places]

    def matrix(self) -> list[list[int]]:
        """Travel times for the peers, rounded up so that their plans stay feasible."""
        points = self.points()
        return [[up(math.dist(a, b)) for b in points] for a in points]


def up(value: float) -> int:
    return math.ceil(value * SCALE)


def down(value: float) -> int:
    return math.floor(value * SCALE)


def read_missions(table: Path) -> list[DeliveryMission]:
    """Reads every mission beside a best-known.csv, the smallest first."""
    rows = {row.get("mission"): row for row in csv.DictReader(table.read_text().splitlines())}
    missions = []
    for file in sorted(table.parent.glob("*.json")):
        if file.stem not in rows:
            raise BenchError(f"{table}: no row for {file.stem}")
        try:
            missions.append(load(file, rows[file.stem]))
        except (ValueError, KeyError, TypeError) as error:
            raise BenchError(f"{file}: the benchmark cannot model it: {error!r}") from error
    if not missions:
        raise BenchError(f"{table.parent}: no missions")
    return sorted(missions, key=lambda mission: len(mission.deliveries))


def load(file: Path, best: dict[str, str]) -> DeliveryMission:
    content = json.loads(file.read_text())
    robots = [Robot(**robot) for robot in content.pop("robots")]
    deliveries = [
        Delivery(**d | {kind: Place(**d[kind]) for kind in (PICKUP, DROPOFF)})
        for d in content.pop("deliveries")
    ]
    if content != {"return_to_start": True}:
        raise ValueError("it needs return_to_start, robots, deliveries and no other key")
    if len(robots) != int(best["robots"]):
        raise ValueError(f"it has {len(robots)} robots, and the best known plan {best['robots']}")
    return DeliveryMission(file.stem, robots, deliveries, float(best["metres"]))
