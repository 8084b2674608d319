"""Runs `auction solve` on one thread."""

import json
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from bench.measure import call
from bench.missions import Mission, Routes

RULES = ("sum-path", "max-path", "ave-path", "sum-tree", "max-tree", "ave-tree")


@dataclass(frozen=True)
class Answer:
    routes: Routes
    lower_bound: float
    elapsed: float  # seconds for the whole process


def solve(mission: Mission, *flags: str) -> Answer:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "mission.json"
        mission.save(file)
        command = ["auction", "solve", str(file), "--threads=1", "--json", *flags]
        start = time.perf_counter()
        done = call(command, name=[f"{mission.name}: auction solve", *flags])
        elapsed = time.perf_counter() - start
    report = json.loads(done.stdout)
    routes: Routes = [[] for _ in mission.robots]
    for route in report["routes"]:
        routes[int(route["robot"][1:])] += [int(target[1:]) for target in route["targets"]]
    return Answer(routes, report["lower_bound"], elapsed)
