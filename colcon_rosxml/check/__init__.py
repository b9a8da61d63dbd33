"""Findings about templates, robots, launch files and manifests."""
