# Unpack the inner blocks of a DEFLATE stream (RFC 1951), in about half of zlib's time.
#
# It gains by having no state inside a block: a block is unpacked whole or not at all. One that is
# the last, damaged, unusual or too large is left for zlib, which alone reports faults.
#
# A table entry has, from the lowest bit: 8 bits for the length of the code with its extra bits, 4
# for that of the code alone, 4 flags, and 16 for the symbol's least value.

from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from fasttree._kernels.base.common cimport load_word

cdef enum:
    # Longer codes are rare, and are decoded bit by bit. Two tables fit the level-1 cache.
    TABLE_BITS = 11
    TABLE_MASK = (1 << TABLE_BITS) - 1
    MAX_BITS = 15
    N_LITERALS = 288
    N_DISTANCES = 32
    N_LENGTHS = 19
    END_SYMBOL = 256
    # Room for the longest match, and for what its last copy writes too much.
    OUT_MARGIN = 258 + 32
    # Room for two refills.
    IN_MARGIN = 16

cdef enum:
    LITERAL = 1 << 12
    END = 1 << 13
    INVALID = 1 << 14
    LONG = 1 << 15

cdef enum Outcome:
    DONE
    STARVED
    REFUSED

cdef struct Code:
    uint32_t table[1 << TABLE_BITS]
    uint16_t counts[MAX_BITS + 1]
    # The entries in the order of their codes.
    uint32_t entries[N_LITERALS]

cdef struct Reader:
    const uint8_t* next
    const uint8_t* end
    uint64_t bits
    uint64_t count

cdef struct Writer:
    uint8_t* start
    uint8_t* next
    uint8_t* end

cdef Code fixed_literals, fixed_distances
cdef uint32_t[N_LITERALS] literal_meanings
cdef uint32_t[N_DISTANCES] distance_meanings
cdef uint32_t[N_LENGTHS] length_meanings
cdef uint8_t[N_LENGTHS] length_order
length_order[:] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]


cdef void fill_meanings() noexcept:
    """Each symbol's entry, but for the length of its code."""
    cdef int i, extra, length = 3, distance = 1
    for i in range(END_SYMBOL):
        literal_meanings[i] = i << 16 | LITERAL
    literal_meanings[END_SYMBOL] = END
    for i in range(28):
        extra = max(i >> 2, 1) - 1
        literal_meanings[END_SYMBOL + 1 + i] = length << 16 | extra
        length += 1 << extra
    literal_meanings[285] = 258 << 16
    literal_meanings[286] = literal_meanings[287] = INVALID
    for i in range(30):
        extra = max(i >> 1, 1) - 1
        distance_meanings[i] = distance << 16 | extra
        distance += 1 << extra
    distance_meanings[30] = distance_meanings[31] = INVALID
    for i in range(N_LENGTHS):
        length_meanings[i] = i << 16


fill_meanings()


cdef inline bint is_starved(const Reader* reader) noexcept nogil:
    return reader.end - reader.next < IN_MARGIN


cdef inline void refill(Reader* reader) noexcept nogil:
    """Hold at least 56 bits, which a whole match never exceeds."""
    cdef uint64_t word, one = 1
    memcpy(&word, reader.next, 8)
    reader.bits |= (word if (<uint8_t*>&one)[0] else load_word(reader.next)) << reader.count
    reader.next += (63 - reader.count) >> 3
    reader.count |= 56


cdef inline uint32_t take(Reader* reader, uint32_t count) noexcept nogil:
    cdef uint32_t value = <uint32_t>(reader.bits & ((1ULL << count) - 1))
    reader.bits >>= count
    reader.count -= count
    return value


cdef inline uint32_t take_value(Reader* reader, uint32_t entry) noexcept nogil:
    return (entry >> 16) + (take(reader, entry & 63) >> (entry >> 8 & 15))


cdef uint32_t find_long(const Code* code, uint64_t bits) noexcept nogil:
    cdef uint32_t length, rank = 0, index = 0
    for length in range(1, MAX_BITS + 1):
        rank = 2 * rank + (bits >> (length - 1) & 1)
        if rank < code.counts[length]:
            return code.entries[index + rank]
        rank -= code.counts[length]
        index += code.counts[length]
    return INVALID


