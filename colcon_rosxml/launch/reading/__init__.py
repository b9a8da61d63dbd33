"""Turns a launch file into a tree of tags, and tells which dialect it is written in."""
