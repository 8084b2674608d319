"""A Raspberry Pi must reach the plans that a laptop does."""

import json
import os
import platform
import re
import shutil
import subprocess
from random import Random

import pytest

from bench.measure import ROOT
from bench.product import RULES

# Where a fused multiply-add can change no cost.
MAY_FUSE = {
    "travel.hypotUp",  # only guesses
    "travel.Sample",  # only draws
    "bidder.(*box).atLeast",  # only prunes, with a margin
    "planner.spanningForest",  # the same
    "team/auction.twins",  # only shapes a robot's own bids and offers
    "team/auction.(*Self).postpone",  # the same
    "team/auction.(*Agent).keepTime",  # only decides when to ask for an auction
    "team/auction.(*Agent).SetSelf",  # the same
    "team/auction.(*body).displaced",  # the same
    "team/auction.(*Agent).barelyBegun",  # only decides whether a robot pins its own leg
    "team/auction.(*Agent).underWay",  # the same
    "team/auction.(*Agent).takeSnapshot",  # where that is inlined
}
# Nor can it in the geometry by which one robot steers.
STEERS = re.compile(
    r"travel\.(\(\*L(ine|attice)\)|Line\.|newLattice|Apart|Between|Direction|Foot|Heading|Metres|Way)"
)
# No plan with closures is meant to repeat on another machine.
CLOSES = re.compile(
    r"travel\.(Area\.|\(\*(Area|yard|Closed)\)|\(\*raster\)\.closing|leftOf|chain|newYard)"
    r"|travel\.(Pieces|convex|ear)|mission\.(ValidateOutline|cross|side)"
)


def cross_build(*arguments):
    """Builds for arm64, without the tag ros, and returns what the compiler printed."""
    target = {"GOOS": "linux", "GOARCH": "arm64", "CGO_ENABLED": "0"}
    command = ["go", "build", "-tags=", "-buildvcs=false", *arguments]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | target, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stderr


@pytest.fixture(scope="module")
def emulated(tmp_path_factory):
    if platform.machine() != "x86_64":
        pytest.skip("the plans to compare with must come from an amd64 machine")
    if not shutil.which("qemu-aarch64"):
        pytest.skip("qemu-aarch64 is not on the PATH; install qemu-user")
    program = tmp_path_factory.mktemp("arm64") / "auction"
    cross_build("-o", program, "./cmd/auction")
    return ["qemu-aarch64", program]


def random_mission(on_map, features):
    dice = Random(1)

    def place():
        return {"x": dice.uniform(0.5, 15.5), "y": dice.uniform(0.5, 9.5)}

    # In the office's corridor, so that none is stranded.
    robots = [{"name": f"r{i}", "x": dice.uniform(1, 15), "y": 5.0} for i in range(4)]
    targets = [{"id": f"t{i}"} | place() for i in range(80)]
    if features:
        robots = [robot | {"speed": dice.uniform(0.2, 1.5)} for robot in robots]
        targets = [target | {"dwell": dice.uniform(0, 5)} for target in targets]
    floor = {"map": str(ROOT / "examples/maps/office.yaml")} if on_map else {}
    return floor | {"robots": robots, "targets": targets}


def test_the_pure_packages_build():
    cross_build("./...")


def test_no_cost_comes_from_a_fused_multiply_add():
    """Go fuses x*y + z on arm64. That shows in too few plans for a comparison to catch it."""
    packages = ["mission", "files/mapfile", "travel", "planner", "bidder", "team/auction"]
    listing = cross_build("-gcflags=-S", *(f"./internal/{name}" for name in packages))
    _, *parts = re.split(r"^auction_routing/internal/(\S+) STEXT", listing, flags=re.MULTILINE)
    functions = zip(parts[::2], parts[1::2], strict=True)
    fused = {name for name, code in functions if re.search(r"\tFN?M(ADD|SUB)[DS]\t", code)}
    fused = {name for name in fused if not STEERS.match(name) and not CLOSES.match(name)}
    assert fused == MAY_FUSE, "write float64(x*y) + z to keep the two roundings"


@pytest.mark.parametrize("features", [False, True], ids=["plain", "speeds-and-dwell"])
@pytest.mark.parametrize("on_map", [False, True], ids=["open", "map"])
def test_plans_and_lower_bounds_are_those_of_amd64(emulated, tmp_path, on_map, features):
    file = tmp_path / "mission.json"
    file.write_text(json.dumps(random_mission(on_map, features)))
    for rule in RULES:
        arguments = ["solve", file, "--rule", rule, "--improve", "0", "--json"]
        native, foreign = (
            json.loads(subprocess.check_output([*program, *arguments]))
            for program in (["auction"], emulated)
        )
        assert foreign == native, rule
        assert sum(len(route["targets"]) for route in native["routes"]) > 40
        assert native["lower_bound"] > 0
