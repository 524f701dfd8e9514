import io
import multiprocessing
import os
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fasttree as ft
from fasttree._comparison import tasks

GRAPHS = {f"{name}.net": ft.generators.erdos_renyi(60, 3, rng=i) for i, name in enumerate("abc")}
OPTIONS = {"trials": 3, "rng": 5, "centrality": True, "samples": 20}


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkdir("nets")
    for name, graph in GRAPHS.items():
        ft.write(graph, f"nets/{name}")


def figures(rows):
    skipped = ("network", "error", "seconds", "seconds_stderr")
    return [{key: repr(value) for key, value in row.items() if key not in skipped} for row in rows]


def alone(*graphs):
    return figures(row for graph in graphs for row in ft.compare(graph, **OPTIONS).rows)


def many(sources, **options):
    return ft.compare_many(sources, **OPTIONS, **options).rows


def names(rows):
    return list(dict.fromkeys(row["network"] for row in rows))


def test_rows_are_those_of_compare_in_any_order():
    rows = many("nets")
    assert names(rows) == [os.path.join("nets", name) for name in GRAPHS]
    assert figures(rows) == alone(*GRAPHS.values())
    backwards = dict(reversed(GRAPHS.items()))
    assert names(rows := many(backwards, workers=1)) == list(backwards)
    assert figures(rows) == alone(*backwards.values())


def test_a_generator_seeds_every_network_alike():
    rows = ft.compare_many([GRAPHS["a.net"]] * 2, rng=np.random.default_rng(1)).rows
    assert figures(rows) == 2 * figures(ft.compare(GRAPHS["a.net"], rng=1).rows)


@pytest.mark.spawns
def test_other_objects_in_processes():
    pairs = [(0, 1), (1, 2), (2, 0), (2, 3)]
    locks = nx.relabel_nodes(nx.Graph(pairs), lambda _: threading.Lock())
    sources = [iter(pairs), locks, io.StringIO("0 1\n1 2\n2 0\n2 3"), pd.DataFrame(pairs)]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        rows = many([*sources, Path("nets/a.net")], executor=pool)
        assert names(rows) == [0, 1, 2, 3, str(Path("nets/a.net"))]
        assert figures(rows) == alone(*[pairs] * 4, GRAPHS["a.net"])

        def then_a_death():
            yield pairs
            # One worker takes its tasks in turn, so the first network is done by then.
            assert pool.submit(os._exit, 1).exception()
            yield pairs

        *kept, lost = many(then_a_death(), executor=pool)
    assert figures(kept) == alone(pairs)
    assert lost["error"].startswith("BrokenProcessPool")


def test_a_graph_that_changes_between_draws():
    def growing():
        graph = nx.Graph()
        for v in range(6):
            graph.add_edge(v, v + 1)
            yield graph

    assert [row["n_edges"] for row in ft.compare_many(growing(), []).rows] == [1, 2, 3, 4, 5, 6]


def test_work_in_flight_is_bounded(monkeypatch):
    done, ahead, measure = [], [], tasks.measure

    def slow(*args):
        time.sleep(0.003)
        done.append(rows := measure(*args))
        return rows

    def sources():
        for number in range(40):
            ahead.append(number - len(done))
            yield [(0, 1)]

    monkeypatch.setattr(tasks, "measure", slow)
    with ThreadPoolExecutor(2) as pool:
        assert len(ft.compare_many(sources(), [], executor=pool).rows) == 40
    assert max(ahead) < 8


def test_a_failure_is_a_row():
    Path("bad.net").write_text("*Vertices 2\n*Edges\n1 3\n")
    table = ft.compare_many({"<b>": "bad.net", "x": "no.txt", "y": 3, "z": "nets/a.net"}, **OPTIONS)
    bad, missing, number, *good = table.rows
    assert bad["error"].startswith("bad.net, line 3: ")
    assert missing["error"] == "no.txt: No such file or directory"
    assert "not int" in number["error"]
    assert list(bad) == list(good[0]) == list(table.to_pandas())
    assert figures(good) == alone(GRAPHS["a.net"])
    assert repr(table).startswith("<b>\nbad.net, line 3")
    assert repr(table).endswith("4 networks, of which 3 failed.")
    assert "<h4>&lt;b&gt;</h4>" in table._repr_html_()
    assert repr(ft.compare_many([])) == "0 networks."


def test_control_characters_in_a_name_are_shown_escaped():
    table = ft.compare_many(["a\nb.txt"])
    assert repr(table).splitlines()[:2] == [r"a\nb.txt", r"a\nb.txt: No such file or directory"]


def test_reading_options_and_named_warnings():
    Path("t.txt").write_bytes(b"1;\xe9;b\n2;b;c\n3;x;y\n")
    with pytest.warns(UserWarning, match=r"^t\.txt: the text is not UTF-8"):
        rows = many("t.txt", columns=(1, 2), delimiter=";", header=False, largest=True)
    assert rows[0]["n_nodes"] == 3


def test_what_a_folder_leaves_out():
    for name in (".hidden", "README.txt", "out.csv.partial", "picture.png"):
        Path("nets", name).write_text("a b")
    Path("nets/earlier.csv").write_text("network,method,n_nodes\n")
    os.mkdir("nets/more")
    with pytest.warns(UserWarning, match=r"left out more, picture\.png;"):
        assert names(many({"n": "nets"})) == [os.path.join("n", name) for name in GRAPHS]
    with pytest.warns(UserWarning, match="no network files"):
        assert many("nets/more") == []


@pytest.mark.parametrize(
    ("sources", "options", "message"),
    [
        (nx.path_graph(3), {}, "call compare"),
        (GRAPHS["a.net"], {}, "call compare"),
        ("nets", {"format": "best"}, "format must be one of"),
        ("nets", {"seed": 1}, "unexpected keyword argument 'seed'"),
        ("nets", {"executor": ThreadPoolExecutor}, "executor must be"),
        ("nets", {"workers": 0}, "workers must be at least 1"),
    ],
)
def test_mistakes_are_raised_and_not_rows(sources, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        many(sources, **options)


@pytest.mark.spawns
def test_a_dask_cluster_never_gives_stale_rows(capfd):
    distributed = pytest.importorskip("distributed")
    from fasttree._cli import main

    with (
        distributed.LocalCluster(
            n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert figures(many("nets", executor=client.get_executor())) == alone(*GRAPHS.values())
        ft.write(GRAPHS["b.net"], "nets/a.net")
        for executor in (client.get_executor(), client):
            rows = many(["nets/a.net", GRAPHS["c.net"]], executor=executor)
            assert figures(rows) == alone(GRAPHS["b.net"], GRAPHS["c.net"])
        os.chdir("nets")
        address = cluster.scheduler_address
        assert main(["compare", ".", "no.txt", "--csv", "out.csv", "--scheduler", address]) == 1
    table = pd.read_csv("out.csv")
    assert table["error"].notna().tolist() == [False] * 15 + [True]
    assert "1 of 4 networks failed" in capfd.readouterr().err
