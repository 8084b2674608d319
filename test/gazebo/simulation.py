"""Runs gazebo.launch.py as users do, and judges it by Gazebo's true poses."""

import contextlib
import json
import math
import os
import re
import shutil
import signal
import sys
import uuid

import yaml
from ament_index_python.packages import get_package_share_path
from auction_routing.msg import Status
from harness import LATCHED, ROOT
from truth import TOPIC, Truth, seconds

sys.path.insert(0, str(ROOT / "launch"))

from auction_launch import mission as missions

SAMPLE = ROOT / "examples/tb3_sandbox.yaml"
REPORTS = ROOT / "out/gazebo"
ARRIVAL_TOLERANCE = 0.5  # metres; the node's default
TOUCHING = 0.44  # metres between two robots' centres: twice the default robot_radius
PATIENCE = 1200  # seconds; a small computer simulates at a tenth of real time


def provide_display(world):
    """Starts a virtual display if there is none: Gazebo renders its lidars."""
    if not world.env.get("DISPLAY"):
        server = world.start("Xvfb", ["Xvfb", "-displayfd", 1, "-nolisten", "tcp"])
        number = world.wait(lambda: re.search(r"^(\d+)\n", server.log, re.MULTILINE), "for Xvfb")
        world.env["DISPLAY"] = f":{number[1]}"


