"""A URDF as all other layers read it.

``parts`` reads single elements, ``tree`` joins links by their joints, ``poses`` has positions and rotations, and
``versions`` says what each version of URDF adds.
"""
