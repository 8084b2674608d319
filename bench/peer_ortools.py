"""OR-Tools' routing solver under guided local search. It takes no seed."""

import math
import time

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from bench.missions import Mission, Routes
from bench.trace import OVERTIME, Trace

STRATEGIES = (
    "PATH_CHEAPEST_ARC",
    "GLOBAL_CHEAPEST_ARC",
    "SAVINGS",
    "CHRISTOFIDES",
    "PARALLEL_CHEAPEST_INSERTION",
    "LOCAL_CHEAPEST_INSERTION",
    "LOCAL_CHEAPEST_COST_INSERTION",
)
TRIAL = 0.015  # the share of the time that each strategy gets after its first plan, free of charge

# Guided local search penalises arcs, so the total length stays in the cost, with weight 1.
LONGEST_WEIGHT, EXCESS_WEIGHT, ARRIVAL_WEIGHT = 100, 10, 10


def solve(mission: Mission, objective: str, seconds: float) -> Trace:
    """Searches from the first-solution strategy that does best in a short trial.

    The trials' plans count too, for the best strategy may be slow to find its first.
    """
    matrix, trial, share = mission.matrix(), max(0.05, seconds * TRIAL), 0
    if objective == "max":
        total = search(mission, matrix, "sum", 0, STRATEGIES[0], seconds, trial).best(math.inf)
        share = round((total or 0) * mission.scale() / len(mission.robots))
    trials = [search(mission, matrix, objective, share, s, seconds, trial) for s in STRATEGIES]
    winner = min(trials, key=lambda trace: trace.best(math.inf) or math.inf)
    trace = search(mission, matrix, objective, share, winner.remark, seconds)
    for other in trials:
        trace.absorb(other)
    return trace


def search(
    mission: Mission,
    matrix: list[list[int]],
    objective: str,
    share: int,
    strategy: str,
    seconds: float,
    trial: float = math.inf,
) -> Trace:
    """Stops after seconds, or trial seconds after the first plan.

    Under max, most moves leave the longest route as it is. So that they still have a
    direction, every route also pays for its excess over share, an even part of the work.
    """
    robots, places = len(mission.robots), len(matrix) - 1
    starts = list(range(robots))
    if mission.closed:
        matrix, ends = [row[:places] for row in matrix[:places]], starts
    else:
        ends = [places] * robots
    manager = pywrapcp.RoutingIndexManager(len(matrix), robots, starts, ends)
    model = pywrapcp.RoutingModel(manager)
    distance = model.RegisterTransitMatrix(matrix)  # so that the search never calls Python for one
    model.SetArcCostEvaluatorOfAllVehicles(distance)
    target_at = {manager.NodeToIndex(place): place - robots for place in range(robots, places)}
    if objective != "sum":
        model.AddDimension(distance, 0, sum(map(max, matrix)), True, "driven")
        driven = model.GetDimensionOrDie("driven")
        if objective == "max":
            driven.SetGlobalSpanCostCoefficient(LONGEST_WEIGHT)
            for robot in range(robots):
                driven.SetCumulVarSoftUpperBound(model.End(robot), share, EXCESS_WEIGHT)
        else:
            for index in target_at:  # each target is due at once, so its lateness is its arrival
                driven.SetCumulVarSoftUpperBound(index, 0, ARRIVAL_WEIGHT)

    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = getattr(routing_enums_pb2.FirstSolutionStrategy, strategy)
    parameters.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    parameters.time_limit.FromMilliseconds(math.ceil(1000 * seconds * OVERTIME))
    successors = [model.NextVar(index) for index in range(model.Size())]

    def read() -> Routes:
        routes: Routes = [[] for _ in range(robots)]
        for robot, route in enumerate(routes):
            index = model.Start(robot)
            while (index := successors[index].Value()) in target_at:
                route.append(target_at[index])
        return routes

    lowest = deadline = math.inf

    def on_solution() -> None:
        nonlocal lowest, deadline
        if (cost := model.CostVar().Min()) < lowest:
            lowest = cost
            trace.record(read)
        deadline = min(deadline, time.perf_counter() + trial)
        if time.perf_counter() > deadline:
            model.CancelSearch()

    model.AddAtSolutionCallback(on_solution)
    model.CloseModelWithParameters(parameters)
    trace = Trace(mission, objective, strategy)
    model.SolveWithParameters(parameters)
    return trace
