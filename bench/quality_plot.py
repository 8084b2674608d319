"""The quality benchmark as a picture of gap against time."""

from pathlib import Path
from statistics import fmean

from matplotlib.figure import Figure

from bench.results import ORTOOLS, PYVRP, SEARCH, TITLES, Gaps

STYLES = {SEARCH: ("#0072b2", "o"), PYVRP: ("#009e73", "s"), ORTOOLS: ("#d55e00", "^")}
TICKS = (-1, -0.5, 0, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500)


def plot(gaps: Gaps, reference: str, path: Path) -> None:
    figure = Figure(figsize=(max(8, 2.9 * len(gaps.missions)), 4.2), layout="constrained")
    panels = figure.subplots(1, len(gaps.missions), sharex=True, sharey=True, squeeze=False)[0]
    legend, drawn = {}, [0.0, 1.0]
    for panel, (group, missions) in zip(panels, gaps.missions.items(), strict=True):
        for solver, (colour, marker) in STYLES.items():
            runs = {time: gaps.by_seed(group, solver, time) for time in gaps.times(solver)}
            if means := {time: fmean(run) for time, run in runs.items() if run}:
                x, y = list(means), list(means.values())
                (legend[TITLES[solver]],) = panel.plot(x, y, color=colour, marker=marker)
                drawn += y
        if auction := gaps.by_seed(group, f"{group.split()[1]}-path", 0):
            legend["Auction alone (path rule)"] = panel.axhline(auction[0], color="grey", ls="--")
            drawn += auction
        panel.set_title(f"{group}, {len(missions)} missions")
        panel.set_xlabel("Seconds on one thread")
        panel.grid(alpha=0.3)

    first = panels[0]  # the others share its axes
    first.set_xscale("log")
    times = sorted({time for solver in STYLES for time in gaps.times(solver)})
    first.set_xticks(times, [f"{time:g}" for time in times])
    first.set_yscale("symlog", linthresh=1, linscale=0.6)
    first.set_yticks(TICKS, [f"{tick:g}" for tick in TICKS])
    first.minorticks_off()
    first.set_ylim(min(drawn) - 0.15, max(drawn) * 1.4)
    first.set_ylabel(f"Mean % above {reference}\n(logarithmic above 1)")
    figure.legend(legend.values(), legend, loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(path, dpi=130)
