"""Files are written whole or not at all."""

import os
import stat

import pytest

import compliance
from compliance.files import write_whole


def test_a_write_that_fails_leaves_the_old_file(tmp_path):
    def parts():
        yield b"half"
        raise OSError(28, "No space left on device")

    (tmp_path / "r.json").write_text("old")
    with pytest.raises(compliance.InputError, match="No space"):
        write_whole(tmp_path / "r.json", parts())
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("r.json", "old")]


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_whole(tmp_path / "pipe", b"whole")
    assert (os.read(reader, 9), stat.S_ISFIFO((tmp_path / "pipe").stat().st_mode)) == (b"whole", True)


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666, 0o755])
@pytest.mark.parametrize("name", ["r.json", "link.json"])
def test_permissions_survive_rewriting(tmp_path, mode, name):
    path = tmp_path / "r.json"
    path.write_text("old")
    path.chmod(mode)
    os.utime(path, (0, 0))
    if os.geteuid() == 0:
        os.chown(path, 1234, 4321)
    (tmp_path / "link.json").symlink_to(path)
    before = path.stat()
    write_whole(tmp_path / name, b"new")
    after = path.stat()
    assert (path.read_text(), stat.S_IMODE(after.st_mode)) == ("new", mode)
    assert (after.st_uid, after.st_gid, after.st_mtime > 0) == (before.st_uid, before.st_gid, True)


def test_a_read_only_file_is_not_replaced(tmp_path):
    (tmp_path / "r.json").write_text("old")
    (tmp_path / "r.json").chmod(0o444)
    with pytest.raises(compliance.InputError, match="read-only"):
        write_whole(tmp_path / "r.json", b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("r.json", "old")]
