"""What a template can use without defining it: the names in ``${}``, and the substitutions in ``$()``."""
