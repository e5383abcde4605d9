"""`inversion` and `redraw`: one uniform through the inverse cdf."""

from variated.distributions import Resolved
from variated.distributions.discrete.deterministic import Deterministic
from variated.errors import InvalidInput, located
from variated.methods.sampler import Fixed, Stage, Transform, extreme_uniforms


def inversion(resolved: Resolved) -> Fixed:
    def start() -> Transform:
        with located("/distribution"):
            return resolved.inverter

    bounded = resolved.cut.bounded
    return Fixed(start=start, width=_width(resolved), monotone=True, keeps_zero=bounded, stage=Stage.FINAL)


def redraw(resolved: Resolved) -> Fixed | None:
    if resolved.truncation is None:
        return None

    def start() -> Transform:
        try:
            return resolved.uncut.inverter
        except InvalidInput as error:
            problem = f"redraw inverts the untruncated distribution, so use inversion instead. {error.detail}"
            raise InvalidInput(problem, "/method") from None

    return Fixed(
        start=start,
        width=_width(resolved),
        monotone=True,
        keeps_zero=resolved.uncut.bounded,
        stage=Stage.SHIFTED,
        extremes=lambda: start()(extreme_uniforms()),
    )


def _width(resolved: Resolved) -> int:
    return 0 if isinstance(resolved.spec, Deterministic) else 1
