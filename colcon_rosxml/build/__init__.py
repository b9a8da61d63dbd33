"""A package's targets, their freshness and their safe writing. Knows nothing of colcon."""
