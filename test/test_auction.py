"""Separate node processes reach the paper's plan, and publish it."""

import json
import math
import random
import signal
from itertools import pairwise

import pytest
from auction_routing.msg import Bid, TargetArray
from auction_routing.srv import CancelTargets
from geometry_msgs.msg import (
    Point,
    PointStamped,
    Pose,
    PoseArray,
    PoseStamped,
    PoseWithCovarianceStamped,
)
from harness import grid, solve, target
from nav_msgs.msg import Odometry
from rcl_interfaces.msg import Log
from rclpy.qos import DurabilityPolicy, QoSProfile

RULES = [
    f"{objective}-{shape}" for shape in ("path", "tree") for objective in ("sum", "max", "ave")
]

# A wall with a gap at the top, and a sealed room on the right.
FLOOR = (
    ["#" * 60]
    + ["#" + "." * 58 + "#"] * 10
    + ["#" + "." * 19 + "#" + "." * 24 + "#" * 15]
    + ["#" + "." * 19 + "#" + "." * 24 + "#" + "." * 13 + "#"] * 17
    + ["#" * 60]
)


def random_mission(seed, folder):
    rng = random.Random(seed)

    def place():
        return {"x": round(rng.uniform(0, 20), 2), "y": round(rng.uniform(0, 20), 2)}

    mission = {
        "robots": [{"name": f"tb{i}"} | place() for i in range(3)],
        "targets": [{"id": f"t{i}"} | place() for i in range(25)],
    }
    (folder / "mission.json").write_text(json.dumps(mission))
    return mission, folder / "mission.json"


@pytest.mark.parametrize("first", ["nodes", "targets"])
@pytest.mark.parametrize(
    "rule", [pytest.param(r, marks=[pytest.mark.smoke] * (r == "max-path")) for r in RULES]
)
def test_nodes_reach_the_offline_plan(world, rule, first):
    mission, file = random_mission(rule + first, world.folder)
    targets = [target(**t) for t in mission["targets"]]
    if first == "targets":
        world.send(targets)
    robots = [world.fixed(**r, rule=rule, team_size=3) for r in mission["robots"]]
    if first == "nodes":
        world.publish("/auction/targets", TargetArray(targets=targets), listeners=3)
    world.settle(robots, len(targets))

    expected = solve(file, "--rule", rule, "--improve", "0")
    places = {t["id"]: (t["x"], t["y"]) for t in mission["targets"]}
    for robot, route in zip(robots, expected["routes"], strict=True):
        assert robot.route() == route["targets"]
        for key in "sum", "max", "ave", "lower_bound":
            assert getattr(robot.status, key) == pytest.approx(expected[key])
        stops = world.wait(lambda robot=robot: robot.stops).poses
        assert [(p.position.x, p.position.y) for p in stops] == [
            places[t] for t in route["targets"]
        ]


def test_path_goes_around_walls_and_bad_targets_are_listed(world):
    robot = world.fixed("tb1", 1, 0.5, use_map=True)
    world.send(
        [
            target("far", 3, 0.5),
            target("vault", 5.2, 0.8),
            target("wall", 2.05, 1),
            target("out", 9, 9),
        ]
    )
    world.wait_for_log(robot, "waiting for a map")
    world.latch("/tb1/map", grid(FLOOR))
    world.settle([robot], 4)

    reasons = {id: t.reason for id, t in robot.targets().items() if t.state == "unassigned"}
    assert reasons == {"vault": "unreachable", "wall": "in_obstacle", "out": "off_map"}
    path = world.wait(lambda: robot.path and robot.path.poses)
    points = [(p.pose.position.x, p.pose.position.y) for p in path]
    assert robot.path.header.frame_id == "map"
    assert (points[0], points[-1]) == ((1, 0.5), (3, 0.5))
    assert all(y > 2.05 for x, y in points if 1.95 < x < 2.15)
    assert max(math.dist(a, b) for a, b in pairwise(points)) < 0.101
    assert sum(math.dist(a, b) for a, b in pairwise(points)) == pytest.approx(
        robot.status.max, abs=1e-3
    )
    for pose, (a, b) in zip(path, pairwise(points), strict=False):
        q = pose.pose.orientation
        assert 2 * math.atan2(q.z, q.w) == pytest.approx(
            math.atan2(b[1] - a[1], b[0] - a[0]), abs=1e-6
        )


