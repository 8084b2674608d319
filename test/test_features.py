"""Robots and targets that differ, through the parameters and messages of real nodes."""

import json
import math
import sys

import pytest
from harness import ROOT, solve, target
from sensor_msgs.msg import BatteryState
from tf2_msgs.msg import TFMessage

ROBOTS = [
    {"name": "tb1", "x": 0, "y": 0, "speed": 2.0, "capabilities": ["camera"], "max_distance": 30.0},
    {"name": "tb2", "x": 10, "y": 0, "speed": 0.5, "capabilities": ["camera", "arm"]},
    {"name": "tb3", "x": 5, "y": 9, "home": {"x": 0.0, "y": 9.0}},
]
TARGETS = [
    {"id": "near", "x": 1, "y": 1, "yaw": 2.0},
    {"id": "urgent", "x": 7, "y": 3, "priority": 2, "requires": ["camera"]},
    {"id": "valve", "x": 1, "y": 3, "requires": ["arm", "camera"], "dwell": 4.0},
    {"id": "slow", "x": 4, "y": 7, "dwell": 20.0},
    {"id": "far", "x": -16, "y": 0, "requires": ["camera"]},
    {"id": "plain", "x": 9, "y": 8},
    {"id": "roof", "x": 2, "y": 2, "requires": ["wings"]},
]


def message(requires=(), **fields):
    """Returns a mission file's target as a message."""
    return target(**fields, has_yaw="yaw" in fields, required_capabilities=requires)


def save(world, **mission):
    file = world.folder / "mission.json"
    file.write_text(json.dumps(mission))
    return file


def simulate(world, **places):
    """Starts fleet_sim with a robot at each place."""
    robots = [{"name": name, "x": x, "y": y} for name, (x, y) in places.items()]
    world.start("sim", ["fleet_sim", save(world, robots=robots), "--speed", "20"])


def driving(world, name, **parameters):
    # On a busy machine, simulated time can run far ahead of a node.
    patient = {"transform_timeout": 3600.0, "stall_timeout": 3600.0, "work_timeout": 3600.0}
    remap = ["-r", "/tf:=tf", "-r", "/tf_static:=tf_static"]
    return world.robot(name, *remap, use_map=False, use_sim_time=True, **patient | parameters)


def pose(tf):
    """Returns x, y and yaw from a message of fleet_sim's map > odom > base_footprint."""
    odom, base = (link.transform for link in tf.transforms)
    turn, heading = (complex(t.rotation.w, t.rotation.z) ** 2 for t in (odom, base))
    at = complex(odom.translation.x, odom.translation.y)
    at += turn * complex(base.translation.x, base.translation.y)
    return at.real, at.imag, math.atan2((turn * heading).imag, (turn * heading).real)


def is_at(tf, x, y):
    return math.dist(pose(tf)[:2], (x, y)) < 1e-6


@pytest.mark.parametrize("rule", ["max-path", "sum-tree"])
def test_the_live_plan_is_the_offline_one_with_every_feature(world, rule):
    robots = []
    for robot in ROBOTS:
        home = {"home": list(robot["home"].values())} if "home" in robot else {}
        robots.append(world.fixed(**robot | home, return_to_start=True, rule=rule, team_size=3))
    world.send([message(**t) for t in TARGETS])
    world.settle(robots, len(TARGETS))

    file = save(world, robots=ROBOTS, targets=TARGETS, return_to_start=True)
    expected = solve(file, "--rule", rule, "--improve", "0")
    for robot in robots:
        for live, route in zip(robot.status.routes, expected["routes"], strict=True):
            assert list(live.targets) == route["targets"]
            assert list(live.arrivals) == pytest.approx(route["arrivals"])
            assert (live.cost, live.length) == pytest.approx((route["cost"], route["length"]))
    targets = robots[0].targets()
    assert targets["valve"].robot == "tb2"  # the only one with an arm
    assert targets["far"].robot == "tb2"  # 32 m there and back are too far for tb1
    assert targets["roof"].reason == "no_capable_robot"
    assert any(robot.route()[:1] == ["urgent"] for robot in robots)


