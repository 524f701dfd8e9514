# Read lines that start with two small integers, in one pass and with no spans between.
#
# This is the short cut for the commonest large files. It takes a chunk only if every line is
# empty, a comment, or
#   [a tag,] digits, digits, [a decimal number,] [more fields with no quote]
# where the digits are 0..2^31-1 as it is printed. On those the tokenizer gives the same numbers,
# so any other chunk is left to it. The text is copied, with line feeds after it that stop every
# scan without a test for the end.

from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint32_t
from libc.string cimport memcpy, memset

from fasttree._kernels.text.decimals cimport (
    HIGHEST_POWER,
    LOWEST_POWER,
    Power,
    count_digits,
    fill_powers,
    take_decimal,
    value_of,
)
from fasttree._kernels.text.fields cimport PADDING

import numpy as np

# What a byte can be, as bits. Only between blanks is a separator also a BLANK.
cdef enum:
    SEPARATOR = 1
    BLANK = 2
    LINE_END = 4
    COMMENT = 8
    TAG = 16
    QUOTE = 32

cdef struct Scan:
    uint8_t kind[256]
    uint32_t base
    bint is_exact
    Py_ssize_t max_extra
    int32_t* ids
    double* values
    Py_ssize_t n_rows
    Py_ssize_t n_lines
    uint32_t highest[2]

cdef Power all_powers[HIGHEST_POWER - LOWEST_POWER + 1]
cdef Power* powers = NULL


cdef inline const uint8_t* take_id(const uint8_t* p, uint32_t* out) noexcept nogil:
    """Return the address after the id, or NULL if there is none."""
    cdef int32_t length = count_digits(p)
    if length == 0 or (p[0] == c"0" and length > 1):
        return NULL
    cdef int64_t value = value_of(p, length)
    p += length
    while length == 8 and c"0" <= p[0] <= c"9":
        value = 10 * value + (p[0] - c"0")
        if value > INT32_MAX:
            return NULL
        p += 1
    out[0] = <uint32_t>value
    return p


cdef inline const uint8_t* skip_blanks(const uint8_t* kind, const uint8_t* p) noexcept nogil:
    while kind[p[0]] & BLANK:
        p += 1
    return p


cdef inline const uint8_t* skip_extra(const Scan* scan, const uint8_t* p) noexcept nogil:
    """From the end of a field to the end of its line; NULL for a quote or too many fields."""
    cdef Py_ssize_t count = 0
    if not scan.kind[p[0]] & SEPARATOR:
        return NULL
    p = skip_blanks(scan.kind, p)
    if scan.kind[p[0]] & LINE_END:
        return p
    count = not scan.kind[p[0]] & SEPARATOR
    while not scan.kind[p[0]] & (LINE_END | QUOTE):
        count += scan.kind[p[0]] & SEPARATOR
        p += 1
    return p if p[0] != c'"' and count <= scan.max_extra else NULL


cdef inline const uint8_t* after_line_end(const uint8_t* p) noexcept nogil:
    if p[0] == c"\r" and p[1] == c"\n":
        return p + 2
    return p + 1


