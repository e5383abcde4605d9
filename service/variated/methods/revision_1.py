"""All that only revision 1 needs: its faults, kept to the bit, and the test of whether a recipe meets one."""

from contextlib import suppress
from weakref import WeakKeyDictionary

import numpy as np

from variated.distributions import Distribution, Law, Resolved, resolve
from variated.distributions.continuous.density import Density
from variated.distributions.mixture import Mixture as MixtureSpec
from variated.distributions.model import checked_weights
from variated.errors import InvalidInput
from variated.kernels.arrays import Floats, floats
from variated.laws.formula.law import FormulaDensity
from variated.laws.formula.parser import parse_formula
from variated.laws.law import MOST_ATOMS, quietly
from variated.laws.mixture import Mixture, weighted
from variated.methods.catalogue import sampler_for
from variated.methods.proposal import Rejection
from variated.methods.sampler import Sampler, Settings

_ACCURACY = 1e-12
_LEVELS = np.concatenate(
    [[1e-12, 1e-9, 1e-6, 1e-3], (np.arange(32) + 0.5) / 32, 1 - floats([1e-3, 1e-6, 1e-9])]
)


class _Mixture(Mixture):
    """Its table spreads a point mass over that double and the one before."""

    _jumps = np.empty(0)


class _Resolved(Resolved):
    """Its formulas underflow, and its bounds miss a point mass that a shift has rounded past them."""

    def _build(self) -> tuple[list[Resolved], Law]:
        match spec := self.spec:
            case MixtureSpec():
                parts: list[Resolved] = [_Resolved(component) for component in spec.components]
                weights = checked_weights(spec.weights, parts, "component")
                return parts, weighted([part.law for part in parts], weights, _Mixture)
            case Density():
                return [], FormulaDensity(parse_formula(spec.pdf), spec.min, spec.max).law()
        return super()._build()

    def _inclusive(self, lower: float, upper: float) -> tuple[float, float]:
        return lower, upper


class _Rejection(Rejection):
    """It compares densities even at point masses, and looks for holes only at quantiles."""

    def _resolve(self, spec: Distribution) -> Resolved:
        try:
            current = resolve(spec)
        except InvalidInput:
            return _Resolved(spec)
        return _as_released(current)[0]

    @quietly
    def log_ratios(self, points: Floats) -> Floats:
        return _logpdf(self.target, points) - _logpdf(self.proposal, points)

    def narrow_faults(self, bound: float) -> Floats:
        return np.empty(0)


def _logpdf(law: Law, x: Floats) -> Floats:
    logs = law.logpdf(x)
    for spike in _spikes(law) if law.mixed else ():
        logs[x == spike] = np.inf
    return logs


def _spikes(law: Law) -> list[float]:
    """Data that were all tied had an infinite density."""
    if isinstance(law, Mixture):
        return [spike for component in law.components for spike in _spikes(component)]
    return [law.low] if law.low == law.high else []


_released: WeakKeyDictionary[Resolved, tuple[Resolved, bool] | None] = WeakKeyDictionary()


def _as_released(current: Resolved) -> tuple[Resolved, bool]:
    """The distribution as revision 1 built it, and whether that is wrong. Raises if it refused."""
    if not current.amended:
        return current, False
    if current not in _released:
        found = None
        with suppress(InvalidInput):
            old = _Resolved(current.spec)
            found = old, _differ(old.cut, current.cut)
        _released[current] = found
    if (known := _released[current]) is None:
        raise InvalidInput("Revision 1 refused this distribution.")
    return known


def _differ(old: Law, current: Law) -> bool:
    points = np.concatenate([old.idf(_LEVELS), current.idf(_LEVELS), _atoms(current)])
    return not (abs(old.cdf(points) - current.cdf(points)) <= _ACCURACY).all()


def _atoms(law: Law) -> Floats:
    atoms = law.atoms(16 * MOST_ATOMS)
    return law.corners() if atoms is None else atoms


def _is_new(resolved: Resolved, whole: bool = False) -> bool:
    """Whether the first release had no such thing, so that there are no values to keep."""
    spec, parts = resolved.spec, resolved.parts
    if whole and (spec.round, spec.clamp_lower, spec.clamp_upper) != (None, None, None):
        return True
    return len({part.law.discrete for part in parts}) > 1 or any(_is_new(part, whole=True) for part in parts)


def _splits_a_mass(inverted: Law, kept: Law) -> bool:
    if not (isinstance(inverted, Mixture) and inverted.mixed):
        return False
    atoms = _atoms(inverted)
    return bool(((atoms > inverted.low) & (atoms >= kept.low) & (atoms <= kept.high)).any())


def released(spec: Distribution, method: str, settings: Settings) -> tuple[Resolved, Sampler] | None:
    """Revision 1's distribution and sampler, for a recipe that is now refused."""
    with suppress(InvalidInput):
        if not _is_new(old := _Resolved(spec)) and not (
            settings.proposal and _is_new(_Resolved(settings.proposal), whole=True)
        ):
            return old, sampler_for(old, method, settings, _Rejection)
    return None


def compared(
    current: Resolved, method: str, settings: Settings
) -> tuple[Resolved, Sampler, str | None] | None:
    """Revision 1's distribution, sampler and any fault. None if they are the current ones, or are new."""
    if not current.amended and settings.proposal is None:
        return None
    involved = [current] if settings.proposal is None else [current, resolve(settings.proposal)]
    if not any(each.amended or each.uncut.mixed for each in involved):
        return None
    if _is_new(current) or any(_is_new(proposed, whole=True) for proposed in involved[1:]):
        return None
    with suppress(InvalidInput):
        old = _as_released(current)[0]
        return old, sampler_for(old, method, settings, _Rejection), _fault(involved, old, method, settings)
    return None


def _fault(involved: list[Resolved], old: Resolved, method: str, settings: Settings) -> str | None:
    if any(_as_released(each)[1] for each in involved):
        return "it loses probability, at a bound after a decimal shift or where a formula underflows."
    inverted = {"inversion": [old.cut], "redraw": [old.uncut], "composition": [p.cut for p in old.parts]}
    laws, kept = inverted.get(method, []), old.base if method == "composition" else old.cut
    if settings.proposal is not None:
        then, now = _Rejection(old, settings.proposal), Rejection(involved[0], settings.proposal)
        atoms = np.append(_atoms(now.kept), _atoms(now.proposal)) if not now.kept.discrete else np.empty(0)
        atoms = atoms[(atoms >= kept.low) & (atoms <= kept.high)]
        # A trial fails alike on NaN and on −∞.
        if (np.fmax(then.log_ratios(atoms), -np.inf) != np.fmax(now.log_ratios(atoms), -np.inf)).any():
            return "its rejection takes no account of point masses."
        laws = [then.proposal]
    if any(_splits_a_mass(law, kept) for law in laws):
        return "it puts half of a point mass on the double below."
    return None
