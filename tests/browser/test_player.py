from dataclasses import replace
from itertools import pairwise

import pytest

from storyplan.core.edge_story import EdgeStory
from storyplan.core.plan import Plan
from storyplan.core.story import Edge, Group
from storyplan.render.save import save
from storyplan.render.style import Style
from storyplan.render.writers.html import notebook_html

pytestmark = pytest.mark.browser

NAMES = ["Zürich", "Bern", "Basel", "Genève", "Lausanne", "Luzern", "Lugano", "Chur"]


def ladder(labels=NAMES, name="towns"):
    """A strip of triangles: each vertex is joined to the two before it."""
    count = len(labels)
    places = {i: (100 * i, 170 * (i % 2)) for i in range(count)}
    edges = tuple(Edge(i, j) for j in range(count) for i in range(max(0, j - 2), j))
    scenes = (*range(4, count, 4), count)
    data = {i: {"label": label} for i, label in enumerate(labels)}
    return Plan(tuple(places), places, edges, scenes, 2, 2, name=name, attributes=data)


@pytest.fixture
def play(visit, tmp_path):
    def open_player(plan=None, screen="desktop", overview=False, **options):
        (path,) = save(
            plan or ladder(), tmp_path / "story.html", Style(overview=overview, **options)
        )
        return visit(path, screen)

    return open_player


def shown(page):
    pairs = page.locator("[data-vertex]").evaluate_all(
        "all => all.map(g => [g.dataset.vertex, g.getAttribute('transform')])"
    )
    return dict(pairs)


def counter(page):
    return page.locator("#counter").text_content()


def view(page):
    return [float(number) for number in page.get_attribute("#stage", "viewBox").split()]


@pytest.mark.parametrize("by", ["step", "scene"])
def test_stepping_shows_each_frame_and_nothing_moves(play, by):
    plan, places = ladder(), {}
    page = play(by=by)
    for frame in plan.frames if by == "step" else plan.scene_frames:
        assert set(shown(page)) == set(map(str, frame))
        assert page.locator("#frame .edge").count() == len(frame.edges)
        assert all(places.setdefault(v, at) == at for v, at in shown(page).items())
        page.get_by_label("Step forward").click()
    assert counter(page) == {"step": "Step 8 of 8", "scene": "Scene 2 of 2, steps 5–8"}[by]


def test_it_opens_on_the_overview_unless_places_are_reused(play):
    page = play(overview=None)
    assert (counter(page), len(shown(page))) == ("Overview", 8)
    places = shown(page)
    page.keyboard.press("ArrowRight")
    assert (counter(page), shown(page)) == ("Step 1 of 8", {"0": places["0"]})
    assert counter(play(replace(ladder(), layout="stage"), overview=None)) == "Step 1 of 8"


def kite():
    """Anna is in the first scene and the third, but not in the second."""
    places = {"Anna": (0, 0), "Ben": (90, 0), "Cleo": (90, 90), "Dan": (0, 90)}
    scenes = {("Anna", "Cleo"): 1, ("Ben", "Dan"): 2, ("Anna", "Ben"): 3, ("Anna", "Dan"): 3}
    return EdgeStory(places, tuple(Edge(*e, during=(s, s)) for e, s in scenes.items()), 3)


@pytest.mark.parametrize("by", ["step", "scene"])
def test_in_an_edge_story_a_vertex_leaves_and_comes_back(play, by):
    page, seen = play(kite(), by=by), []
    for _ in range(3):
        seen.append(set(shown(page)))
        page.keyboard.press("ArrowRight")
    assert seen == [{"Anna", "Cleo"}, {"Ben", "Dan"}, {"Anna", "Ben", "Dan"}]
    assert "plan" not in page.inner_text("body").lower()


@pytest.mark.parametrize("screen", ["desktop", "phone"])
def test_pointing_at_a_vertex_tells_where_else_it_has_edges(play, screen):
    page = play(kite(), screen)
    anna = page.locator("[data-vertex=Anna]")
    anna.hover() if screen == "desktop" else anna.tap()
    assert page.text_content("#found").endswith("3 edges, in scenes 1 3")
    assert page.locator("#pointed text").all_text_contents() == ["3", "3"]
    anna.click()
    page.get_by_label("Go to scene 3").click()
    assert counter(page) == "Scene 3 of 3"
    assert page.locator("#pointed text").all_text_contents() == ["1"]


def test_a_diagram_keeps_its_words_and_mathematics(play):
    plan = ladder(["$v_1$", *NAMES[1:]])
    boxed = {v: {**own, "box": "rounded"} for v, own in plan.attributes.items()}
    edges = (replace(plan.edges[0], attributes={"label": "ferry"}), *plan.edges[1:])
    plan = replace(plan, attributes=boxed, edges=edges, groups=(Group("North", (0, 1)),))
    page = play(plan, by="scene", math=True, title="On $K_5$", caption=("First", r"$\alpha$ next"))
    drawn = page.locator("#frame text").all_text_contents()
    assert {"ferry", "North", "Bern"} <= set(drawn)
    assert page.locator("[data-vertex='1'] rect").count() >= 1
    assert page.locator("h1 tspan").all_text_contents()[-1] == "5"
    assert page.inner_text("#caption").strip() == "First"
    page.keyboard.press("ArrowRight")
    assert page.locator("#caption svg").is_visible()
    assert "$" not in page.inner_text("body") + "".join(drawn)


