"""Every public computation as a call on a graph, for tests that hold all of them to one rule."""

import io
import pickle
from functools import cached_property, partial

import numpy as np

import fasttree as ft
from fasttree._formats import FORMATS
from fasttree._spanning import METHODS
from fasttree._spanning.minimum import WEIGHTED_METHODS


class Workload:
    """A weighted graph, and the inputs that the jobs make from it."""

    def __init__(self, graph):
        self.edges = graph.edges()
        self.weights = np.arange(graph.n_edges) % 97.0
        self.graph = ft.Graph.from_edges(self.edges, labels=graph.labels, weights=self.weights + 1)
        self.tree = ft.spanning_tree(self.graph, rng=0)
        self._files = {}

    @cached_property
    def matrix(self):
        return self.graph.to_scipy()

    def file(self, format):
        if format not in self._files:
            self._files[format] = written(self.graph, format)
        return io.BytesIO(self._files[format])


def written(x, format):
    ft.write(x, file := io.BytesIO(), format=format)
    return file.getvalue()


def _on(attribute, function, *arguments, **options):
    return lambda s: function(getattr(s, attribute), *arguments, **options)


_on_graph, _on_tree = partial(_on, "graph"), partial(_on, "tree")
# Arrow has an allocator of its own.
WRITABLE = [name for name, row in FORMATS.items() if row.writable and name != "parquet"]
_BY_NODE = (ft.distances, ft.distance_histogram, ft.closeness, ft.harmonic, ft.betweenness)

# The docs give these as O(nm) on a graph with cycles.
ALL_PAIRS = {f.__name__: _on_graph(f, workers=2) for f in _BY_NODE}
ALL_PAIRS["convexity"] = _on_graph(ft.convexity, runs=2, rng=0, workers=2)
KERNELS = {
    **{name: _on_graph(ft.spanning_tree, name, rng=0) for name in METHODS},
    **{f"minimum {name}": _on_graph(ft.minimum_spanning_tree, name) for name in WEIGHTED_METHODS},
    **{f"tree {f.__name__}": _on_tree(f) for f in (*_BY_NODE, ft.diameter, ft.sackin, ft.layout)},
    **{
        f"many {name}": _on_graph(ft.spanning_trees, 13, name, rng=0, workers=2)
        for name in ("bfs", "bfs-hub", "kruskal")
    },
    "shortest_path_tree": _on_graph(ft.shortest_path_tree, rng=0),
    "edge_frequency": _on_graph(ft.edge_frequency, 2, rng=0, workers=2),
    "backbone": _on_graph(ft.backbone, rng=0, workers=2),
    "convex backbone": _on_graph(ft.backbone, "convex"),
    "salience": _on_graph(ft.salience, samples=40, rng=0, workers=2),
    "weighted salience": _on_graph(ft.salience, weight=True, samples=2, rng=0, workers=2),
    "from_edges": lambda s: ft.Graph.from_edges(s.edges, labels=s.graph.labels, weights=s.weights),
    "relabel": lambda s: ft.Graph.from_edges(s.graph.labels[s.edges], relabel=True),
    "from_csr": lambda s: ft.Graph.from_csr(s.graph.indptr, s.graph.indices),
    "from_parent": lambda s: ft.Tree.from_parent(s.tree.parent).depth,
    "lca": lambda s: ft.Tree.from_parent(s.tree.parent).lca(*s.edges.T),
    "graph distance": lambda s: s.graph.with_node_data().distance(*s.edges.T, workers=2),
    "graph path": lambda s: s.graph.with_node_data().path(0, s.graph.n_nodes - 1),
    "weighted distance": lambda s: ft.minimum_spanning_tree(s.graph).distance(
        *s.edges.T, weighted=True
    ),
    "subtree_sum": lambda s: s.tree.subtree_sum(s.graph.degree),
    "has_edge": lambda s: s.graph.has_edge(*s.edges.T),
    "index": lambda s: s.graph.with_node_data().index(s.graph.labels),
    "largest_component": _on_graph(ft.Graph.largest_component),
    "pickle": lambda s: pickle.loads(pickle.dumps((s.graph, s.tree))),
    "stretch": lambda s: ft.stretch(s.graph, s.tree),
    "restrict": lambda s: ft.restrict(s.graph, s.tree),
    "diameter": _on_graph(ft.diameter),
    "clustering": _on_graph(ft.clustering, workers=2),
    "sampled distances": _on_graph(ft.distances, samples=40, rng=0, workers=2),
    "compare": _on_graph(ft.compare, trials=2, samples=9, rng=0, workers=2),
    "layout": _on_graph(ft.layout),
    "power law": lambda s: ft.fit_power_law(s.graph.degree, bootstrap=1, rng=0),
    "erdos_renyi": lambda s: ft.generators.erdos_renyi(s.graph.n_nodes, 4, rng=0),
    "barabasi_albert": lambda s: ft.generators.barabasi_albert(s.graph.n_nodes, 4, rng=0),
}
FILES = {
    **{f"write {name}": _on_tree(written, name) for name in WRITABLE},
    **{
        f"read {name}": lambda s, name=name: ft.read(s.file(name), format=name, weight=True)
        for name in WRITABLE
        if name not in ("newick", "dot")
    },
}
