"""The cases of the quality benchmark: a mission under one objective."""

import csv
from dataclasses import dataclass
from pathlib import Path

from bench.errors import BenchError
from bench.generate import LAYOUTS, generate
from bench.missions import OBJECTIVES, Mission, load


@dataclass(frozen=True)
class Case:
    mission: Mission
    objective: str
    best_known: float | None = None

    @property
    def group(self) -> str:
        """The column of the table that the case counts in."""
        return f"{'closed' if self.mission.closed else 'open'} {self.objective}"


def read_cases(data: Path) -> list[Case]:
    """One case for each value in best-known.csv of open/ and closed/, in data or data/missions."""
    folder = data / "missions" if (data / "missions").is_dir() else data
    cases = []
    for table in folder / "open/best-known.csv", folder / "closed/best-known.csv":
        if not table.exists():
            continue
        for line, row in enumerate(csv.DictReader(table.read_text().splitlines()), 2):
            try:
                mission = load(table.with_name(row["mission"] + ".json"))
                cases += [Case(mission, o, float(row[o])) for o in OBJECTIVES if row.get(o)]
            except (KeyError, ValueError) as error:
                raise BenchError(f"{table}:{line}: {error!r}") from error
    if not cases:
        raise BenchError(f"{folder}: no values in open/best-known.csv or closed/best-known.csv")
    return cases


def generate_cases() -> list[Case]:
    """Each layout in two sizes: open under every objective, and closed under max."""
    cases = []
    for robots, targets in (4, 80), (8, 240):
        for layout in LAYOUTS:
            cases += [Case(generate(layout, robots, targets), o) for o in OBJECTIVES]
            cases.append(Case(generate(layout, robots, targets, closed=True), "max"))
    return cases
