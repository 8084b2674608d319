import fcntl
import os
import signal
import tempfile
from pathlib import Path

import pytest

os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
if os.environ.get("ROS_DISTRO") == "humble":
    os.environ["ROS_LOCALHOST_ONLY"] = "1"

# A background job ignores SIGINT, and so would the Python programs that tests stop with it.
signal.signal(signal.SIGINT, signal.default_int_handler)

DOMAINS = range(30, 100)  # the Go tests have those below


@pytest.fixture
def domain():
    """A domain id that no other test has, even of another run on this machine."""
    locks = Path(tempfile.gettempdir()) / f"auction_routing-domains-{os.getuid()}"
    locks.mkdir(exist_ok=True)
    files = [locks / str(domain) for domain in DOMAINS]
    for file in sorted(files, key=lambda file: file.stat().st_mtime if file.exists() else 0):
        with file.open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            file.touch()  # so that it is the last to be used again
            yield int(file.name)
            return
    pytest.fail("every ROS domain is in use")


@pytest.fixture
def world(domain, tmp_path):
    from harness import World  # needs the built package, which not every test does

    world = World(domain, tmp_path)
    yield world
    world.close()


@pytest.fixture
def data():
    if "AUCTION_DATA" not in os.environ:
        pytest.skip("AUCTION_DATA does not name the folder of public maps and missions")
    return Path(os.environ["AUCTION_DATA"])
