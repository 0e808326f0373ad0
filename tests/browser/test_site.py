from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from storyplan.gallery import build

pytestmark = pytest.mark.browser

OUR_GALLERY = Path(__file__).parents[2] / "gallery"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert build(OUR_GALLERY, folder).failed == {}
    return folder


def cards(page):
    links = page.locator(".cards li:visible a").evaluate_all("all => all.map(a => a.href)")
    return {link.split("/")[-2] for link in links}


def check(page, site):
    """Every link leads to a file of the site, every picture loads, and nothing is too wide."""
    for link in page.locator("a").evaluate_all("all => all.map(a => a.href)"):
        target = Path(url2pathname(urlparse(link).path))
        assert target.is_file(), link
        assert target.is_relative_to(site)
    page.locator("img").evaluate_all(
        "all => Promise.all(all.map(image => (image.loading = 'eager', image.decode())))"
    )
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]


@pytest.mark.parametrize("screen", ["desktop", "phone"])
def test_every_page_is_whole(visit, site, screen):
    page = visit(site / "index.html", screen)
    check(page, site)
    unseen = cards(page)
    page.locator(".cards a").first.click()
    while True:
        page.wait_for_load_state()
        unseen.remove(page.url.split("/")[-2])
        check(page, site)
        if page.locator("iframe").count():
            page.locator("iframe").scroll_into_view_if_needed()
            page.frame_locator("iframe").locator("[data-vertex]").first.wait_for()
        if not page.locator("[rel=next]").count():
            break
        page.goto(page.locator("[rel=next]").evaluate("a => a.href"))
    assert unseen == set()


@pytest.mark.parametrize("screen", ["desktop", "phone"])
def test_the_player_on_a_page_plays(visit, site, screen):
    page = visit(site / "petersen/index.html", screen)
    page.locator("iframe").scroll_into_view_if_needed()
    player = page.frame_locator("iframe")
    player.get_by_label("Play").click()
    player.get_by_text("Step 3 of 10").wait_for()
    assert player.locator("[data-vertex]").count() >= 3


def test_filters_narrow_the_index(visit, site):
    page = visit(site / "index.html")
    everything = cards(page)
    page.get_by_label("impossible").check()
    refused = cards(page)
    assert refused == {"k5", "k2-2-2-1", "octahedron", "sunflower-clash"}
    assert len(everything - refused) >= 20
    assert page.locator("h2:visible").count() == 1
    page.get_by_label("contains K5").check()
    assert cards(page) == {"k5"}
    page.get_by_label("13 to 50").check()
    assert page.locator("#nothing").is_visible()
    page.get_by_label("relaxed").check()
    assert cards(page) == {"karate-relaxed"}
    assert page.text_content("#shown") == f"1 of {len(everything)}"
    page.get_by_label("edge story").check()
    assert cards(page) == {"karate"}


def test_previews_keep_still_for_those_who_ask(visit, site):
    page = visit(site / "index.html", reduced_motion="reduce")
    assert page.locator("img[src$='.gif']").count() == 0
    check(page, site)
    page.get_by_label("Animate").check()
    assert page.locator("img[src$='.png']").count() == 0


@pytest.mark.parametrize(
    ("name", "claims"),
    [
        ("petersen", {"width": 5, "optimal": True}),
        ("heawood", {"width": 6, "optimal": True}),
        ("wide", {"width": 6, "optimal": True}),
        ("karate-relaxed", {"crossings": 1}),
        ("les-miserables", {"answer": "edge-story"}),
        ("night-trains", {"layout": "given", "crossings": 0}),
        ("petersen-forest", {"frame_kind": "forest"}),
    ],
)
def test_the_captions_tell_the_truth(site, name, claims):
    import storyplan

    plan = storyplan.load(site / name / "plan.json")
    assert {key: getattr(plan, key) for key in claims} == claims


def test_on_a_phone_no_line_ends_inside_an_option_or_a_figure(visit, site):
    one_line = """all => all.length && all.every(
        part => part.offsetHeight < 1.5 * parseFloat(getComputedStyle(part).lineHeight))"""
    assert visit(site / "index.html", "phone").locator(".unbroken").evaluate_all(one_line)
    page = visit(site / "karate-relaxed/index.html", "phone")
    page.locator("summary").click()
    assert page.locator("code span").evaluate_all(one_line)
    page.locator("code").first.click()
    assert page.evaluate("getSelection().toString()") == page.text_content("code")


def test_a_story_with_crossings_claims_no_planar_frames(visit, site):
    assert "planar frames" not in visit(site / "karate-relaxed/index.html").inner_text(".facts")
