"""The build and tools/ros-env say what is wrong with a machine, and how to fix it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).resolve().parent.parent
ROS_ENV = ROOT / "tools" / "ros-env"
GO_NEEDED = re.search(r"^go (\S+)", (ROOT / "go.mod").read_text(), re.MULTILINE)[1]
GO_FIX = f"Install Go {GO_NEEDED} or newer from https://go.dev/dl/"


def run(*command, cwd=None, **environment):
    return subprocess.run(
        command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True, timeout=120
    )


@pytest.fixture
def path_without_go(tmp_path):
    """A directory with every program on PATH but go."""
    directory = tmp_path / "bin"
    directory.mkdir()
    programs = {
        program.name: program
        for entry in reversed(os.get_exec_path())
        if os.access(entry, os.R_OK)  # `su` can leave another user's folders on PATH
        for program in Path(entry).absolute().glob("*")
    }
    del programs["go"]
    for name, program in programs.items():
        (directory / name).symlink_to(program)
    return directory


def install_go(directory, script):
    go = directory / "go"
    go.write_text(f"#!/bin/sh\n{script}\n")
    go.chmod(0o755)


@pytest.mark.parametrize(
    ("go", "cause"),
    [
        pytest.param(None, "Go is not on PATH", id="missing"),
        pytest.param("echo go version go1.9.7 linux/amd64", "1.9.7, which is too old", id="old"),
        pytest.param("echo toolchain not available; exit 1", "not available", id="cannot-upgrade"),
    ],
)
def test_cmake_names_the_fix_for_an_unusable_go(tmp_path, path_without_go, go, cause):
    if go:
        install_go(path_without_go, go)
    result = run("cmake", "-S", ROOT, "-B", tmp_path / "build", PATH=str(path_without_go))
    assert result.returncode != 0
    assert cause in result.stderr
    assert GO_FIX in result.stderr


def test_the_oldest_allowed_go_is_accepted(path_without_go):
    install_go(path_without_go, f"echo go version go{GO_NEEDED} linux/amd64")
    result = run("cmake", "-P", ROOT / "cmake" / "RequireGo.cmake", PATH=str(path_without_go))
    assert result.returncode == 0, result.stderr


def test_binaries_carry_the_version_of_package_xml():
    version = ElementTree.parse(ROOT / "package.xml").findtext("version")
    assert version in run("auction", "--version").stdout.split()


def test_auction_is_built_without_cgo():
    assert "CGO_ENABLED=0" in run("go", "version", "-m", shutil.which("auction")).stdout


def test_ros_env_passes_on_arguments_directory_and_status(tmp_path):
    result = run(ROS_ENV, "sh", "-c", 'echo "$1"; pwd; exit 7', "sh", "a  *", cwd=tmp_path)
    assert result.stdout.splitlines() == ["a  *", str(tmp_path)]
    assert result.returncode == 7


def test_ros_env_keeps_the_users_go_flags():
    result = run(ROS_ENV, "go", "env", "GOFLAGS", GOFLAGS="-trimpath -tags=mine")
    flags = result.stdout.split()
    assert "-trimpath" in flags
    assert flags[-1] == "-tags=mine,ros"


def test_ros_env_within_ros_env_changes_nothing():
    names = ["AMENT_PREFIX_PATH", "CGO_CFLAGS", "CGO_LDFLAGS", "GOFLAGS", "LD_LIBRARY_PATH", "PATH"]
    once = run(ROS_ENV, "printenv", *names)
    assert once.returncode == 0, once.stderr
    assert run(ROS_ENV, ROS_ENV, "printenv", *names).stdout == once.stdout


@pytest.mark.parametrize(
    ("environment", "message"),
    [
        ({"DISTRO": "foxy", "AMENT_PREFIX_PATH": ""}, "no wheels for DISTRO=foxy"),
        ({"DISTRO": "foxy"}, "is sourced. Unset DISTRO"),
    ],
)
def test_ros_env_refuses_a_distro_it_cannot_give(environment, message):
    result = run(ROS_ENV, "true", **environment)
    assert result.returncode == 1
    assert message in result.stderr


@pytest.mark.parametrize(
    ("version", "machine", "message"),
    [
        ((3, 9), "x86_64", "need Python 3.10 to 3.14"),
        ((3, 15), "x86_64", "need Python 3.10 to 3.14"),
        ((3, 12), "aarch64", "need x86-64 Linux"),
    ],
)
def test_a_machine_without_wheels_is_told_to_source_ros(version, machine, message):
    pretend = f"platform.machine = lambda: {machine!r}; sys.version_info = {version}"
    script = f"import platform, sys, wheels; {pretend}; wheels.check()"
    result = run(sys.executable, "-B", "-c", script, cwd=ROOT / "tools")
    assert result.returncode == 1
    assert message in result.stderr
    assert "Install ROS 2 and source" in result.stderr
