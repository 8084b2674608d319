"""Check that the ROS 2 wheels can be used here, and repair them once installed."""

import platform
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

OLDEST_PYTHON = (3, 10)
NEWEST_PYTHON = (3, 14)
OLDEST_GLIBC = (2, 28)


def check() -> None:
    """Exit with the reason and the fix if no wheels fit this machine and Python."""
    fix = "Install ROS 2 and source its setup.bash"
    libc, version = platform.libc_ver()
    if (platform.system(), platform.machine(), libc) != ("Linux", "x86_64", "glibc") or tuple(
        int(part) for part in version.split(".")[:2]
    ) < OLDEST_GLIBC:
        sys.exit(
            f"ros-env: the ROS 2 wheels need x86-64 Linux with glibc {dotted(OLDEST_GLIBC)} or "
            f"newer; this is {platform.platform()}. {fix}."
        )
    if not OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON:
        sys.exit(
            f"ros-env: the ROS 2 wheels need Python {dotted(OLDEST_PYTHON)} to "
            f"{dotted(NEWEST_PYTHON)}; python3 is {platform.python_version()}. "
            f"{fix}, or put such a python3 first on PATH."
        )
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        sys.exit(
            "ros-env: Python's headers are missing. "
            "Install them (Debian and Ubuntu: sudo apt install python3-dev)."
        )


def dotted(version: "tuple[int, int]") -> str:
    """Format a version as people write it."""
    return f"{version[0]}.{version[1]}"


def repair() -> None:
    """Make the venv that runs this script usable as an ament prefix."""
    prefix = Path(sys.prefix)
    relocate_includes(prefix)
    keep_numpy_unexported(prefix)
    unlink_python(prefix)
    # The wheels have a single RMW, and so lack the library that chooses one.
    (prefix / "lib" / "librmw_implementation.so").symlink_to("librmw_fastrtps_cpp.so")
    # colcon warns about a prefix without these. ros-env sets the environment itself.
    for shell in ("sh", "bash", "zsh"):
        (prefix / f"local_setup.{shell}").touch()


def relocate_includes(prefix: Path) -> None:
    """Point the exported CMake files at our Python and NumPy headers, not the wheel builder's."""
    builder = re.compile(r'/opt/python/[^";]*')
    python = sysconfig.get_path("include")
    numpy = f"{sysconfig.get_path('platlib')}/numpy/_core/include"
    for path in prefix.glob("share/**/*.cmake"):
        text, count = builder.subn(
            lambda found: numpy if "numpy" in found[0] else python, path.read_text("utf-8")
        )
        if count:
            path.write_text(text, "utf-8")


def keep_numpy_unexported(prefix: Path) -> None:
    """Stop packages from exporting NumPy's headers: CMake refuses a path inside the checkout."""
    path = prefix / "share/rosidl_generator_py/cmake/rosidl_generator_py_generate_interfaces.cmake"
    numpy = "${Python3_NumPy_INCLUDE_DIRS}"
    text = path.read_text("utf-8")
    path.write_text(text.replace(numpy, f"$<BUILD_INTERFACE:{numpy}>"), "utf-8")


def unlink_python(prefix: Path) -> None:
    """Drop rcl's needless links to Python bindings, which only load inside an interpreter."""
    patchelf = prefix / "bin" / "patchelf"
    for name in ("librcl.so", "librcl_action.so", "librcl_lifecycle.so"):
        library = prefix / "lib" / name
        needed = subprocess.check_output([patchelf, "--print-needed", library], text=True)
        for dependency in needed.split():
            if dependency.endswith("__rosidl_generator_py.so"):
                subprocess.check_call([patchelf, "--remove-needed", dependency, library])


if __name__ == "__main__":
    {"check": check, "repair": repair}[sys.argv[1]]()
