"""The tables of the deliveries benchmark."""

from dataclasses import dataclass
from statistics import fmean

from bench.delivery_missions import DeliveryMission
from bench.measure import table


@dataclass(frozen=True)
class Outcome:
    """One checked plan."""

    served: int
    gap: float | None  # percent above the best known length, if all are served
    seconds: float
    fault: str = ""  # why a peer's plan was refused


Outcomes = dict[str, dict[str, list[Outcome]]]  # by solver and mission, one for each seed


def sections(missions: list[DeliveryMission], outcomes: Outcomes) -> list[str]:
    total = sum(len(mission.deliveries) for mission in missions)
    summary = [f"{solver} | {summarise(runs, total)}" for solver, runs in outcomes.items()]
    rows = [
        f"{m.name} | {len(m.robots)} | {len(m.deliveries)} | "
        + " | ".join(cell(runs[m.name]) for runs in outcomes.values())
        for m in missions
    ]
    faults = [
        f"{solver}, {name}: the plan is invalid and counts as serving nothing: {outcome.fault}."
        for solver, runs in outcomes.items()
        for name, seeds in runs.items()
        for outcome in seeds
        if outcome.fault
    ]
    return [
        table("Solver | Served | Plans that serve all | Their mean gap | Mean time", summary),
        table("Mission | Robots | Deliveries | " + " | ".join(outcomes), rows),
        "A cell has the deliveries served, and the gap of the plans that serve all: their length "
        "above the best known. Both are means over the seeds.",
        *faults,
    ]


def summarise(runs: dict[str, list[Outcome]], total: int) -> str:
    served = sum(fmean(outcome.served for outcome in seeds) for seeds in runs.values())
    plans = [outcome for seeds in runs.values() for outcome in seeds]
    full, seconds = gaps(plans), fmean(outcome.seconds for outcome in plans)
    gap = percent(full) if full else "-"
    return f"{served:g} of {total} | {len(full)} of {len(plans)} | {gap} | {seconds:.1f} s"


def cell(seeds: list[Outcome]) -> str:
    text, full = f"{fmean(outcome.served for outcome in seeds):g}", gaps(seeds)
    if any(outcome.fault for outcome in seeds):
        return f"{text}, invalid plan"
    if not full:
        return text
    some = f" ({len(full)} of {len(seeds)} seeds)" if len(full) < len(seeds) else ""
    return f"{text}, {percent(full)}{some}"


def gaps(outcomes: list[Outcome]) -> list[float]:
    return [outcome.gap for outcome in outcomes if outcome.gap is not None]


def percent(values: list[float]) -> str:
    # The best known lengths are rounded; adding 0 turns -0.00 into 0.00.
    return f"{round(fmean(values), 2) + 0:.2f}%"
