"""Your own work at each target. Start the robots with work_service:=/do_work."""

from contextlib import suppress

import rclpy
from auction_routing.srv import DoWork
from rclpy.executors import ExternalShutdownException


def work(request: DoWork.Request, response: DoWork.Response) -> DoWork.Response:
    print(f"{request.robot} is at {request.target.id}", flush=True)  # take a picture here
    response.success = request.target.id != "broken-gauge"
    response.message = "" if response.success else "the gauge cannot be read"
    return response


rclpy.init()
node = rclpy.create_node("work")
node.create_service(DoWork, "do_work", work)
with suppress(KeyboardInterrupt, ExternalShutdownException):
    rclpy.spin(node)
