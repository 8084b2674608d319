"""The real `ros2` command against live nodes."""

import re
import shutil

import pytest
import yaml
from harness import target

pytestmark = pytest.mark.skipif(not shutil.which("ros2"), reason="ros2 is not on PATH")

NODE = "/tb1/auction_node"
DIRECT = ["--no-daemon", "--spin-time", "1"]  # a daemon would outlive the test


def ros2(world, *words):
    """Runs the command, and again if it gave up before it had discovered the node."""

    def attempt():
        _, log = world.run("ros2", *words)
        return not re.search("Node not found|Unable to find node", log) and [log]

    return world.wait(attempt, "for discovery")[0]


@pytest.fixture
def robot(world):
    robot = world.fixed("tb1", 0, 0)
    world.wait(lambda: robot.status, "for the node")
    return robot


def test_node_info_names_the_interfaces(world, robot):
    info = ros2(world, "node", "info", NODE, *DIRECT)
    assert "/auction/bids: auction_routing/msg/Bid" in info
    assert f"{NODE}/add_targets: auction_routing/srv/AddTargets" in info


def test_topic_pub_adds_targets_and_echo_shows_bids_and_status(world):
    robots = [world.fixed("tb1", 0, 0, team_size=2), world.fixed("tb2", 9, 0, team_size=2)]
    world.wait(lambda: all(robot.status for robot in robots), "for the nodes")
    world.env["PYTHONUNBUFFERED"] = "1"
    echo = ["ros2", "topic", "echo", "/auction/bids", "auction_routing/msg/Bid", *DIRECT]
    bids = world.start("echo", echo)
    world.wait(
        lambda: any(
            "ros2cli" in s.node_name
            for s in world.node.get_subscriptions_info_by_topic("/auction/bids")
        ),
        "for the echo",
    )

    message = "{targets: [{id: shelf, position: {x: 3, y: 4}}]}"
    topic = ["/auction/targets", "auction_routing/msg/TargetArray"]
    ros2(world, "topic", "pub", "--once", *topic, message)
    world.settle(robots, 1)

    world.wait_for_log(bids, "robot: tb2")
    latched = ["--qos-durability", "transient_local", "--qos-reliability", "reliable"]
    topic = [f"{NODE}/status", "auction_routing/msg/Status"]
    text = ros2(world, "topic", "echo", "--once", *topic, *latched, *DIRECT)
    [shelf] = next(yaml.safe_load_all(text))["targets"]
    assert (shelf["id"], shelf["robot"]) == ("shelf", "tb1")


def test_param_sets_refuses_and_dumps_what_a_node_can_start_from(world, robot, tmp_path):
    def set_to(name, value):
        return ros2(world, "param", "set", NODE, name, value, *DIRECT)

    assert "successful" in set_to("speed", "2")
    assert "must be from 0.001 to 1000" in set_to("speed", "0.0")

    dump = ros2(world, "param", "dump", NODE, *DIRECT)
    assert yaml.safe_load(dump)[NODE]["ros__parameters"]["speed"] == 2
    (tmp_path / "dump.yaml").write_text(dump.replace(NODE, "/tb2/auction_node"))
    twin = world.robot("tb2", "--params-file", tmp_path / "dump.yaml")
    world.wait(lambda: twin.status or twin.popen.poll() is not None, "for the second node")
    assert twin.status, twin.log


def test_service_call_cancels_a_target(world, robot):
    world.add("tb1", [target("shelf", 3, 4)])
    service = [f"{NODE}/cancel_targets", "auction_routing/srv/CancelTargets"]
    assert "success=True" in ros2(world, "service", "call", *service, "{ids: [shelf]}")
    world.wait(lambda: robot.states() == {"shelf": "cancelled"}, "for the cancellation")
