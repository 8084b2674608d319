"""Real nodes in their own processes, and an rclpy client that talks to them."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import rclpy
import yaml
from auction_routing.msg import Status, Target, TargetArray
from auction_routing.srv import AddTargets
from geometry_msgs.msg import Point, PoseArray
from nav_msgs.msg import OccupancyGrid
from nav_msgs.msg import Path as PathMessage
from rcl_interfaces.srv import SetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile

ROOT = Path(__file__).resolve().parent.parent
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
PATIENCE = 90  # seconds; only a failing test waits this long


def solve(mission, *flags):
    """Returns what `auction solve --json` makes of a mission file."""
    command = ["auction", "solve", str(mission), "--json", *flags]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def target(id, x, y, **more):
    return Target(id=id, position=Point(x=float(x), y=float(y)), **more)


def grid(rows, resolution=0.1):
    """Returns a map drawn in text, top row first: # is occupied and ? unknown."""
    message = OccupancyGrid()
    message.header.frame_id = "map"
    message.info.resolution = resolution
    message.info.width, message.info.height = len(rows[0]), len(rows)
    message.data = [{"#": 100, "?": -1}.get(c, 0) for row in reversed(rows) for c in row]
    return message


class Process:
    """A program under test, with its output in a file."""

    def __init__(self, command, log, env):
        self.log_path = log
        with log.open("w") as out:
            self.popen = subprocess.Popen(command, stdout=out, stderr=subprocess.STDOUT, env=env)

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")

    def stop(self, how=signal.SIGINT):
        if self.popen.poll() is None:
            self.popen.send_signal(how)
        try:
            return self.popen.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            self.popen.send_signal(signal.SIGQUIT)  # Go prints every stack
            self.popen.wait(PATIENCE)
            raise AssertionError(f"{self.log_path.name} would not stop:\n{self.log}") from None
        finally:
            self.popen.kill()


class Robot(Process):
    """An auction_node, and the newest message on each of its topics."""

    status = stops = path = None

    def route(self):
        """Returns the ids on this robot's route, in the plan that it adopted."""
        return next(list(r.targets) for r in self.status.routes if r.robot == self.status.robot)

    def targets(self):
        return {t.id: t for t in self.status.targets} if self.status else {}

    def states(self):
        return {id: t.state for id, t in self.targets().items()}


