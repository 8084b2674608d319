"""Runs one part of the benchmarks, or all of them with their defaults."""

import argparse
import sys
from pathlib import Path

from bench import (
    blind,
    clutter,
    deliveries,
    driven,
    exchanges,
    fresh,
    jams,
    maps,
    nodes,
    page,
    quality,
    queues,
    scale,
    traffic,
)
from bench.errors import BenchError

# A part is a module with a docstring, add_arguments(parser) and run(options). It finds the
# product on PATH, heeds options.quick and writes into options.out.
PARTS = {
    "quality": quality,
    "blind": blind,
    "fresh": fresh,
    "deliveries": deliveries,
    "driven": driven,
    "exchanges": exchanges,
    "maps": maps,
    "clutter": clutter,
    "scale": scale,
    "traffic": traffic,
    "queues": queues,
    "jams": jams,
    "nodes": nodes,
    "page": page,
}

OUT = Path(__file__).resolve().parent.parent / "out" / "bench"


def main(arguments: list[str]) -> None:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--quick", action="store_true", help="a short trial, too small to quote")
    common.add_argument(
        "--out", type=Path, help="folder for the results (default: out/bench, or out/bench/quick)"
    )
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__, parents=[common])
    parts = parser.add_subparsers(dest="part", title="parts")
    for name, part in PARTS.items():
        part.add_arguments(parts.add_parser(name, help=part.__doc__, parents=[common]))

    chosen = parser.parse_args(arguments).part
    if chosen:
        arguments.remove(chosen)
    for name in [chosen] if chosen else PARTS:
        options = parser.parse_args([name, *arguments])
        options.out = options.out or (OUT / "quick" if options.quick else OUT)
        options.out.mkdir(parents=True, exist_ok=True)
        PARTS[name].run(options)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except (BenchError, OSError) as error:
        sys.exit(f"bench: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
