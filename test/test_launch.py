"""The launch files under the real `ros2 launch`, and their helpers without it."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest
import yaml
from ament_index_python.packages import get_packages_with_prefixes
from auction_routing.msg import Status
from harness import LATCHED, ROOT
from rcl_interfaces.srv import GetParameters
from rclpy.parameter import parameter_value_to_python

sys.path.insert(0, str(ROOT / "launch"))

from auction_launch import mission as missions
from auction_launch import nav2, parameter_files, rviz

needs_ros2 = pytest.mark.skipif(not shutil.which("ros2"), reason="ros2 is not on PATH")
LAUNCH = ["ros2", "launch", "--noninteractive", "auction_routing"]
MISSION = """
robots:
  - {name: tb2, x: 4, y: 0, yaw: 3}
  - {name: tb1, x: 0, y: 0, speed: 0.5, max_distance: 90, capabilities: ["y", "1e3", arm]}
targets:
  - {id: a, x: 0, y: 2, requires: ["y"]}
  - {id: b, x: 4, y: 2}
"""


def write(path, text, mode=0o644):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(mode)
    return path


@pytest.fixture
def mission(tmp_path):
    return write(tmp_path / "a mission.yaml", MISSION)


def parameters(world, robot, *names):
    reply = world.call(robot, "get_parameters", GetParameters, names=names)
    return [parameter_value_to_python(value) for value in reply.values]


def test_rviz_layout_shows_every_robot_and_feeds_the_fleet(tmp_path):
    names = ["z", "fork-lift", *(f"r{i}" for i in range(7))]
    robots = [{"name": name, "x": 10 + i, "y": 5} for i, name in enumerate(names)]
    mission = missions.load(write(tmp_path / "m.yaml", yaml.safe_dump({"robots": robots})))

    manager = rviz.layout(ROOT / "config/team.rviz", mission, "/night")["Visualization Manager"]

    first = missions.namespace({"name": "fork-lift"})
    floor, markers, *paths = manager["Displays"]
    assert floor["Topic"]["Value"] == f"/{first}/map"
    assert markers["Topic"]["Value"] == f"/{first}/auction_node/markers"
    assert [path["Name"] for path in paths] == sorted(names)
    assert paths[-1]["Topic"]["Value"] == "/z/auction_node/path"
    assert paths[7]["Color"] == paths[0]["Color"] != paths[1]["Color"]
    assert {d["Topic"]["Durability Policy"] for d in manager["Displays"]} == {"Transient Local"}
    assert [t["Topic"]["Value"] for t in manager["Tools"] if "Topic" in t] == ["/night/point"]
    assert (manager["Views"]["Current"]["X"], manager["Views"]["Current"]["Y"]) == (14, 5)


def test_nav2_gets_the_initial_pose_as_floats_and_its_own_sensors(tmp_path):
    text = "amcl: {ros__parameters: {alpha1: 0.2}}\nbt: {ros__parameters: {a: /odom, b: /scan}}"
    robot = {"name": "tb1", "x": 1, "y": -2, "yaw": 3}
    nodes = nav2.parameters(write(tmp_path / "p.yaml", text), robot)

    amcl = nodes["amcl"]["ros__parameters"]
    assert (amcl["alpha1"], amcl["set_initial_pose"]) == (0.2, True)
    assert repr(amcl["initial_pose"]) == "{'x': 1.0, 'y': -2.0, 'yaw': 3.0, 'z': 0.0}"
    assert nodes["bt"]["ros__parameters"] == {"a": "/tb1/odom", "b": "/tb1/scan"}


@pytest.mark.parametrize("text", ["", "amcl:", "tb1: {amcl: {ros__parameters: {}}}"])
def test_nav2_parameters_without_amcl_are_refused(tmp_path, text):
    with pytest.raises(ValueError, match=r"p\.yaml has no .* amcl"):
        nav2.parameters(write(tmp_path / "p.yaml", text), {"name": "a", "x": 0, "y": 0, "yaw": 0})


def test_nav2_is_shown_the_teammates(tmp_path):
    costmap = {"ros__parameters": {"plugins": ["voxel_layer", "inflation_layer"]}}
    nodes = {"amcl": {"ros__parameters": {}}, "local_costmap": {"local_costmap": costmap}}
    nodes["collision_monitor"] = {"ros__parameters": {"observation_sources": ["scan"]}}
    file = write(tmp_path / "nav2.yaml", yaml.safe_dump(nodes))
    nodes = nav2.parameters(file, {"name": "tb1", "x": 0, "y": 0, "yaw": 0})
    costmap = nodes["local_costmap"]["local_costmap"]["ros__parameters"]
    monitor = nodes["collision_monitor"]["ros__parameters"]
    assert costmap["plugins"] == ["voxel_layer", "teammates_layer", "inflation_layer"]
    assert monitor["observation_sources"] == ["scan", "teammates"]
    for source in costmap["teammates_layer"]["teammates"], monitor["teammates"]:
        assert source["topic"] == "/tb1/auction_node/teammates"


def test_nav2_file_for_several_robots_is_preferred(tmp_path):
    assert nav2.default_params_file(tmp_path).name == "nav2_params.yaml"
    jazzy = write(tmp_path / "params/nav2_multirobot_params_all.yaml", "")
    assert nav2.default_params_file(tmp_path) == jazzy


def test_ros_reads_the_file_of_defaults(world):
    robot = world.robot("tb1", "--params-file", ROOT / "config/defaults.yaml")
    assert parameters(world, "tb1", "team_size", "objective") == [0, ""]
    assert "parameter" not in robot.log


@pytest.mark.parametrize(
    "own",
    [
        "/tb1/auction_node: {ros__parameters: {fleet: /own, retries: 7}}",
        "tb1: {auction_node: {ros__parameters: {fleet: /own, retries: 7}}}",
        "/tb1: {auction_node: {ros__parameters: {retries: 7}}}\n"
        "/**/auction_node: {ros__parameters: {fleet: /own}}",
    ],
)
def test_launch_arguments_win_over_a_params_file_with_any_key(world, tmp_path, own):
    file = write(tmp_path / "own.yaml", own)
    last = write(tmp_path / "last.yaml", parameter_files.text({"fleet": "/given"}, overriding=file))
    world.robot("tb1", "--params-file", file, "--params-file", last)
    assert parameters(world, "tb1", "fleet", "retries") == ["/given", 7]


def test_only_the_first_robots_bridge_publishes_the_clock(world):
    assert nav2.remappings(0) == []
    # rcl judges the rule, on a node that is named as the bridge is and uses /clock too.
    ((old, new),) = nav2.remappings(1)
    for name, node in ("tb2", "ros_gz_bridge"), ("tb3", "amcl"):
        world.fixed(name, 0, 0, "-r", f"{old}:={new}", "-r", f"__node:={node}", use_sim_time=True)

    def users(topic):
        return [s.node_name for s in world.node.get_subscriptions_info_by_topic(topic)]

    world.wait(lambda: users("/tb2/ros_gz_bridge/clock") and users("/clock") == ["amcl"])


@needs_ros2
def test_sim_drives_a_mission_to_its_end(world, mission):
    flags = [f"mission:={mission}", "speed:=5", "fleet:=/night", "exit_when_done:=true"]
    status, log = world.run(*LAUNCH, "sim.launch.py", *flags)

    assert status == 0, log
    assert "[ERROR]" not in log
    assert "robot=tb2 fleet=/night" in log
    assert '[tb1.auction_node]: visited "a"' in log
    assert "2 of 2 done" in log


@needs_ros2
def test_each_simulation_starts_from_nothing(world, mission):
    flags = [f"mission:={mission}", "speed:=5", "exit_when_done:=true"]
    for _ in range(2):
        status, log = world.run(*LAUNCH, "sim.launch.py", *flags)
        assert status == 0, log
        assert '[tb1.auction_node]: visited "a"' in log


@needs_ros2
def test_a_preset_in_a_simulation_keeps_off_the_real_robots_journal(world, tmp_path):
    world.env["HOME"] = str(tmp_path)
    flags = "namespace:=tb1", "preset:=turtlebot4", "use_sim_time:=true"
    world.start("launch", [*LAUNCH, "robot.launch.py", *flags])
    (journal,) = world.wait(lambda: list(tmp_path.rglob("tb1.journal")), "for a journal")
    assert journal.parts[-3].endswith("-simulated")


@needs_ros2
def test_robot_takes_the_mission_then_the_preset_then_the_params_file(world, mission, tmp_path):
    own = "/**: {ros__parameters: {robot_radius: 0.3, capabilities: ['n']}}"
    world.env["HOME"] = str(tmp_path)
    write(tmp_path / "own.yaml", own)
    flags = ["preset:=turtlebot4", "params_file:=~/own.yaml", f"mission:={mission}"]
    heard = world.listen(Status, "/tb1/auction_node/status", LATCHED)
    launch = world.start("launch", [*LAUNCH, "robot.launch.py", "namespace:=tb1", *flags])

    names = "max_distance", "speed", "robot_radius", "capabilities", "use_sim_time"
    assert parameters(world, "tb1", *names) == [90, 0.2, 0.3, ["n"], False]
    world.wait(lambda: heard and len(heard[-1].targets) == 2, "for the targets")
    assert (tmp_path / ".ros/auction_routing/auction/tb1.journal").exists()
    assert launch.stop() == 0


@needs_ros2
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["sim.launch.py", "mission:=lost.yaml"], "mission:=lost.yaml: there is no such file"),
        (["sim.launch.py", "speed:=fast"], "fleet_sim failed"),
        (["robot.launch.py", f"mission:={ROOT}/examples/office.yaml"], "one of: tb1, tb2, tb3"),
    ],
)
def test_bad_arguments_fail_with_the_cause(world, arguments, cause):
    status, log = world.run(*LAUNCH, *arguments)
    assert status != 0
    assert cause in log


@needs_ros2
@pytest.mark.skipif("rviz2" in get_packages_with_prefixes(), reason="rviz2 is installed")
def test_nothing_is_started_if_rviz_is_missing(world):
    status, log = world.run(*LAUNCH, "sim.launch.py", "rviz:=true")
    assert status != 0
    assert "rviz2 is missing" in log
    assert "process started" not in log


BRINGUP = """
from launch import LaunchDescription
from launch.actions import LogInfo, OpaqueFunction
from launch.substitutions import LaunchConfiguration as Argument

