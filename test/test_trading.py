"""The search, offline and between real nodes."""

import json
import os
import pty
import signal
import subprocess

from harness import ROOT, solve, target


def test_real_nodes_trade_to_the_optimum(world):
    file = ROOT / "examples/open.yaml"
    mission = json.loads(subprocess.check_output(["auction", "check", file, "--json"]))
    robots = [
        world.fixed(r["name"], r["x"], r["y"], team_size=2, improve_time=1.0)
        for r in mission["robots"]
    ]
    world.send([target(t["id"], t["x"], t["y"]) for t in mission["targets"]])
    world.settle(robots, len(mission["targets"]))

    optimum = solve(file, "--exact")["max"]
    assert optimum < solve(file, "--improve", "0")["max"]
    assert [robot.status.max for robot in robots] == [optimum, optimum]
    assert all("a trade made the plan" in robot.log for robot in robots)


def test_ctrl_c_prints_the_best_plan_so_far(tmp_path):
    file = tmp_path / "mission.json"
    targets = [{"id": str(i), "x": i * i % 997, "y": i * i * i % 991} for i in range(500)]
    file.write_text(json.dumps({"robots": [{"name": "tb1", "x": 0, "y": 0}], "targets": targets}))
    auctioned = solve(file, "--improve", "0")["max"]

    screen, terminal = pty.openpty()
    command = ["auction", "solve", file, "--improve", "1h", "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ) as solver:
        os.close(terminal)
        shown = ""
        while shown.count("(Ctrl-C") <= shown.count(f"-> {auctioned:.2f} "):
            shown += os.read(screen, 4096).decode()
        solver.send_signal(signal.SIGINT)
        plan = json.load(solver.stdout)
    os.close(screen)
    assert solver.returncode == 0
    assert plan["max"] < auctioned
    assert len(plan["routes"][0]["targets"]) == len(targets)
