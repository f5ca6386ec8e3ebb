import os
import tempfile

import pytest

from ga.numeric.cache import cache_folder, cached_jit

FACTOR = 2


def scaled(x):
    return FACTOR * x


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("GAPROVE_CACHE_DIR", str(tmp_path))
    return tmp_path / "kernels"


def came_from_disk(expected=6):
    function = cached_jit(scaled)
    assert function(3) == expected
    return bool(function.stats.cache_hits)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:500],
        lambda data: data[:900] + bytes([data[900] ^ 1]) + data[901:],
    ],
    ids=["empty", "cut", "one bit"],
)
def test_a_damaged_entry_is_rebuilt(folder, damage):
    assert not came_from_disk()
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert not came_from_disk()
    assert came_from_disk()


def test_a_changed_constant_is_not_served_stale(folder, monkeypatch):
    assert not came_from_disk()
    monkeypatch.setitem(globals(), "FACTOR", 5)
    assert not came_from_disk(15)


def test_unusable_folders_fall_back_to_a_private_one_or_to_none(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("GAPROVE_CACHE_DIR", str(tmp_path / "file"))
    monkeypatch.setattr("platformdirs.user_cache_dir", lambda name: str(tmp_path / "file"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert not came_from_disk()
    assert came_from_disk()
    os.chmod(cache_folder(), 0o777)
    assert cache_folder() is None
    assert not came_from_disk()


@pytest.mark.parametrize(
    "internal",
    [
        "numba.core.compiler.CompileResult._rebuild",
        "numba.core.compiler.CompileResult._reduce",
        "numba.core.serialize.dumps",
    ],
)
def test_a_numba_without_one_of_its_internals_only_compiles_again(folder, monkeypatch, internal):
    monkeypatch.delattr(internal)
    assert not came_from_disk()
    assert not came_from_disk()
