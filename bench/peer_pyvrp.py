"""PyVRP with its default settings. It has no objective but sum."""

from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from bench.missions import Mission, Routes
from bench.trace import OVERTIME, Trace


def solve(mission: Mission, seconds: float, seed: int) -> Trace:
    places, robots = mission.robots + mission.targets, len(mission.robots)
    distances = np.array(mission.matrix())
    # Robots on one dock are one type of vehicle, which spares PyVRP their symmetry.
    docks = [
        [r for r in range(robots) if mission.robots[r] == at]
        for at in dict.fromkeys(mission.robots)
    ]
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in [*places, places[0]]],
        clients=[pyvrp.Client(place) for place in range(robots, len(places))],
        depots=[pyvrp.Depot(place) for place in [*(dock[0] for dock in docks), len(places)]],
        vehicle_types=[
            pyvrp.VehicleType(
                len(dock), start_depot=d, end_depot=d if mission.closed else len(docks)
            )
            for d, dock in enumerate(docks)
        ],
        distance_matrices=[distances],
        duration_matrices=[np.zeros_like(distances)],
    )

    def read(solution: Any) -> Routes:  # noqa: ANN401
        routes: Routes = [[] for _ in range(robots)]
        free = [iter(dock) for dock in docks]
        for route in solution.routes():
            routes[next(free[route.vehicle_type()])] = [a.idx for a in route if a.is_client()]
        return routes

    trace = Trace(mission, "sum")
    callbacks = pyvrp.IteratedLocalSearchCallbacks()
    callbacks.on_start = lambda search: trace.record(lambda: read(search.initial_solution))
    callbacks.on_best = lambda best: trace.record(lambda: read(best))
    params = pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=callbacks))
    pyvrp.solve(data, MaxRuntime(seconds * OVERTIME), seed, collect_stats=False, params=params)
    return trace
