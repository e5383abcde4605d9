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

A distribution is one flat object, with a `name` and its parameters. `GET /v1/distributions` has this page as
JSON, with every bound. [Parameters](../guides/parameters.md) explains `mean` and `sd`, and maps the names to
those of other libraries. [Accuracy](accuracy.md) gives error bounds and limits.

{index}

Below, a *positive* number runs from 1e-300 to 1e300, a *shape* from 1e-15 to 1e18, and any other number to
±1e300 unless it says otherwise. Every distribution has the [method](methods.md) `inversion`.

## Modifiers

Every distribution takes these too, and they apply in this order. Its functions and moments follow them.

| Field | Meaning |
|---|---|
| `shift` | Added to the variable |
| `lower`, `upper` | Truncate to these inclusive bounds |
| `lower_tail`, `upper_tail` | In their place: masses α and β, for bounds at idf(α) and idf(1 − β) |
| `round`, `round_to` | Round `nearest` (halves go up), `down` or `up`, to a multiple of `round_to`, or of 1 |
| `clamp_lower`, `clamp_upper` | A value beyond the bound becomes the bound, which so gains a point mass |

Truncation conditions the distribution, where clamping moves values. By `inversion` it takes one uniform a
variate, even in far tails such as `{{"name": "normal", "lower": 38}}`. Other methods draw again until the
value is in bounds. A range that holds no probability is refused.
"""
SIGNS = {"minimum": "≥", "exclusive_minimum": ">", "maximum": "≤", "exclusive_maximum": "<"}
NAMED_RANGES = {"≥ 1e-300, ≤ 1e300": "positive", "≥ 1e-15, ≤ 1e18": "shape", "≥ -1e300, ≤ 1e300": ""}
KINDS = {"integer": "whole number", "string": "text"}


def number(value):
    return (
        "2^53−1" if value == 2**53 - 1 else "1−2^53" if value == 1 - 2**53 else f"{value:g}".replace("+", "")
    )


def item(parameter):
    kind = KINDS.get(parameter["type"], parameter["type"])
    kind = [kind.removeprefix("number"), f"list of {kind}s", f"matrix of {kind}s"][parameter["depth"]]
    ends = ", ".join(f"{sign} {number(parameter[key])}" for key, sign in SIGNS.items() if key in parameter)
    default = f"default {number(parameter['default'])}" if "default" in parameter else ""
    facts = ", ".join(filter(None, [kind, NAMED_RANGES.get(ends, ends).removesuffix(", ≤ 1e300"), default]))
    return f"- `{parameter['name']}`{f' ({facts})' if facts else ''}: {parameter['description']}"


def section(entry):
    facts = [f"Also called `{alias}`." for alias in entry["aliases"]]
    if entry["alternatives"]:
        groups = (" and ".join(f"`{field}`" for field in group) for group in entry["alternatives"])
        facts.append(f"Give {', or '.join(groups)}.")
    if methods := [f"`{name}`" for name in methods_of(resolved(entry["example"])) if name != "inversion"]:
        facts.append(f"Other methods: {', '.join(methods)}.")
    description = " ".join([*entry["description"].replace("*", r"\*").split(), *facts])
    example = f"For example, `{json.dumps(entry['example'])}`."
    return "\n".join([f"## {entry['name']}", "", description, example, "", *map(item, entry["parameters"])])


def page():
    entries = listing()
    index = "\n\n".join(
        f"**{title}:** "
        + ", ".join(f"[{entry['name']}](#{entry['name']})" for entry in entries if entry["discrete"] == kind)
        for title, kind in (("Discrete", True), ("Continuous, and mixtures", False))
    )
    return "\n".join([INTRODUCTION.format(index=index), "\n\n".join(map(section, entries)), ""])


if __name__ == "__main__":
    PAGE.write_bytes(page().encode())