@pytest.mark.parametrize(
    ("kind", "latched"),
    [(PoseWithCovarianceStamped, True), (Odometry, False), (PoseStamped, False)],
)
def test_pose_from_a_topic(world, kind, latched):
    robot = world.robot(
        "tb1", pose_source="topic", pose_topic="where", use_map=False, navigator="none"
    )
    world.wait_for_log(robot, 'waiting for a pose: nothing has come on topic "where"')
    message = kind()
    message.header.frame_id = "map"
    pose = message.pose if kind is PoseStamped else message.pose.pose
    pose.position.x = 7.0
    (world.latch if latched else world.publish)("/tb1/where", message)
    world.send([target("a", 10, 4)])
    world.settle([robot], 1)
    assert robot.status.max == pytest.approx(5)


def test_targets_need_no_custom_type(world):
    robot = world.fixed("tb1", 0, 0)
    world.latch(
        "/auction/poses",
        PoseArray(poses=[Pose(position=Point(x=1.0)), Pose(position=Point(x=3.0))]),
    )
    world.publish("/auction/point", PointStamped(point=Point(x=2.0)))
    world.settle([robot], 3)
    assert robot.route() == ["(1.000,0.000)", "(2.000,0.000)", "(3.000,0.000)"]


def test_services_give_a_verdict_per_target(world):
    robots = [world.fixed("tb1", 0, 0, team_size=2), world.fixed("tb2", 9, 0, team_size=2)]
    bids = world.listen(Bid, "/auction/bids")
    world.wait(lambda: world.node.count_publishers("/auction/bids") == 2)
    reply = world.add(
        "tb1",
        [target("a", 1, 0), target("b", 8, 0), target("nan", math.nan, 0), target("\x1b[2J", 1, 1)],
    )
    assert not reply.success
    assert [v.outcome for v in reply.verdicts] == ["added", "added", "refused", "refused"]
    assert "x is NaN" in reply.verdicts[2].message
    world.settle(robots, 2)

    reply = world.add("tb2", [target("a", 1, 0), target("b", 7, 0)])
    assert [v.outcome for v in reply.verdicts] == ["unchanged", "changed"]
    world.wait(lambda: ("tb2", "b", 2.0) in [(b.sender.robot, b.target, b.cost) for b in bids])
    reply = world.call("tb2", "cancel_targets", CancelTargets, ids=["a", "z"])
    assert [v.outcome for v in reply.verdicts] == ["cancelled", "refused"]
    world.wait(lambda: robots[0].states() == {"a": "cancelled", "b": "assigned"})
    world.wait(lambda: robots[0].stops and not robots[0].stops.poses)


def test_a_robot_with_another_rule_is_named_and_left_out(world):
    team = [world.fixed(name, x, 0, team_size=2) for name, x in (("tb2", 0), ("tb3", 9))]
    odd = world.fixed("tb1", 5, 0, rule="sum-tree", team_size=2)
    for robot in *team, odd:
        world.wait_for_log(robot, '"tb1" stands aside: its rule is sum-tree for sum')
    world.send([target("a", 5, 1)])
    world.settle(team, 1)
    assert team[0].targets()["a"].robot == "tb3"
    assert world.wait(lambda: odd.status, "for its status").auction == 0


def test_waits_for_teammates_and_then_goes_on(world):
    log = world.listen(
        Log, "/rosout", QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    )
    robot = world.fixed("tb1", 0, 0, team_size=2, team_timeout=1.0)
    world.wait(lambda: any("waiting for teammates: 1 of 2" in line.msg for line in log))
    world.send([target("a", 1, 0)])
    world.settle([robot], 1)


def test_two_fleets_share_a_network(world):
    ours, theirs = world.fixed("tb1", 0, 0), world.fixed("tb2", 0, 0, fleet="/other")
    world.send([target("a", 1, 0)])
    world.latch("/other/targets", TargetArray(targets=[target("b", 1, 0)]))
    world.settle([ours], 1)
    world.settle([theirs], 1)
    assert (ours.route(), theirs.route()) == (["a"], ["b"])


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_robot_that_shuts_down_hands_its_targets_over(world, how):
    robots = [
        world.fixed(name, x, 0, team_size=2, peer_timeout=3600.0)
        for name, x in (("tb1", 0), ("tb2", 9))
    ]
    world.send([target("a", 1, 0), target("b", 8, 0)])
    world.settle(robots, 2)
    assert robots[1].stop(how) == 0
    world.wait(lambda: robots[0].route() == ["a", "b"])
