"""One trial of bench.nodes, which sets its environment. It prints a section of Markdown."""

import argparse
import json
import os
import sys
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from statistics import median
from typing import Any

from rcl_interfaces.srv import GetParameters

from bench import floors
from bench.costmap import costmap
from bench.errors import BenchError
from bench.generate import generate
from bench.measure import solve, table
from bench.missions import OBJECTIVES, Mission
from bench.team import (
    REST,
    SPEED,
    TF_RATE,
    Team,
    harness,
    message_of,
    netns,
    share_of_a_core,
    team_in,
)


def agreement(domain: int, quick: bool) -> list[str]:
    mission = generate("uniform", *((5, 100) if quick else (30, 1000)))
    rows, times, plans = [], [], []
    for title, settings in ("Default", {}), ("1", {"rounds_per_exchange": 1}):
        with team_in(domain) as team:
            for i, at in enumerate(mission.robots):
                size = len(mission.robots)
                team.start(f"r{i:02}", at, (), team_size=size, improve_time=0.0, **settings)
            wall, cpu = agree(team, mission)
            statuses = team.statuses()
        plans += [[list(route.targets) for route in status.routes] for status in statuses]
        rows.append(f"{title} | {statuses[0].exchanges} | {wall:.2f} s | {cpu:.1f} s")
        times.append(wall)
    check_plans(plans, len(mission.targets))
    return [
        "## Agreement",
        f"{len(mission.robots)} nodes with fixed poses and no search, on one machine with "
        f"{os.cpu_count()} cores, from the publication of {len(mission.targets)} targets until the "
        f"last has adopted the plan: {times[1] / times[0]:.1f} times sooner, with the same plan.",
        table("`rounds_per_exchange` | Exchanges | Time | CPU time of all nodes", rows),
    ]


def adoption(targets: list[Any]) -> str:
    """Returns what a node logs when it takes a plan for the targets."""
    return f" of {len(targets)} jobs"


def agree(team: Team, mission: Mission) -> tuple[float, float]:
    """Returns the wall and CPU seconds that the team takes to divide the targets."""
    targets = [harness.target(f"t{i:04}", *at) for i, at in enumerate(mission.targets)]
    team.form()
    began, cpu = team.announce(targets), team.cpu()
    return team.wait_for_log(adoption(targets)) - began, team.cpu() - cpu


def idle(domain: int, quick: bool) -> list[str]:
    robots, seconds = (3, 3) if quick else (10, 20)
    if why := netns.obstacle():
        hosts = f"on one host, so traffic is not measured ({why})"
        with team_in(domain) as team:
            for i in range(robots):
                team.start(f"r{i}", (i, 0))
            row = measure(team, seconds)[0] + " | "
    else:
        hosts = "each in a network namespace, over UDP alone; traffic is whole Ethernet frames"
        with closing(netns.Network()) as network, team_in(domain) as team:
            for i in range(robots):
                team.start(f"r{i}", (i, 0), network.host().inside())
            row, sent = measure(team, seconds)
            row += f" | {sent / 1000:.2f} kB/s"
    return [
        "## At rest",
        f"{robots} nodes with fixed poses, no map and no targets for {seconds} s, {hosts}.",
        table("Nodes | Resident memory, the most | Share of a core, each | Sent by each", [row]),
        f"One node that takes its pose from TF at {TF_RATE} Hz: "
        f"{following_tf(domain, seconds):.2%} of a core.",
    ]


def following_tf(domain: int, seconds: int) -> float:
    """Returns the share of a core that a node takes to stand still."""
    with team_in(domain) as team:
        team.start("r0", (0, 0), pose_source="tf", navigator="none")
        return share_of_a_core(team, seconds, lambda _: (0, 0))


