"""The discrete power law, P(x) = x^-alpha / zeta(alpha, xmin) on the integers from xmin up.

Hurwitz's zeta underflows on a steep law, so everything here is relative to its first term.
"""

from __future__ import annotations

import numpy as np

from fasttree._util.arrays import Array, FloatArray

# While alpha log(x) is under this, x^alpha and SciPy's zeta are well inside float64.
_SAFE_EXPONENT = 600
# After this many terms, three Euler-Maclaurin corrections leave an error of about 1e-14.
_TERMS = 40
# In log(alpha - 1). It balances truncation against rounding, and leaves alpha good to about 1e-8.
_DIFFERENCE = 1e-4
# A guard only: Newton's method starts near the answer and takes a few steps.
_MAX_STEPS = 50
# The values from xmin up that are counted by one multinomial draw, which spares most single draws.
_TABLE = 512
# log(1e280): a larger draw, which needs alpha under 1.05, is held here to keep it finite.
_MAX_LOG_RATIO = 644


def later_terms(alpha: FloatArray, x: Array) -> FloatArray:
    """x^alpha zeta(alpha, x + 1): the probability of a value over x, relative to that of x."""
    from scipy.special import zeta

    x = x.astype(np.float64)
    is_safe = alpha * np.log(x + 1) < _SAFE_EXPONENT
    if is_safe.all():
        return np.asarray(zeta(alpha, x + 1) * x**alpha)
    alpha, x = np.broadcast_arrays(alpha, x)
    terms = np.empty(x.shape)
    terms[is_safe] = later_terms(alpha[is_safe], x[is_safe])
    terms[~is_safe] = _sum_later_terms(alpha[~is_safe], x[~is_safe])
    return terms


def _sum_later_terms(alpha: FloatArray, x: FloatArray) -> FloatArray:
    terms = np.exp(-alpha * np.log1p(np.arange(1, _TERMS + 1)[:, None] / x))
    end = x + _TERMS
    first = alpha / end
    third = first * (alpha + 1) / end * (alpha + 2) / end
    fifth = third * (alpha + 3) / end * (alpha + 4) / end
    rest = end / (alpha - 1) - 1 / 2 + first / 12 - third / 720 + fifth / 30240
    return np.asarray(terms.sum(axis=0) + terms[-1] * rest)


def likeliest_alpha(xmin: Array, mean_log: FloatArray) -> FloatArray:
    """For each xmin, the alpha under which log(x / xmin) has the given mean, which is positive.

    That maximises the likelihood. The law's mean is the slope of -log(zeta), and its logarithm is
    close to linear in t = log(alpha - 1), so Newton's method runs on that.
    """
    t = -np.log(mean_log - np.log1p(-0.5 / xmin))
    offsets = np.array([[-_DIFFERENCE], [0], [_DIFFERENCE]])
    active = np.arange(len(t))
    for _ in range(_MAX_STEPS):
        before, here, after = np.log1p(later_terms(1 + np.exp(t[active] + offsets), xmin[active]))
        slope = (after - before) / (2 * _DIFFERENCE)
        curvature = (after - 2 * here + before) / _DIFFERENCE**2
        step = (np.log(-slope / mean_log[active]) - t[active]) / (1 - curvature / slope)
        t[active] += np.clip(step, -1, 1)
        # A step leaves an error of about its own square.
        active = active[np.abs(step) > _DIFFERENCE]
        if not len(active):
            return np.asarray(1 + np.exp(t))
    raise ArithmeticError(f"alpha did not converge for xmin={xmin[active[0]]}")


class Sampler:
    """Exact draws from one law, as distinct values and their counts."""

    def __init__(self, alpha: float, xmin: int) -> None:
        self._alpha = alpha
        self._values = xmin + np.arange(_TABLE, dtype=np.float64)
        weights = np.exp(-alpha * np.log1p(np.arange(_TABLE) / xmin))
        weights = np.append(
            weights, weights[-1] * later_terms(np.array([alpha]), self._values[-1:])
        )
        self._chances = weights / weights.sum()

    def draw(self, size: int, rng: np.random.Generator) -> tuple[FloatArray, Array]:
        counts = rng.multinomial(size, self._chances)
        seen = np.flatnonzero(counts[:-1])
        far, far_counts = np.unique(self._draw_past_table(counts[-1], rng), return_counts=True)
        return np.append(self._values[seen], far), np.append(counts[seen], far_counts)

    def _draw_past_table(self, size: int, rng: np.random.Generator) -> FloatArray:
        """Round Pareto draws down, and reject each in proportion to its excess (Devroye, 1986)."""
        start, shape = self._values[-1] + 1, self._alpha - 1
        kept = np.empty(0)
        while missing := size - len(kept):
            log_ratio = np.minimum(rng.standard_exponential(missing) / shape, _MAX_LOG_RATIO)
            x = np.append(start, start + np.floor(start * np.expm1(log_ratio)))
            excess = -x * np.expm1(-shape * np.log1p(1 / x))
            kept = np.append(kept, x[1:][rng.random(missing) * excess[1:] <= excess[0]])
        return kept
