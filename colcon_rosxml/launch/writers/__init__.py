"""Turns a plan into text: a flat launch file, JSON, or a tree for people."""