def measure(team: Team, seconds: float) -> tuple[str, float]:
    """Returns the first cells of a row, and the bytes per second and node sent on eth0."""

    def sent() -> int:
        lines = [line.split() for text in team.proc("net/dev") for line in text.splitlines()]
        return sum(int(line[9]) for line in lines if line[0] == "eth0:")

    team.form()
    time.sleep(REST)
    cpu, before = team.cpu(), sent()
    time.sleep(seconds)
    node_seconds = seconds * len(team.nodes)
    share, traffic = (team.cpu() - cpu) / node_seconds, (sent() - before) / node_seconds
    memory = max(int(text.split()[1]) for text in team.proc("statm")) * os.sysconf("SC_PAGE_SIZE")
    return f"{len(team.nodes)} | {memory / 1e6:.0f} MB | {share:.2%}", traffic


def latency(domain: int, quick: bool) -> list[str]:
    seconds = 2 if quick else 8
    with team_in(domain) as team:
        world = team.world
        file, floor = floors.warehouse(world.folder)
        mission = json.loads(file.read_text())
        for robot in mission["robots"][:2]:
            at = robot["x"], robot["y"]
            team.start(robot["name"], at, use_map=True, team_size=2, improve_time=float(seconds))
        team.form()
        service = f"/{next(iter(team.nodes))}/auction_node/get_parameters"
        client = world.node.create_client(GetParameters, service)
        world.wait(client.service_is_ready, f"for {service}")
        time.sleep(REST)

        def ask_for(seconds: float) -> str:
            delays, end = [], time.monotonic() + seconds
            while (began := time.monotonic()) < end:
                world.wait(client.call_async(GetParameters.Request(names=["speed"])).done)
                delays.append(1000 * (time.monotonic() - began))
                time.sleep(0.01)
            return f"{len(delays)} | {median(delays):.1f} ms | {max(delays):.1f} ms"

        rows = [f"At rest | {ask_for(2)}"]
        world.send([harness.target(t["id"], t["x"], t["y"]) for t in mission["targets"]])
        grid = message_of(floor)
        for name in team.nodes:
            world.latch(f"/{name}/map", grid)
        rows.append(f"Loading the map, bidding and searching | {ask_for(seconds)}")
        logs = [node.log for node in team.nodes.values()]
    if not all(adoption(mission["targets"]) in log for log in logs):
        raise BenchError(f"the nodes had no plan after {seconds} s")
    changes = sum(log.count("the team is now") - 1 for log in logs)
    return [
        "## At work",
        f"Parameter requests from rclpy to one of two nodes, on {file.stem}. "
        f"Changes to the team meanwhile: {changes}.",
        table("The node is | Requests | Median | Worst", rows),
    ]


def trading(domain: int, quick: bool) -> list[str]:
    rows = []
    for objective in OBJECTIVES[:1] if quick else OBJECTIVES:
        with team_in(domain) as team:
            file, floor = floors.depot(team.world.folder)
            rows.append(f"{objective} | {trade(team, file, floor, objective)}")
    return [
        "## Trading",
        f"Nodes with fixed poses and the default search on {file.stem}, against one second of "
        "`auction solve`. Times run from the publication of the targets to the last node's status.",
        table(
            "Objective | Auction | Offline | Nodes | Above offline | Within 1% after | "
            "Search over after",
            rows,
        ),
    ]


