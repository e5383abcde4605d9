"""The availability of a machine that fails and is repaired, from streams that keep a ledger."""

import variated

LIFE = {"name": "weibull", "shape": 1.5, "scale": 100}
REPAIR = {"name": "lognormal", "mean": 8, "sd": 4, "upper": 24}

with variated.Client() as client:
    failures = client.stream("example.failures", seed=42)
    repairs = client.stream("example.repairs", seed=42)

    for replication in range(3):
        # A seek to a substream starts at its beginning, so a rerun prints the same.
        failures.seek(substream=replication)
        repairs.seek(substream=replication)
        up = failures.variates(LIFE, 10_000).sum()
        down = repairs.variates(REPAIR, 10_000).sum()
        print(f"replication {replication}: availability {up / (up + down):.4f}")

    up, down = client.describe(LIFE)["mean"], client.describe(REPAIR)["mean"]
    print(f"theory:        availability {up / (up + down):.4f}")
