"""The SROS2 policy grants exactly the endpoints that live nodes have."""

import contextlib
import os
from xml.etree import ElementTree

import pytest
from geometry_msgs.msg import PoseWithCovarianceStamped
from harness import ROOT
from nav2_msgs.msg import CostmapFilterInfo
from nav_msgs.msg import OccupancyGrid
from rcl_interfaces.srv import ListParameters
from rclpy.node import NodeNameNonExistentError


def granted(enclave):
    """Returns an enclave's grants as (right, full name), with actions taken apart."""
    policy = ElementTree.parse(ROOT / "config/sros2_policy.xml")
    (profile,) = policy.findall(f"enclaves/enclave[@path='{enclave}']/profiles/profile")
    namespace = profile.get("ns").rstrip("/")
    grants = set()
    for group in profile:
        assert set(group.attrib.values()) == {"ALLOW"}
        for entry in group:
            name = entry.text.replace("~", profile.get("node"))
            name = name if name.startswith("/") else f"{namespace}/{name}"
            for right in group.attrib:
                if right == "call":
                    calls = "send_goal", "cancel_goal", "get_result"
                    grants |= {("request", f"{name}/_action/{call}") for call in calls}
                    grants |= {("subscribe", f"{name}/_action/{t}") for t in ("feedback", "status")}
                else:
                    grants.add((right, name.replace("*", "tb1")))
    if os.environ.get("ROS_DISTRO") == "humble":
        return {grant for grant in grants if not grant[1].endswith("/get_type_description")}
    return grants


def endpoints(world, namespace, node):
    queries = {
        "publish": world.node.get_publisher_names_and_types_by_node,
        "subscribe": world.node.get_subscriber_names_and_types_by_node,
        "reply": world.node.get_service_names_and_types_by_node,
        "request": world.node.get_client_names_and_types_by_node,
    }
    try:
        return {(right, name) for right, ask in queries.items() for name, _ in ask(node, namespace)}
    except NodeNameNonExistentError:
        return set()


def expect(world, namespace, node, expected):
    with contextlib.suppress(AssertionError):  # the comparison below says what is missing
        world.wait(lambda: endpoints(world, namespace, node) >= expected)
    # Discovery comes piecemeal: a new client's round trip lets any endpoint too many show up.
    world.call("tb1", "list_parameters", ListParameters)
    assert endpoints(world, namespace, node) == expected


@pytest.mark.parametrize("optional", [False, True])
def test_a_robot_has_exactly_its_grants(world, optional):
    expected, parameters = granted("/tb1/auction_node"), {}
    if optional:  # as in the table of docs/security.md
        parameters = {"use_sim_time": True, "pose_source": "topic", "work_service": "do_work"}
        world.latch("/tb1/amcl_pose", PoseWithCovarianceStamped())
        expected |= {("subscribe", "/clock"), ("subscribe", "/tb1/amcl_pose")}
        expected |= {("request", "/tb1/do_work")}
    # The node makes these endpoints only once Nav2's are there.
    world.latch("/tb1/global_costmap/costmap", OccupancyGrid())
    for topic in "/costmap_filter_info", "/tb1/costmap_filter_info":
        world.latch(topic, CostmapFilterInfo(filter_mask_topic="/keepout_filter_mask"))
    expected.remove(("subscribe", "/tb1/global_costmap/costmap_updates"))  # its type is Nav2's
    robot = world.robot("tb1", "--enclave", "/tb1/auction_node", **parameters)
    world.wait(lambda: robot.status, "for a status")
    expect(world, "/tb1", "auction_node", expected)


def test_the_operator_may_give_every_order_and_set_no_parameter(world):
    grants = granted("/fleet")
    requests = {name for right, name in grants if right == "request"}
    assert requests == {"/tb1/auction_node/order"}

    world.fixed("tb1", 0, 0, use_map=True)
    command = ["fleet", "web", "--listen=127.0.0.1:0"]  # it reads the most
    world.start("fleet", [*command, "--ros-args", "-r", "__node:=fleet", "-e", "/fleet"])
    expect(world, "/", "fleet", {grant for grant in grants if grant[0] != "request"})


def test_the_policy_has_no_comment_that_sros2_would_take_for_an_entry():
    parser = ElementTree.XMLParser(target=ElementTree.TreeBuilder(insert_comments=True))
    policy = ElementTree.parse(ROOT / "config/sros2_policy.xml", parser).getroot()
    assert not list(policy.iter(ElementTree.Comment))
