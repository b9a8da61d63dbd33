"""What each file is.

``summary`` reads one file as text, ``graph`` joins the summaries of a package, and ``template`` decides from the graph
and from an expansion whether a template is a robot or a part. ``arguments`` finds the argument that a robot needs.
"""
