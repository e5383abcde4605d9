"""The guide's figures are the example's, and their error bars hold the exact answer."""

import re
import runpy
import textwrap
from pathlib import Path

import numpy as np
from scipy import signal, stats

ROOT = Path(__file__).parents[2]


def exact_days_late():
    """By convolving the tasks' masses on a fine grid."""
    step, spread = 0.01, np.log1p(0.3**2)
    edges = np.arange(-step / 2, 400, step)
    build = stats.lognorm.cdf(edges, np.sqrt(spread), scale=40 * np.exp(-spread / 2))
    longer = np.diff(build * stats.gamma.cdf(edges, 4, scale=7.5))
    plan, install = (
        np.diff(stats.beta.cdf(edges, 1.8, 4.2, 10, 25)),
        np.diff(stats.triang.cdf(edges, 0.2, 5, 15)),
    )
    finish = signal.fftconvolve(signal.fftconvolve(plan, longer), install)
    return finish @ np.maximum(step * np.arange(finish.size) - 75, 0)


def test_the_guide_shows_what_the_example_prints(capsys):
    runpy.run_path(str(ROOT / "examples/python/risk.py"))
    printed, exact = capsys.readouterr().out, exact_days_late()
    guide = (ROOT / "docs/guides/variance-reduction.md").read_text(encoding="utf-8")
    assert textwrap.indent(printed, "    ") in guide
    assert f"{exact:.4f}" in guide
    bars = [(float(mean), float(error)) for mean, error in re.findall(r"(\S+) ± (\S+)", printed)]
    assert [abs(mean - exact) < error for mean, error in bars] == [True] * 4
