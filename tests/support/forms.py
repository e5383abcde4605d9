"""Every registered law in its plain, shifted and truncated forms, and with each of its methods."""

from tests.support.laws import resolved
from variated.distributions import CATALOGUE
from variated.methods import methods_of

EXAMPLES = {name: {"name": name, **model.example} for name, model in CATALOGUE.items()}
MODIFIERS = {
    "plain": {},
    "truncated": {"shift": 0.1, "lower_tail": 0.05, "upper_tail": 0.2},
    "far tail": {"lower_tail": 1 - 1e-6},
}


def _modified(example, modifiers):
    """Labelled values cannot be shifted."""
    return example | {k: v for k, v in modifiers.items() if k != "shift" or "labels" not in example}


FORMS = {
    f"{name}, {form}": _modified(example, modifiers)
    for name, example in EXAMPLES.items()
    for form, modifiers in MODIFIERS.items()
}


def with_methods():
    """(label, distribution, method, sampler) for all but redrawing in a far tail, which is hopeless."""
    for label, distribution in FORMS.items():
        for method, sampler in methods_of(resolved(distribution)).items():
            if method == "inversion" or not label.endswith("far tail"):
                yield f"{label}, {method}", distribution, method, sampler