class Simulation:
    """A running launch. The mission is a file, or the text of one."""

    def __init__(
        self, world, mission=SAMPLE, controller=None, to_the_end=True, sdf=None, **parameters
    ):
        """The controller is "mppi", or a whole tree of Nav2's parameters."""
        self.world = world
        world.patience = PATIENCE
        world.env |= {"GZ_IP": "127.0.0.1", "GZ_PARTITION": uuid.uuid4().hex}
        world.env["PYTHONUNBUFFERED"] = "1"
        arguments = ["gui:=false", "rviz:=false", f"exit_when_done:={str(to_the_end).lower()}"]
        if isinstance(mission, str):
            mission = self._file("mission.yaml", mission)
        if mission != SAMPLE:
            arguments.append(f"mission:={mission}")
        if sdf:
            arguments.append(f"world:={sdf}")
        if controller == "mppi":
            usual = get_package_share_path("nav2_bringup") / "params/nav2_params.yaml"
            arguments.append(f"nav2_params_file:={usual}")
        elif isinstance(controller, dict):
            own = self._file("nav2.yaml", yaml.safe_dump(controller))
            arguments.append(f"nav2_params_file:={own}")
        remaps = parameters.pop("remaps", None)
        if parameters:
            by_node = parameters.pop("by_node", None) or {"/**": parameters}
            own = yaml.safe_dump({node: {"ros__parameters": p} for node, p in by_node.items()})
            arguments.append(f"params_file:={self._file('own.yaml', own)}")

        names = [robot["name"] for robot in missions.load(mission)["robots"]]
        self.statuses, self.plan, self.endings = {}, None, {}
        self.remark = None  # a test may give its own summary
        self.subscriptions = [
            world.node.create_subscription(Status, f"/{n}/auction_node/status", self._hear, LATCHED)
            for n in names
        ]
        # Each leads a process group of its own, so that nothing outlives the test.
        file = ["auction_routing", "gazebo.launch.py"]
        if remaps:
            rules = [{"set_remap": {"from": old, "to": new}} for old, new in remaps.items()]
            usual = {"file": "$(find-pkg-share auction_routing)/launch/gazebo.launch.py"}
            text = yaml.safe_dump({"launch": [*rules, {"include": usual}]})
            file = [self._file("remapped.launch.yaml", text)]
        launch = ["setsid", "ros2", "launch", *file, *arguments]
        self.launch = world.start("launch", launch)
        self.poses = world.start(
            "poses", ["setsid", "gz", "topic", "-e", "--json-output", "-t", TOPIC]
        )
        self.truth = Truth(self.poses.log_path, names)

    def _file(self, name, text):
        (self.world.folder / name).write_text(text)
        return self.world.folder / name

    def _hear(self, status):
        self.statuses[status.robot] = status
        if self.plan is None and status.max > 0:
            self.plan = status
        for target in status.targets:
            if target.state in ("done", "failed"):
                self.endings.setdefault(target.id, (target, seconds(status.header.stamp)))

    def wait(self, condition, what=""):
        """Waits while the launch runs."""

        def holds():
            result = condition()
            assert result or self.launch.popen.poll() is None, f"the launch ended, waiting {what}"
            return result

        return self.world.wait(holds, what)

    def now(self):
        self.truth.catch_up()
        return self.truth.times[-1]

    def says(self, robot, text):
        """Waits until a robot's status has a text in its activity, or in what it waits for."""

        def said():
            status = self.statuses.get(robot)
            return status and text in f"{status.activity} {status.waiting}"

        self.wait(said, f"for {text!r}")

    def call(self, service, kind, request):
        """Calls a service of Gazebo's world."""
        command = ["gz", "service", "-s", f"/world/default/{service}", "--timeout", "30000"]
        command += ["--reqtype", f"gz.msgs.{kind}", "--reptype", "gz.msgs.Boolean"]
        call = self.world.start(service, [*command, "--req", request])
        self.wait(lambda: call.popen.poll() is not None, f"for {service}")
        assert "true" in call.log, call.log

    def finish(self, *targets):
        """Waits for the launch to end, and checks that the targets were visited, untouched."""
        self.world.wait(lambda: self.launch.popen.poll() is not None, "for the launch to end")
        report = self.report()
        assert self.launch.popen.returncode == 0, report
        assert sorted(report["visits"]) == sorted(targets), report
        assert all(v["off"] <= ARRIVAL_TOLERANCE for v in report["visits"].values()), report
        assert report["closest_approach"] is None or report["closest_approach"] > TOUCHING, report
        return report

    def report(self):
        """Returns where each target was visited from, and how the run compares with its plan."""
        visits = {}
        for id, (target, time) in self.endings.items():
            if target.state == "done":
                x, y, _ = self.truth.pose(target.robot, time)
                off = math.dist((x, y), (target.position.x, target.position.y))
                visits[id] = {"robot": target.robot, "time": time, "from": [x, y], "off": off}
        report = {"visits": visits, "closest_approach": self.truth.closest_approach()}
        if visits:
            took = max(visit["time"] for visit in visits.values()) - seconds(self.plan.adopted)
            report |= {"planned": self.plan.max, "took": took}
        return report

    def stop(self):
        """Ends the launch, so that the test may start another."""
        while self.subscriptions:
            self.world.node.destroy_subscription(self.subscriptions.pop())
        self.launch.stop()
        for process in self.launch, self.poses:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.popen.pid, signal.SIGKILL)

    def close(self, name):
        """Ends the launch, and keeps its log, report and tracks. Returns a summary."""
        self.stop()
        REPORTS.mkdir(parents=True, exist_ok=True)
        shutil.copy(self.launch.log_path, REPORTS / f"{name}.log")
        report = self.report()
        (REPORTS / f"{name}.json").write_text(json.dumps(report, indent=2) + "\n")
        self.truth.write_tracks(REPORTS / f"{name}.csv")
        self.poses.log_path.write_text("")  # megabytes, which a failure would print
        return f"{name}: {self.remark or summary(report)}"


def summary(report):
    visits, parts = report["visits"].values(), [f"{len(report['visits'])} visits"]
    if visits:
        parts.append(f"the farthest from {max(visit['off'] for visit in visits):.2f} m")
        parts.append(f"{report['took']:.0f} s for a plan of {report['planned']:.0f} s")
    if report["closest_approach"] is not None:
        parts.append(f"robots' centres came within {report['closest_approach']:.2f} m")
    return ", ".join(parts)
