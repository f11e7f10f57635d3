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
