"""Checks the tags of an XML or YAML file and parses their attributes, before any of it runs."""
