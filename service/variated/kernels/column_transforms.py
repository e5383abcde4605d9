"""Monotone maps in which each value has its own constants."""

from variated.kernels.arrays import Floats
from variated.kernels.compiler import lazy_kernel
from variated.kernels.inline.elementary import scaled_exp


@lazy_kernel("void(f8[::1], f8[::1])")
def scaled_exps(t: Floats, scales: Floats) -> None:
    for i in range(t.size):
        t[i] = scaled_exp(t[i], scales[i])
