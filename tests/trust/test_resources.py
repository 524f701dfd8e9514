"""Running out of memory, threads or disk, Ctrl-C, and leaks."""

import contextlib
import gc
import io
import os
import signal
import sys
import threading
import tracemalloc
import warnings
from pathlib import Path

import numpy as np
import pytest
from capped import address_space, cap_memory, in_child, on_linux, unsanitized
from jobs import ALL_PAIRS, FILES, KERNELS, Workload

import fasttree as ft
from fasttree import _formats
from fasttree._cli import main

JOBS = KERNELS | ALL_PAIRS | FILES
SUFFIXES = ["txt", "csv", "mtx", "npz", "net", "graphml", "gml", "nwk"]
SUFFIXES += ["txt.gz", "txt.bz2", "txt.xz", "txt.zip"]


def rings(n):
    """Many small components keep even the measures over all pairs quick."""
    v = np.arange(n)
    return Workload(ft.Graph.from_edges(np.column_stack([v, v - v % 8 + (v + 1) % 8])))


def leave_gaps():
    """NumPy crashes if a casting buffer, of 64 KiB, fails. Keep the result: it holds gaps open."""
    blocks = [bytes(66_000) for _ in range(64)]
    return blocks[1::2]


def starve():
    """Give each job more and more room until it ends. Return how often each ran out."""
    warnings.simplefilter("ignore")
    # Even an array of one byte a node is too large for a gap.
    small, large = rings(16), rings(80_000)
    _walls = leave_gaps()
    failures = dict.fromkeys(KERNELS | ALL_PAIRS, 0)
    for name in failures:
        JOBS[name](small)
        room = 2**15
        while True:
            try:
                cap_memory(address_space() + room)
                JOBS[name](large)
                break
            except MemoryError:
                failures[name] += 1
                room += room // 2
            finally:
                cap_memory(None)
    return failures


@on_linux
@unsanitized
def test_running_out_of_memory_is_a_memory_error(monkeypatch):
    # glibc then keeps no large freed block, which would serve the next job under any cap.
    monkeypatch.setenv("MALLOC_MMAP_THRESHOLD_", "70000")
    monkeypatch.setenv("MALLOC_ARENA_MAX", "1")
    failures = in_child(starve)
    assert [name for name, count in failures.items() if not count] == []


def test_a_thread_that_cannot_start_is_a_memory_error(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    graph = ft.generators.erdos_renyi(2000, 6, rng=0)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    with pytest.raises(MemoryError, match="workers=1"):
        ft.betweenness(graph, workers=2)
    assert "thread" in ft.compare_many([graph], workers=2).rows[0]["error"]


def starve_the_command(path):
    with contextlib.redirect_stderr(io.StringIO()):
        main(["tree", path, "-o", os.devnull])
    cap_memory(address_space() + 2**20)
    with contextlib.redirect_stderr(io.StringIO()) as said:
        status = main(["tree", path, "-o", os.devnull])
    cap_memory(None)
    return status, said.getvalue()


@on_linux
@unsanitized
def test_the_command_says_so_in_one_line(tmp_path, monkeypatch):
    monkeypatch.setenv("MALLOC_MMAP_THRESHOLD_", "16384")
    ft.write(rings(400_000).graph, path := tmp_path / "rings.txt")
    status, said = in_child(starve_the_command, path)
    assert (status, said.count("\n")) == (1, 1)
    assert said.startswith("fasttree: error: out of memory")


def fill_the_disk(folder):
    import resource

    warnings.simplefilter("ignore")
    tree = ft.spanning_tree(ft.generators.barabasi_albert(5000, 4, rng=0), rng=0)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
    errors = []
    for path in Path(folder).iterdir():
        with pytest.raises(OSError, match=path.name) as error:
            ft.write(tree, path)
        errors.append(error.value.strerror)
    return errors


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@on_linux
def test_a_full_disk_leaves_the_old_file(tmp_path):
    for suffix in SUFFIXES:
        (tmp_path / f"old.{suffix}").write_bytes(b"old")
    before = contents(tmp_path)
    assert in_child(fill_the_disk, tmp_path) == ["File too large"] * len(SUFFIXES)
    assert contents(tmp_path) == before


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_ctrl_c_during_write_leaves_the_old_file(suffix, tmp_path, monkeypatch):
    module = _formats.load(_formats.by_suffix("x." + suffix.split(".")[0]))
    write = module.write

    def interrupted(*arguments):
        write(*arguments)
        assert len(contents(tmp_path)) == 2
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(module, "write", interrupted)
    (path := tmp_path / f"old.{suffix}").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt):
        ft.write(rings(800).tree, path)
    assert contents(tmp_path) == {path.name: b"old"}


