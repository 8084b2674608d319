"""Measures the page of `fleet web` in Chromium: frames, delay, and memory over a simulated day."""

import argparse
import subprocess

from bench.errors import BenchError
from bench.measure import ROOT, write


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__
    parser.add_argument("--domain", type=int, default=17, help="an unused ROS domain (default: 17)")


def run(options: argparse.Namespace) -> None:
    if subprocess.run(["make", "--silent", "build"], cwd=ROOT).returncode:
        raise BenchError("fleet could not be built; see above")
    command = ["env", "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST", "tools/ros-env", "python3"]
    command += ["-m", "bench.page_trial", str(options.domain)] + ["--quick"] * options.quick
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise BenchError("the page could not be measured; see above")
    write(options.out / "page.md", "# The live page", done.stdout.strip())
