"""A team of real nodes with fixed poses, watched through their logs so as not to load them."""

import array
import io
import os
import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from importlib import import_module
from pathlib import Path
from typing import Any

from auction_routing.msg import TargetArray
from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import OccupancyGrid

from bench import floors
from bench.errors import BenchError
from bench.measure import ROOT
from bench.missions import Point

sys.path.append(str(ROOT / "test"))
import harness
import netns

__all__ = [
    "REST",
    "SPEED",
    "TF_RATE",
    "Team",
    "harness",
    "message_of",
    "netns",
    "share_of_a_core",
    "team_in",
]

PATIENCE = 900  # seconds
REST = 5  # seconds for discovery to die down before a measurement
TF_RATE = 30  # Hz
SPEED = 0.3  # metres per second


class Team:
    def __init__(self, world: harness.World) -> None:
        self.world = world
        self.nodes: dict[str, Any] = {}

    def start(
        self,
        name: str,
        at: Point,
        prefix: Sequence[str] = (),
        remaps: Sequence[str] = (),
        /,
        **parameters: object,
    ) -> None:
        fixed = {"pose_source": "fixed", "start_pose": list(map(float, at)), "use_map": False}
        flags = [word for k, v in (fixed | parameters).items() for word in ("-p", f"{k}:={v}")]
        command = [*prefix, "auction_node", "--ros-args", "-r", f"__ns:=/{name}", *remaps, *flags]
        self.nodes[name] = self.world.start(name, command)

    def wait(self, condition: Callable[[], object], what: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            for name, node in self.nodes.items():
                if node.popen.poll() is not None:
                    raise BenchError(f"{name} ended:\n{node.log}")
            if time.monotonic() > deadline:
                raise BenchError(f"gave up waiting for {what}")
            time.sleep(0.1)

    def wait_for_log(self, text: str) -> float:
        """Returns when, by the system's clock, the last node first logged text."""
        line, stamps = re.compile(r"\[(\d+\.\d+)\].*" + re.escape(text)), []
        for node in self.nodes.values():
            self.wait(lambda node=node: text in node.log, repr(text))  # type: ignore[misc]
            stamps.append(float(line.findall(node.log)[0]))
        return max(stamps)

    def form(self) -> None:
        self.wait_for_log("the team is now " + ", ".join(sorted(self.nodes)))

    def announce(self, targets: list[Any]) -> float:
        """Publishes targets once all nodes listen, and returns when, by the system's clock."""
        publisher = self.world.node.create_publisher(
            TargetArray, "/auction/targets", harness.LATCHED
        )
        listeners = 2 * len(self.nodes)  # one for latched publishers, and one for any
        self.wait(lambda: publisher.get_subscription_count() >= listeners, "subscriptions")
        time.sleep(REST)
        began = time.time()
        publisher.publish(TargetArray(targets=targets))
        return began

    def statuses(self) -> list[Any]:
        """Returns each node's first status that says it is settled."""
        heard = [
            self.world.listen(harness.Status, f"/{name}/auction_node/status", harness.LATCHED)
            for name in self.nodes
        ]
        self.world.wait(lambda: all(any(s.settled for s in one) for one in heard), "for statuses")
        return [next(status for status in one if status.settled) for one in heard]

    def proc(self, name: str) -> list[str]:
        """Returns a file of /proc for each node."""
        return [Path(f"/proc/{n.popen.pid}/{name}").read_text() for n in self.nodes.values()]

    def cpu(self) -> float:
        """Returns the CPU seconds that all nodes have used."""
        ticks = sum(int(t) for stat in self.proc("stat") for t in stat.split()[13:15])
        return ticks / os.sysconf("SC_CLK_TCK")


@contextmanager
def team_in(domain: int) -> Iterator[Team]:
    with tempfile.TemporaryDirectory() as folder:
        world = harness.World(domain, Path(folder))
        try:
            yield Team(world)
        finally:
            with redirect_stdout(io.StringIO()):  # it prints every log
                world.close()


def share_of_a_core(team: Team, seconds: int, place_at: Callable[[int], Point]) -> float:
    """Gives r0 the pose of each tick through TF, and returns the share of a core that it takes."""
    node, kind = team.world.node, import_module("tf2_msgs.msg").TFMessage
    publisher = node.create_publisher(kind, "/r0/tf", 10)
    pose = TransformStamped(child_frame_id="base_link")
    pose.header.frame_id = "map"
    for duration in REST, seconds:
        cpu, began = team.cpu(), time.monotonic()
        for tick in range(duration * TF_RATE):
            pose.transform.translation.x, pose.transform.translation.y = map(float, place_at(tick))
            pose.header.stamp = node.get_clock().now().to_msg()
            publisher.publish(kind(transforms=[pose]))
            time.sleep(1 / TF_RATE)
    share = (team.cpu() - cpu) / (time.monotonic() - began)
    team.wait_for_log("waiting for targets")  # so it had its pose
    return share


def message_of(floor: floors.Floor) -> OccupancyGrid:
    grid = OccupancyGrid(data=array.array("b", floor.cells.tobytes()))
    grid.header.frame_id, grid.info.resolution = "map", floor.resolution
    grid.info.height, grid.info.width = floor.cells.shape
    grid.info.origin.position.x, grid.info.origin.position.y = map(float, floor.origin)
    return grid
