"""Compares the search, PyVRP and VROOM on deliveries with time windows."""

import argparse
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from bench.delivery_check import InvalidPlanError, check
from bench.delivery_missions import DeliveryMission, Plan, Stop, read_missions
from bench.delivery_table import Outcome, Outcomes, sections
from bench.errors import BenchError
from bench.measure import data_file, solve, write

Peer = Callable[[DeliveryMission, float], Plan]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = f"{__doc__} The missions are in missions/deliveries of AUCTION_DATA."
    parser.add_argument("--seeds", nargs="+", type=int, metavar="N", help="default: 1 2 3 4 5")


def run(options: argparse.Namespace) -> None:
    page, best = options.out / "deliveries.md", data_file("missions/deliveries/best-known.csv")
    if not best:
        write(page, "# Deliveries", "Skipped: AUCTION_DATA has no missions.")
        return
    from bench import peer_pyvrp_deliveries, peer_vroom

    missions = read_missions(best)[: 1 if options.quick else None]
    seeds = options.seeds or ([1] if options.quick else [1, 2, 3, 4, 5])
    seconds = 1 if options.quick else 10
    peers: dict[str, Peer] = {
        "PyVRP with prizes": peer_pyvrp_deliveries.solve,
        "PyVRP with all required": partial(peer_pyvrp_deliveries.solve, required=True),
        "VROOM": peer_vroom.solve,
    }
    outcomes: Outcomes = {}
    for number, mission in enumerate(missions, 1):
        print(f"{number}/{len(missions)} {mission.name}")
        runs = outcomes.setdefault("Auction and search, 1 s", {}).setdefault(mission.name, [])
        for seed in seeds:
            file = best.with_name(f"{mission.name}.json")
            solved = solve(file, "--objective=sum", "--improve=1s", f"--seed={seed}")
            runs.append(ours(mission, seed, solved.plan, solved.wall))
        for name, peer in peers.items():
            outcome = theirs(mission, peer, seconds)
            outcomes.setdefault(f"{name}, {seconds} s", {})[mission.name] = [outcome]
    write(page, "# Deliveries", *sections(missions, outcomes))


def ours(mission: DeliveryMission, seed: int, report: dict[str, Any], seconds: float) -> Outcome:
    """Judges what `auction solve` printed. A fault ends the benchmark."""
    plan = [
        (route["robot"], [Stop(s["id"], s["kind"], float(s["arrival"])) for s in route["stops"]])
        for route in report["routes"]
    ]
    try:
        served, metres = check(mission, plan)
        left = sorted({delivery.id for delivery in mission.deliveries} - served)
        listed = sorted(entry["target"] for entry in report["unassigned"])
        if left != listed:
            raise InvalidPlanError(f"the plan leaves {left}, but lists {listed} as unassigned")
    except InvalidPlanError as error:
        raise BenchError(f"{mission.name}, seed {seed}: {error}") from error
    return score(mission, served, metres, seconds)


def theirs(mission: DeliveryMission, peer: Peer, limit: float) -> Outcome:
    """Runs a peer and judges its plan. One with a fault serves nothing."""
    start = time.perf_counter()
    plan = peer(mission, limit)
    seconds = time.perf_counter() - start
    try:
        return score(mission, *check(mission, plan), seconds)
    except InvalidPlanError as error:
        return Outcome(0, None, seconds, str(error))


def score(mission: DeliveryMission, served: set[str], metres: float, seconds: float) -> Outcome:
    gap = 100 * (metres / mission.best_known - 1)
    return Outcome(len(served), gap if len(served) == len(mission.deliveries) else None, seconds)
