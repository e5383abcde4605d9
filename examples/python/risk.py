"""How many days late a project can expect to be, estimated four ways from as many runs of the model."""

import numpy as np

import variated

TASKS = {
    "plan": {"name": "pert", "min": 10, "mode": 15, "max": 35},
    "build": {"name": "lognormal", "mean": 40, "sd": 12},
    "permit": {"name": "gamma", "mean": 30, "sd": 15},
    "install": {"name": "triangular", "min": 5, "mode": 8, "max": 20},
}
COLUMNS = [{"name": name, "distribution": days} for name, days in TASKS.items()]
DEADLINE, ROWS, REPLICATIONS = 75, 1024, 100


def days_late(client, rows, **options):
    days = client.trace(COLUMNS, rows, seed=2026, **options)
    finish = days["plan"] + np.maximum(days["build"], days["permit"]) + days["install"]
    return np.maximum(finish - DEADLINE, 0).mean()


def estimates(client, replication):
    def run(rows, **options):
        return days_late(client, rows, substream=replication, **options)

    return {
        "Plain sampling": run(ROWS),
        "Antithetic pairs": (run(ROWS // 2) + run(ROWS // 2, antithetic=True)) / 2,
        "Latin hypercube": run(ROWS, design="latin_hypercube"),
        "Sobol points": run(ROWS, design="sobol"),
    }


with variated.Local() as client:
    runs = [estimates(client, replication) for replication in range(REPLICATIONS)]

plain_variance = np.var([run["Plain sampling"] for run in runs], ddof=1)
for method in runs[0]:
    results = np.array([run[method] for run in runs])
    # 1.984 is the 97.5% point of Student's t with 99 degrees of freedom.
    error = 1.984 * results.std(ddof=1) / np.sqrt(REPLICATIONS)
    gain = plain_variance / results.var(ddof=1)
    print(f"{method:16}  {results.mean():.4f} ± {error:.4f} days  variance ÷ {gain:.1f}")
