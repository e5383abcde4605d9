"""`rejection` from the recipe's own proposal q: accept y if u2 < f(y)/(c·q(y))."""

import math

import numpy as np

from variated.distributions import Distribution, Law, Resolved, resolve
from variated.errors import InvalidInput, located
from variated.kernels import portable
from variated.kernels.arrays import Floats
from variated.methods.finite import outcomes_of
from variated.methods.sampler import Hits, Stage, Varying, pairs

_ROUNDING = 1 + 1e-9
"""How far f/(c·q) may pass 1 where the bound is tight."""
_PROBES = np.concatenate([[1e-6, 1e-5, 1e-4], (np.arange(256) + 0.5) / 256, [0.9999, 0.99999, 0.999999]])


def proposal_rejection(resolved: Resolved, spec: Distribution, bound: float | None) -> Varying:
    with located("/proposal"):
        proposed_law = resolve(spec)
        invert = proposed_law.inverter
    proposal, outcomes = proposed_law.law, outcomes_of(resolved)
    if proposal.discrete != resolved.law.discrete:
        kind = "discrete" if resolved.law.discrete else "continuous"
        raise InvalidInput(f"The target is {kind}, so the proposal must be {kind} too.", "/proposal")
    # A proposal made for the truncated law need not reach beyond its bounds.
    target = resolved.uncut if _spans(proposal, resolved.uncut) else resolved.law
    probes = resolved.law.idf(_PROBES.copy()) if outcomes is None else outcomes[0]
    ratio_needed = _highest_ratio(target, proposal, probes, exhaustive=outcomes is not None)
    if bound is None and outcomes is None:
        raise InvalidInput(
            "Add bound, a number c with f ≤ c·q everywhere. Only a finite discrete target needs none.",
            "/bound",
        )
    c = ratio_needed if bound is None else bound
    if ratio_needed > c * _ROUNDING:
        raise InvalidInput(
            f"bound is {c!r}, but f/q reaches {ratio_needed:.10g}. Raise bound, or widen the proposal.",
            "/bound",
        )
    log_bound = portable.log(c)

    def search(uniforms: Floats) -> Hits:
        places, tests = pairs(uniforms)
        proposed = invert(places)
        chances = portable.exp(_log_ratios(target, proposal, proposed) - log_bound)
        inside = (proposed >= resolved.law.low) & (proposed <= resolved.law.high)
        accepted = np.flatnonzero((tests < chances) & inside)
        # The trial may lie past the last variate wanted, so it is marked here and refused only if reached.
        values = np.where(chances[accepted] > _ROUNDING, np.nan, proposed[accepted])
        return Hits(values, 2 * accepted + 2)

    kept = 1.0
    if resolved.truncation is not None and target is resolved.uncut:
        kept = portable.exp(resolved.truncation.log_mass)
    return Varying(
        start=lambda: search,
        uniforms=2 * c / kept if kept else math.inf,
        longest_trial=2,
        cost=target.cost + proposal.cost,
        stage=Stage.TRUNCATED,
        settings={"proposal": spec.to_json(), "bound": c},
    )


def _spans(proposal: Law, target: Law) -> bool:
    return proposal.low <= target.low and target.high <= proposal.high


def _log_ratios(target: Law, proposal: Law, points: Floats) -> Floats:
    """ln(f/q), or NaN where both vanish or both have a pole."""
    with np.errstate(invalid="ignore"):
        return target.logpdf(points) - proposal.logpdf(points)


def _highest_ratio(target: Law, proposal: Law, probes: Floats, exhaustive: bool) -> float:
    """The largest f/q at the probes. Refuses a proposal that misses part of the target."""
    if not target.discrete:
        probes = probes[(probes > target.low) & (probes < target.high)]
    log_ratios = _log_ratios(target, proposal, probes)
    missed = probes[log_ratios == math.inf]
    if missed.size or not (exhaustive or _spans(proposal, target)):
        place = f"at {float(missed[0])!r}" if missed.size else f"on [{target.low!r}, {target.high!r}]"
        problem = (
            f"The proposal does not cover the target {place}. Choose one that is positive wherever it is."
        )
        raise InvalidInput(problem, "/proposal")
    highest = portable.exp(float(np.fmax.reduce(log_ratios, initial=-math.inf)))
    if exhaustive and not 0 < highest < math.inf:
        problem = "f/q is beyond the range of a double. Choose a closer proposal, or use inversion."
        raise InvalidInput(problem, "/proposal")
    return highest
