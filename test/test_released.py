"""All that a release has offered to programs is still there. released.txt lists it, a line each.

After a release, add to that list with: UPDATE_RELEASED=1 tools/ros-env pytest test/test_released.py
"""

import contextlib
import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from harness import ROOT, target
from rcl_interfaces.srv import GetParameters, ListParameters
from rclpy.parameter import parameter_value_to_python

LIST = Path(__file__).with_name("released.txt")
BETWEEN_ROBOTS = {"Bid", "Heartbeat", "Page"}  # these, and what only they hold, may change


def printed(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def types(_world):
    """A type must keep its fields, their order, their defaults and its constants.

    Any but the paper's own types may gain fields at its end, and a request at the end of that.
    """
    fields = {}
    for file in [*ROOT.glob("msg/*.msg"), *ROOT.glob("srv/*.srv")]:
        lines = (" ".join(line.partition("#")[0].split()) for line in file.read_text().splitlines())
        fields[file.stem] = [line for line in lines if line]
    private = set(BETWEEN_ROBOTS)
    for _ in fields:  # once for each level at which they may be nested
        private |= {
            re.match(r"\w+", field)[0] for name in private & set(fields) for field in fields[name]
        }
    public = {name: own for name, own in fields.items() if name not in private}
    whole = [f"{name}: {'; '.join(own)}" for name, own in public.items()]

    def extends(line):
        name, _, old = line.partition(": ")
        now = "; ".join(public.get(name, []))
        parts = zip(old.split("---"), now.split("---"), strict=False)
        kept = all(f"{new};".startswith(f"{part.rstrip('; ')};") for part, new in parts if part)
        return kept and name in public and "Target" not in name

    return whole + [line for line in released("types") if extends(line)]


def node(world):
    robot = world.robot("tb1", use_sim_time=True, team_size=0, improve_time=1.0)
    world.wait(lambda: robot.status, "for a status")
    names = list(world.call("tb1", "list_parameters", ListParameters).result.names)
    names.remove("use_sim_time")
    values = world.call("tb1", "get_parameters", GetParameters, names=names).values
    defaults = [parameter_value_to_python(value) for value in values]
    parameters = [
        f"parameter {name} of type {value.type} is {json.dumps(default, default=list)}"
        for name, value, default in zip(names, values, defaults, strict=True)
    ]

    def endpoints():
        queries = {
            "publishes": world.node.get_publisher_names_and_types_by_node,
            "subscribes to": world.node.get_subscriber_names_and_types_by_node,
            "serves": world.node.get_service_names_and_types_by_node,
        }
        return [
            f"{how} {name} as {kind}"
            for how, query in queries.items()
            for name, (kind,) in query("auction_node", "/tb1")
            if not kind.startswith("type_description")  # Humble has none
        ]

    with contextlib.suppress(AssertionError):  # the test says what is missing
        world.wait(lambda: set(parameters + endpoints()) >= released("node"))
    return parameters + endpoints()


def flags(_world):
    found, commands = [], [["auction"], ["fleet"], ["fleet_sim"]]
    for command in commands:
        text = printed(*command, "--help")
        listed = text.partition("Available Commands:\n")[2].partition("\n\n")[0]
        own = set(re.findall(r"^  (\w+)", listed, re.MULTILINE)) - {"help", "completion"}
        commands += [[*command, name] for name in own]
        options = re.findall(r"^ +(?:(-\w), )?(--[\w-]+)", text, re.MULTILINE)
        found += [" ".join([*command, flag]) for pair in options for flag in pair if flag]
    return found


def arguments(_world):
    declared = re.compile(r'(?:option|switch|DeclareLaunchArgument)\(\s*"(\w+)"')
    shared = (ROOT / "launch/auction_launch/actions.py").read_text().split("\ndef ")
    helpers = {text.partition("(")[0]: text for text in shared}
    found = []
    for file in ROOT.glob("launch/*.launch.py"):
        text = file.read_text()
        for helper in "team_options", "node_options":
            text += helpers[helper] * (f"{helper}(" in text)
        found += [f"{file.name} {name}" for name in declared.findall(text)]
    goals = re.findall(r"^([a-z-]+):.*## ", (ROOT / "Makefile").read_text(), re.MULTILINE)
    presets = [f"preset {file.stem}" for file in ROOT.glob("config/turtlebot*.yaml")]
    return found + [f"make {goal}" for goal in goals] + presets


def keys_of(value, path):
    if isinstance(value, dict):
        return [key for name, inner in value.items() for key in keys_of(inner, f"{path}.{name}")]
    if isinstance(value, list):
        return [f"{path} is a list", *(key for item in value for key in keys_of(item, path + "[]"))]
    kinds = {str: "text", bool: "true or false", type(None): "null"}
    return [f"{path} is {kinds.get(type(value), 'a number')}"]


def keys(world):
    """Those of `auction check` are also the keys of a mission file."""
    body = {"name": "tb1", "x": 0, "y": 0, "home": {"x": 1, "y": 0}, "max_distance": 99}
    targets = [
        {"id": "a", "x": 2, "y": 0, "yaw": 1},
        {"id": "b", "x": 3, "y": 0, "requires": ["arm"]},
    ]
    mission = world.folder / "mission.json"
    mission.write_text(
        json.dumps({"robots": [body | {"capabilities": ["eye"]}], "targets": targets})
    )
    found = []
    for command in "solve", "simulate", "compare", "check":
        found += keys_of(json.loads(printed("auction", command, mission, "--json")), command)

    robot = world.fixed("tb1", 0, 0)
    world.send([target("a", 2, 0), target("b", 3, 0, required_capabilities=["arm"])])
    world.settle([robot], 2)
    return found + keys_of(json.loads(world.run("fleet", "status", "--json")[1]), "status")


def released(kind):
    lines = (line.partition(": ") for line in LIST.read_text().splitlines())
    return {what for its_kind, _, what in lines if its_kind == kind}


@pytest.mark.parametrize("survey", [types, node, flags, arguments, keys], ids=lambda f: f.__name__)
def test_nothing_released_has_gone_or_changed(world, survey):
    kind, offered = survey.__name__, set(survey(world))
    if os.environ.get("UPDATE_RELEASED"):
        lines = set(LIST.read_text().splitlines()) | {f"{kind}: {what}" for what in offered}
        LIST.write_text("\n".join(sorted(lines)) + "\n")
    assert released(kind)
    assert sorted(released(kind) - offered) == []
