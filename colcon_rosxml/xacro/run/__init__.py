"""What changes while a template runs. ``state`` holds the parts together, and ``scope`` has the properties."""
