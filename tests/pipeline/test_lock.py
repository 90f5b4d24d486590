"""A folder is locked only while its run is alive."""

import errno

import pytest

from lifeaudit.pipeline.lock import try_lock


def test_a_lock_keeps_out_a_second_run_until_it_is_released(tmp_path):
    first = try_lock(tmp_path, "run")
    assert try_lock(tmp_path, "run") is None
    first.release()
    assert try_lock(tmp_path, "run")


def test_without_locks_no_marker_is_left_or_heeded(tmp_path, monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", unsupported)
    marker = tmp_path / ".snakemake/run.lock"
    lock = try_lock(tmp_path, "run")
    assert not lock.is_locked
    marker.write_text("4321\nanother-node\n")  # of a run that was killed there
    assert try_lock(tmp_path, "run")
