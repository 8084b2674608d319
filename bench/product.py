"""Runs `auction solve` on one thread."""

import json
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from bench.errors import BenchError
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
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        elapsed = time.perf_counter() - start
    if done.returncode:
        raise BenchError(f"{mission.name}: auction solve {' '.join(flags)}: {done.stderr.strip()}")
    report = json.loads(done.stdout)
    routes: Routes = [[] for _ in mission.robots]
    for route in report["routes"]:
        routes[int(route["robot"][1:])] += [int(target[1:]) for target in route["targets"]]
    return Answer(routes, report["lower_bound"], elapsed)
