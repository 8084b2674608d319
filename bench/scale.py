"""Compares missions of two sizes under every rule, and searches a very large one."""

import argparse
import tempfile
from pathlib import Path

from bench.generate import generate
from bench.measure import data_file, go_benchmark, solve, table, write
from bench.missions import OBJECTIVES
from bench.product import RULES

SIZES = (10, 1300), (100, 13_000)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__


def run(options: argparse.Namespace) -> None:
    rules, runs, seconds = (RULES[:1], 1, 1) if options.quick else (RULES, 3, 10)
    pattern = f"Auction/{'|'.join(rules).join('()')}/^(10x1300|100x13000)$"
    alone = go_benchmark("./internal/bidder", pattern, "0.5s")
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder) / f"uniform-{robots}x{targets}.json" for robots, targets in SIZES]
        for file, size in zip(files, SIZES, strict=True):
            generate("uniform", *size).save(file)
        rows = []
        for rule in rules:
            whole = [solve(file, "--improve=0", f"--rule={rule}", runs=runs).cpu for file in files]
            auction = [alone[f"{rule}/{r}x{t}"]["ns/op"] / 1e9 for r, t in SIZES]
            rows.append(f"{rule} | {growth(*whole)} | {growth(*auction)}")
        large = data_file("missions/large/usa13509-100.json") or files[-1]
        gains = [search(large, objective, seconds) for objective in OBJECTIVES]
    write(
        options.out / "scale.md",
        "# Large missions",
        "From 10 robots and 1,300 uniform targets to 100 and 13,000, on one thread: the CPU time "
        f"of `auction solve --improve 0` (the median of {runs}), and the auction alone.",
        table(
            "Rule | Command | Ten times larger | Ratio | Auction | Ten times larger | Ratio", rows
        ),
        f"{large.stem}, with {seconds} s of search on one thread.",
        table("Objective | Auction | Peak memory | After search | Peak memory | Gain", gains),
    )


def growth(small: float, large: float) -> str:
    return f"{1000 * small:.1f} ms | {1000 * large:.0f} ms | {large / small:.1f}"


def search(file: Path, objective: str, seconds: int) -> str:
    runs = [solve(file, f"--objective={objective}", f"--improve={s}s") for s in (0, seconds)]
    before, after = (run.plan[objective] for run in runs)
    cells = " | ".join(f"{run.plan[objective]:,.1f} | {run.megabytes:.0f} MB" for run in runs)
    return f"{objective} | {cells} | {1 - after / before:.1%}"
