"""Newton's method for many convex functions at once, for those that are smooth about their least value."""

from collections.abc import Callable

import numpy as np

from ...validate import Array

_MOST_STEPS = 8
"""A smooth function settles in about five. One that hasn't by now has a kink in the way."""
_PROBE = 1e-7
"""The step over which the gradient's rate of change is measured."""
_LEAST_CURVATURE = 1e-3
"""As a share of the function's value. With less, it may be least along a whole line."""
_LONGEST_STEP = 0.5


def smooth_minima(
    gradient_at: Callable[[Array], Array], starts: Array, axes: Array, precision: float
) -> tuple[Array, Array]:
    """Which rows have one smooth least value near their start, and for those, where it is.

    Each function is its gradient's dot product with the point. `starts` is (row, unknown), and the search
    keeps to `axes`, (row, unknown, axis), which are about as long as the start. A gradient below `precision`
    times the function's value is level.
    """
    places, settled = starts.copy(), np.zeros(len(starts), bool)
    probes = np.vstack((np.zeros(axes.shape[2]), _PROBE * np.eye(axes.shape[2])))
    active = np.arange(len(starts))
    for _ in range(_MOST_STEPS):
        here, own_axes = places[active], axes[active]
        points = here[:, None] + probes @ own_axes.transpose(0, 2, 1)
        gradients = gradient_at(points.reshape(-1, points.shape[2])).reshape(points.shape)
        value = (gradients[:, 0] * here).sum(axis=1)
        slopes = gradients @ own_axes
        slope, curvature = slopes[:, 0], (slopes[:, 1:] - slopes[:, :1]) / _PROBE
        symmetric = (curvature + curvature.transpose(0, 2, 1)) / 2

        is_curved = (np.linalg.eigvalsh(symmetric)[:, 0] > _LEAST_CURVATURE * value) & (value > 0)
        is_level = np.linalg.norm(slope, axis=1) < precision * value
        settled[active] = is_curved & is_level
        goes_on = is_curved & ~is_level
        if not goes_on.any():
            break
        active = active[goes_on]
        step = np.linalg.solve(symmetric[goes_on], -slope[goes_on, :, None])
        step /= np.maximum(1, np.linalg.norm(step, axis=1, keepdims=True) / _LONGEST_STEP)
        places[active] += (axes[active] @ step)[..., 0]
    return settled, places[settled]
