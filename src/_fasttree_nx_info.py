"""What NetworkX's help says of the fasttree backend.

Every ``import networkx`` loads this module. So it imports nothing and stands outside the package,
whose ``__init__`` loads NumPy.
"""

_NEEDS = {
    "average_clustering": "`weight` must be None.",
    "average_shortest_path_length": "`weight` must be None.",
    "betweenness_centrality": "`weight` must be None.",
    "closeness_centrality": "`distance` and `sp` must be None.",
    "clustering": "`weight` must be None.",
    "diameter": "`weight` and `e` must be None.",
    "harmonic_centrality": "`distance` must be None.",
    "wiener_index": "`weight` must be None.",
}


def get_info() -> dict[str, object]:
    return {
        "backend_name": "fasttree",
        "project": "fasttree",
        "package": "fasttree",
        "short_summary": "Compiled, parallel measures of undirected, unweighted graphs.",
        "functions": {name: {"additional_docs": needs} for name, needs in _NEEDS.items()},
    }
