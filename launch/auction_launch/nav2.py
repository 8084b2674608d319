"""What nav2_bringup needs to simulate one of several TurtleBot 3s, from Jazzy on."""

import math
from pathlib import Path
from typing import Any

import yaml

from .mission import Robot, namespace

# Nav2's own files have these as absolute names, where no robot in a namespace publishes them.
STRAY_TOPICS = ("/odom", "/scan", "/local_costmap/published_footprint")

APPROACH = 0.7  # metres from where a robot stands to dock, to where it is on the dock


def remappings(index: int) -> list[tuple[str, str]]:
    """Returns the remappings for a robot's nodes, given its place in the team.

    Only the first robot's bridge may publish /clock. With several, time jumps back and forth, and
    Nav2 keeps clearing its TF buffer.
    """
    return [("ros_gz_bridge:/clock", "~/clock")] if index else []


def default_params_file(bringup: Path) -> Path:
    """Returns Nav2's file for several robots, which has DWB, or else its usual one, with MPPI."""
    jazzy = bringup / "params" / "nav2_multirobot_params_all.yaml"
    return jazzy if jazzy.exists() else bringup / "params" / "nav2_params.yaml"


def parameters(file: Path, robot: Robot) -> dict[str, Any]:
    """Returns the file's parameters, with AMCL told where the robot starts, and teammates seen."""
    tree = yaml.safe_load(file.read_text(encoding="utf-8"))
    nodes: dict[str, Any] = _in_namespace(tree, namespace(robot))
    try:
        amcl = nodes["amcl"]["ros__parameters"]
        amcl["set_initial_pose"] = True
    except (KeyError, TypeError):
        raise ValueError(f"{file} has no ros__parameters under a top-level key amcl") from None
    # AMCL refuses whole numbers.
    amcl["initial_pose"] = {key: float(robot[key]) for key in ("x", "y", "yaw")} | {"z": 0.0}
    _add_teammates(nodes, f"/{namespace(robot)}/auction_node/teammates")
    return nodes


def add_docks(nodes: dict[str, Any], chargers: list[dict[str, Any]]) -> None:
    """Gives a docking server that knows none of the site's docks those, to find by the map.

    They replace the example that Nav2's own file has, which needs a camera.
    """
    if not chargers:
        return
    server = nodes.setdefault("docking_server", {}).setdefault("ros__parameters", {})
    known = server.get("docks", [])
    if "dock_database" in server or any(charger["dock_id"] in known for charger in chargers):
        return
    plugin = "opennav_docking::SimpleChargingDock"
    server["dock_plugins"] = ["site_dock_type"]
    kind = {"plugin": plugin, "staging_x_offset": -APPROACH, "docking_threshold": 0.1}
    unseen = {"use_external_detection_pose": False, "use_battery_status": False}
    server["site_dock_type"] = kind | unseen
    server["docks"] = [charger["dock_id"] for charger in chargers]
    for charger in chargers:
        x, y, yaw = (float(charger[key]) for key in ("x", "y", "yaw"))
        pose = [x + APPROACH * math.cos(yaw), y + APPROACH * math.sin(yaw), yaw]
        server[charger["dock_id"]] = {"type": "site_dock_type", "frame": "map", "pose": pose}


def _add_teammates(nodes: dict[str, Any], topic: str) -> None:
    """Gives the costmaps and the collision monitor a scan of the other robots."""
    for name in "local_costmap", "global_costmap":
        costmap = nodes.get(name, {}).get(name, {}).get("ros__parameters", {})
        if "plugins" not in costmap:
            continue
        # A layer of its own, or the lidar and this scan would clear each other's obstacles.
        scan = {"topic": topic, "data_type": "LaserScan", "clearing": True, "inf_is_valid": True}
        costmap["teammates_layer"] = {
            "plugin": "nav2_costmap_2d::ObstacleLayer",
            "observation_sources": "teammates",
            "teammates": scan | {"max_obstacle_height": 2.0},
        }
        layers = [*costmap["plugins"], "teammates_layer"]
        costmap["plugins"] = sorted(layers, key=lambda layer: "inflation" in layer)
    monitor = nodes.get("collision_monitor", {}).get("ros__parameters", {})
    if "observation_sources" in monitor:
        monitor["observation_sources"] = [*monitor["observation_sources"], "teammates"]
        # With a timeout, it would stop a robot whose node has no traffic, or is not running.
        monitor["teammates"] = {"type": "scan", "topic": topic, "source_timeout": 0.0}


def _in_namespace(value: Any, name: str) -> Any:  # noqa: ANN401
    if isinstance(value, dict):
        return {key: _in_namespace(inner, name) for key, inner in value.items()}
    return f"/{name}{value}" if value in STRAY_TOPICS else value


def arguments(robot: Robot, world: Path, map_file: Path, params: Path) -> dict[str, str]:
    """Returns the arguments of tb3_simulation_launch.py for a robot in a running Gazebo."""
    # Booleans have capitals because Nav2 evaluates some as Python.
    return {
        "namespace": namespace(robot),
        "use_namespace": "True",  # Jazzy only
        "robot_name": namespace(robot),
        "x_pose": str(float(robot["x"])),
        "y_pose": str(float(robot["y"])),
        "yaw": str(float(robot["yaw"])),
        "world": str(world),
        "map": str(map_file),
        "params_file": str(params),
        "use_sim_time": "True",
        "autostart": "True",
        "use_simulator": "False",
        "use_rviz": "False",
    }
