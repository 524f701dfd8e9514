"""Drawings of trees."""

from __future__ import annotations

from matplotlib.figure import Figure

from fasttree._drawing.plotting import plot
from fasttree._metrics.distances import distances
from fasttree._network.tree import Tree
from fasttree._paper.figures import style
from fasttree._paper.results import Coloured
from fasttree._paper.settings import Settings

# The paper's three, in its order, over their variants.
_ORDER = ("prim", "kruskal", "bfs", "prim-node", "kruskal-ordered", "compact")
# The Large Graph Layout takes minutes on more nodes than this.
_LGL_NODES = 5_000


def side_by_side(trees: dict[str, Tree], settings: Settings) -> Figure:
    figure, axes = style.panels(len(_ORDER), height=3.4)
    for ax, method in zip(axes, _ORDER, strict=True):
        found = distances(trees[method])
        title = f"{method}\nmean distance {found.mean:.2f}, diameter {found.diameter}"
        plot(trees[method], ax=ax, layout="lgl", title=title, rng=settings.rng("layout", method))
        ax.title.set_fontsize(10.5)
    return figure


def by_class(coloured: Coloured, settings: Settings) -> Figure:
    figure = Figure(figsize=(style.WIDTH, 0.8 * style.WIDTH), layout="constrained")
    plot(
        coloured.tree,
        color=coloured.classes,
        categorical=True,
        ax=figure.add_subplot(),
        layout="lgl" if coloured.tree.n_nodes <= _LGL_NODES else "radial",
        inset=coloured.graph if coloured.tree.n_nodes <= _LGL_NODES else None,
        rng=settings.rng("layout", coloured.collection),
    )
    return figure
