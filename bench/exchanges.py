"""Compares many rounds per exchange with the paper's one, in the simulator."""

import argparse

from bench.measure import data_file, go_benchmark, table, write


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = __doc__


def run(options: argparse.Namespace) -> None:
    file = data_file("missions/large/pr1002-10.json")
    pattern = "Agreement/max-path" if options.quick else "Agreement"
    rows = [
        f"{rule} | {f['exchanges']:.0f} | {f['largest-B']:.0f} B | {f['chains-s']:.2f} s | "
        f"{f['one-round-s']:.1f} s | {f['times-sooner']:.0f}"
        for rule, f in go_benchmark("./internal/sim", pattern, "1x").items()
    ]
    write(
        options.out / "exchanges.md",
        "# Exchanges",
        f"Ten robots and 992 targets ({file.stem if file else 'generated'}) over 20 ms links. "
        "Times are simulated, and bids take none to work out.",
        table(
            "Rule | Exchanges | Largest message | Agreement | With one round each | Times sooner",
            rows,
        ),
    )
