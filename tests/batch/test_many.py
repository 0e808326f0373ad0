"""Many graphs through the command, with real processes."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from storyplan.batch.job import Job
from storyplan.core.options import Options
from storyplan.formats import read_graphs
from storyplan.render.style import Style

posix_only = pytest.mark.skipif(os.name != "posix", reason="sends signals")


@pytest.fixture(scope="module")
def answers(small_graphs, tmp_path_factory):
    """What the small graphs' answers are when each is solved alone, in this process."""
    path = tmp_path_factory.mktemp("answers") / "in.g6"
    path.write_bytes(b"".join(small_graphs))
    job = Job(Options(), Style())
    return [job.outcome(reading).line.encode() + b"\n" for reading in read_graphs(path)]


@pytest.fixture
def source(tmp_path, small_graphs):
    (tmp_path / "in.g6").write_bytes(b"".join(small_graphs))
    return "in.g6"


def send(process, lines):
    process.stdin.write(b"".join(lines))
    process.stdin.flush()


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize("jobs", [1, 3])
def test_the_bytes_are_the_same_for_any_number_of_jobs(command, source, answers, jobs):
    result = command("solve", source, "-o", "out.jsonl", "--jobs", jobs)
    assert Path("out.jsonl").read_bytes() == b"".join(answers)
    assert result.code == 1
    assert result.out.startswith("120 graphs: ")
    assert sorted(os.listdir()) == ["in.g6", "out.jsonl"]


def test_a_killed_run_is_finished_with_nothing_lost_or_doubled(
    command, start, small_graphs, source, answers
):
    out = Path("out.jsonl")
    process = start("solve", "-", "-o", out)
    send(process, small_graphs[:50])
    wait_until(lambda: out.exists() and out.read_bytes().count(b"\n") == 50)
    process.kill()
    process.communicate(timeout=30)  # Its pipes close only once its workers have gone too.
    with out.open("ab") as file:
        file.write(answers[50][:70])

    refused = command("solve", source, "-o", out, "--resume", "--seed", 1)
    assert refused.code == 2
    assert "begun with other options" in refused.err
    result = command("solve", source, "-o", out, "--resume")
    assert "kept 50 answers" in result.err
    assert (result.code, out.read_bytes()) == (1, b"".join(answers))


def test_resuming_a_finished_run_changes_nothing(command, source, answers):
    Path("out.jsonl").write_bytes(b"".join(answers))
    assert command("solve", source, "-o", "out.jsonl", "--resume").code == 1
    assert Path("out.jsonl").read_bytes() == b"".join(answers)


@pytest.mark.parametrize(
    ("held", "cause"),
    [
        (lambda lines: lines[1:5], "line 1 answers another graph"),
        (lambda lines: lines + lines[:1], "more answers than"),
        (lambda lines: [b"my notes"], "line 1 is not an answer"),
    ],
)
def test_a_file_of_other_answers_is_not_resumed(command, source, answers, held, cause):
    Path("out.jsonl").write_bytes(before := b"".join(held(answers)))
    result = command("solve", source, "-o", "out.jsonl", "--resume")
    assert (result.code, Path("out.jsonl").read_bytes()) == (2, before)
    assert cause in result.err


def test_a_bad_line_keeps_its_place(command):
    result = command("solve", "-", "--json", "--jobs", 1, stdin="Bw\nD~\nD~{\n")
    assert [record["answer"] for record in result.records] == ["found", "error", "impossible"]
    assert result.code == 2
    assert "line 2" in result.err


@posix_only
def test_answers_come_before_the_input_ends_and_ctrl_c_is_quiet(start, small_graphs, answers):
    process = start("solve", "-", "--json", start_new_session=True)
    send(process, small_graphs[:3])
    assert [process.stdout.readline() for _ in range(3)] == answers[:3]
    os.killpg(process.pid, signal.SIGINT)
    assert (process.wait(30), process.stderr.read()) == (130, b"")


@posix_only
def test_a_closed_pipe_is_quiet(start, small_graphs, answers):
    process = start("solve", "-", "--json", "--jobs", 1)
    send(process, small_graphs[:2])
    assert process.stdout.readline() == answers[0]
    process.stdout.close()
    send(process, small_graphs)
    assert (process.wait(30), process.stderr.read()) == (141, b"")


def test_a_cluster_gives_the_same_bytes_though_a_worker_is_killed(
    start, tmp_path, small_graphs, answers
):
    distributed = pytest.importorskip("distributed")
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    quiet = {"module": "dask", "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    card = tmp_path / "scheduler.json"
    start("scheduler", "--port", 0, "--scheduler-file", card, *local, **quiet)
    wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    address = json.loads(card.read_text())["address"]
    alone = ["--no-nanny", "--nthreads", 1, "--local-directory", tmp_path]
    victim, _ = (start("worker", address, *alone, "--name", name, *local, **quiet) for name in "ab")
    with distributed.Client(address) as client:
        client.wait_for_workers(2, timeout=120)
        workers = client.scheduler_info()["workers"]
        doomed = next(at for at, worker in workers.items() if worker["name"] == "a")
        process = start("solve", "-", "--json", "--scheduler", address)
        send(process, small_graphs[:60])
        lines = [process.stdout.readline() for _ in range(60)]
        victim.send_signal(signal.SIGSTOP)  # so that it dies with graphs in hand
        send(process, small_graphs[60:])
        wait_until(lambda: client.processing()[doomed])
        victim.kill()
    process.stdin.close()
    assert lines + process.stdout.readlines() == answers
    assert process.wait(30) == 1
