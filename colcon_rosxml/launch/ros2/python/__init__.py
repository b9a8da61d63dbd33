"""Runs Python launch files, as one more front end to the ROS 2 actions.

``parent`` starts a ``child`` process and answers its questions over a ``pipe``. In the child, ``guards`` keep the
user's code from changing the machine, and ``api`` stands in for the modules of ROS. A ``session`` runs what the code
returns, with the help of ``look_ahead`` and ``events``. ``blame`` turns its exceptions into errors with a line.
"""
