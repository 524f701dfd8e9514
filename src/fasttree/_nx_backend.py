"""The NetworkX backend: ``nx.diameter(G, backend="fasttree")`` and seven more.

Each function gives NetworkX's types, keys, key order and errors, down to the integer 0 among
floats. Self-loops and parallel edges change none of these measures.

Calls are read by the signatures of the installed NetworkX. A parameter that our function lacks is
dropped while it has NetworkX's default, and any other value declines the call.
"""

from __future__ import annotations

import functools
import inspect
import math
from collections.abc import Callable, Collection, Hashable
from numbers import Real
from typing import Any, TypeVar

import networkx as nx
import numpy as np

from fasttree._io.convert import as_graph
from fasttree._metrics.betweenness import dependencies_on, pairs_through
from fasttree._metrics.closeness import closeness, harmonic
from fasttree._metrics.clustering import clustering as local_clustering
from fasttree._metrics.diameter import diameter as longest_distance
from fasttree._metrics.distances import distances
from fasttree._metrics.multi_source import sum_distances
from fasttree._network.graph import Graph
from fasttree._spanning import spanning_tree
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.workers import as_workers

# Without weights, all of these find the same distances.
_METHODS = (
    None,
    "unweighted",
    "dijkstra",
    "bellman-ford",
    "floyd-warshall",
    "floyd-warshall-numpy",
)
# The parameters that bring in lengths other than hops.
_DECLINED = ("weight", "distance", "e")
# A search made alone costs about as much as this many sources of a bit-parallel one.
_SOURCES_PER_SEARCH = 64

_Result = TypeVar("_Result")


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason for declining, which NetworkX logs."""
    try:
        given = _arguments(name, args, kwargs)
    except NotImplementedError as reason:
        return str(reason)
    G = given["G"]
    if not isinstance(G, nx.Graph) or G.is_directed():
        return "only undirected NetworkX graphs are supported"
    for parameter in _DECLINED:
        if given.get(parameter) is not None:
            return f"`{parameter}` is not supported"
    return True


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Asked only when NetworkX chooses among backends."""
    try:
        given = _arguments(name, args, kwargs)
    except NotImplementedError as reason:
        return str(reason)
    if given.get("nodes") is not None:
        return "the clustering of some nodes needs no pass over the whole graph"
    if not any(_is_same(given.get("method"), method) for method in _METHODS):
        return "this `method` is unknown here, and NetworkX may have it"
    return True


def convert_from_nx(G: Any, *args: Any, **kwargs: Any) -> Any:
    """Leave the conversion to each function.

    NetworkX would cache a converted graph, and a view's cache outlives changes to its base.
    """
    return G


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def _dispatched(function: Callable[..., _Result]) -> Callable[..., _Result]:
    """Let `function` be called as NetworkX's is. NetworkX passes every argument, defaults too."""

    @functools.wraps(function)
    def call(*args: Any, **kwargs: Any) -> _Result:
        return function(**_arguments(function.__name__, args, kwargs))

    return call


@_dispatched
def average_shortest_path_length(G: Any, weight: None = None, method: str | None = None) -> float:
    graph = _convert(G)
    if method not in _METHODS:
        raise ValueError(f"method not supported: {method}")
    if not graph.n_nodes:
        raise nx.NetworkXPointlessConcept(
            "the null graph has no paths, thus there is no average shortest path length"
        )
    if graph._components.any():
        raise nx.NetworkXError("Graph is not connected.")
    return distances(graph).mean if graph.n_nodes > 1 else 0


@_dispatched
def wiener_index(G: Any, weight: None = None) -> float:
    graph = _convert(G)
    if not graph.n_nodes:
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    return math.inf if graph._components.any() else float(distances(graph).wiener)


@_dispatched
def diameter(G: Any, e: None = None, usebounds: bool = False, weight: None = None) -> int:
    graph = _convert(G)
    if not graph.n_nodes:
        # The error depends on the versions of NetworkX and Python, so NetworkX raises it.
        return int(nx.diameter(G, usebounds=usebounds, backend="networkx"))
    if graph._components.any():
        raise nx.NetworkXError(
            "Cannot compute metric because graph is not connected."
            if usebounds is True
            else "Found infinite path length because the graph is not connected"
        )
    return longest_distance(graph)


@_dispatched
def closeness_centrality(
    G: Any, u: Hashable = None, distance: None = None, wf_improved: bool = True
) -> dict[Hashable, float] | float:
    graph = _convert(G)
    n = graph.n_nodes
    if u is None:
        scores = closeness(graph)
        if not wf_improved:
            scores = scores * (n - 1) / np.maximum(_others_reached(graph), 1)
        return _by_node(G, scores)
    if u not in G:
        raise nx.NodeNotFound(f"Source {u} is not in G")
    hops = _hops(graph, graph._components, _positions(G)[u])
    reached = int(np.count_nonzero(hops))
    if not reached:
        return 0.0
    return reached / int(hops.sum(dtype=np.int64)) * (reached / (n - 1) if wf_improved else 1)


@_dispatched
def harmonic_centrality(
    G: Any, nbunch: Any = None, distance: None = None, sources: Any = None
) -> dict[Hashable, float]:
    graph, position = _convert(G), _positions(G)
    # NetworkX's keys are in the order of such a set.
    wanted = set(G.nbunch_iter(nbunch))
    sums = _inverse_sums(
        graph,
        np.array([position[v] for v in wanted], np.intp),
        np.array(sorted({position[v] for v in G.nbunch_iter(sources)}), np.intp),
    )
    return _with_integer_zeros(_by_node(wanted, sums))


