import json
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from itertools import count

import networkx as nx
import pytest

from storyplan import InputError
from storyplan.batch import run, stream
from storyplan.batch.job import Job, Outcome
from storyplan.core.options import Options
from storyplan.formats import Reading
from storyplan.render.style import Style

JOB = Job(Options(jobs=2), Style())


def reading(name, content=None):
    return Reading(content or partial(nx.path_graph, "abc"), str(name), "test")


class Threads(ThreadPoolExecutor):
    count = 3
    close = ThreadPoolExecutor.shutdown


class Echo(Job):
    """Answers with the graph's name, once the graph has been made."""

    def outcome(self, item):
        item.content()
        return Outcome("found", item.name, "")


def echoed(items):
    first = next(items)
    with closing(stream.feed_of(items)) as feed, Threads(Threads.count) as threads:
        for outcomes in stream.Stream(first, feed, Echo(Options(), Style()), threads):
            yield from (outcome.line for outcome in outcomes)


def after(wait):
    return lambda: (wait(), nx.Graph())[1]


def test_answers_keep_their_order_when_turns_are_cut_short(monkeypatch):
    monkeypatch.setattr("storyplan.batch.job.TURN_SECONDS", 0.005)
    slow = after(partial(time.sleep, 0.01))
    items = (reading(n, slow if n % 97 == 0 else None) for n in range(2000))
    assert list(echoed(items)) == [str(n) for n in range(2000)]


def test_a_slow_graph_does_not_stop_work_on_later_ones():
    reached = threading.Event()
    waited = []
    special = {0: after(lambda: waited.append(reached.wait(30))), 3000: after(reached.set)}
    assert len(list(echoed(reading(n, special.get(n)) for n in range(3001)))) == 3001
    assert waited == [True]


def test_endless_input_is_read_only_so_far_ahead(monkeypatch):
    monkeypatch.setattr(stream, "MOST_WAITING", 1000)
    numbers = count()
    slow = after(partial(time.sleep, 0.5))
    with closing(echoed(reading(n, None if n else slow) for n in numbers)) as answers:
        assert next(answers) == "0"
    assert next(numbers) < 3000


def test_a_failure_of_the_input_comes_after_the_answers_before_it():
    def items():
        yield from map(reading, range(5))
        raise OSError("unplugged")

    answers = echoed(items())
    assert [next(answers) for _ in range(5)] == list("01234")
    with pytest.raises(OSError, match="unplugged"):
        next(answers)


def test_a_crash_a_bug_or_a_bad_graph_costs_only_its_own_line():
    items = [reading(n) for n in range(60)]
    items[7] = InputError("in.g6: line 8: not graph6")
    items[20] = reading(20, partial(int, "no graph"))
    items[40] = reading(40, partial(os._exit, 9))
    outcomes = [outcome for some in run.outcomes(iter(items), JOB, None) for outcome in some]
    records = [json.loads(outcome.line) for outcome in outcomes]
    odd = {n: record["answer"] for n, record in enumerate(records) if record["answer"] != "found"}
    assert odd == {7: "error", 20: "unknown", 40: "unknown"}
    assert [record["name"] for record in records[8:]] == [str(n) for n in range(8, 60)]
    assert "ValueError" in records[20]["reason"]
    assert "died" in records[40]["reason"]


def test_one_graph_gets_every_core_and_many_get_one_each(monkeypatch):
    class Jobs(Job):
        def outcome(self, item):
            return Outcome("found", str(self.options.jobs), "")

    pools = []
    monkeypatch.setattr(run, "Pool", lambda count: pools.append(count) or Threads())

    def jobs(graphs):
        runs = run.outcomes(map(reading, range(graphs)), Jobs(Options(jobs=2), Style()), None)
        return [outcome.line for some in runs for outcome in some]

    assert (jobs(1), pools) == (["2"], [])
    assert (jobs(3), pools) == (["1"] * 3, [2])
