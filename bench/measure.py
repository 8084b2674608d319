"""What the speed benchmarks share: the cost of a command, the data folder and tables."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.errors import BenchError

ROOT = Path(__file__).resolve().parent.parent

# A child's peak memory starts at its parent's, so the parent must be a small process.
METER = """
import os, sys, time
start = time.perf_counter()
_, status, used = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss, file=sys.stderr)
sys.exit(status != 0)
"""


def call(command: list[str], name: list[str] | None = None) -> subprocess.CompletedProcess[str]:
    """Runs a program to its end, and raises with its output if it fails."""
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise BenchError(f"{' '.join(name or command)}: {(done.stdout + done.stderr).strip()}")
    return done


def go_test(package: str, *flags: str) -> str:
    return call(["go", "-C", str(ROOT), "test", package, *flags]).stdout


@dataclass(frozen=True)
class Solved:
    """One run of `auction solve`, from its start to its exit."""

    wall: float  # seconds
    cpu: float
    megabytes: float  # resident, at the peak
    plan: dict[str, Any]


def solve(file: Path, *flags: str, runs: int = 1, program: str = "auction") -> Solved:
    """Solves on one thread, and returns the run with the median time."""
    command = [program, "solve", str(file), "--threads=1", "--json", *flags]
    results = []
    for _ in range(runs):
        done = call([sys.executable, "-S", "-c", METER, *command], name=command)
        wall, cpu, kibibytes = map(float, done.stderr.split()[-3:])
        results.append(Solved(wall, cpu, kibibytes * 1024 / 1e6, json.loads(done.stdout)))
    return sorted(results, key=lambda result: result.wall)[runs // 2]


def go_benchmark(package: str, pattern: str, duration: str) -> dict[str, dict[str, float]]:
    """Runs Go benchmarks on one thread, and returns their figures by name and unit."""
    flags = ["-run=^$", f"-bench={pattern}", f"-benchtime={duration}", "-cpu=1", "-timeout=1h"]
    lines = go_test(package, *flags).splitlines()
    rows = [line.split() for line in lines if line.startswith("Benchmark")]
    if not rows:
        raise BenchError(f"go test {package} -bench={pattern} ran no benchmark")
    return {
        name.partition("/")[2]: dict(zip(figures[1::2], map(float, figures[::2]), strict=True))
        for name, _, *figures in rows
    }


def data_file(name: str) -> Path | None:
    """Returns a file of the folder AUCTION_DATA, or None if that is unset."""
    folder = os.environ.get("AUCTION_DATA")
    if not folder:
        return None
    file = Path(folder).resolve() / name
    if not file.exists():
        raise BenchError(f"{file} does not exist; unset AUCTION_DATA to use generated input")
    return file


def table(header: str, rows: Iterable[str]) -> str:
    """Makes a Markdown table of lines whose cells are parted by bars."""
    rule = " | ".join(["---"] + ["---:"] * header.count("|"))
    return "\n".join(f"| {line} |" for line in [header, rule, *rows])


def write(file: Path, *paragraphs: str) -> None:
    text = "\n\n".join(paragraphs) + "\n"
    file.write_text(text)
    print(f"\n{text}\nWrote {file}")
