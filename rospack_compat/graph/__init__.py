"""How packages depend on each other: in the order of rospack, as a networkx graph, and as a picture."""
