"""fleet_sim, as an rclpy client of Nav2's interfaces sees it."""

import json
import math
import os
import subprocess

import pytest
from action_msgs.msg import GoalStatus
from harness import LATCHED, ROOT
from nav2_msgs.action import NavigateToPose
from nav_msgs.msg import OccupancyGrid
from rclpy.action import ActionClient
from rclpy.qos import DurabilityPolicy, QoSProfile
from rosgraph_msgs.msg import Clock
from tf2_msgs.msg import TFMessage
from visualization_msgs.msg import MarkerArray

OFFICE = ROOT / "examples/office.yaml"


class Nav:
    def __init__(self, world, name):
        self.world = world
        self.client = ActionClient(world.node, NavigateToPose, f"/{name}/navigate_to_pose")
        status = f"/{name}/navigate_to_pose/_action/status"
        world.wait(self.client.server_is_ready, "for the action")
        world.wait(lambda: world.node.count_publishers(status), "for its status")

    def finish(self, future):
        self.world.wait(future.done, "for the action's reply")
        return future.result()

    def send(self, x, y, frame="map"):
        goal = NavigateToPose.Goal()
        goal.pose.header.frame_id = frame
        goal.pose.pose.position.x, goal.pose.pose.position.y = float(x), float(y)
        return self.finish(self.client.send_goal_async(goal))

    def end(self, handle):
        """Returns a goal's status and error code. Humble has no code."""
        reply = self.finish(handle.get_result_async())
        return reply.status, getattr(reply.result, "error_code", None)


def position(message):
    """Returns where a message's map > odom > base_footprint puts the robot."""
    odom, base = (link.transform for link in message.transforms)
    turn = complex(odom.rotation.w, odom.rotation.z) ** 2
    at = complex(odom.translation.x, odom.translation.y)
    at += turn * complex(base.translation.x, base.translation.y)
    return at.real, at.imag


def frames(message):
    return [(link.header.frame_id, link.child_frame_id) for link in message.transforms]


def seconds(stamp):
    return stamp.sec + stamp.nanosec / 1e9


def test_serves_the_map_and_drives_around_walls(world):
    sim = world.start("sim", ["fleet_sim", OFFICE, "--speed", "20", "--ros-args", "-r", "a:=b"])
    maps = [world.listen(OccupancyGrid, topic, LATCHED) for topic in ("/map", "/tb1/map")]
    tf, clock = world.listen(TFMessage, "/tb1/tf"), world.listen(Clock, "/clock")
    static = world.listen(TFMessage, "/tb1/tf_static", LATCHED)
    markers = world.listen(MarkerArray, "/fleet_sim/markers", LATCHED)
    world.wait(lambda: all([*maps, tf, clock, static, markers]), "for every topic")
    assert maps[0] == maps[1]
    assert frames(tf[0]) == [("map", "odom"), ("odom", "base_footprint")]
    assert frames(static[0]) == [("base_footprint", "base_link")]
    assert [m.text for m in markers[0].markers if m.text] == ["tb1", "tb2", "tb3"]

    nav = Nav(world, "tb1")
    assert nav.end(nav.send(14.6, 9.1))[0] == GoalStatus.STATUS_SUCCEEDED
    world.wait(lambda: math.dist(position(tf[-1]), (14.6, 9.1)) < 0.1, "for the last transform")
    info, cells = maps[0][0].info, maps[0][0].data
    for x, y in map(position, tf):
        column = int((x - info.origin.position.x) / info.resolution)
        row = int((y - info.origin.position.y) / info.resolution)
        assert cells[row * info.width + column] == 0
    assert len(set(map(position, tf))) > 10
    world.wait(lambda: seconds(clock[-1].clock) > math.dist((1, 1), (14.6, 9.1)), "for the clock")
    assert sim.stop() == 0


def test_goals_end_as_in_nav2(world):
    world.start("sim", ["fleet_sim", OFFICE, "--speed", "0"])
    nav = Nav(world, "tb2")
    old, new = nav.send(8, 5), nav.send(9, 5)
    assert nav.end(old) in [(GoalStatus.STATUS_ABORTED, code) for code in (0, None)]
    assert nav.finish(new.cancel_goal_async()).goals_canceling
    assert nav.end(new)[0] == GoalStatus.STATUS_CANCELED
    for goal, code in ((500, 5), 204), ((math.nan, 5), 204), ((8, 5, "moon"), 202):
        assert nav.end(nav.send(*goal)) in [(GoalStatus.STATUS_ABORTED, c) for c in (code, None)]


def test_it_can_be_as_awkward_as_nav2(world):
    quirks = ["-p", "inactive:=[tb1]", "-p", "lost:=[tb2]", "-p", "goal_tolerance:=0.25"]
    world.start("sim", ["fleet_sim", OFFICE, "--speed", "20", "--ros-args", *quirks])
    assert not Nav(world, "tb1").send(2, 1).accepted
    nav = Nav(world, "tb2")
    assert nav.end(nav.send(2, 5)) in [(GoalStatus.STATUS_ABORTED, code) for code in (0, None)]

    world.set_parameter("/fleet_sim", "inactive", ["nobody"])
    tf, nav = world.listen(TFMessage, "/tb1/tf"), Nav(world, "tb1")
    assert nav.end(nav.send(2, 1))[0] == GoalStatus.STATUS_SUCCEEDED
    world.wait(lambda: tf and position(tf[-1]) == pytest.approx((1.75, 1)), "for it to stop short")


def test_global_tf_has_prefixed_frames(world, tmp_path):
    mission = tmp_path / "mission.json"
    mission.write_text(json.dumps({"robots": [{"name": "tb1", "x": 3, "y": 4, "yaw": 2}]}))
    world.start("sim", ["fleet_sim", mission, "--global-tf", "--speed", "20"])
    tf = world.listen(TFMessage, "/tf")
    kept = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    static = world.listen(TFMessage, "/tf_static", kept)
    world.wait(lambda: tf and static, "for TF")
    assert frames(tf[0]) == [("map", "tb1/odom"), ("tb1/odom", "tb1/base_footprint")]
    assert frames(static[0]) == [("tb1/base_footprint", "tb1/base_link")]
    assert position(tf[0]) == (3, 4)
    Nav(world, "tb1").send(-1, 2)
    world.wait(lambda: position(tf[-1]) == pytest.approx((-1, 2)), "for the robot to arrive")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.yaml"], "missing.yaml"),
        ([OFFICE, "--speed", "-1"], "--speed"),
        ([OFFICE, "--speed", "nan"], "--speed"),
    ],
)
def test_bad_input_is_named(world, arguments, cause):
    status, output = world.run("fleet_sim", *arguments)
    assert status == 2
    assert cause in output


@pytest.mark.parametrize("package", ["nav2_msgs", "tf2_msgs"])
def test_a_stand_in_never_hides_the_real_package(tmp_path, package):
    index = tmp_path / "share/ament_index/resource_index/packages"
    index.mkdir(parents=True)
    (index / package).touch()
    paths = ("AMENT_PREFIX_PATH", "LD_LIBRARY_PATH", "PYTHONPATH")
    env = dict(os.environ)
    for name in paths:
        env[name] = ":".join(path for path in env[name].split(":") if "/stand-ins/" not in path)
    env["AMENT_PREFIX_PATH"] += f":{tmp_path}"
    found = subprocess.check_output(
        [ROOT / "tools/ros-env", "printenv", *paths], env=env, text=True
    )
    assert f"/stand-ins/{package}" not in found
    assert "/stand-ins/humble" not in found
