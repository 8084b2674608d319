"""PyVRP with its default settings, on deliveries that are optional at a prize, or required.

It serves all more often if they are required, but then its plan is invalid when it fails to.
"""

from dataclasses import replace

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from bench.delivery_missions import DROPOFF, PICKUP, SCALE, DeliveryMission, Plan, Robot, Stop, down


def solve(mission: DeliveryMission, seconds: float, required: bool = False) -> Plan:
    # Equal robots are one type of vehicle, which spares PyVRP their symmetry.
    alike: dict[Robot, list[Robot]] = {}
    for robot in mission.robots:
        alike.setdefault(replace(robot, name=""), []).append(robot)
    types = list(alike.values())
    # No plan is longer than the robots have time for, so serving counts first.
    prize = 0 if required else sum(down(robot.home_by) for robot in mission.robots)
    first, matrix = len(mission.robots), np.array(mission.matrix())
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in mission.points()],
        clients=[],
        depots=[pyvrp.Depot(mission.robots.index(robots[0])) for robots in types],
        # Loads are scaled too, or the highest penalty for an excess is far below the prize.
        vehicle_types=[
            pyvrp.VehicleType(
                len(robots),
                capacity=[robots[0].capacity * SCALE],
                start_depot=depot,
                end_depot=depot,
                tw_late=down(robots[0].home_by),
            )
            for depot, robots in enumerate(types)
        ],
        distance_matrices=[matrix],
        duration_matrices=[matrix],
        shipments=[
            pyvrp.Shipment(
                first + 2 * i,
                first + 2 * i + 1,
                *delivery.pickup.scaled(),
                *delivery.dropoff.scaled(),
                amount=[delivery.load * SCALE],
                prize=prize,
                required=required,
            )
            for i, delivery in enumerate(mission.deliveries)
        ],
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=1, collect_stats=False).best
    free, plan = [iter(robots) for robots in types], []
    for route in best.routes():
        stops = [
            Stop(mission.deliveries[a.idx].id, PICKUP if a.is_pickup() else DROPOFF)
            for a in route
            if a.is_shipment()
        ]
        plan.append((next(free[route.vehicle_type()]).name, stops))
    return plan
