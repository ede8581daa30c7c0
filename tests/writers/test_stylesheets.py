import pytest
from support import ROOT

from filingkit.writers.stylesheets import for_parts, page_style

STYLE = (ROOT / "templates/style.css").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "house",
    [
        "",
        "/* @page, counter(rule) and @import are only words here */ p::after { content: 'counter(x)'; }",
        "@page { margin: 1in; @top-left { content: url(data:image/png;base64,AAAA) counter(page, upper-roman); } }",
        "@page :left { margin-left: 1in; @top-left { content: string(rule, last); } }",
        "@media screen { .page { break-before: auto; } h2::before { content: counter(rule); } }",
        "tr:nth-child(even) td, .signature p:last-of-type, h2 + p, .page + h3 { color: red; }",
        ".chapter { break-before: right; page: chapter; }",
        "body::before { position: fixed; content: 'Draft'; }",
        ".folio::after { content: leader('.') target-counter(attr(href), page); }",
    ],
)
def test_these_keep_the_layout_in_parts(house):
    assert page_style(STYLE + house).obstacle == ""
    assert for_parts(STYLE + house).count("{") == (STYLE + house).count("{")


def test_a_broken_stylesheet_is_still_read():
    house = "p { color: ; } @page { @top-left { content: counter() string() "
    assert page_style(STYLE + house).obstacle == "counter() depends on other parts"


@pytest.mark.parametrize(
    "house",
    [
        "@import url(data:text/css,p{});",
        "h2 { counter-increment: rule; } h2::before { content: counter(rule); }",
        "@media print { h2::after { content: counter(page); } }",
        ":root { --number: counter(page); }",
        "a::after { content: ' (page ' target-counter(attr(href), page) ')'; }",
        ".folio::after { content: target-counter(attr(href), page, lower-roman); }",
        ".cover img { position: running(logo); }",
        ".cover .name { position: fixed; }",
        "@page :nth(3) { margin: 0; }",
        "@page :left { size: A5; }",
        "@page :left { margin-left: 0; } @page { background: yellow; }",
        ".page { break-before: auto; }",
        "@media print { section { page-break-before: avoid; } }",
        ".chapter { .page { display: none; } }",
        ".chapter:nth-child(odd) h2 { color: red; }",
        ".chapter + .chapter { color: red; }",
        ".chapter h3:first-of-type { color: red; }",
        "h2 ~ table { color: red; }",
        "h2 { display: list-item; }",
        ".note { float: footnote; }",
        ".note { position: note(side); }",
        "main::after { content: 'The end'; }",
    ],
)
def test_these_need_one_piece(house):
    assert page_style(STYLE + house).obstacle


def test_a_replaced_stylesheet_needs_the_rules_that_parts_rest_on():
    breaks = ".page, .chapter { break-before: page; }"
    assert page_style("p { margin: 0; }").obstacle
    assert not page_style(breaks).obstacle
    assert page_style(breaks + ".footnote { float: footnote; }").obstacle
