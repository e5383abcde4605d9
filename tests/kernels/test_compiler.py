"""Whatever has happened to the cache, a kernel gives the right answer."""

import errno
import importlib.util
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from numba.core.caching import IndexDataCacheFile

from variated.kernels import compiler, disk_cache

SOURCE = """
from variated.kernels.compiler import kernel, lazy_kernel

@{decorator}("f8(f8)")
def triple(x):
    return 3 * x
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(compiler, "_caching", True)
    monkeypatch.setattr(compiler, "_pending", {})
    return tmp_path / "cache"


@pytest.fixture
def load(tmp_path, folder, monkeypatch):
    """Imports the kernel as a new process would."""

    def load(decorator="kernel"):
        source = tmp_path / "sample.py"
        source.write_text(SOURCE.format(decorator=decorator))
        spec = importlib.util.spec_from_file_location("sample", source)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "sample", module)
        spec.loader.exec_module(module)
        return module.triple

    return load


def came_from_disk(kernel):
    return bool(kernel.stats.cache_hits)


def zero_the_middle(data):
    return data[: len(data) // 4] + bytes(64) + data[len(data) // 4 + 64 :]


@pytest.mark.parametrize("damage", [lambda _: b"", lambda data: data[:50], zero_the_middle])
@pytest.mark.parametrize("files", ["*.nbi", "*.nbc", "*.*"])
def test_a_damaged_cache_is_mended_with_a_warning(load, folder, caplog, damage, files):
    load()
    for file in folder.rglob(files):
        file.write_bytes(damage(file.read_bytes()))
    mended = load()
    assert mended(2.0) == 6 and not came_from_disk(mended)
    assert came_from_disk(load())
    assert caplog.text.count("was damaged") == 1


def test_a_removed_cache_is_filled_again(load, folder):
    load()
    shutil.rmtree(folder)
    assert not came_from_disk(load()) and came_from_disk(load())


def test_a_full_disk_means_running_uncached(load, monkeypatch, caplog):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "save", full)
    assert load()(2.0) == load()(2.0) == 6
    assert caplog.text.count("No space left") == 1


def test_so_does_a_folder_that_cannot_be_made(load, folder, caplog):
    folder.write_text("A file is in the way.")
    assert load()(2.0) == 6
    assert "NUMBA_CACHE_DIR" in caplog.text


def test_a_lazy_kernel_is_compiled_by_its_first_call(load, folder):
    triple = load("lazy_kernel")
    assert not compiler.is_compiled(triple) and not folder.exists()
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(triple, [1.0, 2.0, 3.0, 4.0])) == [3, 6, 9, 12]
    assert compiler.is_compiled(triple)


def test_lazy_kernels_can_be_compiled_ahead(load, folder):
    triple = load("lazy_kernel")
    compiler.compile_lazy_kernels()
    assert compiler.is_compiled(triple) and list(folder.rglob("*.nbc"))


def test_a_kernel_is_compiled_again_only_for_a_file_that_it_uses(tmp_path, monkeypatch):
    monkeypatch.setattr(disk_cache, "_KERNELS", tmp_path)
    (tmp_path / "top.py").write_text("from variated.kernels import compiler, middle\n")
    (tmp_path / "middle.py").write_text("from variated.kernels.bottom import helper\n")

    def version_after_editing(name):
        with (tmp_path / f"{name}.py").open("a") as file:
            file.write("# Edited.\n")
        disk_cache._imported_by.cache_clear()
        return disk_cache._version.__wrapped__(tmp_path / "top.py", "")

    first = version_after_editing("bottom")
    assert version_after_editing("unused") == version_after_editing("compiler") == first
    assert version_after_editing("bottom") != first
