"""Fits the RViz layout in config/ to a mission."""

from itertools import cycle
from pathlib import Path
from typing import Any

import yaml

from .mission import Mission, Robot, namespace

VIEW_PIXELS = 700  # the view's shorter side, in a window of the layout's size
MARGIN = 3.0  # metres


def layout(template: Path, mission: Mission, fleet: str) -> dict[str, Any]:
    """Returns the layout with one path for each robot, and the whole mission in view."""
    config: dict[str, Any] = yaml.safe_load(template.read_text(encoding="utf-8"))
    manager = config["Visualization Manager"]
    robots = sorted(mission["robots"], key=lambda robot: robot["name"])

    paths = [d for d in manager["Displays"] if d["Class"].endswith("/Path")]
    shared = [d for d in manager["Displays"] if d not in paths]
    manager["Displays"] = [_of_robot(display, robots[0]) for display in shared] + [
        _of_robot(path, robot) | {"Name": robot["name"]}
        for robot, path in zip(robots, cycle(paths))
    ]
    for tool in manager["Tools"]:
        if tool["Class"].endswith("/PublishPoint"):
            tool["Topic"]["Value"] = f"{fleet}/point"

    places = mission["robots"] + mission["targets"]
    xs, ys = [place["x"] for place in places], [place["y"] for place in places]
    manager["Views"]["Current"] |= {
        "X": (min(xs) + max(xs)) / 2,
        "Y": (min(ys) + max(ys)) / 2,
        "Scale": VIEW_PIXELS / (max(max(xs) - min(xs), max(ys) - min(ys)) + MARGIN),
    }
    return config


def _of_robot(display: dict[str, Any], robot: Robot) -> dict[str, Any]:
    _, _, topic = display["Topic"]["Value"].split("/", 2)
    return display | {"Topic": display["Topic"] | {"Value": f"/{namespace(robot)}/{topic}"}}
