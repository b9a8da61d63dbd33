"""The packages, files and nodes that a file names in its text.

Nothing is resolved or run. So this covers Python launch files, broken files, and the branches that are off.
``reading`` is the way in.
"""