def trade(team: Team, file: Path, floor: floors.Floor, objective: str) -> str:
    world, mission = team.world, json.loads(file.read_text())
    auction, offline = (
        solve(file, f"--objective={objective}", f"--improve={s}s").plan[objective] for s in (0, 1)
    )
    settings = {"use_map": True, "team_size": len(mission["robots"]), "objective": objective}
    heard = []
    for robot in mission["robots"]:
        name = robot["name"]
        team.start(name, (robot["x"], robot["y"]), (), **settings)
        world.latch(f"/{name}/map", message_of(floor))
        heard.append(world.listen(harness.Status, f"/{name}/auction_node/status", harness.LATCHED))
    team.form()
    team.wait_for_log("waiting for targets")
    targets = [harness.target(t["id"], t["x"], t["y"]) for t in mission["targets"]]
    began = team.announce(targets)

    def after(reached: Callable[[Any], bool]) -> str | None:
        stamps = [[s.header.stamp for s in one if s.auction and reached(s)] for one in heard]
        if not all(stamps):
            return None
        return f"{max(one[0].sec + one[0].nanosec / 1e9 for one in stamps) - began:.1f} s"

    world.wait(lambda: all(one and one[-1].auction and one[-1].settled for one in heard))
    plans = [[list(route.targets) for route in one[-1].routes] for one in heard]
    check_plans(plans, len(targets))
    last, live = heard[0][-1].auction, getattr(heard[0][-1], objective)
    close = after(lambda status: getattr(status, objective) <= 1.01 * offline) or "never"
    over = after(lambda status: status.auction == last and status.settled)
    return (
        f"{auction:.2f} | {offline:.2f} | {live:.2f} | {live / offline - 1:.2%} | {close} | {over}"
    )


def traffic(domain: int, quick: bool) -> list[str]:
    if why := netns.obstacle():
        return ["## Traffic", f"Not measured: {why}."]
    robots, seconds = (3, 3) if quick else (10, 30)
    rows = []
    for on in False, True:
        with closing(netns.Network()) as network, team_in(domain) as team:
            drive(team, network, robots, on)
            row, sent = measure(team, seconds)
            rows.append(f"{str(on).lower()} | {row} | {sent / 1000:.2f} kB/s")
    return [
        "## Traffic",
        f"Nodes that drive at {SPEED} m/s in the depot for {seconds} s, each in a network "
        "namespace with a fleet_sim of its own. Bytes are whole Ethernet frames.",
        table("`traffic` | Nodes | Resident memory | Share of a core, each | Sent by each", rows),
    ]


def drive(team: Team, network: netns.Network, robots: int, traffic: bool) -> None:
    """Starts robots on some of the depot's targets, and sends them to the rest."""
    folder = team.world.folder
    file, _ = floors.depot(folder)
    mission, hosts = json.loads(file.read_text()), [network.host() for _ in range(robots)]
    mission["map"] = str(file.parent / mission["map"])
    for i, host in enumerate(hosts):
        name, start = f"r{i}", mission["targets"].pop()
        body = {"name": name, "x": start["x"], "y": start["y"], "speed": SPEED}
        (folder / f"{name}.json").write_text(json.dumps(mission | {"robots": [body]}))
        own = ["-r", f"__ns:=/{name}", "-r", "/clock:=clock"]
        sim = host.inside("fleet_sim", f"{folder / name}.json", "--follow-path", "--ros-args", *own)
        team.world.start(f"sim-{name}", sim)
        settings = {"pose_source": "tf", "use_map": True, "use_sim_time": True, "speed": SPEED}
        team.start(name, (0, 0), host.inside(), own, **settings, team_size=robots, traffic=traffic)
    team.form()
    (folder / "work.json").write_text(json.dumps(mission))
    team.world.run(*hosts[0].inside("fleet", "send", str(folder / "work.json")))
    team.wait_for_log(adoption(mission["targets"]))


def check_plans(plans: list[list[list[str]]], targets: int) -> None:
    if any(plan != plans[0] for plan in plans) or sum(map(len, plans[0])) != targets:
        raise BenchError("the nodes did not all reach one plan for all the targets")


if __name__ == "__main__":
    kinds = agreement, idle, latency, trading, traffic, costmap
    trials = {trial.__name__: trial for trial in kinds}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trial", choices=trials)
    parser.add_argument("domain", type=int)
    parser.add_argument("--quick", action="store_true")
    options = parser.parse_args()
    try:
        print(*trials[options.trial](options.domain, options.quick), sep="\n\n")
    except BenchError as error:
        sys.exit(f"bench: {error}")
