"""The docking actions of Nav2 or of a TurtleBot 4, for a robot that starts on its dock.

Run as `fake_dock.py NAMESPACE KIND`. It prints what it is asked, and moves nothing.
Docking fails until it gets SIGUSR1.
"""

import signal
import sys
from contextlib import suppress

import rclpy
from rclpy.action import ActionServer, GoalResponse
from rclpy.executors import ExternalShutdownException
from rclpy.qos import qos_profile_sensor_data


class Dock:
    def __init__(self):
        self.docked, self.broken = True, True
        signal.signal(signal.SIGUSR1, self.mend)

    def mend(self, *_):
        self.broken = False

    def move(self, name, goal):
        """Ends a goal, and tells whether it has succeeded."""
        failed = name == "dock" and self.broken
        print(f"{name} {'failed' if failed else 'done'}", flush=True)
        if failed:
            goal.abort()
        else:
            self.docked = name == "dock"
            goal.succeed()
        return not failed


def serve_nav2(node, dock):
    from nav2_msgs.action import DockRobot, UndockRobot

    def go_on(goal):
        request = goal.request
        wanted = request.use_dock_id, request.dock_id, request.navigate_to_staging_pose
        assert wanted == (True, "garage", False), request
        done = dock.move("dock", goal)
        return DockRobot.Result(success=done, error_code=0 if done else 904)

    def go_off(goal):
        assert goal.request.max_undocking_time > 0
        if dock.docked:
            dock.move("undock", goal)
        else:
            goal.abort()  # with the result's defaults, which say that all went well
        return UndockRobot.Result()

    return ActionServer(node, DockRobot, "dock_robot", go_on), ActionServer(
        node, UndockRobot, "undock_robot", go_off
    )


def serve_turtlebot4(node, dock):
    from irobot_create_msgs import action, msg

    def server(kind, name):
        def execute(goal):
            dock.move(name, goal)
            return kind.Result(is_docked=dock.docked)

        def consider(_):
            return GoalResponse.REJECT if dock.docked == (name == "dock") else GoalResponse.ACCEPT

        return ActionServer(node, kind, name, execute, goal_callback=consider)

    status = node.create_publisher(msg.DockStatus, "dock_status", qos_profile_sensor_data)
    node.create_timer(0.1, lambda: status.publish(msg.DockStatus(is_docked=dock.docked)))
    return server(action.Dock, "dock"), server(action.Undock, "undock")


if __name__ == "__main__":
    rclpy.init()
    node = rclpy.create_node("docking_server", namespace=sys.argv[1])
    serve = {"nav2": serve_nav2, "turtlebot4": serve_turtlebot4}[sys.argv[2]]
    servers = serve(node, Dock())
    with suppress(KeyboardInterrupt, ExternalShutdownException):
        rclpy.spin(node)
