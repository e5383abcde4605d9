"""The standard variables that several distributions share."""

import numpy as np

from variated.kernels import portable, transforms
from variated.kernels.arrays import Floats
from variated.kernels.portable import exp, exp_excess, expm1, log, log1p, log_add
from variated.laws.law import Inverter, Side, Tails
from variated.laws.standard_density import StandardDensity, Symmetric

_NEGATE = portable.Elementwise(lambda x: transforms.affine(x, 0.0, -1.0))


def _overwriting(*functions: portable.Elementwise) -> Inverter:
    def invert(u: Floats) -> Floats:
        for function in functions:
            function.in_place(u)
        return u

    return invert


class _Normal(Symmetric):
    def log_density(self, t: Floats) -> Floats:
        return -0.5 * t * t

    @property
    def log_total(self) -> float:
        return 0.9189385332046728

    def inverse(self, p: Floats, side: Side) -> Floats:
        z = portable.normal_quantile(p)
        return -z if side.upper else z

    def inverter(self) -> Inverter:
        return _overwriting(portable.normal_quantile)


class _Exponential(StandardDensity):
    low = 0.0

    def log_density(self, t: Floats) -> Floats:
        return -t

    @property
    def log_total(self) -> float:
        return 0.0

    def tails(self, t: Floats) -> Tails:
        return 0.0 - expm1(-t), exp(-t)

    def inverse(self, p: Floats, side: Side) -> Floats:
        return -log(p) if side.upper else -log1p(-p)

    def inverter(self) -> Inverter:
        return _overwriting(portable.standard_exponential)


class _LogExponential(StandardDensity):
    """ln E for a standard exponential E, which goes on where E itself would underflow."""

    def log_density(self, t: Floats) -> Floats:
        return t - exp(t)

    @property
    def log_total(self) -> float:
        return 0.0

    def tails(self, t: Floats) -> Tails:
        return EXPONENTIAL.tails(exp(t))

    def inverse(self, p: Floats, side: Side) -> Floats:
        return log(EXPONENTIAL.inverse(p, side))

    def inverter(self) -> Inverter:
        return _overwriting(portable.standard_exponential, log)


class _Gumbel(_LogExponential):
    """−ln E."""

    def log_density(self, t: Floats) -> Floats:
        return super().log_density(-t)

    def tails(self, t: Floats) -> Tails:
        sf, cdf = super().tails(-t)
        return cdf, sf

    def inverse(self, p: Floats, side: Side) -> Floats:
        return -super().inverse(p, Side(not side.upper, side.strict))

    def inverter(self) -> Inverter:
        return _overwriting(log, _NEGATE, log, _NEGATE)


class _Logistic(Symmetric):
    parameters = ()

    def log_density(self, t: Floats) -> Floats:
        return -abs(t) - 2.0 * log1p(exp(-abs(t)))


NORMAL = _Normal()
EXPONENTIAL = _Exponential()
LOG_EXPONENTIAL = _LogExponential()
GUMBEL = _Gumbel()
LOGISTIC = _Logistic()


class LogGamma(StandardDensity):
    """ln(G/centre) for a standard gamma variable G."""

    def __init__(self, shape: float) -> None:
        self._shape, self.parameters = shape, (shape,)
        self.centre = max(shape, 1.0)
        self.width = 1.0 / float(np.sqrt(self.centre))

    def log_density(self, t: Floats) -> Floats:
        return -self._shape * exp_excess(t) if self._shape >= 1.0 else self._shape * t - exp(t)


class LogInverseGamma(LogGamma):
    """ln(centre/G)."""

    def log_density(self, t: Floats) -> Floats:
        return super().log_density(-t)


class LogOdds(StandardDensity):
    """ln(B/(1 − B)/odds) for a beta variable B, where odds = alpha/beta."""

    def __init__(self, alpha: float, beta: float) -> None:
        self._sum, self.parameters = alpha + beta, (alpha, beta)
        self._p, self._q = alpha / self._sum, beta / self._sum
        self.odds = alpha / beta
        self.width = min(float(np.sqrt(1.0 / alpha + 1.0 / beta)), 1.0)

    def log_density(self, t: Floats) -> Floats:
        # −(alpha + beta)·ln(q·e^(−p·t) + p·e^(q·t)), whose linear terms cancel exactly.
        p, q = self._p, self._q
        logs = log1p(q * exp_excess(-p * t) + p * exp_excess(q * t))
        far = logs == np.inf
        if far.any():
            logs[far] = log_add(log(q) - p * t[far], log(p) + q * t[far])
        return -self._sum * logs


class AsinhStudent(Symmetric):
    """asinh(T/√df) for Student's T: the density is cosh(t)^−df."""

    def __init__(self, df: float) -> None:
        self._df, self.parameters = df, (df,)
        self.width = 1.0 / float(np.sqrt(max(df, 1.0)))

    def log_density(self, t: Floats) -> Floats:
        near = log1p(0.5 * (exp_excess(t) + exp_excess(-t)))
        return -self._df * np.where(abs(t) < 40.0, near, abs(t) - log(2.0))
