"""A mission's team as TurtleBot 3s in Gazebo, each with its own Nav2. See docs/gazebo.md."""

import sys
from pathlib import Path

import yaml
from ament_index_python.packages import get_package_share_path
from launch.actions import (
    AppendEnvironmentVariable,
    ExecuteProcess,
    GroupAction,
    IncludeLaunchDescription,
    OpaqueFunction,
)
from launch.events.process import ProcessExited
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch_ros.actions import SetRemap

from launch import Action, LaunchContext, LaunchDescription

sys.path.insert(0, str(Path(__file__).parent))

from auction_launch import actions, nav2
from auction_launch import mission as missions

TEAM_TIMEOUT = 180.0  # seconds; several Nav2s on one computer come up slowly


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription(
        [
            *actions.team_options("tb3_sandbox.yaml", with_rviz=True),
            actions.option("world", "", "SDF or xacro file that fits the map. Empty: tb3_sandbox."),
            actions.option("nav2_params_file", "", "Parameters of every Nav2. Empty: Nav2's own."),
            actions.switch("gui", True, "Open Gazebo's window."),
            OpaqueFunction(function=start),
        ]
    )


def start(context: LaunchContext) -> list[Action]:
    file, mission = actions.load_team(context)
    bringup = get_package_share_path("nav2_bringup")
    models = get_package_share_path("nav2_minimal_tb3_sim")

    map_file = Path(mission["map"] or bringup / "maps" / "tb3_sandbox.yaml")
    world = actions.file_of(context, "world")
    if world is None:
        if map_file.stem != "tb3_sandbox":
            raise ValueError(f"{file} has the map {map_file.name}, so give its world:=FILE")
        world = models / "worlds" / "tb3_sandbox.sdf.xacro"

    template = actions.file_of(context, "nav2_params_file") or nav2.default_params_file(bringup)
    robots = []
    for index, robot in enumerate(mission["robots"]):
        nodes = nav2.parameters(template, robot)
        nav2.add_docks(nodes, missions.chargers(mission))
        params = actions.scratch_file(yaml.safe_dump(nodes), ".yaml")
        include = IncludeLaunchDescription(
            PythonLaunchDescriptionSource(str(bringup / "launch" / "tb3_simulation_launch.py")),
            launch_arguments=nav2.arguments(robot, world, map_file, params).items(),
        )
        remaps = [SetRemap(*rule) for rule in nav2.remappings(index)]
        robots.append(GroupAction([*remaps, include]))  # keeps each robot's arguments to itself

    return [
        AppendEnvironmentVariable("GZ_SIM_RESOURCE_PATH", str(models / "models")),
        AppendEnvironmentVariable("GZ_SIM_RESOURCE_PATH", str(models.parent)),
        gazebo(world, actions.is_on(context, "gui")),
        *robots,
        *actions.team(context, file, mission, use_map=True, team_timeout=TEAM_TIMEOUT),
    ]


def gazebo(world: Path, gui: bool) -> Action:
    """Expands the world with xacro, and only then runs it."""
    sdf = str(actions.scratch() / "world.sdf")

    def run(event: ProcessExited, context: LaunchContext) -> list[Action]:
        if context.is_shutdown:
            return []
        if event.returncode != 0:
            raise RuntimeError(f"xacro could not expand {world}")
        server = ExecuteProcess(
            cmd=["gz", "sim", "-r", "-s", sdf],
            output="screen",
            on_exit=actions.ends_launch("Gazebo"),
        )
        return [server, ExecuteProcess(cmd=["gz", "sim", "-g"])] if gui else [server]

    # Not headless, so that a window can also be opened later.
    expand = ["xacro", "-o", sdf, "headless:=False", str(world)]
    return ExecuteProcess(cmd=expand, output="screen", on_exit=run)