@_dispatched
def betweenness_centrality(
    G: Any,
    k: int | None = None,
    normalized: bool = True,
    weight: None = None,
    endpoints: bool = False,
    seed: Any = None,
) -> dict[Hashable, float]:
    graph = _convert(G)
    if k is not None and k != len(G):
        # NetworkX has made `seed` a generator, and this is its own draw, with its errors.
        sources = np.array(seed.sample(range(len(G)), k), np.intp)
        return _by_node(G, _sampled_betweenness(graph, sources, normalized, endpoints))
    pairs = pairs_through(graph, as_workers(None), False)
    if endpoints:
        pairs += _others_reached(graph)
    ends = graph.n_nodes if endpoints else graph.n_nodes - 1
    if normalized and ends > 1:
        pairs /= math.comb(ends, 2)
    return _by_node(G, pairs)


@_dispatched
def clustering(G: Any, nodes: Any = None, weight: None = None) -> Any:
    graph = _convert(G)
    if G.is_multigraph():
        raise nx.NetworkXNotImplemented("not implemented for multigraph type")
    scores = _with_integer_zeros(_by_node(G, local_clustering(graph)))
    if nodes is None:
        return scores
    return scores[nodes] if nodes in G else {v: scores[v] for v in G.nbunch_iter(nodes)}


@_dispatched
def average_clustering(
    G: Any, nodes: Any = None, weight: None = None, count_zeros: bool = True
) -> float:
    scores: list[float] = [c for c in clustering(G, nodes).values() if c or count_zeros]
    return sum(scores) / len(scores)


def _arguments(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
    """The arguments of our function, by name, for a call of NetworkX's.

    Raises NotImplementedError, as NetworkX expects, if the call has one that ours cannot honour.
    """
    try:
        ours = inspect.signature(globals()[name]).parameters
        call = inspect.signature(getattr(nx, name)).bind(*args, **kwargs)
    except (KeyError, AttributeError, TypeError) as error:
        raise NotImplementedError(f"this call of `{name}` is not supported: {error}") from error
    for key, value in call.arguments.items():
        parameter = call.signature.parameters[key]
        if key not in ours and not _is_same(value, parameter.default):
            unknown = next(iter(value)) if parameter.kind is parameter.VAR_KEYWORD else key
            raise NotImplementedError(f"`{unknown}` is not supported")
    call.apply_defaults()
    return {key: value for key, value in call.arguments.items() if key in ours}


def _is_same(value: object, default: object) -> bool:
    """Only plain values are compared, since `==` on others, such as arrays, may raise."""
    if value is default:
        return True
    return any(
        isinstance(value, kind) and isinstance(default, kind) and value == default
        for kind in (str, Real)
    )


def _convert(G: Any) -> Graph:
    # NetworkX has just cached what `convert_from_nx` returned, and would warn of it next time.
    cache = getattr(G, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("fasttree", None)
    return as_graph(G)


def _positions(G: Any) -> dict[Hashable, int]:
    return {v: position for position, v in enumerate(G)}


def _by_node(nodes: Collection[Hashable], scores: FloatArray) -> dict[Hashable, float]:
    return dict(zip(nodes, scores.tolist(), strict=True))


def _with_integer_zeros(scores: dict[Hashable, float]) -> dict[Hashable, float]:
    return {v: score or 0 for v, score in scores.items()}


def _others_reached(graph: Graph) -> Array:
    component = graph._components
    return np.bincount(component)[component] - 1


def _sampled_betweenness(
    graph: Graph, sources: Array, normalized: bool, endpoints: bool
) -> FloatArray:
    pairs, k = dependencies_on(graph, sources), len(sources)
    if endpoints:
        component = graph._components
        pairs += np.bincount(component[sources], minlength=graph.n_nodes)[component]
        pairs[sources] += _others_reached(graph)[sources] - 1
    ends = graph.n_nodes if endpoints else graph.n_nodes - 1
    if ends < 2:
        return pairs
    top, bottom = (1, ends - 1) if normalized else (ends, 2)
    scale = np.full(graph.n_nodes, top / (k * bottom))
    if not endpoints:
        # Only the other sources' paths can cross a source.
        scale[sources] = top / ((k - 1) * bottom) if k > 1 else math.nan
    pairs *= scale
    return pairs


def _hops(graph: Graph, component: Array, source: int) -> Array:
    """The distance from `source` to each node, or 0 where there is no path."""
    depth = spanning_tree(graph, "bfs", root=source, rng=0).depth
    return np.where(component == component[source], depth, 0)


def _inverse_sums(graph: Graph, targets: Array, sources: Array) -> FloatArray:
    """For each target, the sum of 1/distance over the sources that it reaches."""
    everywhere = len(sources) == graph.n_nodes
    sources = sources[graph.degree[sources] > 0]
    if not len(sources):
        return np.zeros(len(targets))
    component = graph._components
    if len(targets) * _SOURCES_PER_SEARCH < len(sources):
        rows = (_hops(graph, component, target)[sources] for target in targets.tolist())
        return np.array([(1 / hops[hops > 0]).sum() for hops in rows])
    if everywhere:
        return harmonic(graph)[targets] * (graph.n_nodes - 1)
    found = sum_distances(
        graph, component, as_workers(None), False, score="inverse", sources=sources
    )
    return found.score[targets]
