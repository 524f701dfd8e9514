"""The figures and tables in the paper's order, each with its caption and the rows behind it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from fasttree._network.tree import Tree
from fasttree._paper import tables
from fasttree._paper.figures import centrality, degrees, scaling, wiring
from fasttree._paper.results import Coloured, Results
from fasttree._paper.rows import Row
from fasttree._paper.settings import KINDS, Settings
from fasttree._util.wording import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BAND = "The grey band runs from log n / log 10 to √n."
_LOG_BAND = f"Both axes are logarithmic. {_BAND}"
# For each measure of real networks: the paper's figure, a title and a caption.
_MEASURES = {
    "mean_distance": (4, "Mean distance in real networks", _LOG_BAND),
    "diameter": (5, "Diameter of real networks", _LOG_BAND),
    "cv": (6, "c_d in real networks, by the text", "The paper defines c_d as std / mean."),
    "dispersion": (6, "c_d in real networks, by the numbers", "The dotted line marks 1."),
    "sackin": (
        7,
        "Sackin's index",
        "Lower is better balanced. Kruskal's trees are averaged over every root. A tree with under "
        "three leaves has no index, and an index of 0 has no place on a logarithmic axis.",
    ),
}


class Exhibit(NamedTuple):
    # The name of its picture's files, and its place on the page.
    name: str
    # What the paper calls it, if the paper has it.
    number: str
    title: str
    caption: str
    # Rows by the name of their CSV file.
    data: dict[str, list[Row]]
    draw: Callable[[], Figure] | None = None
    table: tables.Table | None = None


def exhibits(results: Results, settings: Settings) -> Iterator[Exhibit]:
    yield from _synthetic(results, settings)
    if results.networks:
        yield from _collections(results, settings)
        yield from _largest(results, settings)
    for number, coloured in enumerate(results.coloured, 1):
        name = "coloured-tree" if number == 1 else f"coloured-tree-{number}"
        yield Exhibit(
            name,
            "Figure 10",
            f"A tree by class: {coloured.collection}",
            f"A breadth-first tree of {coloured.network}, coloured by "
            f"“{printable(coloured.classes)}”. Larger nodes have more neighbours. An inset, where "
            "the size allows one, is the whole network.",
            {name: _coloured_rows(coloured)},
            partial(wiring.by_class, coloured, settings),
        )


def _synthetic(results: Results, settings: Settings) -> Iterator[Exhibit]:
    trees = results.example_trees
    nodes = [{"method": name} | row for name, tree in trees.items() for row in _node_rows(tree)]
    yield Exhibit(
        "wiring",
        "Figure 1",
        "Trees of one random graph",
        "An Erdős–Rényi graph of 250 nodes and mean degree 10, in the Large Graph Layout. Above "
        "are the paper's three methods; below, the two variants and compact. Larger nodes have "
        "more neighbours.",
        {"wiring": nodes, "wiring-distances": results.example},
        partial(wiring.side_by_side, trees, settings),
    )
    means = f"Each point is a mean over {settings.effort.realisations} realisations."
    yield Exhibit(
        "synthetic-distances",
        "Figure 2",
        "Distances in synthetic graphs",
        f"{means} {_BAND} A straight line means a power of n on the left, and log n elsewhere.",
        {"synthetic": results.synthetic},
        partial(scaling.synthetic, results.synthetic, KINDS, ("mean_distance", "diameter")),
    )
    yield Exhibit(
        "synthetic-spread",
        "Figure 3",
        "Spread of distances in synthetic graphs",
        f"Above is c_d by the paper's text; below, by its numbers. {means} "
        "The dotted line marks 1.",
        {"synthetic": results.synthetic},
        partial(scaling.synthetic, results.synthetic, KINDS, ("cv", "dispersion")),
    )


def _collections(results: Results, settings: Settings) -> Iterator[Exhibit]:
    yield Exhibit(
        "table1",
        "Table 1",
        "The collections",
        "The least and greatest values over each collection's largest components. The paper's row "
        "follows where a folder's name points to one; its networks need not be the same.",
        {"table1": results.table1},
        table=tables.table1(results.table1),
    )
    yield Exhibit(
        "lengthening",
        "",
        "How much each tree lengthens distances",
        "A tree's mean distance over its network's, as a geometric mean over the collection.",
        {"networks": results.networks},
        table=tables.lengthening(results.networks),
    )
    for measure, (number, title, caption) in _MEASURES.items():
        yield Exhibit(
            f"networks-{measure.replace('_', '-')}",
            f"Figure {number}",
            title,
            f"A marker is one network, or the mean of {settings.effort.trials} of its trees; "
            f"compact and kruskal-ordered have one tree. {caption}",
            {"networks": results.networks},
            partial(scaling.collections, results.networks, measure),
        )


def _largest(results: Results, settings: Settings) -> Iterator[Exhibit]:
    effort = settings.effort
    yield Exhibit(
        "degrees",
        "Figure 8",
        "Degree distributions",
        "Each collection's largest network and its trees, in logarithmic bins, with the "
        f"likeliest power law for each tail. "
        f"A p-value rests on {effort.bootstrap} synthetic samples. The breadth-first tree "
        f"has the median p-value among {effort.fitted_trees}.",
        {"degrees": results.degrees, "power-laws": results.power_laws},
        partial(degrees.distributions, results.degrees, results.power_laws),
        tables.power_laws(results.power_laws),
    )
    for key, title, caption in (
        (
            "milliseconds",
            "Time",
            f"Mean wall time and its standard error in {effort.realisations} calls",
        ),
        ("megabytes", "Memory", "The most that one call holds at once, with its tree,"),
    ):
        yield Exhibit(
            key,
            "Table 2",
            f"{title}, in {key}",
            f"{caption} on each collection's largest network. The paper's figures are from Java on "
            "another machine; its sizes here are the greatest in its Table 1.",
            {"timings": results.timings},
            table=tables.table2(results.timings, key),
        )
    if results.centrality:
        yield Exhibit(
            "centrality",
            "Figure 9",
            "Centrality in networks and their trees",
            "Pearson's r for degree (DC), closeness (CC) and betweenness (BC) on each "
            "collection's largest network, or on the stand-in that the notes name, "
            f"as means over {effort.trials} trees. Closeness is harmonic "
            "centrality, as in the paper's formula; the claims are about the bold cells.",
            {"centrality": results.centrality},
            partial(centrality.heat_maps, results.centrality),
        )


def _node_rows(tree: Tree) -> list[Row]:
    labels = tree.labels.tolist()
    return [
        {"node": label, "parent": labels[parent] if parent >= 0 else None, "degree": degree}
        for label, parent, degree in zip(
            labels, tree.parent.tolist(), tree.degree.tolist(), strict=True
        )
    ]


def _coloured_rows(coloured: Coloured) -> list[Row]:
    classes = coloured.graph.node_data[coloured.classes].tolist()
    return [row | {"class": x} for row, x in zip(_node_rows(coloured.tree), classes, strict=True)]
