from typing import ClassVar

from pydantic import Field

from variated.distributions.cache import resolve
from variated.distributions.families import Range
from variated.laws.formula.law import FormulaDensity
from variated.laws.formula.parser import LONGEST_FORMULA, parse_formula
from variated.laws.law import Law


class Density(Range):
    """A formula in x, normalised over min…max.

    It may use numbers, + - * / ^ **, pi, e, exp, log, sqrt, abs, sin, cos, min and max. It may have several
    modes, zeros and kinks, and integrable poles at the two ends.
    """

    example: ClassVar = {"pdf": "30*x^2*(1-x)^2", "min": 0, "max": 1}

    pdf: str = Field(max_length=LONGEST_FORMULA, description="A formula in x, such as 30*x^2*(1-x)^2.")

    def _density(self) -> FormulaDensity:
        return FormulaDensity(parse_formula(self.pdf), self.min, self.max)

    def law(self) -> Law:
        return self._density().law()

    def highest_pdf(self) -> float | None:
        density = self._density()
        return None if density.is_unbounded else float(resolve(self).base.pdf(density.summits()).max())
