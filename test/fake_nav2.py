"""A NavigateToPose server in rclpy that misbehaves on command, and a robot's TF.

Run as a program, this is the server. It reads commands from a file and prints what it sees.
Tests use it through Nav2, and move the robot themselves through Body.
"""

import json
import math
import sys
import time
from pathlib import Path

import rclpy
from geometry_msgs.msg import PoseStamped, TransformStamped
from harness import LATCHED
from nav2_msgs import action
from nav2_msgs.action import NavigateToPose
from rclpy.action import ActionClient, ActionServer, CancelResponse, GoalResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future
from tf2_msgs.msg import TFMessage

BRAKING = 0.3  # seconds that a cancel takes, in which a hasty client would send its next goal


def tell(event, **details):
    print(json.dumps({"event": event} | details), flush=True)


class Server(ActionServer):
    """Like Nav2's, it works on one goal, and aborts that when another comes.

    While a goal of NavigateThroughPoses runs, it accepts others and aborts them at once.
    """

    def __init__(self, node, commands):
        self.commands, self.faults = commands, set()
        self.goal = self.verdict = self.cancelled_at = None
        self.held = []
        self.obey()
        super().__init__(
            node,
            NavigateToPose,
            "navigate_to_pose",
            self.work,
            goal_callback=self.consider,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
            callback_group=ReentrantCallbackGroup(),
        )
        self.tour = None
        if kind := getattr(action, "NavigateThroughPoses", None):  # Humble's stand-in lacks it
            name, group = "navigate_through_poses", ReentrantCallbackGroup()
            self.tours = ActionServer(node, kind, name, self.work_through, callback_group=group)
        node.create_timer(0.05, self.obey)

    def obey(self):
        for line in self.commands.readlines():
            command, *faults = line.split()
            if command == "faults":
                self.faults = set(faults)
            elif command == "end_tour":
                self.tour.set_result(None)
            else:
                self.end(command)
        if self.held and "late" not in self.faults:
            self.held.pop(0).set_result(None)
        if self.goal and self.goal.is_cancel_requested and "deaf" not in self.faults:
            self.cancelled_at = self.cancelled_at or time.monotonic()
            if time.monotonic() - self.cancelled_at > BRAKING:
                self.end("canceled")

    async def consider(self, _):
        if "late" in self.faults:
            tell("held")
            self.held.append(Future())
            await self.held[-1]
        if "inactive" in self.faults:
            tell("rejected")
            return GoalResponse.REJECT
        return GoalResponse.ACCEPT

    async def work_through(self, goal):
        if self.goal:
            goal.abort()
        else:
            tell("tour")
            self.tour = Future()
            await self.tour
            self.tour = None
            goal.succeed()
        return action.NavigateThroughPoses.Result()

    async def work(self, goal):
        if self.tour or "no_tf" in self.faults:
            tell("balked")
            goal.abort()
            return NavigateToPose.Result()
        self.end("preempted")
        self.goal, self.verdict = goal, Future()
        pose = goal.request.pose
        at, q = pose.pose.position, pose.pose.orientation
        tell("goal", frame=pose.header.frame_id, pose=[at.x, at.y, 2 * math.atan2(q.z, q.w)])
        verdict = await self.verdict
        {"succeed": goal.succeed, "canceled": goal.canceled}.get(verdict, goal.abort)()
        result = NavigateToPose.Result()
        if verdict == "abort" and hasattr(result, "error_code"):
            result.error_code, result.error_msg = 206, "a cart is on it"
        return result

    def end(self, verdict):
        if self.goal:
            tell(verdict)
            self.verdict.set_result(verdict)
            self.goal = self.cancelled_at = None

    async def _execute_get_result_request(self, request):
        if "lossy" in self.faults:
            tell("lost")
        else:
            await super()._execute_get_result_request(request)


