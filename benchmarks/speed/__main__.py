import argparse
import shutil
import sys

from benchmarks.speed import (
    bulk,
    clients,
    fitting,
    in_process,
    modifiers,
    small,
    studies,
    unix_socket,
    varying,
    vectors,
)
from benchmarks.speed.table import HEADER, interference, machine, ticks, update_manual

_PACKAGES = {
    "curl": "curl",
    "wrk": "wrk",
    "Rscript": "r-base-core",
    "cc": "gcc",
    "go": "golang",
    "mvn": "maven",
}
_MEASURES = {
    "numpy": (in_process.numpy, ()),
    "unuran": (in_process.unuran, ()),
    "mrg32k3a": (in_process.mrg32k3a, ("Rscript",)),
    "binary": (bulk.binary, ("curl",)),
    "uds": (unix_socket.binary, ("curl",)),
    "text": (bulk.text, ("curl",)),
    "requests": (small.requests, ("wrk",)),
    "setup": (small.setup, ()),
    "latency": (small.latency, ("curl", "wrk")),
    "scaling": (bulk.scaling, ("curl",)),
    "offset": (in_process.offset, ()),
    "workers": (small.workers, ("curl", "wrk")),
    "modifiers": (modifiers.modifiers, ()),
    "cdf": (modifiers.normal_cdf, ()),
    "studies": (studies.reads, ()),
    "varying": (varying.in_process, ()),
    "varying-http": (varying.posted, ()),
    "new-parameters": (varying.new_parameters, ()),
    "vectors": (vectors.vectors, ()),
    "designs": (vectors.designs, ()),
    "fitting": (fitting.fitting, ()),
    "c": (clients.c, ("cc",)),
    "go": (clients.go, ("go",)),
    "java": (clients.java, ("mvn",)),
    "start": (small.start, ()),
}


def main() -> int:
    parser = argparse.ArgumentParser(
        "scripts/bench", description="Time variated beside its baselines. Exits with 1 if a target is missed."
    )
    parser.add_argument("measures", nargs="*", help=f"any of {', '.join(_MEASURES)}; all by default")
    parser.add_argument(
        "--write", action="store_true", help="put the figures into docs/reference/performance.md"
    )
    arguments = parser.parse_args()
    names = arguments.measures or list(_MEASURES)
    if strays := [name for name in names if name not in _MEASURES]:
        parser.error(f"there is no measure {strays[0]}. The choices are {', '.join(_MEASURES)}.")
    if sys.platform != "linux":
        parser.error("the measures read /proc, so they need Linux.")
    if missing := sorted({tool for name in names for tool in _MEASURES[name][1] if not shutil.which(tool)}):
        packages = " ".join(_PACKAGES[tool] for tool in missing)
        parser.error(f"{', '.join(missing)} not found. On Debian: apt-get install {packages}")

    print(f"{machine()}\n\n{HEADER}", flush=True)
    rows, began = [], ticks()
    for name in names:
        for row in _MEASURES[name][0]():
            print(row, flush=True)
            rows.append(row)
    withheld = interference(began)
    print(f"\n{withheld}")
    if arguments.write:
        update_manual(rows, f"{machine()} {withheld}")
    return any(row.missed for row in rows)


sys.exit(main())
