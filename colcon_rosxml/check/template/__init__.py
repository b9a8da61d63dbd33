"""Rules about xacro templates."""
