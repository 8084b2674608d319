"""Measures `max` on generated missions that nobody may tune the search on."""

import argparse
from statistics import mean

from bench import product
from bench.generate import LAYOUTS, generate
from bench.measure import table, write
from bench.missions import Mission

SEED = 2718  # of these missions alone
SIZES = {False: (6, 200), True: (12, 400)}  # robots and targets, by whether they return home


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__


def run(options: argparse.Namespace) -> None:
    layouts = ["sprawl"] if options.quick else [*LAYOUTS, "sprawl"]
    short, long = (0.1, 0.3) if options.quick else (1, 10)
    rows, gaps = [], []
    for closed, size in SIZES.items():
        for layout in layouts:
            mission = generate(layout, *size, SEED, closed)
            values = [longest(mission, short, seed) for seed in (1, 2, 3)]
            best = min(*values, longest(mission, long, 4))
            gaps.append(100 * (mean(values) / best - 1))
            rows.append(f"{mission.name} | {'closed' if closed else 'open'} | {gaps[-1]:.2f}%")
    write(
        options.out / "blind.md",
        "# Unseen missions",
        f"The mean of three searches of {short} s, above the best of those and one of {long} s.",
        table("Mission | Routes | Gap", [*rows, f"Mean | | {mean(gaps):.2f}%"]),
    )


def longest(mission: Mission, seconds: float, seed: int) -> float:
    answer = product.solve(mission, "--objective=max", f"--improve={seconds}s", f"--seed={seed}")
    return mission.value(answer.routes, "max")
