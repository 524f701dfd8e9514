# The steps that build a large CSR: a radix sort of its arcs, first by bucket and then in the cache.
#
# A bucket is a range of 2^shift source nodes, whose arcs about fill the level-2 cache. Each thread
# counts a slice of the edges by bucket, and scatters both arcs of each edge through cursors of its
# own. Each bucket is then sorted, and packed without loops and repeats.
#
# An arc's key is its source's low `shift` bits, followed by its target's `bits` bits. The low 32
# bits of the keys lie in `low`, which is packed in place to become `indices`. Any further bits lie
# in `high`.
#
# The edges are the caller's and are read twice, so another thread may change them in between. The
# second reading therefore checks its bounds, and the caller checks where the cursors stop.

from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport integer, prefetch
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_bits
from fasttree._kernels.base.scratch cimport Scratch, address

cdef enum:
    # A radix digit's counters and the lines being written fit the level-1 cache.
    MAX_DIGIT = 11
    MIN_DIGIT = 4
    # A bucket too large for the sort's memory, as a hub's is, is split in place by this many bits.
    SPLIT_DIGIT = 8
    KEYS_PER_LINE = 16
    # Edges scattered between two looks for Ctrl-C.
    BATCH = 1 << 22

ctypedef fused key_t:
    uint32_t
    uint64_t

cdef struct Arcs:
    uint32_t* low
    # NULL if every key fits in 32 bits.
    uint16_t* high
    int shift
    int bits

cdef struct Scatter:
    int64_t* cursors
    # The last place in the arcs, which no store passes even if the edges have changed.
    int64_t last
    uint64_t n
    uint64_t secret

cdef struct Packer:
    Arcs arcs
    Py_ssize_t capacity
    # The bucket's first node. From it on: each row's last target, and its end in the output.
    Py_ssize_t first
    uint32_t* last
    uint32_t* ends
    uint32_t* out
    Py_ssize_t kept
    Py_ssize_t steps


cdef inline uint64_t load(Arcs arcs, Py_ssize_t i) noexcept nogil:
    return arcs.low[i] | <uint64_t>arcs.high[i] << 32 if arcs.high else arcs.low[i]


cdef inline void store(Arcs arcs, Py_ssize_t i, uint64_t key) noexcept nogil:
    arcs.low[i] = <uint32_t>key
    if arcs.high:
        arcs.high[i] = <uint16_t>(key >> 32)


cdef Arcs as_arcs(low, high, int shift, int bits) except *:
    cdef uint16_t* rest = NULL if high is None else <uint16_t*>address(high)
    return Arcs(<uint32_t*>address(low), rest, shift, bits)


def count(
    const integer[:] source, const integer[:] target, uint64_t n, int shift, int64_t[:, ::1] counts
):
    """Add the sources by bucket to counts[0], and the targets to counts[1].

    Return the first edge out of range or -1, and a sum in which an edge cancels its mirror image.
    """
    cdef int64_t* sources = &counts[0, 0]
    cdef int64_t* targets = &counts[1, 0]
    cdef Py_ssize_t i, steps = 0, bad = -1
    cdef uint64_t u, v, drift = 0
    with nogil:
        for i in range(source.shape[0]):
            u, v = source[i], target[i]
            if u >= n or v >= n:
                bad = i
                break
            sources[u >> shift] += 1
            targets[v >> shift] += 1
            drift += (u - v) * (u ^ v)
            count_steps(&steps, 1)
    return bad, drift


cdef inline void put(
    Arcs arcs, int64_t* cursors, int64_t last, uint64_t u, uint64_t v, key_t mask
) noexcept nogil:
    cdef int64_t at = min(cursors[u >> arcs.shift], last)
    cdef key_t key = <key_t>(u << arcs.bits | v) & mask
    cursors[u >> arcs.shift] += 1
    prefetch(arcs.low + at + KEYS_PER_LINE)
    arcs.low[at] = <uint32_t>key
    if key_t is uint64_t:
        prefetch(arcs.high + at + 2 * KEYS_PER_LINE)
        arcs.high[at] = <uint16_t>(key >> 32)


cdef inline uint64_t hash_arc(uint64_t secret, uint64_t u, uint64_t v) noexcept nogil:
    cdef Random random = Random((u << 32 | v) ^ secret)
    return random_bits(&random)


