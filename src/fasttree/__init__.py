"""Fast, well-balanced spanning trees of unweighted networks."""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from fasttree import distributed, generators
    from fasttree._backbones import backbone
    from fasttree._backbones.convexity import convexity
    from fasttree._backbones.salience import salience
    from fasttree._comparison import compare
    from fasttree._comparison.many import compare_many
    from fasttree._comparison.table import Comparison
    from fasttree._drawing.layouts import layout
    from fasttree._drawing.page import explore
    from fasttree._drawing.plotting import plot
    from fasttree._io.convert import as_graph
    from fasttree._io.reading import read
    from fasttree._io.restrict import restrict
    from fasttree._io.writing import write
    from fasttree._metrics.balance import sackin
    from fasttree._metrics.betweenness import betweenness
    from fasttree._metrics.closeness import closeness, harmonic
    from fasttree._metrics.clustering import clustering
    from fasttree._metrics.diameter import diameter
    from fasttree._metrics.distances import Distances, distance_histogram, distances
    from fasttree._metrics.power_law import PowerLaw, fit_power_law
    from fasttree._metrics.stretch import stretch
    from fasttree._network.graph import Graph
    from fasttree._network.tree import Tree
    from fasttree._network.trees import Trees
    from fasttree._spanning import spanning_tree
    from fasttree._spanning.minimum import minimum_spanning_tree
    from fasttree._spanning.series import edge_frequency, spanning_trees
    from fasttree._spanning.shortest import shortest_path_tree
    from fasttree._util.errors import FormatError, InputWarning

__version__ = "0.1.0"

__all__ = [
    "Comparison",
    "Distances",
    "FormatError",
    "Graph",
    "InputWarning",
    "PowerLaw",
    "Tree",
    "Trees",
    "as_graph",
    "backbone",
    "betweenness",
    "closeness",
    "clustering",
    "compare",
    "compare_many",
    "convexity",
    "diameter",
    "distance_histogram",
    "distances",
    "distributed",
    "edge_frequency",
    "explore",
    "fit_power_law",
    "generators",
    "harmonic",
    "layout",
    "minimum_spanning_tree",
    "plot",
    "read",
    "restrict",
    "sackin",
    "salience",
    "shortest_path_tree",
    "spanning_tree",
    "spanning_trees",
    "stretch",
    "write",
]

# The module of each name, imported on first use: all of them would load some forty kernels.
_HOMES = {
    "Comparison": "_comparison.table",
    "Distances": "_metrics.distances",
    "FormatError": "_util.errors",
    "Graph": "_network.graph",
    "InputWarning": "_util.errors",
    "PowerLaw": "_metrics.power_law",
    "Tree": "_network.tree",
    "Trees": "_network.trees",
    "as_graph": "_io.convert",
    "backbone": "_backbones",
    "betweenness": "_metrics.betweenness",
    "closeness": "_metrics.closeness",
    "clustering": "_metrics.clustering",
    "compare": "_comparison",
    "compare_many": "_comparison.many",
    "convexity": "_backbones.convexity",
    "diameter": "_metrics.diameter",
    "distance_histogram": "_metrics.distances",
    "distances": "_metrics.distances",
    "distributed": "distributed",
    "edge_frequency": "_spanning.series",
    "explore": "_drawing.page",
    "fit_power_law": "_metrics.power_law",
    "generators": "generators",
    "harmonic": "_metrics.closeness",
    "layout": "_drawing.layouts",
    "minimum_spanning_tree": "_spanning.minimum",
    "plot": "_drawing.plotting",
    "read": "_io.reading",
    "restrict": "_io.restrict",
    "sackin": "_metrics.balance",
    "salience": "_backbones.salience",
    "shortest_path_tree": "_spanning.shortest",
    "spanning_tree": "_spanning",
    "spanning_trees": "_spanning.series",
    "stretch": "_metrics.stretch",
    "write": "_io.writing",
}

# Hidden from type checkers, which would take it to mean that any name exists.
if not _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = _importlib.import_module(f"{__name__}.{_HOMES[name]}")
        value = globals()[name] = module if _HOMES[name] == name else getattr(module, name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
