"""Plain versions of shortest paths. They use no priority queue and search from one side."""


def hops(rows, source):
    """The distance of each node that `source` reaches."""
    found, queue = {source: 0}, [source]
    for u in queue:
        for v in rows[u]:
            if v not in found:
                found[v] = found[u] + 1
                queue.append(v)
    return found


def shortest_path_tree(n, edges, lengths, roots):
    """Each node's parent: Bellman and Ford's distances, then a search of the arcs that fit them."""
    arcs = [
        (u, v, w) for edge, w in zip(edges, lengths, strict=True) for u, v in (edge, edge[::-1])
    ]
    distance, changed = dict.fromkeys(roots, 0.0), True
    while changed:
        changed = False
        for u, v, w in arcs:
            if u in distance and (v not in distance or distance[u] + w < distance[v]):
                distance[v], changed = distance[u] + w, True
    tight = [[] for _ in range(n)]
    for u, v, w in arcs:
        if distance[u] + w == distance[v]:
            tight[u].append(v)
    depth = {v: count for root in roots for v, count in hops(tight, root).items()}
    parent = [-1] * n
    for u in reversed(range(n)):
        for v in tight[u]:
            if depth[v] == depth[u] + 1:
                parent[v] = u
    return parent
