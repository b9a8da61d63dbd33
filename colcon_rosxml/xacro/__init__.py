"""Template to document."""
