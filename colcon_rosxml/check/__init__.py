"""Finding mistakes. The build and ``rosxml check`` run the same rules.

``examine`` expands or reads one file, and hands the result to the rules as one of the ``subjects``. The rules are in
``robot``, ``template``, ``launch``, ``parameters`` and ``package``, where ``catalogue`` finds them. ``folding`` leaves
one finding for each cause. ``run`` does all this for ``rosxml check``.
"""
