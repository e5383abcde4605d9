"""The inverse cdf of a density that is a straight line on each of its pieces."""

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.compiler import kernel


@kernel("void(f8[::1], f8[::1], f8[::1], f8[::1], f8[:, ::1])")
def solve(p: Floats, pieces: Floats, levels: Floats, knots: Floats, heights: Floats) -> None:
    """Replace each p with where `levels` reaches it in its piece. A piece's two heights have a mean of 1."""
    for n in range(p.size):
        i = np.int64(pieces[n])
        from_left, from_right = p[n] - levels[i], levels[i + 1] - p[n]
        side = np.int64(from_right < from_left)
        share = min(from_left, from_right) / (levels[i + 1] - levels[i])
        near, far = heights[i, side], heights[i, 1 - side]
        fraction = 2.0 * share / (near + np.sqrt(near * near + 2.0 * (far - near) * share))
        distance = (knots[i + 1 - side] - knots[i + side]) * fraction
        p[n] = knots[i + side] + (distance if share > 0.0 else 0.0)
