"""Runs us beside the peers. ``python -m benchmarks --help`` tells how."""
