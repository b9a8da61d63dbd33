"""Launch file to plan."""
