"""Where the robots truly were, by Gazebo."""

import bisect
import itertools
import json
import math

TOPIC = "/world/default/dynamic_pose/info"


def seconds(stamp):
    return stamp.sec + stamp.nanosec / 1e9


class Truth:
    """Reads the poses that `gz topic` writes to a file. Times are simulated seconds."""

    def __init__(self, file, robots):
        self.file, self.robots, self.read_to = file, set(robots), 0
        self.times, self.poses = [], []  # a pose is x, y and yaw, by robot

    def catch_up(self):
        with self.file.open("rb") as lines:
            lines.seek(self.read_to)
            for line in lines:
                if not line.endswith(b"\n"):
                    break
                self.read_to += len(line)
                if line.startswith(b"{"):
                    self._add(json.loads(line))

    def _add(self, message):
        # Protobuf's JSON leaves out every field that is zero.
        poses = {}
        for pose in message.get("pose", []):
            if pose["name"] in self.robots:
                at, turn = pose["position"], pose["orientation"]
                yaw = 2 * math.atan2(turn.get("z", 0), turn.get("w", 0))
                poses[pose["name"]] = at.get("x", 0), at.get("y", 0), yaw
        if len(poses) == len(self.robots):
            stamp = message["header"]["stamp"]
            self.times.append(int(stamp.get("sec", 0)) + stamp.get("nsec", 0) / 1e9)
            self.poses.append(poses)

    def pose(self, robot, time=math.inf):
        """Returns a robot's pose at a time, or else its newest."""
        self.catch_up()
        assert self.times, f"Gazebo has published no poses on {TOPIC}"
        return self.poses[min(bisect.bisect_left(self.times, time), len(self.times) - 1)][robot]

    def nearest(self, robot, box, since=0.0):
        """Returns how near a robot's centre has come to a box: left, bottom, right and top."""
        self.catch_up()
        left, bottom, right, top = box
        places = (poses[robot] for poses in self.poses[bisect.bisect_left(self.times, since) :])
        gaps = ((max(left - x, x - right, 0), max(bottom - y, y - top, 0)) for x, y, _ in places)
        return min(math.hypot(*gap) for gap in gaps)

    def write_tracks(self, file):
        """Saves every tenth pose, in the columns of `auction simulate --tracks`."""
        rows = ["time,robot,x,y"]
        for time, poses in list(zip(self.times, self.poses, strict=True))[::10]:
            rows += [f"{time:.3f},{name},{x:.3f},{y:.3f}" for name, (x, y, _) in poses.items()]
        file.write_text("\n".join(rows) + "\n")

    def closest_approach(self):
        """Returns the least distance between any two robots' centres, or None for a lone robot."""
        self.catch_up()
        pairs = (itertools.combinations(poses.values(), 2) for poses in self.poses)
        distances = (math.dist(a[:2], b[:2]) for a, b in itertools.chain.from_iterable(pairs))
        return min(distances, default=None)