cdef bint take_lines(Scan* scan, const uint8_t* p, const uint8_t* end) noexcept nogil:
    cdef const uint8_t* kind = scan.kind
    cdef int32_t* ids = scan.ids
    cdef double* values = scan.values
    cdef Py_ssize_t n_rows = 0, n_others = 0
    cdef uint32_t source = 0, target = 0, highest_source = 0, highest_target = 0
    while p < end:
        if kind[p[0]]:
            p = skip_blanks(kind, p)
            if kind[p[0]] & (COMMENT | LINE_END):
                while not kind[p[0]] & LINE_END:
                    p += 1
                p = after_line_end(p)
                n_others += 1
                continue
            if kind[p[0]] & TAG and kind[p[1]] & BLANK:
                p = skip_blanks(kind, p + 2)
        p = take_id(p, &source)
        if p == NULL or not kind[p[0]] & SEPARATOR:
            return False
        p = take_id(skip_blanks(kind, p + 1), &target)
        if p == NULL:
            return False
        if values:
            if not kind[p[0]] & SEPARATOR:
                return False
            p = take_decimal(skip_blanks(kind, p + 1), powers, scan.is_exact, values + n_rows)
            if p == NULL:
                return False
        if not kind[p[0]] & LINE_END:
            p = skip_extra(scan, p)
            if p == NULL:
                return False
        p = after_line_end(p)
        source -= scan.base
        target -= scan.base
        highest_source, highest_target = max(highest_source, source), max(highest_target, target)
        ids[2 * n_rows], ids[2 * n_rows + 1] = <int32_t>source, <int32_t>target
        n_rows += 1
    scan.n_rows, scan.n_lines = n_rows, n_rows + n_others
    scan.highest[0], scan.highest[1] = highest_source, highest_target
    return True


cdef void classify_bytes(Scan* scan, uint8_t delimiter, bytes comments, bytes tags):
    cdef uint8_t byte
    memset(scan.kind, 0, sizeof(scan.kind))
    for byte in comments:
        scan.kind[byte] = COMMENT
    for byte in tags:
        scan.kind[byte] = TAG
    scan.kind[delimiter] = SEPARATOR
    if delimiter == c" ":
        scan.kind[c" "] = scan.kind[c"\t"] = SEPARATOR | BLANK
    scan.kind[c"\r"] = scan.kind[c"\n"] = LINE_END
    scan.kind[c'"'] = QUOTE


def parse(
    bytes lines not None,
    uint8_t delimiter,
    bytes comments not None,
    bytes tags not None,
    bint has_values,
    bint is_exact,
    Py_ssize_t max_extra,
    uint32_t base,
):
    """Return (two ids a row, values or None, lines, highest source, highest target), or None.

    A space for `delimiter` means blanks; it must be no part of a number. A row may have
    `max_extra` more fields. `base` is taken from each id, and one below it counts as 2^32 - 1.
    Unless `is_exact`, a value only tells whether the number is zero.
    """
    global powers
    cdef Py_ssize_t size = len(lines)
    cdef const char* given = lines
    cdef uint8_t[::1] text = np.empty(size + PADDING, np.uint8)
    # The shortest row has four bytes, or six with a value. The last may lack its line end.
    all_ids = np.empty(size // 2 + 2, np.int32)
    all_values = np.empty(size // 6 + 1 if has_values else 1)
    cdef int32_t[::1] ids = all_ids
    cdef double[::1] values = all_values
    cdef Scan scan
    cdef bint is_taken
    if has_values and powers == NULL:
        fill_powers(&all_powers[-LOWEST_POWER])
        powers = &all_powers[-LOWEST_POWER]
    classify_bytes(&scan, delimiter, comments, tags)
    scan.base, scan.max_extra, scan.is_exact = base, max_extra, is_exact
    scan.ids, scan.values = &ids[0], &values[0] if has_values else NULL
    with nogil:
        memcpy(&text[0], given, size)
        memset(&text[size], c"\n", PADDING)
        is_taken = take_lines(&scan, &text[0], &text[size])
    if not is_taken:
        return None
    return (
        all_ids[:2 * scan.n_rows],
        all_values[:scan.n_rows] if has_values else None,
        scan.n_lines,
        scan.highest[0],
        scan.highest[1],
    )


def count_lines(bytes lines not None):
    """How many line ends there are: LF, CRLF or CR."""
    cdef const char* text = lines
    cdef Py_ssize_t i, size = len(lines), count = 0
    with nogil:
        # Bytes end in a zero, so there is one after the last.
        for i in range(size):
            count += (text[i] == c"\n") | ((text[i] == c"\r") & (text[i + 1] != c"\n"))
    return count
