import contextlib
import http.client
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

KINDS = [
    "index.html",
    "search.html?q=records",
    "rulebook/TEST/3.html",
    "history/TEST/3.html",
    "contracts/index.html",
    "contracts/TEST/CRN.html",
    "filings/index.html",
    "filings/25-1/index.html",
    "filings/25-1/advisory.html",
]
expect.set_options(timeout=20_000)


def violations(page):
    found = Axe().run(page).response["violations"]
    return [(each["id"], [node["html"][:100] for node in each["nodes"]]) for each in found]


@pytest.mark.parametrize("path", KINDS)
def test_accessible_self_contained_and_no_wider_than_a_phone(page, hosted, path):
    asked, failed = [], []
    page.on("request", lambda request: asked.append(request.url))
    page.on("response", lambda response: response.ok or failed.append(response.url))
    page.on("pageerror", failed.append)
    page.goto(hosted + path, wait_until="networkidle")
    assert violations(page) == [] and failed == []
    assert all(url.startswith((hosted, "data:", "blob:")) for url in asked)
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("crn", "contracts/TEST/CRN.html"),
        ("3.02", "rulebook/TEST/3.html#rule-3.02"),
        ("Rule 3.02(b)", "rulebook/TEST/3.html#rule-3.02-b"),
        ("appealed", "rulebook/TEST/1.html#rule-1.02"),
    ],
)
def test_search(page, hosted, words, first):
    page.goto(hosted + "contracts/TEST/MCN.html")
    page.get_by_role("searchbox").fill(words)
    page.keyboard.press("Enter")
    page.locator("#results a").first.click()
    expect(page).to_have_url(hosted + first)


def test_search_knows_no_draft(page, hosted):
    page.goto(hosted + "search.html?q=unreviewable")
    expect(page.get_by_role("status")).to_contain_text("No results")


def test_a_cross_reference_and_then_a_history_without_javascript(browser, hosted):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(hosted + "rulebook/TEST/1.html")
        page.get_by_role("link", name="3.02(b)").click()
        expect(page.locator(":target")).to_contain_text("Its decision is final.")
        page.locator("main a[href*='history'][href$='rule-3.01']").click()
        expect(page.get_by_role("deletion")).to_have_text(["five"])
        expect(page.get_by_role("insertion")).to_have_text(["seven"])
        expect(page.locator(".change")).to_contain_text(["April 1, 2025"])
        expect(page.locator("del")).to_have_css("text-decoration-line", "line-through")
        expect(page.locator("ins")).to_have_css("text-decoration-line", "underline")


def test_a_defined_term_shows_its_meaning_to_the_keyboard(page, hosted):
    page.goto(hosted + "rulebook/TEST/3.html")
    term = page.get_by_role("link", name="Committee")
    term.focus()
    assert "the panel that the Board appoints" in term.evaluate("each => getComputedStyle(each, '::after').content")


def test_the_finder_filters_and_sorts(page, hosted):
    page.goto(hosted + "contracts/index.html")
    symbols = page.locator("#finder tbody tr:visible th")
    page.get_by_role("button", name="Tick value").click()
    expect(symbols).to_have_text(["MCN", "CRN"])  # $2.50 before $12.50, which as text would come first.
    page.get_by_label("Name or symbol").fill("mini")
    expect(symbols).to_have_text(["MCN"])


def test_saving_changes_the_page_in_place_and_a_mistake_shows_over_it(page, drafting):
    desk, address = drafting
    with page.expect_response("**/_state?*"):
        page.goto(address + "rulebook/TEST/1.html")
    page.evaluate("window.kept = true")
    desk.edit("rulebook/TEST/1.md", "cannot be appealed", "cannot be reopened")
    expect(page.locator("main")).to_contain_text("cannot be reopened")
    desk.edit("contracts/corn.yaml", "$12.50", "$125.00")
    expect(page.get_by_role("alert")).to_contain_text("contracts/corn.yaml:16 tick-value")
    expect(page.locator("#findings .at")).to_contain_text("tick_value: $125.00")
    expect(page.locator("main")).to_contain_text("cannot be reopened")
    assert violations(page) == []
    desk.edit("contracts/corn.yaml", "$125.00", "$12.50")
    expect(page.get_by_role("alert")).to_have_count(0)
    assert page.evaluate("window.kept")


def test_a_draft_s_page(page, drafting):
    _, address = drafting
    page.goto(address + "filings/25-3/index.html")
    expect(page.locator(".callout")).to_contain_text("Deadline")
    expect(page.locator(".marked ins")).to_have_text(["unreviewable"])
    assert violations(page) == []
    page.get_by_label("Clean").check()
    expect(page.locator(".view:visible")).to_contain_text("Its decision is unreviewable.")
    page.get_by_label("Side by side").check()
    assert "is final." in " ".join(page.locator(".before:visible").all_inner_texts())
    assert "is unreviewable." in " ".join(page.locator(".after:visible").all_inner_texts())
    for name, start in (("PDF", b"%PDF"), ("Word", b"PK")):
        link = page.get_by_role("link", name=name, exact=True).evaluate("each => each.href")
        assert page.request.get(link).body().startswith(start)


def test_the_preview_answers_only_to_its_own_names_and_serves_no_source(drafting):
    port = urlsplit(drafting[1]).port

    def status(path, host):
        connection = http.client.HTTPConnection("127.0.0.1", port)
        connection.request("GET", path, headers={"Host": host})
        with connection.getresponse() as response:
            connection.close()
            return response.status

    assert [status("/", host) for host in (f"localhost:{port}", f"127.0.0.1:{port}", "example.com")] == [200, 200, 400]
    for path in (
        "/filingkit.yaml",
        "/../filingkit.yaml",
        "/files/../../filingkit.yaml",
        "/files/x/y/z.pdf",
        "/files/a",
    ):
        assert status(path, "localhost") == 404


def test_the_preview_refuses_a_pdf_that_would_lack_a_character(drafting):
    desk, address = drafting

    def download():
        connection = http.client.HTTPConnection("127.0.0.1", urlsplit(address).port)
        connection.request("GET", "/files/contracts/TEST/CRN.pdf")
        with contextlib.closing(connection), connection.getresponse() as response:
            return response.status, response.read()

    assert download()[1].startswith(b"%PDF")
    desk.edit("contracts/corn.yaml", "at the index", "at the \U0010fffd index")
    status, body = next(answer for _ in range(200) if (answer := download())[0] != 200)
    assert status == 422 and b"the PDF would be incomplete" in body
