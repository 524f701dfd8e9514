"""Fit a discrete power law, after Clauset, Shalizi and Newman (SIAM Review, 2009)."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from fasttree._metrics.zeta import Sampler, later_terms, likeliest_alpha
from fasttree._util.arguments import RngLike, as_generator, as_integer, as_integer_vector, check_rng
from fasttree._util.arrays import Array, FloatArray

# Synthetic values are floats, which tell neighbouring integers apart only up to 2^53.
_MAX_BOOTSTRAP_XMIN = 2**52


class PowerLaw(NamedTuple):
    """What `fit_power_law` returns: P(x), proportional to x^-alpha, for the values from xmin up.

    Attributes
    ----------
    alpha : float
        The exponent.
    xmin : int
        Where the law starts.
    ks : float
        The Kolmogorov-Smirnov distance. As in igraph, it is the largest gap between the tail's and
        the law's P(X >= x) over the observed x.
    n_tail : int
        The number of values from `xmin` up.
    p_value : float
        The share of synthetic samples that fit no better, or NaN without ``bootstrap``. Under 0.1,
        it speaks against a power law.
    """

    alpha: float
    xmin: int
    ks: float
    n_tail: int
    p_value: float


# New pickles name the public path. Stored ones name this module, so the class stays here.
PowerLaw.__module__ = "fasttree"


def fit_power_law(
    values: Any, *, xmin: int | None = None, bootstrap: int = 0, rng: RngLike = None
) -> PowerLaw:
    """Fit a discrete power law by exact maximum likelihood, after Clauset, Shalizi and Newman.

    After one sort, a fit works on the k distinct values: O(k^2) at worst, and close to O(k) in
    practice. Each bootstrap sample is one more fit. The result agrees with igraph's, except that
    igraph shrinks ``alpha`` a little when given under 50 values.

    Parameters
    ----------
    values : 1-D array of whole numbers
        Such as ``graph.degree``. Zeros are left out; a negative value is a ``ValueError``.
    xmin : int, optional
        Where the law starts. By default, the value with the least ``ks``, among those that leave
        three distinct values in the tail; if none does, the smallest value.
    bootstrap : int
        The number of synthetic samples behind ``p_value``; 2,500 give it to about 0.01. Each is
        fitted as `values` was, so it chooses its own `xmin` unless one is given.
    rng : None, int or numpy.random.Generator
        For the bootstrap.

    Returns
    -------
    PowerLaw
        A named tuple of ``alpha``, ``xmin``, ``ks``, ``n_tail`` and ``p_value``.
        If no value exceeds ``xmin``, no exponent is likeliest and the floats are NaN. With no
        positive values, ``xmin`` is 0 unless given.

    References
    ----------
    .. [1] A. Clauset, C. R. Shalizi and M. E. J. Newman, "Power-law distributions in empirical
       data", SIAM Review 51(4), 2009.

    Examples
    --------
    >>> degrees = np.repeat([1, 2, 3, 4, 6, 9], [80, 11, 4, 2, 2, 1])
    >>> fit = ft.fit_power_law(degrees, xmin=1)
    >>> round(fit.alpha, 3), fit.n_tail
    (2.793, 100)
    """
    distinct, counts = _count_positive(values)
    if xmin is not None:
        xmin = as_integer("xmin", xmin, 1)
        if xmin >= 2**63:
            raise ValueError(f"xmin must be under 2^63, not {xmin}")
    bootstrap = as_integer("bootstrap", bootstrap, 0)
    check_rng(rng)
    fit = _fit(distinct, counts, xmin)
    if not bootstrap or math.isnan(fit.alpha):
        return fit
    if fit.xmin > _MAX_BOOTSTRAP_XMIN:
        raise ValueError(f"bootstrap needs an xmin of at most 2^52, not {fit.xmin}")
    # With a given xmin, the values under it play no part.
    in_body = distinct < (fit.xmin if xmin is None else 0)
    body, body_counts = distinct[in_body], counts[in_body]
    size = int(body_counts.sum()) + fit.n_tail
    chances = np.append(body_counts, fit.n_tail) / size
    sampler, generator = Sampler(fit.alpha, fit.xmin), as_generator(rng)
    no_better = 0
    for _ in range(bootstrap):
        drawn = generator.multinomial(size, chances)
        seen = np.flatnonzero(drawn[:-1])
        tail, tail_counts = sampler.draw(drawn[-1], generator)
        sample = _fit(np.append(body[seen], tail), np.append(drawn[seen], tail_counts), xmin)
        # NaN counts as better: an infinitely steep law fits a sample of one value perfectly.
        no_better += sample.ks >= fit.ks
    return fit._replace(p_value=no_better / bootstrap)


def _count_positive(values: Any) -> tuple[Array, Array]:
    array = as_integer_vector("values", values)
    distinct, counts = np.unique(array, return_counts=True)
    if len(distinct) and distinct[0] < 0:
        raise ValueError(f"values must not be negative: values[{array.argmin()}] = {distinct[0]}")
    return distinct[distinct > 0].astype(np.int64), counts[distinct > 0]


def _fit(distinct: Array, counts: Array, xmin: int | None) -> PowerLaw:
    if xmin is not None:
        above = distinct > xmin
        counts = np.append(counts[distinct == xmin].sum(), counts[above])
        distinct = np.append(xmin, distinct[above])
    if len(distinct) < 2:
        return PowerLaw(math.nan, int(distinct.sum()), math.nan, int(counts.sum()), math.nan)
    tails = _Tails(distinct, counts, max(len(distinct) - 2, 1) if xmin is None else 1)
    ks, best = tails.closest()
    return PowerLaw(
        float(tails.alpha[best]), int(distinct[best]), ks, int(tails.size[best]), math.nan
    )


class _Tails:
    """The likeliest law for the tail that starts at each of the first `n_starts` values."""

    def __init__(self, distinct: Array, counts: Array, n_starts: int) -> None:
        self.x = distinct
        self.size = counts[::-1].cumsum()[::-1]
        # Summed gap by gap, so that nothing cancels when the values are large and close.
        gaps = self.size[1:] * np.log1p(np.diff(distinct) / distinct[:-1])
        mean_log = gaps[::-1].cumsum()[::-1] / self.size[:-1]
        self.alpha = likeliest_alpha(distinct[:n_starts], mean_log[:n_starts])
        self.total = 1 + later_terms(self.alpha, distinct[:n_starts])

    def misfit(self, start: Array, at: Array) -> FloatArray:
        """The gap between the law's and the tail's P(X >= x[at]), for the tail from x[start]."""
        alpha, xmin, x = self.alpha[start], self.x[start], self.x[at]
        law = np.exp(-alpha * np.log1p((x - xmin) / xmin)) * (1 + later_terms(alpha, x))
        return np.asarray(np.abs(law / self.total[start] - self.size[at] / self.size[start]))

    def closest(self) -> tuple[float, int]:
        """The least KS distance, and the first start that has it.

        A misfit at any one value is a lower bound on a tail's distance. Where one tail fits worst,
        its neighbours fit badly too, so few tails are measured in full.
        """
        starts = np.arange(len(self.alpha))
        medians = np.searchsorted(-self.size, -self.size[starts] / 2).clip(max=len(self.x) - 1)
        bounds = self.misfit(starts, np.stack([starts + 1, medians])).max(axis=0)
        best = (math.inf, 0)
        while len(starts):
            i = bounds.argmin()
            start = int(starts[i])
            misfits = self.misfit(np.array([start]), np.arange(start, len(self.x)))
            best = min(best, (float(misfits.max()), start))
            is_open = (bounds <= best[0]) & (starts != start)
            starts, bounds = starts[is_open], bounds[is_open]
            if len(starts):
                worst = np.maximum(start + misfits.argmax(), starts)
                bounds = np.maximum(bounds, self.misfit(starts, worst))
                starts, bounds = starts[bounds <= best[0]], bounds[bounds <= best[0]]
        return best
