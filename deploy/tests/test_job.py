"""The model of the Indexed Job, run as its pods would run it."""

import json
import subprocess
import sys
from pathlib import Path

from tests.support.server import COMMAND, Server, environment

FOLDER = Path(__file__).parents[1] / "kubernetes/replications"
KEY = "0123456789abcdef0123456789abcdef"


def test_each_index_is_its_own_replication_and_a_rerun_repeats_it(tmp_path):
    with Server(tmp_path, api_keys=f"default:{KEY}") as server:
        env = environment(url=server.url, key=KEY)
        subprocess.run([*COMMAND, "study", "push", FOLDER / "queue.toml"], env=env, check=True)

        def pod(index):
            command = [sys.executable, FOLDER / "model.py"]
            return json.loads(subprocess.check_output(command, env=env | {"JOB_COMPLETION_INDEX": index}))

        first, second, rerun = map(pod, "010")
    assert first == rerun and first["mean_wait"] != second["mean_wait"]
    # Pollaczek and Khinchine's formula gives 2.81 minutes.
    assert 2.2 < first["mean_wait"] < 3.5
