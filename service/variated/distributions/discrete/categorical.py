from collections import Counter
from typing import Annotated, ClassVar

import numpy as np
from pydantic import BeforeValidator, Field

from variated.distributions.domains import Weight
from variated.distributions.model import Distribution, checked_weights
from variated.errors import InvalidInput
from variated.fields import as_text, pointer_to, require, shown
from variated.laws.law import Law
from variated.laws.table import weighted_table

MOST_LABELS, LONGEST_LABEL = 10_000, 200


class Categorical(Distribution):
    """A label's position i, from 0, with probability weights[i] / Σ weights. CSV and text give the label."""

    example: ClassVar = {"labels": ["urgent", "standard", "minor"], "weights": [10, 55, 35]}

    labels: list[Annotated[str, BeforeValidator(as_text)]] = Field(
        min_length=1,
        max_length=MOST_LABELS,
        description=f"Up to {MOST_LABELS:,} distinct texts, each a line of 1 to {LONGEST_LABEL} characters.",
    )
    weights: list[Weight] | None = Field(None, description="Relative weights; equal by default.")

    def check(self) -> None:
        for place, label in enumerate(self.labels):
            if fault := _fault_of(label):
                raise InvalidInput(
                    f"labels must {fault}, unlike {shown(label)}.", pointer_to("labels", place)
                )
        label, times = Counter(self.labels).most_common(1)[0]
        require(times == 1, "labels", f"be distinct, and {shown(label)} is there {times} times")
        checked_weights(self.weights, self.labels, "label")
        self._check_values_stay_positions()

    def _check_values_stay_positions(self) -> None:
        reason = "so that each value still names a label. For numbers, use the discrete distribution"
        require(not self.shift, "shift", f"be left out, {reason}")
        require(self.round_to in (None, 1.0), "round_to", f"be left out, {reason}")
        for field, bound in (("clamp_lower", self.clamp_lower), ("clamp_upper", self.clamp_upper)):
            is_position = bound is None or (bound.is_integer() and 0 <= bound < len(self.labels))
            require(is_position, field, f"be a whole number from 0 to {len(self.labels) - 1}, {reason}")

    def value_labels(self) -> list[str]:
        return self.labels

    def law(self) -> Law:
        positions = np.arange(float(len(self.labels)))
        return weighted_table(positions, checked_weights(self.weights, self.labels, "label"))


def _fault_of(label: str) -> str | None:
    """A blank label would read back as a missing value, and a line break as two values."""
    if not label.strip() or len(label) > LONGEST_LABEL:
        return f"each have 1 to {LONGEST_LABEL} characters, not all blank"
    if any(c < " " or "\x7f" <= c <= "\x9f" or c in "\u2028\u2029\ufffe\uffff" for c in label):
        return "have no line break, tab or other control character"
    return None
