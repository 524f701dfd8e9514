"""On workers that are processes of their own."""

import dask
import dask.array as da
import numpy as np
import psutil
import pytest

import fasttree as ft
from fasttree.distributed import _search, _shards

from clusters import is_same_tree, local_client, on_one_machine

pytestmark = pytest.mark.spawns


@pytest.fixture(scope="module")
def client():
    with local_client(2) as client:
        yield client


@pytest.fixture(scope="module")
def edges():
    """A giant component and many small ones, with sparse ids."""
    random = np.random.default_rng(0)
    ends = [random.integers(5000, size=(20000, 2)), random.integers(5000, 9000, size=(1000, 2))]
    return random.integers(-(2**63), 2**63, 9000)[random.permutation(np.concatenate(ends))]


def test_same_tree(client, edges):
    options = {"root_label": int(edges[0, 0]), "rng": 1}
    spread = da.from_array(edges, chunks=(4000, 2))
    tree = ft.distributed.spanning_tree(spread, client=client, **options)
    assert is_same_tree(tree, on_one_machine(edges, **options))


@pytest.mark.parametrize(
    ("module", "step"), [(_shards, "_split"), (_search, "_pull_round")], ids=["building", "search"]
)
def test_killed_worker_changes_nothing(client, edges, monkeypatch, module, step):
    original, killed = getattr(module, step), []

    def step_and_kill(*arguments):
        result = original(*arguments)
        if not killed:
            held = client.has_what()
            victim = max(held, key=lambda address: len(held[address]))
            (nanny,) = (w for w in client.cluster.workers.values() if w.worker_address == victim)
            psutil.Process(nanny.pid).kill()
            killed.extend(held[victim])
        return result

    client.wait_for_workers(2, timeout=120)
    monkeypatch.setattr(module, step, step_and_kill)
    tree = ft.distributed.spanning_tree(da.from_array(edges, (4000, 2)), rng=2, client=client)
    assert killed
    assert is_same_tree(tree, on_one_machine(edges, rng=2))


def test_graph_larger_than_a_workers_memory():
    n, n_parts, rows, limit = 100_000, 32, 700_000, 320 * 2**20

    def part(seed):
        return np.random.default_rng(seed).integers(n, size=(rows, 2))

    make = dask.delayed(part)
    edges = da.concatenate([da.from_delayed(make(i), (rows, 2), np.int64) for i in range(n_parts)])
    # Python and its libraries take much of so small a limit. A worker that passes it is still
    # killed, but is not paused short of it, which could be for good.
    shares = {"target": 0.15, "spill": False, "pause": False}
    config = {f"distributed.worker.memory.{name}": value for name, value in shares.items()}
    with local_client(2, memory_limit=limit, config=config) as client:
        tree = ft.distributed.spanning_tree(edges, rng=0, client=client)
        spilled = client.run(
            lambda dask_worker: dask_worker.data.cumulative_metrics["disk-write", "bytes"]
        )
    assert sum(spilled.values()) > limit
    graph = ft.Graph.from_edges(np.concatenate([part(i) for i in range(n_parts)], dtype=np.int32))
    assert 16 * graph.n_edges > limit
    assert is_same_tree(tree, ft.spanning_tree(graph, rng=0))