cdef bint build_code(
    Code* code, const uint8_t* lengths, int n_symbols, const uint32_t* meanings
) noexcept nogil:
    """Return False unless the lengths make a complete prefix code."""
    cdef int[MAX_BITS + 1] cursors
    cdef int i, _, length, bit, total = 0, unused = 1, word = 0
    memset(code.counts, 0, sizeof(code.counts))
    for i in range(n_symbols):
        code.counts[lengths[i]] += 1
    for length in range(1, MAX_BITS + 1):
        cursors[length] = total
        total += code.counts[length]
        unused = 2 * unused - code.counts[length]
    if unused:
        return False
    for i in range(n_symbols):
        if lengths[i]:
            code.entries[cursors[lengths[i]]] = meanings[i] + lengths[i] * 0x101
            cursors[lengths[i]] += 1
    # The table doubles for each length. Codes come highest bit first, so `word` counts in reverse.
    i, code.table[0] = 0, LONG
    for length in range(1, TABLE_BITS + 1):
        memcpy(&code.table[1 << (length - 1)], code.table, sizeof(uint32_t) << (length - 1))
        for _ in range(code.counts[length]):
            code.table[word] = code.entries[i]
            i += 1
            bit = 1 << (length - 1)
            while word & bit:
                word ^= bit
                bit >>= 1
            word |= bit
    return True


cdef Outcome read_codes(Reader* reader, Code* literals, Code* distances) noexcept nogil:
    cdef uint8_t[N_LITERALS + N_DISTANCES] lengths
    cdef int n_literals = 257 + take(reader, 5)
    cdef int n_distances = 1 + take(reader, 5)
    cdef int n_lengths = 4 + take(reader, 4)
    cdef int i, symbol, repeats
    if n_literals > 286 or n_distances > 30:
        return REFUSED
    memset(lengths, 0, N_LENGTHS)
    for i in range(n_lengths):
        if is_starved(reader):
            return STARVED
        refill(reader)
        lengths[length_order[i]] = take(reader, 3)
    if not build_code(literals, lengths, N_LENGTHS, length_meanings):
        return REFUSED
    i = 0
    while i < n_literals + n_distances:
        if is_starved(reader):
            return STARVED
        refill(reader)
        symbol, repeats = take_value(reader, literals.table[reader.bits & TABLE_MASK]), 1
        if symbol == 16:
            if i == 0:
                return REFUSED
            symbol, repeats = lengths[i - 1], 3 + take(reader, 2)
        elif symbol == 17:
            symbol, repeats = 0, 3 + take(reader, 3)
        elif symbol == 18:
            symbol, repeats = 0, 11 + take(reader, 7)
        if i + repeats > n_literals + n_distances:
            return REFUSED
        memset(&lengths[i], symbol, repeats)
        i += repeats
    if (
        lengths[END_SYMBOL]
        and build_code(literals, lengths, n_literals, literal_meanings)
        and build_code(distances, &lengths[n_literals], n_distances, distance_meanings)
    ):
        return DONE
    return REFUSED


cdef void build_fixed_codes() noexcept:
    cdef uint8_t[N_LITERALS] lengths
    memset(lengths, 8, N_LITERALS)
    memset(&lengths[144], 9, 112)
    memset(&lengths[256], 7, 24)
    build_code(&fixed_literals, lengths, N_LITERALS, literal_meanings)
    memset(lengths, 5, N_DISTANCES)
    build_code(&fixed_distances, lengths, N_DISTANCES, distance_meanings)


build_fixed_codes()


cdef inline void copy_match(uint8_t* out, Py_ssize_t distance, Py_ssize_t length) noexcept nogil:
    cdef Py_ssize_t i = 8
    if distance < 8:
        for i in range(length):
            out[i] = out[i - distance]
        return
    memcpy(out, out - distance, 8)
    while True:
        memcpy(out + i, out + i - distance, 8)
        i += 8
        if i >= length:
            return


