"""A write that fails or is killed leaves nothing behind, and is reported under the user's own path."""

import errno
import os
import subprocess
import sys

import pytest

from learnerfix_nn.errors import InputError
from learnerfix_nn.storage import atomic


def test_a_full_disk_is_one_line_whichever_library_meets_it(tmp_path):
    with pytest.raises(InputError, match=r"cannot write .*out: No space"), atomic(tmp_path / "out"):
        raise RuntimeError(f"Error while serializing: I/O error: {os.strerror(errno.ENOSPC)} (os error 28)")
    assert not list(tmp_path.iterdir())


def test_a_message_names_the_target_and_not_its_draft(tmp_path):
    with pytest.raises(FileNotFoundError) as failure, atomic(tmp_path / "out") as draft:
        draft.read_text()
    assert failure.value.filename == str(tmp_path / "out")


def test_the_draft_of_a_killed_process_goes_and_that_of_a_live_one_stays(tmp_path):
    def write(name, ending):
        opening = "import os, pathlib, sys; from learnerfix_nn.storage import atomic"
        script = f"{opening}\nwith atomic(pathlib.Path(sys.argv[1])) as draft: draft.mkdir(); {ending}"
        subprocess.run([sys.executable, "-c", script, tmp_path / name], check=True)

    with atomic(tmp_path / "live") as draft:
        draft.mkdir()
        write("killed", "os._exit(0)")
        assert len(list(tmp_path.iterdir())) == 2
        write("next", "pass")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["live", "next"]
