"""JSON: node-link, NetworkX's adjacency form, Cytoscape.js, tables and matrices.

All are told apart by their content. Node-link is the one that is written.
"""

from fasttree._formats.json.reading import read
from fasttree._formats.json.writing import write_node_link as write

__all__ = ["read", "write"]
