"""How every call's time grows on the shapes and the ids that tempt it to turn quadratic."""

import copy
import gc
import math
import statistics
import time

import numpy as np
import pytest
from jobs import ALL_PAIRS, FILES, KERNELS, Workload

import fasttree as ft

from harness import figure, verdict

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# Linear work grows by FACTOR, and quadratic work by its square.
FACTOR = 16
BOUND = 5 * FACTOR


def path(n, step=1):
    edges = np.column_stack([np.arange(n - 1), np.arange(1, n)])
    return ft.Graph.from_edges(edges, labels=[step * v for v in range(n)])


SHAPES = {
    "star": lambda n: ft.Graph.from_edges(np.column_stack([np.full(n, n), np.arange(n)])),
    "sorted path": path,
    "clique": lambda m: ft.Graph.from_edges(np.column_stack(np.triu_indices(math.isqrt(2 * m), 1))),
    "isolated nodes": lambda n: ft.Graph.from_edges([(0, 1), (1, 2), (0, 2)], n_nodes=n),
}


def through_pandas(inputs):
    pytest.importorskip("pandas")
    table = inputs.graph.to_pandas()
    return ft.restrict(table, ft.spanning_tree(table, rng=0))


def through_igraph(inputs):
    pytest.importorskip("igraph")
    return ft.restrict(inputs.graph.to_igraph(), inputs.tree)


CONVERTERS = {"pandas": through_pandas, "igraph": through_igraph}


def seconds(job, inputs):
    # The copies have an empty cache.
    inputs.graph, inputs.tree = copy.copy(inputs.graph), copy.copy(inputs.tree)
    gc.disable()
    try:
        start = time.perf_counter()
        job(inputs)
        return time.perf_counter() - start
    finally:
        gc.enable()


def report_steepest(report, name, make, groups):
    """`groups` pairs a table of jobs with the smaller of the two sizes to run them on."""
    growth = {}
    for jobs, size in groups:
        small, large = Workload(make(size)), Workload(make(FACTOR * size))
        for job_name, job in jobs.items():
            job(small), job(large)
            rounds = [(seconds(job, small), seconds(job, large)) for _ in range(3)]
            growth[job_name] = statistics.median(after / before for before, after in rounds)
    steepest = max(growth, key=growth.get)
    report.add_row(
        f"Growth in time for {FACTOR} times the size",
        {
            "Input": name,
            "Calls": len(growth),
            "Steepest": steepest,
            "Growth": f"{figure(growth[steepest])}x",
            "Target": f"under {BOUND}x: {verdict(growth[steepest] < BOUND)}",
        },
    )


@pytest.mark.parametrize("shape", SHAPES)
def test_growth_on_shapes(report, shape):
    groups = [(KERNELS | ALL_PAIRS, 2000), (FILES | CONVERTERS, 250)]
    report_steepest(report, shape, SHAPES[shape], groups)


@pytest.mark.parametrize("step", [2**32, 2**61 - 1])
def test_growth_on_colliding_ids(report, step):
    by_label = {name: KERNELS[name] for name in ("from_edges", "relabel", "index", "pickle")}
    groups = [(by_label | FILES | CONVERTERS, 400)]
    report_steepest(report, f"ids that are multiples of {step}", lambda n: path(n, step), groups)
