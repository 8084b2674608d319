"""The error that ends a benchmark with a message in place of a traceback."""


class BenchError(Exception):
    """Bad input, or a solver that failed or returned an invalid plan."""
