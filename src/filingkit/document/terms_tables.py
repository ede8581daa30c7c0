"""Two-column tables typed as a label and its text: specifications, and definitions, which are sorted."""

from filingkit.document.tree import Block, Cell, Division, Row, Table, plain, wording

TERMS_ROLES = ("terms", "definitions")


def terms_table(division: Division) -> list[Block]:
    """A row with no text is left out, so that a template need not test for each term."""
    terms = [block for block in division.blocks if isinstance(block, Division) and block.role == "term"]
    rows = [Row((Cell(term.blocks[:1]), Cell(term.blocks[1:]))) for term in terms if term.blocks[1:]]
    if division.role == "definitions":
        rows.sort(key=lambda row: wording(row.cells[0].blocks).strip("\"“”'‘’").casefold())
    if division.title:
        rows.insert(0, title_row(division.title))
    others = [block for block in division.blocks if not (isinstance(block, Division) and block.role == "term")]
    return [*others, Table(tuple(rows), division.role)] if rows else others


def title_row(title: str) -> Row:
    return Row((Cell((plain(title),), colspan=2),), header=True)
