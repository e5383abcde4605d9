"""Textbook distribution functions in mpmath, written without reference to the service's numerics.

Each takes x and the law's parameters, and returns the cdf. The density is its derivative or difference.
"""

from mpmath import mp


def normal(z):
    return mp.ncdf(z) if abs(z) < 1e4 else mp.mpf(z > 0)


def gamma(shape, x):
    return mp.gammainc(shape, 0, x, regularized=True) if x < shape else 1 - upper_gamma(shape, x)


def upper_gamma(shape, x):
    return mp.gammainc(shape, x, regularized=True)


def beta(a, b, x):
    if x > a / (a + b):
        return 1 - mp.betainc(b, a, 0, 1 - x, regularized=True)
    return mp.betainc(a, b, 0, x, regularized=True)


def student(x, df):
    tail = beta(df / 2, mp.mpf(0.5), df / (df + x * x)) / 2
    return tail if x < 0 else 1 - tail


def inverse_gaussian(x, mean, shape):
    root = mp.sqrt(shape / x)
    return mp.ncdf(root * (x / mean - 1)) + mp.exp(2 * shape / mean) * mp.ncdf(-root * (x / mean + 1))


def hypoexponential(x, rates):
    shares = (mp.fprod(other / (other - rate) for other in rates if other != rate) for rate in rates)
    return 1 - mp.fsum(share * mp.exp(-rate * x) for share, rate in zip(shares, rates, strict=True))


def triangular(x, min, mode, max):
    if x < mode:
        return (x - min) ** 2 / ((max - min) * (mode - min))
    return 1 - (max - x) ** 2 / ((max - min) * (max - mode))


def summed(mass, first, x):
    return mp.fsum(mass(k) for k in range(first, int(x) + 1))


CDF = {
    "beta": lambda x, alpha, **p: beta(alpha, p["beta"], x),
    "beta_binomial": lambda x, n, alpha, beta: (
        summed(lambda k: mp.binomial(n, k) * mp.beta(k + alpha, n - k + beta), 0, x) / mp.beta(alpha, beta)
    ),
    "beta_prime": lambda x, alpha, **p: beta(alpha, p["beta"], x / (1 + x)),
    "binomial": lambda x, n, p: summed(lambda k: mp.binomial(n, k) * p**k * (1 - p) ** (n - k), 0, x),
    "birnbaum_saunders": lambda x, shape: normal((mp.sqrt(x) - 1 / mp.sqrt(x)) / shape),
    "cauchy": lambda x: 0.5 + mp.atan(x) / mp.pi,
    "chi_square": lambda x, df: gamma(df / 2, x / 2),
    "exponential": lambda x, rate: -mp.expm1(-rate * x),
    "f": lambda x, df1, df2: beta(df1 / 2, df2 / 2, df1 * x / (df1 * x + df2)),
    "frechet": lambda x, shape: mp.exp(-(x**-shape)),
    "gamma": lambda x, shape, scale: gamma(shape, x / scale),
    "generalized_pareto": lambda x, shape: 1 - (1 + shape * x) ** (-1 / shape),
    "geometric": lambda x, p_success: 1 - (1 - p_success) ** (x + 1),
    "gev": lambda x, shape: mp.exp(-((1 + shape * x) ** (-1 / shape))),
    "gompertz": lambda x, shape, rate: -mp.expm1(-shape * mp.expm1(rate * x)),
    "gumbel": lambda x: mp.exp(-mp.exp(-x)),
    "hyperexponential": lambda x, rates: -mp.fsum(mp.expm1(-rate * x) for rate in rates) / len(rates),
    "hypergeometric": lambda x, population, successes, draws: (
        summed(lambda k: mp.binomial(successes, k) * mp.binomial(population - successes, draws - k), 0, x)
        / mp.binomial(population, draws)
    ),
    "hypoexponential": hypoexponential,
    "inverse_gamma": lambda x, shape: 1 - gamma(shape, 1 / x),
    "inverse_gaussian": inverse_gaussian,
    "johnson_sb": lambda x, gamma, delta: normal(gamma + delta * mp.log(x / (1 - x))),
    "johnson_su": lambda x, gamma, delta: normal(gamma + delta * mp.asinh(x)),
    "kumaraswamy": lambda x, alpha, beta: 1 - (1 - x**alpha) ** beta,
    "laplace": lambda x: mp.exp(x) / 2 if x < 0 else 1 - mp.exp(-x) / 2,
    "levy": lambda x: mp.erfc(mp.sqrt(1 / (2 * x))),
    "logarithmic": lambda x, p: summed(lambda k: p**k / k, 1, x) / -mp.log1p(-p),
    "logistic": lambda x: 1 / (1 + mp.exp(-x)),
    "loglogistic": lambda x, shape: 1 / (1 + x**-shape),
    "lognormal": lambda x, mu, sigma: normal((mp.log(x) - mu) / sigma),
    "loguniform": lambda x, min, max: mp.log(x / min) / mp.log(max / min),
    "lomax": lambda x, shape: 1 - (1 + x) ** -shape,
    "nakagami": lambda x, shape, spread: gamma(shape, shape * x * x / spread),
    "negative_binomial": lambda x, n, p_success: beta(n, x + 1, p_success),
    "normal": lambda x, mean, sd: normal((x - mean) / sd),
    "pareto": lambda x, shape, scale: 1 - (scale / x) ** shape,
    "poisson": lambda x, mean: upper_gamma(x + 1, mean),
    "rayleigh": lambda x, scale: -mp.expm1(-x * x / (2 * scale * scale)),
    "student": student,
    "triangular": triangular,
    "weibull": lambda x, shape, scale: -mp.expm1(-((x / scale) ** shape)),
    "zipf": lambda x, n, exponent: (
        (mp.zeta(exponent) - mp.zeta(exponent, x + 1)) / (mp.zeta(exponent) - mp.zeta(exponent, n + 1))
    ),
}
