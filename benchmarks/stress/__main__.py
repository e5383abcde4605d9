import argparse
import sys

from benchmarks.speed.table import machine
from benchmarks.stress import limits, overload, soak

_TRIALS = {"limits": limits.run, "overload": overload.run, "soak": soak.run}

parser = argparse.ArgumentParser(
    "scripts/stress", description="Strain a private server, and fail if it gives way."
)
parser.add_argument("trial", choices=_TRIALS)
trial = _TRIALS[parser.parse_args().trial]
if sys.platform != "linux":
    parser.error("the trials read /proc, so they need Linux.")
print(machine(), end="\n\n")
trial()
