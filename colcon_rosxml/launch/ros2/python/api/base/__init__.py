"""What all stand-ins build on: the context, text, typed values, and the bases of actions."""
