"""Rules about xacro templates. ``log`` notes what an expansion did, for the rules that look at that."""
