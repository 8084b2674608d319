"""Measures `sum` beside PyVRP, on missions that are generated anew for each seed."""

import argparse
from statistics import mean

from bench import product
from bench.generate import LAYOUTS, generate
from bench.measure import table, write

SIZES = ((3, 40), (6, 300))  # robots and targets


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__
    parser.add_argument("--seed", type=int, default=31415, help="of the missions")


def run(options: argparse.Namespace) -> None:
    from bench import peer_pyvrp

    ours, theirs = (0.1, 0.3) if options.quick else (1, 10)
    rows, gaps = [], []
    for layout in LAYOUTS[:1] if options.quick else LAYOUTS:
        for size in SIZES:
            mission = generate(layout, *size, options.seed)
            flags = "--objective=sum", f"--improve={ours}s"
            answers = [product.solve(mission, *flags, f"--seed={seed}") for seed in range(1, 6)]
            value = mean(mission.value(answer.routes, "sum") for answer in answers)
            if peer := peer_pyvrp.solve(mission, theirs, 1).best(theirs):
                gaps.append(100 * (value / peer - 1))
                rows.append(f"{mission.name} | {gaps[-1]:+.2f}%")
    write(
        options.out / "fresh.md",
        "# Beside PyVRP",
        f"The mean of five searches of {ours} s, against one of {theirs} s by PyVRP.",
        table("Mission | Ours is longer by", [*rows, f"Mean | {mean(gaps):+.2f}%"]),
    )