cdef uint64_t put_arcs(
    Arcs arcs, const Scatter* state, const integer[:] source, const integer[:] target, key_t mask
) noexcept nogil:
    cdef int64_t* cursors = state.cursors
    cdef int64_t last = state.last
    cdef uint64_t u, v, n = state.n, secret = state.secret, balance = 0
    cdef Py_ssize_t i
    for i in range(source.shape[0]):
        u, v = source[i], target[i]
        if max(u, v) >= n:
            break
        put(arcs, cursors, last, u, v, mask)
        if secret:
            balance += hash_arc(secret, u, v) - hash_arc(secret, v, u)
        else:
            put(arcs, cursors, last, v, u, mask)
    return balance


def scatter(
    const integer[:] source,
    const integer[:] target,
    uint64_t n,
    int shift,
    int bits,
    int64_t[::1] cursors,
    low,
    high,
    uint64_t secret,
):
    """Put both arcs of each edge at their buckets' cursors; stop at an edge that has changed.

    Unless `secret` is 0, put each edge's own arc alone, and return a sum of hashes in which it
    cancels its mirror image.
    """
    cdef Arcs arcs = as_arcs(low, high, shift, bits)
    cdef Scatter state = Scatter(&cursors[0], len(low) - 1, n, secret)
    cdef uint64_t balance = 0, mask = (1ULL << (shift + bits)) - 1
    cdef Py_ssize_t start, steps = 0
    cdef const integer[:] sources, targets
    for start in range(0, source.shape[0], BATCH):
        sources, targets = source[start:start + BATCH], target[start:start + BATCH]
        with nogil:
            if arcs.high:
                balance += put_arcs(arcs, &state, sources, targets, mask)
            else:
                balance += put_arcs(arcs, &state, sources, targets, <uint32_t>mask)
            count_steps(&steps, BATCH)
    return balance


