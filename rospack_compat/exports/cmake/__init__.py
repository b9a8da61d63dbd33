"""Asks CMake for the flags of a package that has a CMake config file, as ament packages do.

``config_file`` finds that file. ``memory`` has the answer if nothing has changed. Otherwise ``probe`` runs CMake on
a small ``project``, ``reply`` reads the answer, and ``watched`` lists from the ``trace`` what that answer depends on.
"""
