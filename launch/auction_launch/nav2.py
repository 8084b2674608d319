"""What nav2_bringup needs to simulate one of several TurtleBot 3s, from Jazzy on."""

from pathlib import Path
from typing import Any

import yaml

from .mission import Robot, namespace

# Jazzy's file for several robots leaves these absolute, where no robot publishes them.
STRAY_TOPICS = ("/odom", "/local_costmap/published_footprint")


def default_params_file(bringup: Path) -> Path:
    """Returns Nav2's file that suits a namespace. On Jazzy nav2_params.yaml reads `/scan`."""
    jazzy = bringup / "params" / "nav2_multirobot_params_all.yaml"
    return jazzy if jazzy.exists() else bringup / "params" / "nav2_params.yaml"


def parameters(file: Path, robot: Robot) -> dict[str, Any]:
    """Returns the file's parameters, with AMCL told where the robot starts."""
    nodes: dict[str, Any] = _relative(yaml.safe_load(file.read_text(encoding="utf-8")))
    try:
        amcl = nodes["amcl"]["ros__parameters"]
        amcl["set_initial_pose"] = True
    except (KeyError, TypeError):
        raise ValueError(f"{file} has no ros__parameters under a top-level key amcl") from None
    # AMCL refuses whole numbers.
    amcl["initial_pose"] = {key: float(robot[key]) for key in ("x", "y", "yaw")} | {"z": 0.0}
    return nodes


def _relative(value: Any) -> Any:  # noqa: ANN401
    if isinstance(value, dict):
        return {key: _relative(inner) for key, inner in value.items()}
    return value[1:] if value in STRAY_TOPICS else value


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
