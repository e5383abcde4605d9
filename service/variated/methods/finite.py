"""Methods that list a discrete law's outcomes: `lookup_table`, and rejection from an even proposal."""

import functools

import numpy as np

from variated.distributions import Resolved
from variated.errors import InvalidInput
from variated.kernels.arrays import Floats
from variated.laws.law import MOST_ATOMS
from variated.methods.sampler import Fixed, Hits, Stage, Varying, pairs, pointwise

MOST_OUTCOMES = 2**21
DEFAULT_CELLS = 1000
_REMAINDER_GRID = 1 / 2**30


def outcomes_of(resolved: Resolved) -> tuple[Floats, Floats, Stage] | None:
    """Values and masses at the first stage at which they are few enough."""
    if (uncut := resolved.uncut.outcomes(MOST_OUTCOMES)) is not None:
        return *uncut, Stage.SHIFTED
    if resolved.truncation is not None and (cut := resolved.cut.outcomes(MOST_OUTCOMES)) is not None:
        return *cut, Stage.TRUNCATED
    if resolved.law is not resolved.cut and (final := resolved.law.outcomes(MOST_ATOMS)) is not None:
        return *final, Stage.FINAL
    return None


def lookup_table(resolved: Resolved, cells: int = DEFAULT_CELLS) -> Fixed | None:
    if (outcomes := outcomes_of(resolved)) is None:
        return None
    values, masses, stage = outcomes

    @functools.cache
    def table() -> Floats:
        # On a grid, so that remainders which differ only by rounding count as a tie.
        quotas = np.floor(masses * cells / _REMAINDER_GRID + 0.5) * _REMAINDER_GRID
        shares = np.floor(quotas).astype(np.int64)
        shares[np.argsort(shares - quotas, kind="stable")[: cells - shares.sum()]] += 1
        kept = resolved.law if stage is Stage.FINAL else resolved.cut
        if not shares[(values >= kept.low) & (values <= kept.high)].any():
            problem = (
                f"None of the {cells:,} cells lies within the truncation. Raise cells, or use inversion."
            )
            raise InvalidInput(problem, "/cells")
        return np.repeat(values, shares)

    def transform(uniforms: Floats) -> Floats:
        return table().take((uniforms * cells).astype(np.intp), mode="clip")

    return pointwise(transform, exact=False, stage=stage, settings={"cells": cells})


def even_rejection(resolved: Resolved) -> Varying | None:
    if (outcomes := outcomes_of(resolved)) is None:
        return None
    values, masses, stage = outcomes
    highest = float(masses.max())
    chances = masses / highest

    def search(uniforms: Floats) -> Hits:
        picks, tests = pairs(uniforms)
        proposed = np.minimum((picks * values.size).astype(np.intp), values.size - 1)
        accepted = np.flatnonzero(tests < chances[proposed])
        return Hits(values[proposed[accepted]], 2 * accepted + 2)

    uniforms = 2 * values.size * highest
    return Varying(start=lambda: search, uniforms=uniforms, longest_trial=2, stage=stage)
