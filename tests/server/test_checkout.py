"""A checkout made with Git for Windows' default `core.autocrlf=true` has the committed bytes."""

import shutil
import subprocess
from pathlib import Path

import pytest

FILES = {
    "scripts/serve": b"#!/bin/sh\nexit\n",
    "tests/registry/v1/manifest.jsonl": b"{}\n",
    "tests/reference/saved_on_windows.csv": b"a\r\n1\r\n",
    "tests/formats/fixtures/mixed.txt": b"a\r\n1\n",
}


@pytest.mark.skipif(not shutil.which("git"), reason="needs Git")
def test_line_ends_survive(tmp_path):
    shutil.copy(Path(__file__).parents[2] / ".gitattributes", tmp_path)
    for name, content in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_bytes(content)
    for command in ("init", "add .", "checkout-index --all --prefix=copy/"):
        subprocess.run(["git", "-c", "core.autocrlf=true", *command.split()], cwd=tmp_path, check=True)
    assert {name: (tmp_path / "copy" / name).read_bytes() for name in FILES} == FILES
