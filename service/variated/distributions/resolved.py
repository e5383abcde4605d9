"""A distribution with its shift and truncation applied."""

import math
from typing import NamedTuple

from variated.distributions.model import Distribution
from variated.errors import InvalidInput
from variated.kernels.arrays import floats
from variated.laws.law import EXTREME_UNIFORMS, IDF, UPPER_IDF, Inverter, Law, Side, quietly
from variated.laws.numerics.lazy import lazy
from variated.laws.shifted import shifted


class Truncation(NamedTuple):
    """The bounds, which may be infinite; the masses cut off; and the logarithm of the mass kept."""

    lower: float
    upper: float
    lower_tail: float
    upper_tail: float
    log_mass: float


class Resolved:
    """`base` is the law as named, `uncut` has the shift, and `law` has the truncation too."""

    @quietly
    def __init__(self, spec: Distribution) -> None:
        self.spec = spec.usual()
        self.labels = spec.value_labels()
        self.base = self.spec.law()
        self.base.exact_moments = self.base.exact_moments or spec.stated_moments
        self.law = self.uncut = shifted(self.base, spec.shift or 0.0)
        self.truncation: Truncation | None = None
        if any(bound is not None for bound in (spec.lower, spec.upper, spec.lower_tail, spec.upper_tail)):
            self._truncate()
        self.nbytes = self.uncut.nbytes + (self.law.nbytes if self.law is not self.uncut else 0)

    def _bound(self, bound: float | None, tail: float | None, side: Side, default: float) -> float:
        if tail:
            return float(self.uncut.inverse(floats(tail), side)[0])
        return default if bound is None else bound

    def _truncate(self) -> None:
        spec, uncut = self.spec, self.uncut
        lower = self._bound(spec.lower, spec.lower_tail, IDF, uncut.low)
        upper = self._bound(spec.upper, spec.upper_tail, UPPER_IDF, uncut.high)
        part = uncut.restrict(lower, upper) if lower < math.inf and upper > -math.inf else None
        if part is None:
            field = next(
                name for name in ("lower", "lower_tail", "upper", "upper_tail") if name in spec.to_json()
            )
            raise InvalidInput(
                f"No probability lies between lower = {lower!r} and upper = {upper!r}, or too little to "
                f"represent. The support is [{uncut.low!r}, {uncut.high!r}]; widen the bounds.",
                f"/{field}",
            )
        self.law = part.law
        cut_below, cut_above = uncut.below(floats(lower))[0], uncut.sf(floats(upper))[0]
        self.truncation = Truncation(
            lower, upper, float(cut_below), float(cut_above), min(part.log_mass, 0.0)
        )

    @lazy
    def inverter(self) -> Inverter:
        """The law's inverter, once it is known that no uniform gives a variate a double cannot hold."""
        inverter = self.law.inverter
        _require_representable(self.law, inverter)
        return inverter

    @property
    def is_ready(self) -> bool:
        """Whether values are quick to make. A discrete law that is no plain table may need a search."""
        return "inverter" in self.__dict__ and not (self.law.discrete and self.law.cost > 1)


def _require_representable(law: Law, inverter: Inverter) -> None:
    least, most = inverter(floats(EXTREME_UNIFORMS)).tolist()
    limit, fault = (
        (2**53, "pass 2^53, where doubles skip whole numbers") if law.integer else (math.inf, "overflow")
    )
    if -limit < least and most < limit:
        return
    remedy = "upper" if least > -limit else "lower and upper"
    raise InvalidInput(
        f"Variates of this distribution could {fault}. Truncate it with {remedy}, or use milder parameters.",
        "/upper" if not most < limit else "/lower",
    )
