"""The demo's processes, and the rclpy client that watches them."""

import ctypes
import fcntl
import json
import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import rclpy
from auction_launch.mission import Mission, namespace, node_parameters
from auction_routing.msg import JobStatusArray, Status, TargetStatus
from demo_recording import Recording
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.signals import SignalHandlerOptions

# Few people use these, and their ports lie above Linux's ephemeral ones.
DOMAINS = range(215, 232)
PATIENCE = 120  # seconds for the nodes to start, to agree, or to answer
STOP_PATIENCE = 10  # seconds for them to end, before they are killed
ENDINGS = TargetStatus.DONE, TargetStatus.FAILED, TargetStatus.CANCELLED


class DemoError(Exception):
    """Why the demo cannot go on, and the exit status for that."""

    def __init__(self, why: str, status: int = 1) -> None:
        super().__init__(why)
        self.status = status


def isolate(stack: ExitStack) -> None:
    """Keep ROS on this machine, in a domain that no other demo has while the stack lasts."""
    for name in ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER", "ROS_LOCALHOST_ONLY"):
        os.environ.pop(name, None)
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    if os.environ.get("ROS_DISTRO") == "humble":
        os.environ["ROS_LOCALHOST_ONLY"] = "1"
    locks = Path(tempfile.gettempdir()) / f"auction_routing-domains-{os.getuid()}"
    locks.mkdir(exist_ok=True)
    for domain in DOMAINS:
        try:
            lock = stack.enter_context((locks / str(domain)).open("a"))
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            continue
        os.environ["ROS_DOMAIN_ID"] = str(domain)
        return
    raise DemoError(f"{len(DOMAINS)} demos are running already")


def end_with_parent() -> None:
    """Have Linux end this process if the demo is killed before it can tidy up."""
    pr_set_pdeathsig = 1
    ctypes.CDLL(None).prctl(pr_set_pdeathsig, signal.SIGTERM)


