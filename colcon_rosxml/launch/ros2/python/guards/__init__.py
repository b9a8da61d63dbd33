"""Stands between the user's code and the machine. It guards against accidents, and is no sandbox.

What the code reads passes the parent's ``Inputs``, and what it writes goes to a scratch folder.
"""