def test_a_target_is_sold_as_soon_as_somebody_can_take_it(world):
    robot = world.fixed("tb1", 0, 0, max_distance=10.0, return_to_start=True)
    world.send([target("far", 6, 0), target("valve", 3, 0, required_capabilities=["arm"])])
    world.settle([robot], 2)
    reasons = {id: t.reason for id, t in robot.targets().items()}
    assert reasons == {"far": "out_of_range", "valve": "no_capable_robot"}

    world.set_parameter("/tb1/auction_node", "capabilities", ["arm"])
    world.wait(lambda: robot.states() == {"far": "unassigned", "valve": "assigned"})
    world.set_parameter("/tb1/auction_node", "max_distance", 12.5)
    world.wait(lambda: robot.states() == {"far": "assigned", "valve": "assigned"})
    assert robot.status.max == pytest.approx(12)


def test_priority_yaw_dwell_work_and_home_are_driven(world):
    simulate(world, tb1=(0, 0))
    work = world.start("work", [sys.executable, ROOT / "examples/work_service.py"])
    track = world.listen(TFMessage, "/tb1/tf", 10_000)
    robot = driving(world, "tb1", home=[0.0, 2.0], work_service="/do_work")
    world.wait(lambda: track, "for TF")
    urgent = target("urgent", 6, 0, priority=1, has_yaw=True, yaw=-2.0, dwell=60.0)
    world.send([target("broken-gauge", 1, 1), urgent])
    world.wait(lambda: robot.states() == {"urgent": "done", "broken-gauge": "failed"})
    world.wait(lambda: is_at(track[-1], 0, 2), "for the robot to come home")

    assert work.log.splitlines()[-2:] == ["tb1 is at urgent", "tb1 is at broken-gauge"]
    assert "the gauge cannot be read" in robot.targets()["broken-gauge"].reason
    there = [i for i, tf in enumerate(track) if is_at(tf, 6, 0)]
    assert pose(track[there[-1]])[2] == pytest.approx(-2)
    # The last pose before the stay and the first after it, so that lost ones do no harm.
    came, left = (track[i].transforms[1].header.stamp for i in (there[0] - 1, there[-1] + 1))
    assert left.sec - came.sec >= 30  # the node's clock may lag as the stay begins


@pytest.mark.parametrize("full", [1, 100])
def test_a_low_battery_hands_targets_back_and_goes_home(world, full):
    simulate(world, tb1=(0, 0))
    track = world.listen(TFMessage, "/tb1/tf")
    tb1 = driving(world, "tb1", team_size=2, battery_low=0.2, return_to_start=True)
    tb2 = world.fixed("tb2", 100, 0, team_size=2, speed=0.001)
    world.send([target("a", 3, 0, dwell=86_400.0)])
    world.wait(lambda: track and is_at(track[-1], 3, 0), "for tb1 to arrive")

    # Repeated, as by a real robot: the node listens with best effort, and may miss the first.
    charge = BatteryState(percentage=0.1 * full)
    battery = world.node.create_publisher(BatteryState, "/tb1/battery_state", 1)
    world.node.create_timer(0.1, lambda: battery.publish(charge))
    world.wait(
        lambda: "a" in tb2.targets() and tb2.targets()["a"].robot == "tb2", "for the handover"
    )
    world.wait(lambda: is_at(track[-1], 0, 0), "for tb1 to come home")
    world.wait(lambda: tb1.status and "battery is low" in tb1.status.waiting)

    charge.percentage = 0.9 * full
    world.wait(lambda: tb2.targets()["a"].robot == "tb1", "for tb1 to rejoin")


def test_fleet_sends_a_list_whole_or_not_at_all(world):
    robot = world.fixed("tb1", 0, 0, capabilities=["arm"])
    file = world.folder / "targets.csv"
    file.write_text("id,x,y\nfine,1,2\nbad,,2\n")
    status, output = world.run("fleet", "send", file)
    assert status == 2
    assert "targets.csv:3:" in output

    store = "склад"
    file.write_text(f"ID;X (cm);Y;Dwell;Requires\n{store};300;4;2,5;arm\n", encoding="cp1251")
    assert world.run("fleet", "send", file, "--encoding", "cp1251", "--timeout", "90s")[0] == 0
    world.settle([robot], 1)
    assert robot.route() == [store]
    assert robot.status.max == pytest.approx(7.5)
