"""The bar of a long run."""

import os
import pty
import subprocess
import sys

import pytest


@pytest.mark.parametrize("terminal", [True, False])
def test_the_progress_bar_needs_a_terminal(terminal):
    script = "import compliance.cli.progress as p; p.PATIENCE = 0\nwith p.progress_bar() as bar: bar(3, 7)"
    reader, writer = pty.openpty() if terminal else os.pipe()
    subprocess.run([sys.executable, "-c", script], stderr=writer, env=os.environ | {"TERM": "xterm"}, check=True)
    os.write(writer, b"end")
    assert (b"3/7" in os.read(reader, 9999)) is terminal
