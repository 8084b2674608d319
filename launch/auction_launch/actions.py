"""The arguments and processes that the launch files have in common."""

import atexit
import shutil
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from ament_index_python.packages import (
    get_package_prefix,
    get_package_share_path,
    get_packages_with_prefixes,
)
from launch.actions import DeclareLaunchArgument, ExecuteProcess, Shutdown
from launch.events.process import ProcessExited
from launch_ros.actions import Node

from launch import Action, LaunchContext

from . import mission as missions
from . import parameter_files, rviz

PACKAGE = "auction_routing"
SHARE: Path = get_package_share_path(PACKAGE)


def switch(name: str, default: bool, description: str) -> DeclareLaunchArgument:
    """Declares an argument that is true or false."""
    choices = ["true", "false", "True", "False"]
    return DeclareLaunchArgument(
        name, default_value=str(default).lower(), choices=choices, description=description
    )


def option(name: str, default: object, description: str) -> DeclareLaunchArgument:
    """Declares an argument that may be left out."""
    return DeclareLaunchArgument(name, default_value=str(default), description=description)


def node_options() -> list[DeclareLaunchArgument]:
    """Declares the arguments that `auction_node` reads."""
    return [
        option("params_file", "", "Parameters of auction_node. They override all other files."),
        option("fleet", "/auction", "Prefix of the team's topics."),
    ]


def team_options(example: str, with_rviz: bool) -> list[DeclareLaunchArgument]:
    """Declares the arguments that `load_team` and `team` read."""
    return [
        option("mission", SHARE / "examples" / example, "Mission file: robots, targets and map."),
        *node_options(),
        switch("rviz", with_rviz, "Open RViz."),
        switch("exit_when_done", False, "End with the mission, and fail unless all is done."),
    ]


def is_on(context: LaunchContext, name: str) -> bool:
    """Reads an argument that `switch` declared."""
    return context.launch_configurations[name] in ("true", "True")


def file_of(context: LaunchContext, name: str) -> Path | None:
    """Reads an argument that names a file, or is empty."""
    given = context.launch_configurations[name]
    if not given:
        return None
    path = Path(given).expanduser().absolute()  # zsh and bash leave the ~ in name:=~/file
    if not path.is_file():
        raise ValueError(f"{name}:={given}: there is no such file")
    return path


@cache
def scratch() -> Path:
    """Returns a folder that lasts as long as this launch."""
    folder = tempfile.mkdtemp(prefix=f"{PACKAGE}-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def scratch_file(text: str, suffix: str) -> Path:
    """Returns a new file in `scratch`."""
    with tempfile.NamedTemporaryFile(suffix=suffix, dir=scratch(), delete=False) as file:
        file.write(text.encode())
    return Path(file.name)


def command(name: str) -> str:
    """Returns the path of one of this package's commands."""
    return str(Path(get_package_prefix(PACKAGE), "lib", PACKAGE, name))


def auction_node(
    context: LaunchContext,
    namespace: str,
    parameters: dict[str, Any],
    use_sim_time: bool,
    preset: Path | None = None,
) -> Node:
    """Runs one robot's node. The preset overrides `parameters`, and params_file both."""
    own = file_of(context, "params_file")
    arguments = {"fleet": context.launch_configurations["fleet"], "use_sim_time": use_sim_time}
    # A preset names a real robot's journal, which jobs from a simulation must not reach.
    apart = parameter_files.text({"state_dir": "auto"})
    files = [
        scratch_file(parameter_files.text(parameters), ".yaml"),
        preset,
        scratch_file(apart, ".yaml") if preset and use_sim_time else None,
        own,
        scratch_file(parameter_files.text(arguments, overriding=own), ".yaml"),
    ]
    return Node(
        package=PACKAGE,
        executable="auction_node",
        namespace=namespace or None,
        parameters=list(filter(None, files)),
        output="screen",
    )


def send(context: LaunchContext, file: Path, *flags: str, **more: object) -> ExecuteProcess:
    """Sends a mission file's jobs."""
    # A computer that starts Gazebo and several Nav2s at once is slow to answer.
    team = ["--fleet", context.launch_configurations["fleet"], "--timeout", "60s"]
    return ExecuteProcess(
        cmd=[command("fleet"), "send", str(file), *team, *flags], output="screen", **more
    )


def load_team(context: LaunchContext) -> tuple[Path, missions.Mission]:
    """Returns the mission's file and contents."""
    file = file_of(context, "mission")
    if file is None:
        raise ValueError("mission must name a file")
    mission = missions.load(file)
    if not mission["robots"]:
        raise ValueError(f"{file} has no robots to simulate")
    if is_on(context, "exit_when_done") and not missions.jobs(mission):
        raise ValueError(f"exit_when_done is set, but {file} has no targets")
    if is_on(context, "exit_when_done") and missions.has_patrol(mission):
        raise ValueError(f"exit_when_done is set, but {file} has a patrol, which never ends")
    return file, mission


def team(
    context: LaunchContext, file: Path, mission: missions.Mission, **parameters: object
) -> list[Action]:
    """Runs a node for each simulated robot and, if asked, RViz. Sends the jobs."""
    parameters["state_dir"] = str(scratch() / "state")  # so that each run starts from nothing
    actions = [
        auction_node(
            context,
            missions.namespace(robot),
            missions.node_parameters(mission, robot) | parameters,
            use_sim_time=True,
        )
        for robot in mission["robots"]
    ]
    if missions.jobs(mission) and not missions.has_patrol(mission):
        on_exit = ends_launch("the mission") if is_on(context, "exit_when_done") else None
        actions.append(send(context, file, "--wait", on_exit=on_exit))
    elif missions.jobs(mission) or "site" in mission or "closures" in mission:
        actions.append(send(context, file))
    if is_on(context, "rviz"):
        actions.append(_rviz(context, mission))
    return actions


def ends_launch(what: str) -> object:
    """Returns an `on_exit` that ends the launch, with a failure if the process failed."""

    def on_exit(event: ProcessExited, context: LaunchContext) -> Action | None:
        if context.is_shutdown:
            return None
        if event.returncode != 0:  # only an exception makes `ros2 launch` fail
            raise RuntimeError(f"{what} failed; the cause is above")
        return Shutdown(reason=f"{what} has ended")

    return on_exit


def _rviz(context: LaunchContext, mission: missions.Mission) -> Node:
    # Node would find out only once the team is starting, and the launch would leave that running.
    if "rviz2" not in get_packages_with_prefixes():
        raise ValueError("the package rviz2 is missing. Install it, or set rviz:=false")
    fleet = context.launch_configurations["fleet"]
    layout = rviz.layout(SHARE / "config" / "team.rviz", mission, fleet)
    # Each robot has a TF tree of its own. RViz needs only the map frame, which all have.
    first = missions.namespace(mission["robots"][0])
    return Node(
        package="rviz2",
        executable="rviz2",
        arguments=["-d", str(scratch_file(yaml.safe_dump(layout), ".rviz"))],
        parameters=[{"use_sim_time": True}],
        remappings=[(topic, f"/{first}{topic}") for topic in ("/tf", "/tf_static")],
    )
