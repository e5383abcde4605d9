import subprocess

import pytest

from tests.support.server import COMMAND, environment
from variated.cli import main


def test_through_a_file_and_through_a_pipe(server, http, tmp_path, capsys):
    http.put("/v1/streams/moved", json={"seed": 1})
    drawn = http.post("/v1/streams/moved/variates", json={"distribution": {"name": "uniform"}}).json()
    file = tmp_path / "streams.jsonl"
    main(["export", "--url", server.url, "--prefix", "moved", "-o", str(file)])
    http.delete("/v1/streams/moved")
    main(["import", "--url", server.url, str(file)])
    assert capsys.readouterr().out == "Imported 1 streams (1 new) and 1 draws (1 new).\n"
    assert http.get("/v1/streams/moved/draws/1").json() == drawn
    piped = subprocess.run(
        [*COMMAND, "import", "-"],
        input=file.read_bytes(),
        env=environment(url=server.url),
        capture_output=True,
    )
    assert b"1 draws (0 new)" in piped.stdout


def test_failures_are_explained_and_spare_the_last_backup(server, tmp_path):
    file = tmp_path / "streams.jsonl"
    file.write_text("earlier")
    failures = {
        "line 1": ["import", "--url", server.url, str(file)],
        "Cannot read": ["import", "--url", server.url, str(tmp_path / "absent")],
        "Cannot write": ["export", "--url", server.url, "-o", str(tmp_path / "absent/file")],
        "nothing at": ["export", "--url", f"{server.url}/elsewhere", "-o", str(file)],
    }
    for words, arguments in failures.items():
        with pytest.raises(SystemExit, match=words):
            main(arguments)
    assert file.read_text() == "earlier" and list(tmp_path.iterdir()) == [file]
