"""The valid Gaussian copula whose Spearman correlations are nearest, in least squares, to those asked for."""

from collections.abc import Callable

import numpy as np

from variated.kernels import portable
from variated.kernels.arrays import Floats
from variated.kernels.matrices import product
from variated.methods.draw import Cancelled, stop_if

_MOST_STEPS, _CHECK_EVERY = 600, 25
_MOMENTUM = 0.9
# The nearest matrix is singular. Moving it so far towards the identity lets it be factored safely.
_MARGIN = 1e-9


def nearest_valid(
    asked: Floats, spearman_and_slopes: Callable[[Floats], tuple[Floats, Floats]], cancelled: Cancelled
) -> Floats:
    """Gradient descent with momentum on V, where the matrix is V·Vᵀ and V's rows have length 1.

    Every such matrix is valid (Burer and Monteiro, 2003), so no eigenvalues are needed.
    """

    def judge(vectors: Floats) -> tuple[float, Floats]:
        spearman, slopes = spearman_and_slopes(product(vectors, vectors.T))
        errors = spearman - asked
        gradient = product(errors * slopes, vectors)
        return portable.total(errors * errors), gradient - _row_sums(gradient * vectors) * vectors

    vectors, velocity, rate = np.eye(len(asked)), np.zeros(asked.shape), 0.5 / len(asked)
    loss, gradient = judge(vectors)
    checked_loss = loss
    for step in range(1, _MOST_STEPS + 1):
        stop_if(cancelled)
        velocity = _MOMENTUM * velocity - rate * gradient
        trial = vectors + velocity
        trial /= np.sqrt(_row_sums(trial * trial))
        trial_loss, trial_gradient = judge(trial)
        if trial_loss < loss:
            vectors, loss, gradient, rate = trial, trial_loss, trial_gradient, 1.1 * rate
        else:
            velocity, rate = 0.0 * velocity, 0.5 * rate
        if step % _CHECK_EVERY == 0:
            if checked_loss - loss < 1e-4 * loss + 1e-9:
                break
            checked_loss = loss
    matrix = (1.0 - _MARGIN) * product(vectors, vectors.T)
    np.fill_diagonal(matrix, 1.0)
    return matrix


def _row_sums(matrix: Floats) -> Floats:
    return product(np.ones((1, matrix.shape[1])), matrix.T).T
