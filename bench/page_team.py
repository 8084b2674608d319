"""Publishes what 30 robots with 2,000 open jobs would, which real nodes cannot on a small machine.

Each robot works along a strip of the floor. Every second has a new plan, and a status from each.
For each such change it prints the id of the newest job, and the time before it was published.
"""

import array
import itertools
import math
import random
import sys
import time
from collections import deque
from typing import Any

import rclpy
from auction_routing.msg import RobotState, Route, Status, TargetStatus, Teammate
from geometry_msgs.msg import Point
from nav_msgs.msg import OccupancyGrid
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.serialization import serialize_message

ROBOTS, JOBS, ENDINGS = 30, 2000, 1000
SIDE, CELL = 90, 0.2  # metres
JOB_TIME = 30  # seconds that a robot takes for each
TICK = 0.1  # real seconds
TELLER = "r??"  # stands for a robot's name in a status, so that it is serialised only once
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def floor() -> OccupancyGrid:
    """Returns a map with a pillar every 3 m."""
    cells = round(SIDE / CELL)
    grid = OccupancyGrid()
    grid.data = array.array(
        "b", (100 * (x % 15 < 2 and y % 15 < 2) for y in range(cells) for x in range(cells))
    )
    grid.info.resolution, grid.info.width, grid.info.height = CELL, cells, cells
    return grid


class Robot:
    def __init__(self, node: Any, index: int) -> None:  # noqa: ANN401 (rclpy's)
        self.name, self.index, self.made = f"r{index:02}", index, 0
        self.route: deque[TargetStatus] = deque()
        self.at = self.place()
        self.left_at = JOB_TIME * (index / ROBOTS - 1)  # so that they do not all arrive at once
        topic = f"/{self.name}/auction_node/"
        self.statuses = node.create_publisher(Status, topic + "status", LATCHED)
        self.states = node.create_publisher(RobotState, topic + "state", 1)

    def place(self) -> Point:
        """Returns the next place to and fro along its strip."""
        self.made += 1
        x = abs(self.made * 1.3 % (2 * (SIDE - 2)) - (SIDE - 2)) + 1
        return Point(x=x, y=3 * self.index + random.uniform(0.9, 2.5))

    def state(self, now: float) -> RobotState:
        share, to = (now - self.left_at) / JOB_TIME, self.route[0].position
        state = RobotState(sim_time=True, located=True, map_topic="/map", radius=0.22)
        state.header.stamp.sec, state.header.stamp.nanosec = int(now), int(now % 1 * 1e9)
        state.pose.position.x = self.at.x + share * (to.x - self.at.x)
        state.pose.position.y = self.at.y + share * (to.y - self.at.y)
        state.charge = [0.6 + 0.4 * math.sin(now / 2000 + self.index)]
        return state


def status_of(robots: list[Robot], ended: deque[TargetStatus], auction: int, now: float) -> bytes:
    status = Status(fleet="/auction", robot=TELLER, objective="max", rule="max-path")
    status.auction, status.activity, status.adopted.sec = auction, f"driving {auction}", int(now)
    status.team = [Teammate(name=robot.name) for robot in robots]
    jobs = [job for robot in robots for job in robot.route]
    for number, job in enumerate(random.sample(jobs, len(jobs)), 1):
        job.round, job.bid = number, float(number)
    status.targets = [*jobs, *ended]
    for robot in robots:
        arrivals = [JOB_TIME * (i + 1.0) for i in range(len(robot.route))]
        ids, status.max = [job.id for job in robot.route], arrivals[-1]
        status.routes.append(Route(robot=robot.name, targets=ids, arrivals=arrivals))
    return bytes(serialize_message(status))


def main(haste: float) -> None:
    """The haste is in simulated seconds per real one."""
    random.seed(1)
    rclpy.init()
    node = rclpy.create_node("team")
    node.create_publisher(OccupancyGrid, "/map", LATCHED).publish(floor())
    robots = [Robot(node, index) for index in range(ROBOTS)]
    ended: deque[TargetStatus] = deque(maxlen=ENDINGS)
    ids, newest = (f"job-{n}" for n in itertools.count()), ""

    def add(robot: Robot) -> str:
        job = TargetStatus(id=next(ids), position=robot.place(), state="assigned")
        job.robot = job.buyer = robot.name
        robot.route.append(job)
        return str(job.id)

    for n in range(JOBS):
        newest = add(robots[n % ROBOTS])
    began = time.monotonic()
    for tick in itertools.count():
        now = (time.monotonic() - began) * haste
        for robot in robots:
            while now - robot.left_at >= JOB_TIME:
                ended.append(robot.route.popleft())
                ended[-1].state, ended[-1].round = "done", 0
                robot.at, robot.left_at = ended[-1].position, robot.left_at + JOB_TIME
                newest = add(robot)
            robot.states.publish(robot.state(now))
        if tick % round(1 / TICK) == 0:
            status = status_of(robots, ended, tick + 1, now)
            print(newest, time.time(), flush=True)
            for robot in robots:
                robot.statuses.publish(status.replace(TELLER.encode(), robot.name.encode(), 1))
        time.sleep(max(began + (tick + 1) * TICK - time.monotonic(), 0))


if __name__ == "__main__":
    try:
        main(float(sys.argv[1]))
    except KeyboardInterrupt:
        sys.exit()
