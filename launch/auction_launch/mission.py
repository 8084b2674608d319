"""Turn a mission file into the namespaces and parameters of its robots' nodes."""

import json
import os
import re
import subprocess
import zlib
from typing import Any

Mission = dict[str, Any]
Robot = dict[str, Any]


class MissionError(ValueError):
    """A mission file cannot be used. The message names the file and the cause."""


def load(path: str | os.PathLike[str]) -> Mission:
    """Return the mission as `auction check --json` prints it, with every default filled in."""
    command = ["auction", "check", "--json", "--", os.fspath(path)]
    try:
        check = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    except FileNotFoundError:
        raise MissionError(
            f"cannot read {path}: `auction` is not on PATH. Build and source auction_routing."
        ) from None
    if check.returncode:
        raise MissionError(check.stderr.strip() or f"`auction check` failed on {path}")
    mission: Mission = json.loads(check.stdout)
    return mission


def jobs(mission: Mission) -> list[dict[str, Any]]:
    """Return the mission's targets, deliveries and sequences."""
    return [*mission["targets"], *mission["deliveries"], *mission["sequences"]]


def chargers(mission: Mission) -> list[dict[str, Any]]:
    """Return those of the mission's site."""
    return list(mission.get("site", {}).get("chargers", []))


def has_patrol(mission: Mission) -> bool:
    """Tell whether the mission never ends by itself."""
    return any(job["every"] for job in jobs(mission))


def namespace(robot: Robot) -> str:
    """Return the robot's namespace, without the leading slash: its name, if ROS allows that.

    fleet_sim follows the same rule (fleetsim.Namespace).
    """
    name: str = robot["name"]
    if re.fullmatch(r"[A-Za-z]\w*(/[A-Za-z]\w*)*", name, re.ASCII):
        return name
    words = re.findall(r"[A-Za-z0-9]+", name)
    return "_".join(["robot", *words, f"{zlib.crc32(name.encode()):08x}"])


def node_parameters(mission: Mission, robot: Robot) -> dict[str, Any]:
    """Return the parameters of auction_node for one of mission["robots"]."""
    parameters = {
        "robot_name": robot["name"],
        "team_size": len(mission["robots"]),
        "use_sim_time": True,
        "use_map": mission["map"] is not None,
        "robot_radius": float(robot.get("robot_radius") or mission["robot_radius"]),
        "allow_unknown": mission["allow_unknown"],
        "speed": float(robot["speed"]),
        "max_distance": float(robot["max_distance"] or 0),
        "capacity": float(robot["capacity"]),
        "home_by": float(robot["home_by"] or 0),
    }
    # An empty list has no type in ROS, so it is left to the default.
    if robot["capabilities"]:
        parameters["capabilities"] = robot["capabilities"]
    if robot["home"]:
        parameters["home"] = [float(robot["home"]["x"]), float(robot["home"]["y"])]
    if "battery_low" in robot:
        parameters["battery_low"] = float(robot["battery_low"])
        # As mission.Battery.Charged has it for `auction simulate`.
        parameters["battery_charged"] = max(0.8, (1 + robot["battery_low"]) / 2)
        parameters["battery_runtime"] = float(robot["battery_runtime"] or 0)
    return parameters
