"""Run a mission to its end on fleet_sim, with a real auction_node per robot."""

import argparse
import itertools
import json
import subprocess
import sys
import time
import unicodedata
from contextlib import ExitStack
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).resolve().parent.parent / "launch"))

import yaml
from auction_launch.mission import Mission, MissionError, has_patrol, jobs, load
from auction_routing.msg import Status, TargetStatus
from demo_recording import Recording, plan_of
from demo_team import DemoError, Team
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter

RESULT, PICTURE, REPLAY, EVENTS = "result.json", "plan.png", "replay.html", "logs/events.jsonl"
DRIVE_TIME = 10  # real seconds that the longest route should take
MAX_SPEED = 500  # fleet_sim's
REST_TIME = 1  # real seconds; a robot is idle for a moment before it sets off for home
MISPLACED = "waiting for a pose on free floor"  # from a robot that the mission puts in a wall


def auction(team: Team, path: Path, mission: Mission) -> dict[str, Any]:
    """Send the jobs and return the plan. The clock stands, so nobody has cause to plan again."""

    def ready(status: Status) -> bool:
        mates = [mate for mate in status.team if not mate.unfit or mate.unfit.startswith(MISPLACED)]
        return len(mates) == len(team.names)

    team.wait(lambda: team.all(ready), "the robots to find their poses, the map and each other")
    for mate in team.statuses[team.names[0]].team:
        if mate.unfit:
            print(f"{mate.name} takes no part: {mate.unfit}")
    team.fleet("send", "--", str(path))

    def agreed(status: Status) -> bool:
        first = team.statuses[team.names[0]]
        whole = status.settled and len(status.targets) >= len(jobs(mission))
        return bool(whole and (status.auction, status.routes) == (first.auction, first.routes))

    team.wait(lambda: team.all(agreed), "the robots to agree on a plan")
    return plan_of(team.statuses[team.names[0]])


def width(text: str) -> int:
    """Return how many places a text takes on a terminal."""
    letters = (c for c in text if not unicodedata.combining(c))
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in letters)


def labels(route: list[str], mission: Mission) -> list[str]:
    """Name each stop of a route as `auction solve` does."""
    parts = {job["id"]: iter(["pickup", "dropoff"]) for job in mission["deliveries"]}
    for job in mission["sequences"]:
        parts[job["id"]] = (f"stop {n}" for n in itertools.count(1))
    return [f"{id} ({next(parts[id])})" if id in parts else id for id in route]


def print_plan(plan: dict[str, Any], mission: Mission) -> None:
    """Print the routes, and the targets that are on none."""
    print(f"\nThe robots agree on this plan (rule {plan['rule']}):")
    widest = max(width(route["robot"]) for route in plan["routes"])
    for route in plan["routes"]:
        stops = " > ".join(labels(route["targets"], mission)) or "(no targets)"
        name = route["robot"] + " " * (widest - width(route["robot"]))
        print(f"  {name} {route['cost']:7.1f} s  {stops}")
    for entry in plan["unassigned"]:
        print(f"  unassigned: {entry['target']} ({entry['reason']})")
    print("  " + ", ".join(f"{key} {plan[key]:.1f} s" for key in ("sum", "max", "ave")))


def start_clock(team: Team, plan: dict[str, Any]) -> None:
    """Let the robots drive, so fast that the plan takes about DRIVE_TIME."""
    speed = min(max(round(plan["max"] / DRIVE_TIME), 1), MAX_SPEED)
    print(f"\nDriving at {speed} times real time:")
    parameter = Parameter("speed", value=float(speed)).to_parameter_msg()
    (result,) = team.call(
        "/fleet_sim/set_parameters", SetParameters, parameters=[parameter]
    ).results
    if not result.successful:
        raise DemoError(f"fleet_sim refused the speed: {result.reason}")


def drive(team: Team, plan: dict[str, Any]) -> None:
    """Print each target that ends, until the team is at rest."""

    def at_rest(status: Status) -> bool:
        states = {target.state for target in status.targets}
        work = states & {TargetStatus.PENDING, TargetStatus.ASSIGNED}
        return bool(status.activity == "idle" and not work)

    total = str(sum(len(set(route["targets"])) for route in plan["routes"]))
    printed, busy_at = 0, time.monotonic()
    while time.monotonic() - busy_at < REST_TIME:
        team.spin()
        for target in list(team.endings.values())[printed:]:
            printed += 1
            news = f"{target.robot} visited {target.id}"
            if target.state != TargetStatus.DONE:
                news = f"{target.id} {target.state}: {target.reason}"
            print(f"  [{printed:{len(total)}}/{total}] {news}")
        if not team.all(at_rest):
            busy_at = time.monotonic()


