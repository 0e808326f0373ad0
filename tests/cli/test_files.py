import os

import pytest

from storyplan import InputError
from storyplan.files import atomic, write_text


def test_an_interrupted_write_leaves_the_older_file_and_nothing_else(tmp_path):
    write_text(tmp_path / "a.svg", "older")
    with pytest.raises(KeyboardInterrupt), atomic(tmp_path / "a.svg") as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.svg", "older")]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="makes a named pipe")
def test_a_pipe_is_never_replaced_by_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="not a plain file"):
        write_text(tmp_path / "pipe", "text")
    assert (tmp_path / "pipe").is_fifo()
