"""From ``color=``, ``size=``, ``text=`` and ``width=`` to values. It needs no Matplotlib."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from fasttree._kernels.tree import forest
from fasttree._network.alignment import align, is_keyed
from fasttree._network.base import Network
from fasttree._network.tree import Tree
from fasttree._tables.labels import is_missing
from fasttree._util.arguments import as_array, is_number, show
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.messages import given, named

NETWORK_DEGREE = "network degree"
# With no count given, this many names all show, and of more only the few largest. Chosen by eye.
_ALL_NAMED, _FEW_NAMED = 100, 20
_LARGEST = float(np.finfo(np.float64).max)


def node_values(network: Network, values: Any, name: str) -> list[Any]:
    """Python objects by position, with None for each that is missing. `name` is the argument's.

    `values` names node data or a measure, or holds the values by position or by label.
    """
    values = _view_as_dict(values)
    if isinstance(values, str):
        values = _by_name(network, values, name)
    elif is_keyed(values) or hasattr(values, "to_list"):
        values = align(network._nodes, values, named(name))
    array = values if isinstance(values, np.ndarray) else np.asarray(values, object)
    if array.shape != (network.n_nodes,):
        raise ValueError(
            named(name) + f" must name node data or have shape ({network.n_nodes},), "
            f"one value a node, not {array.shape if array.ndim else show(values)}"
        )
    # As Python objects, times in nanoseconds would be bare integers.
    if array.dtype == "datetime64[ns]":
        array = array.astype("datetime64[us]")
    # And 0.1 in single precision would print as 0.10000000149.
    elif array.dtype.kind == "f" and array.itemsize < 8:
        array = array.astype(str).astype(np.float64)
    return [None if is_missing(value) or _is_blank(value) else value for value in array.tolist()]


def _view_as_dict(values: Any) -> Any:
    """NetworkX's ``G.degree`` and ``G.nodes(data=name)`` yield pairs of a label and a value."""
    is_view = type(values).__module__ == "networkx.classes.reportviews"
    return dict(values) if is_view and not isinstance(values, Mapping) else values


def _is_blank(value: object) -> bool:
    return isinstance(value, str) and not value


def measures(network: Network) -> list[str]:
    """The names that stand for a value of each node without being node data."""
    return ["degree", "depth"] if isinstance(network, Tree) else ["degree"]


def _by_name(network: Network, key: str, name: str) -> Array:
    if key in network.node_data:
        return network.node_data[key]
    if key not in measures(network):
        known = ", ".join(map(repr, dict.fromkeys([*network.node_data, *measures(network)])))
        raise ValueError(
            named(name) + f": there is no node data named {show(key)}; there is {known}"
        )
    return np.asarray(getattr(network, key))


def as_sizes(network: Network, size: Any) -> FloatArray:
    """What the nodes' areas follow: by default their degrees. A node without a value gets 0."""
    if size is None:
        return network.degree.astype(np.float64)
    values = [0 if value is None else value for value in node_values(network, size, "size")]
    for node, value in enumerate(values):
        if not ((is_number(value) or isinstance(value, bool)) and 0 <= value <= _LARGEST):
            raise ValueError(
                named("size") + " must hold finite numbers, none negative, and the node "
                f"{show(network.labels[node])} has {show(value)}"
            )
    return np.array(values, np.float64)


def as_names(network: Network, text: Any) -> Array:
    """What each node is called: by default its label. A node without a name gets None."""
    if text is None:
        return network.labels
    # A tuple, such as a node of a grid, is one name and not a row of them.
    if isinstance(text, Mapping):
        text = {key: _tuple_as_text(name) for key, name in text.items()}
    elif isinstance(text, list):
        text = list(map(_tuple_as_text, text))
    names = np.fromiter(node_values(network, text, "text"), object, network.n_nodes)
    # A column of integers turns into floats where one is missing.
    known = [node for node, name in enumerate(names) if name is not None]
    if len(known) < len(names) and all(isinstance(x, float) and x % 1 == 0 for x in names[known]):
        names[known] = [int(name) for name in names[known]]
    return names


def _tuple_as_text(name: object) -> object:
    return str(name) if isinstance(name, tuple) else name


def largest_first(*sizes: Array) -> Array:
    """Positions by the first of `sizes`. The others settle ties, and then the lowest position."""
    return np.lexsort([-size for size in reversed(sizes)])


def choose_named(network: Network, text: Any, count: int, *sizes: Array) -> tuple[Array, Array]:
    """The `count` largest nodes that have a name, and those names. If it is 0, `text` decides."""
    if text is None and not count:
        return np.empty(0, np.intp), np.empty(0, object)
    names, nodes = as_names(network, text), largest_first(*sizes)
    if text is not None:
        nodes = nodes[np.array([name is not None for name in names], bool)[nodes]]
    if not count:
        count = len(nodes) if isinstance(text, Mapping) or len(nodes) <= _ALL_NAMED else _FEW_NAMED
    return nodes[:count], names[nodes[:count]]


def as_widths(network: Network, width: Any) -> FloatArray | float | None:
    """What the edges' widths follow, or one width in points for all."""
    if width is None or width is False:
        return None
    if width is True or isinstance(width, str):
        if width not in (True, "weight"):
            raise ValueError(given("width", width) + " is not 'weight', a number or an array")
        if network.weights is None and network.n_edges:
            raise ValueError(
                given("width", width) + " needs weights, and these edges have none; "
                "restrict(graph, tree) gives a tree's edges with the graph's weights"
            )
        width = np.empty(0) if network.weights is None else network.weights
    values = as_array("width", width)
    if values.shape not in ((), (network.n_edges,)) or values.dtype.kind not in "biuf":
        raise ValueError(
            named("width") + f" must be 'weight', a number, or one for each of "
            f"{network.n_edges:,} edges, not {show(width)}"
        )
    if (is_bad := ~np.isfinite(values) | (values < 0)).any():
        raise ValueError(
            named("width") + f" needs finite numbers, none negative, not {show(values[is_bad][0])}"
        )
    return values.astype(np.float64) if values.ndim else float(values)


def trunk(network: Network) -> FloatArray:
    """For each edge of a tree, from 0 to 1, how many nodes it cuts off, on a log scale.

    Drawn as thin as its twigs, the trunk of a large tree could not be seen. A graph has none.
    """
    if not isinstance(network, Tree):
        return np.zeros(network.n_edges)
    size = network.subtree_size
    total = size[forest.root_of(network.parent, network.order)]
    cut_off = np.minimum(size, total - size)[network.parent >= 0]
    return np.asarray(np.log(cut_off) / np.log(max(network.n_nodes / 2, 2)))
