"""The promise: the same recipe gives the same bits, in every release and whatever the CPU can do."""

import json
import os
import platform
import subprocess
import sys
from pathlib import Path

import pytest

from tests.identity.hashes import current_keys, digest, pinned
from variated.methods import METHOD_NAMES

PINNED = pinned()


def differing(hashes):
    return [key for key in PINNED if hashes[key] != PINNED[key]]


def test_every_law_method_and_generator_is_pinned():
    missing = [key for key in current_keys() if key not in PINNED]
    assert not missing, "Run scripts/reference"
    assert [name for name in METHOD_NAMES if not any(f"'method':'{name}'" in key for key in PINNED)] == []


def test_the_bits_are_as_released():
    assert differing({key: digest(key) for key in PINNED}) == []


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="the switches are x86-64's")
def test_the_bits_are_the_same_with_cpu_features_off(tmp_path):
    switches = {
        "NUMBA_CPU_NAME": "generic",
        "NUMBA_CACHE_DIR": str(tmp_path),
        "NPY_DISABLE_CPU_FEATURES": "X86_V3",
        "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4",
    }
    command = [sys.executable, "-m", "tests.identity.hashes"]
    root = Path(__file__).parents[2]
    output = subprocess.run(command, cwd=root, env=os.environ | switches, stdout=subprocess.PIPE, check=True)
    assert differing(json.loads(output.stdout)) == []
