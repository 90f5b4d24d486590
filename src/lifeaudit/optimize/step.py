"""One safeguarded Newton step, for a batch of gradients and Hessians.

Each eigenvalue of the Hessian is replaced by its absolute value, so that the step always leads
uphill (Nocedal and Wright, Numerical Optimization, 2006, §3.4). A coordinate with a closed-form
maximum is eliminated, as in Golub and Pereyra's variable projection (1973).
"""

from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array

EXTRAPOLATION = 4.0


class Step(NamedTuple):
    move: Array
    length: Array  # along its longest principal axis
    gain: Array  # that the quadratic model promises
    stride: Array  # the length of the plain Newton step along the flattest axis


def newton_step(
    gradient: Array,
    hessian: Array,
    radius: Array,
    last_stride: Array,
    solved: int | None,
    noise: float,
) -> Step:
    """An uphill step of at most `radius` along each principal axis.

    Coordinate `solved` has a closed form. It is eliminated first, so the step is on the profile.
    """
    if solved is not None:
        return _profile_step(gradient, hessian, radius, last_stride, solved, noise)
    curvature, axes = _principal_axes(hessian)
    slope = np.vecdot(axes.mT, gradient[:, None, :])
    curvature, steepness = np.abs(curvature) + (noise + 1e-300), np.abs(slope)
    gain = np.vecdot(steepness, steepness / np.maximum(curvature, steepness)) / 2
    lengths = steepness / curvature
    # Towards a supremum at infinity, Newton's steps stay the same length for ever.
    stride = lengths[:, -1].copy()
    lengths[:, -1] *= np.where(
        (np.abs(stride - last_stride) < 0.1 * stride) & (gain < 0.1), EXTRAPOLATION, 1
    )
    lengths = np.minimum(lengths, radius[:, None])
    move = np.vecdot(axes, np.copysign(lengths, slope)[:, None, :])
    return Step(move, np.maximum.reduce(lengths.T), gain, stride)


def correction(gradient: Array, hessian: Array, move: Array) -> Step:
    """A Newton step at right angles to `move`: across a ridge, and not along it."""
    radius = np.sqrt(np.vecdot(move, move))
    along = move / (radius[:, None] + 1e-300)
    outer = along[:, :, None] * along[:, None, :]
    across = np.eye(move.shape[1]) - outer
    slope = np.vecdot(across, gradient[:, None, :])
    return newton_step(slope, across @ hessian @ across - outer, radius, 0 * radius, None, 0)


def solve_positive(matrices: Array, sides: Array) -> Array:
    """Solve a batch of small symmetric systems; NaN for a matrix that is not positive definite."""
    size = matrices.shape[1]
    table = np.concatenate([matrices, sides], axis=2).transpose(1, 2, 0).copy()
    for j in range(size):  # Gauss-Jordan elimination, which needs no pivoting for such a matrix
        row = table[j] / np.where(table[j, j] > 0, table[j, j], np.nan)
        table -= table[:, j, None] * row
        table[j] = row
    return table[:, size:].transpose(2, 0, 1)


def _profile_step(
    gradient: Array, hessian: Array, radius: Array, last_stride: Array, solved: int, noise: float
) -> Step:
    others = [j for j in range(gradient.shape[1]) if j != solved]
    move = np.zeros(gradient.shape)
    if not others:
        return Step(move, 0 * radius, 0 * radius, last_stride)
    rows = hessian.take(others, axis=1)
    cross = rows[:, :, solved]
    follow = cross / -hessian[:, solved, solved, None]
    profile = rows.take(others, axis=2) + cross[:, :, None] * follow[:, None, :]
    step = newton_step(gradient.take(others, axis=1), profile, radius, last_stride, None, noise)
    move[:, others], move[:, solved] = step.move, np.vecdot(follow, step.move)
    return step._replace(move=move)


def curvatures(hessian: Array) -> Array:
    """The eigenvalues of each Hessian, in rising order."""
    return _principal_axes(hessian)[0] if hessian.shape[1] < 3 else np.linalg.eigvalsh(hessian)


def _principal_axes(hessian: Array) -> tuple[Array, Array]:
    """Rising eigenvalues and their vectors. LAPACK's cost per matrix would dominate a batch."""
    count, size, _ = hessian.shape
    if size == 1:
        return hessian[:, 0], np.ones((count, 1, 1))
    if size > 2 or count < 32:
        return np.linalg.eigh(hessian)
    first, cross, second = hessian[:, 0, 0], hessian[:, 0, 1], hessian[:, 1, 1]
    angle = np.arctan2(2 * cross, first - second) / 2
    cos, sin = np.cos(angle), np.sin(angle)
    mixed = 2 * cross * cos * sin
    values = np.array(
        [first * sin**2 + second * cos**2 - mixed, first * cos**2 + second * sin**2 + mixed]
    )
    return values.T, np.array([[-sin, cos], [cos, sin]]).transpose(2, 0, 1)
