import shlex

import pytest

from variated.cli import main, progress


@pytest.fixture
def run(capsysbinary, monkeypatch, tmp_path):
    """Runs a command line in an empty folder, and gives its output as bytes and its messages as text."""
    monkeypatch.setattr(progress, "_SILENT_S", 3600)
    monkeypatch.chdir(tmp_path)

    def command(line):
        main(shlex.split(line))
        out, err = capsysbinary.readouterr()
        return out, err.decode()

    return command