class World:
    """One ROS domain. Nothing in it runs but while a test waits."""

    def __init__(self, domain, folder):
        self.folder = folder
        self.env = os.environ | {
            "ROS_DOMAIN_ID": str(domain),
            "ROS_HOME": str(folder / "ros"),
            "ROS_LOG_DIR": str(folder),
        }
        self.processes, self.patience = [], PATIENCE
        self.context = rclpy.Context()
        rclpy.init(context=self.context, domain_id=domain)
        self.node = rclpy.create_node("tester", context=self.context)
        self.executor = SingleThreadedExecutor(context=self.context)
        self.executor.add_node(self.node)

    def close(self):
        for process in self.processes:
            if process.popen.poll() is None:
                process.popen.send_signal(signal.SIGINT)
        for process in self.processes:
            if process.popen.args[0] == sys.executable:
                # Fast DDS can hang when programs stop together. Only ours guard against that.
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.popen.wait(5)
                process.popen.kill()
            # Signal 0 only waits. pytest shows the output if the test has failed.
            print(f"--- {process.log_path.name}: exit {process.stop(0)}\n{process.log[-6000:]}")
        self.executor.shutdown()
        self.node.destroy_node()
        self.context.try_shutdown()
        assert not any("panic:" in process.log for process in self.processes)

    def use_stand_in(self, name):
        """Gives the processes that start from now on one of the packages built only for tests."""
        prefix = Path(os.environ.get("AUCTION_BUILD_DIR", "")) / "stand-ins" / name
        if not (prefix / "built").exists():
            pytest.skip(f"the stand-in {name} is not built")
        for variable, folder in (
            ("AMENT_PREFIX_PATH", prefix),
            ("LD_LIBRARY_PATH", prefix / "lib"),
            ("PYTHONPATH", next(prefix.glob("**/*-packages"))),
        ):
            self.env[variable] = f"{folder}:{self.env[variable]}"

    def start(self, name, command, kind=Process):
        log = self.folder / f"{name}-{len(self.processes)}.log"
        self.processes.append(kind([str(word) for word in command], log, self.env))
        return self.processes[-1]

    def robot(self, name, *ros_args, prefix=(), **parameters):
        """Starts a node in the namespace `name`, through the command `prefix` if there is one."""
        file = self.folder / f"{name}-{len(self.processes)}.yaml"
        file.write_text(
            yaml.safe_dump(
                {"/**": {"ros__parameters": {"team_size": 1, "improve_time": 0.0} | parameters}}
            )
        )
        command = ["auction_node", "--ros-args", "-r", f"__ns:=/{name}", "--params-file", file]
        robot = self.start(name, [*prefix, *command, *ros_args], Robot)
        for kind, topic in (Status, "status"), (PoseArray, "stops"), (PathMessage, "path"):
            self.node.create_subscription(
                kind,
                f"/{name}/auction_node/{topic}",
                lambda message, topic=topic: setattr(robot, topic, message),
                LATCHED,
            )
        return robot

    def fixed(self, name, x, y, *ros_args, **parameters):
        """Starts a robot that only plans, on an open floor unless told otherwise."""
        defaults = {"pose_source": "fixed", "start_pose": [float(x), float(y)], "use_map": False}
        return self.robot(name, *ros_args, **defaults | parameters)

    def wait(self, condition, what=""):
        """Runs the client until condition gives something true, and returns that."""
        deadline = time.monotonic() + self.patience
        while not (result := condition()):
            assert time.monotonic() < deadline, f"gave up waiting {what}"
            self.executor.spin_once(timeout_sec=0.02)
        return result

    def wait_for_log(self, process, text):
        self.wait(lambda: text in process.log, f"for {text!r} in the log")

    def settle(self, robots, count):
        """Waits until the robots have one plan for `count` targets."""

        def agreed():
            views = [robot.status for robot in robots]
            return all(
                view
                and view.settled
                and len(view.targets) == count
                and len(view.routes) == len(robots)
                for view in views
            ) and all(view.auction == views[0].auction for view in views)

        self.wait(agreed, "for a plan")

    def latch(self, topic, message):
        publisher = self.node.create_publisher(type(message), topic, LATCHED)
        publisher.publish(message)
        return publisher

    def publish(self, topic, message, listeners=1):
        """Publishes once, not latched, when `listeners` subscriptions can hear it."""
        publisher = self.node.create_publisher(type(message), topic, 10)
        self.wait(lambda: publisher.get_subscription_count() >= listeners, f"for {topic}")
        publisher.publish(message)
        return publisher

    def send(self, targets):
        return self.latch("/auction/targets", TargetArray(targets=targets))

    def listen(self, kind, topic, qos=100):
        """Returns a list that fills with the topic's messages."""
        heard = []
        self.node.create_subscription(kind, topic, heard.append, qos)
        return heard

    def call(self, name, service, kind, **request):
        return self.request(f"/{name}/auction_node/{service}", kind, **request)

    def set_parameter(self, node, name, value):
        parameters = [Parameter(name, value=value).to_parameter_msg()]
        reply = self.request(f"{node}/set_parameters", SetParameters, parameters=parameters)
        assert reply.results[0].successful, reply.results[0].reason

    def request(self, service, kind, **request):
        client = self.node.create_client(kind, service)
        self.wait(client.service_is_ready, f"for {service}")
        # The server of a killed node stays in the graph for a while. The client then seems ready
        # before it has met the new one, and a request that it sends meanwhile is lost.
        haunted = any(p.popen.returncode == -signal.SIGKILL for p in self.processes)
        calls, due = [], 0.0

        def answered():
            nonlocal due
            if not calls or (haunted and time.monotonic() > due):
                calls.append(client.call_async(kind.Request(**request)))
                due = time.monotonic() + 10
            return [call for call in calls if call.done()]

        reply = self.wait(answered, f"for the reply of {service}")[0].result()
        self.node.destroy_client(client)
        return reply

    def add(self, name, targets, **more):
        return self.call(name, "add_targets", AddTargets, targets=targets, **more)

    def run(self, *command):
        """Runs a program to its end, and returns its exit status and output."""
        process = self.start(Path(command[0]).name, command)
        self.wait(lambda: process.popen.poll() is not None, f"for {command}")
        return process.popen.returncode, process.log
