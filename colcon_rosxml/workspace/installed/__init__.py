"""The install space as it is.

``built`` is what colcon has told us about the workspace. ``inventory`` goes by the ``evidence`` of an install to sort
the ``contents`` of a share folder by who put them there. ``view`` shows all this to one package, and ``disk`` to one of
its targets.
"""
