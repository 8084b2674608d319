"""Compares the plans of the six rules, the search, PyVRP and OR-Tools at equal time."""

import argparse
import math
import os
from collections.abc import Iterator
from pathlib import Path

from bench import product
from bench.cases import Case, generate_cases, read_cases
from bench.errors import BenchError
from bench.quality_table import markdown
from bench.results import ORTOOLS, PYVRP, SEARCH, Gaps, Result, read_csv, write_csv
from bench.trace import Trace

SOLVERS = ("rules", SEARCH, PYVRP, ORTOOLS)
MARKS = (0.1, 0.3, 1.0, 3.0)  # more times at which a peer's best is noted, for the plot
DEFAULTS = {"seeds": [1, 2, 3], "times": [0.1, 1.0], "long": 10.0}
QUICK = {"seeds": [1], "times": [0.1, 0.3], "long": 1.0}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        f"{__doc__} AUCTION_DATA names a folder with open/ and closed/, each with missions and "
        "their best-known.csv; without it the missions are generated."
    )
    add = parser.add_argument
    add("--seeds", nargs="+", type=int, metavar="N", help="default: 1 2 3")
    add("--times", nargs="+", type=duration, metavar="S", help="seconds (default: 0.1 1)")
    add("--long", type=duration, metavar="S", help="seconds of a peer's first seed (default: 10)")
    add("--solvers", nargs="*", choices=SOLVERS, default=SOLVERS, help="default: all")
    add("--keep", action="store_true", help="keep the results in the CSV that are not run again")


def duration(text: str) -> float:
    if not 0.001 <= float(text) <= 3600:
        raise argparse.ArgumentTypeError(f"{text} is outside 0.001 to 3600 seconds")
    return float(text)


def run(options: argparse.Namespace) -> None:
    from bench.quality_plot import plot

    for name, default in (QUICK if options.quick else DEFAULTS).items():
        setattr(options, name, getattr(options, name) or default)
    data = os.environ.get("AUCTION_DATA")
    cases = read_cases(Path(data)) if data else generate_cases()
    if options.quick:
        cases = smallest(cases)

    file = options.out / "quality.csv"
    results = {r.key: r for r in read_csv(file)} if options.keep and file.exists() else {}
    for number, case in enumerate(cases, 1):
        for solver in options.solvers:
            print(f"{number}/{len(cases)} {case.mission.name}, {case.group}: {solver}")
            results |= {r.key: r for r in measure(case, solver, options)}
            write_csv(file, list(results.values()))

    gaps = Gaps(cases, list(results.values()))
    if not gaps.results:
        raise BenchError("there are no results for these missions; choose --solvers, or --keep")
    reference = "the best known value" if data else "the best value of the run"
    text = markdown(gaps, reference, max(options.times))
    file.with_suffix(".md").write_text(text)
    plot(gaps, reference, file.with_suffix(".png"))
    print(f"\n{text}\nWrote {file}, .md and .png")


def smallest(cases: list[Case]) -> list[Case]:
    """The two smallest cases of each group."""
    groups: dict[str, list[Case]] = {case.group: [] for case in cases}
    for case in sorted(cases, key=lambda case: len(case.mission.targets)):
        groups[case.group].append(case)
    return [case for group in groups.values() for case in group[:2]]


def measure(case: Case, solver: str, options: argparse.Namespace) -> Iterator[Result]:
    equal = max(options.times)
    long = max(equal, options.long)
    if solver == "rules":
        for rule in product.RULES:
            yield ours(case, rule, 0, 0, f"--rule={rule}")
    elif solver == SEARCH:  # it cools down over its time, so each time is a run of its own
        for seed in options.seeds:
            for seconds in options.times:
                yield ours(case, SEARCH, seconds, seed, f"--seed={seed}")
    elif solver == ORTOOLS:
        from bench import peer_ortools

        trace = peer_ortools.solve(case.mission, case.objective, long)
        yield from read_off(trace, case, ORTOOLS, 0, [*options.times, long])
    elif case.objective == "sum":
        from bench import peer_pyvrp

        for seed in options.seeds:
            limit = long if seed == options.seeds[0] else equal
            trace = peer_pyvrp.solve(case.mission, limit, seed)
            yield from read_off(trace, case, PYVRP, seed, [*options.times, limit])


def ours(case: Case, solver: str, seconds: float, seed: int, flag: str) -> Result:
    mission, objective = case.mission, case.objective
    answer = product.solve(mission, f"--objective={objective}", f"--improve={seconds}s", flag)
    value, bound = mission.value(answer.routes, objective), answer.lower_bound
    # The product rounds each leg up to a micrometre.
    if bound > min(value, case.best_known or math.inf) + 1e-3 + 3e-6 * len(mission.targets):
        raise BenchError(f"{mission.name}, {case.group}: a plan beats the lower bound {bound}")
    return Result(case.group, mission.name, solver, seconds, seed, value, bound, answer.elapsed)


def read_off(
    trace: Trace, case: Case, peer: str, seed: int, times: list[float]
) -> Iterator[Result]:
    for seconds in sorted({*times, *(mark for mark in MARKS if mark < max(times))}):
        value = trace.best(seconds)
        yield Result(case.group, case.mission.name, peer, seconds, seed, value, remark=trace.remark)
