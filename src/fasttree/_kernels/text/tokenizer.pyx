# Cut a chunk of text into rows of fields, for every line-based format.
#
# A line ends at LF, CRLF or CR. Fields are parted by one delimiter, with the blanks around them
# dropped, or else by runs of blanks. Comment lines and rows with nothing in them are skipped.
#
# A field that opens with a double quote runs to the quote that ends a field, and "" in it is one
# quote. With a delimiter it may span lines, and a lone quote inside shows that it was not quoted
# after all ("Big" Joe). Between blanks it may not, and a lone quote is a character; so is
# an unclosed one after the second field, where formats keep free text.
#
# The result points into a copy of the chunk, in which quotes have been undone:
#   spans[f]    where field f starts and ends in the text
#   first[r]    row r's first field; one more entry closes the last row
#   line[r]     the line ends before row r
# The copy ends in a line feed, which stops every scan without a test for the end.

from libc.stdint cimport INT32_MAX, int32_t, uint8_t, uint64_t
from libc.string cimport memcpy, memset

from fasttree._kernels.base.common cimport load_word, trailing_zeros
from fasttree._kernels.text.fields cimport PADDING, in_every_byte

import numpy as np

# What a byte can be, as bits.
cdef enum:
    BLANK = 1
    LINE_END = 2
    ENDS_FIELD = 4
    COMMENT = 8

# Results that stand in for an offset.
cdef enum:
    NOT_QUOTED = -1
    UNCLOSED = -2

cdef struct Scan:
    uint8_t* text
    Py_ssize_t size
    uint8_t delimiter
    uint8_t kind[256]
    int32_t* spans
    Py_ssize_t n_fields
    Py_ssize_t n_lines


cdef inline Py_ssize_t skip_blanks(const Scan* scan, Py_ssize_t at) noexcept nogil:
    while scan.kind[scan.text[at]] & BLANK:
        at += 1
    return at


cdef inline Py_ssize_t find_field_end(const Scan* scan, Py_ssize_t at) noexcept nogil:
    """Look at eight bytes at a time for a control byte, a space or the delimiter."""
    cdef uint64_t word, other, found
    while True:
        word = load_word(scan.text + at)
        other = word ^ in_every_byte(scan.delimiter)
        # A borrow can flag a wrong byte, but only above a right one.
        found = (word - in_every_byte(0x21)) & ~word | (other - in_every_byte(1)) & ~other
        found &= in_every_byte(0x80)
        if not found:
            at += 8
            continue
        at += trailing_zeros(found) >> 3
        if scan.kind[scan.text[at]] & ENDS_FIELD:
            return at
        at += 1


cdef inline Py_ssize_t find_plain_closing_quote(const Scan* scan, Py_ssize_t at) noexcept nogil:
    """The usual case, eight bytes at a time: no quote or control byte comes before the last."""
    cdef uint64_t word, other, found = 0
    at -= 8
    while not found:
        at += 8
        word = load_word(scan.text + at)
        other = word ^ in_every_byte(c'"')
        found = (word - in_every_byte(0x20)) & ~word | (other - in_every_byte(1)) & ~other
        found &= in_every_byte(0x80)
    at += trailing_zeros(found) >> 3
    if scan.text[at] == c'"' and scan.text[at + 1] != c'"':
        if scan.kind[scan.text[at + 1]] & ENDS_FIELD:
            return at
    return NOT_QUOTED


cdef Py_ssize_t find_closing_quote(const Scan* scan, Py_ssize_t at) noexcept nogil:
    while at < scan.size:
        if scan.text[at] == c'"':
            if scan.text[at + 1] == c'"':
                at += 1
            elif scan.delimiter:
                if scan.kind[scan.text[skip_blanks(scan, at + 1)]] & ENDS_FIELD:
                    return at
                return NOT_QUOTED
            elif scan.kind[scan.text[at + 1]] & ENDS_FIELD:
                return at
        elif scan.kind[scan.text[at]] & LINE_END and not scan.delimiter:
            break
        at += 1
    return UNCLOSED


cdef Py_ssize_t unquote(Scan* scan, Py_ssize_t at, Py_ssize_t closing) noexcept nogil:
    """Halve the doubled quotes in place, count the lines, and return the field's new end."""
    cdef Py_ssize_t end = at
    cdef uint8_t byte, following
    while at < closing:
        byte, following = scan.text[at], scan.text[at + 1]
        scan.n_lines += byte == c"\n" or (byte == c"\r" and following != c"\n")
        scan.text[end] = byte
        end += 1
        at += 1 + (byte == c'"' and following == c'"')
    return end


