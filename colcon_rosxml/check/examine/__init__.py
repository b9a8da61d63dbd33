"""Expanding or reading one file, deciding what it is, and running the rules on it.

``files`` is the way in. ``failures`` turns the errors of the engines into findings.
"""
