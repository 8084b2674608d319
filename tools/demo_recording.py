"""Notes what the demo's processes publish, as the events that `auction replay` reads."""

import json
import math
import re
from functools import partial
from typing import Any, TextIO

from auction_routing.msg import JobStatusArray, Status, TargetStatus
from builtin_interfaces.msg import Time
from rclpy.node import Node
from tf2_msgs.msg import TFMessage

CLOCK_START = 1  # seconds; fleet_sim's
BACKLOG = 500  # transforms per robot; an ordinary demo sends fewer, so it loses none


def plan_of(status: Status) -> dict[str, Any]:
    """Return a robot's view of the plan, in the keys of `auction solve --json`."""
    return {
        "objective": status.objective,
        "rule": status.rule,
        "routes": [
            {
                "robot": route.robot,
                "targets": list(route.targets),
                "arrivals": list(route.arrivals),
                "cost": route.cost,
                "length": route.length,
            }
            for route in status.routes
        ],
        "unassigned": [
            {"target": target.id, "reason": target.reason}
            for target in status.targets
            if target.state == TargetStatus.UNASSIGNED
        ],
        **{key: getattr(status, key) for key in ("sum", "max", "ave", "lower_bound")},
    }


def seconds(stamp: Time) -> float:
    """Return the simulated time since fleet_sim started."""
    return max(float(stamp.sec + stamp.nanosec / 1e9) - CLOCK_START, 0.0)


class Recording:
    """Writes one event to a line."""

    def __init__(self, file: TextIO) -> None:
        self._file = file
        self._lead = 0.0  # how far the transforms are stamped ahead of the clock
        self._noted: dict[str, tuple[int, float, bool]] = {}  # each robot's last plan, in brief
        self._placed: dict[str, float] = {}  # the time of each robot's last position
        self._awaited: dict[str, str] = {}  # whom each robot waits for
        self._made: dict[str, int] = {}  # how many stops of each job are noted

    def follow(self, node: Node, robot: str, topic: str) -> None:
        """Note where fleet_sim's transforms on a topic put a robot."""
        node.create_subscription(TFMessage, topic, partial(self._place, robot), BACKLOG)

    def _place(self, robot: str, message: TFMessage) -> None:
        odom, base = message.transforms
        stamp = seconds(base.header.stamp)
        self._lead = self._lead or stamp  # the stamps leap by it as the clock starts
        origin, turn = odom.transform.translation, odom.transform.rotation
        yaw, step = 2 * math.atan2(turn.z, turn.w), base.transform.translation
        x = origin.x + step.x * math.cos(yaw) - step.y * math.sin(yaw)
        y = origin.y + step.x * math.sin(yaw) + step.y * math.cos(yaw)
        self._placed[robot] = max(stamp - self._lead, 0)
        self._write(self._placed[robot], robot, at=[round(x, 3), round(y, 3)])

    def has_reached(self, status: Status) -> bool:
        """Tell whether a robot's positions are noted up to the time of its status."""
        return self._placed.get(status.robot, 0) >= seconds(status.header.stamp)

    def plan(self, status: Status) -> None:
        """Note a robot's plan, if there is news of it."""
        brief = status.auction, status.lower_bound, status.settled
        if self._noted.get(status.robot) == brief:
            return
        self._noted[status.robot] = brief
        sales = [
            {"round": target.round, "target": target.id, "buyer": target.buyer, "bid": target.bid}
            for target in status.targets
            if target.round
        ]
        plan = plan_of(status) | {"auction": status.auction, "sales": sales}
        self._write(seconds(status.adopted), status.robot, plan=plan)

    def wait(self, status: Status) -> None:
        """Note which teammate a robot stands still for, if there is news of it."""
        found = re.fullmatch(r"waiting for (.*) to make way", status.activity)
        teammate = found[1] if found else ""
        if self._awaited.get(status.robot, "") != teammate:
            self._awaited[status.robot] = teammate
            self._write(seconds(status.header.stamp), status.robot, waits_for=teammate)

    def stops(self, status: Status, jobs: JobStatusArray) -> None:
        """Note the stops that have been made of jobs that are still under way."""
        owners = {id: route.robot for route in status.routes for id in route.targets}
        for job in jobs.jobs:
            noted = self._made.get(job.id, 0)
            if job.id in owners and noted < job.stops_made < len(job.stops):
                self._made[job.id] = job.stops_made
                for stop in range(noted, job.stops_made):
                    time = seconds(jobs.header.stamp)
                    self._write(time, owners[job.id], target=job.id, stop=stop, late=job.late)

    def ending(self, status: Status, target: TargetStatus) -> None:
        """Note a target's end, from the first status that tells of it."""
        time = seconds(status.header.stamp)
        self._write(time, target.robot, target=target.id, state=target.state, reason=target.reason)

    def _write(self, time: float, robot: str, **event: object) -> None:
        if self._file.closed:  # the team stays up after the mission
            return
        print(json.dumps({"time": round(time, 3), "robot": robot} | event), file=self._file)
