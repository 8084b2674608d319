"""Benchmarks. `make bench` runs them all, and `bench/run --help` lists the parts."""
