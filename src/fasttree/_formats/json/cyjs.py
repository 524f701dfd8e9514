"""Cytoscape.js's JSON, which is read like any other."""

from fasttree._formats.json.reading import read
from fasttree._formats.json.writing import write_cytoscape as write

__all__ = ["read", "write"]
