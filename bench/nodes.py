"""Measures real nodes: thirty in one auction, ten at rest, and one hard at work."""

import argparse
import subprocess

from bench.errors import BenchError
from bench.measure import ROOT, write

TRIALS = ("agreement", "idle", "latency")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__
    parser.add_argument("--trials", nargs="+", choices=TRIALS, default=TRIALS, help="default: all")
    parser.add_argument("--domain", type=int, default=17, help="an unused ROS domain (default: 17)")


def run(options: argparse.Namespace) -> None:
    if subprocess.run(["make", "--silent", "build"], cwd=ROOT).returncode:
        raise BenchError("the nodes could not be built; see above")
    sections = []
    for trial in options.trials:
        print(f"real nodes: {trial}")
        command = ["tools/ros-env", "python3", "-m", "bench.trials", trial, str(options.domain)]
        command += ["--quick"] * options.quick
        done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)
        if done.returncode:
            raise BenchError(f"the trial {trial!r} failed; see above")
        sections.append(done.stdout.strip())
    write(options.out / "nodes.md", "# Real nodes", *sections)
