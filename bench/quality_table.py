"""The quality benchmark as Markdown."""

from statistics import fmean

from bench.product import RULES
from bench.results import ORTOOLS, PYVRP, SEARCH, TITLES, Gaps

TIE = 0.01  # percentage points


def markdown(gaps: Gaps, reference: str, equal: float) -> str:
    """Compares the solvers at equal seconds, and the peers also at their longest."""
    peers = [
        (peer, seconds)
        for peer in (PYVRP, ORTOOLS)
        for seconds in gaps.times(peer)
        if seconds in (equal, gaps.times(peer)[-1])
    ]
    sections = [
        "# Plan quality",
        f"Mean percent above {reference}, on one thread. Every value is recomputed from the "
        "routes. In brackets: the lowest and the highest mean of a seed. A dash: not run, or no "
        "plan for some mission.",
        means(gaps, [(SEARCH, seconds) for seconds in gaps.times(SEARCH)] + peers),
        "A peer's clock starts once its model is built. OR-Tools runs guided local search from the "
        "first-solution strategy that did best on the case in a short trial. The trials "
        "cost it no time, and their plans count for it.",
        *about_search(gaps, equal),
        "## Cases that we lose",
        losses(gaps, equal, peers),
    ]
    return "\n\n".join(sections) + "\n"


def table(head: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [head, ["---"] * len(head), *rows])


def percent(gap: float) -> str:
    return f"{round(gap, 2) + 0.0:.2f}"  # adding zero drops the sign of -0.0


def means(gaps: Gaps, timed: list[tuple[str, float]]) -> str:
    rows = []
    for solver, seconds in [(rule, 0.0) for rule in RULES if gaps.times(rule)] + timed:
        by_group = [gaps.by_seed(group, solver, seconds) for group in gaps.missions]
        title = f"{TITLES[solver]}, {seconds:g} s" if seconds else f"`{solver}`"
        rows.append([title, str(max(map(len, by_group))), *map(cell, by_group)])
    groups = [f"{group} ({len(missions)} missions)" for group, missions in gaps.missions.items()]
    return table(["Solver", "Runs", *groups], rows)


def cell(by_seed: list[float]) -> str:
    if not by_seed:
        return "-"
    spread = f" ({percent(min(by_seed))} to {percent(max(by_seed))})" if len(by_seed) > 1 else ""
    return percent(fmean(by_seed)) + spread


def about_search(gaps: Gaps, seconds: float) -> list[str]:
    runs = [r for r in gaps.results if (r.solver, r.seconds) == (SEARCH, seconds)]
    if not runs:
        return []
    elapsed = [r.elapsed for r in runs if r.elapsed]
    rows = []
    for group in gaps.missions:
        own = (r for r in runs if r.group == group)
        above = [100 * (r.value / r.lower_bound - 1) for r in own if r.value and r.lower_bound]
        if above:
            rows.append([group, percent(fmean(above)), percent(max(above))])
    return [
        f"With {seconds:g} s of search our whole process took {fmean(elapsed):.2f} s on average, "
        f"and at most {max(elapsed):.2f} s.",
        "## Lower bound",
        f"Percent by which our plan after {seconds:g} s lies above its own lower bound.",
        table(["Missions", "Mean", "Worst"], rows),
    ]


def losses(gaps: Gaps, equal: float, peers: list[tuple[str, float]]) -> str:
    compared, rows = 0, []
    for group, missions in gaps.missions.items():
        for mission in missions:
            ours = gaps.of_case(group, mission, SEARCH, equal)
            for peer, seconds in peers:
                theirs = gaps.of_case(group, mission, peer, seconds)
                if ours is None or theirs is None:
                    continue
                compared += 1
                if theirs < ours - TIE:
                    title = f"{TITLES[peer]}, {seconds:g} s"
                    rows.append([mission, group, percent(ours), title, percent(theirs)])
    text = (
        f"In {len(rows)} of {compared} comparisons, a peer's mean gap is over {TIE} points "
        f"below ours after {equal:g} s."
    )
    head = ["Mission", "Objective", "Our gap", "Peer", "Its gap"]
    return f"{text}\n\n{table(head, rows)}" if rows else text
