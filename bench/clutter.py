"""Times missions of 200 and 2,000 targets on a large, cluttered map."""

import argparse
import tempfile
from pathlib import Path

from bench.measure import solve, table, write


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__
    parser.add_argument("--map", type=Path, help="a map's YAML (default: a generated map)")
    parser.add_argument("--beside", type=Path, help="another build of `auction` to compare with")


def run(options: argparse.Namespace) -> None:
    from bench import floors

    floor = floors.load(options.map) if options.map else floors.cluttered()
    programs = ["auction", *([str(options.beside.resolve())] if options.beside else [])]
    sizes, runs = ((20, 200), 1) if options.quick else ((200, 2000), 3)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        files = [floor.save_mission(Path(folder) / f"{n}.json", 8, n) for n in sizes]
        for program in programs:
            few, many = (solve(file, "--improve=0", runs=runs, program=program) for file in files)
            times = f"{few.cpu:.2f} s | {many.cpu:.2f} s | {many.cpu / few.cpu:.1f}"
            rows.append(f"{program} | {times} | {many.megabytes:.0f} MB")
    write(
        options.out / "clutter.md",
        "# A cluttered map",
        "CPU time of `auction solve --improve 0 --threads 1` for 8 robots, from start to exit.",
        table(f"Program | {sizes[0]} targets | {sizes[1]} targets | Ratio | Peak memory", rows),
    )
