from pathlib import Path

import pytest

from storyplan.errors import InputError
from storyplan.formats.order_file import read_order


@pytest.mark.parametrize(
    "content",
    [
        "b\n007\na\n",
        "# my order\n\n b \r\n007\r\na",
        "b 007 a",
        "b, 007,\na",
        "b;007;a",
        '"b" "007" "a"',
        '["b", "007", "a"]',
        "b\n007\na".encode("utf-16"),
    ],
)
def test_an_order_may_be_typed_in_any_usual_way(file, content):
    assert read_order(file("order.txt", content)) == ["b", "007", "a"]
    assert read_order(file("order.txt", content), {"a", "b", "007"}) == ["b", "007", "a"]


def test_the_graph_tells_names_with_spaces_from_lists(file):
    ids = {"New York", "a", "b", "#1", "x, y"}
    order = read_order(file("order.txt", "id\nNew York\na b\n#1\nx, y\nOld York"), ids)
    assert order == ["New York", "a", "b", "#1", "x, y", "Old York"]


def test_a_plan_file_gives_its_order():
    assert read_order(Path(__file__).parent / "samples/version-1.json") == ["tórshavn", "2", "3"]


@pytest.mark.parametrize(
    ("content", "message"),
    [('a\n"b, c', "line 2: a quote"), ('["a", null]', "step 2"), ("# none", "holds no ids")],
)
def test_a_bad_order_file_is_refused(file, content, message):
    with pytest.raises(InputError, match=f"order.txt: .*{message}"):
        read_order(file("order.txt", content), {"a"})
