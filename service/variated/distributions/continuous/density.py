from typing import ClassVar

from pydantic import Field

from variated.distributions.families import Range
from variated.kernels.arrays import floats
from variated.laws.formula.law import formula_law
from variated.laws.formula.parser import LONGEST_FORMULA, parse_formula
from variated.laws.law import Law


class Density(Range):
    """A formula in x, normalised over min…max.

    It may use numbers, + - * / ^ **, pi, e, exp, log, sqrt, abs, sin, cos, min and max. It may have several
    modes, zeros and kinks, and integrable poles at the two ends.
    """

    example: ClassVar = {"pdf": "30*x^2*(1-x)^2", "min": 0, "max": 1}

    pdf: str = Field(max_length=LONGEST_FORMULA, description="A formula in x, such as 30*x^2*(1-x)^2.")

    def law(self) -> Law:
        bounds = floats([bound for bound in (self.lower, self.upper) if bound is not None])
        return formula_law(parse_formula(self.pdf), self.min, self.max, bounds - (self.shift or 0.0))
