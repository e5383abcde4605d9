"""Where a distribution that is not discrete has point masses, which its density leaves out."""

from typing import Any

import numpy as np

from variated.distributions import Law
from variated.laws.law import MOST_ATOMS

MOST_LISTED = 1000


def point_masses(law: Law) -> dict[str, Any]:
    """A response's `point_masses` field, or nothing if the distribution is discrete or has none."""
    if not law.mixed:
        return {}
    atoms = law.atoms(16 * MOST_ATOMS)
    if atoms is None:
        # Those that matter are among the quantiles.
        atoms = np.unique(law.idf((np.arange(MOST_LISTED) + 0.5) / MOST_LISTED))
    masses = law.point_mass(atoms)
    listed = np.sort(np.argsort(-masses, kind="stable")[:MOST_LISTED])
    listed = listed[masses[listed] > 0.0]
    values, probabilities = atoms[listed].tolist(), masses[listed].tolist()
    return {
        "point_masses": {"values": values, "probabilities": probabilities, "total": law.share_in_points()}
    }
