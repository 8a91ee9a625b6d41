import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from stalbp_desktop import InputError, write
from stalbp_desktop.files.atomic import save_bytes
from tests.projects import by_hand

OLD = b"the old content"
posix_only = pytest.mark.skipif(os.name == "nt", reason="Windows has no modes and few links")


@pytest.fixture(params=["a.stalbp", "a.xlsx", "a.csv", "a.pdf"])
def target(request, tmp_path, qapp):
    path = tmp_path / request.param
    path.write_bytes(OLD)
    return path


def assert_refused(target, cause):
    with pytest.raises(InputError, match=f"{target.name}” was not saved: .*{cause}"):
        write(by_hand(), target)
    assert target.read_bytes() == OLD
    assert list(target.parent.iterdir()) == [target]


def test_a_save_replaces_the_file_and_leaves_nothing_beside_it(target):
    write(by_hand(), target)
    assert target.read_bytes() != OLD
    assert list(target.parent.iterdir()) == [target]


def test_a_full_disk_leaves_the_old_file_whole(target, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert_refused(target, "disk is full")


def test_a_read_only_file_is_not_replaced(target):
    target.chmod(0o444)
    assert_refused(target, "read-only")
    target.chmod(0o644)


def test_a_file_that_excel_holds_open_is_named_as_such(target, monkeypatch):
    def sharing_violation(source, destination):
        raise PermissionError(errno.EACCES, "Access is denied")

    if os.name != "nt":  # Only Windows guards an open file.
        monkeypatch.setattr(Path, "replace", sharing_violation)
    with target.open("rb"):
        assert_refused(target, "open in another program")


def test_a_process_that_dies_while_saving_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "a.stalbp"
    path.write_bytes(OLD)
    script = (
        "import os, sys, stalbp_desktop as s; os.fsync = lambda _: os._exit(9);"
        "s.write(s.Project(), sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 9
    assert path.read_bytes() == OLD


def test_a_missing_folder_and_a_folder_as_target_are_explained(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        save_bytes(tmp_path / "gone" / "a.csv", b"")
    with pytest.raises(InputError, match="a folder or a device"):
        save_bytes(tmp_path, b"")


@posix_only
def test_a_link_stays_a_link_and_permissions_stay(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_bytes(OLD)
    real.chmod(0o600)
    link.symlink_to(real)
    save_bytes(link, b"new")
    assert link.is_symlink()
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (b"new", 0o600)
