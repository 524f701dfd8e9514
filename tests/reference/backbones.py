"""Salience, convexity and the convex skeleton, as their definitions read, on NetworkX graphs."""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations

import networkx as nx


def salience(graph, roots=None):
    """By edge (u, v), u < v. Lengths are the attribute ``weight``, or 1, and are added exactly."""
    distance = dict(nx.all_pairs_dijkstra_path_length(graph))
    shares = {}
    for u, v, length in graph.edges(data="weight", default=1):
        own = [distance[root] for root in distance[u] if roots is None or root in roots]
        shares[min(u, v), max(u, v)] = sum(abs(d[u] - d[v]) == length for d in own) / len(own)
    return [shares[edge] for edge in sorted(shares)]


def convexity(graph):
    """The mean of (t + 1) / n over all runs on a connected graph, and its variance."""
    d = dict(nx.all_pairs_shortest_path_length(graph))

    def hull(nodes):
        while True:
            pairs = list(combinations(nodes, 2))
            more = {x for x in graph for u, v in pairs if d[u][x] + d[x][v] == d[u][v]}
            if more <= nodes:
                return nodes
            nodes |= more

    @cache
    def moments(nodes):
        """Of the steps that are still to come."""
        after = [moments(hull(nodes | {v})) for u in nodes for v in graph[u] if v not in nodes]
        if not after:
            return 0, 0
        mean, square = (Fraction(sum(x), len(after)) for x in zip(*after, strict=True))
        return mean + 1, square + 2 * mean + 1

    n = len(graph)
    starts = [moments(frozenset([v])) for v in graph]
    mean, square = (Fraction(sum(x), n) for x in zip(*starts, strict=True))
    return float((mean + 1) / n), float((square - mean**2) / n**2)


def convex_skeleton(graph):
    """The edges that stay, ascending."""
    graph, quota, rounds = graph.copy(), math.ceil(graph.number_of_edges() / 100), []

    def gain(edge):
        graph.remove_edge(*edge)
        change = sum(nx.clustering(graph, v) - clustering[v] for v in edge)
        graph.add_edge(*edge)
        return change

    while True:
        clustering = nx.clustering(graph)
        rounds.append((sum(clustering.values()), sorted(map(tuple, map(sorted, graph.edges)))))
        blocks = [graph.subgraph(nodes) for nodes in nx.biconnected_components(graph)]
        allowed = [tuple(sorted(e)) for b in blocks if nx.density(b) < 1 for e in b.edges]
        if not allowed:
            peak = max(total for total, _ in rounds)
            return [edges for total, edges in rounds if total >= 0.97 * peak][-1]
        left = quota
        for edge in sorted(sorted(allowed), key=gain, reverse=True):
            graph.remove_edge(*edge)
            if not nx.has_path(graph, *edge):
                graph.add_edge(*edge)
            elif not (left := left - 1):
                break
