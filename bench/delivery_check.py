"""Checks and measures a plan of deliveries, apart from every solver."""

import math
from collections import Counter

from bench.delivery_missions import DROPOFF, PICKUP, Delivery, DeliveryMission, Plan, Robot, Stop
from bench.errors import BenchError

NOISE = 1e-9  # seconds that sums of floats may be off
ROUNDING = 2e-6  # seconds a leg: the product rounds its length and its time up to a millionth


class InvalidPlanError(BenchError):
    """A plan that breaks a rule of its mission."""


def check(mission: DeliveryMission, plan: Plan) -> tuple[set[str], float]:
    """Returns the deliveries that a plan serves and its metres, or refuses it."""
    robots = {robot.name: robot for robot in mission.robots}
    deliveries = {delivery.id: delivery for delivery in mission.deliveries}
    for name, count in Counter(name for name, _ in plan).items():
        if name not in robots:
            raise InvalidPlanError(f"there is no robot {name}")
        if count > 1:
            raise InvalidPlanError(f"{name} has {count} routes")
    visits = Counter((stop.id, stop.kind) for _, stops in plan for stop in stops)
    for (name, kind), count in visits.items():
        if name not in deliveries or kind not in (PICKUP, DROPOFF):
            raise InvalidPlanError(f"there is no {kind} of {name}")
        if count > 1:
            raise InvalidPlanError(f"the {kind} of {name} is made {count} times")
    metres = sum(drive(robots[name], stops, deliveries) for name, stops in plan)
    return {name for name, _ in visits}, metres


def drive(robot: Robot, stops: list[Stop], deliveries: dict[str, Delivery]) -> float:
    """Follows one route from its start and back, and returns its metres."""
    at = home = robot.x, robot.y
    now = metres = 0.0
    aboard: dict[str, int] = {}
    for legs, stop in enumerate(stops, 1):
        delivery, what = deliveries[stop.id], f"{robot.name}: the {stop.kind} of {stop.id}"
        if stop.kind == PICKUP:
            place, aboard[stop.id] = delivery.pickup, delivery.load
        elif aboard.pop(stop.id, None) is not None:
            place = delivery.dropoff
        else:
            raise InvalidPlanError(f"{what} follows no pickup")
        if sum(aboard.values()) > robot.capacity:
            raise InvalidPlanError(f"{what} exceeds the capacity")
        leg = math.dist(at, (place.x, place.y))
        begins = max(now + leg, place.earliest)
        if begins > place.latest + NOISE:
            raise InvalidPlanError(f"{what} begins at {begins}, after {place.latest}")
        if stop.arrival is not None and abs(stop.arrival - begins) > legs * ROUNDING:
            raise InvalidPlanError(f"{what} begins at {begins}, not at {stop.arrival}")
        at, now, metres = (place.x, place.y), begins + place.dwell, metres + leg
    if aboard:
        raise InvalidPlanError(f"{robot.name} never drops off {sorted(aboard)}")
    leg = math.dist(at, home)
    if now + leg > robot.home_by + NOISE:
        raise InvalidPlanError(f"{robot.name} is home at {now + leg}, after {robot.home_by}")
    return metres + leg
