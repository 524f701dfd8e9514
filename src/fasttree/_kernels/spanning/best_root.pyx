# In each component, the breadth-first tree of lowest Wiener index among a few roots.
#
# The roots are the nodes of highest degree, and some that are spread through the first search's
# order, since hubs mean little in roads or meshes. A tree's centroid is often a better root than
# its own, so the best few are then followed from centroid to centroid while that helps.
#
# The edge above v lies on size[v] * (N - size[v]) paths, so a tree is scored in O(N).

from libc.stdint cimport int32_t, uint8_t, uint64_t

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.base.wide cimport Wide, add
from fasttree._kernels.spanning.growth cimport Forest, attach, start_forest
from fasttree._kernels.spanning.search cimport (
    SEARCH_BYTES_PER_NODE,
    Search,
    rewind_search,
    search_component,
    start_search,
)

# Two to four times as many found no better tree, once rewired, on any network in bench/.
cdef enum:
    HUBS = 8
    OTHERS = 4
    MOST_SEARCHES = 20

cdef struct Trial:
    Wide wiener
    int32_t root
    int32_t centroid

cdef struct RootSearch:
    Forest forest
    Search search
    int32_t* size
    # The component's place in the forest's order, and the degrees from there on, summed.
    Py_ssize_t start
    Py_ssize_t volume_left
    # The best first.
    Trial[MOST_SEARCHES] trials
    Py_ssize_t n_trials


cdef inline bint is_lower(Wide a, Wide b) noexcept nogil:
    return a.high < b.high or (a.high == b.high and a.low < b.low)


cdef int search_again(RootSearch* state, int32_t root) except -1 nogil:
    """Replace the component's tree, if it has one yet."""
    cdef Forest* forest = &state.forest
    cdef const int32_t* order = forest.order
    cdef uint8_t* unvisited = forest.unvisited
    cdef Py_ssize_t i
    for i in range(state.start, forest.size):
        unvisited[order[i]] = True
    forest.size = state.start
    rewind_search(&state.search, state.volume_left)
    attach(forest, root, -1)
    search_component(forest, &state.search, root)
    return count_steps(&forest.steps, forest.size - state.start)


cdef Trial score(RootSearch* state) noexcept nogil:
    cdef const int32_t* order = state.forest.order + state.start
    cdef const int32_t* parent = state.forest.parent
    cdef int32_t* size = state.size
    cdef Py_ssize_t i, v, below, n = state.forest.size - state.start
    cdef Trial trial = Trial(Wide(0, 0), order[0], order[0])
    for i in range(n - 1, 0, -1):
        # Clearing as it goes leaves `size` all zeros for the next tree.
        v = order[i]
        below, size[v] = size[v] + 1, 0
        size[parent[v]] += below
        add(&trial.wiener, <uint64_t>below * (n - below))
        if 2 * below > n and trial.centroid == trial.root:
            trial.centroid = v
    size[order[0]] = 0
    return trial


cdef int try_root(RootSearch* state, int32_t root) except -1 nogil:
    """Return 1 if the root was new and has been ranked among the trials, else 0."""
    cdef Py_ssize_t i
    if state.n_trials == MOST_SEARCHES:
        return 0
    for i in range(state.n_trials):
        if state.trials[i].root == root:
            return 0
    if state.forest.order[state.start] != root:
        search_again(state, root)
    cdef Trial trial = score(state)
    i = state.n_trials
    while i and is_lower(trial.wiener, state.trials[i - 1].wiener):
        state.trials[i] = state.trials[i - 1]
        i -= 1
    state.trials[i] = trial
    state.n_trials += 1
    return 1


cdef inline bint outranks(const Csr* graph, int32_t u, int32_t v) noexcept nogil:
    cdef int32_t lead = degree_of(graph, u) - degree_of(graph, v)
    return lead > 0 or (lead == 0 and u < v)


cdef Py_ssize_t find_hubs(const RootSearch* state, int32_t* hubs) noexcept nogil:
    """Fill `hubs`, with repeats if the component is small. Return the degrees' sum."""
    cdef const Csr* graph = &state.forest.graph
    cdef Py_ssize_t i, at, count = 0, volume = 0
    cdef int32_t v
    for i in range(HUBS):
        hubs[i] = state.forest.order[state.start]
    for i in range(state.start, state.forest.size):
        v, at = state.forest.order[i], count
        volume += degree_of(graph, v)
        while at and outranks(graph, v, hubs[at - 1]):
            if at < HUBS:
                hubs[at] = hubs[at - 1]
            at -= 1
        if at < HUBS:
            hubs[at] = v
            count = min(count + 1, <Py_ssize_t>HUBS)
    return volume


cdef int try_roots(RootSearch* state, int32_t* roots) except -1 nogil:
    """`roots` holds the hubs, and has room for the others."""
    cdef Py_ssize_t i, n = state.forest.size - state.start
    for i in range(OTHERS):
        roots[HUBS + i] = state.forest.order[state.start + (2 * i + 1) * n // (2 * OTHERS)]
    state.n_trials = 0
    for i in range(HUBS + OTHERS):
        try_root(state, roots[i])
    i = 0
    while i < state.n_trials:
        i = 0 if try_root(state, state.trials[i].centroid) else i + 1
    return 0


cdef int span_component(RootSearch* state, int32_t first) except -1 nogil:
    cdef int32_t[HUBS + OTHERS] roots
    state.start = state.forest.size
    search_again(state, first)
    cdef Py_ssize_t volume = find_hubs(state, roots), n = state.forest.size - state.start
    cdef int32_t best = roots[0]
    # A tree has no other spanning tree, and none is better than a star.
    if volume > 2 * (n - 1) and degree_of(&state.forest.graph, best) < n - 1:
        try_roots(state, roots)
        best = state.trials[0].root
    if state.forest.order[state.start] != best:
        search_again(state, best)
    state.volume_left -= volume
    return 0


def best_searches(const int32_t[::1] indptr, const int32_t[::1] indices):
    """Return (parent, order)."""
    cdef Csr graph = as_csr(indptr, indices)
    cdef Scratch scratch = Scratch((SEARCH_BYTES_PER_NODE + sizeof(int32_t)) * graph.n)
    cdef RootSearch state
    cdef Py_ssize_t v
    arrays = start_forest(&state.forest, graph, scratch)
    start_search(&state.search, &state.forest, scratch)
    state.size = <int32_t*>scratch.take(graph.n, sizeof(int32_t))
    state.volume_left = indptr[graph.n]
    with nogil:
        for v in range(graph.n):
            state.size[v] = 0
        for v in range(graph.n):
            if state.forest.unvisited[v]:
                span_component(&state, v)
    return arrays