cdef inline Py_ssize_t take_fields(Scan* scan, Py_ssize_t at) noexcept nogil:
    """Record the row that starts at `at`, if it holds anything. Return its end, or UNCLOSED."""
    cdef Py_ssize_t start, end, closing, filled = 0, field = scan.n_fields
    cdef bint is_plain
    while True:
        closing, is_plain = NOT_QUOTED, False
        if scan.text[at] == c'"':
            closing = find_plain_closing_quote(scan, at + 1)
            is_plain = closing != NOT_QUOTED
            if not is_plain:
                closing = find_closing_quote(scan, at + 1)
        if closing == UNCLOSED and not scan.delimiter and field >= scan.n_fields + 2:
            closing = NOT_QUOTED
        if closing == NOT_QUOTED:
            start = at
            end = at = find_field_end(scan, at)
            while scan.delimiter and end > start and scan.kind[scan.text[end - 1]] & BLANK:
                end -= 1
        elif closing == UNCLOSED:
            return UNCLOSED
        else:
            start = at + 1
            end = closing if is_plain else unquote(scan, start, closing)
            at = closing + 1
        scan.spans[2 * field] = <int32_t>start
        scan.spans[2 * field + 1] = <int32_t>end
        field += 1
        filled += end - start
        at = skip_blanks(scan, at)
        if scan.kind[scan.text[at]] & LINE_END:
            break
        if scan.delimiter:
            at = skip_blanks(scan, at + 1)
    if filled:
        scan.n_fields = field
    return at


cdef Py_ssize_t take_rows(
    Scan* scan, int32_t* first, int32_t* line, Py_ssize_t* used
) noexcept nogil:
    """Return the number of rows. `used` stops short of the size at an unclosed quote."""
    cdef Py_ssize_t at = 0, n_rows = 0
    first[0] = 0
    while at < scan.size:
        line[n_rows] = <int32_t>scan.n_lines
        used[0] = at
        # Files that were joined end to end keep their byte order marks.
        if load_word(scan.text + at) & 0xFFFFFF == 0xBFBBEF:
            at += 3
        at = skip_blanks(scan, at)
        if scan.kind[scan.text[at]] & COMMENT:
            while not scan.kind[scan.text[at]] & LINE_END:
                at += 1
        else:
            at = take_fields(scan, at)
            if at == UNCLOSED:
                scan.n_lines = line[n_rows]
                return n_rows
            if scan.n_fields > first[n_rows]:
                n_rows += 1
                first[n_rows] = <int32_t>scan.n_fields
        at += 1 + (scan.text[at] == c"\r" and scan.text[at + 1] == c"\n")
        scan.n_lines += 1
    used[0] = scan.size
    return n_rows


cdef void classify_bytes(Scan* scan, bytes comments):
    cdef uint8_t byte
    memset(scan.kind, 0, sizeof(scan.kind))
    for byte in comments:
        scan.kind[byte] = COMMENT
    # 0x1A ends files from DOS.
    for byte in b" \t\v\f\x1a":
        scan.kind[byte] = BLANK if scan.delimiter else BLANK | ENDS_FIELD
    if scan.delimiter:
        scan.kind[scan.delimiter] = ENDS_FIELD
    for byte in b"\r\n":
        scan.kind[byte] = LINE_END | ENDS_FIELD


def split(bytes lines not None, uint8_t delimiter, bytes comments not None):
    """Return (text, spans, first, line, bytes used, lines used). A delimiter of 0 means blanks.

    `lines` must not stop in the middle of a line, unless the file does. The row with an unclosed
    quote and all after it are left unused.
    """
    cdef Py_ssize_t size = len(lines), used = 0, n_rows
    if size > INT32_MAX - PADDING:
        raise ValueError(f"a chunk of {size:,} bytes is too long for 32-bit offsets")
    # Pages beyond what the rows fill are never touched.
    arrays = (
        np.empty(size + PADDING, np.uint8),
        np.empty((size + 1, 2), np.int32),
        np.empty(size // 2 + 2, np.int32),
        np.empty(size // 2 + 2, np.int32),
    )
    cdef uint8_t[::1] text = arrays[0]
    cdef int32_t[:, ::1] spans = arrays[1]
    cdef int32_t[::1] first = arrays[2], line = arrays[3]
    cdef const char* source = lines
    cdef Scan scan
    scan.text, scan.size, scan.delimiter, scan.spans = &text[0], size, delimiter, &spans[0, 0]
    scan.n_fields = scan.n_lines = 0
    classify_bytes(&scan, comments)
    with nogil:
        memcpy(scan.text, source, size)
        memset(scan.text + size, c"\n", PADDING)
        n_rows = take_rows(&scan, &first[0], &line[0], &used)
    return (
        arrays[0], arrays[1][:scan.n_fields], arrays[2][:n_rows + 1], arrays[3][:n_rows],
        used, scan.n_lines,
    )
