"""VROOM on one thread, at its highest exploration level. It may finish before its time is up."""

from datetime import timedelta

import vroom

from bench.delivery_missions import DROPOFF, PICKUP, DeliveryMission, Place, Plan, Stop, down

EXPLORATION = 5


def solve(mission: DeliveryMission, seconds: float) -> Plan:
    problem, matrix = vroom.Input(), mission.matrix()
    # With both matrices it needs no routing server.
    problem.set_durations_matrix("car", matrix)
    problem.set_distances_matrix("car", matrix)
    for i, robot in enumerate(mission.robots):
        shift = vroom.TimeWindow(0, down(robot.home_by))
        problem.add_vehicle(vroom.Vehicle(i, i, i, capacity=[robot.capacity], time_window=shift))

    stops: dict[int, Stop] = {}  # by their index in the matrix, which is their id as well

    def step(stop: Stop, place: Place) -> vroom.ShipmentStep:
        index = len(mission.robots) + len(stops)
        stops[index] = stop
        earliest, latest, dwell = place.scaled()
        window = vroom.TimeWindow(earliest, latest)
        return vroom.ShipmentStep(index, index, default_service=dwell, time_windows=[window])

    for d in mission.deliveries:
        steps = step(Stop(d.id, PICKUP), d.pickup), step(Stop(d.id, DROPOFF), d.dropoff)
        problem.add_job(vroom.Shipment(*steps, amount=vroom.Amount([d.load])))

    solution = problem.solve(EXPLORATION, nb_threads=1, timeout=timedelta(seconds=seconds))
    return [
        (
            mission.robots[route["vehicle"]].name,
            [stops[s["id"]] for s in route["steps"] if s["type"] in ("pickup", "delivery")],
        )
        for route in solution.to_dict()["routes"]
    ]
