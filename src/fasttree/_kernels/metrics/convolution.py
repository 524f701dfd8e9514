"""Convolutions of long arrays of counts, by FFT, in O(k log k) for k counts."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from fasttree._util.arrays import FloatArray

# An FFT convolution of x and y errs by under |x| |y| 2^-53 times about 13 log2(length) < 2^9
# (Percival, Math. Comp. 2003). With |x| |y| under 2^42 that is under 1/4, so rounding is exact.
_SAFE_BITS = 42


def _padded(length: int) -> int:
    """The least 2^k or 3 * 2^k that holds `length`."""
    power = 1 << (length - 1).bit_length()
    return 3 * power // 4 if 3 * power // 4 >= length else power


def exact_square(counts: NDArray[np.int64]) -> NDArray[np.int64]:
    """Convolve `counts` with itself, exactly. They must add up to between 1 and 2^31."""
    length = 2 * len(counts) - 1
    size = _padded(length)
    # Digits of this many bits have a squared norm under 2^bits * sum(counts).
    bits = _SAFE_BITS - int(counts.sum()).bit_length()
    spectra = {
        shift: np.fft.rfft(counts >> shift & (1 << bits) - 1, size)
        for shift in range(0, int(counts.max()).bit_length(), bits)
    }
    square = np.zeros(length, np.int64)
    for low, first in spectra.items():
        for high, second in spectra.items():
            product = np.fft.irfft(first * second, size)[:length]
            square += np.rint(product).astype(np.int64) << low + high
    return square


def reciprocal_sums(counts: NDArray[np.int64]) -> FloatArray:
    """For each i, the sum over j of counts[j] / (i + j), leaving out i = j = 0."""
    length = 2 * len(counts) - 1
    size = _padded(length)
    reciprocals = np.append(0, 1 / np.arange(1, length))
    spectrum = np.fft.rfft(reciprocals, size) * np.fft.rfft(counts, size).conj()
    return np.fft.irfft(spectrum, size)[: len(counts)]
