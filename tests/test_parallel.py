"""Workers that are killed, and a parent that is."""

import os
import signal
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from storyplan import InputError, parallel
from storyplan.files import atomic
from storyplan.progress import notices

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
COUNT = 10 * 48


@pytest.fixture(autouse=True)
def two_cores(request, monkeypatch):
    if "affinity" not in request.node.name:
        monkeypatch.setattr(parallel, "cores", lambda: 2)


def test_the_count_of_cores_respects_affinity():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(allowed)])
    try:
        assert parallel.cores() == 1
    finally:
        os.sched_setaffinity(0, allowed)


def test_runs_are_shared_and_come_back_in_order():
    results = list(parallel.in_runs(lambda run: (os.getpid(), run), COUNT, None, "test"))
    assert [index for _, run in results for index in run] == list(range(COUNT))
    assert os.getpid() not in {pid for pid, _ in results}


@pytest.mark.parametrize("fatal", [{100}, set(range(COUNT))], ids=["once", "always"])
def test_a_killed_workers_share_is_done_again_and_leaves_no_scratch_file(tmp_path, fatal):
    parent = os.getpid()

    def write(run):
        for index in run:
            with atomic(tmp_path / f"{index}.txt") as scratch:
                scratch.write_text("whole")
                if index in fatal and os.getpid() != parent:
                    os.kill(os.getpid(), signal.SIGKILL)
        return run

    runs = list(parallel.in_runs(write, COUNT, None, "test"))
    assert [index for run in runs for index in run] == list(range(COUNT))
    assert set(os.listdir(tmp_path)) == {f"{index}.txt" for index in range(COUNT)}


def test_a_workers_notice_and_error_reach_the_parent(caplog, capfd):
    def work(run):
        notices.warning("nearly full")
        raise InputError("disk full")

    with pytest.raises(InputError, match="disk full"):
        list(parallel.in_runs(work, COUNT, None, "test"))
    assert "nearly full" in caplog.messages
    assert capfd.readouterr().err == ""


def test_a_spawned_worker_is_replaced():
    with closing(parallel.Pool(1)) as pool:
        assert pool.submit(os._exit, 1).exception(60) is not None
        assert pool.submit(abs, -2).result(60) == 2


ENDLESS = """
import os, time, pathlib
from storyplan import files, parallel
parallel.cores = lambda: 2

def work(run):
    with files.atomic(pathlib.Path(f"{run.start}.svg")) as scratch:
        scratch.write_text("half")
        os.write(1, b"painting\\n")
        while True:
            time.sleep(0.01)

with files.atomic(pathlib.Path("story.gif")) as scratch:
    scratch.write_text("half")
    list(parallel.in_runs(work, 1000, None, "test"))
"""


@pytest.mark.parametrize("ending", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_signal_leaves_no_worker_and_no_scratch_file(tmp_path, ending):
    number = getattr(signal, ending)
    # Under nohup, or in the background, the signal would be ignored.
    script = f"import signal; signal.signal({number}, signal.SIG_DFL)\n{ENDLESS}"
    if ending == "SIGINT":
        script = script.replace("signal.SIG_DFL", "signal.default_int_handler")
    process = subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, stdout=subprocess.PIPE)
    try:
        assert [process.stdout.readline() for _ in range(2)] == [b"painting\n"] * 2
        assert len(os.listdir(tmp_path)) == 3
        process.send_signal(number)
        process.communicate(timeout=60)  # The pipe closes only once the workers have gone too.
    finally:
        process.kill()
    assert (process.returncode, os.listdir(tmp_path)) == (-number, [])


def test_a_programs_own_handler_is_left_alone(tmp_path):
    heard = []
    before = signal.signal(signal.SIGTERM, lambda *_: heard.append(True))
    try:
        with atomic(Path(tmp_path, "a.txt")) as scratch:
            scratch.write_text("whole")
            signal.raise_signal(signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, before)
    assert (heard, os.listdir(tmp_path)) == ([True], ["a.txt"])
