"""An rclpy peer for the binding's tests. The argument names its role."""

# ruff: noqa: ANN001, ANN003, ANN201, ANN202
# mypy: ignore-errors

import sys
import time

import rclpy
from action_msgs.msg import GoalStatus
from rcl_interfaces import srv
from rcl_interfaces.msg import ParameterEvent
from rclpy.action import ActionClient, ActionServer, CancelResponse, GoalResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.task import Future
from std_msgs.msg import String
from test_msgs import msg
from test_msgs.action import Fibonacci
from test_msgs.srv import BasicTypes

LATCHED = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def until(node, condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        rclpy.spin_once(node, timeout_sec=0.02)


def outcome(node, future):
    until(node, future.done)
    return future.result()


def call(node, kind, name, **request):
    client = node.create_client(kind, name)
    until(node, client.service_is_ready)
    return outcome(node, client.call_async(kind.Request(**request)))


def mirror(node):
    """Send each message back, and say how it reads in Python."""

    def reflect(name):
        kind = getattr(msg, name)
        back = node.create_publisher(kind, f"{name}/back", LATCHED)
        seen = node.create_publisher(String, f"{name}/seen", LATCHED)

        def receive(message):
            back.publish(message)
            seen.publish(String(data=repr(message)))

        node.create_subscription(kind, name, receive, LATCHED)

    for name in ("Arrays", "BoundedSequences", "UnboundedSequences", "Defaults", "WStrings"):
        reflect(name)
    rclpy.spin(node)


def service(node):
    """Double numbers, once the Go node has tripled one."""
    assert call(node, BasicTypes, "triple", int64_value=14).int64_value == 42

    def double(request, response):
        response.int64_value = 2 * request.int64_value
        return response

    node.create_service(BasicTypes, "double", double)
    rclpy.spin(node)


def action_server(node):
    """Reject negative orders, abort 0, hold 100 until cancelled and 101 for ever."""
    cancelled = Future()

    async def execute(goal):
        order = goal.request.order
        goal.publish_feedback(Fibonacci.Feedback(sequence=[order]))
        if order >= 100:
            await (cancelled if order == 100 else Future())
            goal.canceled()
        elif order == 0:
            goal.abort()
        else:
            goal.succeed()
        return Fibonacci.Result(sequence=[order])

    def cancel(goal):
        if goal.request.order != 100:
            return CancelResponse.REJECT
        node.executor.create_task(cancelled.set_result, None)
        return CancelResponse.ACCEPT

    ActionServer(
        node,
        Fibonacci,
        "count",
        execute,
        callback_group=ReentrantCallbackGroup(),
        goal_callback=lambda goal: GoalResponse.ACCEPT if goal.order >= 0 else GoalResponse.REJECT,
        cancel_callback=cancel,
    )
    rclpy.spin(node)


def action_client(node):
    """Expect of the Go server what action_server does."""
    client = ActionClient(node, Fibonacci, "count")
    until(node, client.server_is_ready)

    def send(order):
        return outcome(node, client.send_goal_async(Fibonacci.Goal(order=order)))

    def end(goal):
        response = outcome(node, goal.get_result_async())
        return response.status, list(response.result.sequence)

    assert not send(-1).accepted
    assert end(send(5)) == (GoalStatus.STATUS_SUCCEEDED, [5])
    assert end(send(0)) == (GoalStatus.STATUS_ABORTED, [0])
    held = send(100)
    until(node, lambda: held.status == GoalStatus.STATUS_EXECUTING)
    assert len(outcome(node, held.cancel_goal_async()).goals_canceling) == 1
    assert end(held) == (GoalStatus.STATUS_CANCELED, [100])
    assert not outcome(node, held.cancel_goal_async()).goals_canceling


def parameters(node):
    """Use all six parameter services of /tb1/node, and hear its events."""
    events = []

    def ask(kind, name, **request):
        return call(node, kind, f"/tb1/node/{name}", **request)

    def changes(**values):
        return [Parameter(name, value=value).to_parameter_msg() for name, value in values.items()]

    def hear(event):
        if event.node == "/tb1/node" and event.changed_parameters:
            events.append(event)

    node.create_subscription(ParameterEvent, "/parameter_events", hear, 100)
    names = ask(srv.ListParameters, "list_parameters").result.names
    assert names == ["drive", "size", "speed", "rule", "pose", "tools"], names
    types = ask(srv.GetParameterTypes, "get_parameter_types", names=[*names, "nope"]).types
    assert list(types) == [1, 2, 3, 4, 8, 9, 0], types

    _, size, speed, rule, pose, _ = ask(
        srv.DescribeParameters, "describe_parameters", names=names
    ).descriptors
    assert (size.integer_range[0].from_value, size.integer_range[0].to_value) == (0, 2**63 - 1)
    assert (speed.floating_point_range[0].to_value, speed.description) == (5.0, "Top speed.")
    assert rule.additional_constraints == "one of sum, max"
    assert (pose.read_only, rule.read_only) == (True, False)

    each = changes(speed=3, rule="best", pose=[1.0])
    results = ask(srv.SetParameters, "set_parameters", parameters=each).results
    assert [r.successful for r in results] == [True, False, False], results
    assert "rule must be one of sum, max" in results[1].reason
    both = changes(size=7, speed=9.0)
    result = ask(srv.SetParametersAtomically, "set_parameters_atomically", parameters=both).result
    assert not result.successful

    size, speed = ask(srv.GetParameters, "get_parameters", names=["size", "speed"]).values
    assert (size.integer_value, speed.type, speed.double_value) == (1, 3, 3.0)
    until(node, lambda: events)
    assert events[0].changed_parameters == changes(speed=3.0), events


def type_description(node):
    """Ask /node to describe the type of its /rosout."""
    from type_description_interfaces.srv import GetTypeDescription

    def publishers():
        return [p for p in node.get_publishers_info_by_topic("/rosout") if p.node_name == "node"]

    until(node, publishers)
    digest = "RIHS01_" + bytes(publishers()[0].topic_type_hash.value).hex()
    answer = call(node, GetTypeDescription, "/node/get_type_description", type_hash=digest)
    assert answer.type_description.type_description.type_name == "rcl_interfaces/msg/Log", answer
    assert not call(node, GetTypeDescription, "/node/get_type_description", type_hash="").successful


if __name__ == "__main__":
    rclpy.init(args=[])
    globals()[sys.argv[1]](rclpy.create_node("peer"))