cdef bint rows_ascend(Packer* packer, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    """Whether each source's arcs are in order already, as they are if the edges were sorted."""
    cdef Arcs arcs = packer.arcs
    cdef uint64_t key, mask = (1ULL << arcs.bits) - 1
    cdef uint32_t* last = packer.last
    cdef Py_ssize_t i
    for i in range(start, end):
        key = load(arcs, i)
        if (key & mask) < last[key >> arcs.bits]:
            return False
        last[key >> arcs.bits] = <uint32_t>(key & mask)
    return True


cdef inline int digit_width(Py_ssize_t count, int span) noexcept nogil:
    """Equal digits that cover `span` bits in the fewest passes, with no more counters than keys."""
    cdef int n_passes, widest = MIN_DIGIT
    while widest < MAX_DIGIT and count >> widest > 1:
        widest += 1
    n_passes = max((span + widest - 1) // widest, 1)
    return (span + n_passes - 1) // n_passes


cdef key_t* sort_keys(
    Arcs arcs, Py_ssize_t start, Py_ssize_t count, int bit, int top, key_t* keys, key_t* spare
) noexcept nogil:
    """Sort stably by the bits from `bit` to `top`. Each pass counts the digits of the next."""
    cdef uint32_t[1 << MAX_DIGIT] counts, cursors
    cdef int width = digit_width(count, top - bit)
    cdef uint32_t total, digit, mask = (1U << width) - 1
    cdef Py_ssize_t i
    cdef key_t key
    memset(counts, 0, sizeof(uint32_t) << width)
    for i in range(count):
        key = keys[i] = <key_t>load(arcs, start + i)
        counts[key >> bit & mask] += 1
    while bit < top:
        total = 0
        for i in range(<Py_ssize_t>mask + 1):
            cursors[i], total, counts[i] = total, total + counts[i], 0
        if bit + width < top:
            for i in range(count):
                key = keys[i]
                digit = key >> bit & mask
                spare[cursors[digit]] = key
                cursors[digit] += 1
                counts[key >> bit >> width & mask] += 1
        else:
            for i in range(count):
                key = keys[i]
                digit = key >> bit & mask
                spare[cursors[digit]] = key
                cursors[digit] += 1
        keys, spare, bit = spare, keys, bit + width
    return keys


cdef void pack_keys(Packer* packer, const key_t* keys, Py_ssize_t count) noexcept nogil:
    """Append the targets of sorted keys to the output, without loops and repeats."""
    cdef uint32_t* out = packer.out
    cdef uint32_t* ends = packer.ends
    cdef int bits = packer.arcs.bits
    cdef Py_ssize_t i, kept = packer.kept
    cdef uint64_t key, row, previous = ~0ULL, first = packer.first, mask = (1ULL << bits) - 1
    for i in range(count):
        key = keys[i]
        row, out[kept] = key >> bits, <uint32_t>(key & mask)
        kept += (key != previous) & (first + row != key & mask)
        ends[row], previous = <uint32_t>kept, key
    packer.kept = kept


cdef int split_in_place(
    Packer* packer, Py_ssize_t start, Py_ssize_t end, int bit, uint64_t mask, Py_ssize_t* ends
) except -1 nogil:
    """One pass of American flag sort (McIlroy, Bostic and McIlroy, 1993)."""
    cdef Arcs arcs = packer.arcs
    cdef Py_ssize_t[1 << SPLIT_DIGIT] cursors
    cdef Py_ssize_t i, digit, home
    cdef uint64_t key
    memset(ends, 0, sizeof(cursors))
    for i in range(start, end):
        ends[load(arcs, i) >> bit & mask] += 1
        count_steps(&packer.steps, 1)
    for digit in range(1 << SPLIT_DIGIT):
        cursors[digit] = start
        start = ends[digit] = start + ends[digit]
    # Swaps are made in sweeps, and not along cycles, so that no cache miss waits for the last.
    for digit in range(1 << SPLIT_DIGIT):
        while cursors[digit] < ends[digit]:
            for i in range(cursors[digit], ends[digit]):
                key = load(arcs, i)
                home = cursors[key >> bit & mask]
                cursors[key >> bit & mask] = home + 1
                store(arcs, i, load(arcs, home))
                store(arcs, home, key)
                count_steps(&packer.steps, 1)
    return 0


cdef int pack_range(
    Packer* packer, Py_ssize_t start, Py_ssize_t end, int top, key_t* keys
) except -1 nogil:
    """Sort and pack keys that are equal from the bit `top` up. Each nested call lowers `top`."""
    cdef Py_ssize_t[1 << SPLIT_DIGIT] ends
    cdef Py_ssize_t digit, count = end - start if top else min(end - start, 1)
    cdef int bit
    if count > packer.capacity:
        bit = max(top - SPLIT_DIGIT, 0)
        split_in_place(packer, start, end, bit, (1 << (top - bit)) - 1, ends)
        for digit in range(1 << SPLIT_DIGIT):
            pack_range(packer, start, ends[digit], bit, keys)
            start = ends[digit]
    elif count:
        bit = min(packer.arcs.bits, top) if rows_ascend(packer, start, start + count) else 0
        keys = sort_keys(packer.arcs, start, count, bit, top, keys, keys + packer.capacity)
        pack_keys(packer, keys, count)
    return count_steps(&packer.steps, count)


cdef int pack_bucket(
    Packer* packer, Py_ssize_t start, Py_ssize_t end, Py_ssize_t n_rows, void* keys
) except -1 nogil:
    cdef int top = packer.arcs.shift + packer.arcs.bits
    cdef uint32_t row_end = <uint32_t>packer.kept
    cdef Py_ssize_t row
    memset(packer.last, 0, n_rows * sizeof(uint32_t))
    memset(packer.ends, 0, n_rows * sizeof(uint32_t))
    if packer.arcs.high:
        pack_range(packer, start, end, top, <uint64_t*>keys)
    else:
        pack_range(packer, start, end, top, <uint32_t*>keys)
    # An empty row ends where the one before it does.
    for row in range(n_rows):
        row_end = packer.ends[row] = max(row_end, packer.ends[row])
    return count_steps(&packer.steps, n_rows)


def pack(
    low,
    high,
    int shift,
    int bits,
    const int64_t[::1] starts,
    Py_ssize_t first,
    int32_t[::1] ends,
    Py_ssize_t capacity,
):
    """Turn a run of buckets into rows, packed from low[starts[0]] on. Return their length.

    The run starts at the node `first`, and `ends` gets each row's end, counted from starts[0].
    """
    cdef Py_ssize_t i, row, n_rows, key_size = 4 if high is None else 8
    cdef Scratch scratch = Scratch(2 * capacity * key_size + (4 << shift))
    cdef void* keys = scratch.take(2 * capacity, key_size)
    cdef Packer packer
    packer.arcs, packer.capacity = as_arcs(low, high, shift, bits), capacity
    packer.last = <uint32_t*>scratch.take(1 << shift, sizeof(uint32_t))
    packer.out, packer.kept, packer.steps = packer.arcs.low + starts[0], 0, 0
    with nogil:
        for i in range(starts.shape[0] - 1):
            row = i << shift
            packer.first, packer.ends = first + row, <uint32_t*>&ends[row]
            n_rows = min(1 << shift, ends.shape[0] - row)
            pack_bucket(&packer, starts[i], starts[i + 1], n_rows, keys)
    return packer.kept
