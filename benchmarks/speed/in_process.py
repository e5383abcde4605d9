"""The samplers alone, on one thread."""

import subprocess
from collections.abc import Iterator
from functools import partial
from statistics import geometric_mean

from benchmarks.speed import peers
from benchmarks.speed.laws import BETA, BLOCK, GAMMA, LAWS, POISSON, UNIFORM, VALUES, in_blocks
from benchmarks.speed.table import Row
from benchmarks.speed.timing import best

_R_TRIAL = f"""
RNGkind("L'Ecuyer-CMRG"); invisible(runif({BLOCK}))
began <- Sys.time()
for (block in seq_len({4 * VALUES // BLOCK})) runif({BLOCK})
cat(as.numeric(Sys.time() - began, units = "secs") * 1e9 / {4 * VALUES})
"""


def numpy() -> Iterator[Row]:
    costs = [best(law.ours(), in_blocks(law.numpy_block), rounds=7) for law in LAWS]
    ours, theirs = (geometric_mean(column) for column in zip(*costs, strict=True))
    yield Row("In-process, mean of eight distributions", "NumPy", ours, theirs, "ns", 3)
    for law, (ours, theirs) in zip(LAWS, costs, strict=True):
        yield Row(f"In-process, {law.name}", "NumPy", ours, theirs, "ns", 1)


def unuran() -> Iterator[Row]:
    for law, peer in ((GAMMA, peers.gamma(2.5)), (BETA, peers.beta()), (POISSON, peers.poisson())):
        ours, theirs = best(law.ours(), in_blocks(partial(peer.rvs, BLOCK)), rounds=7)
        yield Row(f"In-process, {law.name}", "UNU.RAN", ours, theirs, "ns", 1.5)


def mrg32k3a() -> Iterator[Row]:
    def runif() -> float:
        return float(subprocess.check_output(["Rscript", "--vanilla", "-e", _R_TRIAL]))

    ours, theirs = best(UNIFORM.ours(4 * VALUES, generator="mrg32k3a"), runif, rounds=5)
    yield Row("`mrg32k3a` uniforms", "R's `runif`", ours, theirs, "ns", 2)


def offset() -> Iterator[Row]:
    for generator in ("philox", "mrg32k3a", "pcg64", "lehmer"):
        trials = (UNIFORM.ours(100, generator=generator, offset=start) for start in (2**52, 0))
        far, near = (cost * 100 / 1000 for cost in best(*trials, rounds=2000))
        yield Row(f"100 values at offset 2^52, `{generator}`", "Offset 0", far, near, "µs")
