"""Finding the map, the pose and the robots, whatever the QoS and the kind of discovery."""

import shutil
import socket
import struct
import sys

import pytest
from auction_routing.msg import Heartbeat
from geometry_msgs.msg import PointStamped
from harness import LATCHED, grid
from nav_msgs.msg import OccupancyGrid
from rclpy.event_handler import PublisherEventCallbacks
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from sensor_msgs.msg import BatteryState

BEST_EFFORT = QoSProfile(
    depth=1, reliability=ReliabilityPolicy.BEST_EFFORT, durability=DurabilityPolicy.TRANSIENT_LOCAL
)
LOCALISER = """
import sys, rclpy, rclpy.qos, geometry_msgs.msg, nav_msgs.msg
rclpy.init()
node = rclpy.create_node("localiser")
qos = rclpy.qos.QoSProfile(depth=1, durability=rclpy.qos.DurabilityPolicy.TRANSIENT_LOCAL)
kinds = {"tb1": geometry_msgs.msg.PoseWithCovarianceStamped, "tb2": nav_msgs.msg.Odometry}
for name, kind in kinds.items():
    pose = kind()
    pose.pose.pose.position.x = 5.0 if name == "tb1" else -5.0
    node.create_publisher(kind, f"/{name}/amcl_pose", qos).publish(pose)
rclpy.spin(node)
"""


def test_a_missing_map_is_explained(world):
    robot = world.fixed("tb1", 0.5, 0.5, use_map=True)

    def says(text):
        world.wait(lambda: robot.status and text in robot.status.waiting, f"for {text!r}")

    says("waiting for a map: /tb1/map has no publisher; start")
    for topic, qos, text in (
        ("/map", LATCHED, "/tb1/map has no publisher, but /map has one; remap map:=/map"),
        ("/tb1/map", BEST_EFFORT, "of /tb1/map is best effort"),
        ("/tb1/map", 1, "of /tb1/map is volatile"),
        ("/tb1/map", LATCHED, "of /tb1/map has sent none yet"),
    ):
        publisher = world.node.create_publisher(OccupancyGrid, topic, qos)
        says(text)
    floor = grid(["." * 10] * 10)
    floor.header.frame_id = "odom"
    publisher.publish(floor)
    says('the one on /tb1/map was ignored: it is in frame "odom"')
    floor.header.frame_id = "map"
    publisher.publish(floor)
    says("waiting for targets")


def test_a_volatile_publisher_is_not_warned_of_incompatible_qos(world):
    warnings = []
    events = PublisherEventCallbacks(incompatible_qos=warnings.append)
    battery, point = (
        world.node.create_publisher(kind, topic, 5, event_callbacks=events)
        for kind, topic in ((BatteryState, "/tb1/battery_state"), (PointStamped, "/auction/point"))
    )
    robot = world.fixed("tb1", 0, 0)
    world.wait(lambda: battery.get_subscription_count() and point.get_subscription_count())
    point.publish(PointStamped())
    world.settle([robot], 1)
    assert not warnings


@pytest.mark.skipif(not shutil.which("fast-discovery-server"), reason="Fast DDS has no server")
def test_ordinary_clients_of_a_discovery_server_find_each_other(world, tmp_path):
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    world.start("server", ["fast-discovery-server", "-i", 0, "-l", "127.0.0.1", "-p", port])
    world.env |= {"ROS_DISCOVERY_SERVER": f"127.0.0.1:{port}", "ROS_SUPER_CLIENT": "False"}
    world.start("localiser", [sys.executable, "-c", LOCALISER])
    for name in "tb1", "tb2":
        world.robot(name, pose_source="topic", navigator="none", use_map=False, team_size=2)
    targets = tmp_path / "targets.csv"
    targets.write_text("id,x,y\neast,5,0\nwest,-5,0\n")

    status, output = world.run("fleet", "send", targets, "--wait", "--timeout", "60s")
    assert (status, "2 of 2 done" in output) == (0, True)


def test_a_robot_of_the_first_release_is_reported_by_name(world):
    # Its heartbeat in CDR, which is shorter than today's: a sender, and zeros for the rest.
    heartbeat = struct.pack("<4BH2xI8s", 0, 1, 0, 0, 1, 8, b"old_tb4") + bytes(96)
    robot = world.fixed("tb1", 0, 0)
    publisher = world.node.create_publisher(Heartbeat, "/auction/heartbeats", 10)
    world.node.create_timer(0.1, lambda: publisher.publish(heartbeat))
    world.wait(lambda: robot.status and robot.status.problems, "for a problem")
    (problem,) = robot.status.problems
    assert problem.startswith('"old_tb4" speaks protocol version 1 and this robot version 3')
