"""Plain versions of the other methods, and of the minimum spanning tree."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product

from reference import bfs, edge_list, edge_set, kruskal


def dfs(graph, root, tree=None):
    """Map each node of the root's component to its parent, in preorder."""
    tree = tree or {root: -1}
    for j in graph[root]:
        if j not in tree:
            tree[j] = root
            dfs(graph, j, tree)
    return tree


def stack(graph, root):
    """Algorithm 2, taking the newest node first."""
    tree, waiting = {root: -1}, [root]
    while waiting:
        i = waiting.pop()
        for j in graph[i]:
            if j not in tree:
                tree[j] = i
                waiting.append(j)
    return tree


def random_bfs_law(graph, root):
    """The probability of each tree of Algorithm 2, once every row is shuffled."""
    searches = (bfs(rows, root) for rows in product(*map(permutations, graph)))
    trees = Counter(edge_set(arc for arc in tree.items() if arc[0] != root) for tree in searches)
    return {tree: Fraction(count, trees.total()) for tree, count in trees.items()}


def uniform_law(graph):
    """Every spanning tree of a connected graph, equally likely."""
    n = len(graph)
    forests = (kruskal(n, edges) for edges in combinations(edge_list(graph), n - 1))
    trees = [forest for forest in forests if len(forest) == n - 1]
    return dict.fromkeys(trees, Fraction(1, len(trees)))


def minimum_tree(n, edges, weights, maximum):
    """Map each edge of the tree to its weight. Python's sort is stable, in reverse too."""
    weight = dict(zip(map(tuple, edges), weights, strict=True))
    return {
        edge: weight[edge] for edge in kruskal(n, sorted(weight, key=weight.get, reverse=maximum))
    }


def bfs_hub(graph, root):
    """Each node's parent: of its neighbours in the level above, the first of highest degree."""
    parent, level = {root: -1}, {root}
    while level:
        below = {v for u in level for v in graph[u]} - parent.keys()
        for v in below:
            parent[v] = max((u for u in graph[v] if u in level), key=lambda u: (len(graph[u]), -u))
        level = below
    return parent
