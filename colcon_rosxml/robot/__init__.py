"""A URDF as all other layers read it: ``parts`` reads single elements, and ``tree`` joins links by their joints."""