def test_a_phone_follows_a_long_story_with_labels_that_can_be_read(play):
    page = play(replace(ladder([f"Town {i}" for i in range(40)]), layout="given"), "phone")
    for step in (1, 20, 40):
        page.locator("#scrub").fill(str(step))
        label = page.locator(f"[data-vertex='{step - 1}'] text").bounding_box()
        assert label["height"] >= 9
        assert 0 <= label["x"] <= 360 - label["width"]
    widths = [view(page)[2]]
    for _ in range(2):
        page.get_by_label("Show everything").tap()
        widths.append(view(page)[2])
    assert widths[0] == widths[2] < widths[1]


def test_it_plays_pauses_and_loops(play):
    page = play(delay=1000)
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    page.get_by_label("Play").click()
    page.clock.run_for(2100)
    assert counter(page) == "Step 3 of 8"
    page.get_by_label("Pause").click()
    page.clock.run_for(5000)
    assert counter(page) == "Step 3 of 8"
    page.get_by_label("Play").click()
    page.clock.run_for(6500)
    assert counter(page) == "Step 8 of 8"  # the last picture is held
    page.clock.run_for(2000)
    assert counter(page) == "Step 1 of 8"


def test_once_stops_at_the_end(play):
    page = play(delay=20, once=True)
    page.get_by_label("Play").click()
    page.get_by_text("Step 8 of 8").wait_for()
    assert page.get_by_label("Play").count() == 1


def test_the_keyboard_and_the_slider_move_through_the_story(play):
    page = play()
    for key, step in (("ArrowRight", 2), ("End", 8), ("ArrowLeft", 7), ("Home", 1)):
        page.keyboard.press(key)
        assert counter(page) == f"Step {step} of 8"
    page.locator("#scrub").fill("5")
    assert set(shown(page)) == {"2", "3", "4"}
    page.keyboard.press("ArrowRight")
    assert counter(page) == "Step 6 of 8"
    page.keyboard.press("Space")
    assert page.get_by_label("Pause").count() == 1


def test_finding_a_vertex_jumps_to_its_lifespan(play):
    page = play()
    answers = []
    for text in ("geneve", "lu", "lu", "Paris"):
        if page.input_value("#find") != text:
            page.fill("#find", text)
        page.press("#find", "Enter")
        said = page.text_content("#found").replace("\u2068", "").replace("\u2069", "")
        answers.append((counter(page), said))
    assert answers == [
        ("Step 4 of 8", "Genève: steps 4–6"),
        ("Step 6 of 8", "Luzern: steps 6–8 (match 1 of 2)"),
        ("Step 7 of 8", "Lugano: steps 7–8 (match 2 of 2)"),
        ("Step 7 of 8", "No vertex matches “Paris”"),
    ]


def test_a_bar_of_the_timeline_is_a_lifespan(play):
    page = play()
    box = page.locator("#timeline").bounding_box()
    page.click("#timeline", position={"x": box["width"] * 4.5 / 8, "y": box["height"] / 6})
    assert counter(page) == "Step 5 of 8"
    assert "Genève" in page.text_content("#found")


def test_zoom_drag_and_fit(play):
    page = play()
    views = [view(page)]
    page.get_by_label("Zoom in").click()
    views.append(view(page))
    page.mouse.move(640, 300)
    page.mouse.wheel(0, -200)
    page.wait_for_function("width => stage.viewBox.baseVal.width < width - 1", arg=views[1][2])
    views.append(view(page))
    assert all(later[2] < earlier[2] for earlier, later in pairwise(views))
    page.mouse.down()
    page.mouse.move(540, 300)
    page.mouse.up()
    assert view(page)[0] > views[2][0]
    page.keyboard.press("0")
    assert view(page) == pytest.approx(views[0])


def test_everything_fits_a_phone(play):
    page = play(ladder(name="a long name " * 20), "phone")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    for control in page.locator("button, input, select, canvas, #stage").all():
        box = control.bounding_box()
        assert box["x"] + box["width"] <= 360
        assert box["y"] + box["height"] <= 740
        assert box["height"] >= 24
    page.get_by_label("Step forward").tap()
    assert counter(page) == "Step 2 of 8"


def test_awkward_labels_stay_text(play):
    labels = [
        "</script><b>x",
        "<img src=x>",
        "<!--<script>",
        "a&amp;\"'",
        "$story",
        "\x1b[0m\ud800",
    ]
    page = play(ladder(labels, name="</title><b>&"), by="scene")
    assert page.title() == page.text_content("h1") == "</title><b>&"
    for label in labels[:5]:
        page.fill("#find", label)
        page.press("#find", "Enter")
        assert label in page.text_content("#found")
        drawn = page.locator("#frame text").all_text_contents()
        assert label.replace(" ", "") in [text.replace(" ", "") for text in drawn]
    assert page.locator("b, img").count() == 0
    assert page.locator("script").count() == 2


def test_the_empty_graph_has_a_player(play):
    page = play(Plan((), {}, (), (), -1, -1))
    page.keyboard.press("ArrowRight")
    page.click("#timeline")
    assert counter(page) == "No vertices"


def test_two_plans_in_a_notebook_play_apart(visit, tmp_path):
    cells = notebook_html(ladder(name='"><b>')) + notebook_html(ladder(NAMES[:5]))
    (tmp_path / "notebook.html").write_text(f'<meta charset="utf-8">{cells}', encoding="utf-8")
    page = visit(tmp_path / "notebook.html")
    first, second = (page.frame_locator("iframe").nth(i) for i in (0, 1))
    first.get_by_label("Step forward").click()
    assert (counter(first), counter(second)) == ("Step 1 of 8", "Overview")
    assert page.locator("b").count() == 0