class Team:
    """A paused fleet_sim, a node per robot and `fleet web`, which last as long as the stack."""

    def __init__(
        self, stack: ExitStack, path: Path, mission: Mission, logs: Path, recording: Recording
    ) -> None:
        self.names = [robot["name"] for robot in mission["robots"]]
        self.statuses: dict[str, Status] = {}  # the newest of each robot
        self.endings: dict[tuple[str, str], TargetStatus] = {}  # by id and robot, in order
        self.sim_log = logs / "fleet_sim.log"
        self._logs = logs
        self._recording = recording
        self._processes: dict[str, tuple[subprocess.Popen[bytes], Path]] = {}
        self._spare = ""  # the process that the team can do without
        self._signal: signal.Signals | None = None

        # Only noted here, so that no signal can cut the tidying up short.
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            stack.callback(signal.signal, number, signal.signal(number, self._note_signal))
        isolate(stack)
        os.environ["ROS_LOG_DIR"] = stack.enter_context(tempfile.TemporaryDirectory())
        state = stack.enter_context(tempfile.TemporaryDirectory())  # each run starts from nothing
        stack.callback(self._stop)
        self._start("fleet_sim", "fleet_sim", ["fleet_sim", str(path.absolute()), "--speed", "0"])
        for robot in mission["robots"]:
            space = namespace(robot)
            stem = "node-" + space.replace("/", "-")
            file = logs / f"{stem}.yaml"
            # The demo waits for the team itself, and knows when a robot will never be ready.
            own = {"team_timeout": 0.0, "state_dir": state}
            parameters = node_parameters(mission, robot) | own
            values = {"/**": {"ros__parameters": parameters}}
            file.write_text(json.dumps(values, ensure_ascii=False, indent=2), "utf-8")
            arguments = ["--ros-args", "-r", f"__ns:=/{space}", "--params-file", str(file)]
            self._start(f"the node of {robot['name']}", stem, ["auction_node", *arguments])
        self._start("fleet web", "web", ["fleet", "web", "--listen=127.0.0.1:0"])

        # Only now, since preexec_fn is not safe once DDS has started threads.
        rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
        stack.callback(rclpy.shutdown)
        self._node = rclpy.create_node("demo")
        stack.callback(self._node.destroy_node)
        self._executor = SingleThreadedExecutor()
        self._executor.add_node(self._node)
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        for robot in mission["robots"]:
            topic = f"/{namespace(robot)}/auction_node/status"
            self._node.create_subscription(Status, topic, self._hear, latched)
            recording.follow(self._node, robot["name"], f"/{namespace(robot)}/tf")
            topic = f"/{namespace(robot)}/auction_node/jobs"
            self._node.create_subscription(JobStatusArray, topic, self._hear_jobs, latched)

    def page(self) -> str:
        """Return the address of the team's page."""

        def printed() -> list[str]:
            return re.findall(r"(http://\S+)\n", (self._logs / "web.log").read_text("utf-8"))

        self.wait(printed, "fleet web to start")
        self._spare = "fleet web"
        return printed()[0]

    def stay(self) -> None:
        """Run until Ctrl-C, or another signal to end."""
        while not self._signal:  # the user may well kill a robot, to see what the others do
            self._executor.spin_once(timeout_sec=0.05)

    def all(self, condition: Callable[[Status], object]) -> bool:
        """Tell whether every robot's newest status meets the condition."""
        return len(self.statuses) == len(self.names) and all(map(condition, self.statuses.values()))

    def spin(self) -> None:
        """Take in the next message, if one comes soon. Raise if a signal came or a process died."""
        self._executor.spin_once(timeout_sec=0.05)
        if self._signal:
            raise DemoError(f"stopped by {self._signal.name}", 128 + self._signal)
        for name, (process, log) in self._processes.items():
            if (code := process.poll()) is not None and name != self._spare:
                how = f"died ({signal.strsignal(-code)})" if code < 0 else f"ended (status {code})"
                tail = log.read_text("utf-8", "replace").splitlines()[-15:]
                raise DemoError("\n  ".join([f"{name} {how}. The end of {log}:", *tail]))

    def wait(self, condition: Callable[[], object], what: str) -> None:
        """Spin until the condition holds, or raise with what each robot is waiting for."""
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.spin()
            if time.monotonic() > deadline:
                lines = [f"gave up waiting for {what}; see {self._logs}"]
                for name in self.names:
                    status = self.statuses.get(name)
                    said = [status.waiting or "ready", *status.problems] if status else ["silent"]
                    lines.append(f"{name}: {'; '.join(said)}")
                raise DemoError("\n  ".join(lines))

    def call(self, service: str, kind: Any, **request: object) -> Any:  # noqa: ANN401 (any service)
        """Return a service's response. The request must be safe to repeat."""
        client = self._node.create_client(kind, service)
        self.wait(client.service_is_ready, service)
        futures: list[Any] = []
        ask_at = 0.0

        def answered() -> bool:
            # DDS drops the reply if the server has not discovered this client yet.
            nonlocal ask_at
            if time.monotonic() > ask_at:
                futures.append(client.call_async(kind.Request(**request)))
                ask_at = time.monotonic() + 5
            return any(future.done() for future in futures)

        self.wait(answered, f"the reply of {service}")
        return next(future.result() for future in futures if future.done())

    def fleet(self, *arguments: str) -> None:
        """Run a command of `fleet` to its end."""
        with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
            command = ["fleet", f"--timeout={PATIENCE}s", *arguments]
            process = subprocess.Popen(command, stdout=output, stderr=output)
            try:
                self.wait(lambda: process.poll() is not None, f"fleet {arguments[0]}")
            finally:
                process.kill()
            output.seek(0)
            if process.wait():
                raise DemoError(f"fleet {arguments[0]} failed: {output.read().strip()}")

    def _hear(self, status: Status) -> None:
        self.statuses[status.robot] = status
        for target in status.targets:
            if target.state in ENDINGS and (target.id, target.robot) not in self.endings:
                self.endings[target.id, target.robot] = target
                self._recording.ending(status, target)
        self._recording.plan(status)
        self._recording.wait(status)

    def _hear_jobs(self, jobs: JobStatusArray) -> None:
        for status in self.statuses.values():
            self._recording.stops(status, jobs)

    def _note_signal(self, number: int, _frame: object) -> None:
        self._signal = signal.Signals(number)

    def _start(self, name: str, stem: str, command: list[str]) -> None:
        log = self._logs / f"{stem}.log"
        with log.open("wb") as output:
            # In a session of its own, so that Ctrl-C reaches only the demo.
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                preexec_fn=end_with_parent,
            )
        self._processes[name] = process, log

    def _stop(self) -> None:
        # The simulator goes last, so that it can answer the nodes' requests to cancel.
        processes = [process for process, _ in self._processes.values()]
        for group in processes[1:], processes[:1]:
            for process in group:
                process.terminate()
            deadline = time.monotonic() + STOP_PATIENCE
            for process in group:
                try:
                    process.wait(deadline - time.monotonic())
                except subprocess.TimeoutExpired:
                    process.kill()
                    process.wait()
