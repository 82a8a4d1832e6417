"""Manufacturing scatter: its samples, the bands of the results, and which deviation matters."""

from collections.abc import Callable, Iterator

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.progress import tracked

SIGMAS = 3  # standard deviations to a tolerance's limit
BATCH = 256  # samples; a power of 2 keeps Sobol's sequence balanced
BINS = 6000  # over three times the first batch's range
PERCENTILES = (5, 50, 95)


def batches(limits: Floats, count: int, seed: int) -> Iterator[Floats]:
    """Normal deviations (sample, deviation) that are cut off at their `limits`.

    They come from a scrambled Sobol sequence, through the inverse of that distribution.
    """
    from scipy.stats import qmc, truncnorm  # slow to load

    sequence = qmc.Sobol(len(limits), rng=np.random.default_rng(seed))
    for start in range(0, count, BATCH):
        even = sequence.random(BATCH)[: count - start]
        yield truncnorm.ppf(even, -SIGMAS, SIGMAS) * limits / SIGMAS


def samples(limits: Floats, count: int, seed: int) -> Floats:
    return np.concatenate(list(batches(limits, count, seed)))


class Histograms:
    """One for each column of the results, so that the memory does not grow with the samples."""

    def __init__(self, first: Floats) -> None:
        """The `first` batch sets the bins. Later values beyond them count in the outermost."""
        self._least, self._step = first.min(0), 3 * np.ptp(first, axis=0) / BINS
        self._counts = np.zeros((first.shape[1], BINS), int)
        self.add(first)

    def add(self, batch: Floats) -> None:
        steps = np.rint((batch - self._least) / np.where(self._step > 0, self._step, 1))
        bins = np.clip(steps + BINS // 3, 0, BINS - 1).astype(int)
        np.add.at(self._counts, (np.arange(batch.shape[1]), bins), 1)

    def percentiles(self) -> Floats:
        """As (percentile, column), each between the two samples on either side of it."""
        below = self._counts.cumsum(1)
        ranks = np.array(PERCENTILES)[:, None] / 100 * (below[0, -1] - 1)
        lower, upper = ((below <= r[..., None]).sum(-1) for r in (np.floor(ranks), np.ceil(ranks)))
        return self._least + self._step * (lower + (upper - lower) * (ranks % 1) - BINS // 3)


def total_effects(
    results: Callable[[Floats], Floats], limits: Floats, count: int, seed: int
) -> Floats:
    """Sobol's total index (deviation, result), by Jansen's estimator.

    It is the share of a result's variance that would vanish if that one deviation were known. The
    indices may add up to over 1, since deviations act together.
    """
    one, other = np.hsplit(samples(np.tile(limits, 2), count, seed), 2)
    base = results(one)
    each = tracked(np.eye(len(limits), dtype=bool), "sensitivities")
    changed = np.array([results(np.where(own, other, one)) for own in each])
    variance = np.concatenate([base, *changed]).var(0)
    matters = variance > (1e-5 * base.mean(0)) ** 2
    effects = ((changed - base) ** 2).mean(1) / 2 / np.where(matters, variance, np.inf)
    return np.minimum(effects, 1)
