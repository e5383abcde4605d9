"""One line of results, and how it gets into the manual."""

import math
import os
import platform
import re
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

MANUAL = Path(__file__).parents[2] / "docs" / "reference" / "performance.md"
HEADER = "| Measure | Baseline | Ours | Theirs | Ratio | Target |\n|---|---|--:|--:|--:|---|"


class Row(NamedTuple):
    """Both figures are costs, so the ratio is how many times better we are."""

    measure: str
    baseline: str
    ours: float
    theirs: float
    unit: str
    target: float | None = None

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours

    @property
    def missed(self) -> bool:
        return self.target is not None and self.ratio < self.target

    @property
    def figures(self) -> str:
        costs = [f"{_rounded(cost)} {self.unit}" for cost in (self.ours, self.theirs)]
        return f"| {' | '.join([self.measure, self.baseline, *costs, f'{self.ratio:.2f}'])} |"

    def __str__(self) -> str:
        verdict = "" if self.target is None else f"{self.target:g}, {'missed' if self.missed else 'met'}"
        return f"{self.figures} {verdict} |"


def _rounded(cost: float) -> str:
    return f"{cost:,.{max(0, 2 - math.floor(math.log10(cost)))}f}"


def machine() -> str:
    cpu_info = Path("/proc/cpuinfo").read_text()
    named = re.search(r"model name\s*: (.*)", cpu_info)
    vectors = " with AVX-512" if "avx512f" in cpu_info else " with AVX2" if "avx2" in cpu_info else ""
    libraries = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "Numba", "uvicorn"))
    return (
        f"Measured on {os.cpu_count()} cores of {named[1] if named else platform.machine()}{vectors}; "
        f"Python {platform.python_version()}, {libraries}."
    )


def ticks() -> tuple[int, int]:
    """Processor time since boot that a virtual machine's host withheld, and all that was wanted."""
    user, nice, system, _, _, hard, soft, stolen = map(int, Path("/proc/stat").read_text().split()[1:9])
    return stolen, user + nice + system + hard + soft + stolen


def interference(since: tuple[int, int]) -> str:
    stolen, wanted = (now - then for now, then in zip(ticks(), since, strict=True))
    return f"The host withheld {stolen / max(wanted, 1):.0%} of the processor time."


def update_manual(rows: list[Row], conditions: str) -> None:
    """Replace the rows that the manual shows, each where it stands, so that one measure can be run alone."""
    fresh = {f"| {row.measure} | {row.baseline} |": row.figures for row in rows} | {
        "Measured on ": conditions
    }
    lines = [
        next((text for start, text in fresh.items() if line.startswith(start)), line)
        for line in MANUAL.read_text().splitlines()
    ]
    MANUAL.write_text("\n".join(lines) + "\n")
