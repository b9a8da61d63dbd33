"""Rules about xacro templates. They look at what an expansion did (``log``), or at the text (``text/``)."""
