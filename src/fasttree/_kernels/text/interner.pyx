# Number labels by first appearance, without making a Python object for each mention.
#
# The table is open addressing with linear probing, at most half full. A slot's key is the label
# itself if that is an integer or fits in eight bytes, so most look-ups touch one cache line; a
# longer label's key is a hash, confirmed against the stored text. Hashes depend on a secret that
# each table draws, so no file can be made to collide. The numbering does not depend on it.
#
# The labels' texts lie end to end in `store`, each closed by a NUL; label c starts at offset[c].

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcmp, memcpy

from fasttree._kernels.base.common cimport load_word, prefetch
from fasttree._kernels.text.fields cimport INTEGER_WIDTH, parse_integer, put_integer

import os

import numpy as np

from fasttree._util.limits import check_size

cdef enum:
    # In place of a length: the key is an integer's value.
    INTEGER = -1
    # Keys are hashed and their slots prefetched this many at a time, to overlap the cache misses.
    BATCH = 32

cdef struct Slot:
    uint64_t key
    int32_t length
    # The label's code plus one, and 0 in a free slot.
    int32_t taken

cdef struct Table:
    Slot* slots
    uint64_t mask
    uint64_t secret
    uint8_t* store
    int64_t* offset
    Py_ssize_t size
    Py_ssize_t n_texts


cdef inline uint64_t scramble(uint64_t word) noexcept nogil:
    word = (word ^ (word >> 32)) * 0x9E3779B97F4A7C15ULL
    word = (word ^ (word >> 29)) * 0xBF58476D1CE4E5B9ULL
    return word ^ (word >> 32)


cdef inline uint64_t first_bytes(const uint8_t* p, int32_t length) noexcept nogil:
    return load_word(p) if length >= 8 else load_word(p) & ((1ULL << 8 * length) - 1)


cdef inline Slot describe(const Table* table, const uint8_t* p, int32_t length) noexcept nogil:
    cdef int64_t value = 0
    cdef uint64_t key = 0
    cdef int32_t i = 0
    if parse_integer(p, length, &value):
        return Slot(value, INTEGER, 0)
    if length <= 8:
        return Slot(first_bytes(p, length), length, 0)
    # Four bytes at a time, each with its own secret factor: a universal hash.
    while i < length:
        key += scramble(table.secret + i) * first_bytes(p + i, min(4, length - i))
        i += 4
    return Slot(key, length, 0)


cdef inline uint64_t home(const Table* table, uint64_t key) noexcept nogil:
    return scramble(key ^ table.secret) & table.mask


cdef inline int32_t code_of(Table* table, Slot label, const uint8_t* p) noexcept nogil:
    """Find the label, or add it. `p` is its text, which an integer does not need."""
    cdef uint64_t at = home(table, label.key)
    cdef Slot* slot = &table.slots[at]
    cdef uint8_t* end
    while slot.taken:
        if slot.key == label.key and slot.length == label.length and (
            label.length <= 8
            or memcmp(p, table.store + table.offset[slot.taken - 1], label.length) == 0
        ):
            return slot.taken - 1
        at = (at + 1) & table.mask
        slot = &table.slots[at]
    end = table.store + table.offset[table.size]
    if label.length == INTEGER:
        end = put_integer(end, <int64_t>label.key)
    else:
        memcpy(end, p, label.length)
        end += label.length
        table.n_texts += 1
    end[0] = 0
    table.size += 1
    table.offset[table.size] = end + 1 - table.store
    slot[0] = Slot(label.key, label.length, <int32_t>table.size)
    return slot.taken - 1


cdef void code_fields(
    Table* table, const uint8_t* text, const int32_t[:, ::1] spans, int32_t[::1] out
) noexcept nogil:
    cdef Slot batch[BATCH]
    cdef Py_ssize_t start = 0, stop, i
    while start < spans.shape[0]:
        stop = min(start + <Py_ssize_t>BATCH, spans.shape[0])
        for i in range(start, stop):
            batch[i - start] = describe(table, text + spans[i, 0], spans[i, 1] - spans[i, 0])
            prefetch(&table.slots[home(table, batch[i - start].key)])
        for i in range(start, stop):
            out[i] = code_of(table, batch[i - start], text + spans[i, 0])
        start = stop


cdef void code_integers(Table* table, int32_t[::1] ids) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(ids.shape[0]):
        if i + BATCH < ids.shape[0]:
            prefetch(&table.slots[home(table, ids[i + BATCH])])
        ids[i] = code_of(table, Slot(ids[i], INTEGER, 0), table.store)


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


cdef class Interner:
    """Gives the codes 0, 1, 2, ... to labels. One thread uses it at a time."""

    cdef Table table
    cdef object slots, store, offset

    def __cinit__(self):
        self.table.secret = int.from_bytes(os.urandom(8), "little")
        self.slots = np.zeros((1, 2), np.uint64)
        self.store = np.empty(1, np.uint8)
        self.offset = np.zeros(1, np.int64)
        self.reserve(0, 0)

    cdef reserve(self, Py_ssize_t n_labels, Py_ssize_t n_bytes):
        """Make room for the worst case, in which every label is new."""
        cdef Py_ssize_t size = self.table.size, used = self.offset[size]
        check_size(size + n_labels)
        self.store = with_room(self.store, used, used + n_bytes + n_labels)
        self.offset = with_room(self.offset, size + 1, size + n_labels + 1)
        cdef uint8_t[::1] store = self.store
        cdef int64_t[::1] offset = self.offset
        self.table.store, self.table.offset = &store[0], &offset[0]

        cdef uint64_t[:, ::1] old = self.slots, slots
        cdef Py_ssize_t capacity = old.shape[0]
        while capacity < 2 * (size + n_labels):
            capacity *= 2
        if capacity > old.shape[0]:
            self.slots = np.zeros((capacity, 2), np.uint64)
        slots = self.slots
        self.table.slots, self.table.mask = <Slot*>&slots[0, 0], capacity - 1
        if capacity > old.shape[0]:
            with nogil:
                move_slots(&self.table, <Slot*>&old[0, 0], old.shape[0])

    def add_fields(self, const uint8_t[::1] text, const int32_t[:, ::1] spans, int32_t[::1] out):
        """Put the codes of the tokenizer's fields in `out`."""
        cdef Py_ssize_t i, n_bytes = 0
        for i in range(spans.shape[0]):
            n_bytes += spans[i, 1] - spans[i, 0]
        self.reserve(spans.shape[0], n_bytes)
        with nogil:
            code_fields(&self.table, &text[0], spans, out)

    def add_integers(self, int32_t[::1] ids):
        """Replace each integer by the code of the label that spells it."""
        self.reserve(ids.shape[0], INTEGER_WIDTH * ids.shape[0])
        with nogil:
            code_integers(&self.table, ids)

    def integers(self):
        """The labels by code as int64, or None unless all are integers."""
        if self.table.n_texts:
            return None
        result = np.empty(self.table.size, np.int64)
        cdef int64_t[::1] values = result
        cdef uint64_t at
        with nogil:
            for at in range(self.table.mask + 1):
                if self.table.slots[at].taken:
                    values[self.table.slots[at].taken - 1] = <int64_t>self.table.slots[at].key
        return result

    def texts(self):
        """The labels by code, each followed by a NUL."""
        return self.store[:self.offset[self.table.size]].tobytes()
