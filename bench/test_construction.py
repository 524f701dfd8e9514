"""Getting a graph: from an array of edges, and from a text file."""

import numpy as np

import fasttree as ft

from harness import Network, Peer, Target, library, same_rows, scipy_build

MEAN_DEGREE = 20
READ_REPEATS = 7


def test_from_edges(network, race):
    edges, n, m = network.shuffled_edges, network.n, network.m
    ends = tuple(edges.T.copy())
    wide_ends = tuple(end.astype(np.uint64) for end in ends)
    pairs = list(zip(*edges.T.tolist(), strict=True))

    def to_networkit(_):
        graph = library("networkit").Graph(n)
        graph.addEdges(wide_ends)
        return graph

    def to_rustworkx(_):
        graph = library("rustworkx").PyGraph()
        graph.extend_from_edge_list(pairs)
        return graph

    race(
        Target("`Graph.from_edges`", overall=1.5),
        network.name,
        lambda _: ft.Graph.from_edges(edges, n_nodes=n),
        lambda graph, _: same_rows(graph, scipy_build(*ends, n)),
        against=[
            Peer(
                "SciPy COO to CSR plus transpose",
                lambda _: scipy_build(*ends, n),
                lambda matrix, _: same_rows(network.graph, matrix),
            )
        ],
        beside=graph_libraries(
            m,
            igraph=lambda _: library("igraph").Graph(n, pairs),
            networkit=to_networkit,
            rustworkx=to_rustworkx,
            networkx=lambda _: library("networkx").from_edgelist(pairs),
        ),
    )


def test_read(race, quick, tmp_path):
    m = 20_000 if quick else 5_000_000
    # Connected, so that no id is missing and the peers' positions equal ours.
    graph = ft.generators.erdos_renyi(2 * m // MEAN_DEGREE, MEAN_DEGREE, rng=0).largest_component()
    network = Network(f"{graph.n_edges:,} shuffled edges", graph)
    file = tmp_path / "edges.txt"
    np.savetxt(file, network.shuffled_edges, fmt="%d", delimiter="\t")
    path = str(file)

    def with_pandas(_):
        table = library("pandas").read_csv(path, sep="\t", header=None, dtype=np.int32)
        ends = table[0].to_numpy(), table[1].to_numpy()
        return scipy_build(*ends, max(end.max() for end in ends) + 1)

    race(
        Target("`read`", overall=1.5),
        network.name,
        lambda _: ft.read(path),
        lambda result, _: same_rows(result, graph),
        arguments=range(READ_REPEATS),
        against=[
            Peer("pandas `read_csv` plus SciPy", with_pandas, lambda got, _: same_rows(got, graph))
        ],
        beside=graph_libraries(
            network.m,
            igraph=lambda _: library("igraph").Graph.Read_Edgelist(path, directed=False),
            networkit=lambda _: library("networkit").graphio.EdgeListReader("\t", 0).read(path),
            rustworkx=lambda _: library("rustworkx").PyGraph.read_edge_list(path),
            networkx=lambda _: library("networkx").read_edgelist(path, nodetype=int, data=False),
        ),
    )
    file.unlink()


def graph_libraries(m, *, igraph, networkit, rustworkx, networkx):
    """The four calls as peers, each held to a graph of `m` edges."""
    return [
        Peer("igraph", igraph, lambda graph, _: graph.ecount() == m),
        Peer("NetworKit", networkit, lambda graph, _: graph.numberOfEdges() == m),
        Peer("rustworkx", rustworkx, lambda graph, _: graph.num_edges() == m),
        Peer(
            "NetworkX",
            networkx,
            lambda graph, _: graph.number_of_edges() == m,
            prepare=lambda: library("networkx"),
        ),
    ]