cdef Outcome read_symbols(
    Reader* state, Writer* writer, const Code* literals, const Code* distances
) noexcept nogil:
    # Copies stay in registers, since no store of a byte can change them.
    cdef Reader reader = state[0]
    cdef uint8_t* start = writer.start
    cdef uint8_t* out = writer.next
    cdef uint8_t* last = writer.end - OUT_MARGIN
    cdef uint32_t entry
    cdef Py_ssize_t length, distance
    if is_starved(&reader):
        return STARVED
    refill(&reader)
    entry = literals.table[reader.bits & TABLE_MASK]
    while True:
        if is_starved(&reader):
            return STARVED
        if out > last:
            return REFUSED
        # A refill loads 64 bits and a turn takes at most 48, so the next entry need not wait.
        refill(&reader)
        if entry & LITERAL:
            out[0] = <uint8_t>(entry >> 16)
            out += 1
            take(&reader, entry & 63)
            entry = literals.table[reader.bits & TABLE_MASK]
            continue
        if entry & (LONG | END | INVALID):
            if not entry & LONG:
                break
            entry = find_long(literals, reader.bits)
            continue
        length = take_value(&reader, entry)
        entry = distances.table[reader.bits & TABLE_MASK]
        if entry & (LONG | INVALID):
            entry = find_long(distances, reader.bits)
            if entry & INVALID:
                break
        distance = take_value(&reader, entry)
        entry = literals.table[reader.bits & TABLE_MASK]
        if distance > out - start:
            return REFUSED
        copy_match(out, distance, length)
        out += length
    take(&reader, entry & 63)
    state[0], writer.next = reader, out
    return DONE if entry & END else REFUSED


cdef Outcome read_stored(Reader* reader, Writer* writer) noexcept nogil:
    take(reader, reader.count & 7)
    cdef Py_ssize_t length = take(reader, 16)
    if take(reader, 16) != length ^ 0xFFFF or length > writer.end - writer.next:
        return REFUSED
    reader.next -= reader.count >> 3
    if length > reader.end - reader.next:
        return STARVED
    memcpy(writer.next, reader.next, length)
    writer.next += length
    reader.next, reader.bits, reader.count = reader.next + length, 0, 0
    return DONE


cdef Outcome read_block(Reader* reader, Writer* writer) noexcept nogil:
    cdef Code literals, distances
    if take(reader, 1):
        return REFUSED
    cdef uint32_t kind = take(reader, 2)
    if kind == 0:
        return read_stored(reader, writer)
    if kind == 3:
        return REFUSED
    if kind == 1:
        return read_symbols(reader, writer, &fixed_literals, &fixed_distances)
    cdef Outcome outcome = read_codes(reader, &literals, &distances)
    return read_symbols(reader, writer, &literals, &distances) if outcome == DONE else outcome


def unpack_blocks(
    const uint8_t[::1] packed,
    Py_ssize_t bit,
    uint8_t[::1] out,
    Py_ssize_t filled,
    Py_ssize_t enough,
):
    """Unpack from `bit` of `packed`, behind the `filled` bytes of `out` that came before.

    Stop at `enough` bytes, or before a block that may be cut off. Return the new `bit` and
    `filled`, and whether the next block is refused.
    """
    if not 0 <= filled <= out.shape[0] or out.shape[0] < OUT_MARGIN or bit < 0:
        raise ValueError("the positions lie outside the buffers")
    cdef Writer writer = Writer(&out[0], &out[0] + filled, &out[0] + out.shape[0])
    cdef Reader reader
    cdef Outcome outcome = DONE
    cdef Py_ssize_t previous, expected = 0
    with nogil:
        while filled < enough and packed.shape[0] - (bit >> 3) >= IN_MARGIN + expected:
            reader = Reader(&packed[bit >> 3], &packed[0] + packed.shape[0], 0, 0)
            refill(&reader)
            take(&reader, bit & 7)
            outcome = read_block(&reader, &writer)
            if outcome != DONE:
                break
            previous, bit = bit, 8 * (reader.next - &packed[0]) - <Py_ssize_t>reader.count
            # A block that is cut off is wasted work, and the next is about as long as this one.
            filled, expected = writer.next - writer.start, (bit - previous) // 7
    return bit, filled, outcome == REFUSED
