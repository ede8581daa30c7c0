import io
import zipfile

import pytest

from filingkit.document.tree import line_of, paragraphs
from filingkit.findings import InputError
from filingkit.readers.word.body import read_word

W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
M = 'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
TYPE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def docx(body, **parts):
    def links(targets):
        return (
            "<Relationships>"
            + "".join(f'<Relationship Type="{TYPE}/{kind}" Target="{to}"/>' for kind, to in targets)
            + "</Relationships>"
        )

    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("_rels/.rels", links([("officeDocument", "word/document.xml")]))
        archive.writestr("word/_rels/document.xml.rels", links((kind, f"{kind}.xml") for kind in parts))
        archive.writestr("word/document.xml", f"<w:document {W}><w:body>{body}</w:body></w:document>")
        for kind, xml in parts.items():
            archive.writestr(f"word/{kind}.xml", f"<w:{kind} {W}>{xml}</w:{kind}>")
    return read_word(data.getvalue(), "in.docx")


def r(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def p(runs, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{runs if runs.startswith('<') else r(runs)}</w:p>"


def lines(blocks):
    return [line_of(each) for each in paragraphs(blocks)]


def test_tracked_text_is_as_if_accepted_and_struck_text_is_out():
    runs = (
        r("Keep for fi")
        + r("ve")
        + "<w:del><w:r><w:delText> long</w:delText></w:r></w:del>"
        + f"<w:ins>{r(' full')}</w:ins>"
        + r(" old", "<w:strike/>")
        + f"<w:hyperlink>{r(' years')}</w:hyperlink>"
    )
    assert lines(docx(p(runs, "<w:rPr><w:del/></w:rPr>") + p(" or more."))) == ["Keep for five full years or more."]


def test_automatic_numbering():
    def level(n, kind, text, start=1):
        return f'<w:lvl w:ilvl="{n}"><w:start w:val="{start}"/><w:numFmt w:val="{kind}"/><w:lvlText w:val="{text}"/></w:lvl>'

    def item(n, text, id=1):
        return p(text, f'<w:numPr><w:ilvl w:val="{n}"/><w:numId w:val="{id}"/></w:numPr>')

    numbering = (
        f'<w:abstractNum w:abstractNumId="0">{level(0, "decimalZero", "7.%1")}{level(1, "lowerLetter", "(%2)")}{level(2, "lowerRoman", "(%3)")}</w:abstractNum>'
        '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
        '<w:num w:numId="2"><w:abstractNumId w:val="0"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="10"/></w:lvlOverride></w:num>'
    )
    body = (
        item(0, "Scope")
        + item(1, "one")
        + item(2, "deep")
        + item(2, "deeper")
        + item(1, r("struck", "<w:strike/>"))
        + item(1, "three")
        + item(0, "Gold", 2)
        + item(1, "again", 2)
    )
    blocks = docx(body, numbering=numbering)
    assert lines(blocks) == ["7.01 Scope", "(a) one", "(i) deep", "(ii) deeper", "(c) three", "7.10 Gold", "(a) again"]
    assert [(each.level, each.depth) for each in blocks[:3]] == [(2, 0), (0, 1), (0, 2)]


def test_footnotes_and_merged_cells():
    def cell(text, properties=""):
        return f"<w:tc><w:tcPr>{properties}</w:tcPr>{p(text)}</w:tc>"

    call = r("Tin") + '<w:r><w:footnoteReference w:id="2"/></w:r>'
    rows = [
        cell("Both", '<w:gridSpan w:val="2"/>'),
        cell(call, '<w:vMerge w:val="restart"/>') + cell("1"),
        cell("", "<w:vMerge/>") + cell("2"),
        "<w:trPr><w:del/></w:trPr>" + cell("gone") + cell("3"),
    ]
    [table] = docx(
        "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in rows) + "</w:tbl>",
        footnotes=f'<w:footnote w:id="2">{p("A note.")}</w:footnote>',
    )
    assert lines([table]) == ["Both", "Tin", "A note.", "1", "2"]
    assert (table.rows[0].cells[0].colspan, table.rows[2].cells[0].continues) == (2, True)


@pytest.mark.parametrize("data", [b"", b"plain text", b"PK\x03\x04 cut short", b"\xd0\xcf\x11\xe0old"])
def test_what_is_not_a_word_file_is_refused(data):
    with pytest.raises(InputError, match=r"in\.docx:1: error file"):
        read_word(data, "in.docx")


def test_automatic_numbers_keep_their_zeros():
    numbering = (
        '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="48"/><AlternateContent>'
        '<Choice><w:numFmt w:val="custom" w:format="001, 002, 003, ..."/></Choice>'
        '<Fallback><w:numFmt w:val="decimal"/></Fallback></AlternateContent><w:lvlText w:val="30.%1"/></w:lvl>'
        '</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    )
    body = p("Trading Unit", '<w:numPr><w:numId w:val="1"/></w:numPr>')
    assert lines(docx(body, numbering=numbering)) == ["30.048 Trading Unit"]


def math(tag, *content, **parts):
    def xml(part):
        return part if part.startswith("<") else f"<m:r><m:t>{part}</m:t></m:r>"

    inner = [*map(xml, content), *(f"<m:{name}>{xml(part)}</m:{name}>" for name, part in parts.items())]
    return f"<m:{tag}>{''.join(inner)}</m:{tag}>"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ([math("f", num="1", den="32")], "1/32"),
        (["2", math("f", num="1", den="2")], "2 1/2"),
        ([math("f", num="a+b", den=math("f", num="n", den="360"))], "(a+b)/(n/360)"),
        ([math("sSup", e="10", sup="3"), "5"], "10^3 5"),
        ([math("sSup", e=math("d", e="1+r"), sup="n-1")], "(1+r)^(n-1)"),
        ([math("rad", e="252"), "×", math("rad", deg="3", e="x")], "√252 × x^(1/3)"),
        (
            [math("nary", naryPr='<m:chr m:val="∏"/>', sub="i=1", sup="n", e=math("sSub", e="r", sub="i"))],
            "∏_(i=1)^n r_i",
        ),
        ([math("d", dPr='<m:begChr m:val="["/><m:endChr m:val=""/>', e="x")], "[x"),
        (
            [math("m", math("mr", math("e", "1"), math("e", "2")), math("mr", math("e", "3"), math("e", "4")))],
            "1, 2; 3, 4",
        ),
        (["1", "<w:del><m:r><m:t>0</m:t></m:r></w:del>", "<w:ins><m:r><m:t>5</m:t></m:r></w:ins>"], "15"),
        (["1", "<m:r><w:rPr><w:strike/></w:rPr><m:t>0</m:t></m:r>"], "1"),
    ],
)
def test_an_equation_keeps_its_value(content, expected):
    equation = math("oMath", *content).replace("<m:oMath>", f"<m:oMath {M}>")
    assert lines(docx(p(r("It is ") + equation + r(".")))) == [f"It is {expected}."]
