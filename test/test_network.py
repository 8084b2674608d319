"""Real nodes on hosts of their own, over UDP, on a bad network."""

import json
import os
import signal
import sys
import time

import netns
import pytest
from harness import ROOT

LOSS = 30  # percent of the packets that come to each host
FLIPS = os.environ.get("AUCTION_FLIPS", "10")  # pauses and resumes; 100 take about four minutes
SPEED = 4.0
SETTINGS = (
    "use_map:=false",
    "use_sim_time:=true",
    f"speed:={SPEED}",
    "team_size:=3",
    "peer_timeout:=3.0",
)
STARTS = {"tb1": 0, "tb2": 10, "tb3": 20}


@pytest.fixture
def network(world):
    if why := netns.obstacle():
        pytest.skip(why)
    # Shared memory would pass between the namespaces, and beyond them there is nothing to find.
    world.env |= {"FASTDDS_BUILTIN_TRANSPORTS": "UDPv4", "ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET"}
    world.env.pop("ROS_LOCALHOST_ONLY", None)
    network = netns.Network()
    yield network
    network.close()


def last_view(watcher):
    lines = [line for line in watcher.log.split("\n")[:-1] if line.startswith("{")]
    return json.loads(lines[-1]) if lines else {"team": [], "targets": {}}


class Robot:
    """A host with a node, a simulated body, and a watcher of the node's status."""

    def __init__(self, world, network, name):
        self.world, self.name, self.host = world, name, network.host()
        self.host.faults(LOSS)
        body = self.file(robots=[{"name": name, "x": STARTS[name], "y": 0, "speed": SPEED}])
        own_clock = "--ros-args", "-r", f"/clock:=/{name}/clock"
        self.start("body", "fleet_sim", body, *own_clock)
        self.watcher = self.start("watcher", sys.executable, ROOT / "test/watch_status.py", name)
        flags = [word for setting in SETTINGS for word in ("-p", setting)]
        self.node = self.start("node", "auction_node", *own_clock, "-r", f"__ns:=/{name}", *flags)

    def file(self, **mission):
        file = self.world.folder / f"mission-{len(self.world.processes)}.json"
        file.write_text(json.dumps(mission))
        return file

    def start(self, what, *command):
        return self.world.start(f"{self.name}-{what}", self.host.inside(*command))

    def fleet(self, *words):
        status, out = self.world.run(*self.host.inside("fleet", *words, "--timeout", "60s"))
        assert status == 0, out

    def send(self, **places):
        targets = [{"id": id, "x": x, "y": y} for id, (x, y) in places.items()]
        self.fleet("send", self.file(targets=targets))
        return set(places)

    def view(self):
        return last_view(self.watcher)

    def ids(self, state=None, robot=None):
        targets = self.view()["targets"].items()
        return {id for id, (s, r) in targets if state in (None, s) and robot in (None, r)}


def test_a_mission_ends_despite_loss_a_partition_and_a_kill(world, network):
    began = time.monotonic()
    tb1, tb2, tb3 = robots = [Robot(world, network, name) for name in STARTS]

    def until(what, who, condition):
        world.wait(lambda: all(condition(robot) for robot in who), f"until {what}")
        print(f"{time.monotonic() - began:5.1f} s: {what}")

    def until_team(*team):
        names = [robot.name for robot in team]
        until(f"{names} are a team", team, lambda robot: robot.view()["team"] == names)

    until_team(tb1, tb2, tb3)
    sent = tb1.send(**{f"t{x}-{y}": (x, y) for x in STARTS.values() for y in (3, 6, 9)})
    until(
        "all have a plan", robots, lambda robot: robot.ids("assigned") | robot.ids("done") == sent
    )

    # Each side of the partition takes a target that the other cannot hear of.
    tb3.host.faults(LOSS, cut=[tb1.host, tb2.host])
    for robot in tb1, tb2:
        robot.host.faults(LOSS, cut=[tb3.host])
    until_team(tb1, tb2)
    until_team(tb3)
    sent |= tb1.send(west=(0, 12)) | tb3.send(east=(20, 12))
    until("the larger side has its target", [tb1, tb2], lambda robot: "west" in robot.ids())
    assert "west" not in tb3.ids()
    assert "east" not in tb1.ids() | tb2.ids()

    for robot in robots:
        robot.host.faults(LOSS)
    until_team(tb1, tb2, tb3)
    until("both sides know all to be done", robots, lambda robot: robot.ids("done") == sent)

    # The pause makes sure that the victim still holds its targets when it dies.
    tb1.fleet("pause")
    until("all have paused", robots, lambda robot: robot.view()["paused"])
    last = tb2.send(**{f"last{x}": (x, 8) for x in range(0, 21, 4)})
    until("the last targets are sold", robots, lambda robot: robot.ids("assigned") == last)
    victim = max(robots, key=lambda robot: len(robot.ids("assigned", robot.name)))
    assert victim.ids("assigned", victim.name)
    assert victim.node.stop(signal.SIGKILL) == -signal.SIGKILL
    survivors = [robot for robot in robots if robot is not victim]
    survivors[0].fleet("resume")
    until("all are done", survivors, lambda robot: robot.ids("done") == sent | last)

    counts = [robot.host.packets() for robot in robots]
    offered, lost = (sum(count[key] for count in counts) for key in ("offered", "lost"))
    print(f"lost {lost} of {offered} packets")
    assert 100 * lost / offered == pytest.approx(LOSS, abs=5)


def test_of_many_pauses_and_resumes_the_last_one_stands(world, network):
    def node(name):
        host = network.host()
        host.faults(LOSS)
        pose = "-p", "pose_source:=fixed", "-p", f"start_pose:=[{STARTS[name]}.0, 0.0]"
        world.start(name, host.inside("auction_node", "--ros-args", "-r", f"__ns:=/{name}", *pose))
        watcher = host.inside(sys.executable, ROOT / "test/watch_status.py", name)
        return world.start(f"{name}-watcher", watcher)

    def views():
        return [last_view(watcher) for watcher in watchers]

    watchers = [node(name) for name in STARTS]
    operator = network.host()
    operator.faults(LOSS)
    web = world.start("web", operator.inside("fleet", "web"))
    world.wait_for_log(web, "http://")
    world.wait(lambda: all(view.get("roster") == list(STARTS) for view in views()), "for the team")

    world.patience += 5 * int(FLIPS)
    flip = sys.executable, ROOT / "test/flip_pause.py", "http://127.0.0.1:8470/", FLIPS
    status, output = world.run(*operator.inside(*flip))
    assert status == 0, output
    world.wait(lambda: all(view["paused"] for view in views()), "for the last pause")

    # Once a job has reached all robots, so has any repeat of an earlier resume.
    job = world.folder / "job.json"
    job.write_text(json.dumps({"targets": [{"id": "last", "x": 1, "y": 1}]}))
    status, output = world.run(*operator.inside("fleet", "send", job, "--timeout", "90s"))
    assert status == 0, output
    world.wait(lambda: all("last" in view["targets"] for view in views()), "for the job")
    assert all(view["paused"] for view in views())
