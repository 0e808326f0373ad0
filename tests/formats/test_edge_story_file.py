import json
from pathlib import Path

import pytest

import storyplan
from storyplan.core.edge_story import EdgeStory
from storyplan.core.story import Box, Edge, Group
from storyplan.errors import InputError
from storyplan.formats.plan_file import read_plan, write_plan

SAMPLE = Path(__file__).parent / "samples/version-2.json"
KITE = EdgeStory(
    positions={"a": (0, 0), "b": (900, 0), "c": (900, 900), "d": (0, 900)},
    edges=(
        Edge("a", "b", ((450, -90),), "forward", {"label": "spar"}, (1, 2), (450, -140)),
        Edge("a", "c", during=(1, 1)),
        Edge("b", "d", arrow="both", during=(2, 2)),
    ),
    scene_count=2,
    layout="given",
    name="kite",
    attributes={"a": {"label": "Nose", "fill": "#ffcc00"}},
    boxes={"a": Box("rounded", 160, 80)},
    text_size=40,
    groups=(Group("Front", ("a", "b"), (-120, -200, 1000, 100)),),
    figure={"title": "A kite"},
    assumes={"places": "given"},
    least_scenes=2,
)


def test_the_version_2_sample_is_read_and_written_unchanged(tmp_path):
    assert read_plan(SAMPLE) == KITE
    write_plan(KITE, tmp_path / "story.json")
    assert (tmp_path / "story.json").read_bytes() == SAMPLE.read_bytes()
    assert isinstance(storyplan.load(SAMPLE), storyplan.EdgeStory)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 1}, 'needs "version": 2'),
        ({"version": 3}, "upgrade storyplan"),
        ({"scene_count": 3}, "scene 3 has no new edge"),
        ({"edges": [{"source": "a", "target": "b"}]}, '"during"'),
        ({"edges": [{"source": "a", "target": "b", "during": [1]}]}, "during"),
    ],
)
def test_a_broken_edge_story_gets_one_line(file, change, cause):
    path = file("story.json", json.dumps(json.loads(SAMPLE.read_text()) | change))
    with pytest.raises(InputError, match=f"story.json.*{cause}"):
        storyplan.load(path)