class Nav2:
    """The server in a process of its own.

    Its faults: `inactive` rejects goals, `late` holds its answer back, `deaf` never finishes
    a cancel, `lossy` drops requests for results, and `no_tf` aborts goals at once, with no code.
    """

    def __init__(self, world, name, *faults):
        self.world = world
        self.file = world.folder / f"commands-{len(world.processes)}"
        self.faults(*faults)
        self.process = world.start(f"nav2-{name}", [sys.executable, __file__, name, self.file])

    def command(self, *words):
        with self.file.open("a") as file:
            file.write(" ".join(words) + "\n")

    def faults(self, *faults):
        self.command("faults", *faults)

    def seen(self):
        lines = self.process.log.splitlines(keepends=True)
        return [json.loads(line) for line in lines if line[0] == "{" and line[-1] == "\n"]

    def events(self):
        return [seen["event"] for seen in self.seen()]

    def wait(self, event, count=1):
        self.world.wait(lambda: self.events().count(event) >= count, f"for {event} {count}")

    def goal(self, number):
        """Waits for a goal, counting from 1, and returns its x, y and yaw."""
        self.wait("goal", number)
        goal = [seen for seen in self.seen() if seen["event"] == "goal"][number - 1]
        assert goal["frame"] == "map"
        return goal["pose"]


class Person:
    """Somebody who drives a robot through NavigateThroughPoses."""

    def __init__(self, world, name):
        self.world, self.kind = world, action.NavigateThroughPoses
        self.client = ActionClient(world.node, self.kind, f"/{name}/navigate_through_poses")
        world.wait(self.client.server_is_ready, "for the action")

    def tour(self, *points):
        """Sends a goal, and returns the future of its result."""
        goal = self.kind.Goal()
        for x, y in points:
            pose = PoseStamped()
            pose.header.frame_id = "map"
            pose.pose.position.x, pose.pose.position.y = float(x), float(y)
            getattr(goal.poses, "goals", goal.poses).append(pose)  # Kilted wraps the list
        answer = self.client.send_goal_async(goal)
        self.world.wait(answer.done, "for the tour to be accepted")
        return answer.result().get_result_async()


def transform(parent, child, x=0, y=0, yaw=0):
    message = TransformStamped(child_frame_id=child)
    message.header.frame_id = parent
    shift, turn = message.transform.translation, message.transform.rotation
    shift.x, shift.y, turn.z, turn.w = float(x), float(y), math.sin(yaw / 2), math.cos(yaw / 2)
    return message


class Body:
    """Publishes a robot's TF as a TurtleBot 3 or 4 does, while a test waits."""

    def __init__(self, world, name, x=0, y=0, turtlebot=4):
        self.at, self.yaw, self.localised = (x, y), 0, True
        self.now = world.node.get_clock().now
        topic, self.prefix = ("/tf", f"{name}/") if turtlebot == 3 else (f"/{name}/tf", "")
        base = transform(self.prefix + "base_footprint", self.prefix + "base_link")
        world.node.create_publisher(TFMessage, topic + "_static", LATCHED).publish(
            TFMessage(transforms=[base])
        )
        self.publisher = world.node.create_publisher(TFMessage, topic, 100)
        world.node.create_timer(0.05, self.publish)

    def publish(self):
        # The odom frame is at (10, 20) and turned left, so that a wrong order of transforms shows.
        x, y = self.at
        odometry = y - 20, 10 - x, self.yaw - math.pi / 2
        links = [transform(self.prefix + "odom", self.prefix + "base_footprint", *odometry)]
        if self.localised:
            links.append(transform("map", self.prefix + "odom", 10, 20, math.pi / 2))
        for link in links:
            link.header.stamp = self.now().to_msg()
        self.publisher.publish(TFMessage(transforms=links))


def start(world, name, **parameters):
    """Starts a node whose TF and teammates are never given up on, however busy the machine."""
    patient = {"use_map": False, "transform_timeout": 3600.0, "peer_timeout": 3600.0}
    return world.robot(name, **patient | parameters)


def points(robot):
    """Returns the points of a robot's newest path."""
    poses = robot.path.poses if robot.path else []
    return [(round(p.pose.position.x, 6), round(p.pose.position.y, 6)) for p in poses]


def move(world, robot, body, x, y):
    """Moves a robot that has a route, and waits until its node knows."""
    body.at = x, y
    world.wait(lambda: points(robot)[:1] == [(x, y)], "for the path to start at the robot")


if __name__ == "__main__":
    rclpy.init()
    node = rclpy.create_node("bt_navigator", namespace=sys.argv[1])
    server = Server(node, Path(sys.argv[2]).open())  # noqa: SIM115 - open for as long as it runs
    try:
        rclpy.spin(node)
    except (KeyboardInterrupt, rclpy.executors.ExternalShutdownException):
        sys.exit()
