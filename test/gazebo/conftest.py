"""Tests in Gazebo with the real Nav2, for `make test-gazebo`. See docs/gazebo.md."""

import os
import shutil
from pathlib import Path

import pytest
from ament_index_python.packages import get_packages_with_prefixes

PACKAGES = "nav2_bringup", "nav2_minimal_tb3_sim", "ros_gz_bridge", "ros_gz_sim"
INSTALL = "sudo apt install ros-$ROS_DISTRO-{navigation2,nav2-bringup,nav2-minimal-tb3-sim} xvfb"

summaries = []


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("by Gazebo's true poses; more in out/gazebo/")
    for line in summaries:
        terminalreporter.line(line)


def pytest_configure():
    missing = [package for package in PACKAGES if package not in get_packages_with_prefixes()]
    programs = ["ros2", "gz", "xacro"] + ([] if os.environ.get("DISPLAY") else ["Xvfb"])
    missing += [program for program in programs if not shutil.which(program)]
    if missing:
        advice = f"Source an installed ROS 2, Jazzy or later, after:\n  {INSTALL}"
        raise pytest.UsageError(f"Gazebo's tests lack {', '.join(missing)}. {advice}")


@pytest.fixture(autouse=True)
def no_shared_memory(monkeypatch):
    """`ros2 launch` kills a Nav2 that is slow to stop, and Fast DDS can hang on what it leaves."""
    if "fastrtps" in os.environ.get("RMW_IMPLEMENTATION", "rmw_fastrtps_cpp"):
        monkeypatch.setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", "SYSTEM_DEFAULT")
        profile = Path(__file__).with_name("loopback.xml")
        monkeypatch.setenv("FASTRTPS_DEFAULT_PROFILES_FILE", str(profile))


@pytest.fixture
def gazebo(world, request):
    """Returns a function that launches a mission in Gazebo."""
    from simulation import Simulation, provide_display  # they need the built package

    provide_display(world)
    runs = []

    def launch(*arguments, **more):
        runs.append(Simulation(world, *arguments, **more))
        return runs[-1]

    yield launch
    for n, run in enumerate(runs):
        summaries.append(run.close(request.node.name + (f"-{n + 1}" if len(runs) > 1 else "")))
