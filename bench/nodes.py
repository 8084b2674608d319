"""Measures real nodes: an auction of thirty, rest, work, trading, traffic, costmaps."""

import argparse
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager

from bench.errors import BenchError
from bench.measure import ROOT, write

TRIALS = ("agreement", "idle", "latency", "trading", "traffic", "costmap")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__
    parser.add_argument("--trials", nargs="+", choices=TRIALS, default=TRIALS, help="default: all")
    parser.add_argument("--domain", type=int, default=17, help="an unused ROS domain (default: 17)")


def run(options: argparse.Namespace) -> None:
    if subprocess.run(["make", "--silent", "build"], cwd=ROOT).returncode:
        raise BenchError("the nodes could not be built; see above")
    sections = []
    with host() as (prefix, transport):
        for trial in options.trials:
            print(f"real nodes: {trial}")
            command = [*prefix, "tools/ros-env", "python3", "-m", "bench.trials", trial]
            command += [str(options.domain)] + ["--quick"] * options.quick
            done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)
            if done.returncode:
                raise BenchError(f"the trial {trial!r} failed; see above")
            sections.append(done.stdout.strip())
    write(options.out / "nodes.md", "# Real nodes", f"Nodes talk over {transport}.", *sections)


@contextmanager
def host() -> Iterator[tuple[list[str], str]]:
    """Yields the start of a command that keeps DDS on this machine, and what it then uses.

    Robots use UDP. Besides, Fast DDS can deadlock on shared memory that a killed node has left.
    """
    sys.path.append(str(ROOT / "test"))
    import netns

    if why := netns.obstacle():
        local = ["ROS_LOCALHOST_ONLY=1"] * (os.environ.get("ROS_DISTRO") == "humble")
        yield ["env", "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST", *local], f"shared memory ({why})"
        return
    udp = ["ROS_AUTOMATIC_DISCOVERY_RANGE=SUBNET", "FASTDDS_BUILTIN_TRANSPORTS=UDPv4"]
    with closing(netns.Network()) as network:
        prefix = network.host().inside("env", "--unset=ROS_LOCALHOST_ONLY", *udp)
        yield prefix, "UDP, in a network namespace"