def interrupt_endless_work():
    """Each call would run for seconds to hours. Return the threads that are left."""
    warnings.simplefilter("ignore")
    n = 400_000
    v = np.arange(n)
    ring = np.column_stack([v, (v + 1) % n])
    ladder = ft.Graph.from_edges(np.vstack([ring, ring + n, np.column_stack([v, v + n])]))
    weighted = ft.Graph.from_edges(ring, weights=1 + v % 3)
    calls = [
        lambda: ft.spanning_tree(ladder, "wilson", rng=0),
        lambda: ft.spanning_trees(ladder, 2, "wilson", rng=0, workers=1),
        lambda: ft.edge_frequency(ladder, rng=0, workers=2),
        lambda: ft.diameter(ladder),
        lambda: ft.distances(ladder, workers=1),
        lambda: ft.harmonic(ladder, workers=2),
        lambda: ft.salience(ladder, workers=2),
        lambda: ft.salience(weighted, weight=True, workers=2),
        lambda: ft.convexity(ladder, workers=2),
        lambda: ft.compare(ladder, "wilson", samples=2, workers=2),
        lambda: ft.compare_many([ladder, ladder], samples=None, workers=2),
        lambda: ft.layout(ft.Tree.from_parent(v - 1), "force", workers=2),
        lambda: ft.fit_power_law(v[:999] % 50, bootstrap=10**8),
    ]
    signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    for call in calls:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.25)
        with pytest.raises(KeyboardInterrupt):
            call()
    return threading.active_count()


@on_linux
def test_ctrl_c_stops_endless_work_and_its_threads():
    assert in_child(interrupt_endless_work) == 1


MISTAKES = {
    "edge out of range": lambda s: ft.Graph.from_edges(s.edges, n_nodes=3),
    "index out of range": lambda s: ft.Graph.from_csr(s.graph.indptr, s.graph.indices + 9),
    "cycle": lambda s: ft.Tree.from_parent(s.tree.order),
    "root": lambda s: ft.spanning_tree(s.graph, root=-1),
    "pair": lambda s: s.tree.lca(s.edges, 99),
    "foreign tree": lambda s: ft.stretch([(0, 1)], s.tree),
    "short row": lambda s: ft.read(io.BytesIO(b"a b 1\nb c x\n"), weight=2),
    "cut file": lambda s: ft.read(io.BytesIO(s.file("graphml").read(400))),
}


def growth(job, workload, count):
    """The bytes, and the references to the inputs and to None, that `count` calls leave behind."""
    graph, tree = workload.graph, workload.tree
    watched = [
        graph,
        tree,
        workload.edges,
        graph._indptr,
        graph._indices,
        tree._parent,
        tree._order,
    ]

    def after(calls):
        for _ in range(calls):
            job(workload)
        # The cache of attribute look-ups keeps up to 4,096 names alive.
        getattr(sys, "_clear_internal_caches", sys._clear_type_cache)()
        gc.collect()
        references = sum(map(sys.getrefcount, watched))
        return np.array([tracemalloc.get_traced_memory()[0], references, sys.getrefcount(None)])

    before = after(count)
    return after(count) - before


def refused(job):
    def call(workload):
        try:
            job(workload)
        except ValueError:
            return
        raise AssertionError("the mistake was accepted")

    return call


def leaks(count):
    warnings.simplefilter("ignore")
    workload = rings(16)
    jobs = JOBS | {name: refused(job) for name, job in MISTAKES.items()}
    jobs["control"] = lambda s, kept=[]: kept.append(s.graph.edges())
    for job in jobs.values():
        job(workload)
    gc.freeze()
    tracemalloc.start()
    return {name: growth(job, workload, int(count)).tolist() for name, job in jobs.items()}


def test_calls_leak_nothing():
    count = 25
    found = in_child(leaks, str(count))
    if sys.version_info >= (3, 12):
        # None is immortal there: the interpreter leaves its count alone, while kernels built for
        # the stable ABI of 3.11 still change it, so it drifts without any leak.
        found = {name: (size, inputs, 0) for name, (size, inputs, _) in found.items()}
    # No array or buffer is as small as this, and the interpreter's caches grow by less.
    leaking = {
        name: (size, inputs, nones)
        for name, (size, inputs, nones) in found.items()
        if size > 100 * count or inputs or abs(nones) >= count
    }
    assert list(leaking) == ["control"], leaking
