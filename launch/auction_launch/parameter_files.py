"""Writes files of ROS parameters."""

import json
from pathlib import Path
from typing import Any

import yaml

SECTION = "ros__parameters"


def text(parameters: dict[str, Any], overriding: Path | None = None) -> str:
    """Returns a file for any node. Given after the file `overriding`, it wins over that.

    ROS merges files key by key, and the key that it met last wins. So a later `/**` loses to an
    earlier `/tb1/auction_node`, unless the later file repeats that key.
    """
    keys = ["/**"]
    if overriding:
        try:
            keys += _node_keys(yaml.load(overriding.read_bytes(), yaml.BaseLoader))
        except yaml.YAMLError as error:
            raise ValueError(f"{overriding} is not YAML: {error}") from None
    # JSON quotes all text. As plain YAML, ROS would take a capability such as `y` for a bool.
    return json.dumps({key: {SECTION: parameters} for key in keys}, ensure_ascii=False)


def _node_keys(tree: object) -> list[str]:
    """Returns the names of the nodes in a file, with nested namespaces joined as ROS does."""
    keys = []
    for key, inner in tree.items() if isinstance(tree, dict) else ():
        if isinstance(inner, dict) and SECTION in inner:
            keys.append(key)
        elif key != SECTION:
            keys += [f"{key.removesuffix('/')}/{name}" for name in _node_keys(inner)]
    return keys
