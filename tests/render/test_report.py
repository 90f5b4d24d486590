"""The report in a browser, after its folder has been moved."""

import shutil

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
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(x => x.id)")
    links = set(page.evaluate("[...document.links].map(x => x.getAttribute('href'))"))
    assert len(ids) == len(set(ids))
    assert {x[1:] for x in links if x.startswith("#")} <= set(ids)
    assert all((folder / x).is_file() for x in links if not x.startswith("#"))
    assert page.evaluate("[...document.images].filter(x => x.naturalWidth > 0).length") == 42


def test_every_cell_is_shown_with_a_mark_for_its_verdict(page, cells):
    for verdict, count in cells.verdict.value_counts().items():
        assert page.locator(f"td.{verdict} [aria-label={verdict}]").count() == count


def test_the_first_screen_has_the_counts_and_the_failing_conclusions_first(page):
    outcomes = page.locator(".conclusions li").evaluate_all("all => all.map(x => x.classList[0])")
    assert outcomes[0] == "fails"
    assert outcomes == sorted(outcomes, key=lambda x: x != "fails")
    for element in (page.locator("#counts"), page.locator(".conclusions .fails").last):
        box = element.bounding_box()
        assert box["y"] + box["height"] < 800


def test_a_differing_cell_shows_both_numbers_and_leads_to_its_cause(page):
    cell = page.locator("#aykanat-table_5_5 td.explained").first
    assert cell.inner_text().split() == ["0.1073", "≠", "0.1210"]
    cell.locator("a").click()
    assert "One-sided" in page.locator(":target h3").inner_text()


def test_the_filter_leaves_the_discrepancies(page, cells):
    page.check("#only-discrepancies")
    shown = page.locator("td.explained:visible, td.unexplained:visible").count()
    assert shown == cells.verdict.isin(["explained", "unexplained"]).sum()
    assert page.locator("#danis .exhibit:visible, img:visible").count() == 0
    page.click("#conclusions a[href='#aykanat-figure_5_9']")
    assert page.locator("#aykanat-figure_5_9").is_visible()


def test_a_phone_needs_no_sideways_scrolling(page):
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
