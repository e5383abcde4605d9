"""Which revision's values a recipe gets, and which revision it reports."""

from dataclasses import replace

from variated.distributions import Distribution, Resolved, resolve
from variated.errors import InvalidInput, located
from variated.methods import revision_1
from variated.methods.catalogue import sampler_for
from variated.methods.sampler import Sampler, Settings

LATEST_REVISION = 2


def sampler_in(
    revision: int | None, spec: Distribution, method: str, settings: Settings
) -> tuple[Resolved, Sampler]:
    """The sampler of a named revision, or else the correct one."""
    try:
        with located("/distribution"):
            resolved = resolve(spec)
        sampler = sampler_for(resolved, method, settings)
    except InvalidInput as refusal:
        if revision == 1 and (kept := revision_1.released(spec, method, settings)):
            return kept[0], _known_wrong(kept[1], f"it would now be refused. {refusal.detail}")
        raise
    if (earlier := revision_1.compared(resolved, method, settings)) is None:
        return resolved, sampler
    released, old, fault = earlier
    if fault is None:
        return resolved, old
    return (released, _known_wrong(old, fault)) if revision == 1 else (resolved, replace(sampler, revision=2))


def _known_wrong(sampler: Sampler, fault: str) -> Sampler:
    warning = (
        f"revision 1 is wrong for this recipe: {fault} Leave out revision, unless you need those values."
    )
    return replace(sampler, warnings=(*sampler.warnings, warning))
