"""Measures what traffic control costs in time, in the simulator."""

import argparse
import json
import subprocess
from pathlib import Path

from bench.measure import data_file, go_benchmark, table, write


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__


def finish_time(mission: Path, *flags: str) -> float:
    command = ["auction", "simulate", str(mission), "--json", *flags]
    done = subprocess.run(command, capture_output=True, check=True)
    return float(json.loads(done.stdout)["finish_time"])


def run(options: argparse.Namespace) -> None:
    example = data_file("missions/traffic/corridor.json")
    if not example:
        write(options.out / "traffic.md", "# Traffic", "Skipped: AUCTION_DATA has no missions.")
        return
    rows = []
    for mission in [example] if options.quick else sorted(example.parent.glob("*.json")):
        free = finish_time(mission, "--no-traffic")
        ratios = (finish_time(mission, f"--loss={loss}") / free for loss in (0, 0.3))
        rows.append(f"{mission.stem} | {free:.0f} s | " + " | ".join(f"{r:.2f}" for r in ratios))
    sections = [table("Mission | Without traffic | Times as long with it | At 30% loss", rows)]
    if not options.quick:
        rows = [
            f"{trips} | {f['visits/min-without']:.1f} | {f['visits/min']:.1f} | {f['%-kept']:.0f}%"
            for trips, f in go_benchmark("./internal/sim", "Warehouse", "1x").items()
        ]
        sections.append(table("Trips | Visits a minute without traffic | With it | Kept", rows))
    write(options.out / "traffic.md", "# Traffic", *sections)
