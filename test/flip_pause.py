"""Pauses and resumes a team in turn, through the page at the address given, so many times."""

import sys
import urllib.error
import urllib.request

address, times = sys.argv[1], int(sys.argv[2])
for verb in ["resume", "pause"] * (times // 2):
    while True:
        try:
            urllib.request.urlopen(f"{address}api/{verb}", b"")
        except urllib.error.HTTPError as error:
            print(verb, error.code, error.read().decode(), flush=True)
            if error.code not in (503, 504):  # an operator tries again only if nobody has answered
                raise
        else:
            break
