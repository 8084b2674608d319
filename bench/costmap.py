"""What it costs a real node to follow Nav2's global costmap."""

import json
import math
from dataclasses import replace

from nav_msgs.msg import Path

from bench import floors
from bench.errors import BenchError
from bench.measure import table
from bench.missions import Point
from bench.team import SPEED, TF_RATE, Team, harness, message_of, share_of_a_core, team_in

BOX = 8  # cells a side
SPACING = 3.0  # metres between two boxes
CLEAR = 0.15  # metres that a robot keeps from a box which it has seen
SIGHT = 2.5  # metres; Nav2 marks nothing further off


class Drive:
    """A robot that follows its node's path, and keeps finding boxes right beside that."""

    def __init__(self, team: Team, floor: floors.Floor, start: Point, goal: Point) -> None:
        self.team, self.at, self.goal = team, start, goal
        self.seen = replace(floor, cells=floor.cells.copy())
        self.costmaps = team.world.latch("/r0/global_costmap/costmap", message_of(floor))
        self.paths = team.world.listen(Path, "/r0/auction_node/path", harness.LATCHED)
        self.ahead: list[Point] = []
        self.boxes: list[Point] = []  # a corner of each
        self.metres, self.nearest, self.sent = 0.0, math.inf, False

    def place_at(self, tick: int) -> Point:
        self.team.world.executor.spin_once(timeout_sec=0)
        if not self.sent and "waiting for targets" in self.team.nodes["r0"].log:
            self.team.world.send([harness.target("far", *self.goal)])
            self.sent = True
        if self.paths:
            self.ahead = [(p.pose.position.x, p.pose.position.y) for p in self.paths[-1].poses]
            self.paths.clear()
        self.advance(SPEED / TF_RATE)
        if tick % TF_RATE == 0:
            self.scan()
        return self.at

    def advance(self, metres: float) -> None:
        """Drives towards a point a little way on. A new path may begin just behind the robot."""
        glance = 0.3
        while len(self.ahead) > 1 and math.dist(self.at, self.ahead[0]) < glance:
            del self.ahead[0]
        if self.ahead:
            (x, y), (to_x, to_y) = self.at, self.ahead[0]
            share = metres / max(math.dist(self.at, self.ahead[0]), metres)
            self.at = x + share * (to_x - x), y + share * (to_y - y)
            self.metres += metres
            self.nearest = min([self.nearest, *(math.dist(self.at, box) for box in self.boxes)])

    def scan(self) -> None:
        in_sight = [p for p in self.ahead if SIGHT - 0.5 < math.dist(self.at, p) < SIGHT]
        if in_sight and self.metres >= len(self.boxes) * SPACING:
            row, column = self.seen.cell_at(*in_sight[0])
            self.seen.cells[row : row + BOX, column : column + BOX] = 100
            self.boxes.append(in_sight[0])
        grid = message_of(self.seen)
        grid.header.stamp = self.team.world.node.get_clock().now().to_msg()
        self.costmaps.publish(grid)


def costmap(domain: int, quick: bool) -> list[str]:
    seconds = 3 if quick else 40
    rows = [f"{str(on).lower()} | {driving(domain, seconds, on):.2%}" for on in (False, True)]
    return [
        "## Costmap",
        f"One node drives through the warehouse at {SPEED} m/s for {seconds} s. The whole costmap "
        f"comes once a second, with a new box on its way every {SPACING:.0f} m.",
        table("`use_costmap` | Share of a core", rows),
    ]


def driving(domain: int, seconds: int, on: bool) -> float:
    with team_in(domain) as team:
        file, floor = floors.warehouse(team.world.folder)
        mission = json.loads(file.read_text())
        start, *places = ((p["x"], p["y"]) for p in mission["robots"][:1] + mission["targets"])
        settings = {"navigator": "none", "use_map": True, "use_costmap": on, "speed": SPEED}
        team.start("r0", start, pose_source="tf", **settings)
        team.world.latch("/r0/map", message_of(floor))
        drive = Drive(team, floor, start, max(places, key=lambda p: math.dist(start, p)))
        share = share_of_a_core(team, seconds, drive.place_at)
        if drive.metres < seconds * SPEED / 2:
            raise BenchError(f"the robot drove only {drive.metres:.1f} m:\n{team.nodes['r0'].log}")
        if on and not CLEAR < drive.nearest < SIGHT:
            raise BenchError(f"the robot did not swerve round a box: it was {drive.nearest} m off")
        return share
