# Number labels by first appearance, without making a Python object for each mention.
#
# The table is open addressing, at most half full, probed linearly from the start of a cache line.
# A slot's key is the label itself if that is an integer or fits in eight bytes, so most look-ups
# touch one line; a longer label's key is a hash, confirmed against the stored text. Hashes depend
# on a secret that each table draws, so no file can be made to collide. The numbering does not
# depend on it.
#
# The labels' texts lie end to end in `store`, each closed by a NUL; label c starts at offset[c].
#
# Any number of threads find labels, while one adds those that they missed, in the file's order.
# No lock is needed, as a label never changes once added. A finder works on a snapshot, which keeps
# the arrays alive and has the number of labels at its time. It takes a later label's slot for a
# free one, which it was then, so it does not matter how much of that slot has been written.

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport load_word, prefetch
from fasttree._kernels.text.fields cimport INTEGER_WIDTH, parse_integer, put_integer

import os

import numpy as np

from fasttree._util.limits import check_size

cdef extern from "relaxed.h" nogil:
    uint64_t load_relaxed "ft_load_relaxed"(const uint64_t* address)
    void store_relaxed "ft_store_relaxed"(uint64_t* address, uint64_t value)

cdef enum:
    # In place of a length: the key is an integer's value.
    INTEGER = -1
    # In place of a code.
    MISSING = -1
    # Each step of a look-up is taken for this many labels at a time, to overlap the cache misses.
    BATCH = 128
    # Slots in a cache line.
    LINE = 4
    # The hash's factors are kept for this many words of a label, and computed for the rest.
    N_FACTORS = 16

cdef struct Slot:
    uint64_t key
    # The label's length, above 32 bits of its code plus one. It is 0 in a free slot.
    uint64_t taken

# A mention of a label. It has a slot's size, for both are kept as rows of two uint64.
cdef struct Mention:
    uint64_t key
    int32_t length
    int32_t index

cdef struct Table:
    Slot* slots
    uint64_t mask
    uint64_t secret
    uint64_t factors[2 * N_FACTORS]
    uint8_t* store
    int64_t* offset
    Py_ssize_t size
    Py_ssize_t n_texts

# The tokenizer's fields, or else integers if `spans` is NULL.
cdef struct Fields:
    const uint8_t* text
    const int32_t* spans
    int32_t* codes


cdef inline uint64_t scramble(uint64_t word) noexcept nogil:
    word = (word ^ (word >> 32)) * 0x9E3779B97F4A7C15ULL
    word = (word ^ (word >> 29)) * 0xBF58476D1CE4E5B9ULL
    return word ^ (word >> 32)


cdef inline uint64_t factor(const Table* table, Py_ssize_t i) noexcept nogil:
    return table.factors[i] if i < 2 * N_FACTORS else scramble(table.secret + i)


cdef inline uint64_t hash_word(const Table* table, Py_ssize_t i, uint64_t word) noexcept nogil:
    """Each four bytes have their own secret factor, so the sum is a universal hash."""
    return factor(table, 2 * i) * <uint32_t>word + factor(table, 2 * i + 1) * (word >> 32)


cdef inline Mention describe(const Table* table, const Fields* fields, int32_t i) noexcept nogil:
    if not fields.spans:
        return Mention(fields.codes[i], INTEGER, i)
    cdef const int32_t* span = fields.spans + 2 * <Py_ssize_t>i
    cdef const uint8_t* p = fields.text + span[0]
    cdef int32_t length = span[1] - span[0]
    cdef int64_t value = 0
    cdef Py_ssize_t word, last = (length - 1) >> 3
    if p[0] <= c"9" and parse_integer(p, length, &value):
        return Mention(value, INTEGER, i)
    if length <= 8:
        return Mention(load_word(p) << (64 - 8 * length) if length else 0, length, i)
    # The last word overlaps the one before it.
    cdef uint64_t key = hash_word(table, last, load_word(p + length - 8))
    for word in range(last):
        key += hash_word(table, word, load_word(p + 8 * word))
    return Mention(key, length, i)


cdef inline const uint8_t* text_of(const Fields* fields, Mention label) noexcept nogil:
    return fields.text + fields.spans[2 * <Py_ssize_t>label.index]


cdef inline bint has_text(
    const Table* table, int32_t code, const Fields* fields, Mention label
) noexcept nogil:
    """For a label of over eight bytes, and a code whose label is as long."""
    cdef const uint8_t* p = text_of(fields, label)
    cdef const uint8_t* q = table.store + table.offset[code]
    cdef Py_ssize_t at = 0, last = label.length - 8
    cdef uint64_t difference = load_word(p + last) ^ load_word(q + last)
    while at < last and not difference:
        difference = load_word(p + at) ^ load_word(q + at)
        at += 8
    return not difference


cdef inline uint64_t home(const Table* table, uint64_t key) noexcept nogil:
    return scramble(key ^ table.secret) * LINE & table.mask


cdef inline uint64_t first_taken(Mention label) noexcept nogil:
    """What `taken` would be if this label's code were 0."""
    return (<uint64_t><uint32_t>label.length << 32) + 1


