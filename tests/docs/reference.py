"""Writes docs/reference/distributions.md from the models. `scripts/reference` runs it."""

import json
from pathlib import Path

from tests.support.laws import resolved
from variated.distributions import listing
from variated.methods import methods_of

PAGE = Path(__file__).parents[2] / "docs" / "reference" / "distributions.md"
INTRODUCTION = """\
# Distributions

<!-- Written by scripts/reference from the models. Do not edit. -->

A distribution is one flat object, with a `name` and that law's parameters. `GET /v1/distributions` has this
page as JSON. [Parameters](../guides/parameters.md) maps the names to those of other libraries, and
[accuracy](accuracy.md) gives error bounds and limits.

{index}

## Shift and truncation

Every law takes these too.

| Field | Meaning |
|---|---|
| `shift` | Added to the variable |
| `lower`, `upper` | Inclusive bounds in the data's units, after the shift |
| `lower_tail`, `upper_tail` | In their place: masses α and β, for bounds at idf(α) and idf(1 − β) |

Truncation conditions the law and never clamps it. By `inversion` it takes one uniform a variate, even in far
tails such as `{{"name": "normal", "lower": 38}}`. Other [methods](methods.md) draw again until the value is
in bounds. A range that holds no probability is refused.
"""
SIGNS = {"minimum": "≥", "exclusive_minimum": ">", "maximum": "≤", "exclusive_maximum": "<"}


def number(value):
    return (
        "2^53−1" if value == 2**53 - 1 else "1−2^53" if value == 1 - 2**53 else f"{value:g}".replace("+", "")
    )


def row(parameter):
    kind = "whole number" if parameter["type"] == "integer" else parameter["type"]
    kind = [kind, f"list of {kind}s", f"matrix of {kind}s"][parameter["depth"]]
    domain = [f"{sign} {number(parameter[bound])}" for bound, sign in SIGNS.items() if bound in parameter]
    default = f" Default {number(parameter['default'])}." if "default" in parameter else ""
    return f"| `{parameter['name']}` | {', '.join([kind, *domain])} | {parameter['description']}{default} |"


def section(law):
    facts = [f"Also called `{alias}`." for alias in law["aliases"]]
    if law["alternatives"]:
        groups = (" and ".join(f"`{field}`" for field in group) for group in law["alternatives"])
        facts.append(f"Give {', or '.join(groups)}.")
    methods = ", ".join(f"`{method}`" for method in methods_of(resolved(law["example"])))
    table = ["| Parameter | Domain | Meaning |", "|---|---|---|", *map(row, law["parameters"])]
    description = " ".join([law["description"].replace("*", r"\*"), *facts])
    example = f"    {json.dumps(law['example'])}"
    return "\n\n".join([f"## {law['name']}", description, "\n".join(table), example, f"Methods: {methods}."])


def page():
    laws = listing()
    index = "\n\n".join(
        f"**{title}:** "
        + ", ".join(f"[{law['name']}](#{law['name']})" for law in laws if law["discrete"] == kind)
        for title, kind in (("Discrete", True), ("Continuous, and mixtures", False))
    )
    return "\n".join([INTRODUCTION.format(index=index), "\n\n".join(map(section, laws)), ""])


if __name__ == "__main__":
    PAGE.write_bytes(page().encode())
