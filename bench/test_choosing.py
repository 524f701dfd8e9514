"""The tables of docs/choosing.md: what a tree, a backbone and a sample each keep of a network."""

import copy
from functools import partial

import numpy as np
import pytest

import fasttree as ft

from harness import figure, seconds

SAMPLES = 256
# The exact betweenness takes minutes beyond this n times m.
EXACT_LIMIT = 1e10
# For each row: what is made of the graph, the sources that measure it, and the seeds to run.
CHOICES = {
    "The network, exactly": (lambda graph, **_: graph, None, 1),
    f"The network, `samples={SAMPLES}`": (lambda graph, **_: graph, SAMPLES, 5),
    'A `"bfs"` tree': (partial(ft.spanning_tree, method="bfs"), None, 5),
    'A `"compact"` tree': (partial(ft.spanning_tree, method="compact"), None, 5),
    'Four trees, `"trees"`': (partial(ft.backbone, method="trees"), None, 5),
    '`"salience"`': (partial(ft.backbone, method="salience"), None, 1),
    '`"convex"`': (partial(ft.backbone, method="convex"), None, 1),
}


def try_choice(graph, make, samples, seed):
    """Return its edges, components, mean distance, clustering and times, and its centralities."""
    options = {"samples": samples, "rng": seed, "workers": 1}
    making, kept = seconds(partial(make, rng=seed, workers=1), copy.copy(graph))
    measuring, scores = seconds(
        lambda x: [ft.closeness(x, **options), ft.betweenness(x, **options)], kept
    )
    part = ft.as_graph(kept)
    assert graph.has_edge(*part.edges().T).all()
    shape = part.n_edges, part.components().max() + 1, ft.distances(kept, **options).mean
    return [*shape, ft.clustering(kept).mean(), making, measuring], scores


@pytest.mark.networks("collaborations", "internet", "powergrid", "users")
def test_choices(network, report):
    if network.n * network.m > EXACT_LIMIT:
        pytest.skip("too large for a search from every node")
    exact = None
    for name, (make, samples, n_seeds) in CHOICES.items():
        runs = [try_choice(network.graph, make, samples, seed) for seed in range(n_seeds)]
        exact = exact or runs[0]
        medians = np.median([figures for figures, _ in runs], axis=0)
        edges, components, distance, clustering, making, measuring = medians
        closeness, betweenness = (
            np.median([np.corrcoef(scores[i], exact[1][i])[0, 1] for _, scores in runs])
            for i in range(2)
        )
        report.add_row(
            f"`{network.name}`: {network.n:,} nodes, {network.m:,} edges",
            {
                "Choice": name,
                "Edges": f"{edges / network.m:.0%}",
                "Components": f"{components:,.0f}",
                "Distance": f"{distance / exact[0][2]:.2f}",
                "Clustering": f"{clustering:.2f}",
                "Closeness r": f"{closeness:.3f}",
                "Betweenness r": f"{betweenness:.3f}",
                "Make, ms": figure(1e3 * making) if isinstance(make, partial) else "",
                "Measure, ms": figure(1e3 * measuring),
            },
        )
