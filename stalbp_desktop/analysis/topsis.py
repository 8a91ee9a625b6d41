"""TOPSIS for criteria that are all to be minimised."""

from collections.abc import Sequence

import numpy as np

from .study import NOISE, Distance, Ranking


def closeness(rows: Sequence[Sequence[float]], ranking: Ranking) -> list[float]:
    """Each row's place between the worst values (0) and the best (1)."""
    if not rows:
        return []
    matrix = np.array(rows, dtype=float)
    norms = np.linalg.norm(matrix, axis=0)
    normalised = matrix / np.where(norms > 0, norms, 1)
    weights = np.array(ranking.weights) / max(ranking.weights)
    # A column that varies by float noise alone must not decide, least of all once it is whitened.
    varies = np.ptp(normalised, axis=0) > NOISE * normalised.max(axis=0)
    if not (varies & (weights > 0)).any():
        return [1.0] * len(rows)
    normalised, weights = normalised[:, varies], weights[varies]

    if ranking.distance == Distance.EUCLIDEAN:
        metric = np.diag(weights**2)
    else:
        covariance = np.atleast_2d(np.cov(normalised, rowvar=False))
        omega = np.diag(np.sqrt(weights))
        metric = omega @ np.linalg.pinv(covariance, 1e-12, hermitian=True) @ omega

    def distance_to(ideal: np.ndarray) -> np.ndarray:
        gap = normalised - ideal
        squared = np.einsum("ij,jk,ik->i", gap, metric, gap)
        # The root would blow rounding residue up into a difference that breaks a tie.
        residue = 1e-14 * np.einsum("ij,jk,ik->i", abs(gap), abs(metric), abs(gap))
        return np.sqrt(np.where(squared > residue, squared, 0))

    to_best, to_worst = distance_to(normalised.min(axis=0)), distance_to(normalised.max(axis=0))
    total = to_best + to_worst
    return np.divide(to_worst, total, out=np.ones(len(rows)), where=total > 0).tolist()


def dense_ranks(scores: Sequence[float]) -> list[int]:
    """The highest score is first. Ties share a rank, and the next follows on: 1, 1, 2, 3."""
    ranks = [0] * len(scores)
    rank, level = 0, float("inf")
    for i in sorted(range(len(scores)), key=lambda i: -scores[i]):
        if scores[i] < level - NOISE:
            rank, level = rank + 1, scores[i]
        ranks[i] = rank
    return ranks
