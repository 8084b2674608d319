"""Prints each status of one robot as a line of JSON, for a test outside its network."""

import json
import signal
import sys

import rclpy
from auction_routing.msg import Status
from harness import LATCHED
from rclpy.signals import SignalHandlerOptions


def show(status):
    view = {
        "team": [mate.name for mate in status.team if not mate.unfit],
        "targets": {t.id: [t.state, t.robot] for t in status.targets},
        "roster": [robot.name for robot in status.roster if robot.heard],
        "paused": status.paused,
    }
    print(json.dumps(view), flush=True)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    node = rclpy.create_node("watcher", enable_rosout=False, start_parameter_services=False)
    node.create_subscription(Status, f"/{sys.argv[1]}/auction_node/status", show, LATCHED)
    rclpy.spin(node)