cdef inline int32_t probe_line(const Table* table, Mention label, uint64_t at) noexcept nogil:
    """The code under the label's key in the line that starts at `at`, found without a branch."""
    cdef const Slot* slots = table.slots + at
    cdef uint64_t best = table.size, code
    cdef int i
    for i in range(LINE):
        code = load_relaxed(&slots[i].taken) - first_taken(label)
        code |= 0 - <uint64_t>(load_relaxed(&slots[i].key) != label.key)
        best = min(best, code)
    return <int32_t>best if best < <uint64_t>table.size else MISSING


cdef inline int32_t probe(const Table* table, Mention label, uint64_t* at) noexcept nogil:
    """Move `at` on to the label's key or to a free slot, and return the code there."""
    cdef uint64_t taken
    while True:
        taken = load_relaxed(&table.slots[at[0]].taken)
        if <uint32_t>(taken - 1) >= <uint32_t>table.size:
            return MISSING
        if table.slots[at[0]].key == label.key and taken >> 32 == <uint32_t>label.length:
            return <int32_t>(taken - first_taken(label))
        at[0] = (at[0] + 1) & table.mask


cdef inline void confirm(
    const Table* table, const Fields* fields, const Mention* labels, int32_t* codes, int count
) noexcept nogil:
    """Strike out the codes that only share a hash. Adding such a label finds the right one."""
    cdef int i
    cdef const uint8_t* text
    for i in range(count):
        if labels[i].length > 8 and codes[i] != MISSING:
            text = table.store + table.offset[codes[i]]
            prefetch(text)
            prefetch(text + labels[i].length - 1)
    for i in range(count):
        if labels[i].length > 8 and codes[i] != MISSING:
            if not has_text(table, codes[i], fields, labels[i]):
                codes[i] = MISSING


cdef Py_ssize_t find_all(
    const Table* table, const Fields* fields, Py_ssize_t n, Mention* missed
) noexcept nogil:
    """Fill in the codes of the known labels, list the other mentions, and return their number."""
    cdef Mention labels[BATCH]
    cdef uint64_t at[BATCH]
    cdef int unsettled[BATCH]
    cdef int32_t* codes
    cdef Py_ssize_t start = 0, n_missed = 0
    cdef int i, k, count, n_unsettled, longest
    while start < n:
        count, codes = <int>min(n - start, <Py_ssize_t>BATCH), fields.codes + start
        n_unsettled = longest = 0
        for i in range(count):
            labels[i] = describe(table, fields, <int32_t>(start + i))
            at[i] = home(table, labels[i].key)
            prefetch(&table.slots[at[i]])
        for i in range(count):
            codes[i] = probe_line(table, labels[i], at[i])
            longest = max(longest, labels[i].length)
            if codes[i] == MISSING:
                prefetch(&table.slots[(at[i] + LINE) & table.mask])
                unsettled[n_unsettled] = i
                n_unsettled += 1
            elif longest > 8:
                prefetch(&table.offset[codes[i]])
        for k in range(n_unsettled):
            i = unsettled[k]
            codes[i] = probe(table, labels[i], &at[i])
        if longest > 8:
            confirm(table, fields, labels, codes, count)
        for i in range(count):
            if codes[i] == MISSING:
                missed[n_missed] = labels[i]
                n_missed += 1
        start += count
    return n_missed


cdef inline int32_t code_of(Table* table, const Fields* fields, Mention label) noexcept nogil:
    """Find the label, or add it."""
    cdef uint64_t at = home(table, label.key)
    cdef int32_t code = probe(table, label, &at)
    while code != MISSING:
        if label.length <= 8 or has_text(table, code, fields, label):
            return code
        at = (at + 1) & table.mask
        code = probe(table, label, &at)
    cdef uint8_t* end = table.store + table.offset[table.size]
    if label.length == INTEGER:
        end = put_integer(end, <int64_t>label.key)
    else:
        memcpy(end, text_of(fields, label), label.length)
        end += label.length
        table.n_texts += 1
    end[0] = 0
    table.size += 1
    table.offset[table.size] = end + 1 - table.store
    store_relaxed(&table.slots[at].key, label.key)
    store_relaxed(&table.slots[at].taken, first_taken(label) + table.size - 1)
    return <int32_t>(table.size - 1)


