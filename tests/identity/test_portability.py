"""Code that decides variates cannot call non-portable maths unnoticed."""

import ast
from pathlib import Path

import pytest

import variated
from tests.identity.hashes import digest, pinned
from tests.identity.portability import suspects
from variated.distributions import CATALOGUE, Law, cache

ROOT = Path(variated.__file__).parent
LAYERS = ("kernels", "generators", "laws", "distributions", "methods", "varying", "sampling")
# These report on laws and samples, and decide no value.
REPORTING = (
    "laws/numerics/moments.py",
    "distributions/estimation/",
    "sampling/summary/",
    "sampling/warnings.py",
)
JUDGED_SAFE = {
    # Whole numbers.
    "laws/mixture.py": {
        "sum((law.cost for law in components))",
        "sum((law.nbytes + (1 << 16) for law in components))",
    },
    "laws/numerics/intervals.py": {"np.cumsum", "pieces.sum()"},
    "generators/mrg32k3a.py": {"powers[-1] @ powers[-1]"},
    "methods/composition.py": {"sizes.cumsum()"},
    "methods/finite.py": {"shares.sum()"},
    "sampling/traces/interleaving.py": {"np.cumsum", "sum((sampler.width for sampler in fixed))"},
    # NumPy promises that this bit generator and its seeding never change.
    "generators/pcg64.py": {"np.random"},
    # Compared with a limit.
    "sampling/traces/trace.py": {"sum((expected_uniforms(column.sampler, count) for column in columns))"},
    # For moments.
    "laws/shapes.py": {"from scipy import special"},
}


def test_only_portable_maths_decides_variates():
    found = {}
    for file in (file for layer in LAYERS for file in (ROOT / layer).rglob("*.py")):
        name = file.relative_to(ROOT).as_posix()
        if not name.startswith(REPORTING):
            found[name] = set(suspects(ast.parse(file.read_text(encoding="utf-8"))))
    assert {name: calls for name, calls in found.items() if calls} == JUDGED_SAFE


@pytest.mark.parametrize(
    "source",
    [
        "np.exp(x)",
        "math.log(x)",
        "from math import log",
        "import numpy",
        "from scipy import special",
        "x ** 2",
        "2.0 ** 0.5",
        "a @ b",
        "x.sum()",
        "sum(x)",
        "np.add.reduce(x)",
        "np.interp(x, a, b)",
        "njit(fastmath=True)",
        "def law(self): return special.gamma(2)",
    ],
)
def test_the_search_notices(source):
    assert list(suspects(ast.parse(source)))


def test_no_variate_depends_on_a_moment(monkeypatch):
    """The search leaves moments out, since they may use any library."""

    def forbidden(_):
        raise AssertionError("a moment was used")

    for model in CATALOGUE.values():
        monkeypatch.setattr(model, "moments", forbidden)
    monkeypatch.setattr(Law, "raw_moments", forbidden)
    monkeypatch.setattr(cache, "_cache", {})
    assert [key for key, expected in pinned().items() if digest(key) != expected] == []
