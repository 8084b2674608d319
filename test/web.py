"""`fleet web`, and a client of its HTTP interface."""

import http.client
import json
import re
from contextlib import closing

from harness import PATIENCE


class Web:
    def __init__(self, world, *flags, port=0):
        self.process = world.start("web", ["fleet", "web", f"--listen=127.0.0.1:{port}", *flags])
        found = world.wait(lambda: re.search(r"(http://\S+:(\d+)/)\n", self.process.log), "for it")
        self.url, self.port = found[1], int(found[2])

    def ask(self, path, body=None, **headers):
        """Returns the status and the JSON of the answer. With a body, it is a POST."""
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, PATIENCE)) as link:
            data = json.dumps(body) if isinstance(body, dict) else body
            link.request("GET" if body is None else "POST", f"/api/{path}", data, headers)
            response = link.getresponse()
            return response.status, json.load(response)