cdef void add_all(
    Table* table, const Fields* fields, const Mention* missed, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        if i + BATCH // 2 < n:
            prefetch(&table.slots[home(table, missed[i + BATCH // 2].key)])
        fields.codes[missed[i].index] = code_of(table, fields, missed[i])


cdef void move_slots(Table* table, const Slot* old, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i
    cdef uint64_t at
    for i in range(count):
        if old[i].taken:
            at = home(table, old[i].key)
            while table.slots[at].taken:
                at = (at + 1) & table.mask
            table.slots[at] = old[i]


cdef object with_room(array, Py_ssize_t used, Py_ssize_t needed):
    if needed <= len(array):
        return array
    larger = np.empty(2 * needed, array.dtype)
    larger[:used] = array[:used]
    return larger


cdef object free_slots(Py_ssize_t count):
    """They start at a cache line."""
    words = np.zeros(2 * (count + LINE), np.uint64)
    cdef uint64_t[::1] view = words
    cdef Py_ssize_t start = (0 - <size_t>&view[0]) // sizeof(uint64_t) % (2 * LINE)
    return words[start:start + 2 * count].reshape(count, 2)


@cython.final
cdef class Snapshot:
    """The table at one time, and the owners of its memory."""

    cdef Table table
    cdef object slots, store, offset

    cdef Snapshot with_room(self, Py_ssize_t n_labels, Py_ssize_t n_bytes):
        """A successor with room for the worst case, in which every label is new."""
        cdef Py_ssize_t size = self.table.size, used = self.offset[size]
        check_size(size + n_labels)
        cdef Snapshot new = Snapshot()
        new.table = self.table
        new.store = with_room(self.store, used, used + n_bytes + n_labels)
        new.offset = with_room(self.offset, size + 1, size + n_labels + 1)
        cdef uint8_t[::1] store = new.store
        cdef int64_t[::1] offset = new.offset
        new.table.store, new.table.offset = &store[0], &offset[0]

        cdef uint64_t[:, ::1] old = self.slots
        cdef Py_ssize_t capacity = old.shape[0]
        while capacity < 2 * (size + n_labels):
            capacity *= 2
        new.slots = free_slots(capacity) if capacity > old.shape[0] else self.slots
        cdef uint64_t[:, ::1] slots = new.slots
        new.table.slots, new.table.mask = <Slot*>&slots[0, 0], capacity - 1
        if capacity > old.shape[0]:
            with nogil:
                move_slots(&new.table, <Slot*>&old[0, 0], old.shape[0])
        return new


@cython.final
cdef class Lookup:
    """Mentions, with the codes that were found, and a list of those that were not."""

    cdef Fields fields
    cdef object owners, missed
    cdef Py_ssize_t n_bytes
    cdef object codes

    cdef find(self, Snapshot known, codes):
        cdef int32_t[::1] out = codes
        cdef Py_ssize_t n_missed = 0, i
        check_size(out.shape[0])
        missed = np.empty((out.shape[0], 2), np.uint64)
        cdef uint64_t[:, ::1] rows = missed
        cdef Mention* labels
        if out.shape[0]:
            self.fields.codes, labels = &out[0], <Mention*>&rows[0, 0]
            with nogil:
                n_missed = find_all(&known.table, &self.fields, out.shape[0], labels)
                for i in range(n_missed):
                    self.n_bytes += (
                        INTEGER_WIDTH if labels[i].length == INTEGER else labels[i].length
                    )
        self.codes, self.missed = codes, missed[:n_missed]


cdef class Interner:
    """Gives the codes 0, 1, 2, ... to labels. Any thread may find, while one thread adds."""

    # Only ever replaced, and under the GIL, which orders the writes before it.
    cdef Snapshot known

    def __cinit__(self):
        cdef Snapshot empty = Snapshot()
        cdef int i
        empty.table.secret = int.from_bytes(os.urandom(8), "little")
        for i in range(2 * N_FACTORS):
            empty.table.factors[i] = scramble(empty.table.secret + i)
        empty.slots = free_slots(LINE)
        empty.store = np.empty(1, np.uint8)
        empty.offset = np.zeros(1, np.int64)
        self.known = empty.with_room(0, 0)

    def find_fields(self, const uint8_t[::1] text, const int32_t[:, ::1] spans):
        """Look up the tokenizer's fields."""
        cdef Lookup lookup = Lookup()
        cdef Snapshot known = self.known
        lookup.owners = text, spans
        if spans.shape[0]:
            lookup.fields.text, lookup.fields.spans = &text[0], &spans[0, 0]
        lookup.find(known, np.empty(spans.shape[0], np.int32))
        return lookup

    def find_integers(self, ids):
        """Look up the labels that spell these integers, which the codes overwrite."""
        cdef Lookup lookup = Lookup()
        cdef Snapshot known = self.known
        lookup.find(known, ids)
        return lookup

    def add(self, Lookup lookup not None):
        """Add the labels that are still new, and return all the mentions' codes."""
        cdef uint64_t[:, ::1] missed = lookup.missed
        cdef Snapshot new
        if missed.shape[0]:
            new = self.known.with_room(missed.shape[0], lookup.n_bytes)
            with nogil:
                add_all(&new.table, &lookup.fields, <Mention*>&missed[0, 0], missed.shape[0])
            self.known = new
        return lookup.codes

    def integers(self):
        """The labels by code as int64, or None unless all are integers."""
        cdef const Table* table = &self.known.table
        if table.n_texts:
            return None
        result = np.empty(table.size, np.int64)
        cdef int64_t[::1] values = result
        cdef uint64_t at
        with nogil:
            for at in range(table.mask + 1):
                if table.slots[at].taken:
                    values[<uint32_t>table.slots[at].taken - 1] = <int64_t>table.slots[at].key
        return result

    def texts(self):
        """The labels by code, each followed by a NUL."""
        return self.known.store[:self.known.offset[self.known.table.size]].tobytes()
