"""Timings and comparisons with peers. `python -m benchmarks` prints the tables of the docs."""
