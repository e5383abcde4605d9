"""`rejection` from the recipe's own proposal q: accept y if u2 < f(y)/(c·q(y))."""

import math
from typing import NoReturn

import numpy as np

from variated.distributions import Distribution, Law, Resolved, resolve
from variated.errors import InvalidInput, located
from variated.kernels import portable
from variated.kernels.arrays import Floats, floats
from variated.laws.law import MOST_ATOMS, quietly
from variated.methods.finite import outcomes_of
from variated.methods.sampler import Hits, Stage, Varying, pairs

_ROUNDING = 1 + 1e-9
"""How far f/(c·q) may pass 1 where the bound is tight."""
_PROBES = np.concatenate([[1e-6, 1e-5, 1e-4], (np.arange(256) + 0.5) / 256, [0.9999, 0.99999, 0.999999]])
_HARMLESS = 1e-12
"""A probability that the variates may lack, as they may by inversion."""


class Rejection:
    """f and q are masses where either distribution has a point mass, and densities elsewhere."""

    def __init__(self, resolved: Resolved, spec: Distribution) -> None:
        self._resolved, self._spec = resolved, spec
        with located("/proposal"):
            self.proposed = self._resolve(spec)
            self._invert = self.proposed.inverter
        self.proposal = self.proposed.law
        self._stage, self.kept = Stage.TRUNCATED, resolved.cut
        # A proposal made for the truncated distribution need not reach beyond its bounds.
        self.target = resolved.uncut if _spans(self.proposal, resolved.uncut) else resolved.cut
        if self.proposal.discrete and resolved.law.discrete and _proposes_final(self.proposal, resolved):
            self._stage, self.kept, self.target = Stage.FINAL, resolved.law, resolved.law
        if self.proposal.discrete != self.kept.discrete:
            kind = "discrete" if self.kept.discrete else "continuous"
            raise InvalidInput(f"The target is {kind}, so the proposal must be {kind} too.", "/proposal")

    def _resolve(self, spec: Distribution) -> Resolved:
        return resolve(spec)

    @quietly
    def log_ratios(self, points: Floats) -> Floats:
        """ln(f/q), or NaN where both vanish or both have a pole."""
        ratios = self.target.logpdf(points) - self.proposal.logpdf(points)
        if self.target.discrete or not (self.target.has_masses or self.proposal.has_masses):
            return ratios
        wanted, offered = self.target.point_mass(points), self.proposal.point_mass(points)
        return np.where(wanted + offered > 0.0, portable.log(wanted) - portable.log(offered), ratios)

    def sampler(self, bound: float | None) -> Varying:
        c = self._checked_bound(bound)
        log_bound, truncation = portable.log(c), self._resolved.truncation

        def search(uniforms: Floats) -> Hits:
            places, tests = pairs(uniforms)
            proposed = self._invert(places)
            chances = portable.exp(self.log_ratios(proposed) - log_bound)
            inside = (proposed >= self.kept.low) & (proposed <= self.kept.high)
            accepted = np.flatnonzero((tests < chances) & inside)
            # The trial may lie past the last variate wanted, so it is marked, and refused only if reached.
            values = np.where(chances[accepted] > _ROUNDING, np.nan, proposed[accepted])
            return Hits(values, 2 * accepted + 2)

        share = portable.exp(truncation.log_mass) if truncation and self.target is not self.kept else 1.0
        return Varying(
            start=lambda: search,
            uniforms=2 * c / share if share else math.inf,
            longest_trial=2,
            cost=self.target.cost + self.proposal.cost,
            stage=self._stage,
            settings={"proposal": self._spec.to_json(), "bound": c},
        )

    def _checked_bound(self, bound: float | None) -> float:
        if self._stage is Stage.FINAL:
            listed = self.kept.outcomes(MOST_ATOMS)
            outcomes = None if listed is None else listed[0]
        else:
            found = outcomes_of(self._resolved) if self.kept.discrete else None
            outcomes = None if found is None or found[2] is Stage.FINAL else found[0]
        if outcomes is not None:
            needed = self._highest_ratio(outcomes)
            if not 0 < needed < math.inf:
                problem = "f/q is beyond the range of a double. Choose a closer proposal, or use inversion."
                raise InvalidInput(problem, "/proposal")
        else:
            probes = self.kept.idf(_PROBES.copy())
            if not self.target.discrete:
                probes = probes[(probes > self.target.low) & (probes < self.target.high)]
            needed = self._highest_ratio(probes)
            if not _spans(self.proposal, self.target):
                _refuse_gap(f"on [{self.target.low!r}, {self.target.high!r}]")
            if bound is None:
                problem = (
                    "Add bound, a number c with f ≤ c·q everywhere. Only a finite discrete target needs none."
                )
                raise InvalidInput(problem, "/bound")
            needed = max(needed, self._highest_ratio(self.narrow_faults(bound)))
        if bound is not None and needed > bound * _ROUNDING:
            problem = (
                f"bound is {bound!r}, but f/q reaches {needed:.10g}. Raise bound, or widen the proposal."
            )
            raise InvalidInput(problem, "/bound")
        return needed if bound is None else bound

    def _highest_ratio(self, probes: Floats) -> float:
        log_ratios = self.log_ratios(probes)
        if (missed := probes[log_ratios == math.inf][:1]).size:
            what = (
                ", where it has a point mass" if self.kept.mixed and self.kept.point_mass(missed)[0] else ""
            )
            _refuse_gap(f"at {float(missed[0])!r}{what}")
        return portable.exp(float(np.fmax.reduce(log_ratios, initial=-math.inf)))

    @quietly
    def narrow_faults(self, bound: float) -> Floats:
        """Points between the quantiles with f > bound·q: holes in the proposal, and peaks of the target."""
        kept = self.kept
        marks = np.union1d(self.proposal.landmarks(), kept.landmarks()).clip(kept.low, kept.high)
        points = kept.atoms(MOST_ATOMS)
        if points is None:
            points = np.concatenate([marks, kept.idf(kept.cdf(marks[:: 1 + marks.size // MOST_ATOMS]))])
        at_stake = kept.point_mass(points)
        if not kept.discrete:
            middles = 0.5 * marks[:-1] + 0.5 * marks[1:]
            between = np.diff(kept.cdf(marks)) - kept.point_mass(marks[1:])
            inside = (middles > marks[:-1]) & (middles < marks[1:])
            points, at_stake = np.append(points, middles[inside]), np.append(at_stake, between[inside])
        lacking = at_stake * (1.0 - bound * portable.exp(-self.log_ratios(points)))
        return floats(points[lacking > _HARMLESS])


def _proposes_final(proposal: Law, resolved: Resolved) -> bool:
    """Whether it has the rounded values, or has 1.14 where a shift and a bound turn 1 + 0.14 into that."""
    cut, bounds = resolved.cut, resolved.truncation
    ends = floats([cut.low, cut.high])
    beyond = ends[(ends < bounds.lower) | (ends > bounds.upper)] if bounds else ends[:0]
    return not (cut.discrete and proposal.point_mass(beyond).all())


def _spans(proposal: Law, target: Law) -> bool:
    return proposal.low <= target.low and target.high <= proposal.high


def _refuse_gap(place: str) -> NoReturn:
    problem = f"The proposal does not cover the target {place}. Choose one that is positive wherever it is."
    raise InvalidInput(problem, "/proposal")
