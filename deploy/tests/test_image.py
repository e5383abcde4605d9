"""The image that .ci/image built, run by its own configuration with a read-only root."""

import json
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import httpx
import pytest

from tests.support.wire import eventually

REPOSITORY = Path(__file__).parents[2]
DRAW = {"distribution": {"name": "gamma", "shape": 2.5, "scale": 1}, "count": 3}
# What glibc must hide for the entry point to pick each level.
HIDDEN = {"x86-64-v4": "", "x86-64-v3": "-AVX512F", "generic": "-AVX512F,-AVX2"}
PYTHON = "/opt/variated/bin/python"


def buildah(*arguments):
    return subprocess.check_output(["buildah", *arguments], text=True).strip()


class Container:
    def __init__(self, name, data):
        self.root = Path(buildah("mount", name))
        self.config = json.loads(buildah("inspect", name))["Docker"]["config"]
        self.data = data
        # A new volume starts as a copy of the image's folder.
        subprocess.run(["cp", "-a", "--no-target-directory", self.root / "data", data], check=True)

    def start(self, *command, user=None, **variables):
        confine = ["unshare", "--mount", "--pid", "--kill-child", Path(__file__).with_name("confine")]
        place = [self.root, self.data, user or self.config["User"], self.config["WorkingDir"]]
        env = dict(pair.split("=", 1) for pair in self.config["Env"]) | variables
        return subprocess.Popen([*confine, *place, *command], env=env, stdout=subprocess.PIPE, text=True)

    def run(self, *command, **variables):
        with self.start(*command, **variables) as process:
            output = process.stdout.read()
        assert process.returncode == 0
        return output

    def healthy(self):
        with self.start(*self.config["Healthcheck"]["Test"][1:]) as check:
            return check.wait() == 0

    @contextmanager
    def serving(self, **variables):
        """Also checks that the server compiles nothing, and that SIGTERM ends it with status 0."""
        command = self.config["Entrypoint"] + self.config["Cmd"]
        with (
            self.start(*command, NUMBA_DEBUG_CACHE="1", **variables) as outside,
            httpx.Client(base_url="http://127.0.0.1:8000", timeout=60, trust_env=False) as http,
        ):
            try:
                eventually(lambda: outside.poll() is not None or self.healthy(), seconds=180)
                pid = Path(f"/proc/{outside.pid}/task/{outside.pid}/children").read_text().strip()
                yield http, pid
                subprocess.run(["kill", "-TERM", pid], check=True)
                cache_log, _ = outside.communicate(timeout=30)
            finally:
                outside.kill()
        assert outside.returncode == 0
        assert "data loaded" in cache_log
        assert "data saved" not in cache_log


@pytest.fixture(scope="module")
def name():
    name = buildah("from", "--pull-never", "localhost/variated")
    yield name
    buildah("rm", name)


@pytest.fixture
def container(name, tmp_path):
    return Container(name, tmp_path / "data")


def test_it_serves_unprivileged_and_keeps_its_streams_on_the_volume(container):
    assert not container.healthy()
    with container.serving() as (http, pid):
        assert Path(f"/proc/{pid}").stat().st_uid == 10001
        for path in ("/", "/docs", "/openapi.json"):
            http.get(path).raise_for_status()
        http.put("/v1/streams/arrivals", json={"seed": 1}).raise_for_status()
        first = http.post("/v1/streams/arrivals/variates", json=DRAW).raise_for_status().json()
        manifest = http.get("/v1/manifest").content
    with container.serving(VARIATED_WORKERS="2") as (http, _):
        assert http.get("/v1/streams/arrivals/draws/1").json()["values"] == first["values"]
        http.post("/v1/manifest", content=manifest).raise_for_status()


def test_it_serves_as_any_user_of_the_root_group(container):
    with container.serving(user="1000680000") as (http, _):
        http.put("/v1/streams/arrivals", json={"seed": 1}).raise_for_status()


@pytest.mark.parametrize("level", HIDDEN)
def test_each_level_is_picked_and_makes_the_pinned_bits(container, level):
    if not (container.root / "opt/variated/kernels" / level).exists():
        pytest.skip(f"this CPU is below {level}")
    with container.serving(GLIBC_TUNABLES=f"glibc.cpu.hwcaps={HIDDEN[level]}") as (_, pid):
        pairs = Path(f"/proc/{pid}/environ").read_text().split("\0")
        chosen = dict(pair.split("=", 1) for pair in pairs if pair.startswith("NUMBA_CPU"))
    assert chosen["NUMBA_CPU_NAME"] == level
    shutil.copytree(REPOSITORY / "tests", container.data / "tests")
    container.run("cp", "-R", f"/opt/variated/kernels/{level}", "kernels")
    hashes = container.run(PYTHON, "-m", "tests.identity.hashes", NUMBA_CACHE_DIR="/data/kernels", **chosen)
    assert json.loads(hashes) == json.loads((REPOSITORY / "tests/identity/pinned.json").read_text())


def test_the_command_line_draws_under_buildah_run(name):
    draw = ["variated", "draw", "uniform", "--generator", "lehmer", "--seed", "1"]
    assert float(buildah("run", "--isolation", "chroot", name, *draw)) == 48271 / (2**31 - 1)
