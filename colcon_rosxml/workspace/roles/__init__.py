"""What each file is.

``template`` decides from the include graph and from an expansion whether a template is a robot or a part, and gives a
``verdict``. ``arguments`` finds the argument that a robot needs.
"""
