"""Compares when simulated missions end with the plan of `auction solve`."""

import argparse
import json
import tempfile
from pathlib import Path
from statistics import mean

from bench.errors import BenchError
from bench.generate import LAYOUTS, generate
from bench.measure import ROOT, call, data_file, go_test, solve, table, write

SIZES = (3, 15), (4, 40), (6, 64)  # robots and targets


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__


def run(options: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as name:
        files = [ROOT / "examples/office.yaml"]
        for robots, targets in SIZES[: 1 if options.quick else None]:
            for layout in LAYOUTS:
                mission = generate(layout, robots, targets)
                files.append(Path(name) / f"{mission.name}.json")
                mission.save(files[-1])
        if depot := data_file("missions/on-maps/depot-4x40.json"):
            files.append(depot)
        times = {file.stem: compare(file) for file in files}
    later = {name: 100 * (driven / planned - 1) for name, (planned, driven) in times.items()}
    rows = [
        f"{name} | {a:.2f} s | {b:.2f} s | {later[name]:.1f}%" for name, (a, b) in times.items()
    ]
    write(
        options.out / "driven.md",
        "# Driven missions",
        "`auction simulate --no-traffic`, from sending the targets to the last visit, against the "
        "longest route after one second of `auction solve --threads 1`.",
        table(
            "Mission | Plan | Driven | Later", [*rows, f"Mean | | | {mean(later.values()):.1f}%"]
        ),
        urgency(),
    )


def compare(file: Path) -> tuple[float, float]:
    command = ["auction", "simulate", str(file), "--objective=max", "--no-traffic", "--json"]
    return solve(file, "--objective=max").plan["max"], json.loads(call(command).stdout)[
        "finish_time"
    ]


def urgency() -> str:
    test = "TestNoHigherPriorityIsDelayed"
    output = go_test("./internal/planner/search", "-count=1", "-v", f"-run=^{test}$")
    if f"--- PASS: {test}" not in output:
        raise BenchError(f"{test} did not run:\n{output}")
    return "The search delayed no higher priority in 1,000 random missions."
