"""What all dialects share while they run a launch tree."""