def generate_launch_description():
    words = [Argument("namespace"), " at ", Argument("x_pose"), " on ", Argument("map")]
    file = LogInfo(msg=["nav2:", Argument("params_file")])
    return LaunchDescription([LogInfo(msg=words), file, OpaqueFunction(function=remaps)])

def remaps(context):
    rules = context.launch_configurations.get("ros_remaps", [])
    return [LogInfo(msg=[Argument("namespace"), f" remaps {len(rules)}"])]
"""


@pytest.fixture
def without_gazebo(world, tmp_path):
    """Puts programs that only report their arguments in place of Gazebo and Nav2."""
    prefix = tmp_path / "prefix"
    for package in "nav2_bringup", "nav2_minimal_tb3_sim":
        write(prefix / "share/ament_index/resource_index/packages" / package, "")
        (prefix / "share" / package).mkdir()
    write(prefix / "share/nav2_bringup/launch/tb3_simulation_launch.py", BRINGUP)
    write(prefix / "share/nav2_bringup/params/nav2_params.yaml", "amcl: {ros__parameters: {}}")
    write(prefix / "bin/xacro", '#!/bin/sh\necho "expanded ${4##*/}" >"$2"', 0o755)
    write(prefix / "bin/gz", '#!/bin/sh\ncat "$4"\nexec tail -f /dev/null', 0o755)
    for name, folder in ("AMENT_PREFIX_PATH", prefix), ("PATH", prefix / "bin"):
        world.env[name] = f"{folder}{os.pathsep}{world.env[name]}"
    return prefix


@needs_ros2
def test_gazebo_starts_the_world_and_a_nav2_and_node_per_robot(world, mission, without_gazebo):
    flags = [f"mission:={mission}", "rviz:=false", "gui:=false"]
    world.env["PYTHONUNBUFFERED"] = "1"
    launch = world.start("launch", [*LAUNCH, "gazebo.launch.py", *flags])

    world.wait_for_log(launch, "expanded tb3_sandbox.sdf.xacro")
    names = "use_map", "use_sim_time", "team_size", "capabilities"
    assert parameters(world, "tb1", *names) == [True, True, 2, ["y", "1e3", "arm"]]
    assert f"tb2 at 4.0 on {without_gazebo}/share/nav2_bringup/maps/tb3_sandbox.yaml" in launch.log
    files = [Path(file) for file in re.findall(r"nav2:(\S+)", launch.log)]
    amcls = [yaml.safe_load(file.read_text())["amcl"]["ros__parameters"] for file in files]
    assert [amcl["initial_pose"]["x"] for amcl in amcls] == [4, 0]
    assert re.findall(r"(tb.) remaps (\d)", launch.log) == [("tb2", "0"), ("tb1", "1")]
    assert launch.stop() == 0
    assert not files[0].parent.exists()


@needs_ros2
def test_gazebo_refuses_a_map_without_its_world(world, without_gazebo):
    status, log = world.run(*LAUNCH, "gazebo.launch.py", f"mission:={ROOT}/examples/office.yaml")
    assert status != 0
    assert "has the map office.yaml, so give its world:=FILE" in log
