"""One replication of a single-server queue, chosen by the index of this pod in its Job."""

import json
import os

import variated

CUSTOMERS = 10_000

index = int(os.environ["JOB_COMPLETION_INDEX"])
# The client reads VARIATED_URL and VARIATED_KEY.
with variated.Client() as client:
    run = client.study("queue").replication(index)
    gap, service = run.input("gap"), run.input("service")
    wait = total = 0.0
    for _ in range(CUSTOMERS):
        total += wait
        wait = max(0.0, wait + service.next() - gap.next())
print(json.dumps({"replication": index, "mean_wait": total / CUSTOMERS}))
