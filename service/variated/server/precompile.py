"""`python -m variated.server.precompile` fills the kernel cache, rarely used kernels included."""

import importlib
import pkgutil
from pathlib import Path

from variated.kernels.compiler import compile_lazy_kernels

# Importing these would run them.
_SCRIPTS = ("__main__", "env")


def precompile() -> None:
    for module in pkgutil.walk_packages([str(Path(__file__).parents[1])], "variated."):
        if module.name.rpartition(".")[2] not in _SCRIPTS:
            importlib.import_module(module.name)
    compile_lazy_kernels()


if __name__ == "__main__":
    precompile()
