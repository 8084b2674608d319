"""One robot's auction_node, beside a Nav2 that is already running. See docs/turtlebots.md."""

import sys
from pathlib import Path

from launch.actions import DeclareLaunchArgument, OpaqueFunction

from launch import Action, LaunchContext, LaunchDescription

sys.path.insert(0, str(Path(__file__).parent))

from auction_launch import actions
from auction_launch import mission as missions

PRESETS = {file.stem: file for file in sorted(actions.SHARE.glob("config/turtlebot*.yaml"))}


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription(
        [
            actions.option("namespace", "", "The namespace of the robot's Nav2, and its name."),
            DeclareLaunchArgument(
                "preset",
                default_value="none",
                choices=["none", *PRESETS],
                description="The kind of robot.",
            ),
            actions.option("mission", "", "Mission file: targets to send, and robots' settings."),
            *actions.node_options(),
            actions.switch("use_sim_time", False, "Take the time from /clock."),
            OpaqueFunction(function=start),
        ]
    )


def start(context: LaunchContext) -> list[Action]:
    namespace = context.launch_configurations["namespace"]
    parameters, senders = {}, []
    if file := actions.file_of(context, "mission"):
        mission = missions.load(file)
        robots = {missions.namespace(robot): robot for robot in mission["robots"]}
        if robots:
            name = namespace.strip("/") or "robot"
            if name not in robots:
                raise ValueError(
                    f"{file} has no robot {name}. Set namespace to one of: {', '.join(robots)}"
                )
            parameters = missions.node_parameters(mission, robots[name])
            parameters["use_map"] = True  # Nav2 has a map, even if the mission names none
        if mission["targets"]:
            senders.append(actions.send(context, file))
    preset = PRESETS.get(context.launch_configurations["preset"])
    use_sim_time = actions.is_on(context, "use_sim_time")
    return [actions.auction_node(context, namespace, parameters, use_sim_time, preset), *senders]
