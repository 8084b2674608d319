"""A mission's team on fleet_sim, which stands in for Gazebo and Nav2. See docs/gazebo.md."""

import sys
from pathlib import Path

from launch.actions import ExecuteProcess, OpaqueFunction

from launch import Action, LaunchContext, LaunchDescription

sys.path.insert(0, str(Path(__file__).parent))

from auction_launch import actions


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription(
        [
            *actions.team_options("office.yaml", with_rviz=False),
            actions.option("speed", 1, "Simulated seconds per real second."),
            OpaqueFunction(function=start),
        ]
    )


def start(context: LaunchContext) -> list[Action]:
    file, mission = actions.load_team(context)
    speed = context.launch_configurations["speed"]
    simulator = ExecuteProcess(
        cmd=[actions.command("fleet_sim"), str(file), "--speed", speed],
        output="screen",
        on_exit=actions.ends_launch("fleet_sim"),
    )
    return [simulator, *actions.team(context, file, mission)]