def check_outputs(path: Path, mission: Mission, out: Path) -> None:
    """Refuse to write over a file that the run reads."""
    inputs = [path]
    if mission["map"]:
        header = Path(mission["map"])
        inputs += [header, header.parent / str(yaml.safe_load(header.read_bytes())["image"])]
    outputs = [out / RESULT, out / PICTURE, out / REPLAY, *(out / "logs").glob("*")]
    for output, read in itertools.product(outputs, inputs):
        if output.exists() and read.exists() and output.samefile(read):
            raise MissionError(f"{output} would overwrite the input {read}; move that elsewhere")


def run(path: Path, out: Path, stay: bool) -> None:
    """Run the mission at path, and write what came of it to the folder out."""
    mission = load(path)
    for key, entries in ("robots", mission["robots"]), ("targets", jobs(mission)):
        if not entries:
            raise MissionError(f"{path}: there are no {key}")
    if has_patrol(mission) and not stay:
        raise MissionError(f"{path}: a patrol never ends; watch it with `make demo STAY=1`")
    check_outputs(path, mission, out)
    logs = out / "logs"
    logs.mkdir(parents=True, exist_ok=True)
    for stale in out / RESULT, out / PICTURE, out / REPLAY, *logs.glob("node-*"):
        stale.unlink(missing_ok=True)

    print(f"Starting fleet_sim and a node for each robot of {path}; their logs are in {logs}")
    with ExitStack() as stack:
        events = stack.enter_context((out / EVENTS).open("w", encoding="utf-8"))
        recording = Recording(events)
        team = Team(stack, path, mission, logs, recording)
        page = team.page()
        print(f"Watch and steer the team at {page}")
        plan = auction(team, path, mission)
        print_plan(plan, mission)
        start_clock(team, plan)
        if not has_patrol(mission):
            drive(team, plan)
            # On a busy machine transforms queue up, while a status is always the newest.
            last = list(team.statuses.values())
            team.wait(lambda: all(map(recording.has_reached, last)), "the robots' last positions")
            events.close()
            report(team, plan, path, mission, out)
        events.close()
        if stay:
            print(f"\nThe team stays up at {page} until you press Ctrl-C.")
            team.stay()


def report(team: Team, plan: dict[str, Any], path: Path, mission: Mission, out: Path) -> None:
    """Write the results, and raise if the team has not done what it planned."""
    result, picture, replay = out / RESULT, out / PICTURE, out / REPLAY
    ids = {job["id"] for job in jobs(mission)}  # a person may have added others
    endings = [target for target in team.endings.values() if target.id in ids]
    done = [target.id for target in endings if target.state == TargetStatus.DONE]
    cancelled = {target.id for target in endings if target.state == TargetStatus.CANCELLED}
    text = json.dumps(plan | {"done": done}, ensure_ascii=False, indent=2)
    result.write_text(text + "\n", "utf-8")
    if subprocess.call(["auction", "plot", f"--output={picture}", "--", path, result]):
        raise DemoError(f"could not draw {picture}")
    # Quietly, since its warnings about the mission are those that plot has just given.
    command: list[str | Path] = ["auction", "replay", "--", path, out / EVENTS, replay]
    written = subprocess.run(command, capture_output=True, text=True, check=False)
    if written.returncode:
        raise DemoError(f"could not write {replay}: {written.stderr.strip()}")
    print(f"\nVisited {len(set(done))} of {len(jobs(mission))}. Wrote {result} and {picture}")
    print(f"To watch the run, open {replay} in a browser")
    if "contact:" in team.sim_log.read_text("utf-8", "replace"):
        raise DemoError(f"two robots touched; see {team.sim_log}")
    planned = {id for route in plan["routes"] for id in route["targets"]}
    if missed := ", ".join(sorted(planned & ids - set(done) - cancelled)):
        raise DemoError(f"planned but not visited: {missed}; see {out / 'logs'}")


def main() -> int:
    """Return the exit status: 2 for a bad mission file, 1 if a planned target was not visited."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mission", type=Path, help="a mission file")
    parser.add_argument("--out", type=Path, default=Path("out"), help="the folder for the results")
    parser.add_argument("--stay", action="store_true", help="leave the team up, until Ctrl-C")
    arguments = parser.parse_args()
    try:
        run(arguments.mission, arguments.out, arguments.stay)
    except (DemoError, MissionError, OSError) as error:
        print(f"demo: {error}", file=sys.stderr)
        return error.status if isinstance(error, DemoError) else 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
