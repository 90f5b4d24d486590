"""The report in a browser, after its folder has been moved."""

import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import sync_playwright

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def folder(results, tmp_path_factory):
    return shutil.copytree(results / "report", tmp_path_factory.mktemp("moved") / "report")


@pytest.fixture(scope="module")
def browser(program):
    with sync_playwright() as playwright:
        path = program("chromium", "chromium-browser", "google-chrome")
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture
def page(browser, folder):
    page, problems = browser.new_page(viewport={"width": 1280, "height": 800}), []
    page.on("console", lambda message: problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on("requestfailed", problems.append)
    page.on(
        "request", lambda request: request.url.startswith("file:") or problems.append(request.url)
    )
    page.goto((folder / "index.html").as_uri())
    yield page
    page.close()
    assert problems == []


def test_every_link_and_picture_resolves(page, folder):
    ids, links, pictures = {}, set(), 0
    for path in folder.glob("*.html"):
        page.goto(path.as_uri())
        ids[path.name] = page.evaluate("[...document.querySelectorAll('[id]')].map(x => x.id)")
        assert len(ids[path.name]) == len(set(ids[path.name]))
        links |= set(page.evaluate("[...document.links].map(x => x.href)"))
        pictures += page.evaluate("[...document.images].filter(x => x.naturalWidth > 0).length")
    for link in map(urlsplit, links):
        path = Path(unquote(link.path))
        assert (path.is_file(), path.is_relative_to(folder)) == (True, True)
        assert not link.fragment or unquote(link.fragment) in ids[path.name]
    assert (len(ids), pictures) == (6, len(list(folder.glob("files/*/figures/*.png"))))


def test_every_cell_is_shown_with_a_mark_for_its_verdict(page, folder, cells):
    for source, own in cells.groupby("source"):
        page.goto((folder / f"{source}.html").as_uri())
        for verdict, count in own.verdict.value_counts().items():
            assert page.locator(f"td.{verdict} [aria-label={verdict}]").count() == count


@pytest.mark.parametrize("anchor", ["arik-table_4_10", "aykanat-cell-12", "kaya-figure_1"])
def test_an_anchor_of_the_first_page_leads_to_its_sources(page, folder, anchor):
    page.goto(f"{(folder / 'index.html').as_uri()}#{anchor}", wait_until="commit")
    page.wait_for_url(f"**/{anchor.partition('-')[0]}.html#{anchor}")
    assert page.locator(":target").evaluate("x => x.tagName") in ("ARTICLE", "TD")


def test_the_first_screen_has_the_counts_and_the_failing_conclusions_first(page):
    outcomes = page.locator(".conclusions li").evaluate_all("all => all.map(x => x.classList[0])")
    assert outcomes[0] == "fails"
    assert "significantly better" in page.locator(".conclusions li").first.inner_text()
    assert outcomes == sorted(outcomes, key=lambda x: x != "fails")
    for element in (
        page.locator("#counts"),
        page.locator(".conclusions li.fails .outcome .mark").last,
    ):
        box = element.bounding_box()
        assert box["y"] + box["height"] < 800


def test_a_differing_cell_shows_both_numbers_and_leads_to_its_cause(page):
    page.click("nav >> text=Aykanat")
    cell = page.locator("#aykanat-table_5_5 td.explained").first
    assert cell.inner_text().split() == ["0.1073", "≠", "0.1210"]
    cell.locator("a").click()
    assert "One-sided" in page.locator(":target h3").inner_text()


def test_a_simulated_cell_shows_the_printed_and_the_emulated_value(page, cells):
    page.click("nav >> text=Arık")
    own = cells.loc["arik", "table_4_2"]
    shown = page.locator("#arik-table_4_2 td.consistent .printed").all_inner_texts()
    printed = own.printed[own.verdict == "consistent"]
    assert sorted(shown) == sorted(printed.str.replace("-", "−"))
    infinite = page.locator("#arik-table_4_2 td.explained", has_text="∞").all_inner_texts()
    assert {"replicated" in text for text in infinite} == {True}


@pytest.mark.parametrize("anchor", ["aykanat-figure_5_9", "arik-figure_4_8"])
def test_a_figure_stands_beside_that_of_the_printed_estimates(page, folder, anchor):
    page.goto((folder / f"{anchor.partition('-')[0]}.html").as_uri())
    ours, theirs = page.locator(f"#{anchor} img").all()
    assert theirs.get_attribute("src").endswith("_as_published.png")
    assert ours.bounding_box()["y"] == theirs.bounding_box()["y"]


def test_the_filter_leaves_the_discrepancies(page, cells):
    page.click("nav >> text=Aykanat")
    page.check("#only-discrepancies")
    shown = page.locator("td.explained:visible, td.unexplained:visible").count()
    assert shown == cells.verdict["aykanat"].isin(["explained", "unexplained"]).sum()
    assert page.locator("img:visible").count() == 0
    page.click("#contents a[href='#aykanat-figure_5_9']")
    assert page.locator("#aykanat-figure_5_9").is_visible()


def test_no_table_is_cut_off_on_a_laptop(page, folder):
    too_wide = "all => all.filter(x => x.scrollWidth > x.clientWidth + 1).map(x => x.ariaLabel)"
    for path in folder.glob("*.html"):
        page.goto(path.as_uri())
        assert page.locator(".exhibit .scroll").evaluate_all(too_wide) == []


def test_a_phone_needs_no_sideways_scrolling(page, folder):
    page.set_viewport_size({"width": 360, "height": 740})
    for path in folder.glob("*.html"):
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") == 360, path.name
