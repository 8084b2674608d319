"""The raw results of the quality benchmark, and the gaps that follow from them."""

import csv
from collections import defaultdict
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from statistics import fmean

from bench.cases import Case
from bench.errors import BenchError

SEARCH, PYVRP, ORTOOLS = "search", "pyvrp", "ortools"
TITLES = {SEARCH: "Auction and search", PYVRP: "PyVRP", ORTOOLS: "OR-Tools"}


@dataclass(frozen=True)
class Result:
    group: str
    mission: str
    solver: str  # a rule, or one of TITLES
    seconds: float  # allowed; 0 for a rule
    seed: int  # 0 for a solver that takes none
    value: float | None  # None if there was no plan by then
    lower_bound: float | None = None
    elapsed: float | None = None  # of our whole process
    remark: str = ""

    @property
    def key(self) -> tuple[str, str, str, float, int]:
        return self.group, self.mission, self.solver, self.seconds, self.seed


def write_csv(path: Path, results: list[Result]) -> None:
    """Replaces the file in one step, so that Ctrl-C loses nothing."""
    draft = path.with_suffix(".tmp")
    with draft.open("w", newline="") as file:
        csv.writer(file).writerows([[f.name for f in fields(Result)], *map(astuple, results)])
    draft.replace(path)


def read_csv(path: Path) -> list[Result]:
    results = []
    for line, row in enumerate(list(csv.reader(path.read_text().splitlines()))[1:], 2):
        try:
            group, mission, solver, seconds, seed, *figures, remark = row
            value, bound, elapsed = (float(figure) if figure else None for figure in figures)
            key = group, mission, solver, float(seconds), int(seed)
        except ValueError as error:
            raise BenchError(f"{path}:{line}: {error}") from error
        results.append(Result(*key, value, bound, elapsed, remark))
    return results


class Gaps:
    """Percent above the best known value or, where there is none, the best of the results."""

    def __init__(self, cases: list[Case], results: list[Result]) -> None:
        found: dict[tuple[str, str], list[Result]] = defaultdict(list)
        for result in results:
            found[result.group, result.mission].append(result)
        self.results: list[Result] = []  # those that belong to the cases
        self.missions: dict[str, list[str]] = defaultdict(list)  # by group
        self._gaps: dict[tuple[str, str, str, float], dict[int, float]] = defaultdict(dict)
        for case in cases:
            self.missions[case.group].append(case.mission.name)
            own = found[case.group, case.mission.name]
            self.results += own
            values = {r: r.value for r in own if r.value is not None}
            best = case.best_known or min(values.values(), default=0)
            for r, value in values.items():
                gap = 100 * (value / best - 1) if best else 0
                self._gaps[r.group, r.mission, r.solver, r.seconds][r.seed] = gap

    def times(self, solver: str) -> list[float]:
        return sorted({r.seconds for r in self.results if r.solver == solver})

    def of_case(self, group: str, mission: str, solver: str, seconds: float) -> float | None:
        """The mean over seeds."""
        gaps = self._gaps[group, mission, solver, seconds]
        return fmean(gaps.values()) if gaps else None

    def by_seed(self, group: str, solver: str, seconds: float) -> list[float]:
        """The mean over the group's missions, for each seed that has a plan for them all."""
        gaps = [self._gaps[group, mission, solver, seconds] for mission in self.missions[group]]
        seeds = [seed for seed in gaps[0] if all(seed in gap for gap in gaps)]
        return [fmean(gap[seed] for gap in gaps) for seed in seeds]
